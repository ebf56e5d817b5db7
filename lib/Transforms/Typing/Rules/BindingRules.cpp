//===- BindingRules.cpp - The typing rules of bindings --------------------===//
//
// Sulzmann, Odersky and Wehr, section 4. Definitions and lets share these
// rules.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Domains/Instances.h"
#include "lib/Solver/Explain/Printer.h"
#include "lib/Support/Names.h"
#include "lib/Transforms/Typing/Rules/ForeignOps.h"
#include "lib/Transforms/Typing/Rules/Generator.h"
#include "mlir-dialect/IR/Marks.h"
#include "mlir-dialect/IR/TypeUtilities.h"

using namespace mlir;
using namespace subtype;
using solver::Term;

static bool isTopLevel(const Generator::Member &member) {
  return !isa<LetOp>(member.region->getParentOp());
}

static bool hasEffects(const Effects &effects,
                       const Generator::Member &member) {
  auto def = dyn_cast<DefOp>(member.region->getParentOp());
  return member.parameters.empty() && !(def && def.getPure()) &&
         effects.mayHaveEffects(*member.region);
}

void Generator::inferGroup(ArrayRef<Member> members, bool isRecursive,
                           std::optional<solver::RuleSet> rules) {
  bool isGeneralized = llvm::none_of(members, [&](const Member &member) {
    return hasEffects(effects, member);
  });
  if (isGeneralized || !solves)
    solver.enterScope();
  unsigned level = solver.getLevel();

  // Named variables are private to each definition, so even the parameters of
  // its own group are typed in its own scope of names.
  SmallVector<Term, 1> memberTypes;
  for (const Member &member : members) {
    SmallVector<Term, 4> parameters;
    while (isRecursive && parameters.size() < member.parameters.size())
      parameters.push_back(solver.freshVariable());
    member.binding->scheme = {
        {},
        {},
        isRecursive ? terms.makeFunction(parameters, solver.freshVariable())
                    : Term::None,
        level};
    member.binding->isMonomorphic = true;
    member.binding->isInGroup = members.size() > 1;
    if (records)
      annotations.binders[member.region] = member.binding;
  }
  for (const Member &member : members) {
    NameScope names(*this, isTopLevel(member));
    declareOwnVariables(member.ownVariables);
    Term &type = member.binding->scheme.body;
    Term rest = type;
    SmallVector<Term, 4> parameters;
    for (Value parameter : member.parameters) {
      parameters.push_back(defineAsWritten(parameter));
      if (!isRecursive)
        continue;
      terms.bind(terms.getArguments(rest)[0], parameters.back());
      rest = terms.getArguments(rest)[1];
    }
    Term result = visitBody(*member.region, rest);
    if (!isRecursive)
      type = terms.makeFunction(parameters, result);
    memberTypes.push_back(type);
    if (groupFailed && !culprit && isTopLevel(member))
      culprit = member.region->getParentOp();
  }
  if (!solves)
    return solver.abandonScope();

  std::optional<solver::Generalization> group;
  if (isGeneralized && groupFailed) {
    solver.abandonScope();
  } else if (isGeneralized) {
    bool isComputed = !isTopLevel(members.front()) &&
                      llvm::none_of(members, [](const Member &member) {
                        return isValue(*member.region);
                      });
    solver::RuleSet usual = solver.options.rules;
    solver.options.rules = rules.value_or(usual);
    generalizedOp = members.front().region->getParentOp();
    group = solver.generalize(memberTypes, isComputed
                                               ? solver::Binding::Computed
                                               : solver::Binding::Polymorphic);
    generalizedOp = nullptr;
    solver.options.rules = usual;
  }
  std::shared_ptr<DenseMap<Term, Term>> defaults;
  if (group && records && !group->separate.empty())
    defaults =
        std::make_shared<DenseMap<Term, Term>>(solver.findDefaults(*group));
  for (auto [index, member] : llvm::enumerate(members)) {
    member.binding->isMonomorphic = false;
    member.binding->isDoubtful =
        groupFailed || solver.options.acceptsAmbiguity ||
        member.region->getParentOp()->hasAttr(faultyAttrName);
    member.binding->defaults = defaults;
    if (group)
      member.binding->scheme = std::move(group->schemes[index]);
    else if (groupFailed)
      member.binding->scheme = solver.getAnyScheme();
    else
      member.binding->scheme.level = level + 1;
  }
}

