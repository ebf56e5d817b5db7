//===- ResolveCommands.cpp - `do` and reactive objects --------------------===//
//
// A command wraps a function from `()`. Evaluation is strict and in order, so
// the statements of a block become plain steps of that one function:
//
//   do { x <- c; d }   is   Cmd (\_ -> { x = perform c; perform d })
//
// A state variable is a reference. A statement reads the ones that it mentions
// before it starts, so expressions stay pure. The scheduler is in the prelude.
//
//===----------------------------------------------------------------------===//

#include "lib/Frontend/Resolve/Resolver.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace mlir;
using namespace subtype::frontend;

Term *Resolver::readState(Variable *state, const Node *name) {
  Template *owner = state->owner;
  if (!owner->reads)
    return fail(name, "the state variable '" + name->name->text +
                          "' is private: only an action or a request of its "
                          "object can read it");
  owner->isTouched = true;
  auto *read = llvm::find_if(*owner->reads,
                             [&](auto &entry) { return entry.first == state; });
  if (read == owner->reads->end())
    read = &owner->reads->emplace_back(state,
                                       builder.makeVariable(name->position));
  return builder.use(read->second, name->position);
}

/// While a template is being set up, an assignment to a new name declares it.
void Resolver::assign(const Node *target, Term *value, Steps &steps,
                      bool mayDeclare) {
  Position position = target->position;
  if (target->is(NodeKind::Tuple)) {
    SmallVector<Variable *> parts;
    for (const Node *element : target->children)
      parts.push_back(builder.makeVariable(element->position));
    steps.push_back({Step::Unpack,
                     position,
                     builder.arena.copy(ArrayRef(parts)),
                     builder.arena.copy(ArrayRef(value)),
                     {}});
    for (auto [element, part] : llvm::zip(target->children, parts))
      assign(element, builder.use(part, element->position), steps, mayDeclare);
    return;
  }

  if (!target->is(NodeKind::Variable)) {
    fail(target, "only a state variable, or a tuple of them, can be assigned");
    return;
  }
  StringRef name = target->name->text;
  Variable *state = target->name->local;
  if (mayDeclare && (!state || state->owner != innermost)) {
    scopeStart = shadowed.size();
    state = declareVariable(target->name, position);
    state->owner = innermost;
    steps.push_back(
        builder.bind(state, builder.builtin("makeRef", {value}, position)));
  } else if (!state || !state->owner) {
    fail(target, "'" + name +
                     "' is not a state variable of an enclosing "
                     "template");
  } else if (state->owner != innermost ||
             !(mayDeclare || innermost->grantsAccess)) {
    fail(target, "the state variable '" + name +
                     "' is private: only an action or a request of its object "
                     "can assign it");
  } else {
    innermost->isTouched = true;
    steps.push_back(builder.bind(
        nullptr, builder.builtin("poke", {builder.use(state, position), value},
                                 position)));
  }
}

/// Adds the steps of `statement`. If it is a command, returns the term that
/// runs it instead.
Term *Resolver::resolveStatement(const Node *statement, Steps &steps,
                                 bool mayDeclare) {
  auto perform = [&](const Node *command) {
    Term *term = resolve(command);
    return builder.builtin("perform", {term}, term->position);
  };
  switch (statement->kind) {
  case NodeKind::LetStatement:
    resolveDeclarations(statement->children, steps);
    return nullptr;
  case NodeKind::Generator: {
    Term *value = perform(statement->child(1));
    scopeStart = shadowed.size();
    steps.push_back(bindPattern(resolvePattern(statement->child(0)), value));
    return nullptr;
  }
  case NodeKind::Assign:
    assign(statement->child(0), resolve(statement->child(1)), steps,
           mayDeclare);
    return nullptr;
  default:
    return perform(statement);
  }
}

/// The statements may use the state of `owner`, if there is one. With an
/// `interface` they set that object up, and the interface is their result.
Term *Resolver::resolveStatements(Nodes statements, Template *owner,
                                  const Node *interface) {
  Scope scope(*this);
  Steps steps;
  for (const Node *const &statement : statements) {
    Position position = statement->position;
    bool isLet = statement->is(NodeKind::LetStatement);
    SmallVector<std::pair<Variable *, Variable *>> reads;
    Steps own;
    Term *command = nullptr;
    if (!owner) {
      command = resolveStatement(statement, own, /*mayDeclare=*/false);
    } else {
      // A definition of the template would keep the initial value for ever.
      llvm::SaveAndRestore outer(owner->reads);
      owner->reads = interface && isLet ? nullptr : &reads;
      command = resolveStatement(statement, own, interface);
    }
    for (auto [state, copy] : reads)
      steps.push_back(builder.bind(
          copy, builder.builtin("peek", {builder.use(state, copy->position)},
                                copy->position)));
    llvm::append_range(steps, own);

    bool isLast = !interface && &statement == &statements.back();
    if (isLast && (isLet || statement->is(NodeKind::Generator)))
      return fail(statement, "the last statement must be a command");
    if (isLast)
      return builder.block(steps, command ? command : builder.unit(position));
    if (command)
      steps.push_back(builder.bind(nullptr, command));
  }
  return builder.block(steps, resolve(interface));
}

Term *Resolver::resolveDo(Nodes statements, Position position) {
  Template *owner = innermost && innermost->grantsAccess ? innermost : nullptr;
  bool wasTouched = owner && std::exchange(owner->isTouched, false);
  Term *body = resolveStatements(statements, owner);
  // Unlike a method, a command can be handed to another object to run.
  if (owner && std::exchange(owner->isTouched, wasTouched)) {
    Term *refusal = builder.thunk(
        builder.fail("the state of an object is private, but this command runs "
                     "outside its methods",
                     position),
        position);
    Term *check = builder.builtin(
        "requireRunning", {builder.use(owner->object, position), refusal},
        position);
    body = builder.block({builder.bind(nullptr, check)}, body);
  }
  return builder.builtin("Cmd", {builder.thunk(body, position)}, position);
}

Term *Resolver::resolveMethod(const Node *method) {
  Position position = method->position;
  bool isAction = method->is(NodeKind::Action);
  if (!innermost)
    return fail(method, Twine(isAction ? "an action" : "a request") +
                            " can only stand inside a template");
  llvm::SaveAndRestore access(innermost->grantsAccess, true);
  llvm::SaveAndRestore touched(innermost->isTouched);
  Term *object = builder.use(innermost->object, position);
  Term *body =
      builder.thunk(resolveStatements(method->children, innermost), position);
  if (isAction)
    return builder.builtin("makeAction", {object, body}, position);
  Term *deadlock = builder.thunk(
      builder.fail("deadlock: this request goes to an object that is waiting "
                   "for its sender",
                   position),
      position);
  return builder.builtin("makeRequest", {object, deadlock, body}, position);
}

Term *Resolver::resolveTemplate(const Node *node) {
  Position position = node->position;
  Template current;
  current.object = builder.makeVariable(position);
  llvm::SaveAndRestore outer(innermost, &current);
  Term *body = resolveStatements(node->children.drop_back(), &current,
                                 node->children.back());
  return builder.builtin("makeTemplate",
                         {builder.function({current.object}, body, position)},
                         position);
}
