//===- Precision.h - Types ordered by what they tell ------------*- C++ -*-===//
//
// `tensor<2x3xf32> <: tensor<?x3xf32> <: tensor<*xf32>`, and the like for types
// with `RefinableTypeInterface`. Any other type is related only to itself.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_TRANSFORMS_REFINE_PRECISION_H
#define SUBTYPE_TRANSFORMS_REFINE_PRECISION_H

#include "lib/Solver/Domains/Propagation.h"
#include "mlir/IR/Builders.h"

namespace subtype::refine {

using namespace mlir;
using solver::Fact;

inline Fact makeFact(Type type, Attribute constant = {}) {
  return {type.getAsOpaquePointer(), constant.getAsOpaquePointer()};
}
inline Type getType(Fact fact) { return Type::getFromOpaquePointer(fact.type); }
inline Attribute getConstant(Fact fact) {
  return Attribute::getFromOpaquePointer(fact.constant);
}

bool isTensor(Type type);
/// Whether `type` is a tensor that lacks its rank or a dimension.
bool isOpenTensor(Type type);
bool isRefinable(Type type);

/// The least type above both, or null.
Type join(Type left, Type right);
/// `written` with all that `known` adds to it, or null if no value has both. Of
/// two tensors, the first gives the elements and, if ranked, the encoding.
Type narrow(Type written, Type known);
/// The same for a tensor whose dimensions alone are known.
Type narrowShape(Type written, ArrayRef<int64_t> shape);
/// The same for a tensor that has the shape of the tensor `other`.
Type narrowShape(Type written, Type other);
inline bool isSubtype(Type lower, Type upper) {
  return narrow(upper, lower) == lower;
}

Value buildCast(OpBuilder &builder, Location location, Value input, Type type);
/// Whether `op` is what `buildCast` would make for its types.
bool isCast(Operation *op);

/// This order, as the solver sees it.
class PrecisionOrder final : public solver::HandleOrder {
public:
  solver::Handle join(solver::Handle left, solver::Handle right) override;
  solver::Handle narrow(solver::Handle bound, solver::Handle type) override;
  bool hasFiniteHeight(solver::Handle type) override;
};

} // namespace subtype::refine

#endif // SUBTYPE_TRANSFORMS_REFINE_PRECISION_H
