//===- Analysis.cpp - What is known of each value -------------------------===//

#include "lib/Transforms/Refine/Analysis.h"

#include "lib/Solver/Engine/Limits.h"
#include "lib/Support/Dependencies.h"
#include "lib/Transforms/Refine/Liveness.h"
#include "lib/Transforms/Refine/Mismatches.h"
#include "llvm/ADT/MapVector.h"

using namespace subtype;
using namespace subtype::refine;
using solver::toIndex;
using Rule = Propagation::Rule;

Analysis::Analysis(Program &program, unsigned budget)
    : program(program), budget(budget), propagation(order),
      typings(program.bodies.front().op->getContext()) {}

//===----------------------------------------------------------------------===//
// Versions
//===----------------------------------------------------------------------===//

Version &Analysis::addVersion(Body &body, std::optional<TypeRange> arguments,
                              Version *creator) {
  versions.push_back({&body, arguments, propagation.getNumCells(),
                      propagation.getNumRules(), creator,
                      std::vector<Version::StepState>(body.steps.size())});
  Version &version = versions.back();
  propagation.startGroup(body.slots.size(), body.steps.size(),
                         body.inputs.size());
  for (const Body::SlotInfo &slot : body.slots) {
    Propagation::Cell cell =
        propagation.addCell(slot.written.getAsOpaquePointer());
    if (slot.isFixed)
      propagation.assign(cell, makeFact(slot.written));
  }
  for (const Step &step : body.steps) {
    if (step.kind == Step::Edge) {
      propagation.addFlow(getCell(version, body.inputs[step.firstInput].slot),
                          getCell(version, step.firstResult));
      continue;
    }
    Rule rule = propagation.addRule();
    if (step.kind == Step::Opaque)
      continue;
    for (const Body::Input &input : body.getInputs(step))
      propagation.watch(rule, getCell(version, input.slot));
    if (step.op->getNumOperands() == 0)
      propagation.schedule(rule);
  }
  versionOfRule.resize(propagation.getNumRules(), &version);
  return version;
}

void Analysis::addRoot(Body &body) {
  SmallVector<Type> types;
  for (Slot parameter : body.getParameters())
    types.push_back(body.slots[parameter].written);
  Version &version = getVersion(body, types, nullptr);
  version.isRoot = true;
  for (auto [parameter, type] : llvm::enumerate(types))
    propagation.merge(getCell(version, parameter), makeFact(type));
}

void Analysis::replace(Version &version, Version &successor) {
  if (&version == &successor || version.successor)
    return;
  version.successor = &successor;
  for (Rule caller : version.callers)
    propagation.schedule(caller);
}

Version &Analysis::getVersion(Body &body, TypeRange arguments,
                              Version *caller) {
  Versions &known = versionsOfBody[&body];
  auto key = TupleType::get(body.op->getContext(), arguments);
  if (Version *version = known.byArguments.lookup(key)) {
    while (version->successor)
      version = version->successor;
    return *version;
  }
  if (known.joined)
    return *known.joined;
  if (known.byArguments.size() < std::max(budget, 1U))
    return *(known.byArguments[key] =
                 &addVersion(body, key.getTypes(), caller));

  // A function that keeps its signature already has a version for all.
  ++numJoined;
  for (auto [types, version] : known.byArguments)
    if (version->isRoot)
      known.joined = version;
  if (!known.joined)
    known.joined = &addVersion(body, std::nullopt, caller);
  for (auto [types, version] : known.byArguments)
    replace(*version, *known.joined);
  return *known.joined;
}

/// The versions of `body` on the way to `version`, innermost first.
static SmallVector<Version *> findTurns(Version &version, Body &body) {
  SmallVector<Version *> turns;
  for (Version *outer = &version; outer; outer = outer->creator)
    if (outer->body == &body && outer->arguments && !outer->isRoot)
      turns.push_back(outer);
  return turns;
}

/// Replaces the turns of a recursion by one version for all of them, and for
/// `arguments`. The function's other callers keep theirs.
Version &Analysis::widen(ArrayRef<Version *> turns, TypeRange arguments) {
  Body &body = *turns.front()->body;
  SmallVector<Type> joined(arguments);
  for (auto [index, type] : llvm::enumerate(joined)) {
    Type written = body.slots[index].written;
    for (Version *turn : turns) {
      type = join(type, (*turn->arguments)[index]);
      if (!type || !isSubtype(type, written))
        type = written;
    }
  }
  Version &widened = getVersion(body, joined, turns.back()->creator);
  for (Version *turn : turns)
    replace(*turn, widened);
  return widened;
}

Version &Analysis::getCallee(Body &body, TypeRange arguments, Version &caller) {
  Versions &known = versionsOfBody[&body];
  if (body.isPublic)
    return *known.byArguments.begin()->second;
  if (!known.joined && known.byArguments.size() >= solver::Limits::cycleTurns &&
      !known.byArguments.contains(
          TupleType::get(body.op->getContext(), arguments)))
    if (auto turns = findTurns(caller, body);
        turns.size() >= solver::Limits::cycleTurns)
      return widen(turns, arguments);
  return getVersion(body, arguments, &caller);
}

