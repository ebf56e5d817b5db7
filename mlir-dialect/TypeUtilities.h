//===- TypeUtilities.h - Building and comparing types -----------*- C++ -*-===//
//
// Types are shared graphs, so nothing here takes time in their size as trees.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_DIALECT_TYPEUTILITIES_H
#define SUBTYPE_DIALECT_TYPEUTILITIES_H

#include "subtype/Dialect.h"
#include "llvm/ADT/SetVector.h"

namespace subtype {

/// Returns `parameters[0] -> parameters[1] -> ... -> result`.
mlir::Type getCurriedType(mlir::TypeRange parameters, mlir::Type result);

/// Applies a variable or a constructor to more arguments.
mlir::Type getAppliedType(mlir::Type head, llvm::ArrayRef<mlir::Type> arguments);

/// Returns the record with these fields, in any order, and those of `tail`,
/// which may be null. Returns null if a label repeats.
mlir::Type getRecordType(mlir::MLIRContext *context,
                         llvm::ArrayRef<mlir::StringAttr> labels,
                         llvm::ArrayRef<mlir::Type> fields, mlir::Type tail);

/// Unfolds `type` until it is not a `mu`.
mlir::Type unfold(mlir::Type type);

/// Compares up to the unfolding of recursive types.
bool areEquivalent(mlir::Type left, mlir::Type right);
bool areEquivalent(ConstraintAttr left, ConstraintAttr right);

/// Adds the names of the free variables, in order of appearance.
void collectVariables(mlir::Type type, llvm::SetVector<mlir::StringAttr> &names);

/// Returns the scheme that quantifies every variable in its parts.
SchemeType getClosedScheme(llvm::ArrayRef<ConstraintAttr> constraints,
                           mlir::Type body);

/// Replaces variables, and `self`, all at once. Results are in normal form:
/// applications and record tails are flattened. A scheme shadows its variables.
class Substitution {
public:
  Substitution() = default;
  Substitution(llvm::ArrayRef<mlir::StringAttr> variables,
               llvm::ArrayRef<mlir::Type> types);

  void bind(mlir::StringAttr variable, mlir::Type type);
  void bindSelf(mlir::Type type);

  mlir::Type apply(mlir::Type type);
  ConstraintAttr apply(ConstraintAttr constraint);
  WitnessAttr apply(WitnessAttr witness);

private:
  llvm::DenseMap<mlir::StringAttr, mlir::Type> bindings;
  mlir::Type self;
  llvm::DenseMap<mlir::Type, mlir::Type> typeCache;
  llvm::DenseMap<mlir::Attribute, WitnessAttr> witnessCache;
};

/// The operands or block arguments before the trailing witnesses.
mlir::ValueRange dropWitnesses(mlir::ValueRange values);
/// The trailing witnesses among operands or block arguments.
mlir::ValueRange takeWitnesses(mlir::ValueRange values);

/// Replaces each use of a `subtype.alias` by its meaning. Reports cycles and
/// wrong numbers of arguments.
mlir::LogicalResult expandAliases(mlir::ModuleOp module);

} // namespace subtype

#endif // SUBTYPE_DIALECT_TYPEUTILITIES_H
