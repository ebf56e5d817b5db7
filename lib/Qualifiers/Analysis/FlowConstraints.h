//===- FlowConstraints.h - A program as subtype constraints -----*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_ANALYSIS_FLOWCONSTRAINTS_H
#define SUBTYPE_QUALIFIERS_ANALYSIS_FLOWCONSTRAINTS_H

#include "lib/Qualifiers/Analysis/Dispatch.h"
#include "lib/Solver/Flow/FlowGraph.h"

namespace subtype::qualifiers {

/// Turns all bodies into one graph of constraints, which every lattice shares.
/// Each value is a node, each body a scope, and the origin of an edge is the
/// number of its instruction.
///
/// A function pointer has the type of a function. Taking an address makes an
/// instance, and an indirect call supplies its parameters. So no call graph for
/// pointers is needed, and a function that takes a callback is polymorphic too.
class FlowConstraints {
public:
  using Node = solver::FlowGraph::Node;
  using Edge = solver::FlowGraph::Edge;

  FlowConstraints(const Summary &program, const CallGraph &calls);

  /// The bodies that code outside system headers reaches, in source order.
  llvm::ArrayRef<Id> getBodies() const { return used; }
  bool isMain(Id body) const {
    return program.getName(program.bodies[body].symbol) == "main";
  }
  Node getNode(Id body, Value value) const { return firstNodes[body] + value; }
  /// `noValue` for a node that stands for no value of a body.
  Value getValue(Node node) const;
  /// The body that has the instruction of `edge`.
  Id getBody(const Edge &edge) const;
  /// The body at the other end of an `Argument` or a `Result` edge.
  Id getCallee(const Edge &edge) const;
  const Instruction &getInstruction(const Edge &edge) const {
    return program.bodies[getBody(edge)].instructions[edge.origin];
  }
  solver::Label getLabel(Id field) const { return fieldLabels[field]; }
  /// The field that `label` stands for, or `noId`.
  Id getField(solver::Label label) const;

  /// The bodies that a call runs, or whose address an instruction takes.
  llvm::SmallVector<Id, 1> getTargets(const Body &body,
                                      const Instruction &instruction) const;
  llvm::ArrayRef<Id> getCallees(Id body) const { return callees[body]; }
  llvm::ArrayRef<Id> getCallers(Id body) const { return callers[body]; }

  const Summary &program;
  const CallGraph &calls;
  solver::FlowGraph graph;

private:
  class BodyConstraints;

  Node getGlobal(Id symbol);
  solver::Label getParameterLabel(Value value);

  Dispatch dispatch;
  std::vector<Id> used;
  std::vector<Node> firstNodes;
  std::vector<solver::Label> fieldLabels, parameterLabels;
  llvm::DenseMap<Id, Node> globals;
  std::vector<llvm::SmallVector<Id, 0>> callees, callers;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_ANALYSIS_FLOWCONSTRAINTS_H
