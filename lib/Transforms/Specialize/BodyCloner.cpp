//===- BodyCloner.cpp - Specialising one body -----------------------------===//

#include "lib/Transforms/Specialize/Specializer.h"
#include "mlir-dialect/OpUtilities.h"
#include "mlir/Analysis/TopologicalSortUtils.h"
#include "mlir/IR/IRMapping.h"

using namespace mlir;
using namespace subtype;

namespace {
/// The types that the variables in scope stand for.
struct Scope {
  /// Returns the scope inside a binder of `names`. They stand for `values`, or
  /// for themselves if there are none.
  Scope enter(ArrayRef<StringAttr> names, ArrayRef<Type> values) const {
    Scope inner;
    for (auto [variable, type] : llvm::zip(variables, types)) {
      if (!llvm::is_contained(names, variable)) {
        inner.variables.push_back(variable);
        inner.types.push_back(type);
      }
    }
    if (!values.empty()) {
      llvm::append_range(inner.variables, names);
      llvm::append_range(inner.types, values);
    }
    inner.substitution = Substitution(inner.variables, inner.types);
    return inner;
  }

  template <typename Part>
  Part apply(Part part) {
    return variables.empty() ? part : substitution.apply(part);
  }

  SmallVector<StringAttr> variables;
  SmallVector<Type> types;
  Substitution substitution;
};

/// One binding of the copy of a `subtype.let`.
struct LetInstance {
  unsigned binding;
  /// Empty if it is as polymorphic as the original.
  SchemeArguments arguments;
  /// Whether it is wrapped in a function from `()`.
  bool isDelayed;
  /// Stands for the bound value until the op is built.
  Operation *placeholder;
  std::unique_ptr<Region> body;
};

/// A `subtype.let` whose copy waits until all its uses have been seen.
struct PendingLet {
  explicit PendingLet(LetOp original) : original(original) {}

  LetOp original;
  Operation *position = nullptr;
  std::deque<LetInstance> instances;
  DenseMap<std::pair<unsigned, Attribute>, LetInstance *> index;
};

/// The static part of an op, with the witness operands that are left.
struct Use {
  SchemeArguments arguments;
  SmallVector<Value> operands;
};

class BodyCloner {
public:
  BodyCloner(Specializer &specializer, MLIRContext *context)
      : specializer(specializer), declarations(specializer.declarations),
        builder(context) {}

  /// Binds the witness parameters to `witnesses`, unless there are none. The
  /// first `numSkipped` arguments are not copied.
  void cloneRegion(Region &source, Region &target, Scope &scope,
                   ArrayRef<WitnessAttr> witnesses = {},
                   unsigned numSkipped = 0);

private:
  void cloneOp(Operation *op, Scope &scope);
  Use translate(Operation *op, ArrayAttr types, ArrayRef<WitnessAttr> witnesses,
                Scope &scope);
  void attach(InstanceOfOpInterface op, const Use &use);

  Value buildRef(Location location, StringAttr name, Use use, Type type);
  Value resolveMethod(Location location, MethodOp method, const Use &use,
                      Type type);
  Value buildCoerce(Location location, Value input, WitnessAttr witness,
                    ValueRange operands);
  Value buildInstantiate(InstantiateOp op, const Use &use, Scope &scope);

  void beginLet(PendingLet &let, Scope &scope);
  LetInstance *requestInstance(PendingLet &let, unsigned binding,
                               const SchemeArguments &arguments, Scope &scope);
  void cloneInstance(PendingLet &let, LetInstance &instance, Scope &scope);
  void finishLet(PendingLet &let, Scope &scope);

  struct Binding {
    PendingLet *let;
    unsigned number;
    Scope *scope;
  };

  Specializer &specializer;
  const Declarations &declarations;
  OpBuilder builder;
  IRMapping mapping;
  DenseMap<Value, WitnessAttr> knownWitnesses;
  DenseMap<Value, Binding> bindings;
};
} // namespace

void BodyCloner::cloneRegion(Region &source, Region &target, Scope &scope,
                             ArrayRef<WitnessAttr> witnesses,
                             unsigned numSkipped) {
  if (source.empty())
    return;
  OpBuilder::InsertionGuard guard(builder);
  for (Block &block : source) {
    Block *copy = &target.emplaceBlock();
    mapping.map(&block, copy);
    ArrayRef<BlockArgument> arguments = block.getArguments();
    if (block.isEntryBlock()) {
      for (auto [argument, witness] :
           llvm::zip(arguments.take_back(witnesses.size()), witnesses))
        knownWitnesses[argument] = witness;
      arguments = arguments.drop_back(witnesses.size()).drop_front(numSkipped);
    }
    for (BlockArgument argument : arguments) {
      knownWitnesses.erase(argument);
      mapping.map(argument, copy->addArgument(scope.apply(argument.getType()),
                                              argument.getLoc()));
    }
  }

  std::deque<PendingLet> lets;
  for (Block *block : getBlocksSortedByDominance(source)) {
    builder.setInsertionPointToEnd(mapping.lookup(block));
    for (Operation &op : *block) {
      if (auto let = dyn_cast<LetOp>(op))
        beginLet(lets.emplace_back(let), scope);
      else
        cloneOp(&op, scope);
    }
  }
  // A later binding may use an earlier one, but not the reverse.
  for (PendingLet &let : llvm::reverse(lets))
    finishLet(let, scope);
}

