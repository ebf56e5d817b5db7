//===- Bindings.cpp - Grouping equations and signatures by name -----------===//

#include "lib/Frontend/Resolve/Bindings.h"

#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace subtype::frontend;

bool subtype::frontend::isGeneratedName(const Name *name) {
  return isDigit(name->text.front());
}

namespace {

class Grouper {
public:
  Grouper(Program &program, Nodes declarations, BindingPlace place)
      : program(program), declarations(declarations), place(place) {}

  SmallVector<Binding, 2> run();

private:
  const Node *make(NodeKind kind, Position position, Nodes children,
                   Name *name = nullptr) {
    return createNode(program.syntax, kind, position, children, name);
  }
  const Node *makeBody(const Node *expression);
  void fail(Binding &binding, Position position, const Twine &message,
            const Twine &note = "");
  Binding *add(Name *name, Position position);
  void addEquations(Nodes equations);
  void addValue(Name *name, Position position, const Node *expression);
  void addPattern(const Node *pattern, const Node *body);
  void addSignature(const Node *name, const Node *scheme);

  Program &program;
  Nodes declarations;
  BindingPlace place;
  SmallVector<Binding, 2> bindings;
  SmallDenseMap<Name *, unsigned, 4> indices;
  SmallPtrSet<Name *, 4> signedNames;
};

} // namespace

const Node *Grouper::makeBody(const Node *expression) {
  Position position = expression->position;
  return make(NodeKind::Body, position,
              {nullptr, make(NodeKind::Guarded, position, {expression})});
}

void Grouper::fail(Binding &binding, Position position, const Twine &message,
                   const Twine &note) {
  if (std::exchange(binding.isFaulty, true))
    return;
  program.error(position, message,
                note.isTriviallyEmpty() ? Position() : binding.position, note);
  if (place == BindingPlace::TopLevel)
    program.takeFault();
}

/// Returns null if the name is taken.
Binding *Grouper::add(Name *name, Position position) {
  auto [entry, isNew] = indices.try_emplace(name, bindings.size());
  if (!isNew) {
    // A faulty equation may have come between two others.
    bindings[entry->second].isFaulty |=
        name->isSuspect && place == BindingPlace::TopLevel;
    fail(bindings[entry->second], position,
         "'" + name->text + "' is already defined",
         "the first definition is here");
    return nullptr;
  }
  Binding &binding = bindings.emplace_back();
  binding.name = name;
  binding.position = position;
  return &binding;
}

void Grouper::addEquations(Nodes equations) {
  const Node *first = equations.front();
  Binding *binding = add(first->name, first->position);
  if (!binding)
    return;
  binding->equations = equations;
  for (const Node *equation : equations.drop_front()) {
    if (first->children.size() == 1)
      add(first->name, equation->position);
    else if (equation->children.size() != first->children.size())
      fail(*binding, equation->position,
           "the equations of '" + first->name->text +
               "' have different numbers of parameters",
           "the first one has " + Twine(first->children.size() - 1));
  }
}

void Grouper::addValue(Name *name, Position position, const Node *expression) {
  const Node *body =
      expression->is(NodeKind::Body) ? expression : makeBody(expression);
  addEquations(program.syntax.copy(
      Nodes(make(NodeKind::Equation, position, {body}, name))));
}

static void collectVariables(const Node *pattern,
                             SmallVectorImpl<const Node *> &variables) {
  if (!pattern)
    return;
  if (pattern->is(NodeKind::Variable) || pattern->is(NodeKind::As))
    variables.push_back(pattern);
  for (const Node *child : pattern->children)
    collectVariables(child, variables);
}

/// Returns the expression of a body that has no guards and no `where`.
static const Node *getPlainExpression(const Node *body) {
  Nodes first = body->child(1)->children;
  return !body->child(0) && first.size() == 1 ? first.front() : nullptr;
}

