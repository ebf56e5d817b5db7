//===- Literals.cpp - The value of a literal op ---------------------------===//

#include "lib/Transforms/Typing/Rules/Literals.h"

#include "mlir/IR/BuiltinAttributes.h"
#include "mlir/IR/BuiltinTypes.h"
#include "mlir/IR/TypeUtilities.h"
#include "llvm/ADT/APSInt.h"

using namespace mlir;
using namespace subtype;

static bool isUnsigned(Type type) {
  return type.isUnsignedInteger() || type.isInteger(1);
}

static Attribute toInteger(Attribute number, Type type) {
  unsigned width = type.isIndex() ? IndexType::kInternalStorageBitWidth
                                  : type.getIntOrFloatBitWidth();
  APSInt result(width, isUnsigned(type));
  bool isExact = false;
  if (auto real = dyn_cast<FloatAttr>(number)) {
    real.getValue().convertToInteger(result, APFloat::rmTowardZero, &isExact);
  } else {
    auto integer = cast<IntegerAttr>(number);
    APSInt value(integer.getValue(), isUnsigned(integer.getType()));
    result = APSInt(value.extOrTrunc(width), isUnsigned(type));
    isExact = APSInt::isSameValue(value, result);
  }
  return isExact ? IntegerAttr::get(type, result) : nullptr;
}

static Attribute toFloat(Attribute number, FloatType type) {
  APFloat result(type.getFloatSemantics());
  APFloat::opStatus status = APFloat::opOK;
  if (auto real = dyn_cast<FloatAttr>(number)) {
    bool isRounded = false;
    result = real.getValue();
    status = result.convert(type.getFloatSemantics(),
                            APFloat::rmNearestTiesToEven, &isRounded);
  } else {
    auto integer = cast<IntegerAttr>(number);
    status = result.convertFromAPInt(integer.getValue(),
                                     !isUnsigned(integer.getType()),
                                     APFloat::rmNearestTiesToEven);
  }
  return status & APFloat::opOverflow ? nullptr : FloatAttr::get(type, result);
}

/// Returns null if `type` cannot hold `number`.
static Attribute convertNumber(Attribute number, Type type) {
  auto real = dyn_cast<FloatType>(type);
  return real ? toFloat(number, real) : toInteger(number, type);
}

LogicalResult subtype::retypeLiteral(Operation *op) {
  if (op->getNumOperands() != 0 || op->getNumResults() != 1)
    return success();
  auto value = op->getAttrOfType<TypedAttr>("value");
  Type type = op->getResult(0).getType(), element = getElementTypeOrSelf(type);
  if (!isa_and_present<IntegerAttr, FloatAttr, DenseIntOrFPElementsAttr>(
          value) ||
      !getElementTypeOrSelf(value.getType()).isIntOrIndexOrFloat() ||
      !element.isIntOrIndexOrFloat())
    return success();

  auto dense = dyn_cast<DenseElementsAttr>(value);
  SmallVector<Attribute> numbers;
  if (dense && !dense.isSplat())
    llvm::append_range(numbers, dense.getValues<Attribute>());
  else
    numbers.push_back(dense ? dense.getSplatValue<Attribute>() : value);
  for (Attribute &number : numbers)
    if (Attribute written =
            std::exchange(number, convertNumber(number, element));
        !number)
      return emitError(op->getLoc())
             << "the literal " << written << " does not fit the type "
             << element << " that its use gives it";
  op->setAttr("value", dense ? DenseElementsAttr::get(
                                   dense.getType().clone(element), numbers)
                             : numbers.front());
  return success();
}