SetVector<Version *> Analysis::getUsedVersions(
    function_ref<bool(const Version &, const Step &)> follows) const {
  SetVector<Version *> used;
  for (const Version &version : versions)
    if (version.isRoot)
      used.insert(const_cast<Version *>(&version));
  for (unsigned next = 0; next != used.size(); ++next) {
    const Version &version = *used[next];
    for (auto [step, state] :
         llvm::zip_equal(version.body->steps, version.steps))
      if (state.callee && (!follows || follows(version, step)))
        used.insert(state.callee);
  }
  return used;
}

//===----------------------------------------------------------------------===//
// Rules
//===----------------------------------------------------------------------===//

void Analysis::runCall(Version &version, unsigned index,
                       ArrayRef<Fact> operands) {
  const Step &step = version.body->steps[index];
  Body &body = *step.callee;
  ArrayRef<Fact> arguments =
      operands.slice(getFirstArgument(step.op), body.numParameters);
  Version &callee =
      getCallee(body, llvm::map_to_vector(arguments, refine::getType), version);

  if (std::exchange(version.steps[index].callee, &callee) != &callee) {
    Rule rule = Rule(version.firstRule + index);
    callee.callers.push_back(rule);
    for (Slot result : body.getResults())
      propagation.watch(rule, getCell(callee, result));
  }
  for (auto [parameter, argument] : llvm::enumerate(arguments)) {
    Type type = callee.arguments ? (*callee.arguments)[parameter]
                                 : refine::getType(argument);
    propagation.merge(getCell(callee, parameter),
                      type == refine::getType(argument) ? argument
                                                        : makeFact(type));
  }
  for (auto [position, result] : llvm::enumerate(body.getResults()))
    if (Fact fact = getFact(callee, result))
      propagation.assign(getCell(version, step.firstResult + position), fact);
}

void Analysis::runRule(Rule rule) {
  Version &version = *versionOfRule[toIndex(rule)];
  unsigned index = toIndex(rule) - version.firstRule;
  const Step &step = version.body->steps[index];
  Version::StepState &state = version.steps[index];
  SmallVector<Fact, 4> operands;
  for (const Body::Input &input : version.body->getInputs(step))
    if (!operands.emplace_back(getFact(version, input.slot)))
      return;
  if (step.kind == Step::Call)
    return runCall(version, index, operands);

  ArrayRef<Fact> results;
  Fact converted;
  if (step.kind == Step::Cast) {
    Type written = step.op->getResult(0).getType();
    Type source = refine::getType(operands[0]);
    Type type = narrow(written, source);
    state.isFailing = !type;
    converted = type == source ? operands[0] : makeFact(type ? type : written);
    results = converted;
  } else {
    state.typing = &typings.getTyping(step.op, operands);
    state.isFailing = state.typing->problem != nullptr;
    results = state.typing->facts;
  }
  // An op that fails makes no value. If it passed on its written type, a loop
  // around it would widen its operands and hide the fault.
  if (state.isFailing && !state.isExcused)
    return;
  for (auto [position, fact] : llvm::enumerate(results))
    propagation.assign(getCell(version, step.firstResult + position), fact);
}

Type Analysis::getForwardedType(const Version &version, unsigned index) const {
  const Step &step = version.body->steps[index];
  Slot source = version.body->inputs[step.firstInput].slot;
  if (version.steps[index].isExcused)
    return version.body->slots[source].written;
  return getType(version, step.isExact ? step.firstResult : source);
}

std::pair<const Version *, const Step *>
Analysis::getCause(const Version &version, Slot slot) const {
  Rule rule = propagation.getCause(getCell(version, slot));
  if (rule == Rule::None || version.body->slots[slot].isFixed)
    return {};
  const Version *owner = versionOfRule[toIndex(rule)];
  return {owner, &owner->body->steps[toIndex(rule) - owner->firstRule]};
}

//===----------------------------------------------------------------------===//
// When the rules have stopped
//===----------------------------------------------------------------------===//

/// Code may test a shape before it relies on it.
bool Analysis::excuseDeadSteps(ArrayRef<Version *> used) {
  Liveness liveness(*this);
  bool hasExcused = false;
  for (Version *version : used) {
    for (auto [index, state] : llvm::enumerate(version->steps)) {
      if (!state.isFailing || state.isExcused ||
          liveness.mayRun(*version, version->body->steps[index]))
        continue;
      hasExcused = state.isExcused = true;
      propagation.schedule(Rule(version->firstRule + index));
    }
  }
  return hasExcused;
}