/// The body might check without such a bound, but only by passing the
/// dictionary over for the instance of an upper bound.
static void assumeBoundsOfDictionaries(solver::Theory &theory,
                                       Binding &binding) {
  DenseSet<Term> subjects;
  for (const solver::Constraint &constraint : binding.scheme.constraints)
    if (!constraint.isSubtype() && theory.domains.get(constraint).selectsCode())
      for (Term argument : constraint.arguments)
        if (argument = theory.terms.resolve(argument);
            theory.terms.isRigid(argument))
          subjects.insert(argument);
  for (solver::Constraint &bound : std::exchange(binding.implied, {}))
    (subjects.contains(bound.arguments[solver::Upper])
         ? binding.scheme.constraints
         : binding.implied)
        .push_back(std::move(bound));
}

bool Generator::declare(Binding &binding, SchemeType scheme, Operation *op,
                        bool isSignature) {
  bool isValid = isWellFormed(scheme, op->getLoc());
  if (isValid) {
    binding.scheme =
        Lifter(bridge, solver.getLevel() + 1, [&](StringAttr name) {
          if (name && solver.getLevel() > 1)
            return resolveVariable(name);
          error(op->getLoc()) << "a signature cannot leave a type to inference";
          isValid = false;
          return solver.freshVariable();
        }).lift(scheme);
  }
  if (isValid && isSignature) {
    isValid = solver.complete(binding.scheme, getOrigin(op));
    if (isValid && solves) {
      binding.implied = solver.findImpliedBounds(binding.scheme);
      assumeBoundsOfDictionaries(bridge.theory, binding);
    }
  } else if (isValid) {
    solver.inferKinds(binding.scheme);
    for (Term variable : binding.scheme.variables)
      terms.freeze(variable);
  }
  binding.isDoubtful = !isValid;
  if (!isValid)
    binding.scheme = solver.getAnyScheme();
  // A signature does not say which of its variables an op runs at.
  if (bridge.hasOpSchemes)
    for (Term variable : binding.scheme.variables)
      terms.pin(variable);
  return isValid;
}

void Generator::leaveCheckedScope() {
  if (solves && !groupFailed)
    solver.discharge();
  else
    solver.abandonScope();
}

void Generator::checkMember(const Member &member) {
  const solver::Scheme &scheme = member.binding->scheme;
  Location location = member.region->getLoc();
  if (!scheme.variables.empty() && hasEffects(effects, member)) {
    error(location)
        << "a value with side effects cannot have a polymorphic signature";
    return;
  }
  if (records)
    annotations.binders[member.region] = member.binding;
  solver.enterScope();
  solver.assume(scheme);
  NameScope names(*this, isTopLevel(member));
  bindNames(scheme.variables);
  declareOwnVariables(member.ownVariables);
  SmallVector<Term, 4> parameters;
  Term result =
      terms.dropParameters(scheme.body, member.parameters.size(), parameters);
  if (parameters.size() < member.parameters.size()) {
    error(location) << "this definition has " << member.parameters.size()
                    << (member.parameters.size() == 1 ? " parameter"
                                                      : " parameters")
                    << ", more than its type '"
                    << solver::Printer(bridge.theory,
                                       solver::Limits::messageWidth, true)
                           .print(scheme.body)
                    << "' takes";
    return solver.abandonScope();
  }
  for (auto [parameter, type] : llvm::zip_equal(member.parameters, parameters))
    define(parameter, type);
  visitBody(*member.region, result);
  leaveCheckedScope();
}

