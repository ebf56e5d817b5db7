//===- ResolveBindings.cpp - Patterns, guards and equations ---------------===//

#include "lib/Frontend/Resolve/Resolver.h"
#include "lib/Frontend/Resolve/Types.h"

using namespace mlir;
using namespace subtype::frontend;

Resolver::Scope::~Scope() {
  while (resolver.shadowed.size() > start) {
    auto [name, meaning] = resolver.shadowed.pop_back_val();
    name->local = meaning;
  }
  resolver.scopeStart = outerStart;
}

void Resolver::bindName(Name *name, Variable *variable, Position position) {
  StringRef text = name->text;
  if (llvm::isUpper(text.front()))
    program.error(position, "'" + text + "' cannot be declared");
  if (name->local && name->local->scopeEntry >= scopeStart)
    program.error(position, "'" + text + "' is already defined",
                  name->local->position, "the first definition is here");
  variable->name = name;
  variable->scopeEntry = shadowed.size();
  shadowed.emplace_back(name, std::exchange(name->local, variable));
}

Variable *Resolver::declareVariable(Name *name, Position position) {
  Variable *variable = builder.makeVariable(position);
  bindName(name, variable, position);
  return variable;
}

//===----------------------------------------------------------------------===//
// Patterns
//===----------------------------------------------------------------------===//

TermPattern *Resolver::resolveConstructorPattern(const Node *name, Nodes fields,
                                                 unsigned depth) {
  Entity *constructor = nullptr;
  if (name->is(NodeKind::Constructor))
    constructor = program.lookup(unit, Namespace::Value, name);
  else
    fail(name, "only a constructor can be applied in a pattern");
  if (size_t count = constructor ? constructor->getFieldCount() : 0;
      constructor && count != fields.size())
    fail(name, "'" + name->name->text + "' has " + Twine(count) +
                   (count == 1 ? " field" : " fields") +
                   ", but this pattern has " + Twine(fields.size()));

  SmallVector<TermPattern *> elements;
  for (const Node *field : fields)
    elements.push_back(resolvePattern(field, depth + 1));
  if (program.isFaulty())
    return builder.makePattern(TermPattern::Any, name->position);
  TermPattern *pattern =
      builder.makePattern(TermPattern::Constructor, name->position, elements);
  pattern->constructor = constructor;
  return pattern;
}

TermPattern *Resolver::resolveListPattern(const Node *list, unsigned depth) {
  SmallVector<TermPattern *> elements;
  for (const Node *element : list->children)
    elements.push_back(resolvePattern(element, ++depth));
  TermPattern *pattern =
      builder.makePattern(TermPattern::Constructor, list->position);
  pattern->constructor = program.getBuiltin("[]");
  if (program.isFaulty())
    return pattern;
  for (TermPattern *element : llvm::reverse(elements)) {
    pattern = builder.makePattern(TermPattern::Constructor, list->position,
                                  {element, pattern});
    pattern->constructor = program.getBuiltin(":");
  }
  return pattern;
}

TermPattern *Resolver::resolvePattern(const Node *node, unsigned depth) {
  Position position = node->position;
  Nodes children = node->children;
  auto makeLiteral = [&](const Node *literal, bool isNegated) {
    TermPattern *pattern = builder.makePattern(TermPattern::Literal, position);
    pattern->literal = resolveLiteral(literal, isNegated);
    return pattern;
  };
  if (depth > maxNesting) {
    fail(node, "nesting is deeper than the limit of " + Twine(maxNesting));
    return builder.makePattern(TermPattern::Any, position);
  }

  switch (node->kind) {
  case NodeKind::Wildcard:
    return builder.makePattern(TermPattern::Any, position);
  case NodeKind::Variable:
  case NodeKind::As: {
    TermPattern *pattern =
        node->is(NodeKind::As)
            ? resolvePattern(children[0], depth + 1)
            : builder.makePattern(TermPattern::Any, position);
    if (!pattern->variable)
      pattern->variable = builder.makeVariable(position);
    bindName(node->name, pattern->variable, position);
    return pattern;
  }
  case NodeKind::Annotate: {
    TermPattern *pattern = resolvePattern(children[0], depth + 1);
    if (pattern->kind != TermPattern::Any || !pattern->variable) {
      fail(node, "in a pattern only a variable can have a type");
      return pattern;
    }
    pattern->variable->isUsed = true;
    pattern->variable->annotation =
        TypeConverter(program, unit).convertPlain(children[1]);
    return pattern;
  }
  case NodeKind::Integer:
  case NodeKind::Float:
  case NodeKind::String:
    return makeLiteral(node, /*isNegated=*/false);
  case NodeKind::Negate:
    if (children[0]->is(NodeKind::Integer) || children[0]->is(NodeKind::Float))
      return makeLiteral(children[0], /*isNegated=*/true);
    break;
  case NodeKind::Constructor:
    return resolveConstructorPattern(node, {}, depth);
  case NodeKind::Apply:
  case NodeKind::Binary:
    return resolveConstructorPattern(children[0], children.drop_front(), depth);
  case NodeKind::Chain:
    return resolvePattern(applyFixities(node), depth);
  case NodeKind::List:
    return resolveListPattern(node, depth);
  case NodeKind::Tuple: {
    SmallVector<TermPattern *> elements;
    for (const Node *element : children)
      elements.push_back(resolvePattern(element, depth + 1));
    program.requireTuple(elements.size());
    return builder.makePattern(TermPattern::Tuple, position, elements);
  }
  default:
    break;
  }
  fail(node, "expected a pattern, found an expression");
  return builder.makePattern(TermPattern::Any, position);
}

