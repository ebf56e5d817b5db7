//===- Generator.cpp - Values, names and errors ---------------------------===//

#include "lib/Transforms/Typing/Rules/Generator.h"

#include "lib/Support/Stack.h"
#include "lib/Transforms/Host/Threads.h"
#include "lib/Transforms/Typing/Rules/ForeignOps.h"
#include "mlir-dialect/IR/OpUtilities.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace subtype;
using solver::Origin;
using solver::Term;

Generator::Generator(Bridge &bridge, const Effects &effects,
                     GeneratorOptions options)
    : bridge(bridge), terms(bridge.theory.terms),
      solver(bridge.theory, std::move(options.solver)), opRules(*this),
      effects(effects), declarations(*bridge.declarations),
      doubts(bridge, options.lost), records(options.records),
      solves(options.solves), groupLocation(UnknownLoc::get(bridge.context)) {
  // The local mode may widen parameters only, so all else must have gone first.
  if (solver.options.local && bridge.hasOpSchemes)
    solver.options.rules = solver::RuleSet::getAll();
  bridge.mayHaveCycles |= solver.options.recursiveTypes;
  solver.options.onConflict = [this](const solver::Conflict &conflict) {
    if (!isQuiet() && !doubts.excuse(conflict))
      culprit = reportConflict(this->bridge, conflict, sites, firstSite,
                               groupLocation, [this](Value value) {
                                 Binding *binding = letBound.lookup(value);
                                 return binding ? binding->scheme.body
                                                : types.lookup(value);
                               });
    markFailed();
  };
}

void Generator::startGroup(Location location) {
  groupLocation = location;
  groupFailed = false;
  culprit = nullptr;
  firstSite = sites.size();
  solver.options.acceptsAmbiguity = false;
  types.clear();
  letBound.clear();
  opRules.startGroup();
}

void Generator::finishModule(Location location) {
  startGroup(location);
  firstSite = 0;
  if (solves && !anyFailed)
    solver.discharge();
}

InFlightDiagnostic Generator::error(Location location) {
  InFlightDiagnostic diagnostic = emitError(location);
  if (isQuiet())
    diagnostic.abandon();
  markFailed();
  return diagnostic;
}

bool Generator::check(function_ref<bool()> body, bool isExcused) {
  std::optional<ThreadDiagnosticHandler> silence;
  if (isQuiet() || isExcused)
    silence.emplace(bridge.context, [](Diagnostic &) { return success(); });
  if (body())
    return true;
  markFailed();
  return false;
}

bool Generator::isWellFormed(Type type, Location location) {
  return check(
      [&] { return succeeded(declarations.verifyType(type, location)); });
}

Origin Generator::getOrigin(Operation *op, int operand) {
  sites.push_back({op, operand});
  return solver::OriginStore::getSite(sites.size() - 1);
}

Binding &Generator::getBinding(Operation *symbol) {
  Binding *&binding = symbols[symbol];
  if (!binding)
    binding = &bindings.emplace_back();
  return *binding;
}

Term Generator::resolveVariable(StringAttr name) {
  if (!name)
    return solver.freshVariable();
  Term &variable = variables[name];
  if (variable == Term::None) {

    variable = terms.makeVariable(variableLevel);
    unlistedVariables.push_back(name);
  }
  return variable;
}

void Generator::bindNames(ArrayRef<Term> named) {
  for (Term variable : named) {
    if (terms.getName(variable) == solver::Name::None)
      continue;
    StringAttr name = bridge.getAttr(terms.getName(variable));
    hiddenVariables.emplace_back(name,
                                 std::exchange(variables[name], variable));
  }
}

void Generator::declareOwnVariables(ArrayRef<StringAttr> names) {
  for (StringAttr name : names) {
    Term &variable = variables[name];
    // A signature or another binding of the group may have declared it.
    if (variable == Term::None || terms.getLevel(variable) < solver.getLevel())
      hiddenVariables.emplace_back(
          name, std::exchange(variable, solver.freshVariable()));
  }
}

Generator::NameScope::NameScope(Generator &generator, bool ownsUnlisted)
    : generator(generator), numHidden(generator.hiddenVariables.size()),
      numUnlisted(generator.unlistedVariables.size()),
      outerLevel(generator.variableLevel), ownsUnlisted(ownsUnlisted) {
  if (ownsUnlisted)
    generator.variableLevel = generator.solver.getLevel();
}

Generator::NameScope::~NameScope() {
  while (generator.hiddenVariables.size() > numHidden) {
    auto [name, variable] = generator.hiddenVariables.pop_back_val();
    generator.variables[name] = variable;
  }
  generator.variableLevel = outerLevel;
  while (ownsUnlisted && generator.unlistedVariables.size() > numUnlisted)
    generator.variables.erase(generator.unlistedVariables.pop_back_val());
}

Term Generator::lift(Type type, Location location) {
  if (isa<UnknownType>(type))
    return solver.freshVariable();
  if (Term ground = bridge.groundTerms.lookup(type);
      ground != Term::None && terms.getRank(ground) == 0)
    return ground;
  if (isa<SchemeType, WitnessType>(type)) {
    error(location)
        << "only a value that 'subtype.let' binds has a scheme, and "
           "only explicit IR has witnesses";
    return solver.freshVariable();
  }
  if (!isWellFormed(type, location))
    return solver.freshVariable();
  return Lifter(bridge, solver.getLevel(),
                [this](StringAttr name) { return resolveVariable(name); })
      .lift(type);
}