/// A run may well leave a recursion before the turn that fails, as it may leave
/// a loop. So only the join of the turns has to fit.
bool Analysis::widenFailingRecursions(ArrayRef<Version *> used) {
  bool hasWidened = false;
  for (Version *version : used) {
    if (llvm::none_of(version->steps, [](const Version::StepState &state) {
          return state.isFailing && !state.isExcused;
        }))
      continue;
    DenseSet<Body *> seen;
    for (Version *outer = version; outer; outer = outer->creator) {
      if (seen.insert(outer->body).second)
        continue;
      SmallVector<Version *> turns = findTurns(*version, *outer->body);
      auto isCurrent = [](Version *turn) { return !turn->successor; };
      if (llvm::count_if(turns, isCurrent) > 1) {
        widen(turns, *turns.front()->arguments);
        hasWidened = true;
        break;
      }
    }
  }
  return hasWidened;
}

/// No value comes out of a function that never returns, but what follows its
/// call needs types.
bool Analysis::fillEmptyCells(ArrayRef<Version *> used, bool resultsOnly) {
  bool hasFilled = false;
  for (Version *version : used) {
    auto fill = [&](Slot slot) {
      if (getFact(*version, slot))
        return;
      hasFilled = true;
      propagation.merge(getCell(*version, slot),
                        makeFact(version->body->slots[slot].written));
    };
    llvm::for_each(version->body->getResults(), fill);
    if (!resultsOnly)
      for (const Step &step : version->body->steps)
        if (step.kind == Step::Edge)
          fill(step.firstResult);
  }
  return hasFilled;
}

/// The verifier of an op with regions may compare more than its edges.
bool Analysis::excuseRefusedEdges(ArrayRef<Version *> used) {
  bool hasExcused = false;
  for (Version *version : used) {
    Body &body = *version->body;
    llvm::MapVector<Operation *, SmallVector<unsigned>> edges;
    for (auto [index, step] : llvm::enumerate(body.steps))
      if (step.kind == Step::Edge && step.op != body.op &&
          step.op->getNumRegions() != 0 && !version->steps[index].isExcused)
        edges[step.op].push_back(index);

    for (auto &[op, indices] : edges) {
      {
        Trial trial(typings.standIns, op);
        SetVector<Operation *> changed;
        for (unsigned index : indices) {
          const Step &step = body.steps[index];
          OpOperand &use = *body.inputs[step.firstInput].use;
          trial.replace(use, getForwardedType(*version, index));
          trial.setType(body.slots[step.firstResult].value,
                        getType(*version, step.firstResult));
          changed.insert(use.getOwner());
        }
        if (trial.verifyAlone() && trial.verifyWithRegions() &&
            llvm::all_of(changed, [](Operation *user) {
              return succeeded(user->getName().verifyInvariants(user));
            }))
          continue;
      }
      for (unsigned index : indices) {
        Slot target = body.steps[index].firstResult;
        hasExcused = version->steps[index].isExcused = true;
        propagation.merge(getCell(*version, target),
                          makeFact(body.slots[target].written));
      }
    }
  }
  return hasExcused;
}

/// Starts from the private functions that no other calls, or else from one of
/// each group that only calls itself.
bool Analysis::addUncalledFunctions(const SetVector<Version *> &used) {
  DenseSet<Body *> reached;
  for (Version *version : used)
    reached.insert(version->body);
  if (reached.size() == program.bodies.size())
    return false;

  DenseMap<Body *, unsigned> numbers;
  for (Body &body : program.bodies)
    numbers.try_emplace(&body, numbers.size());
  Dependencies callers(program.bodies.size());
  for (auto [number, body] : llvm::enumerate(program.bodies)) {
    callers.addRoot(number);
    for (const Step &step : body.steps)
      if (step.callee)
        callers.addUse(numbers[step.callee], number);
  }
  callers.forEachGroup([&](MutableArrayRef<unsigned> group, bool) {
    if (llvm::none_of(group, [&](unsigned number) {
          return reached.contains(&program.bodies[number]);
        }))
      addRoot(program.bodies[*llvm::min_element(group)]);
    for (unsigned number : group)
      for (const Step &step : program.bodies[number].steps)
        reached.insert(step.callee);
  });
  return true;
}

LogicalResult Analysis::run() {
  // The last to be added is the first to be solved.
  for (Body &body : llvm::reverse(program.bodies))
    if (body.isPublic || body.isReferenced)
      addRoot(body);

  // Each turn excuses a step, retires a version, fills a cell or adds a root,
  // for good.
  while (true) {
    propagation.solve([&](Rule rule) { runRule(rule); });
    SetVector<Version *> used = getUsedVersions();
    ArrayRef<Version *> list = used.getArrayRef();
    if (excuseDeadSteps(list) || widenFailingRecursions(list))
      continue;
    if (failed(reportMismatches(*this, list)))
      return failure();
    if (!fillEmptyCells(list, /*resultsOnly=*/true) &&
        !fillEmptyCells(list, /*resultsOnly=*/false) &&
        !excuseRefusedEdges(list) && !addUncalledFunctions(used))
      return success();
  }
}
