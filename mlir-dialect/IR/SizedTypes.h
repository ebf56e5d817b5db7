//===- SizedTypes.h - Types with numbers in them ----------------*- C++ -*-===//

#ifndef SUBTYPE_DIALECT_IR_SIZEDTYPES_H
#define SUBTYPE_DIALECT_IR_SIZEDTYPES_H

#include "lib/Support/Sizes.h"
#include "subtype/Dialect.h"

namespace subtype {

/// Whether `type` is a number, or a size or shape that is computed. A variable
/// may stand for one too.
inline bool isSize(mlir::Type type) {
  return llvm::isa<NumberType, SizeType, AttributeType>(type);
}

SizeFunction getFunction(SizeType size);

/// Returns `function` of `operands`, worked out as far as they are known.
mlir::Type getSize(mlir::MLIRContext *context, SizeFunction function,
                   llvm::ArrayRef<mlir::Type> operands);
mlir::Type getShape(mlir::MLIRContext *context,
                    llvm::ArrayRef<int64_t> dimensions);

/// The dimensions of a shape that is written as a list.
std::optional<llvm::ArrayRef<mlir::Type>> getDimensions(mlir::Type shape);

ConstraintAttr getSizeConstraint(SizeRelation relation, mlir::Type left,
                                 mlir::Type right);
SizeRelation getRelation(ConstraintAttr constraint);

/// Another dialect's type, taken apart. For `tensor<2x3xi8>` these are
/// `tensor<1xf32>`, the one size `[2, 3]`, and the one argument `i8`.
struct SizedParts {
  TypeConstructorInterface prototype;
  llvm::SmallVector<mlir::Type, 2> sizes, arguments;
};

/// Returns nothing for a type that has no sizes.
std::optional<SizedParts> splitSizedType(mlir::Type type);

/// The inverse of `splitSizedType`. It is a `SizedType` unless the sizes are
/// numbers that the type can hold.
mlir::Type getSizedType(mlir::Type prototype, llvm::ArrayRef<mlir::Type> sizes,
                        llvm::ArrayRef<mlir::Type> arguments);

/// Says what is wrong if no value can have `type`, whatever its variables are,
/// because of its own sizes. Otherwise returns an empty string.
std::string explainBadSize(mlir::Type type);

} // namespace subtype

#endif // SUBTYPE_DIALECT_IR_SIZEDTYPES_H
