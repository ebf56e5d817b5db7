//===- ResolveLets.cpp - Local definitions --------------------------------===//
//
// The bindings of a `let` or `where` may come in any order. They are evaluated,
// and generalised, one strongly connected component at a time: each after those
// that it uses, and otherwise in source order.
//
//===----------------------------------------------------------------------===//

#include "lib/Frontend/Resolve/Resolver.h"
#include "lib/Frontend/Resolve/Types.h"
#include "lib/Support/Dependencies.h"

using namespace mlir;
using namespace subtype::frontend;

namespace {

struct Local {
  Binding *binding = nullptr;
  /// One of these two is null.
  Variable *variable = nullptr;
  TermPattern *pattern = nullptr;
  Term *value = nullptr;
  Type signature;
};

} // namespace

static Step makeLet(Arena &arena, ArrayRef<Local *> locals, bool isRecursive) {
  SmallVector<Variable *> variables;
  SmallVector<Term *> values;
  SmallVector<Type> signatures;
  for (Local *local : locals) {
    variables.push_back(local->variable);
    values.push_back(local->value);
    signatures.push_back(local->signature);
  }
  return {isRecursive ? Step::RecursiveLet : Step::Let,
          locals.front()->binding->position, arena.copy(ArrayRef(variables)),
          arena.copy(ArrayRef(values)), arena.copy(ArrayRef(signatures))};
}

void Resolver::declareFixities(Nodes declarations) {
  for (const Node *node : declarations) {
    if (!node->is(NodeKind::Fixity))
      continue;
    for (const Node *op : node->children) {
      Variable *variable = op->name->local;
      if (variable && variable->scopeEntry >= scopeStart)
        variable->fixity = Fixity::unpack(node->detail);
      else
        fail(op, "'" + op->name->text + "' has a fixity but no definition");
    }
  }
}

void Resolver::resolveDeclarations(Nodes declarations, Steps &steps) {
  SmallVector<Binding, 2> bindings =
      groupBindings(program, declarations, BindingPlace::Local);
  SmallVector<Local, 2> locals(bindings.size());
  LocalGroup *group = builder.arena.create(LocalGroup{});
  scopeStart = shadowed.size();
  for (auto [index, binding, local] : llvm::enumerate(bindings, locals)) {
    size_t first = shadowed.size();
    local.binding = &binding;
    if (binding.name)
      local.variable = declareVariable(binding.name, binding.position);
    else
      local.pattern = resolvePattern(binding.declaration->child(0));
    for (auto [name, outer] : ArrayRef(shadowed).drop_front(first)) {
      name->local->group = group;
      name->local->indexInGroup = index;
    }
  }
  declareFixities(declarations);
  if (program.isFaulty())
    return;

  bool grantedAccess =
      innermost && std::exchange(innermost->grantsAccess, true);
  Dependencies dependencies(locals.size());
  for (auto [user, binding, local] : llvm::enumerate(bindings, locals)) {
    SmallVector<unsigned> uses;
    group->uses = &uses;
    if (binding.signature)
      local.signature =
          TypeConverter(program, unit).convertScheme(binding.signature);
    local.value = binding.name ? resolveEquations(binding.equations)
                               : resolve(binding.declaration->child(1));
    group->uses = nullptr;
    for (unsigned used : uses)
      dependencies.addUse(user, used);
    dependencies.addRoot(user);
  }
  if (innermost)
    innermost->grantsAccess = grantedAccess;

  dependencies.forEachGroup([&](MutableArrayRef<unsigned> members,
                                bool isRecursive) {
    llvm::sort(members);
    SmallVector<Local *> component = llvm::map_to_vector(
        members, [&](unsigned index) { return &locals[index]; });
    auto *patterned = llvm::find_if(
        component, [](const Local *local) { return local->pattern; });
    if (patterned == component.end())
      steps.push_back(makeLet(builder.arena, component, isRecursive));
    else if (!isRecursive)
      steps.push_back(bindPattern((*patterned)->pattern, (*patterned)->value));
    else
      program.error((*patterned)->binding->position,
                    "the value of this pattern depends on its own variables");
  });
}

Term *Resolver::resolveLet(const Node *let) {
  Scope scope(*this);
  Steps steps;
  for (const Node *group : let->children.drop_back())
    resolveDeclarations(group->children, steps);
  return builder.block(steps, resolve(let->children.back()));
}
