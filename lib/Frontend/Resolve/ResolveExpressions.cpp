//===- ResolveExpressions.cpp - Expressions -------------------------------===//

#include "lib/Frontend/Resolve/Resolver.h"
#include "lib/Frontend/Resolve/Types.h"

#include <charconv>
#include <cmath>

using namespace mlir;
using namespace subtype::frontend;

Term *Resolver::fail(const Node *node, const Twine &message) {
  program.error(node->position, message);
  return builder.unit(node->position);
}

SmallVector<Term *> Resolver::resolveAll(Nodes expressions) {
  SmallVector<Term *> terms;
  for (const Node *expression : expressions)
    terms.push_back(resolve(expression));
  return terms;
}

Term *Resolver::resolveVariable(const Node *name) {
  if (Variable *variable = name->name->local) {
    if (variable->owner)
      return readState(variable, name);
    if (variable->group && variable->group->uses)
      variable->group->uses->push_back(variable->indexInGroup);
    return builder.use(variable, name->position);
  }
  Entity *entity = program.lookup(unit, Namespace::Value, name);
  return entity ? builder.global(entity, name->position)
                : builder.unit(name->position);
}

Term *Resolver::resolveLiteral(const Node *literal, bool isNegated) {
  StringRef text = literal->name->text;
  Position position = literal->position;
  if (literal->is(NodeKind::String))
    return builder.string(text, position);

  if (literal->is(NodeKind::Float)) {
    // APFloat is many times slower, but tells too small from too large.
    double value = 0;
    if (std::from_chars(text.begin(), text.end(), value).ec != std::errc() &&
        (text.getAsDouble(value) || std::isinf(value)))
      return fail(literal, "this number is too large for a Float");
    Term *term = builder.make(TermKind::Constant, position);
    term->attribute = FloatAttr::get(Float64Type::get(program.context),
                                     isNegated ? -value : value);
    term->type = getBuiltinType(program, "Float");
    return term;
  }

  unsigned radix = text.consume_front_insensitive("0x")   ? 16
                   : text.consume_front_insensitive("0o") ? 8
                   : text.consume_front_insensitive("0b") ? 2
                                                          : 10;
  if (llvm::any_of(text,
                   [&](char c) { return llvm::hexDigitValue(c) >= radix; }))
    return fail(literal, "malformed number '" + literal->name->text + "'");
  uint64_t magnitude = 0;
  if (text.getAsInteger(radix, magnitude) ||
      magnitude > uint64_t(INT64_MAX) + isNegated)
    return fail(literal, "this number does not fit in 64 bits");
  Term *term =
      builder.integer(int64_t(isNegated ? 0 - magnitude : magnitude), position);
  if (isNegated)
    term->type = getBuiltinType(program, "Int");
  return term;
}

//===----------------------------------------------------------------------===//
// Application and operators
//===----------------------------------------------------------------------===//

Term *Resolver::applyConstructor(const Node *name, Terms arguments) {
  Position position = name->position;
  Entity *constructor = program.lookup(unit, Namespace::Value, name);
  if (!constructor)
    return builder.unit(position);
  size_t count = constructor->getFieldCount();
  if (arguments.size() >= count)
    return builder.apply(
        builder.construct(constructor, arguments.take_front(count), position),
        arguments.drop_front(count), position);

  // The given fields are evaluated now, unless they are lazy.
  Steps steps;
  SmallVector<Term *> fields;
  SmallVector<Variable *> parameters;
  for (size_t i = 0; i < count; ++i) {
    Variable *variable = builder.makeVariable(position);
    if (i >= arguments.size()) {
      parameters.push_back(variable);
    } else {
      variable->isLazy = constructor->isLazyField(i);
      steps.push_back(builder.bind(
          variable, variable->isLazy ? builder.make(TermKind::Delay, position,
                                                    {arguments[i]})
                                     : arguments[i]));
    }
    fields.push_back(builder.use(variable, position));
  }
  return builder.block(
      steps, builder.function(parameters,
                              builder.construct(constructor, fields, position),
                              position));
}

Term *Resolver::resolveApply(const Node *head, Nodes arguments) {
  if (head->is(NodeKind::Constructor)) {
    // An unknown constructor comes before any error in its fields.
    program.lookup(unit, Namespace::Value, head);
    return applyConstructor(head, resolveAll(arguments));
  }
  Term *function = resolve(head);
  return builder.apply(function, resolveAll(arguments), head->position);
}

bool Resolver::isBuiltin(const Node *op, StringRef name) {
  return (op->is(NodeKind::Variable) || op->is(NodeKind::Constructor)) &&
         op->name->text == name && !op->name->local &&
         program.find(unit, Namespace::Value, op->name) ==
             program.getBuiltin(name);
}

