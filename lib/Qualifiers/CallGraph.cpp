//===- CallGraph.cpp - The order in which functions are inferred ----------===//

#include "lib/Qualifiers/CallGraph.h"

#include "llvm/ADT/SCCIterator.h"
#include "llvm/ADT/SetVector.h"

using namespace llvm;
using namespace subtype::qualifiers;

namespace {
struct Node {
  std::vector<const Node *> callees;
};
} // namespace

template <>
struct llvm::GraphTraits<const Node *> {
  using NodeRef = const Node *;
  using ChildIteratorType = std::vector<const Node *>::const_iterator;

  // NOLINTBEGIN(readability-identifier-naming): named by GraphTraits.
  static NodeRef getEntryNode(NodeRef node) { return node; }
  static auto child_begin(NodeRef node) { return node->callees.begin(); }
  static auto child_end(NodeRef node) { return node->callees.end(); }
  // NOLINTEND(readability-identifier-naming)
};

CallGraph::CallGraph(const Summary &program)
    : program(program), definitions(program.symbols.size()) {
  for (auto [index, body] : enumerate(program.bodies))
    definitions[body.symbol].push_back(index);
  for (auto [method, overridden] : program.overrides)
    if (!is_contained(overriders[overridden], method))
      overriders[overridden].push_back(method);

  std::vector<Node> nodes(program.bodies.size());
  Node root;
  for (auto [body, node] : zip(program.bodies, nodes)) {
    if (!program.isInSystemHeader(body.site))
      root.callees.push_back(&node);
    for (const Instruction &instruction : body.instructions) {
      SmallVector<Id, 1> targets;
      if (instruction.opcode == Opcode::Function) {
        targets = getTargets(body, instruction.detail);
      } else if (instruction.opcode == Opcode::Call) {
        const Call &call = body.calls[instruction.detail];
        targets = getTargets(body, call.callee, call.isVirtual);
      }
      for (Id target : targets)
        node.callees.push_back(&nodes[target]);
    }
  }

  for (auto component = scc_begin<const Node *>(&root); !component.isAtEnd();
       ++component) {
    if (component->front() == &root)
      continue;
    SmallVector<Id, 1> &group = groups.emplace_back();
    for (const Node *node : *component)
      group.push_back(node - nodes.data());
  }
}

SmallVector<Id, 1> CallGraph::getTargets(const Body &caller, Id symbol,
                                         bool isVirtual) const {
  if (symbol == noId)
    return {};
  if (!isVirtual) {
    for (Id body : definitions[symbol])
      if (program.bodies[body].unit == caller.unit)
        return {body};
    return definitions[symbol];
  }
  SmallVector<Id, 1> targets;
  SmallSetVector<Id, 8> methods;
  methods.insert(symbol);
  for (size_t next = 0; next < methods.size(); ++next) {
    targets.append(getTargets(caller, methods[next]));
    if (auto found = overriders.find(methods[next]); found != overriders.end())
      methods.insert_range(found->second);
  }
  return targets;
}