static bool isPlain(const TermPattern *pattern) {
  return pattern->kind == TermPattern::Any;
}

static void collectVariables(const TermPattern *pattern,
                             SmallVectorImpl<Variable *> &variables) {
  if (pattern->variable)
    variables.push_back(pattern->variable);
  for (const TermPattern *element : pattern->elements)
    collectVariables(element, variables);
}

/// What follows stays outside the match, so that statements do not nest.
Step Resolver::bindPattern(TermPattern *pattern, Term *value) {
  if (isPlain(pattern))
    return builder.bind(pattern->variable, value);

  Position position = pattern->position;
  SmallVector<Variable *> variables;
  if (pattern->kind == TermPattern::Tuple && !pattern->variable &&
      llvm::all_of(pattern->elements, isPlain)) {
    for (TermPattern *element : pattern->elements)
      variables.push_back(element->variable);
  } else {
    collectVariables(pattern, variables);
    for (Variable *variable : variables)
      variable->isUsed = true;
    Term *capture = builder.make(TermKind::Capture, position);
    capture->variables = builder.arena.copy(ArrayRef(variables));
    value = builder.match({value},
                          {builder.makeClause({pattern}, capture, position)},
                          "this binding", position);
    if (variables.size() == 1)
      return builder.bind(variables.front(), value);
  }
  return {Step::Unpack,
          position,
          builder.arena.copy(ArrayRef(variables)),
          builder.arena.copy(ArrayRef(value)),
          {}};
}

//===----------------------------------------------------------------------===//
// Guards
//===----------------------------------------------------------------------===//

/// `makeFailure` is called once for each qualifier that can fail.
Term *Resolver::resolveQualifiers(Nodes qualifiers, const Node *result,
                                  function_ref<Term *()> makeFailure) {
  if (qualifiers.empty())
    return resolve(result);
  const Node *first = qualifiers.front();
  Position position = first->position;
  auto resolveRest = [&] {
    return resolveQualifiers(qualifiers.drop_front(), result, makeFailure);
  };

  if (first->is(NodeKind::LetStatement)) {
    Scope scope(*this);
    Steps steps;
    resolveDeclarations(first->children, steps);
    return builder.block(steps, resolveRest());
  }
  if (!first->is(NodeKind::Generator)) {
    if (isBuiltin(first, "otherwise") || isBuiltin(first, "True"))
      return resolveRest();
    return builder.make(TermKind::If, position,
                        {resolve(first), resolveRest(), makeFailure()});
  }

  Term *value = resolve(first->child(1));
  Scope scope(*this);
  TermPattern *pattern = resolvePattern(first->child(0));
  Clause *clauses[] = {
      builder.makeClause({pattern}, resolveRest(), position),
      builder.makeClause({builder.makePattern(TermPattern::Any, position)},
                         makeFailure(), position)};
  return builder.match({value}, clauses, "", position);
}

