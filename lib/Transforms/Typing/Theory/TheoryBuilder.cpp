//===- TheoryBuilder.cpp - From declarations to a theory ------------------===//
//
// Also checks that the declarations form a valid theory (Nordlander, section
// 6.1): no cycle, one axiom for each pair of heads, and instances that neither
// overlap nor send resolution round forever.
//
//===----------------------------------------------------------------------===//

#include "lib/Transforms/Typing/Theory/TheoryBuilder.h"

#include "lib/Solver/Proof/Coherence.h"
#include "lib/Support/Names.h"
#include "mlir-dialect/IR/Marks.h"
#include "mlir-dialect/IR/TypeUtilities.h"

using namespace mlir;
using namespace subtype;
using solver::Head;
using solver::Lower;
using solver::Term;
using solver::Upper;

void TheoryBuilder::declareHeads() {
  bridge.namedHeads[StringAttr::get(bridge.context, "->")] =
      terms.getFunctionHead();
  for (const TypeInfo &type : declarations.getTypes()) {
    solver::Constructor constructor = {getDisplayName(type.name).str(), {}};
    for (Variance variance : type.variances)
      constructor.variances.push_back(solver::Variance(variance));
    if (constructor.name == "[]" && type.variances.size() == 1)
      constructor.notation = solver::Notation::List;
    Head head = terms.addConstructor(std::move(constructor));
    bridge.namedHeads[type.name] = head;
    bridge.sources[head] = {type.name, nullptr};
  }
}

/// Whether `method` has a parameter of the very type that is argument `index`
/// of its class.
static bool takesValueOf(SchemeType method, unsigned index) {
  Type type = method.getConstraints().front().getTypes()[index];
  for (auto function = dyn_cast<FnType>(method.getBody()); function;
       function = dyn_cast<FnType>(function.getResult()))
    if (function.getArgument() == type)
      return true;
  return false;
}

/// Whether a method of the class, or of a superclass, does not.
static bool runsWithoutValues(const Declarations &declarations,
                              const ClassInfo &info, unsigned index) {
  if (llvm::any_of(info.methods, [&](MethodOp method) {
        return !takesValueOf(method.getScheme(), index);
      }))
    return true;
  ClassOp op = info.op;
  Type parameter = VarType::get(cast<StringAttr>(op.getParameters()[index]));
  return llvm::any_of(
      op.getSupers().getAsRange<ConstraintAttr>(), [&](ConstraintAttr super) {
        SmallVector<Type> arguments;
        const ClassInfo *base = declarations.getClass(super, arguments);
        const Type *found = llvm::find(arguments, parameter);
        return base && found != arguments.end() &&
               runsWithoutValues(declarations, *base,
                                 found - arguments.begin());
      });
}

void TheoryBuilder::declareClass(const ClassInfo &info) {
  ClassOp op = info.op;
  solver::Relation &relation =
      theory.getRelation(bridge.getName(op.getSymNameAttr()));
  if (op.getKind() == ClassKind::Colour) {
    relation.kind = solver::ConstraintKind::Colour;
  } else if (op.getKind() == ClassKind::Ordinary) {
    for (auto [variance, arity] : llvm::zip_equal(info.variances, info.arities))
      relation.servesSubtypes.push_back(
          arity <= 0 && (variance == Variance::Contravariant ||
                         (variance == Variance::Unused && !restrictsAnOp(op))));
    for (unsigned index = 0; index < info.variances.size(); ++index)
      relation.runsWithoutValues.push_back(
          info.arities[index] <= 0 &&
          runsWithoutValues(declarations, info, index));
  } else {
    relation.kind = solver::ConstraintKind::Match;
    relation.head = bridge.getHead(op.getSymNameAttr());
    relation.headSide = op.getKind() == ClassKind::Variant ? Lower : Upper;
    relation.isClass = true;
  }
}

