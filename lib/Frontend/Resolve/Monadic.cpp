//===- Monadic.cpp - Kagawa's translation into monadic form ---------------===//
//
// From Kagawa (1997), sections 1 and 3:
//
//   x*         = return x
//   (\x -> e)* = return (\x -> e*)
//   (f a)*     = f* >>= \g -> a* >>= g
//
// `return v >>= k` is reduced as it is built. A top-level function that has a
// signature and is not itself monadic takes as many arguments at once as the
// signature shows, so that `+` and the methods of a variant class can be used.
//
//===----------------------------------------------------------------------===//

#include "lib/Frontend/Resolve/Resolver.h"
#include "lib/Frontend/Resolve/Types.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace mlir;
using namespace subtype::frontend;

namespace {

/// Evaluates to a value, or to a computation that yields one.
struct Result {
  Term *term;
  bool isComputation;
};

/// What must happen before a result is evaluated: a step, or else running the
/// computation of a `Bind` step.
struct Effect {
  Step step;
  bool isComputation;
};
using Effects = SmallVector<Effect>;

/// How a function that was not translated is called.
struct Convention {
  size_t arity;
  bool isComputation;
};

class Translator {
public:
  Translator(TermBuilder &builder, Term *returnTerm, Term *bindTerm)
      : builder(builder), program(builder.program), returnTerm(returnTerm),
        bindTerm(bindTerm) {}

  Term *translate(Term *term);
  Term *translateFunction(Term *function);

private:
  Term *call(Term *name, Terms arguments, Position position);
  Term *finish(ArrayRef<Effect> effects, Result result);
  Term *name(Result result, Effects &effects);
  Result flatten(Term *term, Effects &effects);
  Result flattenApply(Term *function, Terms arguments, Position position,
                      Effects &effects);
  void flattenStep(Step step, Effects &effects);
  std::optional<Convention> getConvention(Term *function);
  bool isMonadic(Unit &unit, const Node *type);

  TermBuilder &builder;
  Program &program;
  Term *returnTerm, *bindTerm;
  unsigned depth = 0;
};

} // namespace

Term *Translator::call(Term *name, Terms arguments, Position position) {
  Term *callee = builder.arena.create(*name);
  callee->position = position;
  return builder.apply(callee, arguments, position);
}

Term *Translator::finish(ArrayRef<Effect> effects, Result result) {
  Term *term = result.isComputation
                   ? result.term
                   : call(returnTerm, {result.term}, result.term->position);
  unsigned binds = 0;
  while (!effects.empty()) {
    size_t start = effects.size();
    while (start && !effects[start - 1].isComputation)
      --start;
    SmallVector<Step> steps;
    for (const Effect &effect : effects.drop_front(start))
      steps.push_back(effect.step);
    term = builder.block(steps, term);
    if (!start)
      break;
    const Step &step = effects[start - 1].step;
    term = call(bindTerm,
                {step.values.front(),
                 builder.function(step.variables, term, step.position)},
                step.position);
    effects = effects.take_front(start - 1);
    if (++binds > maxNesting)
      program.error(step.position, "a monadic definition has more than the "
                                   "limit of " +
                                       Twine(maxNesting) + " steps in a row");
  }
  return term;
}

/// Returns a term for the value of `result` that costs nothing to evaluate.
Term *Translator::name(Result result, Effects &effects) {
  TermKind kind = result.term->kind;
  if (!result.isComputation &&
      (kind <= TermKind::Constant || kind == TermKind::Function ||
       kind == TermKind::Delay))
    return result.term;
  Variable *variable = builder.makeVariable(result.term->position);
  effects.push_back(
      {builder.bind(variable, result.term), result.isComputation});
  return builder.use(variable, result.term->position);
}

/// Whether `type` is built by a variable, a variant class, or the constructor
/// that `return` builds or one of its kind.
bool Translator::isMonadic(Unit &unit, const Node *type) {
  if (type->is(NodeKind::TypeApply) &&
      getHead(type)->is(NodeKind::TypeVariable))
    return true;
  TypeEntity *head = program.findHead(unit, type);
  if (!head || head->isMatchedClass() || returnTerm->kind != TermKind::Global)
    return head && head->isMatchedClass();

  Entity *unitOfMonad = returnTerm->entity;
  if (unitOfMonad == program.getBuiltin("return"))
    return llvm::any_of(
        ArrayRef<StringRef>{"Cmd", "Action", "Request", "Template"},
        [&](StringRef name) {
          return head == program.getBuiltin(name, Namespace::Type);
        });
  if (unitOfMonad->kind != Entity::Method) {
    SmallVector<const Node *> parameters;
    return !unitOfMonad->signature ||
           head ==
               program.findHead(
                   *unitOfMonad->unit,
                   splitArrows(unitOfMonad->signature->child(0), parameters));
  }
  return llvm::any_of(unit.declarations, [&](const Node *node) {
    // Either `T # Monad` or `Monad T`.
    Nodes parts = node->is(NodeKind::Instance)
                      ? node->child(0)->child(0)->children
                      : Nodes();
    auto mentions = [&](TypeEntity *entity) {
      return llvm::any_of(parts, [&](const Node *part) {
        return part && program.findHead(unit, part) == entity;
      });
    };
    return mentions(unitOfMonad->owner) && mentions(head);
  });
}