/// Resolves the first of `alternatives`, which goes on to the others if its
/// guard fails, and after those to the next clause.
Term *Resolver::resolveGuarded(Nodes alternatives, Clause *clause) {
  if (alternatives.empty()) {
    clause->canFail = true;
    Term *term = builder.make(TermKind::Fallthrough, clause->position);
    term->clause = clause;
    return term;
  }
  Position position = alternatives.front()->position;
  Nodes parts = alternatives.front()->children;
  Nodes qualifiers = parts.drop_back(), others = alternatives.drop_front();
  auto bindsNames = [](const Node *qualifier) {
    return qualifier->is(NodeKind::Generator) ||
           qualifier->is(NodeKind::LetStatement);
  };

  Variable *next = builder.makeVariable(position);
  bool isDirect = qualifiers.size() == 1 && !bindsNames(qualifiers.front());
  bool canFail = false;
  Term *success = resolveQualifiers(qualifiers, parts.back(), [&] {
    canFail = true;
    if (isDirect)
      return resolveGuarded(others, clause);
    return builder.apply(builder.use(next, position), {builder.unit(position)},
                         position);
  });
  if (!canFail && !others.empty()) {
    resolveGuarded(others, builder.makeClause({}, nullptr, position));
    program.warn(others.front()->position, "this guard is never reached");
  }
  if (!canFail || isDirect)
    return success;
  // The rest is shared, and outside the scope of what the guard binds.
  Term *rest = resolveGuarded(others, clause);
  return builder.block({builder.bind(next, builder.thunk(rest, position))},
                       success);
}

Clause *Resolver::resolveClause(Nodes patterns, const Node *body,
                                Position position) {
  Scope parameterScope(*this);
  SmallVector<TermPattern *> resolved;
  for (const Node *pattern : patterns)
    resolved.push_back(resolvePattern(pattern));
  Clause *clause = builder.makeClause(resolved, nullptr, position);
  if (!body->is(NodeKind::Body)) {
    clause->body = resolve(body);
    return clause;
  }

  Scope whereScope(*this);
  Steps steps;
  if (body->child(0))
    resolveDeclarations(body->child(0)->children, steps);
  clause->body =
      builder.block(steps, resolveGuarded(body->children.drop_front(), clause));
  return clause;
}

//===----------------------------------------------------------------------===//
// Functions
//===----------------------------------------------------------------------===//

Term *Resolver::makeFunction(ArrayRef<Clause *> clauses, const Twine &subject,
                             Position position) {
  Clause *first = clauses.front();
  bool needsMatch = clauses.size() > 1 || first->canFail ||
                    !llvm::all_of(first->patterns, isPlain);
  SmallVector<Variable *> parameters;
  SmallVector<Term *> scrutinees;
  for (TermPattern *pattern : first->patterns) {
    parameters.push_back(!needsMatch && pattern->variable
                             ? pattern->variable
                             : builder.makeVariable(pattern->position));
    if (needsMatch)
      scrutinees.push_back(builder.use(parameters.back(), pattern->position));
  }
  return builder.function(
      parameters,
      needsMatch ? builder.match(scrutinees, clauses, subject, position)
                 : first->body,
      position);
}

Term *Resolver::resolveEquations(Nodes equations) {
  SmallVector<Clause *> clauses;
  for (const Node *equation : equations)
    clauses.push_back(resolveClause(equation->children.drop_back(),
                                    equation->children.back(),
                                    equation->position));
  const Node *first = equations.front();
  Position position = first->position;
  Term *term = makeFunction(clauses, "'" + first->name->text + "'", position);
  if (!first->detail)
    return term;

  auto resolveName = [&](StringRef name) {
    return resolveVariable(createNode(builder.arena, NodeKind::Variable,
                                      position, {}, program.names.get(name)));
  };
  Term *returnTerm = resolveName("return"), *bindTerm = resolveName(">>=");
  if (program.isFaulty())
    return term;
  return translateMonadic(builder, term, first->children.size() > 1, returnTerm,
                          bindTerm);
}

Term *Resolver::resolveLambda(const Node *lambda) {
  Nodes parts = lambda->children;
  return makeFunction(
      {resolveClause(parts.drop_back(), parts.back(), lambda->position)},
      "this lambda", lambda->position);
}

Term *Resolver::resolveCase(const Node *node) {
  Term *scrutinee = resolve(node->child(0));
  SmallVector<Clause *> clauses;
  for (const Node *alternative : node->children.drop_front())
    clauses.push_back(resolveClause(
        {alternative->child(0)}, alternative->child(1), alternative->position));
  return builder.match({scrutinee}, clauses, "this case", node->position);
}