Term *Resolver::combine(const Node *op, Term *left, Term *right) {
  if (op->is(NodeKind::Constructor))
    return applyConstructor(op, {left, right});
  if (isBuiltin(op, "$"))
    return builder.apply(left, {right}, left->position);
  Term *term = builder.apply(resolveVariable(op), {left, right}, op->position);
  term->isInfix = true;
  return term;
}

/// The tree is as deep as its chain was long, so this uses a stack. Only `&&`
/// and `||` recurse, and their operands have a higher precedence.
Term *Resolver::resolveOperators(const Node *tree) {
  SmallVector<std::pair<const Node *, bool>> pending = {{tree, false}};
  SmallVector<Term *> terms;
  while (!pending.empty()) {
    auto [node, hasOperands] = pending.pop_back_val();
    if (!node->is(NodeKind::Binary)) {
      terms.push_back(resolve(node));
      continue;
    }
    const Node *op = node->child(0);
    if (hasOperands) {
      Term *right = terms.pop_back_val();
      terms.back() = combine(op, terms.back(), right);
    } else if (isBuiltin(op, "&&") || isBuiltin(op, "||")) {
      SmallVector<Term *> operands;
      for (; node->is(NodeKind::Binary) && node->child(0)->name == op->name;
           node = node->child(2))
        operands.push_back(resolve(node->child(1)));
      operands.push_back(resolve(node));
      terms.push_back(
          builder.make(op->name->text == "&&" ? TermKind::And : TermKind::Or,
                       op->position, operands));
    } else {
      pending.append(
          {{node, true}, {node->child(2), false}, {node->child(1), false}});
    }
  }
  return terms.front();
}

Term *Resolver::resolveSection(const Node *section) {
  Position position = section->position;
  Variable *left = builder.makeVariable(position);
  Variable *right = builder.makeVariable(position);
  Step step = builder.bind(right, resolve(section->child(1)));
  Term *body = combine(section->child(0), builder.use(left, position),
                       builder.use(right, position));
  return builder.block({step}, builder.function({left}, body, position));
}

//===----------------------------------------------------------------------===//
// Annotations, structs and records
//===----------------------------------------------------------------------===//

Term *Resolver::resolveAnnotation(Term *value, const Node *scheme) {
  Position position = value->position;
  SchemeType type = TypeConverter(program, unit).convertScheme(scheme);
  if (type.getVariables().empty() && type.getConstraints().empty()) {
    Term *term = builder.make(TermKind::Ascribe, scheme->position, {value});
    term->type = type.getBody();
    return term;
  }
  Variable *variable = builder.makeVariable(position);
  Step step = builder.bind(variable, value);
  step.kind = Step::Let;
  step.signatures = builder.arena.copy(ArrayRef<Type>({type}));
  return builder.block({step}, builder.use(variable, position));
}

/// The fields are not in scope in each other.
Term *Resolver::resolveStruct(const Node *node) {
  SmallVector<Attribute> selectors;
  SmallVector<Term *> fields;
  for (Binding &binding :
       groupBindings(program, node->children, BindingPlace::Members)) {
    if (binding.isFaulty)
      continue;
    const Node *first = binding.equations.front();
    Entity *selector = program.lookup(unit, Namespace::Selector, first);
    if (!selector)
      continue;
    Term *field = resolveEquations(binding.equations);
    if (binding.signature)
      field = resolveAnnotation(field, binding.signature);
    if (selector->isLazySelector())
      field = builder.make(TermKind::Delay, field->position, {field});
    selectors.push_back(selector->symbol);
    fields.push_back(field);
  }
  Term *term = builder.make(TermKind::New, node->position, fields);
  term->attribute = ArrayAttr::get(program.context, selectors);
  return term;
}

Term *Resolver::resolveRecord(const Node *node) {
  Term *record = node->child(0) ? resolve(node->child(0)) : nullptr;
  llvm::SmallSetVector<Attribute, 4> labels;
  SmallVector<Term *> fields;
  for (const Node *field : node->children.drop_front()) {
    if (!labels.insert(program.getString(field->name->text)))
      return fail(field, "the label '" + field->name->text + "' is repeated");
    fields.push_back(resolve(field->child(0)));
    if (!record)
      continue;
    record = builder.make(TermKind::Extend, field->position,
                          {record, fields.back()});
    record->attribute = labels.back();
  }
  if (record)
    return record;
  record = builder.make(TermKind::Record, node->position, fields);
  record->attribute = ArrayAttr::get(program.context, labels.getArrayRef());
  return record;
}

//===----------------------------------------------------------------------===//
// Lists
//===----------------------------------------------------------------------===//

