//===- FlowSolver.cpp - Lower bounds of pointer types, on demand ----------===//

#include "lib/Solver/Flow/FlowSolver.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"

using namespace subtype::solver;
using Kind = FlowGraph::Kind;
using Role = FlowGraph::Role;
using Node = FlowGraph::Node;
static constexpr auto backward = FlowGraph::Backward;
static constexpr auto forward = FlowGraph::Forward;

//===----------------------------------------------------------------------===//
// Facts
//===----------------------------------------------------------------------===//

FlowSolver::Key FlowSolver::getKey(const Question &question,
                                   ContextId context) {
  auto pack = [](uint64_t high, auto low) {
    return high << 32U | static_cast<uint32_t>(low);
  };
  return {pack(question.node, question.path),
          pack((2 * context) + question.direction, question.moment)};
}

void FlowSolver::add(const Fact &fact) {
  if (known.insert(getKey(fact.question, fact.context)).second)
    facts.push_back(fact);
}

void FlowSolver::go(Crossing crossing, Node node, Path path,
                    FlowGraph::Direction direction) {
  Fact next = {{node, path, direction, facts[current].question.moment},
               facts[current].context,
               current,
               currentEdge,
               crossing};
  if (graph.getScope(node) == FlowGraph::shared) {
    next.context = outermost;
    if (crossing == Crossing::Alias)
      next.crossing = Crossing::Share;
  }
  next.question.moment = filter.cross(next.crossing, graph.getEdge(currentEdge),
                                      next.question, Moment::Any);
  if (next.question.moment == Moment::Never)
    return;
  if (crossing == Crossing::Source)
    found = found.value_or(next);
  else if (crossing == Crossing::Merge)
    postponed.push_back(next);
  else
    add(next);
}

void FlowSolver::push(Label label, Node node, Path path,
                      FlowGraph::Direction direction) {
  if (paths.getDepth(path) >= limits.depth) {
    // The object that the path starts at is no longer told from others.
    Path fields = path;
    while (paths.startsWith(fields, PathStore::inside) ||
           paths.startsWith(fields, PathStore::linked))
      fields = paths.getRest(fields);
    if (fields != Path::Empty && paths.isField(paths.getFirst(fields)))
      return go(Crossing::Merge, graph.getAnyObject(paths.getFirst(fields)),
                paths.getRest(fields), facts[current].question.direction);
  }
  // Only casts, as in `p = *(void **)p`, give a path that grows and grows with
  // no field at which to merge. It has nothing that a shorter one lacks.
  constexpr unsigned pointersWithoutFields = 6;
  if (paths.getDepth(path) < limits.depth + pointersWithoutFields)
    go(Crossing::Alias, node, paths.push(label, path), direction);
}

//===----------------------------------------------------------------------===//
// Decomposing one constraint
//===----------------------------------------------------------------------===//

void FlowSolver::selectBackward(const Edge &edge, Path path) {
  if (!paths.isField(edge.label))
    return push(edge.label, edge.lower, path, backward);

  Path longer = Path::Empty;
  if (paths.getKind(edge.label) != LabelKind::Link ||
      paths.skipFields(path) != path || path == Path::Empty)
    longer = paths.push(edge.label, path);
  else if (paths.startsWith(path, PathStore::store))
    longer = paths.push(PathStore::linked, paths.reverse(paths.getRest(path)));
  else
    longer = paths.push(PathStore::linked, paths.getRest(path));

  // Casts can also nest fields without end.
  constexpr unsigned fieldsInOneObject = 8;
  if (paths.getLength(longer) - paths.getLength(paths.skipFields(longer)) >
      limits.depth + fieldsInOneObject)
    return go(Crossing::Merge, graph.getAnyObject(edge.label), path, backward);
  go(Crossing::Alias, edge.lower, longer, backward);
}

