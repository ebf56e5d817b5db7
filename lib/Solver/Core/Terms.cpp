//===- Terms.cpp - Types as a shared graph --------------------------------===//

#include "lib/Solver/Core/Terms.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;

TermStore::TermStore() : nodes(1), constructors(1), constants(1) {
  functionHead = addConstructor({"(->)",
                                 {Variance::Contravariant, Variance::Covariant},
                                 Notation::Function});
  makeRecord({}, Term::None);
}

Name TermStore::intern(StringRef text) {
  auto [entry, isNew] = names.try_emplace(text, Name(texts.size()));
  if (isNew)
    texts.push_back(entry->getKey());
  return entry->second;
}

Name TermStore::internVariances(ArrayRef<Variance> variances) {
  // An unused argument may change at will, which covariance approximates.
  std::string text;
  for (Variance variance : variances)
    text += "++-="[toIndex(variance)];
  return intern(text);
}

Head TermStore::addConstructor(Constructor constructor) {
  constructors.push_back(std::move(constructor));
  auto head = Head(constructors.size() - 1);
  constants.push_back(add(TermKind::Constructed, toIndex(head), {}));
  return head;
}

Head TermStore::getTupleHead(unsigned arity) {
  Head &head = tupleHeads[arity];
  if (head == Head::None)
    head = addConstructor({"(" + std::string(arity ? arity - 1 : 0, ',') + ")",
                           SmallVector<Variance, 2>(arity, Variance::Covariant),
                           Notation::Tuple});
  return head;
}

Term TermStore::add(TermKind kind, uint32_t payload, ArrayRef<Term> children) {
  Node node;
  node.kind = kind;
  node.payload = payload;
  node.numChildren = children.size();
  if (!children.empty())
    node.children = children.copy(allocator).data();
  for (Term child : children)
    node.level = std::max(node.level, getLevel(find(child)));
  nodes.push_back(node);
  return Term(nodes.size() - 1);
}

Term TermStore::makeVariable(unsigned level, unsigned rank) {
  Term term = add(TermKind::Variable, 0, {});
  get(term).level = level;
  setRank(term, rank);
  return term;
}

Term TermStore::makeRigid(unsigned level, Name name, unsigned rank) {
  Term term = makeVariable(level, rank);
  freeze(term);
  setName(term, name);
  return term;
}

Term TermStore::makeConstructed(Head head, ArrayRef<Term> arguments) {
  assert(arguments.size() <= getConstructor(head).getArity());
  if (arguments.empty())
    return constants[toIndex(head)];
  return add(TermKind::Constructed, toIndex(head), arguments);
}

Term TermStore::makeApplied(Term head, ArrayRef<Term> arguments,
                            Name variances) {
  if (arguments.empty())
    return head;
  madeApplication = true;
  SmallVector<Term, 4> children = {head};
  llvm::append_range(children, arguments);
  return resolve(add(TermKind::Applied, toIndex(variances), children));
}

Term TermStore::makeLike(Term model, ArrayRef<Term> children) {
  return add(getKind(model), get(model).payload, children);
}

Term TermStore::makeDefault(unsigned rank) {
  Term unit = makeTuple({});
  if (rank == 0)
    return unit;
  if (rank == 1)
    return makeConstructed(functionHead, unit);
  return makeConstructed(rank == 2 ? functionHead : getTupleHead(rank));
}

Variance TermStore::getChildVariance(Term term, unsigned index) const {
  if (isConstructed(term))
    return getConstructor(getHead(term)).variances[index];
  if (index == 0)
    return Variance::Covariant;
  // The variances describe the last arguments.
  StringRef variances = getText(getName(term));
  unsigned fromEnd = get(term).numChildren - index;
  if (fromEnd > variances.size())
    return Variance::Invariant;
  char sign = variances[variances.size() - fromEnd];
  if (sign == '=')
    return Variance::Invariant;
  return sign == '+' ? Variance::Covariant : Variance::Contravariant;
}

unsigned TermStore::getRank(Term term) const {
  if (isConstructed(term))
    return getConstructor(getHead(term)).getArity() - get(term).numChildren;
  return get(term).rank;
}

void TermStore::bind(Term variable, Term value, Origin origin) {
  assert(isVariable(variable) && get(variable).link == Term::None);
  assert(find(value) != variable && "a variable cannot be its own value");
  edit(variable).link = value;
  get(variable).linkOrigin = origin;
  if (isPinned(variable))
    pin(value);
}

