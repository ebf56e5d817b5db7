//===- FlowSolver.h - Lower bounds of pointer types, on demand --*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_FLOW_FLOWSOLVER_H
#define SUBTYPE_SOLVER_FLOW_FLOWSOLVER_H

#include "lib/Solver/Flow/FlowGraph.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLFunctionalExtras.h"

namespace subtype::solver {

/// A state of the client's, which travels with a question: when the data has to
/// be there.
enum class Moment : uint32_t { Any, Never = UINT32_MAX - 2 };

/// "What is below the data at `path` of `node`?" Where the path is
/// contravariant, the answer lies forward, among the node's upper bounds.
struct Question {
  FlowGraph::Node node;
  Path path = Path::Empty;
  FlowGraph::Direction direction = FlowGraph::Backward;
  Moment moment = Moment::Any;
};

/// How an edge leads from one question to the next.
enum class Crossing : uint8_t {
  /// To the same data, through another pointer.
  Alias,
  /// The same, and the edge has put that pointer in memory.
  Replace,
  /// To the data that this data was copied from.
  Copy,
  /// To a constant, which ends the search.
  Source,
  /// Into a callee, and out of it again by the same instance.
  Enter,
  Leave,
  /// To any caller of a function that the search did not enter by a call.
  Ascend,
  /// To a shared node.
  Share,
  /// To a field of all objects, because the path has grown too long.
  Merge
};

/// Says which edges count, and keeps track of time.
class FlowFilter {
public:
  virtual ~FlowFilter() = default;
  /// Returns the moment at which to ask `next`, or `Never`. `next` comes with
  /// the moment before the edge; for `Leave` that is the moment before the
  /// call, and `inner` is the one in the callee.
  virtual Moment cross(Crossing crossing, const FlowGraph::Edge &edge,
                       const Question &next, Moment inner) = 0;
};

/// Finds a constant below a part of a type.
///
/// Closing the constraints would decompose each one into all parts of its
/// types. This decomposes them only along the path that is asked for, so its
/// cost depends on what can reach the question and not on the program. What it
/// learns between entering a function and leaving it is that function's scheme,
/// for one path. Every instance shares it, and a recursive one waits for it.
///
/// For `x = *p` and `*q = y` with `p <: q`, the question `x` leads backward to
/// `p.load`, since what is stored can be loaded forward to `p.store`, on to
/// `q.store`, and backward again to `y`.
///
/// Matching both calls and fields exactly is undecidable. So a path has a
/// greatest depth, beyond which its first field stands for that field of all
/// objects. Such steps are tried last.
class FlowSolver {
public:
  struct Limits {
    /// The pointers that a path can go through.
    unsigned depth;
    /// The questions that one search may add.
    size_t questions;
    /// Give up at once at a question on which an earlier search of this kind
    /// has spent most of its limit, and failed.
    bool avoidsCostly = false;
  };
  struct Step {
    Crossing crossing;
    FlowGraph::EdgeId edge;
    /// The question that the edge has led to.
    Question question;
  };
  struct Answer {
    enum Status : uint8_t { Clean, Found, TooLarge };
    Status status;
    /// From the constant to the question. A call that is entered and left is a
    /// single `Leave` step.
    std::vector<Step> steps = {};
    /// All edges of the flow, also those within such calls, in no order.
    std::vector<FlowGraph::EdgeId> edges = {};
    /// The depth of the solver that has found it.
    unsigned depth = 0;
  };

  FlowSolver(FlowGraph &graph, FlowFilter &filter, Limits limits)
      : graph(graph), paths(graph.paths), filter(filter), limits(limits) {}

  /// The depth has to stay, since what the solver has learnt depends on it.
  void setLimits(Limits next) {
    assert(next.depth == limits.depth);
    limits = next;
  }

  /// Looks for a short flow, from any caller unless `isLocal`. The work of a
  /// search that finds nothing is kept, and spares later ones.
  Answer solve(const Question &question, bool isLocal = false);
  /// After a clean local search, the questions that it has put to callers.
  std::vector<Question> getExits(const Question &question) const;
  /// Visits the questions that clean searches have put to any caller.
  void forEachAscent(llvm::function_ref<void(const Question &)> visit) const;

private:
  using Edge = FlowGraph::Edge;
  using FactId = uint32_t;
  using ContextId = uint32_t;
  /// The context of questions whose callers are unknown.
  static constexpr ContextId outermost = 0;
  static constexpr FactId noFact = UINT32_MAX;

  /// A question that has come up, and how.
  struct Fact {
    Question question;
    ContextId context;
    FactId parent;
    FlowGraph::EdgeId edge;
    Crossing crossing;
    /// For `Leave`, the edge into the callee and the last question there.
    FlowGraph::EdgeId entered = 0;
    FactId exit = noFact;
  };
  /// All that follows from one question about a parameter or a result.
  struct Context {
    FactId entry;
    llvm::SmallVector<std::pair<FactId, FlowGraph::EdgeId>, 1> callers = {};
    llvm::SmallVector<FactId, 2> exits = {};
  };
  using Key = std::pair<uint64_t, uint64_t>;
  static Key getKey(const Question &question, ContextId context);

  void add(const Fact &fact);
  /// Goes from the current fact along the current edge.
  void go(Crossing crossing, FlowGraph::Node node, Path path,
          FlowGraph::Direction direction);
  void push(Label label, FlowGraph::Node node, Path path,
            FlowGraph::Direction direction);
  ContextId getContext(const Fact &entry);
  void enter(FlowGraph::Node node, Path path, FlowGraph::Direction direction);
  void leave(FactId caller, FlowGraph::EdgeId entered, FactId exit);
  void expand(FactId id);
  void expandExit(FactId id, const Fact &fact);
  void crossBackward(const Edge &edge, bool isUpper, Path path);
  void crossForward(const Edge &edge, bool isUpper, Path path);
  void selectBackward(const Edge &edge, Path path);
  void selectForward(const Edge &edge, Path path);
  void copyObject(const Edge &edge, bool isUpper, Path path);
  bool isExit(const Question &question) const;
  std::vector<FlowGraph::EdgeId> collectEdges(const Fact &last) const;
  void noteCostly();
  /// Forgets all that the current search has added.
  void rollBack();

  FlowGraph &graph;
  PathStore &paths;
  FlowFilter &filter;
  Limits limits;

  /// In the order in which they came up, which is also the work list.
  std::vector<Fact> facts;
  llvm::DenseSet<Key> known;
  std::vector<Context> contexts = {{noFact}};
  llvm::DenseMap<Key, ContextId> contextsByEntry;
  /// The questions that have led to most of a search that was too large.
  llvm::DenseSet<Key> costly;

  // The current search. All facts and contexts before these are complete.
  FactId firstFact = 0;
  ContextId firstContext = 1;
  std::vector<Fact> postponed;
  FactId current = noFact;
  FlowGraph::EdgeId currentEdge = 0;
  std::optional<Fact> found;
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_FLOW_FLOWSOLVER_H
