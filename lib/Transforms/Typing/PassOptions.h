//===- PassOptions.h - What the typing passes have in common ----*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_TYPING_PASSOPTIONS_H
#define SUBTYPE_TRANSFORMS_TYPING_PASSOPTIONS_H

#include "lib/Solver/Engine/Solver.h"
#include "mlir/IR/BuiltinOps.h"
#include "llvm/Support/Error.h"

namespace subtype {

/// The rules that `names` picks among `available`: all if there are no names,
/// and none for `none`. Reports any other name.
std::optional<solver::RuleSet> parseRules(llvm::ArrayRef<std::string> names,
                                          solver::RuleSet available,
                                          mlir::ModuleOp module);

/// The simplification rules that `names` picks, and those that inference cannot
/// do without.
std::optional<solver::RuleSet>
parseInferenceRules(llvm::ArrayRef<std::string> names, mlir::ModuleOp module);

/// Fails with `no rule named ...` where `parseInferenceRules` would.
llvm::Error checkInferenceRules(llvm::ArrayRef<std::string> names);

/// Prints how often each rule of `rules` has fired, to standard error. The
/// statistics of `mlir::Pass` are compiled out of released MLIR libraries.
void printStatistics(llvm::StringRef pass, solver::RuleSet rules,
                     llvm::ArrayRef<uint64_t> counts);

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_TYPING_PASSOPTIONS_H