void FlowSolver::selectForward(const Edge &edge, Path path) {
  auto reach = [&](Path rest) {
    go(Crossing::Alias, edge.upper, rest, forward);
  };
  if (paths.startsWith(path, PathStore::inside))
    path = paths.getRest(path);
  if (path == Path::Empty)
    return;
  LabelKind kind = paths.getKind(edge.label);
  auto isOfOtherRecord = [&](Label label) {
    return paths.isField(label) && paths.isField(edge.label) &&
           paths.getOwner(label) != paths.getOwner(edge.label);
  };
  // The code sees the object as a larger record than the path does.
  if (kind == LabelKind::Leading && isOfOtherRecord(paths.getFirst(path)))
    reach(paths.push(PathStore::inside, path));
  // Or as a smaller one.
  while (paths.getKind(paths.getFirst(path)) == LabelKind::Leading &&
         isOfOtherRecord(paths.getFirst(path)))
    if (path = paths.getRest(path); path == Path::Empty)
      return;

  if (paths.getFirst(path) == edge.label)
    return reach(paths.getRest(path));
  if (kind != LabelKind::Link || paths.getFirst(path) != PathStore::linked)
    return;
  for (Path rest : {paths.getRest(path), path}) {
    reach(paths.push(PathStore::load, rest));
    reach(paths.push(PathStore::store, paths.reverse(rest)));
  }
}

/// A copy stores in its target all that can be loaded from its source.
void FlowSolver::copyObject(const Edge &edge, bool isUpper, Path path) {
  if (paths.startsWith(path, PathStore::inside))
    path = paths.getRest(path);
  Path beyond = paths.skipFields(path);
  if (isUpper && beyond == Path::Empty)
    go(paths.getDepth(path) == 0 ? Crossing::Copy : Crossing::Replace,
       edge.lower, path, backward);
  else if (isUpper && paths.startsWith(beyond, PathStore::store))
    go(Crossing::Replace, edge.lower, paths.reverse(path), backward);
  else if (!isUpper && paths.startsWith(beyond, PathStore::load))
    go(Crossing::Alias, edge.upper, paths.reverse(path), backward);
}

void FlowSolver::crossBackward(const Edge &edge, bool isUpper, Path path) {
  switch (edge.kind) {
  case Kind::Subtype:
    return go(edge.isStored ? Crossing::Replace : Crossing::Alias, edge.lower,
              path, backward);
  case Kind::Select:
    return selectBackward(edge, path);
  case Kind::Component:
    if (!isUpper)
      push(edge.label, edge.upper, path, forward);
    else if (paths.startsWith(path, edge.label))
      go(Crossing::Alias, edge.lower, paths.getRest(path),
         edge.label == PathStore::result ? backward : forward);
    return;
  case Kind::Result:
    if (!edge.isScalar || paths.isReadable(path))
      enter(edge.lower, edge.isScalar ? Path::Empty : path, backward);
    return;
  default:
    // What qualifies an object as a whole qualifies all that it leads to.
    if (paths.isReadable(path))
      go(edge.kind == Kind::Source ? Crossing::Source : Crossing::Copy,
         edge.lower, Path::Empty, backward);
  }
}

void FlowSolver::crossForward(const Edge &edge, bool isUpper, Path path) {
  switch (edge.kind) {
  case Kind::Select:
    return selectForward(edge, path);
  case Kind::Supply:
    if (!isUpper) {
      if (!edge.isScalar)
        push(edge.label, edge.upper, path, backward);
    } else if (paths.startsWith(path, edge.label) &&
               (!edge.isScalar || paths.isReadable(paths.getRest(path)))) {
      go(Crossing::Replace, edge.lower,
         edge.isScalar ? Path::Empty : paths.getRest(path), backward);
    }
    return;
  case Kind::Component:
    return push(edge.label, edge.upper, path, forward);
  case Kind::CopyObject:
    return copyObject(edge, isUpper, path);
  case Kind::Argument:
    return enter(edge.upper, path, forward);
  case Kind::Write: {
    // Bytes that fill an object also make up the pointers in it.
    Path beyond = paths.skipFields(path);
    bool fills =
        !edge.isScalar &&
        (beyond == Path::Empty || (paths.startsWith(beyond, PathStore::store) &&
                                   paths.isReadable(paths.getRest(beyond))));
    if ((fills || paths.getDepth(path) == 0) &&
        !paths.startsWith(path, PathStore::inside))
      go(Crossing::Copy, edge.lower, Path::Empty, backward);
    return;
  }
  default:
    return go(Crossing::Alias, edge.upper, path, forward);
  }
}