bool Generator::tryMembers(ArrayRef<Member> members) {
  bool hadFailed = anyFailed;
  ++trialDepth;
  for (const Member &member : members) {
    forget(*member.region);
    checkMember(member);
  }
  --trialDepth;
  anyFailed = hadFailed;
  return !std::exchange(groupFailed, false);
}

void Generator::checkGroup(ArrayRef<Member> members) {
  size_t numImplied = 0;
  for (const Member &member : members)
    numImplied += member.binding->implied.size();
  bool makesTrials = numImplied != 0 && !groupFailed &&
                     trialDepth < solver::Limits::trialDepth;
  if (makesTrials && tryMembers(members))
    return;
  SmallVector<size_t> numWritten;
  for (const Member &member : members) {
    numWritten.push_back(member.binding->scheme.constraints.size());
    member.binding->assumeImplied();
  }
  if (makesTrials && numImplied > 1 &&
      numImplied <= solver::Limits::triedBounds && tryMembers(members))
    for (auto [member, first] : llvm::zip_equal(members, numWritten)) {
      auto &constraints = member.binding->scheme.constraints;
      for (size_t index = constraints.size(); index-- > first;) {
        solver::Constraint bound = constraints[index];
        constraints.erase(constraints.begin() + index);
        if (!tryMembers(members))
          constraints.insert(constraints.begin() + index, bound);
      }
    }
  for (const Member &member : members) {
    if (makesTrials)
      forget(*member.region);
    // Each has a scheme of its own, so each can have an error of its own.
    if (isTopLevel(member))
      startGroup(member.region->getLoc());
    checkMember(member);
  }
}

void Generator::groundEntryPoint(Binding &binding) {
  solver::Scheme &scheme = binding.scheme;
  if (scheme.constraints.empty() || groupFailed)
    return;
  // The variables are still those of the body, so solving them types it.
  solver.enterScope();
  for (const solver::Constraint &constraint : scheme.constraints)
    solver.require(constraint);
  auto group = solver.generalize(scheme.body, solver::Binding::Unconstrained);
  scheme = group ? group->schemes.front() : solver.getAnyScheme();
}

void Generator::checkSupers(InstanceOp instance) {
  Lifter lifter(bridge, solver.getLevel() + 1);
  solver::Scheme context = lifter.lift(instance.getScheme());
  solver::Constraint head = lifter.lift(
      cast<WitnessType>(instance.getScheme().getBody()).getConstraint());
  for (Term variable : context.variables)
    terms.freeze(variable);
  solver.enterScope();
  solver.assume(context);
  for (solver::Constraint &super : solver::getSupers(bridge.theory, head)) {
    super.origin = getOrigin(instance);
    solver.require(std::move(super));
  }
  leaveCheckedScope();
}

void Generator::checkForeignRoot(Operation *op) {
  solver.enterScope();
  Binding &binding = bindings.emplace_back();
  binding.scheme = {{}, {}, terms.makeTuple({}), solver.getLevel()};
  if (records)
    for (Region &region : op->getRegions())
      annotations.binders[&region] = &binding;
  NameScope names(*this, true);
  visit(op);
  leaveCheckedScope();
}

/// The scheme says something about a variable of an enclosing scope.
static bool constrainsContext(solver::TermStore &terms,
                              const solver::Scheme &scheme) {
  bool found = false;
  for (const solver::Constraint &constraint : scheme.constraints)
    terms.walk(constraint.arguments, 1, [&](Term term) {
      found |= terms.isLeaf(term) && terms.getLevel(term) < scheme.level;
    });
  return found;
}