void TheoryBuilder::addSupers(const ClassInfo &info) {
  ClassOp op = info.op;
  solver::Scheme &supers =
      theory.getRelation(bridge.getName(op.getSymNameAttr())).supers;
  Lifter lifter(bridge, declarationLevel);
  for (auto [name, arity] : llvm::zip_equal(
           op.getParameters().getAsRange<StringAttr>(), info.arities)) {
    supers.variables.push_back(lifter.declare(name));
    terms.setRank(supers.variables.back(), std::max(arity, 0));
  }
  for (auto super : op.getSupers().getAsRange<ConstraintAttr>())
    supers.constraints.push_back(lifter.lift(super));
}

void TheoryBuilder::addAxiom(solver::Axiom axiom, Operation *op) {
  Head lower = terms.getHead(axiom.lower), upper = terms.getHead(axiom.upper);
  if (lower == upper) {
    error(op) << "cannot declare a coercion from " << quote(axiom.lower)
              << " to " << quote(axiom.upper)
              << ": coercions within one constructor follow from its variance";
    return;
  }
  auto [entry, isNew] = steps.try_emplace({lower, upper}, op);
  if (!isNew) {
    (error(op) << "a coercion from " << quote(axiom.lower) << " to "
               << quote(axiom.upper) << " is already declared")
            .attachNote(entry->second->getLoc())
        << "the first one is here";
    return;
  }
  theory.hierarchy.addAxiom(std::move(axiom));
  bridge.axiomOps.push_back(op);
}

/// The hierarchy is closed, but the instances of a class are not: code over any
/// monad must not become code over the only monad that this module declares.
void TheoryBuilder::addOtherInstances(ClassOp op, const solver::Scheme &scheme,
                                      Term self) {
  solver::Relation &relation =
      theory.getRelation(bridge.getName(op.getSymNameAttr()));
  ArrayRef<Term> applied =
      ArrayRef(scheme.variables).drop_front(op.getParameters().size() - 1);
  Head &head = hypotheticalHeads[{applied.size(), relation.headSide}];
  if (head == Head::None) {
    solver::Constructor constructor = {
        "another instance", SmallVector<solver::Variance, 2>(
                                applied.size(), solver::Variance::Unused)};
    constructor.isHypothetical = true;
    head = terms.addConstructor(std::move(constructor));
  }
  relation.otherInstances = head;
  Term other = terms.makeConstructed(head, applied);
  addAxiom(relation.headSide == Lower ? solver::Axiom{scheme, self, other}
                                      : solver::Axiom{scheme, other, self},
           op);
}

void TheoryBuilder::addType(const TypeInfo &type) {
  if (isa<AbstractOp>(type.op))
    return;
  auto classOp = dyn_cast<ClassOp>(type.op);
  bool isVariant = isa<DataOp>(type.op) ||
                   (classOp && classOp.getKind() == ClassKind::Variant);
  Lifter lifter(bridge, declarationLevel);
  solver::Scheme scheme;
  for (auto [name, arity] : llvm::zip_equal(type.parameters, type.arities)) {
    scheme.variables.push_back(lifter.declare(name));
    terms.setRank(scheme.variables.back(), std::max(arity, 0));
  }
  Head head = bridge.getHead(type.name);
  Term self = terms.makeConstructed(head, scheme.variables);
  for (ConType base : type.bases) {
    Term other = lifter.lift(base);
    addAxiom(isVariant ? solver::Axiom{scheme, other, self, Upper}
                       : solver::Axiom{scheme, self, other, Lower},
             type.op);
  }
  if (classOp)
    return addOtherInstances(classOp, scheme, self);

  solver::Relation &relation = theory.getRelation(bridge.getName(type.name));
  relation.kind = solver::ConstraintKind::Match;
  relation.head = head;
  relation.headSide = isVariant ? Lower : Upper;
  relation.impliesSubtyping =
      type.matchingImpliesSubtyping && !type.hasBinaryMember;
  for (ConType matched : type.matches) {
    solver::Instance instance = {scheme, {self}};
    llvm::append_range(instance.arguments,
                       terms.getArguments(lifter.lift(matched)));
    theory.getRelation(bridge.getName(matched.getName()))
        .instances.push_back(std::move(instance));
  }
}

