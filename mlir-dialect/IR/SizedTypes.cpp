//===- SizedTypes.cpp - Types with numbers in them ------------------------===//

#include "mlir-dialect/IR/SizedTypes.h"
#include "mlir-dialect/IR/TypeUtilities.h"

using namespace mlir;
using namespace subtype;

static_assert(dynamicSize == ShapedType::kDynamic);

namespace {
struct TypeBuilder {
  using Size = Type;

  static std::optional<int64_t> getNumber(Type size) {
    auto number = dyn_cast<NumberType>(size);
    return number ? std::optional(number.getValue()) : std::nullopt;
  }
  static std::optional<ArrayRef<Type>> getList(Type shape) {
    return getDimensions(shape);
  }
  Type makeNumber(int64_t value) const {
    return NumberType::get(context, value);
  }
  Type makeCall(SizeFunction function, ArrayRef<Type> operands) const {
    return SizeType::get(
        context, StringAttr::get(context, getInfo(function).name), operands);
  }

  MLIRContext *context;
};
} // namespace

SizeFunction subtype::getFunction(SizeType size) {
  // `SizeType::verify` has refused any other name.
  return findSizeFunction(size.getFunction()).value_or(SizeFunction::List);
}

Type subtype::getSize(MLIRContext *context, SizeFunction function,
                      ArrayRef<Type> operands) {
  return SizeFolder(TypeBuilder{context}).apply(function, operands);
}

static SmallVector<Type, 2> getNumbers(MLIRContext *context,
                                       ArrayRef<int64_t> values) {
  return llvm::map_to_vector<2>(values, [&](int64_t value) -> Type {
    return NumberType::get(context, value);
  });
}

Type subtype::getShape(MLIRContext *context, ArrayRef<int64_t> dimensions) {
  return getSize(context, SizeFunction::List, getNumbers(context, dimensions));
}

std::optional<ArrayRef<Type>> subtype::getDimensions(Type shape) {
  auto size = dyn_cast<SizeType>(shape);
  if (!size || getFunction(size) != SizeFunction::List)
    return std::nullopt;
  return size.getOperands();
}

ConstraintAttr subtype::getSizeConstraint(SizeRelation relation, Type left,
                                          Type right) {
  MLIRContext *context = left.getContext();
  return ConstraintAttr::get(context, ConstraintKind::Size,
                             StringAttr::get(context, getSpelling(relation)),
                             {left, right});
}

SizeRelation subtype::getRelation(ConstraintAttr constraint) {
  // `ConstraintAttr::verify` has refused any other name.
  return findSizeRelation(constraint.getName()).value_or(SizeRelation::Equal);
}

std::optional<SizedParts> subtype::splitSizedType(Type type) {
  SizedParts parts;
  if (auto sized = dyn_cast<SizedType>(type)) {
    parts.prototype = cast<TypeConstructorInterface>(sized.getPrototype());
    parts.sizes.assign(sized.getSizes());
    parts.arguments.assign(sized.getArguments());
    return parts;
  }
  TypeConstructorInterface base = getForeignConstructor(type, parts.arguments);
  if (!base && !(base = dyn_cast<TypeConstructorInterface>(type)))
    return std::nullopt;
  SmallVector<int64_t> sizes = base.getSizeArguments();
  if (base.hasShapeArgument())
    parts.sizes = {getShape(type.getContext(), sizes)};
  else
    parts.sizes = getNumbers(type.getContext(), sizes);
  if (parts.sizes.empty())
    return std::nullopt;
  parts.prototype = dyn_cast_if_present<TypeConstructorInterface>(
      base.withSizeArguments(SmallVector<int64_t>(parts.sizes.size(), 1)));
  return parts.prototype ? std::optional(parts) : std::nullopt;
}

/// The values of `sizes`, if each is a natural number or dynamic.
static std::optional<SmallVector<int64_t>> getValues(ArrayRef<Type> sizes) {
  SmallVector<int64_t> values;
  for (Type size : sizes) {
    std::optional<int64_t> value = TypeBuilder::getNumber(size);
    if (!value || (*value < 0 && *value != dynamicSize))
      return std::nullopt;
    values.push_back(*value);
  }
  return values;
}

Type subtype::getSizedType(Type prototype, ArrayRef<Type> sizes,
                           ArrayRef<Type> arguments) {
  auto constructor = cast<TypeConstructorInterface>(prototype);
  std::optional<ArrayRef<Type>> flat =
      constructor.hasShapeArgument() ? getDimensions(sizes.front()) : sizes;
  if (auto values = flat ? getValues(*flat) : std::nullopt)
    if (Type known = constructor.withSizeArguments(*values))
      return getAppliedType(known, arguments);
  return SizedType::get(prototype.getContext(), prototype, sizes, arguments);
}

std::string subtype::explainBadSize(Type type) {
  SmallVector<Type> sizes;
  auto sized = dyn_cast<SizedType>(type);
  if (sized)
    sizes.assign(sized.getSizes());
  else if (auto named = dyn_cast<ConType>(type))
    llvm::copy_if(named.getArguments(), std::back_inserter(sizes), isSize);
  bool hasVariable = false, isUndecided = false, isNumber = true;
  for (Type size : sizes)
    forEachPart(size, [&](Type part) {
      bool isVariable = isa<VarType, UnknownType>(part);
      hasVariable |= isVariable;
      // Inference gives a variable that nothing constrains the type `()`.
      isUndecided |= !isVariable && !isSize(part);
      isNumber &= getDimensions(part) || getValues(part);
    });
  if (isUndecided)
    return "a size here stays open: nothing decides it; write the type";
  if (hasVariable || (isNumber && !sized))
    return {};
  return "the type '" + describe(type) + "' does not exist: " +
         (isNumber ? "it cannot hold that size" : "its size has no value");
}

LogicalResult SizeType::verify(function_ref<InFlightDiagnostic()> emitError,
                               StringAttr function, ArrayRef<Type> operands) {
  std::optional<SizeFunction> known = findSizeFunction(function);
  if (!known || !getInfo(*known).accepts(operands.size()))
    return emitError() << "there is no function '" << function.getValue()
                       << "' of " << operands.size() << " size(s)";
  return success();
}

LogicalResult SizedType::verify(function_ref<InFlightDiagnostic()> emitError,
                                Type prototype, ArrayRef<Type> sizes,
                                ArrayRef<Type> arguments) {
  auto constructor = dyn_cast<TypeConstructorInterface>(prototype);
  if (!constructor || sizes.empty() ||
      constructor.getSizeArguments().size() != sizes.size() ||
      constructor.getTypeArguments().size() != arguments.size())
    return emitError() << "'" << describe(prototype)
                       << "' cannot take these arguments";
  return success();
}