Term Generator::defineAsWritten(Value value) {
  Term type = types.lookup(value);
  if (type != Term::None)
    return type;
  type = types[value] = lift(value.getType(), value.getLoc());
  if (records)
    annotations.values[value] = {type, type};
  return type;
}

void Generator::define(Value value, Term made) {
  // A block that comes later in the text may already have used the value.
  auto [entry, isNew] = types.try_emplace(value, made);
  Term seen = entry->second;
  if (isNew && !isa<UnknownType>(value.getType()))
    seen = types[value] = lift(value.getType(), value.getLoc());
  if (seen != made) {
    Operation *op = value.getDefiningOp();
    solver.requireSubtype(
        made, seen, getOrigin(op ? op : value.getParentBlock()->getParentOp()));
  }
  if (records)
    annotations.values[value] = {made, seen};
}

Annotations::Instance Generator::use(const Binding &binding, Origin origin) {
  Annotations::Instance instance;
  if (!solves) {
    instance.type = solver.freshVariable();
  } else if (binding.isMonomorphic) {
    instance.type = binding.scheme.body;
    instance.recursive = &binding;
  } else {
    instance.type = solver.instantiate(
        binding.scheme, origin, records ? &instance.typeArguments : nullptr);
  }
  return instance;
}

void Generator::defineAsUse(Operation *op, const Binding &binding) {
  Annotations::Instance instance = use(binding, getOrigin(op));
  define(op->getResult(0), instance.type);
  if (records)
    annotations.instances[op] = std::move(instance);
}

Term Generator::getType(OpOperand &operand) {
  if (Term type = types.lookup(operand.get()); type != Term::None)
    return type;
  Binding *binding = letBound.lookup(operand.get());
  if (!binding)
    return defineAsWritten(operand.get());
  Annotations::Instance instance =
      use(*binding, getOrigin(operand.getOwner(), operand.getOperandNumber()));
  if (records)
    annotations.directUses[&operand] = instance;
  return instance.type;
}

void Generator::flow(OpOperand &operand, Term actual, Term expected,
                     bool isProved) {
  if (actual == expected)
    return;
  if (!isProved)
    solver.requireSubtype(
        actual, expected,
        getOrigin(operand.getOwner(), operand.getOperandNumber()));
  if (records)
    annotations.expected[&operand] = expected;
}

Annotations::Instance Generator::instantiateWritten(SchemeType scheme,
                                                    Operation *op) {
  auto [entry, isNew] = liftedSchemes.try_emplace(scheme);
  if (isNew) {
    entry->second = Lifter(bridge, 1).lift(scheme);
    solver.inferKinds(entry->second);
  }
  Annotations::Instance instance;
  instance.type =
      solver.instantiate(entry->second, getOrigin(op), &instance.typeArguments);
  return instance;
}

Term Generator::instantiate(SchemeType scheme, Operation *op) {
  Annotations::Instance instance = instantiateWritten(scheme, op);
  if (records)
    annotations.instances[op] = instance;
  return instance.type;
}

void Generator::record(Operation *op, SchemeType scheme,
                       const Annotations::Instance &instance) {
  if (!records)
    return;
  annotations.instances[op] = instance;
  annotations.foreignSchemes[op] = scheme;
}

void Generator::forget(Region &region) {
  region.walk([&](Block *block) {
    for (BlockArgument argument : block->getArguments())
      types.erase(argument);
    for (Operation &op : *block) {
      for (OpResult result : op.getResults())
        types.erase(result);
      for (OpOperand &operand : op.getOpOperands())
        annotations.expected.erase(&operand);
    }
  });
}

void Generator::giveUp(Operation *op) {
  markFailed();
  for (OpResult result : op->getResults())
    types[result] = solver.freshVariable();
}

void Generator::visitOps(Region &region) {
  if (isStackNearlyFull()) {
    error(region.getLoc()) << "regions nest too deeply here";
    return;
  }
  for (Block &block : region) {
    for (BlockArgument argument : block.getArguments())
      if (!block.isEntryBlock())
        defineAsWritten(argument);
    for (Operation &op : block)
      visit(&op);
  }
}

Term Generator::visitBody(Region &region, Term result) {
  if (result == Term::None && !region.hasOneBlock())
    result = solver.freshVariable();
  Term outer = std::exchange(yieldType, result);
  visitOps(region);
  result = std::exchange(yieldType, outer);
  // A body that never yields can have any type.
  return result == Term::None ? solver.freshVariable() : result;
}

void Generator::visit(Operation *op) {
  if (isRecordOfNextOp(op, declarations))
    return;
  llvm::TypeSwitch<Operation *>(op)
      .Case<RefOp, ApplyOp, YieldOp, ConstantOp, LambdaOp, MatchOp, LetOp,
            TupleOp, UntupleOp, InstantiateOp, AscribeOp, IfOp, NewOp, RecordOp,
            DelayOp, ProgramOp, OpenOp, RepresentOp, FailOp>(
          [&](auto typed) { visitOp(typed); })
      .Case<ConstructOp, SelectOp, ExtendOp, GetOp, RequireOp>(
          [&](Operation *member) { visitMember(member); })
      .Default([&](Operation *other) {
        if (!isOwnOp(other))
          return visitForeignOp(*this, other);
        error(other->getLoc())
            << "'" << other->getName()
            << "' cannot stand in a body before coercion insertion";
        giveUp(other);
      });
}