//===----------------------------------------------------------------------===//
// Instances
//===----------------------------------------------------------------------===//

FlowSolver::ContextId FlowSolver::getContext(const Fact &entry) {
  auto [known, isNew] = contextsByEntry.try_emplace(
      getKey(entry.question, outermost), contexts.size());
  if (isNew) {
    Fact inner = entry;
    inner.context = known->second;
    contexts.push_back({static_cast<FactId>(facts.size())});
    add(inner);
  }
  return known->second;
}

void FlowSolver::enter(Node node, Path path, FlowGraph::Direction direction) {
  Question inner = {node, path, direction, facts[current].question.moment};
  inner.moment = filter.cross(Crossing::Enter, graph.getEdge(currentEdge),
                              inner, Moment::Any);
  if (inner.moment == Moment::Never)
    return;
  ContextId context =
      getContext({inner, outermost, current, currentEdge, Crossing::Enter});
  if (context >= firstContext)
    contexts[context].callers.emplace_back(current, currentEdge);
  for (FactId exit : contexts[context].exits)
    leave(current, currentEdge, exit);
}

/// What `question` becomes at the other end of an instance's edge.
static std::optional<Question> getOuter(const PathStore &paths,
                                        const FlowGraph::Edge &edge,
                                        Question question) {
  bool isArgument = edge.kind == Kind::Argument;
  if (question.node != (isArgument ? edge.upper : edge.lower) ||
      (edge.isScalar && !(isArgument && paths.isReadable(question.path))))
    return std::nullopt;
  question.node = isArgument ? edge.lower : edge.upper;
  if (edge.isScalar)
    question.path = Path::Empty;
  return question;
}

void FlowSolver::leave(FactId caller, FlowGraph::EdgeId entered, FactId exit) {
  auto [begin, end] = graph.getInstanceEdges(graph.getEdge(entered).instance);
  Question inner = facts[exit].question;
  for (FlowGraph::EdgeId id = begin; id != end; ++id) {
    std::optional<Question> outer = getOuter(paths, graph.getEdge(id), inner);
    if (!outer)
      continue;
    outer->moment = facts[caller].question.moment;
    outer->moment =
        filter.cross(Crossing::Leave, graph.getEdge(id), *outer, inner.moment);
    if (outer->moment != Moment::Never)
      add({*outer, facts[caller].context, caller, id, Crossing::Leave, entered,
           exit});
  }
}

bool FlowSolver::isExit(const Question &question) const {
  return graph.getRole(question.node) ==
         (question.direction == backward ? Role::Parameter : Role::Result);
}

void FlowSolver::expandExit(FactId id, const Fact &fact) {
  if (fact.context != outermost) {
    contexts[fact.context].exits.push_back(id);
    for (auto [caller, entered] : contexts[fact.context].callers)
      leave(caller, entered, id);
    return;
  }
  for (FlowGraph::End end : graph.getExits(fact.question.node)) {
    currentEdge = end.edge;
    if (std::optional<Question> outer =
            getOuter(paths, graph.getEdge(end.edge), fact.question))
      go(Crossing::Ascend, outer->node, outer->path, outer->direction);
  }
}

//===----------------------------------------------------------------------===//
// Searching
//===----------------------------------------------------------------------===//

void FlowSolver::expand(FactId id) {
  current = id;
  Fact fact = facts[id];
  auto [node, path, direction, moment] = fact.question;
  if (direction == backward && graph.getRole(node) != Role::Constant) {
    // No edge is crossed, so the new facts take the place of this one.
    Fact turned = fact;
    turned.question.direction = forward;
    for (Path writer : paths.getWriters(path)) {
      turned.question.path = writer;
      add(turned);
    }
  }
  for (FlowGraph::End end : graph.getEnds(node, direction)) {
    currentEdge = end.edge;
    if (direction == backward)
      crossBackward(graph.getEdge(end.edge), end.isUpper, path);
    else
      crossForward(graph.getEdge(end.edge), end.isUpper, path);
  }
  if (isExit(fact.question))
    expandExit(id, fact);
}