void TermStore::pin(Term term) {
  for (SmallVector<Term, 8> stack = {term}; !stack.empty();) {
    term = find(stack.pop_back_val());
    if (getLevel(term) == 0 || isPinned(term))
      continue;
    edit(term).isPinned = true;
    llvm::append_range(stack, getChildren(term));
  }
}

Term TermStore::makeVariableLike(Term model, unsigned level) {
  Term variable = makeVariable(level, getRank(model));
  get(variable).isPinned = isPinned(model);
  get(variable).inflow = getInflow(model);
  return variable;
}

void TermStore::rollBack(Checkpoint checkpoint) {
  for (; saved.size() > checkpoint.numSaved; saved.pop_back())
    get(saved.back().first) = saved.back().second;
  commit(checkpoint);
}

void TermStore::commit(Checkpoint checkpoint) {
  assert(checkpoint.numSaved <= saved.size() &&
         checkpoint.outerNumProtected <= numProtected &&
         "checkpoints end innermost first");
  numProtected = checkpoint.outerNumProtected;
  // An outer checkpoint leaves younger terms alone, as a domain may keep them.
  saved.erase(std::remove_if(saved.begin() + checkpoint.numSaved, saved.end(),
                             [&](const auto &entry) {
                               return toIndex(entry.first) >= numProtected;
                             }),
              saved.end());
}

Term TermStore::findBound(Term variable) {
  SmallVector<Term, 8> path;
  Term last = variable;
  for (; get(get(last).link).isBound(); last = get(last).link)
    path.push_back(last);
  Term root = get(last).link;
  for (Term step : llvm::reverse(path)) {
    // Most bindings replace a variable by a lower bound, so the flow runs from
    // the root.
    Node &node = edit(step);
    node.linkOrigin = origins.join(get(node.link).linkOrigin, node.linkOrigin);
    node.link = root;
  }
  return root;
}

Term TermStore::flattenApplication(Term term) {
  ArrayRef<Term> children = getChildren(term);
  Term head = resolve(children.front());
  ArrayRef<Term> arguments = children.drop_front();
  if (isLeaf(head) || (isConstructed(head) && getRank(head) < arguments.size()))
    return term;
  SmallVector<Term, 4> all(getChildren(head));
  llvm::append_range(all, arguments);
  return add(getKind(head), get(isApplied(head) ? term : head).payload, all);
}

Term TermStore::flatten(Term term) {
  // Each round takes one more binding into account, and there are finitely
  // many.
  while (true) {
    term = find(term);
    const Node &node = get(term);
    if (node.numChildren == 0 ||
        (isConstructed(term) && !getConstructor(getHead(term)).isOpenRecord()))
      return term;
    if (node.link == term)
      return term;
    if (node.link != Term::None) {
      term = node.link;
      continue;
    }
    // The link to itself stops a term that is its own head or tail.
    edit(term).link = term;
    Term flat =
        isApplied(term) ? flattenApplication(term) : flattenRecord(term);
    get(term).link = flat == term ? Term::None : flat;
    return flat;
  }
}

Term TermStore::resolve(Term term, Side side, Origin &origin) {
  Term found = find(term);
  if (found != term)
    origin = origins.extend(origin, side, get(term).linkOrigin);
  return resolve(found);
}

Term TermStore::dropParameters(Term type, size_t count,
                               SmallVectorImpl<Term> &parameters) {
  for (; count != 0; --count) {
    Term function = resolve(type);
    if (getHead(function) != functionHead || getRank(function) != 0)
      break;
    parameters.push_back(getChildren(function)[0]);
    type = getChildren(function)[1];
  }
  return type;
}

bool TermStore::areEqual(Term left, Term right) {
  llvm::SmallDenseSet<std::pair<Term, Term>, 8> assumed;
  SmallVector<std::pair<Term, Term>, 8> stack = {{left, right}};
  while (!stack.empty()) {
    auto [first, second] = stack.pop_back_val();
    first = resolve(first);
    second = resolve(second);
    if (first == second)
      continue;
    if (isLeaf(first) || getKind(first) != getKind(second) ||
        getHead(first) != getHead(second) ||
        get(first).numChildren != get(second).numChildren)
      return false;
    if (assumed.insert({first, second}).second)
      for (auto [a, b] : llvm::zip(getChildren(first), getChildren(second)))
        stack.emplace_back(a, b);
  }
  return true;
}

