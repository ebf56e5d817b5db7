//===- Prover.cpp - Entailment, with witnesses ----------------------------===//

#include "lib/Solver/Proof/Prover.h"

#include "lib/Solver/Domains/Domain.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;

const Proof *Prover::make(Proof proof) {
  return new (allocator.Allocate()) Proof(std::move(proof));
}

void Prover::push(ArrayRef<Constraint> assumptions) {
  frames.push_back({facts.size(), numAssumptions});
  if (!assumptions.empty())
    cache.clear();
  size_t next = facts.size();
  for (const Constraint &assumption : assumptions)
    addFact(
        make({ProofRule::Assumption, assumption, {}, {}, numAssumptions++}));
  // Superclasses and bases have no cycles, and known facts are not added again.
  for (; next < facts.size(); ++next)
    if (const Proof *fact = facts[next]; !fact->conclusion.isSubtype())
      theory.domains.get(fact->conclusion).derive(*this, fact);
}

void Prover::addFact(const Proof *fact) {
  Proof resolved = *fact;
  Constraint &constraint = resolved.conclusion;
  for (Term &argument : constraint.arguments)
    argument = terms.resolve(argument);
  if (constraint.arguments != fact->conclusion.arguments)
    fact = make(resolved);
  if (!constraint.isSubtype() &&
      llvm::any_of(getFacts(constraint), [&](const Proof *known) {
        return isSamePredicate(terms, known->conclusion, constraint);
      }))
    return;
  facts.push_back(fact);
  bool isIndexed = false;
  for (Side side : bothSides) {
    if (!constraint.isSubtype() ||
        !terms.isLeaf(constraint.arguments[opposite(side)]))
      continue;
    bounds[side][constraint.arguments[opposite(side)]].push_back(fact);
    isIndexed = true;
  }
  if (!isIndexed)
    named[constraint.name].push_back(fact);
}

void Prover::pop() {
  Frame frame = frames.pop_back_val();
  numAssumptions = frame.numAssumptions;
  if (facts.size() > frame.numFacts)
    cache.clear();
  for (; facts.size() > frame.numFacts; facts.pop_back()) {
    auto drop = [&](auto &index, auto key) {
      auto entry = index.find(key);
      if (entry == index.end() || entry->second.back() != facts.back())
        return;
      entry->second.pop_back();
      if (entry->second.empty())
        index.erase(entry);
    };
    const Constraint &constraint = facts.back()->conclusion;
    drop(named, constraint.name);
    if (constraint.isSubtype())
      for (Side side : bothSides)
        drop(bounds[side], constraint.arguments[opposite(side)]);
  }
}

SmallVector<const Proof *, 2> Prover::getFacts(const Constraint &goal) const {
  SmallVector<const Proof *, 2> found = named.lookup(goal.name);
  llvm::erase_if(found, [&](const Proof *fact) {
    return fact->conclusion.kind != goal.kind ||
           fact->conclusion.arguments.size() != goal.arguments.size();
  });
  return found;
}

SmallVector<Term> Prover::getAssumedVariables() const {
  SmallVector<Term> variables;
  for (const Proof *fact : facts)
    for (Term argument : fact->conclusion.arguments)
      if (terms.isRigid(argument))
        variables.push_back(argument);
  return variables;
}

SmallVector<Term> Prover::getArbitraryTypes(unsigned count) {
  while (arbitraryTypes.size() < count)
    arbitraryTypes.push_back(terms.makeRigid(
        0, terms.intern("any" + std::to_string(arbitraryTypes.size()))));
  return SmallVector<Term>(ArrayRef(arbitraryTypes).take_front(count));
}

const Proof *Prover::makeIdentity(Term term) {
  return make({ProofRule::Identity, Constraint::getSubtype(term, term)});
}

const Proof *Prover::compose(const Proof *first, const Proof *second) {
  if (!first || !second)
    return nullptr;
  if (first->rule == ProofRule::Identity)
    return second;
  if (second->rule == ProofRule::Identity)
    return first;
  return make({ProofRule::Compose,
               Constraint::getSubtype(first->conclusion.arguments[Lower],
                                      second->conclusion.arguments[Upper]),
               {first, second}});
}

SmallVector<std::pair<Term, const Proof *>> Prover::getBounds(Term term,
                                                              Side side) {
  term = terms.resolve(term);
  SmallVector<std::pair<Term, const Proof *>> found = {
      {term, makeIdentity(term)}};
  llvm::SmallDenseSet<Term, 8> seen = {term};
  for (unsigned next = 0; next < found.size(); ++next) {
    auto [from, path] = found[next];
    auto entry = bounds[side].find(from);
    if (entry == bounds[side].end())
      continue;
    for (const Proof *fact : entry->second)
      if (Term bound = fact->conclusion.arguments[side];
          seen.insert(bound).second)
        found.emplace_back(bound, side == Upper ? compose(path, fact)
                                                : compose(fact, path));
  }
  return found;
}

