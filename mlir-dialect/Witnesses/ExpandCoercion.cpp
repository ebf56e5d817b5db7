//===- ExpandCoercion.cpp - The ops that perform a coercion ---------------===//

#include "mlir-dialect/Witnesses/WitnessRewriting.h"

using namespace mlir;
using namespace subtype;

bool subtype::isFunctionBinding(Region &binding) {
  Block &block = binding.front();
  return isa<FnType>(unfold(block.back().getOperand(0).getType())) &&
         llvm::all_of(block, llvm::IsaPred<LambdaOp, CoerceOp, YieldOp>);
}

static Value buildLambda(OpBuilder &builder, Location location, Type type,
                         TypeRange parameters,
                         function_ref<Value(ValueRange)> buildBody) {
  auto lambda = LambdaOp::create(builder, location, type);
  OpBuilder::InsertionGuard guard(builder);
  Block *body =
      builder.createBlock(&lambda.getBody(), {}, parameters,
                          SmallVector<Location>(parameters.size(), location));
  YieldOp::create(builder, location, buildBody(body->getArguments()));
  return lambda;
}

static Value buildForeignCast(OpBuilder &builder, Location location,
                              Value input, Type target) {
  if (!isForeign(input.getType()) || !isForeign(target))
    return {};
  llvm::SetVector<Dialect *> dialects;
  dialects.insert(&input.getType().getDialect());
  dialects.insert(&target.getDialect());
  dialects.insert_range(builder.getContext()->getLoadedDialects());
  for (Dialect *dialect : dialects)
    if (auto *casts = dyn_cast<CastDialectInterface>(dialect))
      if (Value cast = casts->materializeCast(builder, location, input, target))
        return cast;
  return {};
}

Value subtype::expandCoercion(OpBuilder &builder, Location location,
                              Value input, WitnessAttr witness,
                              function_ref<Value(Value, WitnessAttr)> convert) {
  Type source = unfold(getSource(witness)), target = getTarget(witness);
  if (Value cast = buildForeignCast(builder, location, input, target))
    return cast;
  ArrayRef<WitnessAttr> premises = witness.getPremises();
  if (witness.getKind() == WitnessKind::Compose)
    return convert(convert(input, premises[0]), premises[1]);
  if (witness.getKind() != WitnessKind::Map)
    return {};

  if (auto function = dyn_cast<FnType>(source))
    return buildLambda(builder, location, target, getSource(premises[0]),
                       [&](ValueRange parameters) {
                         Value argument = convert(parameters[0], premises[0]);
                         return convert(ApplyOp::create(builder, location,
                                                        function.getResult(),
                                                        input, argument),
                                        premises[1]);
                       });
  if (auto tuple = dyn_cast<ProductType>(source)) {
    auto parts = UntupleOp::create(builder, location,
                                   TypeRange(tuple.getElements()), input);
    SmallVector<Value> elements;
    for (auto [element, premise] : llvm::zip(parts.getResults(), premises))
      elements.push_back(convert(element, premise));
    return TupleOp::create(builder, location, target, elements);
  }
  if (auto foreign = dyn_cast<TypeConstructorInterface>(source))
    return foreign.materializeMap(builder, location, input, target,
                                  [&](unsigned position, Value value) {
                                    return convert(value, premises[position]);
                                  });
  return {};
}
