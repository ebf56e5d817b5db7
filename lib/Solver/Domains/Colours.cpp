//===- Colours.cpp - Properties that a family shares ----------------------===//
//
// Dekker, sections 1.4 and 3.3. Related types have the same colours, so a
// colour holds no variable in place, and one mention serves all that are
// connected.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Domains/Instances.h"
#include "lib/Solver/Engine/Rewrites.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;

namespace {
/// A walk along axioms, in either direction, to a type that has an instance.
struct Route {
  /// From the subject to that type. Each is on `sides[i]` of the one before.
  SmallVector<Term> types;
  SmallVector<Side> sides;
  const Instance *instance = nullptr;
  Fitter::Opened opened;
};
} // namespace

static Route findRoute(Theory &theory, Fitter &fitter,
                       const Constraint &predicate) {
  Hierarchy &hierarchy = theory.hierarchy;
  Term subject = predicate.arguments.front();
  Head start = theory.terms.getHead(subject), end = start;
  Route route = {{subject}, {}, nullptr, {}};
  DenseMap<Head, std::pair<unsigned, Side>> arrivals = {{start, {}}};
  SmallVector<Head> queue = {start};
  for (unsigned next = 0; next < queue.size() && !route.instance; ++next) {
    end = queue[next];
    for (Head head : {Head::None, end})
      for (const Instance *instance :
           theory.getInstances(predicate.name, 0, head))
        route.instance = instance;
    for (Side side : {Upper, Lower})
      for (unsigned axiom : hierarchy.getSteps(end, side))
        if (Head head = hierarchy.getEnd(axiom, side);
            arrivals.try_emplace(head, axiom, side).second)
          queue.push_back(head);
  }
  if (!route.instance)
    return route;

  SmallVector<std::pair<unsigned, Side>> steps;
  for (Head head = end; head != start;
       head =
           hierarchy.getEnd(steps.back().first, opposite(steps.back().second)))
    steps.push_back(arrivals[head]);
  for (auto [index, side] : llvm::reverse(steps)) {
    const Axiom &axiom = hierarchy.getAxiom(index);
    Fitter::Opened step = fitter.open(axiom.scheme, {axiom.lower, axiom.upper});
    fitter.fit(step.parts[opposite(side)], route.types.back());
    route.types.push_back(step.parts[side]);
    route.sides.push_back(side);
  }
  route.opened = fitter.open(route.instance->scheme, route.instance->arguments);
  fitter.fit(route.opened.parts.front(), route.types.back());
  fitter.fillRest();
  return route;
}

namespace {
class ColourDomain final : public Domain {
public:
  bool needsParentheses() override { return false; }

  bool resolve(Graph &graph, const Constraint &predicate) override {
    if (!graph.terms.isConstructed(predicate.arguments.front()))
      return false;
    Fitter fitter(graph.theory, graph.getLevel());
    Route route = findRoute(graph.theory, fitter, predicate);
    if (!route.instance) {
      reportUnsatisfied(graph, predicate);
      return true;
    }
    graph.postEqual(route.types.back(), route.opened.parts.front(),
                    predicate.origin);
    graph.postContext(route.opened, predicate.origin);
    return true;
  }

  HeadSet getAdmissibleHeads(Graph &graph, const Constraint &predicate,
                             unsigned index) override {
    Hierarchy &hierarchy = graph.hierarchy;
    HeadSet heads = graph.theory.getInstanceHeads(predicate.name, 0);
    // The set grows until it holds whole families.
    for (HeadSet before = HeadSet::Empty; heads != before;)
      heads =
          hierarchy.getCone(hierarchy.getCone(before = heads, Upper), Lower);
    return heads;
  }

  bool allowsMove(Graph &graph, const Constraint &predicate, unsigned index,
                  Side side, Term target) override {
    return true;
  }