void Generator::visitOp(LetOp op) {
  SmallVector<Member, 1> inferred, checked;
  SmallVector<Binding *, 1> all;
  for (auto [index, region] : llvm::enumerate(op.getBindings())) {
    all.push_back(&bindings.emplace_back());
    Member member = {all.back(), &region, {}};
    if (auto earlier = dyn_cast<SchemeType>(op.getResult(index).getType()))
      member.ownVariables = earlier.getVariables();
    auto signature = op.getSignatures()
                         ? dyn_cast<TypeAttr>((*op.getSignatures())[index])
                         : nullptr;
    if (!signature)
      inferred.push_back(member);
    else if (declare(*all.back(), cast<SchemeType>(signature.getValue()), op,
                     true))
      checked.push_back(member);
  }
  for (Region &region : op.getBindings())
    for (auto [argument, binding] : llvm::zip(region.getArguments(), all))
      letBound[argument] = binding;

  if (op.getRecursive() && !inferred.empty()) {
    for (Binding *binding : all)
      binding->assumeImplied();
    inferGroup(inferred, true);
  } else {
    for (const Member &member : inferred)
      inferGroup(member, false);
  }
  checkGroup(checked);

  for (auto [result, binding] : llvm::zip_equal(op.getResults(), all)) {
    letBound[result] = binding;
    // Some instance must exist even if the program makes none.
    if (solves && result.use_empty() &&
        constrainsContext(terms, binding->scheme))
      solver.instantiate(binding->scheme, getOrigin(op));
  }
}

Term Generator::enterClassScope(Operation *op, StringAttr className,
                                StringAttr variable, ClassKind kind,
                                Term &classType) {
  const ClassInfo *info = declarations.lookupClass(className);
  if (!info || ClassOp(info->op).getKind() != kind) {
    error(op->getLoc()) << "'" << getDisplayName(className) << "' is not a "
                        << stringifyClassKind(kind) << " class";
    giveUp(op);
    return Term::None;
  }
  // The arguments of the class's type are as old as the op, and the constructor
  // is known to the body alone.
  solver::Head head = bridge.getHead(className);
  SmallVector<Term> arguments;
  while (arguments.size() < terms.getConstructor(head).getArity())
    arguments.push_back(solver.freshVariable());
  classType = terms.makeConstructed(head, arguments);
  size_t numDependents = info->variances.size() - 1;
  ArrayRef<Term> applied = ArrayRef(arguments).drop_front(numDependents);
  if (auto open = dyn_cast<OpenOp>(op))
    flow(open.getPackageMutable(), classType);

  solver.enterScope();
  Term constructor = terms.makeRigid(solver.getLevel(),
                                     bridge.getName(variable), applied.size());
  solver::Constraint match = {
      solver::ConstraintKind::Match, bridge.getName(className), {constructor}};
  match.arguments.append(arguments.begin(), arguments.begin() + numDependents);
  Binding &binding = bindings.emplace_back();
  binding.scheme = {{constructor},
                    {match},
                    terms.makeApplied(constructor, applied),
                    solver.getLevel()};
  solver.inferKinds(binding.scheme);
  solver.assume(binding.scheme);
  if (records)
    annotations.binders[&op->getRegion(0)] = &binding;
  return binding.scheme.body;
}

void Generator::visitOp(ProgramOp op) {
  Term classType = Term::None;
  Term inner =
      enterClassScope(op, op.getClassNameAttr().getAttr(), op.getVariableAttr(),
                      ClassKind::Variant, classType);
  if (inner == Term::None)
    return;
  {
    NameScope names(*this, true);
    bindNames(terms.isApplied(inner) ? terms.getChildren(inner).front()
                                     : inner);
    visitBody(op.getBody(), inner);
    leaveCheckedScope();
  }
  define(op, classType);
}

void Generator::visitOp(OpenOp op) {
  Term result = defineAsWritten(op), classType = Term::None;
  Term inner =
      enterClassScope(op, op.getClassNameAttr().getAttr(), op.getVariableAttr(),
                      ClassKind::Record, classType);
  if (inner == Term::None)
    return;
  NameScope names(*this, true);
  bindNames(terms.isApplied(inner) ? terms.getChildren(inner).front() : inner);
  define(op.getBody().getArgument(0), inner);
  visitBody(op.getBody(), result);
  leaveCheckedScope();
}
