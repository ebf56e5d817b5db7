//===- ShapeUniquer.cpp - The static part of a value ----------------------===//

#include "lib/Transforms/Specialize/ShapeUniquer.h"

#include "mlir-dialect/Declarations/OpaqueSpellings.h"
#include "mlir-dialect/Witnesses/WitnessRewriting.h"

using namespace mlir;
using namespace subtype;

static constexpr unsigned maxShapeSize = 1024;

SmallVector<ShapedValue, 0> ShapedValue::getParts() const {
  SmallVector<ShapedValue, 0> parts;
  ArrayRef<Value> rest = leaves;
  for (const Shape *part : shape->parts) {
    size_t count = part->leafTypes.size();
    parts.push_back({part, SmallVector<Value, 2>(rest.take_front(count))});
    rest = rest.drop_front(count);
  }
  return parts;
}

/// Fills in what follows from the parts. Returns null if it is too large.
const Shape *ShapeUniquer::unique(Shape shape) {
  shape.isFirstOrder = !shape.function;
  if (shape.isLeaf())
    shape.leafTypes.push_back(shape.type);
  for (const Shape *part : shape.parts) {
    shape.size += part->size;
    if (shape.size > maxShapeSize)
      return nullptr;
    shape.isFirstOrder &= part->isFirstOrder;
    llvm::append_range(shape.leafTypes, part->leafTypes);
  }
  const void *head =
      shape.isLeaf() ? shape.type.getAsOpaquePointer() : shape.function;
  return &shapes.try_emplace({head, shape.binding, shape.parts}, shape)
              .first->second;
}

const Shape *ShapeUniquer::get(Type type) {
  if (auto [entry, isNew] = shapesOfTypes.try_emplace(type); !isNew)
    return entry->second;

  const Shape *result = nullptr;
  if (isForeign(type) || declarations.isOpaqueSpelling(type)) {
    bool isLeaf = true;
    Type lowered = mapChildren(type, [&](Type child) {
      if (auto number = dyn_cast<NumberType>(child);
          number && number.getValue() >= 0)
        return child;
      const Shape *shape = get(child);
      isLeaf &= shape && shape->isLeaf();
      return isLeaf ? shape->type : child;
    });
    if (auto named = dyn_cast<ConType>(lowered))
      lowered = toOpaqueSpelling(
          named, cast<AbstractOp>(declarations.lookupSymbol(named.getName())));
    if (isLeaf && isForeign(lowered))
      result = unique({lowered});
  } else if (auto tuple = dyn_cast<ProductType>(type)) {
    Shape shape;
    for (Type element : tuple.getElements())
      shape.parts.push_back(get(element));
    if (!llvm::is_contained(shape.parts, nullptr))
      result = unique(shape);
  } else if (auto named = dyn_cast<ConType>(type)) {
    const TypeInfo *info = declarations.lookupType(named.getName());
    auto abstract = info ? dyn_cast<AbstractOp>(info->op) : nullptr;
    if (abstract && abstract.getRepresentation())
      result = get(Substitution(info->parameters, named.getArguments())
                       .apply(*abstract.getRepresentation()));
  }
  return shapesOfTypes[type] = result;
}

FailureOr<ShapedValue> ShapeUniquer::join(ArrayRef<ShapedValue> parts,
                                          Operation *function,
                                          unsigned binding) {
  Shape shape{Type(), function, binding};
  ShapedValue value;
  for (const ShapedValue &part : parts) {
    if (!part.shape)
      return ShapedValue();
    shape.parts.push_back(part.shape);
    llvm::append_range(value.leaves, part.leaves);
  }
  value.shape = unique(shape);
  if (!value.shape)
    return failure();
  return value;
}