template <typename Body>
const Proof *Prover::descend(Body body) {
  if (depth == 0) {
    stepsLeft = Limits::scopeSize;
    reachedLimit = false;
  }
  reachedLimit |= depth >= Limits::witnessDepth || stepsLeft == 0;
  if (reachedLimit)
    return nullptr;
  --stepsLeft;
  ++depth;
  const Proof *proof = body();
  --depth;
  return proof;
}

const Proof *Prover::prove(const Constraint &goal) {
  if (goal.isSubtype())
    return proveSubtype(goal.arguments[Lower], goal.arguments[Upper]);
  Constraint resolved = goal;
  for (Term &argument : resolved.arguments)
    argument = terms.resolve(argument);
  if (openPredicates) {
    if (llvm::any_of(resolved.arguments,
                     [&](Term term) { return terms.isVariable(term); }))
      return make({ProofRule::Assumption, resolved});
    if ((foundCircle |=
         llvm::any_of(*openPredicates, [&](const Constraint &other) {
           return isSamePredicate(terms, other, resolved);
         })))
      return nullptr;
    openPredicates->push_back(resolved);
    const Proof *proof = descend([&] { return provePredicate(resolved); });
    openPredicates->pop_back();
    return proof;
  }
  if (resolved.arguments.size() != 1)
    return descend([&] { return provePredicate(resolved); });
  // The entry stays null meanwhile, so a goal cannot rest on itself.
  Goal key = {goal.kind, goal.name, resolved.arguments.front(), Term::None};
  if (auto [entry, isNew] = cache.try_emplace(key, nullptr); !isNew)
    return entry->second;
  const Proof *proof = descend([&] { return provePredicate(resolved); });
  if (proof)
    cache[key] = proof;
  else
    cache.erase(key);
  return proof;
}

bool Prover::needsItself(const Constraint &predicate) {
  openPredicates.emplace();
  foundCircle = false;
  bool isProved = prove(predicate);
  openPredicates.reset();
  // They may rest on what was only taken to hold.
  forgetProofs();
  return !isProved && foundCircle;
}

void Prover::noteInputs(const Scheme &signature) {
  if (signature.constraints.empty())
    return;
  if (signature.body != Term::None)
    addPolarities(terms, signature.body, Variance::Covariant, polarities);
  for (const Constraint &constraint : signature.constraints)
    if (constraint.isSubtype())
      for (Side side : bothSides)
        if (!terms.isLeaf(terms.resolve(constraint.arguments[side])))
          addPolarities(terms, constraint.arguments[side], getPolarity(side),
                        polarities);
}

const Proof *Prover::provePredicate(const Constraint &goal) {
  for (const Proof *fact : getFacts(goal))
    if (isSamePredicate(terms, fact->conclusion, goal))
      return fact;
  return theory.domains.get(goal).prove(*this, goal);
}

bool Prover::proveAll(ArrayRef<Constraint> goals,
                      SmallVectorImpl<const Proof *> &proofs) {
  return llvm::all_of(goals, [&](const Constraint &goal) {
    return proofs.emplace_back(prove(goal)) != nullptr;
  });
}

const Proof *Prover::proveSubtype(Term lower, Term upper) {
  lower = terms.resolve(lower);
  upper = terms.resolve(upper);
  if (lower == upper)
    return makeIdentity(lower);
  if (terms.isLeaf(lower) || terms.isLeaf(upper))
    return descend([&] { return proveThroughBounds(lower, upper); });

  Goal key = {ConstraintKind::Subtype, Name::None, lower, upper};
  if (const Proof *known = cache.lookup(key))
    return known;
  Constraint goal = Constraint::getSubtype(lower, upper);
  // Between recursive types, a goal holds if assuming it does no harm.
  unsigned level = open.size();
  if (auto [entry, isNew] = open.try_emplace({lower, upper}, level); !isNew) {
    lowestRecursion = std::min(lowestRecursion, entry->second);
    return make({ProofRule::Recur, goal});
  }
  unsigned outerRecursion = std::exchange(lowestRecursion, ~0U);
  const Proof *proof = descend([&] { return proveCompound(lower, upper); });
  open.erase({lower, upper});
  if (proof && lowestRecursion <= level)
    proof = terms.areEqual(lower, upper)
                ? makeIdentity(lower)
                : make({ProofRule::Fix, goal, {proof}});
  if (lowestRecursion >= level) {
    lowestRecursion = ~0U;
    if (proof)
      cache[key] = proof;
  }
  lowestRecursion = std::min(lowestRecursion, outerRecursion);
  return proof;
}