std::optional<Convention> Translator::getConvention(Term *function) {
  if (function->kind != TermKind::Global)
    return std::nullopt;
  Entity *entity = function->entity;
  Nodes equations = entity->equations;
  if (entity->kind == Entity::Definition && !equations.empty() &&
      equations.front()->detail) {
    // Without parameters a monadic definition is a computation.
    if (equations.front()->children.size() == 1)
      return Convention{0, true};
    return std::nullopt;
  }
  if (!entity->signature)
    return std::nullopt;
  SmallVector<const Node *> parameters;
  const Node *result = splitArrows(entity->signature->child(0), parameters);
  return Convention{parameters.size(), isMonadic(*entity->unit, result)};
}

Result Translator::flattenApply(Term *function, Terms arguments,
                                Position position, Effects &effects) {
  std::optional<Convention> convention = getConvention(function);
  Result result = {function, false};
  if (!convention && function->kind != TermKind::Global)
    result = flatten(function, effects);

  if (convention) {
    SmallVector<Term *> values;
    SmallVector<Variable *> missing;
    for (Term *argument : arguments.take_front(convention->arity))
      values.push_back(name(flatten(argument, effects), effects));
    arguments = arguments.drop_front(values.size());
    while (values.size() < convention->arity) {
      missing.push_back(builder.makeVariable(position));
      values.push_back(builder.use(missing.back(), position));
    }
    result = {builder.apply(function, values, position),
              convention->isComputation};
    for (Variable *parameter : llvm::reverse(missing))
      result = {builder.function({parameter}, finish({}, result), position),
                false};
  }
  for (Term *argument : arguments) {
    Term *callee = name(result, effects);
    Term *value = name(flatten(argument, effects), effects);
    result = {builder.apply(callee, {value}, position), true};
  }
  return result;
}

void Translator::flattenStep(Step step, Effects &effects) {
  if (step.kind == Step::RecursiveLet) {
    for (Term *&value : step.values)
      if (value->kind == TermKind::Function)
        value = translateFunction(value);
    effects.push_back({step, false});
    return;
  }
  // A value without effects stays within its binding, and so polymorphic.
  Effects own;
  Result result = flatten(step.values.front(), own);
  if (!result.isComputation &&
      llvm::none_of(own, [](Effect &effect) { return effect.isComputation; })) {
    SmallVector<Step> steps;
    for (Effect &effect : own)
      steps.push_back(effect.step);
    step.values.front() = builder.block(steps, result.term);
  } else {
    llvm::append_range(effects, own);
    step.values.front() = name(result, effects);
  }
  effects.push_back({step, false});
}

Result Translator::flatten(Term *term, Effects &effects) {
  Position position = term->position;
  llvm::SaveAndRestore deeper(depth, depth + 1);
  if (depth > maxNesting)
    program.error(position,
                  "nesting is deeper than the limit of " + Twine(maxNesting));
  if (program.isFaulty())
    return {term, false};

  MutableArrayRef<Term *> operands = term->operands;
  switch (term->kind) {
  case TermKind::Local:
  case TermKind::Constant:
  case TermKind::Capture:
  case TermKind::Delay:
    return {term, false};
  case TermKind::Fail:
  case TermKind::Fallthrough:
    return {term, true};
  case TermKind::Global:
    return flattenApply(term, {}, position, effects);
  case TermKind::Apply:
    return flattenApply(operands.front(), operands.drop_front(), position,
                        effects);
  case TermKind::Function:
    return {translateFunction(term), false};
  case TermKind::Block:
    for (const Step &step : term->steps)
      flattenStep(step, effects);
    return flatten(operands.front(), effects);
  case TermKind::And:
  case TermKind::Or: {
    Term *rest = operands[1];
    if (operands.size() > 2) {
      rest = builder.arena.create(*term);
      rest->operands = operands.drop_front();
    }
    bool isAnd = term->kind == TermKind::And;
    Term *decided = builder.builtin(isAnd ? "False" : "True", {}, position);
    return flatten(builder.make(TermKind::If, position,
                                {operands[0], isAnd ? rest : decided,
                                 isAnd ? decided : rest}),
                   effects);
  }
  case TermKind::If:
    operands[0] = name(flatten(operands[0], effects), effects);
    operands[1] = translate(operands[1]);
    operands[2] = translate(operands[2]);
    return {term, true};
  default:
    break;
  }

  // A `do` block is a computation as it stands.
  if (term->kind == TermKind::Construct &&
      term->entity == program.getBuiltin("Cmd"))
    return {term, true};
  for (Term *&operand : operands)
    operand = name(flatten(operand, effects), effects);
  if (term->kind != TermKind::Match)
    return {term, false};
  for (Clause *clause : term->clauses)
    clause->body = translate(clause->body);
  return {term, true};
}

Term *Translator::translate(Term *term) {
  Effects effects;
  Result result = flatten(term, effects);
  return finish(effects, result);
}

Term *Translator::translateFunction(Term *function) {
  Position position = function->position;
  Result result = {translate(function->operands.front()), true};
  for (Variable *parameter : llvm::reverse(function->variables))
    result = {builder.function({parameter}, finish({}, result), position),
              false};
  return result.term;
}

Term *subtype::frontend::translateMonadic(TermBuilder &builder,
                                          Term *definition, bool hasParameters,
                                          Term *returnTerm, Term *bindTerm) {
  Translator translator(builder, returnTerm, bindTerm);
  return hasParameters ? translator.translateFunction(definition)
                       : translator.translate(definition);
}
