//===- CloneLets.cpp - Specialising local bindings ------------------------===//

#include "lib/Transforms/Specialize/BodyCloner.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::specialize;

/// Whether a binding is evaluated where it stands, once, and so has one copy.
static bool isEager(LetOp let, unsigned binding) {
  return cast<SchemeType>(let.getType(binding)).getConstraints().empty() &&
         !isFunctionBinding(let.getRegion(binding));
}

static Operation *buildPlaceholder(OpBuilder &builder, Location location,
                                   TypeRange types) {
  return UnrealizedConversionCastOp::create(builder, location, types,
                                            ValueRange());
}

void BodyCloner::beginLet(PendingLet &let, Scope &scope) {
  let.position = buildPlaceholder(builder, let.original.getLoc(), {});
  for (OpResult result : let.original.getResults()) {
    unsigned number = result.getResultNumber();
    bindings[result] = {&let, number, &scope};
    if (isEager(let.original, number))
      requestInstance(let, number, {}, scope);
  }
}

/// Returns null if the budget does not allow it, but never for no arguments.
LetInstance *BodyCloner::requestInstance(PendingLet &let, unsigned binding,
                                         const SchemeArguments &arguments,
                                         Scope &scope) {
  MLIRContext *context = builder.getContext();
  std::pair key(binding, arguments.getKey(context));
  if (LetInstance *known = let.index.lookup(key))
    return known;

  Region &body = let.original.getRegion(binding);
  auto scheme = cast<SchemeType>(let.original.getType(binding));
  Type type;
  // A value with constraints is computed only if it is used. Once for all the
  // uses at one type is as good as once for each, since it has no effects.
  bool isDelayed = !arguments.empty() && !isFunctionBinding(body);
  if (arguments.empty()) {
    type = scope.apply(Type(scheme));
  } else {
    if (!specializer.charge(body))
      return nullptr;
    type = scope.enter(scheme.getVariables(), arguments.types)
               .apply(scheme.getBody());
    if (isDelayed)
      type = FnType::get(ProductType::get(context, {}), type);
    type = SchemeType::get(context, {}, {}, type);
  }
  OpBuilder before(let.position);
  return let.index[key] = &let.instances.emplace_back(LetInstance{
             binding, arguments, isDelayed,
             buildPlaceholder(before, let.original.getLoc(), type)});
}

Value BodyCloner::buildInstantiate(InstantiateOp op, const Use &use,
                                   Scope &scope) {
  Binding binding = bindings.at(op.getInputs().front());
  PendingLet &let = *binding.let;
  LetInstance *instance = nullptr;
  if (!isEager(let.original, binding.number) &&
      specializer.isKnown(use.arguments))
    instance =
        requestInstance(let, binding.number, use.arguments, *binding.scope);
  if (!instance)
    instance = requestInstance(let, binding.number, {}, *binding.scope);

  Location location = op.getLoc();
  Type type = scope.apply(op.getType());
  Type unit = ProductType::get(builder.getContext(), {});
  auto copy = InstantiateOp::create(
      builder, location, instance->isDelayed ? FnType::get(unit, type) : type,
      instance->placeholder->getResults(), ArrayAttr(), ArrayAttr());
  if (instance->arguments.empty())
    attach(copy, use);
  if (!instance->isDelayed)
    return copy;
  Value nothing = TupleOp::create(builder, location, unit, ValueRange());
  return ApplyOp::create(builder, location, type, copy, nothing);
}

void BodyCloner::cloneInstance(PendingLet &let, LetInstance &instance,
                               Scope &scope) {
  LetOp original = let.original;
  Location location = original.getLoc();
  Region &source = original.getRegion(instance.binding);
  unsigned numRecursive =
      original.getRecursive() ? original.getNumResults() : 0;
  for (unsigned number = 0; number < numRecursive; ++number)
    bindings[source.getArgument(number)] = {&let, number, &scope};

  instance.body = std::make_unique<Region>();
  Region *target = instance.body.get();
  if (instance.isDelayed) {
    OpBuilder inside(builder.getContext());
    inside.setInsertionPointToEnd(&target->emplaceBlock());
    auto scheme = cast<SchemeType>(instance.placeholder->getResultTypes()[0]);
    // Without a heap there is nowhere to remember the value.
    Operation *wrapper =
        specializer.isTotal
            ? LambdaOp::create(inside, location, scheme.getBody())
                  .getOperation()
            : DelayOp::create(inside, location, scheme.getBody());
    YieldOp::create(inside, location, wrapper->getResult(0));
    target = &wrapper->getRegion(0);
  }

  ArrayRef<StringAttr> variables =
      cast<SchemeType>(original.getType(instance.binding)).getVariables();
  std::optional<Scope> inner;
  if (!variables.empty())
    inner = scope.enter(variables, instance.arguments.types);
  cloneRegion(source, *target, inner ? *inner : scope,
              instance.arguments.witnesses, numRecursive);
  if (instance.isDelayed && specializer.isTotal)
    target->addArgument(ProductType::get(builder.getContext(), {}), location);
}

void BodyCloner::finishLet(PendingLet &let, Scope &scope) {
  // Cloning a recursive binding may ask for further instances.
  SmallVector<Type> types;
  while (types.size() < let.instances.size()) {
    LetInstance &instance = let.instances[types.size()];
    types.push_back(instance.placeholder->getResultTypes()[0]);
    cloneInstance(let, instance, scope);
  }

  if (!types.empty()) {
    OpBuilder before(let.position);
    Location location = let.original.getLoc();
    auto copy =
        LetOp::create(before, location, types, let.original.getRecursiveAttr(),
                      ArrayAttr(), types.size());
    for (auto [region, instance] : llvm::zip(copy.getBindings(), let.instances))
      region.takeBody(*instance.body);
    for (auto [number, instance] : llvm::enumerate(let.instances)) {
      if (copy.getRecursive())
        for (Region &region : copy.getBindings())
          region.insertArgument(number, types[number], location);
      for (OpOperand &use :
           llvm::make_early_inc_range(instance.placeholder->getUses())) {
        Region *region = use.getOwner()->getParentRegion();
        while (region && region != copy->getParentRegion() &&
               region->getParentOp() != copy)
          region = region->getParentOp() ? region->getParentRegion() : nullptr;
        bool isInside = region && region->getParentOp() == copy;
        use.set(isInside ? Value(region->getArgument(number))
                         : copy.getResult(number));
      }
      instance.placeholder->erase();
    }
  }
  let.position->erase();
}
