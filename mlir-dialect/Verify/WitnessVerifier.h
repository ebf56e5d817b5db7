//===- WitnessVerifier.h - Checking proofs ----------------------*- C++ -*-===//
//
// Checks each step of a witness by the table in SubtypeAttributes.td. A step is
// checked by rebuilding its conclusion from its premises, so a valid witness
// stays valid under substitution.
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
  /// The `param` and `recur` leaves that a valid witness leaves to its context.
  struct Assumptions {
    llvm::SmallVector<WitnessAttr, 2> leaves;
    /// Those `recur` leaves that some path reaches without passing a `map`.
    llvm::SmallVector<WitnessAttr, 0> unguarded;
  };

  mlir::LogicalResult verifySteps(WitnessAttr witness, mlir::Location location);

  const Declarations &declarations;
  llvm::DenseMap<WitnessAttr, Assumptions> verified;
};

} // namespace subtype

#endif // SUBTYPE_DIALECT_VERIFY_WITNESSVERIFIER_H
