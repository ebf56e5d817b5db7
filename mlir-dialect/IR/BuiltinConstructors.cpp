//===- BuiltinConstructors.cpp - Builtin types as constructors ------------===//
//
// Ops are built by name here, so that the dialect depends on no other one.
//
//===----------------------------------------------------------------------===//

#include "mlir-dialect/IR/BuiltinConstructors.h"
#include "subtype/Dialect.h"

#include "mlir/IR/TensorEncoding.h"

using namespace mlir;
using namespace subtype;

using CoerceFn = function_ref<Value(unsigned, Value)>;

/// A pass may not load a dialect while it runs; see
/// `registerBuiltinMapDialects`.
static bool isLoaded(OpBuilder &builder, StringRef name) {
  return builder.getContext()->getLoadedDialect(name);
}

static ResultRange create(OpBuilder &builder, Location location, StringRef name,
                          ValueRange operands, TypeRange types) {
  return builder.create(location, builder.getStringAttr(name), operands, types)
      ->getResults();
}

namespace {
struct IntegerModel
    : TypeConstructorInterface::ExternalModel<IntegerModel, IntegerType> {
  SmallVector<Type> getTypeArguments(Type) const { return {}; }
  Type withTypeArguments(Type type, ArrayRef<Type>) const { return type; }
  SmallVector<int64_t> getSizeArguments(Type type) const {
    return {type.getIntOrFloatBitWidth()};
  }
  Type withSizeArguments(Type type, ArrayRef<int64_t> sizes) const {
    if (sizes[0] < 0 || sizes[0] > IntegerType::kMaxWidth)
      return {};
    return IntegerType::get(type.getContext(), sizes[0],
                            cast<IntegerType>(type).getSignedness());
  }
};

/// What vectors, tensors and memrefs have in common: an element type, and a
/// shape if they are ranked.
template <typename Model, typename T>
struct ShapedModel : TypeConstructorInterface::ExternalModel<Model, T> {
  SmallVector<Type> getTypeArguments(Type type) const {
    return {cast<T>(type).getElementType()};
  }
  Type withTypeArguments(Type type, ArrayRef<Type> arguments) const {
    if (!T::isValidElementType(arguments[0]))
      return {};
    return cast<ShapedType>(type).cloneWith(std::nullopt, arguments[0]);
  }
  bool hasShapeArgument(Type type) const {
    return cast<ShapedType>(type).hasRank();
  }
  SmallVector<int64_t> getSizeArguments(Type type) const {
    auto shaped = cast<ShapedType>(type);
    return shaped.hasRank() ? SmallVector<int64_t>(shaped.getShape())
                            : SmallVector<int64_t>();
  }

private:
  ShapedModel() = default;
  friend Model;
};

/// A memref can be written to, so no coercion reaches its elements.
template <typename T>
struct MemRefModel : ShapedModel<MemRefModel<T>, T> {
  Variance getVariance(Type, unsigned) const { return Variance::Invariant; }
  Type withSizeArguments(Type type, ArrayRef<int64_t> sizes) const {
    // Any other layout belongs to one shape.
    auto memref = dyn_cast<MemRefType>(type);
    if (!memref || !memref.getLayout().isIdentity())
      return {};
    return MemRefType::get(sizes, memref.getElementType(),
                           MemRefLayoutAttrInterface(),
                           memref.getMemorySpace());
  }
};

struct TupleModel
    : TypeConstructorInterface::ExternalModel<TupleModel, TupleType> {
  SmallVector<Type> getTypeArguments(Type type) const {
    return llvm::to_vector(cast<TupleType>(type).getTypes());
  }
  Type withTypeArguments(Type type, ArrayRef<Type> arguments) const {
    return TupleType::get(type.getContext(), arguments);
  }
};

struct ComplexModel
    : TypeConstructorInterface::ExternalModel<ComplexModel, ComplexType> {
  SmallVector<Type> getTypeArguments(Type type) const {
    return {cast<ComplexType>(type).getElementType()};
  }
  Type withTypeArguments(Type, ArrayRef<Type> arguments) const {
    return arguments[0].isIntOrFloat() ? ComplexType::get(arguments[0])
                                       : Type();
  }
  Value materializeMap(Type type, OpBuilder &builder, Location location,
                       Value input, Type target, CoerceFn coerce) const {
    // The complex dialect has no ops for integer parts.
    Type element = cast<ComplexType>(type).getElementType();
    if (!isa<FloatType>(element) || !isLoaded(builder, "complex"))
      return {};
    SmallVector<Value, 2> parts;
    for (StringRef name : {"complex.re", "complex.im"})
      parts.push_back(
          coerce(0, create(builder, location, name, input, element)[0]));
    if (llvm::is_contained(parts, Value()))
      return {};
    return create(builder, location, "complex.create", parts, target)[0];
  }
};

struct VectorModel : ShapedModel<VectorModel, VectorType> {
  Type withSizeArguments(Type type, ArrayRef<int64_t> sizes) const {
    auto vector = cast<VectorType>(type);
    if (vector.isScalable() ||
        llvm::any_of(sizes, [](int64_t size) { return size <= 0; }))
      return {};
    return VectorType::get(sizes, vector.getElementType());
  }
  Value materializeMap(Type type, OpBuilder &builder, Location location,
                       Value input, Type target, CoerceFn coerce) const {
    auto vector = cast<VectorType>(type);
    if (vector.isScalable() || !isLoaded(builder, "vector"))
      return {};
    SmallVector<Type> types(vector.getNumElements(), vector.getElementType());
    SmallVector<Value> elements;
    for (Value element :
         create(builder, location, "vector.to_elements", input, types))
      if (!elements.emplace_back(coerce(0, element)))
        return {};
    return create(builder, location, "vector.from_elements", elements,
                  target)[0];
  }
};

template <typename T>
struct TensorModel : ShapedModel<TensorModel<T>, T> {
  Type withSizeArguments(Type type, ArrayRef<int64_t> sizes) const {
    // An encoding that checks the shape belongs to one rank.
    auto tensor = dyn_cast<RankedTensorType>(type);
    if (!tensor ||
        isa_and_present<VerifiableTensorEncoding>(tensor.getEncoding()))
      return {};
    return tensor.clone(sizes);
  }
  Value materializeMap(Type type, OpBuilder &builder, Location location,
                       Value input, Type target, CoerceFn coerce) const {
    auto tensor = dyn_cast<RankedTensorType>(type);
    if (!tensor || !isLoaded(builder, "tensor") || !isLoaded(builder, "arith"))
      return {};
    Type index = builder.getIndexType();
    OperationState generate(location, "tensor.generate");
    generate.addTypes(target);
    for (auto [dimension, size] : llvm::enumerate(tensor.getShape())) {
      if (!ShapedType::isDynamic(size))
        continue;
      OperationState constant(location, "arith.constant");
      constant.addAttribute("value", builder.getIndexAttr(int64_t(dimension)));
      constant.addTypes(index);
      Value position = builder.create(constant)->getResult(0);
      generate.addOperands(
          create(builder, location, "tensor.dim", {input, position}, index));
    }
    generate.addRegion();
    Operation *op = builder.create(generate);

    OpBuilder::InsertionGuard guard(builder);
    Block *body = builder.createBlock(&op->getRegion(0));
    SmallVector<Value> operands{input};
    for (int64_t i = 0; i < tensor.getRank(); ++i)
      operands.push_back(body->addArgument(index, location));
    Value element = coerce(0, create(builder, location, "tensor.extract",
                                     operands, tensor.getElementType())[0]);
    if (!element)
      return {};
    create(builder, location, "tensor.yield", element, {});
    return op->getResult(0);
  }
};
} // namespace

void subtype::attachBuiltinConstructors(MLIRContext &context) {
  IntegerType::attachInterface<IntegerModel>(context);
  MemRefType::attachInterface<MemRefModel<MemRefType>>(context);
  UnrankedMemRefType::attachInterface<MemRefModel<UnrankedMemRefType>>(context);
  TupleType::attachInterface<TupleModel>(context);
  ComplexType::attachInterface<ComplexModel>(context);
  VectorType::attachInterface<VectorModel>(context);
  RankedTensorType::attachInterface<TensorModel<RankedTensorType>>(context);
  UnrankedTensorType::attachInterface<TensorModel<UnrankedTensorType>>(context);
}
