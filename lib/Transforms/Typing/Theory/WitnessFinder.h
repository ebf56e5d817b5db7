//===- WitnessFinder.h - From constraints to their witnesses ----*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_TYPING_THEORY_WITNESSFINDER_H
#define SUBTYPE_TRANSFORMS_TYPING_THEORY_WITNESSFINDER_H

#include "lib/Solver/Proof/Prover.h"
#include "lib/Transforms/Typing/Theory/TypeWriter.h"
#include "llvm/ADT/SetVector.h"

namespace subtype {

/// Finds the *witness* of a constraint in the IR: the attribute that says how
/// it is met at run time. For `i32 <: f64` that names the coercions to call,
/// and for `@Eq<i32>` the instance. It asks the prover, to which each type
/// variable is an arbitrary type.
class WitnessFinder {
public:
  explicit WitnessFinder(Bridge &bridge);

  /// Starts on another definition, whose variables are new ones.
  void reset();
  /// Lets proofs rely on `assumptions` until the matching `pop`.
  void push(llvm::ArrayRef<ConstraintAttr> assumptions);
  void pop() { prover.pop(); }

  /// Returns null after reporting that there is no proof.
  WitnessAttr prove(ConstraintAttr goal, mlir::Location location);
  /// Proves each superclass of `instance` from the constraints of its scheme.
  llvm::SmallVector<mlir::Attribute> proveSupers(InstanceOp instance);

  /// For each `param` of the witnesses since the last call, the position of its
  /// assumption among all that are pushed.
  llvm::SmallVector<unsigned> takeUsedAssumptions();

private:
  WitnessAttr convert(const solver::Proof *proof);
  WitnessAttr convertAxiom(const solver::Proof *proof,
                           llvm::ArrayRef<WitnessAttr> premises);

  Bridge &bridge;
  Declarations &declarations;
  solver::Prover prover;
  TypeWriter writer;
  llvm::DenseMap<mlir::StringAttr, solver::Term> variables;
  std::optional<Lifter> lifter;
  llvm::SetVector<unsigned, llvm::SmallVector<unsigned>> usedAssumptions;
  llvm::DenseMap<const solver::Proof *, WitnessAttr> converted;
  /// The goals that were proved with no assumption in scope.
  llvm::DenseMap<ConstraintAttr, WitnessAttr> closedGoals;
};

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_TYPING_THEORY_WITNESSFINDER_H