void BodyCloner::cloneOp(Operation *op, Scope &scope) {
  Location location = op->getLoc();
  if (auto coerce = dyn_cast<CoerceOp>(op)) {
    Use use = translate(op, nullptr, coerce.getWitness(), scope);
    return mapping.map(coerce.getResult(),
                       buildCoerce(location, mapping.lookup(coerce.getInput()),
                                   use.arguments.witnesses[0], use.operands));
  }

  auto instance = dyn_cast<InstanceOfOpInterface>(op);
  Use use;
  if (instance)
    use = translate(op, instance.getTypeArgumentsAttr(),
                    unpackWitnesses(instance.getWitnessesAttr()), scope);
  if (auto ref = dyn_cast<RefOp>(op))
    return mapping.map(ref.getResult(),
                       buildRef(location, ref.getSymbolAttr().getAttr(), use,
                                scope.apply(ref.getType())));
  if (auto instantiate = dyn_cast<InstantiateOp>(op))
    return mapping.map(instantiate.getResult(),
                       buildInstantiate(instantiate, use, scope));

  Operation *copy = op->clone(
      mapping,
      Operation::CloneOptions().cloneRegions(false).cloneOperands(!instance));
  builder.insert(copy);
  for (Value result : copy->getResults())
    result.setType(scope.apply(result.getType()));
  if (instance) {
    copy->setOperands(llvm::map_to_vector(
        dropWitnesses(op->getOperands()),
        [&](Value operand) { return mapping.lookup(operand); }));
    attach(cast<InstanceOfOpInterface>(copy), use);
  } else if (auto represent = dyn_cast<RepresentOp>(copy)) {
    represent.setAbstractType(scope.apply(represent.getAbstractType()));
  }

  std::optional<Scope> inner;
  if (auto program = dyn_cast<ProgramOp>(op))
    inner = scope.enter(program.getVariableAttr(), {});
  else if (auto open = dyn_cast<OpenOp>(op))
    inner = scope.enter(open.getVariableAttr(), {});
  for (auto [from, to] : llvm::zip(op->getRegions(), copy->getRegions()))
    cloneRegion(from, to, inner ? *inner : scope);
}

Use BodyCloner::translate(Operation *op, ArrayAttr types,
                          ArrayRef<WitnessAttr> witnesses, Scope &scope) {
  Use use;
  if (types)
    for (Type type : types.getAsValueRange<TypeAttr>())
      use.arguments.types.push_back(scope.apply(type));

  SmallVector<WitnessAttr> leaves;
  for (Value operand : takeWitnesses(op->getOperands())) {
    WitnessAttr leaf = knownWitnesses.lookup(operand);
    if (!leaf) {
      Value copy = mapping.lookup(operand);
      leaf = makeWitness(WitnessKind::Param,
                         cast<WitnessType>(copy.getType()).getConstraint(), {},
                         use.operands.size());
      use.operands.push_back(copy);
    }
    leaves.push_back(leaf);
  }
  for (WitnessAttr witness : witnesses)
    use.arguments.witnesses.push_back(specializer.witnesses.reduce(
        replaceParams(scope.apply(witness), leaves)));
  return use;
}

/// Completes an op that so far has only its own operands.
void BodyCloner::attach(InstanceOfOpInterface op, const Use &use) {
  const SchemeArguments &arguments = use.arguments;
  if (!arguments.types.empty())
    op.setTypeArgumentsAttr(builder.getTypeArrayAttr(arguments.types));
  if (!arguments.witnesses.empty())
    op.setWitnessesAttr(builder.getArrayAttr(
        llvm::to_vector_of<Attribute>(arguments.witnesses)));
  bool isClosed = true;
  for (WitnessAttr witness : arguments.witnesses) {
    specializer.keep(witness);
    isClosed &= specializer.witnesses.isClosed(witness);
  }
  if (!isClosed)
    op->insertOperands(op->getNumOperands(), use.operands);
}

//===----------------------------------------------------------------------===//
// Symbols and coercions
//===----------------------------------------------------------------------===//

