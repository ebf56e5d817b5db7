//===- ComputedOps.h - Typing an op by its own code -------------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_TYPING_RULES_COMPUTEDOPS_H
#define SUBTYPE_TRANSFORMS_TYPING_RULES_COMPUTEDOPS_H

#include "lib/Solver/Domains/Computed.h"
#include "lib/Transforms/Refine/Trial.h"
#include "lib/Transforms/Typing/Rules/Generator.h"

namespace subtype {

/// Types the ops without a scheme that compute their result types, by an
/// interface or a trait, as a concatenation computes its shape. While it lives,
/// `bridge.computed` points to it, and the typing rules hand it such ops.
class ComputedOps final : solver::TypeComputer {
public:
  explicit ComputedOps(Bridge &bridge);

  /// Whether `op` has unknown types that its code can decide.
  static bool isNeeded(mlir::Operation *op);
  /// Returns the types of the results of `op`, whose operands have the types
  /// `operands`.
  llvm::SmallVector<solver::Term> visit(Generator &generator,
                                        mlir::Operation *op,
                                        llvm::ArrayRef<solver::Term> operands);

  solver::ComputedDomain &domain;
  /// Each type that some op has computed.
  llvm::SetVector<mlir::Type> made;

private:
  /// Ops that differ only in their operands share a head. This is the first of
  /// them, whose code answers for all.
  struct Example {
    mlir::Operation *op;
    llvm::SmallVector<mlir::Attribute> constants;
    /// Null where it is not known.
    llvm::SmallVector<mlir::Type, 4> results;
  };

  solver::Head getHead(mlir::Operation *op);
  solver::Handle lower(solver::Term concrete) override;
  solver::Term lift(solver::Handle type) override;
  const Answer &compute(solver::Head op,
                        llvm::ArrayRef<solver::Handle> operands) override;
  solver::HandleOrder &getOrder() override { return order; }

  Bridge &bridge;
  refine::PrecisionOrder order;
  refine::StandIns standIns;
  llvm::DenseMap<solver::Head, Example> examples;
  std::map<std::pair<solver::Head, llvm::SmallVector<solver::Handle, 2>>,
           Answer>
      answers;
};

/// A computed shape may meet another at a merge, or a vaguer one that is
/// written. Declares the casts between such types, as a promotion. Returns
/// false if no op of `module` needs `ComputedOps`.
bool declareShapeCasts(mlir::ModuleOp module, GeneratorOptions options);

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_TYPING_RULES_COMPUTEDOPS_H
