//===- Timeline.cpp - Flows that can happen in time -----------------------===//

#include "lib/Qualifiers/Analysis/Timeline.h"

using namespace llvm;
using namespace subtype::qualifiers;
using subtype::solver::Crossing;
using subtype::solver::FlowGraph;
using subtype::solver::Moment;
using subtype::solver::Path;
using subtype::solver::PathStore;

static constexpr Id entry = ControlFlow::entry;

Timeline::Timeline(FlowConstraints &flows, const Lattice &lattice)
    : flows(flows), overwrites(flows, lattice) {
  // In the order of `Any` and `onReturn`.
  intern({});
  intern({exitPoint});
}

//===----------------------------------------------------------------------===//
// Moments
//===----------------------------------------------------------------------===//

Moment Timeline::intern(State state) {
  auto [known, isNew] = moments.try_emplace(
      {state.point, state.window, state.parameter, state.path, state.home},
      static_cast<Moment>(states.size()));
  if (isNew)
    states.push_back(state);
  return known->second;
}

Id Timeline::getEnd(State state, Id body) {
  return state.point == exitPoint ? overwrites.getControlFlow(body).getExit()
                                  : state.point;
}

bool Timeline::isInTime(State state, Id body, Id point) {
  return state.point == anyPoint ||
         overwrites.getControlFlow(body).canPrecede(point, getEnd(state, body));
}

bool Timeline::isInWindow(State state, Id point) const {
  return state.window == noWindow ||
         (state.window != emptyWindow && windows[state.window][point]);
}

const BitVector &Timeline::walk(Id body, Id end, SmallVector<Id> barriers) {
  auto [known, isNew] = walks.try_emplace({body, end, barriers});
  if (isNew)
    known->second =
        overwrites.getControlFlow(body).getPointsBefore(end, barriers);
  return known->second;
}

void Timeline::restrict(State &state, BitVector points) {
  if (state.window == emptyWindow)
    return;
  if (state.window != noWindow)
    points &= windows[state.window];
  auto [known, isNew] = windowNumbers.try_emplace(points, windows.size());
  if (isNew)
    windows.push_back(std::move(points));
  state.window = known->second;
}

void Timeline::restrictUpTo(State &state, Id point, BitVector points) {
  // A later point reaches the read round a loop, and all may lie between.
  if (point > state.point)
    return;
  points.set(point, points.size());
  restrict(state, std::move(points));
}

Moment Timeline::readAt(Id point, const Question &question, Value parameter) {
  Id body = flows.graph.getScope(question.node);
  if (overwrites.getControlFlow(body).isUnordered(point))
    return Moment::Any;
  State state = {point, noWindow, parameter,
                 parameter == noValue ? Path::Empty : question.path};
  if (SmallVector<Id> barriers =
          overwrites.find(question.node, question.path, /*isRead=*/true);
      !barriers.empty())
    restrict(state, walk(body, point, std::move(barriers)));
  return intern(state);
}

/// What is known of a pointer need not hold for one that was put in its place.
void Timeline::replacePointer(State &state, Id point) const {
  if (isInWindow(state, point))
    state.window = noWindow;
  // No argument is passed as the result, so all of them count again.
  if (state.parameter != noValue)
    state.parameter = resultValue;
}

/// Goes on to a pointer that was copied at `point`.
Moment Timeline::passPointer(State state, Id point, const Question &next) {
  Id body = flows.graph.getScope(next.node);
  if (next.direction == FlowGraph::Forward ||
      overwrites.getControlFlow(body).isUnordered(point))
    return intern(state);
  SmallVector<Id> barriers =
      overwrites.find(next.node, next.path, /*isRead=*/false);
  if (barriers.empty())
    return intern(state);
  // To replace a pointer after it was loaded does not change what it points to.
  if (state.point != anyPoint && flows.graph.paths.getDepth(next.path) == 0 &&
      overwrites.isInvariant(next.node))
    restrict(state, walk(body, getEnd(state, body), barriers));
  restrictUpTo(state, point, walk(body, point, std::move(barriers)));
  return intern(state);
}

//===----------------------------------------------------------------------===//
// Calls and globals
//===----------------------------------------------------------------------===//

Moment Timeline::enter(State state, const Edge &edge, const Question &next) {
  Id body = flows.getBody(edge);
  if (edge.origin == state.point && state.parameter != noValue &&
      edge.kind == FlowGraph::Kind::Argument &&
      (flows.getValue(next.node) != state.parameter ||
       !is_contained(flows.graph.paths.getWriters(state.path), next.path)))
    return Moment::Any;
  if (!isInTime(state, body, edge.origin))
    return Moment::Never;
  // What the callee writes is overwritten later, but its pointers count.
  if (!isInWindow(state, edge.origin)) {
    state.home = body;
    return intern(state);
  }
  if (state.point == anyPoint ||
      overwrites.getControlFlow(body).isUnordered(edge.origin))
    return Moment::Any;

  // What the callee puts into an object has to survive until it returns.
  PathStore &paths = flows.graph.paths;
  State inner = {exitPoint};
  Id callee = flows.graph.getScope(next.node);
  if (next.direction == FlowGraph::Forward &&
      !paths.startsWith(paths.skipFields(next.path), PathStore::load))
    if (SmallVector<Id> barriers = overwrites.find(
            next.node, paths.reverse(next.path), /*isRead=*/false);
        !barriers.empty())
      restrict(inner, walk(callee, getEnd(inner, callee), std::move(barriers)));
  return intern(inner);
}

