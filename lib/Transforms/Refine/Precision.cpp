//===- Precision.cpp - Types ordered by what they tell --------------------===//

#include "lib/Transforms/Refine/Precision.h"

#include "mlir/Dialect/Tensor/IR/Tensor.h"
#include "mlir/IR/TensorEncoding.h"
#include "subtype/Refinable.h"

#include "subtype/Refinable.cpp.inc"

using namespace subtype;
using namespace subtype::refine;
using solver::Handle;

bool refine::isTensor(Type type) {
  return isa<RankedTensorType, UnrankedTensorType>(type);
}

bool refine::isOpenTensor(Type type) {
  return isTensor(type) && !cast<ShapedType>(type).hasStaticShape();
}

bool refine::isRefinable(Type type) {
  return isTensor(type) || isa<RefinableTypeInterface>(type);
}

/// Returns null if `encoding` does not allow `shape`.
static Type getTensor(ArrayRef<int64_t> shape, Type element,
                      Attribute encoding) {
  if (auto checked = dyn_cast_if_present<VerifiableTensorEncoding>(encoding)) {
    auto ignore = [&] {
      InFlightDiagnostic diagnostic =
          emitError(UnknownLoc::get(element.getContext()));
      diagnostic.abandon();
      return diagnostic;
    };
    if (failed(checked.verifyEncoding(shape, element, ignore)))
      return {};
  }
  return RankedTensorType::get(shape, element, encoding);
}

static Type joinTensors(TensorType left, TensorType right) {
  Type element = left.getElementType();
  if (element != right.getElementType())
    return {};
  auto first = dyn_cast<RankedTensorType>(left);
  auto second = dyn_cast<RankedTensorType>(right);
  if (first && second && first.getRank() == second.getRank() &&
      first.getEncoding() == second.getEncoding()) {
    auto shape = llvm::to_vector(first.getShape());
    for (auto [size, other] : llvm::zip_equal(shape, second.getShape()))
      if (size != other)
        size = ShapedType::kDynamic;
    if (Type joined = getTensor(shape, element, first.getEncoding()))
      return joined;
  }
  return UnrankedTensorType::get(element);
}

Type refine::join(Type left, Type right) {
  if (left == right)
    return left;
  if (isTensor(left) && isTensor(right))
    return joinTensors(cast<TensorType>(left), cast<TensorType>(right));
  auto first = dyn_cast<RefinableTypeInterface>(left);
  auto second = dyn_cast<RefinableTypeInterface>(right);
  if (!first || !second)
    return {};
  if (first.isSubtypeOf(right))
    return right;
  return second.isSubtypeOf(left) ? left : first.join(right);
}

static Type narrowTensor(Type written, ArrayRef<int64_t> known,
                         Attribute encoding) {
  auto shape = llvm::to_vector(known);
  if (!llvm::all_of(shape, [](int64_t size) {
        return size >= 0 || ShapedType::isDynamic(size);
      }))
    return {};
  if (auto ranked = dyn_cast<RankedTensorType>(written)) {
    if (ranked.getShape().size() != shape.size())
      return {};
    for (auto [size, bound] : llvm::zip_equal(shape, ranked.getShape())) {
      if (ShapedType::isDynamic(size))
        size = bound;
      else if (ShapedType::isStatic(bound) && size != bound)
        return {};
    }
    if (ranked.getShape() == ArrayRef(shape))
      return written;
    encoding = ranked.getEncoding();
  }
  Type narrowed =
      getTensor(shape, cast<TensorType>(written).getElementType(), encoding);
  return narrowed ? narrowed : written;
}

Type refine::narrowShape(Type written, ArrayRef<int64_t> shape) {
  return narrowTensor(written, shape, {});
}

Type refine::narrowShape(Type written, Type other) {
  auto ranked = dyn_cast<RankedTensorType>(other);
  return ranked && written != other ? narrowShape(written, ranked.getShape())
                                    : written;
}

Type refine::narrow(Type written, Type known) {
  if (written == known)
    return written;
  if (isTensor(written) && isTensor(known)) {
    auto ranked = dyn_cast<RankedTensorType>(known);
    if (!ranked)
      return written;
    if (auto unranked = dyn_cast<UnrankedTensorType>(written);
        unranked && unranked.getElementType() == ranked.getElementType())
      return known;
    return narrowTensor(written, ranked.getShape(), ranked.getEncoding());
  }
  auto first = dyn_cast<RefinableTypeInterface>(written);
  auto second = dyn_cast<RefinableTypeInterface>(known);
  if (!first || !second)
    return {};
  if (first.isSubtypeOf(known))
    return written;
  return second.isSubtypeOf(written) ? known : first.meet(known);
}

Value refine::buildCast(OpBuilder &builder, Location location, Value input,
                        Type type) {
  if (auto own = dyn_cast<RefinableTypeInterface>(input.getType()))
    return own.materializeCast(builder, location, input, type);
  return tensor::CastOp::create(builder, location, type, input);
}

bool refine::isCast(Operation *op) {
  if (op->getNumOperands() != 1 || op->getNumResults() != 1)
    return false;
  Value input = op->getOperand(0);
  Type type = op->getResult(0).getType();
  if (isa<tensor::CastOp>(op))
    return isTensor(input.getType()) && isTensor(type);
  if (!isa<RefinableTypeInterface>(input.getType()) ||
      !narrow(type, input.getType()))
    return false;

  Block scratch;
  OpBuilder builder(op->getContext());
  builder.setInsertionPointToEnd(&scratch);
  Operation *built =
      buildCast(builder, op->getLoc(), input, type).getDefiningOp();
  return built && built->getName() == op->getName() &&
         op->getName().compareOpProperties(built->getPropertiesStorage(),
                                           op->getPropertiesStorage());
}

Handle PrecisionOrder::join(Handle left, Handle right) {
  return refine::join(getType({left}), getType({right})).getAsOpaquePointer();
}

Handle PrecisionOrder::narrow(Handle bound, Handle type) {
  return refine::narrow(getType({bound}), getType({type})).getAsOpaquePointer();
}

bool PrecisionOrder::hasFiniteHeight(Handle type) {
  return !isa<RefinableTypeInterface>(getType({type}));
}
