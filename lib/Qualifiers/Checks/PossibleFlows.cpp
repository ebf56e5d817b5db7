//===- PossibleFlows.cpp - Searching again where a flag rules a flow out --===//
//
// To follow every flag of a program would multiply the questions of a search.
// So the first search follows none. A flow that it finds is walked again with
// all the flags that it meets. If one of these rules it out, the next search
// follows that flag too, and so on until a flow holds or none is left.
//
//===----------------------------------------------------------------------===//

#include "lib/Qualifiers/Analysis/FlagFilter.h"
#include "lib/Qualifiers/Checks/FlowSearch.h"

using namespace llvm;
using namespace subtype::qualifiers;
using namespace subtype::solver;
using Answer = FlowSearch::Answer;
using Edge = FlowGraph::Edge;

/// For each flag that a flow's branches test, a set of that flag and those of
/// the callers on the flow that are passed down to it.
static std::vector<FlagSet> findChains(FlowContext &context, const Sink &sink,
                                       const Answer &flow) {
  const FlowConstraints &flows = context.flows;
  FlagSet tested;
  auto addTests = [&](Id body, Id point) {
    for (Condition condition : context.flags.getConditions(body, point))
      tested.emplace(body, condition.flag);
  };
  addTests(sink.body, sink.point);
  DenseMap<Id, SmallVector<const Edge *, 2>> calls;
  for (FlowGraph::EdgeId id : flow.edges) {
    const Edge &edge = flows.graph.getEdge(id);
    addTests(flows.getBody(edge), edge.origin);
    if (edge.kind == FlowGraph::Kind::Argument ||
        edge.kind == FlowGraph::Kind::Result)
      calls[flows.getCallee(edge)].push_back(&edge);
  }

  std::vector<FlagSet> chains;
  for (const auto &test : tested) {
    FlagSet &chain = chains.emplace_back(FlagSet{test});
    for (SmallVector<FlagSet::value_type> work = {test}; !work.empty();) {
      auto [callee, flag] = work.pop_back_val();
      for (const Edge *call : calls[callee]) {
        Id caller = flows.getBody(*call);
        Flag outer = context.flags.getSetting(caller, call->origin, flag).flag;
        if (outer.parameter != noValue && chain.emplace(caller, outer).second)
          work.emplace_back(caller, outer);
      }
    }
  }
  return chains;
}

Answer subtype::qualifiers::findPossibleFlow(FlowContext &context,
                                             FlowSearch &search,
                                             const Sink &sink) {
  FlowGraph &graph = context.flows.graph;
  Answer flow = search.find(sink.question);
  FlagSet followed;
  while (flow.status == Answer::Found) {
    std::vector<FlagSet> chains = findChains(context, sink, flow);
    if (chains.empty())
      break;
    FlagSet all;
    for (const FlagSet &chain : chains)
      all.insert(chain.begin(), chain.end());
    FlagFilter walk(context.flows, context.flags, search, std::move(all));
    for (FlowGraph::EdgeId id : flow.edges)
      walk.onlyEdges.insert(&graph.getEdge(id));
    // At another depth, the flow would merge objects by other edges.
    Answer same =
        FlowSolver(graph, walk, {flow.depth, DeepeningSolver::affordable})
            .solve(walk.ask(sink.question, sink.point));
    if (same.status == Answer::Found)
      return same;

    // The program has finitely many flags, and each round follows more.
    size_t count = followed.size();
    for (const FlagSet &chain : chains)
      if (any_of(chain, [&](auto flag) { return walk.conflicts.count(flag); }))
        followed.insert(chain.begin(), chain.end());
    if (followed.size() == count)
      break;
    FlagFilter filter(context.flows, context.flags, search, followed);
    Answer other = DeepeningSolver(graph, filter)
                       .solve(filter.ask(sink.question, sink.point));
    if (other.status == Answer::TooLarge)
      other.steps = std::move(flow.steps);
    flow = std::move(other);
  }
  return flow;
}
