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

static StringAttr getPromotionOp(const Declarations &declarations,
                                 WitnessAttr witness);

/// The promotion op that can do each premise of `witness`, or null.
static StringAttr getCommonPromotionOp(const Declarations &declarations,
                                       WitnessAttr witness) {
  StringAttr common;
  for (WitnessAttr premise : witness.getPremises()) {
    if (isIdentity(premise))
      continue;
    StringAttr name = getPromotionOp(declarations, premise);
    if (!name || (common && name != common))
      return {};
    common = name;
  }
  return common;
}

/// The name of the one promotion op that can do all of `witness`, or null.
static StringAttr getPromotionOp(const Declarations &declarations,
                                 WitnessAttr witness) {
  if (witness.getKind() == WitnessKind::Promotion)
    return witness.getSymbol();
  Type source = getSource(witness);
  bool isWhole = witness.getKind() == WitnessKind::Map &&
                 (isa<TensorType, VectorType>(source) ||
                  declarations.isOpaqueSpelling(source));
  return isWhole || witness.getKind() == WitnessKind::Compose
             ? getCommonPromotionOp(declarations, witness)
             : nullptr;
}

static void appendSteps(WitnessAttr witness,
                        SmallVectorImpl<WitnessAttr> &steps) {
  if (witness.getKind() != WitnessKind::Compose)
    return steps.push_back(witness);
  for (WitnessAttr premise : witness.getPremises())
    appendSteps(premise, steps);
}

/// Whether `first` puts a scalar into a container whose element `second` then
/// converts.
static bool wrapsAndMaps(WitnessAttr first, WitnessAttr second) {
  return first.getKind() == WitnessKind::Promotion &&
         second.getKind() == WitnessKind::Map &&
         second.getPremises().size() == 1 &&
         getSource(second.getPremises()[0]) == getSource(first);
}

static Value buildPromotion(OpBuilder &builder, Location location,
                            StringAttr name, Value input, Type target) {
  return builder.create(location, name, input, target)->getResult(0);
}

/// Converts along a composition. Steps in a row that one op can do become one
/// op, since a value need not survive the types between.
static Value expandSteps(const Declarations &declarations, OpBuilder &builder,
                         Location location, Value value, WitnessAttr witness,
                         function_ref<Value(Value, WitnessAttr)> convert) {
  SmallVector<WitnessAttr> all;
  appendSteps(witness, all);
  for (ArrayRef<WitnessAttr> steps = all; !steps.empty();) {
    StringAttr name = getPromotionOp(declarations, steps.front());
    ArrayRef<WitnessAttr> run = steps.take_while([&](WitnessAttr step) {
      return name && getPromotionOp(declarations, step) == name;
    });
    if (run.empty()) {
      value = convert(value, steps.consume_front());
      continue;
    }
    steps = steps.drop_front(run.size());
    Type target = getTarget(run.back());
    // It is less work to convert the scalar before it is wrapped.
    if (run.size() == 1 && !steps.empty() && wrapsAndMaps(run[0], steps[0]) &&
        getPromotionOp(declarations, steps[0].getPremises()[0])) {
      value = convert(value, steps[0].getPremises()[0]);
      target = getTarget(steps.consume_front());
    }
    value = buildPromotion(builder, location, name, value, target);
  }
  return value;
}

bool subtype::hasPromotion(WitnessAttr witness) {
  return witness
      .walk([](WitnessAttr part) {
        return part.getKind() == WitnessKind::Promotion
                   ? WalkResult::interrupt()
                   : WalkResult::advance();
      })
      .wasInterrupted();
}

Value subtype::expandCoercion(const Declarations &declarations,
                              OpBuilder &builder, Location location,
                              Value input, WitnessAttr witness,
                              function_ref<Value(Value, WitnessAttr)> convert) {
  Type source = unfold(getSource(witness)), target = getTarget(witness);
  bool isPromoted = !declarations.getPromotions().empty();
  if (StringAttr name =
          isPromoted ? getPromotionOp(declarations, witness) : nullptr)
    return buildPromotion(builder, location, name, input, target);
  isPromoted = isPromoted && hasPromotion(witness);
  if (Value cast = isPromoted
                       ? nullptr
                       : buildForeignCast(builder, location, input, target))
    return cast;
  ArrayRef<WitnessAttr> premises = witness.getPremises();
  if (witness.getKind() == WitnessKind::Compose)
    return isPromoted ? expandSteps(declarations, builder, location, input,
                                    witness, convert)
                      : convert(convert(input, premises[0]), premises[1]);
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
  auto foreign = dyn_cast<TypeConstructorInterface>(source);
  if (!foreign)
    return {};
  if (Value mapped =
          foreign.materializeMap(builder, location, input, target,
                                 [&](unsigned position, Value value) {
                                   return convert(value, premises[position]);
                                 }))
    return mapped;
  // A type that cannot be taken apart is promoted whole.
  StringAttr name = getCommonPromotionOp(declarations, witness);
  return name && !isa<TupleType>(source)
             ? buildPromotion(builder, location, name, input, target)
             : nullptr;
}