void TheoryBuilder::addCoercion(solver::Scheme scheme, Operation *op) {
  ArrayRef<Term> ends = terms.getArguments(scheme.body);
  for (Term end : ends)
    if (!terms.isConstructed(end) || terms.isRecord(end)) {
      error(op) << "cannot declare a coercion for " << quote(end)
                << ", which is "
                << (terms.isRecord(end) ? "an extensible record"
                                        : "any type at all");
      return;
    }
  scheme.body = Term::None;
  // An invariant argument leaves no choice, so it should be consulted first.
  auto isStrict = [&](Term end) {
    return llvm::is_contained(
        terms.getConstructor(terms.getHead(end)).variances,
        solver::Variance::Invariant);
  };
  addAxiom({scheme, ends[Lower], ends[Upper],
            isStrict(ends[Upper]) && !isStrict(ends[Lower]) ? Upper : Lower,
            isa<CoercionOp>(op) && !op->getRegion(0).empty(),
            isa<PromotionOp>(op)},
           op);
}

bool TheoryBuilder::addToRelation(solver::Name name, solver::Instance instance,
                                  Operation *op) {
  solver::Relation &relation = theory.getRelation(name);
  std::vector<Head> heads;
  for (Term argument : instance.arguments)
    if (heads.empty() || relation.kind == solver::ConstraintKind::Class)
      heads.push_back(terms.getHead(argument));
  if (llvm::is_contained(heads, Head::None))
    hasWildcard.insert(name);

  auto [entry, isNew] = instanceHeads.try_emplace({name, heads}, op);
  Operation *rival = isNew ? nullptr : entry->second;
  for (auto other = instanceHeads.lower_bound({name, {}});
       hasWildcard.contains(name) && other != instanceHeads.end() &&
       other->first.first == name;
       ++other)
    if (other != entry &&
        llvm::equal(heads, other->first.second, [](Head a, Head b) {
          return a == b || a == Head::None || b == Head::None;
        }))
      rival = other->second;
  if (rival) {
    InFlightDiagnostic diagnostic = error(op);
    diagnostic << "overlapping instances of '"
               << getDisplayName(terms.getText(name)) << "' for";
    for (Term argument : ArrayRef(instance.arguments).take_front(heads.size()))
      diagnostic << " " << quote(argument);
    diagnostic.attachNote(rival->getLoc())
        << "this one applies too; only outermost constructors tell instances "
           "apart";
    return false;
  }
  instance.tag = bridge.instanceOps.size();
  bridge.instanceOps.push_back(op);
  relation.instances.push_back(std::move(instance));
  return true;
}

namespace {
/// The size of some types as trees, and how often each variable occurs. Both
/// stop growing at a limit, so that shared types stay cheap.
struct Census {
  unsigned size = 0;
  llvm::SmallDenseMap<Term, unsigned> occurrences;

  Census(solver::TermStore &terms, ArrayRef<Term> roots) {
    for (SmallVector<Term> stack(roots);
         !stack.empty() && size < solver::Limits::contextSize; ++size) {
      Term term = terms.resolve(stack.pop_back_val());
      if (terms.isLeaf(term))
        ++occurrences[term];
      llvm::append_range(stack, terms.getChildren(term));
    }
  }
};
} // namespace

/// Paterson's conditions: each step of resolution makes the goal smaller.
void TheoryBuilder::checkTermination(const solver::Instance &instance,
                                     Operation *op) {
  Census head(terms, instance.arguments);
  for (const solver::Constraint &needed : instance.scheme.constraints) {
    // These never lead to another instance.
    if (needed.kind != solver::ConstraintKind::Class &&
        needed.kind != solver::ConstraintKind::Colour &&
        needed.kind != solver::ConstraintKind::Overload &&
        !(needed.kind == solver::ConstraintKind::Match &&
          theory.getRelation(needed.name).isClass))
      continue;
    Census census(terms,
                  ArrayRef(needed.arguments)
                      .take_front(needed.kind == solver::ConstraintKind::Class
                                      ? needed.arguments.size()
                                      : 1));
    if (census.size < head.size &&
        llvm::all_of(
            census.occurrences,
            [&](auto entry) {
              return entry.second <= head.occurrences.lookup(entry.first);
            }))
      continue;
    error(op) << "resolving this instance might not terminate: its constraint '"
              << solver::Printer(theory, solver::Limits::messageWidth, false)
                     .print(needed)
              << "' is not smaller than what it proves";
    return;
  }
}

