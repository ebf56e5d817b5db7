//===- FlagFilter.cpp - Flows that no flag rules out ----------------------===//

#include "lib/Qualifiers/Analysis/FlagFilter.h"

using namespace llvm;
using namespace subtype::qualifiers;
using namespace subtype::solver;

FlagFilter::FlagFilter(const FlowConstraints &flows, Flags &flags,
                       FlowFilter &base, FlagSet followed)
    : flows(flows), flags(flags), base(base), followed(std::move(followed)) {
  // The first state is that of `Moment::Any`.
  intern({});
}

Moment FlagFilter::intern(State state) {
  auto [known, isNew] =
      moments.try_emplace(std::move(state), static_cast<Moment>(states.size()));
  if (isNew)
    states.push_back(&known->first);
  return known->second;
}

bool FlagFilter::need(State &state, Id body, Condition condition) {
  if (state.given.contains({condition.flag, !condition.isNonZero})) {
    conflicts.emplace(body, condition.flag);
    return false;
  }
  if (followed.contains({body, condition.flag}) &&
      !state.given.contains(condition))
    state.needed.insert(condition);
  return true;
}

bool FlagFilter::needToRun(State &state, Id body, Id point) {
  auto first = followed.lower_bound({body, {}});
  return first == followed.end() || first->first != body ||
         all_of(flags.getConditions(body, point), [&](Condition condition) {
           return need(state, body, condition);
         });
}

FlagFilter::State FlagFilter::enter(const State &state, const Edge &edge) {
  State inner;
  Id callee = flows.getCallee(edge);
  for (auto [body, flag] : make_range(followed.lower_bound({callee, {}}),
                                      followed.lower_bound({callee + 1, {}}))) {
    Setting setting = flags.getSetting(flows.getBody(edge), edge.origin, flag);
    for (bool isNonZero : {false, true})
      if (setting.truth == (isNonZero ? Truth::NonZero : Truth::Zero) ||
          state.given.contains({setting.flag, isNonZero}))
        inner.given.insert({flag, isNonZero});
  }
  return inner;
}

bool FlagFilter::leave(State &state, const Edge &edge, const State &inner) {
  Id body = flows.getBody(edge);
  return all_of(inner.needed, [&](Condition condition) {
    Setting setting = flags.getSetting(body, edge.origin, condition.flag);
    if (setting.truth != (condition.isNonZero ? Truth::Zero : Truth::NonZero))
      return need(state, body, {setting.flag, condition.isNonZero});
    conflicts.emplace(flows.getCallee(edge), condition.flag);
    return false;
  });
}

Question FlagFilter::ask(Question question, Id point) {
  State state = {question.moment};
  needToRun(state, flows.graph.getScope(question.node), point);
  question.moment = intern(std::move(state));
  return question;
}

Moment FlagFilter::cross(Crossing crossing, const Edge &edge,
                         const Question &next, Moment inner) {
  if (!onlyEdges.empty() && !onlyEdges.contains(&edge))
    return Moment::Never;
  const State &before = get(next.moment);
  Question plain = next;
  plain.moment = before.base;
  Moment moment = base.cross(crossing, edge, plain, get(inner).base);
  if (moment == Moment::Never)
    return moment;

  bool ascends = crossing == Crossing::Ascend;
  State state = ascends ? State() : before;
  if (!needToRun(state, flows.getBody(edge), edge.origin) ||
      !leave(state, edge, ascends ? before : get(inner)))
    return Moment::Never;
  if (crossing == Crossing::Enter)
    state = enter(state, edge);
  else if (flows.graph.getScope(next.node) == FlowGraph::shared)
    state = {};
  state.base = moment;
  return intern(std::move(state));
}