void Grouper::addPattern(const Node *pattern, const Node *body) {
  Position position = pattern->position;
  if (place == BindingPlace::Class || place == BindingPlace::Members)
    return program.error(position, "expected a name here, not a pattern");
  if (pattern->is(NodeKind::Variable))
    return addValue(pattern->name, position, body);

  // Bound one by one, the parts can be polymorphic and refer to each other.
  const Node *value = getPlainExpression(body);
  if (pattern->is(NodeKind::Tuple) && value && value->is(NodeKind::Tuple) &&
      pattern->children.size() == value->children.size()) {
    for (auto [part, element] : zip(pattern->children, value->children))
      addPattern(part, makeBody(element));
    return;
  }

  SmallVector<const Node *> variables;
  collectVariables(pattern, variables);
  auto isSigned = [&](const Node *variable) {
    return signedNames.contains(variable->name);
  };
  if (place == BindingPlace::Local && none_of(variables, isSigned)) {
    Binding &binding = bindings.emplace_back();
    binding.position = position;
    binding.declaration =
        make(NodeKind::PatternBinding, position, {pattern, body});
    return;
  }

  // whole = case body of pattern -> (x, y); x = case whole of (x, y) -> x; ...
  for (const Node *&variable : variables)
    variable = make(NodeKind::Variable, variable->position, {}, variable->name);
  const Node *tuple = variables.size() == 1
                          ? variables.front()
                          : make(NodeKind::Tuple, position, variables);
  auto makeCase = [&](const Node *scrutinee, const Node *from, const Node *to) {
    return make(
        NodeKind::Case, position,
        {scrutinee, make(NodeKind::Equation, position, {from, makeBody(to)})});
  };
  Name *whole = program.names.get(
      (Twine(position.line) + "_" + Twine(position.column)).str());
  addValue(whole, position, makeCase(body, pattern, tuple));
  for (const Node *variable : variables)
    addValue(variable->name, variable->position,
             makeCase(make(NodeKind::Variable, position, {}, whole), tuple,
                      variable));
}

void Grouper::addSignature(const Node *name, const Node *scheme) {
  StringRef text = name->name->text;
  auto entry = indices.find(name->name);
  Binding &binding = entry != indices.end() ? bindings[entry->second]
                                            : *add(name->name, name->position);
  if (binding.signature)
    return fail(binding, name->position,
                "'" + text + "' already has a signature");
  binding.signature = scheme;
  if (!binding.equations.empty() || place == BindingPlace::Class)
    return;
  binding.isFaulty |= name->name->isSuspect && place == BindingPlace::TopLevel;
  fail(binding, name->position,
       "'" + text + "' has a signature but no definition");
}

SmallVector<Binding, 2> Grouper::run() {
  for (const Node *node : declarations)
    if (place == BindingPlace::Local && node->is(NodeKind::Signature))
      for (const Node *name : node->children.drop_front())
        signedNames.insert(name->name);

  for (size_t i = 0, next = 0; i < declarations.size(); i = next) {
    const Node *node = declarations[i];
    next = i + 1;
    if (node->is(NodeKind::Equation)) {
      while (next < declarations.size() &&
             declarations[next]->is(NodeKind::Equation) &&
             declarations[next]->name == node->name)
        ++next;
      addEquations(declarations.slice(i, next - i));
    } else if (node->is(NodeKind::PatternBinding)) {
      addPattern(node->child(0), node->child(1));
    } else if (node->is(NodeKind::Broken) && !node->name) {
      program.markFaulty();
    } else if (node->is(NodeKind::Broken)) {
      if (!indices.contains(node->name))
        add(node->name, node->position);
      bindings[indices[node->name]].isFaulty = true;
    } else if (node->is(NodeKind::Extern)) {
      for (const Node *name : node->children.drop_front()) {
        if (Binding *binding = add(name->name, name->position)) {
          binding->signature = node->child(0);
          binding->declaration = node;
        }
      }
    }
  }
  for (const Node *node : declarations)
    if (node->is(NodeKind::Signature))
      for (const Node *name : node->children.drop_front())
        addSignature(name, node->child(0));
  return std::move(bindings);
}

SmallVector<Binding, 2> subtype::frontend::groupBindings(Program &program,
                                                         Nodes declarations,
                                                         BindingPlace place) {
  return Grouper(program, declarations, place).run();
}
