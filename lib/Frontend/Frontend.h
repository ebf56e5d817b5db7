//===- Frontend.h - From a .sub program to untyped IR -----------*- C++ -*-===//
//
// The front end parses (`Syntax`), resolves names and removes sugar (`Resolve`)
// and builds ops (`Lower`). It types nothing.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_FRONTEND_FRONTEND_H
#define SUBTYPE_FRONTEND_FRONTEND_H

#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/OwningOpRef.h"

#include <string>
#include <vector>

namespace llvm {
class SourceMgr;
} // namespace llvm

namespace subtype {

/// What the module is for, which decides how much of the library it gets.
enum class FrontendGoal : uint8_t {
  /// Library functions are declared and not defined.
  Check,
  /// The module is complete, and has an entry point if there is a `main`.
  Compile,
  /// Like `Compile`, and there must be a `main`.
  Run,
};

/// What to lower, and where to find imports.
struct FrontendOptions {
  FrontendGoal goal = FrontendGoal::Compile;
  /// Searched for an import after the folder of the importing file.
  std::vector<std::string> includeDirectories;
  /// Lowers all of the prelude and the shipped imports, in order to check them.
  bool wholeLibrary = false;
};

/// The untyped IR of a program, and what errors have left out of it.
struct FrontendResult {
  /// A faulty definition is in it as one that fails, so that the others can be
  /// checked.
  mlir::OwningOpRef<mlir::ModuleOp> module;
  bool hasErrors = false;
  /// For each faulty instance, coercion, overloading or list of bases, the
  /// symbols that it was about.
  std::vector<llvm::SmallVector<mlir::Attribute, 2>> lostDeclarations;
};

/// Lowers the main buffer of `sources`, and adds the files that it imports.
/// Unless the goal is `Check`, the `arith`, `math` and `llvm` dialects must be
/// registered with `context`.
FrontendResult lowerProgram(llvm::SourceMgr &sources,
                            mlir::MLIRContext *context,
                            const FrontendOptions &options);

} // namespace subtype

#endif // SUBTYPE_FRONTEND_FRONTEND_H
