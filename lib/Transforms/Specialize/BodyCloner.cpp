//===- BodyCloner.cpp - Specialising one body -----------------------------===//

#include "lib/Transforms/Specialize/BodyCloner.h"
#include "lib/Transforms/Typing/Rules/Literals.h"
#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir/Analysis/TopologicalSortUtils.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::specialize;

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
    // The body of a let may have been copied before.
    for (Operation &op : block)
      for (Value result : op.getResults())
        mapping.erase(result);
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
  forward.resolve(
      source, [&](Value value) { return std::array{mapping.lookup(value)}; });
}

void BodyCloner::expandInPlace(CoerceOp op) {
  builder.setInsertionPoint(op);
  op.replaceAllUsesWith(buildCoerce(
      op.getLoc(), op.getInput(), specializer.normalize(op.getWitness()), {}));
  op.erase();
}

void BodyCloner::cloneOp(Operation *op, Scope &scope) {
  Location location = op->getLoc();
  for (Value operand : op->getOperands())
    if (!mapping.contains(operand) &&
        !isa<SchemeType, WitnessType>(operand.getType()))
      mapping.map(operand,
                  !isa<ModuleOp>(operand.getParentRegion()->getParentOp())
                      ? forward.add(operand, scope.apply(operand.getType()))[0]
                      : operand);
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
  if (!isOwnOp(op) && copy->getResultTypes() != op->getResultTypes())
    specializer.hasFailed |= failed(retypeLiteral(copy));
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
    use.arguments.witnesses.push_back(
        specializer.normalize(replaceParams(scope.apply(witness), leaves)));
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
    if (Value result =
            expandCoercion(declarations, builder, location, input, witness,
                           [&](Value part, WitnessAttr premise) {
                             return buildCoerce(location, part, premise, {});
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

void subtype::cloneBody(Specializer &specializer, Region &source,
                        Region &target, ArrayRef<StringAttr> variables,
                        const SchemeArguments &arguments) {
  Scope scope = Scope().enter(variables, arguments.types);
  BodyCloner(specializer, source.getContext())
      .cloneRegion(source, target, scope, arguments.witnesses);
}

bool subtype::specializeInPlace(Specializer &specializer, Operation *root) {
  SmallVector<Operation *> own;
  if (isOwnOp(root) || root->walk([&](Operation *op) {
                             if (!isOwnOp(op))
                               return WalkResult::advance();
                             own.push_back(op);
                             return isa<CoerceOp, RequireOp>(op)
                                        ? WalkResult::advance()
                                        : WalkResult::interrupt();
                           })
                           .wasInterrupted())
    return false;
  BodyCloner cloner(specializer, root->getContext());
  for (Operation *op : own) {
    if (auto coerce = dyn_cast<CoerceOp>(op))
      cloner.expandInPlace(coerce);
    else if (specializer.isTotal)
      op->erase();
  }
  return true;
}
