//===- OwnTypes.h - A client whose ops compute their types ------*- C++ -*-===//

#ifndef SUBTYPE_TEST_UNIT_TRANSFORMS_OWNTYPES_H
#define SUBTYPE_TEST_UNIT_TRANSFORMS_OWNTYPES_H

#include "subtype/Refinable.h"

#include "mlir/IR/Dialect.h"
#include "mlir/Interfaces/InferTypeOpInterface.h"

namespace own {

using namespace mlir;

/// Orders the integer types of one signedness by width.
struct WidthOrder
    : subtype::RefinableTypeInterface::ExternalModel<WidthOrder, IntegerType> {
  bool isSubtypeOf(Type type, Type other) const {
    return type.isUnsignedInteger() && other.isUnsignedInteger() &&
           type.getIntOrFloatBitWidth() <= other.getIntOrFloatBitWidth();
  }
  Type join(Type, Type) const { return {}; }
  Value materializeCast(Type, OpBuilder &builder, Location location,
                        Value input, Type target) const {
    return builder
        .create(location, builder.getStringAttr("other.resize"), input, target)
        ->getResult(0);
  }
};

/// An op with one result, whose type `Concrete::compute` gives.
template <typename Concrete>
struct ComputedOp : Op<Concrete, OpTrait::OneResult, OpTrait::VariadicOperands,
                       InferTypeOpInterface::Trait> {
  using ComputedOp::Op::Op;
  static ArrayRef<StringRef> getAttributeNames() { return {}; }
  static LogicalResult inferReturnTypes(MLIRContext *,
                                        std::optional<Location> location,
                                        ValueRange operands, DictionaryAttr,
                                        OpaqueProperties, RegionRange,
                                        SmallVectorImpl<Type> &results) {
    results.push_back(Concrete::compute(operands.getTypes(), location));
    return success(results.back() != nullptr);
  }
};

inline Type getUnsigned(Type like, unsigned width) {
  return IntegerType::get(like.getContext(), width, IntegerType::Unsigned);
}

/// One bit more than the widest operand, up to 64.
struct AddOp : ComputedOp<AddOp> {
  using ComputedOp::ComputedOp;
  static StringRef getOperationName() { return "own.add"; }
  static Type compute(TypeRange operands, std::optional<Location>) {
    unsigned width = 0;
    for (Type operand : operands)
      width = std::max(width, operand.getIntOrFloatBitWidth());
    return getUnsigned(operands.front(), std::min(width + 1, 64U));
  }
};

/// Not monotone: the narrower the operand, the wider the result.
struct MirrorOp : ComputedOp<MirrorOp> {
  using ComputedOp::ComputedOp;
  static StringRef getOperationName() { return "own.mirror"; }
  static Type compute(TypeRange operands, std::optional<Location> location) {
    unsigned width = operands.front().getIntOrFloatBitWidth();
    if (width == 13)
      return (void)emitOptionalError(location, "unlucky width"), Type();
    return getUnsigned(operands.front(), width < 16 ? 16 - width : 64);
  }
};

struct OwnDialect : Dialect {
  explicit OwnDialect(MLIRContext *context)
      : Dialect(getDialectNamespace(), context, TypeID::get<OwnDialect>()) {
    addOperations<AddOp, MirrorOp>();
    IntegerType::attachInterface<WidthOrder>(*context);
  }
  static StringRef getDialectNamespace() { return "own"; }
};

} // namespace own

#endif // SUBTYPE_TEST_UNIT_TRANSFORMS_OWNTYPES_H