std::vector<FlowGraph::EdgeId>
FlowSolver::collectEdges(const Fact &last) const {
  llvm::SetVector<FlowGraph::EdgeId, std::vector<FlowGraph::EdgeId>> edges;
  llvm::DenseSet<FactId> seen;
  llvm::SmallVector<FactId> exits;
  auto add = [&](const Fact &fact) {
    edges.insert(fact.edge);
    if (fact.crossing != Crossing::Leave)
      return;
    edges.insert(fact.entered);
    exits.push_back(fact.exit);
  };
  for (const Fact *fact = &last; fact->parent != noFact;
       fact = &facts[fact->parent])
    add(*fact);
  // What led to a callee's entry may have been another call, so stop there.
  while (!exits.empty())
    for (FactId id = exits.pop_back_val();
         facts[id].crossing != Crossing::Enter && facts[id].parent != noFact &&
         seen.insert(id).second;
         id = facts[id].parent)
      add(facts[id]);
  return edges.takeVector();
}

void FlowSolver::noteCostly() {
  // A fact comes after its parent.
  std::vector<size_t> descendants(facts.size() - firstFact);
  for (FactId id = facts.size(); id-- > firstFact;) {
    const Fact &fact = facts[id];
    size_t count = descendants[id - firstFact] + 1;
    if (fact.parent != noFact && fact.parent >= firstFact)
      descendants[fact.parent - firstFact] += count;
    if (count > limits.questions / 2)
      costly.insert(getKey(fact.question, outermost));
  }
}

void FlowSolver::rollBack() {
  for (const Context &context : llvm::drop_begin(contexts, firstContext))
    contextsByEntry.erase(getKey(facts[context.entry].question, outermost));
  for (const Fact &fact : llvm::drop_begin(facts, firstFact))
    known.erase(getKey(fact.question, fact.context));
  contexts.resize(firstContext);
  facts.resize(firstFact);
}

FlowSolver::Answer FlowSolver::solve(const Question &question, bool isLocal) {
  firstFact = facts.size();
  firstContext = contexts.size();
  postponed.clear();
  found.reset();
  Fact start = {question, outermost, noFact, 0, Crossing::Alias};
  if (isLocal)
    getContext(start);
  else
    add(start);

  // There are finitely many paths and moments, and no fact is added twice.
  for (FactId next = firstFact; !found; expand(next++)) {
    if (next == facts.size())
      for (const Fact &fact : std::exchange(postponed, {}))
        add(fact);
    if (next == facts.size())
      return {Answer::Clean};
    bool isSpent = facts.size() - firstFact > limits.questions;
    if (isSpent && limits.avoidsCostly)
      noteCostly();
    if (isSpent || (limits.avoidsCostly &&
                    costly.contains(getKey(facts[next].question, outermost)))) {
      rollBack();
      return {Answer::TooLarge};
    }
  }

  Answer answer = {Answer::Found};
  for (const Fact *fact = &*found; fact->parent != noFact;
       fact = &facts[fact->parent])
    answer.steps.push_back({fact->crossing, fact->edge, fact->question});
  answer.edges = collectEdges(*found);
  answer.depth = limits.depth;
  rollBack();
  return answer;
}

std::vector<Question> FlowSolver::getExits(const Question &question) const {
  std::vector<Question> exits;
  for (FactId exit :
       contexts[contextsByEntry.lookup(getKey(question, outermost))].exits)
    exits.push_back(facts[exit].question);
  return exits;
}

void FlowSolver::forEachAscent(
    llvm::function_ref<void(const Question &)> visit) const {
  for (const Fact &fact : facts)
    if (fact.context == outermost && isExit(fact.question))
      visit(fact.question);
}
