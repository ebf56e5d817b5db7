//===- Dialect.h - The subtype dialect --------------------------*- C++ -*-===//
//
// The dialect, with its types, attributes and ops.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_DIALECT_H
#define SUBTYPE_DIALECT_H

#include "mlir/Bytecode/BytecodeOpInterface.h"
#include "mlir/IR/Builders.h"
#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/BuiltinTypeInterfaces.h"
#include "mlir/IR/Dialect.h"
#include "mlir/IR/OpDefinition.h"
#include "mlir/IR/OpImplementation.h"
#include "mlir/IR/SymbolTable.h"

#include "subtype/SubtypeDialect.h.inc"
#include "subtype/SubtypeEnums.h.inc"

#define GET_ATTRDEF_CLASSES
#include "subtype/SubtypeAttributes.h.inc"

#define GET_TYPEDEF_CLASSES
#include "subtype/SubtypeTypes.h.inc"

namespace subtype {

/// How a type `T<a>` changes if `a` is replaced by a supertype: it becomes a
/// supertype (`Covariant`), a subtype (`Contravariant`) or unrelated
/// (`Invariant`). The variances of several occurrences combine by bitwise or.
enum class Variance : uint8_t {
  Unused = 0,
  Covariant = 1,
  Contravariant = 2,
  Invariant = 3
};

/// Lets a dialect turn coercions into cast ops of its own. Specialisation asks
/// the dialects of both types, and then every other loaded dialect.
class CastDialectInterface
    : public mlir::DialectInterface::Base<CastDialectInterface> {
public:
  explicit CastDialectInterface(mlir::Dialect *dialect) : Base(dialect) {}

  /// Converts `input` to its supertype `type`, or returns null, having built
  /// nothing, to leave that to the declared coercions.
  virtual mlir::Value materializeCast(mlir::OpBuilder &builder,
                                      mlir::Location location,
                                      mlir::Value input,
                                      mlir::Type type) const = 0;
};

/// Parses a scheme such as `(a <: f64) => (a, a) -> a`. Reports a mistake to
/// `context`, in which the dialect must be loaded, and returns null. Each text
/// is parsed only once.
SchemeType parseScheme(llvm::StringRef text, mlir::MLIRContext *context);

/// The trait behind `Subtype_Scheme` in ODS.
template <typename ConcreteType>
class HasWrittenSchemes
    : public mlir::OpTrait::TraitBase<ConcreteType, HasWrittenSchemes> {};

} // namespace subtype

#include "subtype/SubtypeOpInterfaces.h.inc"
#include "subtype/SubtypeTypeInterfaces.h.inc"

#define GET_OP_CLASSES
#include "subtype/SubtypeOps.h.inc"

#endif // SUBTYPE_DIALECT_H