Moment Timeline::leave(State state, const Edge &edge, const Question &next,
                       State inner) {
  Id point = edge.origin;
  ControlFlow &control = overwrites.getControlFlow(flows.getBody(edge));
  bool isArgument = edge.kind == FlowGraph::Kind::Argument;
  // A search that has only followed a pointer knows nothing of the callee.
  if (inner.home != noId)
    inner = State();
  bool isReadInside = inner.point != anyPoint && inner.point != exitPoint;
  bool isOverwritten = !isInWindow(inner, entry);
  // Nothing that the caller wrote is left. But it may have passed the same
  // memory twice, and the callee may have filled it through the other pointer.
  if (isReadInside && isOverwritten)
    return isArgument && !control.isUnordered(point)
               ? intern({point, emptyWindow, flows.getValue(edge.upper),
                         next.path})
               : Moment::Never;
  if (isReadInside && !control.isUnordered(point))
    return readAt(point, next,
                  isArgument ? flows.getValue(edge.upper) : noValue);

  // The callee may have replaced the pointer, as a store would.
  replacePointer(state, point);
  if (isOverwritten && !control.isUnordered(point))
    restrictUpTo(state, point, BitVector(control.getExit() + 1));
  return passPointer(state, point, next);
}

const BitVector &Timeline::getUsers(FlowConstraints::Node global) {
  auto [known, isNew] = users.try_emplace(global, flows.program.bodies.size());
  BitVector &bodies = known->second;
  SmallVector<Id> work;
  if (isNew)
    for (FlowGraph::End end : flows.graph.getEnds(global, FlowGraph::Forward))
      work.push_back(flows.getBody(flows.graph.getEdge(end.edge)));
  while (!work.empty())
    if (Id body = work.pop_back_val(); !bodies[body]) {
      bodies.set(body);
      append_range(work, flows.getCallers(body));
    }
  return bodies;
}

/// Goes on to a global. What other functions write to it counts, unless this
/// one has overwritten it, or is `main`, and has called none of them since.
Moment Timeline::share(State state, const Edge &edge) {
  Id index = state.home == noId ? flows.getBody(edge) : state.home;
  // What is returned is read later, and anybody may write to it until then.
  if (state.point == anyPoint || state.point == exitPoint ||
      (isInWindow(state, entry) && !flows.isMain(index)))
    return Moment::Any;

  const BitVector &bodies = getUsers(edge.lower);
  // Initialisers and other code without a caller may run before `main`.
  if (isInWindow(state, entry) && any_of(bodies.set_bits(), [&](Id user) {
        return !flows.isMain(user) && flows.getCallers(user).empty();
      }))
    return Moment::Any;
  const Body &body = flows.program.bodies[index];
  for (auto [point, instruction] : enumerate(body.instructions))
    if ((instruction.opcode == Opcode::Call ||
         instruction.opcode == Opcode::Function) &&
        (point == state.point ||
         (isInTime(state, index, point) && isInWindow(state, point))) &&
        (instruction.source != noValue ||
         any_of(flows.getTargets(body, instruction),
                [&](Id callee) { return bodies[callee]; })))
      return Moment::Any;
  state.home = index;
  return intern(state);
}

/// `cross`, for a state that has a home. Any earlier call may have passed the
/// pointer on, also one of the home itself. So only writes have to be in time.
Moment Timeline::crossAway(State state, Crossing crossing, const Edge &edge,
                           const Question &next, State inner) {
  bool isHome = flows.getBody(edge) == state.home;
  bool canWrite = isHome && isInTime(state, state.home, edge.origin) &&
                  isInWindow(state, edge.origin);
  State local = state;
  local.home = noId;
  if (crossing == Crossing::Share)
    return share(state, edge);
  if (crossing == Crossing::Copy && canWrite)
    return readAt(edge.origin, next);
  if (crossing == Crossing::Copy || crossing == Crossing::Source)
    return Moment::Never;
  if (crossing == Crossing::Enter && canWrite)
    return enter(local, edge, next);
  // The question has come to be about other data within the call.
  if (crossing == Crossing::Leave && inner.home == noId)
    return leave(isHome ? local : State(), edge, next, inner);
  return intern(state);
}

Moment Timeline::cross(Crossing crossing, const Edge &edge,
                       const Question &next, Moment inner) {
  State state = get(next.moment);
  // A merge must lose no flow, or a shallow search would pass for a final one.
  if (crossing == Crossing::Merge)
    return Moment::Any;
  if (state.home != noId)
    return crossAway(state, crossing, edge, next, get(inner));
  Id point = edge.origin;
  switch (crossing) {
  case Crossing::Enter:
    return enter(state, edge, next);
  case Crossing::Leave:
    return leave(state, edge, next, get(inner));
  case Crossing::Ascend:
    return leave(State(), edge, next, state);
  case Crossing::Share:
    return share(state, edge);
  case Crossing::Source:
    // A qualified variable has had its data all along.
    return isInWindow(state, entry) ? Moment::Any : Moment::Never;
  case Crossing::Alias:
  case Crossing::Replace:
  case Crossing::Copy:
  case Crossing::Merge:
    break;
  }
  if (!isInTime(state, flows.getBody(edge), point))
    return Moment::Never;
  if (crossing == Crossing::Copy)
    return isInWindow(state, point) ? readAt(point, next) : Moment::Never;
  if (crossing == Crossing::Replace)
    replacePointer(state, point);
  return passPointer(state, point, next);
}
