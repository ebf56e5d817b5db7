//===- Inference.h - Typing a whole module ----------------------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_TYPING_INFERENCE_H
#define SUBTYPE_TRANSFORMS_TYPING_INFERENCE_H

#include "lib/Transforms/Typing/Rules/Generator.h"

namespace subtype {

/// Runs the typing rules over a module, one definition group at a time, so that
/// a scheme is simplified before it is copied. Every faulty group is reported
/// once, and its uses go on as if it could have any type.
class Inference {
public:
  Inference(mlir::ModuleOp module, Bridge &bridge,
            const GeneratorOptions &options);

  mlir::LogicalResult run();

  /// Told which top-level ops the solver is about to work on.
  std::function<void(llvm::ArrayRef<mlir::Operation *>)> beforeRoots;

  Generator &getGenerator() { return generator; }

private:
  /// Gives the definitions with signatures and those of methods their schemes.
  void declareSchemes();
  void declareImplementation(mlir::Operation *owner,
                             mlir::FlatSymbolRefAttr symbol, SchemeType scheme);
  void inferGroup(llvm::ArrayRef<DefOp> group, bool isRecursive);
  void checkGroup(llvm::ArrayRef<mlir::Operation *> group);
  void visitGroups(llvm::ArrayRef<DefOp> defs);
  /// Checks what is left to check of a top-level op.
  void checkRoot(mlir::Operation *op);
  /// Reports the unknown parameters that only callers outside the module could
  /// decide.
  void reportOpenParameters();
  Generator::Member getMember(mlir::Operation *op);

  bool isEntryPoint(DefOp def) const;

  mlir::ModuleOp module;
  mlir::Operation *entryPoint;
  Bridge &bridge;
  Effects effects;
  Generator generator;
  TypeWriter writer;
  bool records, solves, isFinal;

  /// The definitions that have a scheme to be checked against, and whether that
  /// check is still to do.
  llvm::DenseMap<mlir::Operation *, bool> declared;
  /// Some binding with side effects has variables that the whole module shares.
  bool hasSharedVariables = false;
  llvm::SmallVector<mlir::Operation *> unwritten;
};

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_TYPING_INFERENCE_H