  void simplify(Graph &graph, Graph::PredicateId id) override {
    const Constraint &predicate = graph.getPredicate(id);
    Graph::Variable &subject = graph.getVariable(predicate.arguments.front());
    for (Side side : {Upper, Lower})
      for (Graph::EdgeId edge : graph.getEdges(subject, side)) {
        Term bound = graph.getEdge(edge).ends[side];
        Rule rule = graph.terms.isLeaf(bound)
                        ? towards(side, Rule::ColourDown, Rule::ColourUp)
                        : towards(side, Rule::ColourBottom, Rule::ColourTop);
        if (!graph.isEnabled(rule) ||
            (graph.isLocal(bound) && !reachesColour(graph, id, bound)))
          continue;
        if (graph.apply(rule, [&] {
              if (!graph.isLocal(bound))
                graph.post({predicate.kind,
                            predicate.name,
                            {bound},
                            predicate.origin});
              graph.removePredicate(id);
            }))
          return;
      }
  }

  const Proof *prove(Prover &prover, const Constraint &goal) override {
    TermStore &terms = prover.terms;
    struct Link {
      Term term;
      unsigned from;
      const Proof *step;
    };
    SmallVector<Link> links = {{goal.arguments.front(), 0, nullptr}};
    llvm::SmallDenseSet<Term, 8> seen = {goal.arguments.front()};
    for (unsigned next = 0; next < links.size(); ++next) {
      Constraint here = {goal.kind, goal.name, {links[next].term}};
      const Proof *proof = nullptr;
      if (terms.isConstructed(links[next].term))
        proof = proveByRoute(prover, here);
      for (const Proof *fact : prover.getFacts(here))
        if (isSamePredicate(terms, fact->conclusion, here))
          proof = fact;
      for (unsigned at = next; proof && at != 0; at = links[at].from)
        proof = transport(prover, proof, links[at].step,
                          links[links[at].from].term);
      if (proof)
        return proof;
      for (Side side : bothSides)
        for (auto [bound, step] : prover.getBounds(links[next].term, side))
          if (seen.insert(bound).second)
            links.push_back({bound, next, step});
    }
    return nullptr;
  }

private:
  /// Another predicate, or a bound, gives `start` the colour of predicate `id`.
  static bool reachesColour(Graph &graph, Graph::PredicateId id, Term start) {
    const Constraint &predicate = graph.getPredicate(id);
    for (Graph::Variable *related :
         getNeighbourhood(graph, graph.getVariable(start)))
      for (Graph::PredicateId other : graph.getPredicates(*related))
        if (other != id && graph.getPredicate(other).name == predicate.name)
          return true;
    return false;
  }

  static const Proof *transport(Prover &prover, const Proof *proof,
                                const Proof *step, Term to) {
    if (!proof || !step)
      return nullptr;
    const Constraint &known = proof->conclusion;
    return prover.make(
        {ProofRule::Transport, {known.kind, known.name, {to}}, {proof, step}});
  }

  static const Proof *proveByRoute(Prover &prover, const Constraint &goal) {
    Fitter fitter = prover.getFitter();
    Route route = findRoute(prover.theory, fitter, goal);
    if (!route.instance ||
        !prover.terms.areEqual(route.types.back(), route.opened.parts.front()))
      return nullptr;
    Proof instance = {
        ProofRule::Instance,
        {goal.kind, goal.name, route.opened.parts},
        {},
        SmallVector<Term, 0>(ArrayRef(route.opened.typeArguments)),
        route.instance->tag};
    if (!prover.proveAll(route.opened.context, instance.premises))
      return nullptr;
    const Proof *proof = prover.make(instance);
    for (size_t index = route.sides.size(); index-- > 0;) {
      Term near = route.types[index], far = route.types[index + 1];
      proof = transport(prover, proof,
                        route.sides[index] == Upper
                            ? prover.proveSubtype(near, far)
                            : prover.proveSubtype(far, near),
                        near);
    }
    return proof;
  }
};
} // namespace

void subtype::solver::registerColours(DomainRegistry &registry) {
  registry.insert(std::make_unique<ColourDomain>(), {ConstraintKind::Colour});
}