Value BodyCloner::buildRef(Location location, StringAttr name, Use use,
                           Type type) {
  Operation *symbol = declarations.lookupSymbol(name);
  if (auto method = dyn_cast<MethodOp>(symbol))
    if (Value resolved = resolveMethod(location, method, use, type))
      return resolved;

  if (isa<OverloadOp>(symbol) &&
      use.arguments.witnesses[0].getKind() == WitnessKind::Overload) {
    WitnessAttr chosen = use.arguments.witnesses[0];
    WitnessAttr conversion = chosen.getPremises().back();
    use.arguments.types.assign(chosen.getTypeArguments());
    use.arguments.witnesses.assign(chosen.getPremises().drop_back());
    return buildCoerce(
        location,
        buildRef(location, chosen.getSymbol(), use, getSource(conversion)),
        conversion, use.operands);
  }

  StringAttr clone;
  if (isa<DefOp>(symbol) && !use.arguments.empty() &&
      specializer.isKnown(use.arguments))
    clone = specializer.requestClone(symbol, use.arguments);
  auto ref = RefOp::create(builder, location, type,
                           FlatSymbolRefAttr::get(clone ? clone : name),
                           ValueRange(), ArrayAttr(), ArrayAttr());
  if (!clone) {
    specializer.keep(symbol);
    attach(ref, use);
  }
  return ref;
}

/// Returns null if the dictionary is not known to be that of one instance.
Value BodyCloner::resolveMethod(Location location, MethodOp method,
                                const Use &use, Type type) {
  WitnessAttr dictionary = use.arguments.witnesses[0];
  SchemeType scheme = method.getScheme();

  if (dictionary.getKind() == WitnessKind::Transport) {
    // Use the method at the supertype, and convert its arguments.
    WitnessAttr upcast = dictionary.getPremises()[1];
    Use general = use;
    general.arguments.witnesses[0] = dictionary.getPremises()[0];
    general.arguments.types[dictionary.getIndex()] = getTarget(upcast);
    Lifting lifting(declarations);
    for (auto [index, variable] : llvm::enumerate(scheme.getVariables())) {
      if (index == dictionary.getIndex())
        lifting.vary(variable, upcast, Variance::Contravariant);
      else
        lifting.fix(variable, use.arguments.types[index]);
    }
    for (auto [constraint, witness] : llvm::drop_begin(
             llvm::zip(scheme.getConstraints(), use.arguments.witnesses)))
      if (lifting.transport(constraint, witness) != witness)
        return {};
    WitnessAttr conversion = lifting.lift(scheme.getBody());
    if (!conversion)
      return {};
    return buildCoerce(location,
                       buildRef(location, method.getSymNameAttr(), general,
                                getSource(conversion)),
                       conversion, use.operands);
  }
  if (dictionary.getKind() != WitnessKind::Instance)
    return {};

  auto instance =
      cast<InstanceOp>(declarations.lookupSymbol(dictionary.getSymbol()));
  auto definition =
      instance.getMethods().getAs<FlatSymbolRefAttr>(method.getSymNameAttr());
  if (!definition)
    return buildRef(location, method.getFallbackAttr().getAttr(), use, type);
  SmallVector<Type> classArguments;
  declarations.getClass(dictionary.getConclusion(), classArguments);
  Use direct{{llvm::to_vector(dictionary.getTypeArguments()),
              llvm::to_vector(dictionary.getPremises())},
             use.operands};
  llvm::append_range(
      direct.arguments.types,
      llvm::drop_begin(use.arguments.types, classArguments.size()));
  llvm::append_range(direct.arguments.witnesses,
                     llvm::drop_begin(use.arguments.witnesses));
  return buildRef(location, definition.getAttr(), direct, type);
}

Value BodyCloner::buildCoerce(Location location, Value input,
                              WitnessAttr witness, ValueRange operands) {
  if (witness.getKind() == WitnessKind::Identity)
    return input;
  Type target = getTarget(witness);
  WitnessAnalysis &analysis = specializer.witnesses;
  if (specializer.isKnown(witness) &&
      (specializer.isTotal || !analysis.isFree(witness))) {
    if (Value result = expandCoercion(builder, location, input, witness,
                                      [&](Value part, WitnessAttr premise) {
                                        return buildCoerce(location, part,
                                                           premise, {});
                                      }))
      return result;

    if (witness.getKind() == WitnessKind::Coercion) {
      Operation *coercion = declarations.lookupSymbol(witness.getSymbol());
      SchemeArguments arguments{llvm::to_vector(witness.getTypeArguments()),
                                llvm::to_vector(witness.getPremises())};
      StringAttr clone;
      if (!coercion->getRegion(0).empty() && specializer.isKnown(arguments))
        clone = specializer.requestClone(coercion, arguments);
      if (clone) {
        Value function = RefOp::create(builder, location,
                                       FnType::get(getSource(witness), target),
                                       FlatSymbolRefAttr::get(clone),
                                       ValueRange(), ArrayAttr(), ArrayAttr());
        return ApplyOp::create(builder, location, target, function, input);
      }
    }
  }
  specializer.keep(witness);
  return CoerceOp::create(builder, location, target, input, witness,
                          analysis.isClosed(witness) ? ValueRange() : operands);
}

//===----------------------------------------------------------------------===//
// Local bindings
//===----------------------------------------------------------------------===//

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

void subtype::cloneBody(Specializer &specializer, Region &source,
                        Region &target, ArrayRef<StringAttr> variables,
                        const SchemeArguments &arguments) {
  Scope scope = Scope().enter(variables, arguments.types);
  BodyCloner(specializer, source.getContext())
      .cloneRegion(source, target, scope, arguments.witnesses);
}
