//===- ProofStep.h - One step of a proof ------------------------*- C++ -*-===//

#ifndef SUBTYPE_DIALECT_VERIFY_PROOFSTEP_H
#define SUBTYPE_DIALECT_VERIFY_PROOFSTEP_H

#include "mlir-dialect/Declarations/Declarations.h"
#include "mlir-dialect/IR/TypeUtilities.h"
#include "llvm/ADT/SmallVectorExtras.h"

namespace subtype {

/// Checks one node of a witness: that its rule leads from the conclusions of
/// its premises to its own. SubtypeAttributes.td lists the rules.
class ProofStep {
public:
  ProofStep(const Declarations &declarations, WitnessAttr witness)
      : declarations(declarations), witness(witness),
        conclusion(witness.getConclusion()),
        premises(
            llvm::map_to_vector(witness.getPremises(), [](WitnessAttr each) {
              return each.getConclusion();
            })) {}

  bool isValid() const;

private:
  /// A type as a constructor, its arguments and their variances.
  struct Application {
    /// Equal for two types exactly when their constructors are.
    mlir::Type head;
    llvm::SmallVector<mlir::Type> arguments;
    llvm::SmallVector<Variance> variances;
  };

  static bool is(ConstraintAttr constraint, ConstraintKind kind) {
    return constraint.getKind() == kind;
  }
  static bool isSubtyping(ConstraintAttr constraint) {
    return is(constraint, ConstraintKind::Subtype);
  }
  static mlir::Type getLeft(ConstraintAttr constraint) {
    return constraint.getTypes().front();
  }
  static mlir::Type getRight(ConstraintAttr constraint) {
    return constraint.getTypes().back();
  }

  /// Whether `constraint` is `from <: to`.
  static bool states(ConstraintAttr constraint, mlir::Type from,
                     mlir::Type to) {
    return from && to && isSubtyping(constraint) &&
           areEquivalent(getLeft(constraint), from) &&
           areEquivalent(getRight(constraint), to);
  }

  // Each says whether the step is a correct use of the rule of that name.
  bool isUpcast() const;
  bool isMap() const;
  bool isMapRow() const;
  bool isMapVariable() const;
  bool isSaturate() const;
  bool isAbstract() const;
  bool isMatched() const;
  bool isSuper() const;
  bool isTransport() const;
  bool isDeclared() const;
  bool isInherit() const;
  bool isRowInherit() const;
  bool isOverload() const;
  bool isPromotion() const;

  /// Whether the conclusion is `from <: to`.
  bool concludes(mlir::Type from, mlir::Type to) const;
  bool isMatch(mlir::Type type, ConType target) const;
  /// The body of `scheme` at the step's type arguments, or null unless `given`
  /// are exactly its constraints.
  mlir::Type instantiate(SchemeType scheme,
                         llvm::ArrayRef<ConstraintAttr> given) const;
  Application decompose(mlir::Type type) const;
  mlir::Type complete(mlir::Type constructor) const;
  llvm::ArrayRef<Variance> getMissingVariances(mlir::Type constructor) const;

  template <typename OpT>
  OpT getSymbol() const {
    return llvm::dyn_cast_if_present<OpT>(
        declarations.lookupSymbol(witness.getSymbol()));
  }

  const Declarations &declarations;
  WitnessAttr witness;
  ConstraintAttr conclusion;
  llvm::SmallVector<ConstraintAttr> premises;
};

} // namespace subtype

#endif // SUBTYPE_DIALECT_VERIFY_PROOFSTEP_H