const Proof *Prover::proveThroughBounds(Term lower, Term upper) {
  auto above = getBounds(lower, Upper), below = getBounds(upper, Lower);
  DenseMap<Term, const Proof *> toUpper(below.begin(), below.end());
  for (auto [middle, first] : above)
    if (const Proof *second = toUpper.lookup(middle))
      return compose(first, second);
  for (auto [from, first] : above)
    for (auto [to, last] : below)
      if (!terms.isLeaf(from) && !terms.isLeaf(to))
        if (const Proof *middle = proveSubtype(from, to))
          return compose(compose(first, middle), last);
  return nullptr;
}

const Proof *Prover::proveCompound(Term lower, Term upper) {
  Constraint goal = Constraint::getSubtype(lower, upper);
  for (const Proof *fact : getFacts(goal))
    if (isSamePredicate(terms, fact->conclusion, goal))
      return fact;
  if (Domain *owner = theory.domains.getOwner(terms, lower, upper))
    if (std::optional<const Proof *> proof =
            owner->proveSubtype(*this, lower, upper))
      return *proof;
  if (terms.getRank(lower) != terms.getRank(upper) ||
      !theory.hierarchy.isBelow(terms.getHead(lower), terms.getHead(upper)))
    return nullptr;
  if (terms.getRank(lower) != 0)
    return proveConstructors(lower, upper);
  if (terms.getHead(lower) == terms.getHead(upper))
    return proveArguments(lower, upper, nullptr);
  return proveByAxioms(lower, upper);
}

const Proof *Prover::proveConstructors(Term lower, Term upper) {
  if (terms.areEqual(lower, upper))
    return makeIdentity(lower);
  // Nested constructors need variables of their own.
  SmallVector<Term, 0> variables;
  for (unsigned index = 0; index < terms.getRank(lower); ++index)
    variables.push_back(
        terms.makeRigid(0, terms.intern("any_" + std::to_string(open.size()) +
                                        "_" + std::to_string(index))));
  const Proof *body = proveSubtype(terms.makeApplied(lower, variables),
                                   terms.makeApplied(upper, variables));
  if (!body)
    return nullptr;
  return make({ProofRule::Abstract,
               Constraint::getSubtype(lower, upper),
               {body},
               variables});
}

const Proof *Prover::proveByAxioms(Term lower, Term upper) {
  Fitter fitter = getFitter();
  auto steps = fitter.openPath(lower, upper);
  fitter.fillRest();
  ArrayRef<unsigned> path =
      theory.hierarchy.getPath(terms.getHead(lower), terms.getHead(upper));
  SmallVector<const Proof *> links;
  Term last = lower;
  for (auto [step, axiom] : llvm::zip_equal(steps, path)) {
    Proof proof = {ProofRule::Axiom,
                   Constraint::getSubtype(step.parts[Lower], step.parts[Upper]),
                   {},
                   SmallVector<Term, 0>(ArrayRef(step.typeArguments)),
                   axiom};
    if (!proveAll(step.context, proof.premises))
      return nullptr;
    links.append({proveSubtype(last, step.parts[Lower]), make(proof)});
    last = step.parts[Upper];
  }
  links.push_back(proveSubtype(last, upper));
  // Composing in pairs keeps the proof of a long path shallow.
  while (links.size() > 1) {
    for (size_t index = 0; index < links.size(); index += 2)
      links[index / 2] = index + 1 < links.size()
                             ? compose(links[index], links[index + 1])
                             : links[index];
    links.resize((links.size() + 1) / 2);
  }
  return links.front();
}

const Proof *Prover::proveArguments(Term lower, Term upper,
                                    const Proof *lifting) {
  Proof proof = {lifting ? ProofRule::MapVariable : ProofRule::Map,
                 Constraint::getSubtype(lower, upper)};
  ArrayRef<Term> first = terms.getArguments(lower);
  ArrayRef<Term> second = terms.getArguments(upper);
  // A stand-in whose arguments vary as the lifting says.
  Term model = lower;
  if (lifting) {
    size_t count = terms.getText(lifting->conclusion.name).size();
    first = first.take_back(count);
    second = second.take_back(count);
    model = terms.makeApplied(terms.getChildren(lower).front(), first,
                              lifting->conclusion.name);
    proof.premises.push_back(lifting);
  }
  bool isIdentity = true;
  for (unsigned index = 0; index < first.size(); ++index) {
    Variance variance =
        terms.getChildVariance(model, index + (lifting ? 1 : 0));
    const Proof *premise = nullptr;
    if (variance == Variance::Covariant) {
      premise = proveSubtype(first[index], second[index]);
    } else if (variance == Variance::Contravariant) {
      premise = proveSubtype(second[index], first[index]);
    } else {
      bool isEqual = terms.areEqual(first[index], second[index]);
      isIdentity &= isEqual;
      if (isEqual || variance == Variance::Unused)
        premise = makeIdentity(first[index]);
    }
    if (!premise)
      return nullptr;
    isIdentity &= premise->rule == ProofRule::Identity;
    proof.premises.push_back(premise);
  }
  return isIdentity ? makeIdentity(lower) : make(proof);
}
