//===- Terms.cpp - Building terms -----------------------------------------===//

#include "lib/Frontend/Resolve/Terms.h"

#include "lib/Frontend/Resolve/DecisionTree.h"
#include "lib/Frontend/Resolve/Types.h"

using namespace mlir;
using namespace subtype::frontend;

Term *TermBuilder::make(TermKind kind, Position position, Terms operands) {
  Term *term = arena.create(Term{});
  term->kind = kind;
  term->position = position;
  term->operands = arena.copy(operands);
  return term;
}

Variable *TermBuilder::makeVariable(Position position) {
  Variable *variable = arena.create(Variable{});
  variable->position = position;
  return variable;
}

Term *TermBuilder::use(Variable *variable, Position position) {
  variable->isUsed = true;
  Term *term = make(TermKind::Local, position);
  term->variable = variable;
  return term;
}

Term *TermBuilder::global(Entity *entity, Position position) {
  Term *term = make(TermKind::Global, position);
  term->entity = entity;
  return term;
}

Term *TermBuilder::integer(int64_t value, Position position) {
  Term *term = make(TermKind::Constant, position);
  term->attribute =
      IntegerAttr::get(IntegerType::get(program.context, 64), value);
  term->type = getBuiltinType(program, value < 0 ? "Int" : "Nat");
  return term;
}

Term *TermBuilder::string(const Twine &text, Position position) {
  Term *term = make(TermKind::Constant, position);
  term->attribute = program.getString(text);
  term->type = getBuiltinType(program, "String");
  return term;
}

Term *TermBuilder::fail(const Twine &message, Position position) {
  Term *term = make(TermKind::Fail, position);
  term->attribute = program.getString(message);
  return term;
}

Term *TermBuilder::apply(Term *function, Terms arguments, Position position) {
  if (arguments.empty())
    return function;
  SmallVector<Term *> operands = {function};
  llvm::append_range(operands, arguments);
  return make(TermKind::Apply, position, operands);
}

Term *TermBuilder::builtin(StringRef name, Terms arguments, Position position) {
  Entity *entity = program.getBuiltin(name);
  if (entity->kind == Entity::Constructor)
    return construct(entity, arguments, position);
  return apply(global(entity, position), arguments, position);
}

Term *TermBuilder::construct(Entity *constructor, Terms fields,
                             Position position) {
  Term *term = make(TermKind::Construct, position, fields);
  term->entity = constructor;
  for (auto [index, field] : llvm::enumerate(term->operands))
    if (constructor->isLazyField(index))
      field = make(TermKind::Delay, field->position, {field});
  return term;
}

Term *TermBuilder::select(Entity *selector, Term *operand, Position position) {
  Term *term = make(TermKind::Select, position, {operand});
  term->attribute = selector->symbol;
  if (!selector->isLazySelector())
    return term;
  return make(TermKind::Force, position, {term});
}

Term *TermBuilder::function(ArrayRef<Variable *> parameters, Term *body,
                            Position position) {
  if (parameters.empty())
    return body;
  Term *term = make(TermKind::Function, position, {body});
  term->variables = arena.copy(parameters);
  return term;
}

Term *TermBuilder::thunk(Term *body, Position position) {
  return function({makeVariable(position)}, body, position);
}

Term *TermBuilder::block(ArrayRef<Step> steps, Term *result) {
  if (steps.empty())
    return result;
  Term *term = make(TermKind::Block, result->position, {result});
  term->steps = arena.copy(steps);
  return term;
}

Step TermBuilder::bind(Variable *variable, Term *value) {
  return {Step::Bind,
          value->position,
          arena.copy(ArrayRef(variable)),
          arena.copy(ArrayRef(value)),
          {}};
}

TermPattern *TermBuilder::makePattern(TermPattern::Kind kind, Position position,
                                      ArrayRef<TermPattern *> elements) {
  TermPattern *pattern = arena.create(TermPattern{});
  pattern->kind = kind;
  pattern->position = position;
  pattern->elements = arena.copy(elements);
  return pattern;
}

Clause *TermBuilder::makeClause(ArrayRef<TermPattern *> patterns, Term *body,
                                Position position) {
  Clause *clause = arena.create(Clause{});
  clause->position = position;
  clause->patterns = arena.copy(patterns);
  clause->body = body;
  return clause;
}

Term *TermBuilder::match(Terms scrutinees, ArrayRef<Clause *> clauses,
                         const Twine &subject, Position position) {
  Term *term = make(TermKind::Match, position, scrutinees);
  term->clauses = arena.copy(clauses);
  if (!program.isFaulty())
    buildDecisionTrees(*this, *term, subject.str());
  return term;
}