/// An instance of a variant class interprets the values of the class's own
/// type, and one of a record class can be packed into them.
void TheoryBuilder::addInterpretation(const solver::Instance &instance,
                                      solver::Name name) {
  const solver::Relation &relation = theory.getRelation(name);
  Term subject = instance.arguments.front();
  Operation *op = bridge.instanceOps[instance.tag];
  if (!terms.isConstructed(subject)) {
    error(op) << "an instance of '" << getDisplayName(terms.getText(name))
              << "' must be for a type constructor";
    return;
  }
  StringAttr declared = bridge.getSource(terms.getHead(subject)).name;
  if (declared && declarations.lookupClass(declared))
    return;
  solver::Axiom axiom;
  axiom.scheme.variables = instance.scheme.variables;
  axiom.scheme.constraints = {
      {solver::ConstraintKind::Match, name, instance.arguments}};
  SmallVector<Term> rest;
  while (rest.size() < terms.getRank(subject))
    rest.push_back(terms.makeVariable(declarationLevel));
  axiom.scheme.variables.append(rest);
  axiom.lower = terms.makeApplied(
      terms.makeConstructed(relation.head,
                            ArrayRef(instance.arguments).drop_front()),
      rest);
  axiom.upper = terms.makeApplied(subject, rest);
  axiom.declared = opposite(relation.headSide);
  if (relation.headSide == Upper)
    std::swap(axiom.lower, axiom.upper);
  addAxiom(std::move(axiom), op);
}

void TheoryBuilder::addInstance(const ClassInfo &info, InstanceOp op) {
  Lifter lifter(bridge, declarationLevel);
  solver::Instance instance = {lifter.lift(op.getScheme())};
  solver::Constraint head =
      lifter.lift(cast<WitnessType>(op.getScheme().getBody()).getConstraint());
  instance.arguments = head.arguments;
  solver::Relation &relation = theory.getRelation(head.name);
  if (op->hasAttr(fallbackAttrName) &&
      relation.kind == solver::ConstraintKind::Class && !relation.fallback &&
      head.arguments.size() == 1 && terms.isVariable(head.arguments.front())) {
    instance.tag = bridge.instanceOps.size();
    bridge.instanceOps.push_back(op);
    relation.fallback = std::move(instance);
    return;
  }
  checkTermination(instance, op);
  if (addToRelation(head.name, std::move(instance), op) && relation.isClass)
    addInterpretation(relation.instances.back(), head.name);
}

void TheoryBuilder::addOverload(OverloadOp overload) {
  solver::Name name = bridge.getName(overload.getSymNameAttr());
  solver::Relation &relation = theory.getRelation(name);
  relation.kind = solver::ConstraintKind::Overload;
  relation.servesSubtypes = {true};
  for (auto symbol : overload.getInstances().getAsRange<FlatSymbolRefAttr>()) {
    Operation *op = declarations.lookupSymbol(symbol.getAttr());
    SchemeType type = declarations.getSymbolScheme(op);
    if (failed(declarations.verifyType(type, op->getLoc()))) {
      isValid = false;
      continue;
    }
    solver::Instance instance = {Lifter(bridge, declarationLevel).lift(type)};
    Term body = terms.resolve(instance.scheme.body);
    if (terms.getHead(body) != terms.getFunctionHead() ||
        !terms.isConstructed(terms.getArguments(body).front())) {
      error(op)
          << "an instance of '" << getDisplayName(overload.getSymName())
          << "' must be a function whose first argument names a type, but "
             "this one is "
          << quote(body);
      continue;
    }
    instance.arguments = {terms.getArguments(body).front()};
    checkTermination(instance, op);
    addToRelation(name, std::move(instance), op);
  }
}

