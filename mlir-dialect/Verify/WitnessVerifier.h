//===- WitnessVerifier.h - Checking proofs ----------------------*- C++ -*-===//
//
// Checks each step of a witness by the table in SubtypeAttributes.td. No check
// depends on a type being a variable, so a valid witness stays valid when
// specialisation replaces its variables.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_DIALECT_VERIFY_WITNESSVERIFIER_H
#define SUBTYPE_DIALECT_VERIFY_WITNESSVERIFIER_H

#include "mlir-dialect/Declarations/Declarations.h"

namespace subtype {

/// Whether the conclusion of `witness` follows from those of its premises.
bool isValidStep(const Declarations &declarations, WitnessAttr witness);

/// Checks that a witness proves what its op needs. A `compose` of `i32 <: i64`
/// and `i64 <: f64`, for example, proves `i32 <: f64` and nothing else.
class WitnessVerifier {
public:
  explicit WitnessVerifier(const Declarations &declarations)
      : declarations(declarations) {}

  /// Checks that `witness`, whose types must be well formed, proves `goal` from
  /// `parameters`. A shared step is checked once in the life of this object.
  mlir::LogicalResult verify(WitnessAttr witness, ConstraintAttr goal,
                             llvm::ArrayRef<ConstraintAttr> parameters,
                             mlir::Location location);

private:
  /// What a witness takes for granted: its `param` leaves, which the op's
  /// operands must prove, and the `recur` leaves that no `fix` inside it binds.
  struct Assumptions {
    llvm::SmallVector<WitnessAttr, 2> leaves;
    /// The `recur` leaves with no `map` above them. A `fix` may not bind these,
    /// since its conversion would call itself on the same value for ever.
    llvm::SmallVector<WitnessAttr, 0> unguarded;
  };

  mlir::LogicalResult verifySteps(WitnessAttr witness, mlir::Location location);

  const Declarations &declarations;
  llvm::DenseMap<WitnessAttr, Assumptions> verified;
};

} // namespace subtype

#endif // SUBTYPE_DIALECT_VERIFY_WITNESSVERIFIER_H