Term *Resolver::resolveRange(const Node *node) {
  if (node->child(1))
    return builder.builtin("enumFromThenTo", resolveAll(node->children),
                           node->position);
  return builder.builtin("enumFromTo",
                         resolveAll({node->child(0), node->child(2)}),
                         node->position);
}

/// Puts the elements of a comprehension in front of `accumulated`, last first.
/// That is a variable or `[]`, so it can be used twice.
Term *Resolver::gather(const Node *element, Nodes qualifiers,
                       Term *accumulated) {
  if (qualifiers.empty())
    return builder.builtin(":", {resolve(element), accumulated},
                           element->position);
  const Node *first = qualifiers.front();
  Position position = first->position;
  qualifiers = qualifiers.drop_front();
  if (first->is(NodeKind::LetStatement)) {
    Scope scope(*this);
    Steps steps;
    resolveDeclarations(first->children, steps);
    return builder.block(steps, gather(element, qualifiers, accumulated));
  }
  if (!first->is(NodeKind::Generator))
    return builder.make(TermKind::If, position,
                        {resolve(first),
                         gather(element, qualifiers, accumulated),
                         accumulated});

  Term *source = resolve(first->child(1));
  Scope scope(*this);
  Variable *soFar = builder.makeVariable(position);
  Variable *item = builder.makeVariable(position);
  Term *rest = builder.use(soFar, position);
  TermPattern *pattern = resolvePattern(first->child(0));
  Clause *clauses[] = {
      builder.makeClause({pattern}, gather(element, qualifiers, rest),
                         position),
      builder.makeClause({builder.makePattern(TermPattern::Any, position)},
                         rest, position)};
  Term *body =
      builder.match({builder.use(item, position)}, clauses, "", position);
  return builder.builtin(
      "gather",
      {source, accumulated, builder.function({soFar, item}, body, position)},
      position);
}

Term *Resolver::resolve(const Node *expression) {
  Position position = expression->position;
  Nodes children = expression->children;
  switch (expression->kind) {
  case NodeKind::Variable:
    return resolveVariable(expression);
  case NodeKind::Constructor:
    return applyConstructor(expression, {});
  case NodeKind::Integer:
  case NodeKind::Float:
  case NodeKind::String:
    return resolveLiteral(expression, /*isNegated=*/false);
  case NodeKind::Apply:
    return resolveApply(children.front(), children.drop_front());
  case NodeKind::Chain:
    return resolveOperators(applyFixities(expression));
  case NodeKind::Binary:
    return resolveOperators(expression);
  case NodeKind::Negate:
    if (children[0]->is(NodeKind::Integer) || children[0]->is(NodeKind::Float))
      return resolveLiteral(children[0], /*isNegated=*/true);
    return builder.builtin("negate", {resolve(children[0])}, position);
  case NodeKind::RightSection:
    return resolveSection(expression);
  case NodeKind::Lambda:
    return resolveLambda(expression);
  case NodeKind::If:
    return builder.make(TermKind::If, position, resolveAll(children));
  case NodeKind::Case:
    return resolveCase(expression);
  case NodeKind::Let:
    return resolveLet(expression);
  case NodeKind::Body:
    return makeFunction({resolveClause({}, expression, position)}, "the guards",
                        position);
  case NodeKind::Tuple:
    program.requireTuple(children.size());
    return builder.make(TermKind::Tuple, position, resolveAll(children));
  case NodeKind::List:
    return builder.make(TermKind::List, position, resolveAll(children));
  case NodeKind::Range:
    return resolveRange(expression);
  case NodeKind::Comprehension:
    return builder.builtin("reverse",
                           {gather(children.front(), children.drop_front(),
                                   builder.make(TermKind::List, position))},
                           position);
  case NodeKind::New:
    return resolveStruct(expression);
  case NodeKind::Select: {
    Term *operand = resolve(children[0]);
    Entity *selector = program.lookup(unit, Namespace::Selector, expression);
    return selector ? builder.select(selector, operand, position) : operand;
  }
  case NodeKind::Record:
    return resolveRecord(expression);
  case NodeKind::Get: {
    Term *term = builder.make(TermKind::Get, position, resolveAll(children));
    term->attribute = program.getString(expression->name->text);
    return term;
  }
  case NodeKind::Annotate:
    return resolveAnnotation(resolve(children[0]), children[1]);
  case NodeKind::Do:
    return resolveDo(children, position);
  case NodeKind::Assign:
    return resolveDo({expression}, position);
  case NodeKind::Action:
  case NodeKind::Request:
    return resolveMethod(expression);
  case NodeKind::Template:
    return resolveTemplate(expression);
  case NodeKind::Broken:
    program.markFaulty();
    return builder.unit(position);
  default:
    return fail(expression, "expected an expression, found a pattern");
  }
}