/// If `Nat` is the least instance of `Num`, then `Num a` implies `Nat <: a`, so
/// a function with that signature can use literals.
void TheoryBuilder::addImpliedSuper(const ClassInfo &info) {
  ClassOp op = info.op;
  solver::Name name = bridge.getName(op.getSymNameAttr());
  solver::Relation &relation = theory.getRelation(name);
  if (relation.servesSubtypes.size() != 1 || relation.servesSubtypes.front() ||
      relation.instances.size() < 2)
    return;
  solver::HeadSet heads = theory.getInstanceHeads(name, 0);
  Head least = theory.hierarchy.getBest(heads, Lower);
  if (least == Head::None ||
      !llvm::is_contained(theory.hierarchy.getCommonBounds(heads, Lower, 0),
                          least))
    return;
  Bridge::HeadSource source = bridge.getSource(least);
  if (!source.name && !source.foreign)
    return;
  auto super = ConstraintAttr::getSubtype(
      source.name ? ConType::get(source.name) : source.foreign,
      VarType::get(cast<StringAttr>(op.getParameters()[0])));
  if (llvm::is_contained(op.getSupers(), super))
    return;
  relation.supers.constraints.push_back(solver::Constraint::getSubtype(
      terms.makeConstructed(least), relation.supers.variables.front()));
  bridge.impliedSupers.emplace_back(op, super);
}

void TheoryBuilder::reportCycle(ArrayRef<unsigned> cycle) {
  // The declaration that closes the cycle is the last one.
  const unsigned *last = llvm::max_element(cycle, [&](unsigned a, unsigned b) {
    return bridge.axiomOps[a]->isBeforeInBlock(bridge.axiomOps[b]);
  });
  SmallVector<unsigned> ordered(cycle);
  std::rotate(ordered.begin(), ordered.begin() + (last - cycle.begin()),
              ordered.end());
  auto getAxiom = [&](unsigned index) {
    return theory.hierarchy.getAxiom(index);
  };
  InFlightDiagnostic diagnostic = error(bridge.axiomOps[*last]);
  diagnostic << "coercions form a cycle: " << quote(getAxiom(*last).lower)
             << " and " << quote(getAxiom(*last).upper)
             << " would be subtypes of each other";
  for (unsigned index : ArrayRef(ordered).drop_front().take_front(
           solver::Limits::listedCoercions))
    diagnostic.attachNote(bridge.axiomOps[index]->getLoc())
        << quote(getAxiom(index).lower) << " coerces to "
        << quote(getAxiom(index).upper);
}

LogicalResult TheoryBuilder::build(ModuleOp module) {
  declareHeads();
  survey(module);
  findOpaqueTypes();
  for (const ClassInfo &info : declarations.getClasses())
    declareClass(info);
  for (const ClassInfo &info : declarations.getClasses())
    addSupers(info);
  for (const TypeInfo &type : declarations.getTypes())
    addType(type);
  for (CoercionOp coercion : declarations.getCoercions())
    addCoercion(Lifter(bridge, declarationLevel).lift(coercion.getScheme()),
                coercion);
  for (const ClassInfo &info : declarations.getClasses())
    for (InstanceOp instance : info.instances)
      addInstance(info, instance);
  for (auto overload : module.getOps<OverloadOp>())
    addOverload(overload);
  addPromotions();
  if (SmallVector<unsigned> cycle = theory.hierarchy.close(); !cycle.empty())
    reportCycle(cycle);
  if (!isValid)
    return failure();
  if (auto detour = solver::findIncoherentAxiom(theory)) {
    (error(bridge.axiomOps[detour->axiom])
     << "by way of this declaration " << quote(detour->lower) << " coerces to "
     << quote(detour->upper)
     << ", but not by the chain of coercions that is used between these "
        "constructors")
            .attachNote(bridge.axiomOps[detour->used]->getLoc())
        << "that chain starts here";
    return failure();
  }
  for (const ClassInfo &info : declarations.getClasses())
    addImpliedSuper(info);
  return success();
}

LogicalResult Bridge::buildTheory(ModuleOp module) {
  return TheoryBuilder(*this).build(module);
}
