//===- FlowGraph.h - Subtype constraints between pointers -------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_FLOW_FLOWGRAPH_H
#define SUBTYPE_SOLVER_FLOW_FLOWGRAPH_H

#include "lib/Solver/Flow/Paths.h"

#include "llvm/ADT/ArrayRef.h"

#include <array>

namespace subtype::solver {

/// The subtype constraints of a whole program, whose types are pointers to
/// qualified data.
///
/// A *node* is a type variable. It belongs to the *scope* of one function, or
/// is shared by all. No scheme is ever copied: a use of a function is an
/// *instance*, whose constraints link the function's nodes to those of its
/// user. A flow may leave a function only by the instance that it entered by,
/// which makes every function polymorphic, also within its own recursion.
class FlowGraph {
public:
  using Node = uint32_t;
  using Scope = uint32_t;
  using EdgeId = uint32_t;
  static constexpr Scope shared = UINT32_MAX;

  enum class Kind : uint8_t {
    /// `lower <: upper`.
    Subtype,
    /// `lower.label <: upper`: a field, a load, or an indirect call's result.
    Select,
    /// `lower <: upper.label`: a store, or an indirect call's argument.
    Supply,
    /// `upper` is a function, with `lower` as the parameter or result `label`.
    Component,
    /// The data of `lower` is data of `upper`.
    Read,
    /// The data of `lower` is written through `upper`.
    Write,
    /// All that `lower` points to is copied to what `upper` points to.
    CopyObject,
    /// `upper` has a constant lower bound, which only the client knows.
    Source,
    /// `lower` is passed to the parameter `upper`.
    Argument,
    /// The result `lower` is returned to `upper`.
    Result,
    /// The shared node `lower` stands for the field `upper` of every object.
    AnyObject
  };

  struct Edge {
    Kind kind;
    Node lower, upper;
    /// A number of the client's.
    uint32_t origin;
    Label label = {};
    /// What passes is a number, which leads to nothing else.
    bool isScalar = false;
    /// A `Subtype` that stands for a store and the load that sees it.
    bool isStored = false;
    /// Of an `Argument` or a `Result`.
    uint32_t instance = 0;
  };

  enum class Role : uint8_t {
    Local,
    /// Nothing is ever written through it.
    Constant,
    Parameter,
    Result
  };

  /// Backward is towards lower bounds, where a value comes from.
  enum Direction : uint8_t { Backward, Forward };
  /// An edge, and which of its ends a node is.
  struct End {
    EdgeId edge : 31;
    uint32_t isUpper : 1;
  };

  /// Adds `count` nodes, and returns the first.
  Node addNodes(Scope scope, size_t count = 1);
  void setRole(Node node, Role role) { roles[node] = role; }
  void addEdge(Edge edge);
  /// Adds an instance, with its `Argument` and `Result` edges.
  void addInstance(llvm::ArrayRef<Edge> links);
  /// Call this after the last edge, and before any of the methods below.
  void finish();

  Scope getScope(Node node) const { return scopes[node]; }
  Role getRole(Node node) const { return roles[node]; }
  const Edge &getEdge(EdgeId id) const { return edges[id]; }
  /// The edges that lead on from `node`, except out of its function.
  llvm::ArrayRef<End> getEnds(Node node, Direction direction) const {
    return lists[direction].get(node);
  }
  /// The edges that lead from a parameter or a result to all callers.
  llvm::ArrayRef<End> getExits(Node node) const {
    return lists[exits].get(node);
  }
  std::pair<EdgeId, EdgeId> getInstanceEdges(uint32_t instance) const {
    return instances[instance];
  }
  /// The node that stands for `field` of every object.
  Node getAnyObject(Label field) const { return anyObjects.at(field); }

  PathStore paths;

private:
  /// A list of ends for each node, all in one array.
  struct Lists {
    llvm::ArrayRef<End> get(Node node) const {
      return llvm::ArrayRef(ends).slice(starts[node],
                                        starts[node + 1] - starts[node]);
    }
    std::vector<uint32_t> starts;
    std::vector<End> ends;
  };
  static constexpr unsigned exits = 2;

  /// Calls `visit` with each list that `edge` is in, and its end there.
  void forEachEnd(const Edge &edge, auto visit) const;

  std::vector<Scope> scopes;
  std::vector<Role> roles;
  std::vector<Edge> edges;
  std::vector<std::pair<EdgeId, EdgeId>> instances;
  llvm::DenseMap<Label, Node> anyObjects;
  std::array<Lists, 3> lists;
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_FLOW_FLOWGRAPH_H