void TermStore::walk(ArrayRef<Term> roots, unsigned level,
                     llvm::function_ref<void(Term)> visit) {
  uint32_t stamp = ++currentVisit;
  SmallVector<Term, 16> stack(llvm::reverse(roots));
  while (!stack.empty()) {
    Term term = resolve(stack.pop_back_val());
    if (getLevel(term) < level ||
        std::exchange(get(term).visit, stamp) == stamp)
      continue;
    visit(term);
    assert(stamp == currentVisit && "walks cannot nest");
    llvm::append_range(stack, llvm::reverse(getChildren(term)));
  }
}

bool TermStore::occursIn(Term variable, Term term) {
  bool found = false;
  walk(term, getLevel(variable), [&](Term part) { found |= part == variable; });
  return found;
}

bool TermStore::isLargerThan(Term term, size_t size) {
  for (SmallVector<Term, 16> stack = {term}; !stack.empty(); --size) {
    if (size == 0)
      return true;
    llvm::append_range(stack, getChildren(resolve(stack.pop_back_val())));
  }
  return false;
}

size_t TermStore::countParts(ArrayRef<Term> roots, unsigned level) {
  size_t count = 0;
  walk(roots, level, [&](Term) { ++count; });
  return count;
}

Term TermStore::findCycle(ArrayRef<Term> roots, unsigned level,
                          Origin &origin) {
  uint32_t entered = ++currentVisit, finished = ++currentVisit;
  struct Frame {
    Term term;
    ArrayRef<Term> rest;
  };
  SmallVector<Frame, 16> stack = {{Term::None, roots}};
  while (stack.size() > 1 || !stack.back().rest.empty()) {
    if (stack.back().rest.empty()) {
      get(stack.pop_back_val().term).visit = finished;
      continue;
    }
    Term term = resolve(stack.back().rest.front());
    if (get(term).visit == entered) {
      for (const Frame &frame : llvm::reverse(stack)) {
        resolve(frame.rest.front(), Lower, origin);
        if (frame.term == term)
          return term;
      }
    }
    if (get(term).visit == finished || get(term).numChildren == 0 ||
        getLevel(term) < level) {
      stack.back().rest.consume_front();
      continue;
    }
    get(term).visit = entered;
    stack.push_back({term, getChildren(term)});
  }
  return Term::None;
}

unsigned TermStore::tighten(Term term, unsigned level) {
  term = resolve(term);
  // A term on a cycle answers with its old level, which is safe.
  if (getLevel(term) < level || isLeaf(term) ||
      std::exchange(get(term).visit, currentVisit) == currentVisit)
    return getLevel(term);
  unsigned needed = 0;
  for (Term child : getChildren(term))
    needed = std::max(needed, tighten(child, level));
  return get(term).level = needed;
}

void TermStore::tightenLevels(ArrayRef<Term> roots, unsigned level) {
  ++currentVisit;
  for (Term root : roots)
    tighten(root, level);
}

Term Replacer::apply(Term term) {
  Origin origin = Origin::None;
  Term resolved = terms.resolve(term, Lower, origin);
  Term result = copy(resolved);
  if (result == resolved)
    return term;
  if (origin == Origin::None)
    return result;
  // A bound variable carries the flow that simplification hid into the copy.
  Term alias = terms.makeVariable(toLevel);
  terms.bind(alias, result, origin);
  return alias;
}

Term Replacer::copy(Term term) {
  if (terms.getLevel(term) < fromLevel)
    return term;
  auto [entry, isNew] = copies.try_emplace(term, Term::None);
  if (!isNew) {
    // Meeting a term inside itself: a variable stands in until it is copied.
    if (entry->second == Term::None)
      entry->second =
          terms.makeVariable(std::max(toLevel, terms.getLevel(term)));
    return entry->second;
  }
  SmallVector<Term, 4> children;
  for (Term child : terms.getChildren(term))
    children.push_back(apply(child));
  Term result = ArrayRef(children) == terms.getChildren(term)
                    ? term
                    : terms.makeLike(term, children);
  Term &slot = copies[term];
  if (slot != Term::None)
    terms.bind(slot, result);
  return slot = result;
}
