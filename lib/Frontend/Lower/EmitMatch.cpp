//===- EmitMatch.cpp - From decision trees to untyped ops -----------------===//

#include "lib/Frontend/Lower/TermEmitter.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::frontend;

/// A clause that several leaves select becomes a function, unless a copy of it
/// is as small as a call. So does one that none selects, to be checked.
static bool isShared(const Clause *clause) {
  const Term *body = clause->body;
  bool isAtom = body->operands.empty() && body->kind != TermKind::Match;
  return clause->uses != 1 && (!isAtom || !clause->uses);
}

/// Whether a shared clause takes this binding as a parameter. A whole scrutinee
/// is in scope already.
static bool isParameter(const TermPattern *binder, const Term *match) {
  return isNarrowed(*binder) ||
         !llvm::is_contained(match->places, binder->place);
}

static Position getResultPosition(const Decision *decision, Position fallback) {
  return decision->kind == Decision::Leaf ? decision->clause->body->position
                                          : fallback;
}

Value TermEmitter::getBoundValue(TermPattern *pattern) {
  if (!isNarrowed(*pattern))
    return pattern->place->value;
  SmallVector<Value> fields;
  for (TermPattern *element : pattern->elements)
    fields.push_back(element->place->value);
  return construct(pattern->constructor, fields, pattern->position);
}

/// Its parameters are its bindings, and then the function that goes on to the
/// next clause if it can fail; with neither, it takes `()`.
void TermEmitter::shareClause(Clause *clause, Term *match) {
  SmallVector<Position> positions;
  for (TermPattern *binder : clause->binders)
    if (isParameter(binder, match))
      positions.push_back(binder->position);
  if (clause->canFail || positions.empty())
    positions.push_back(clause->position);

  auto op = LambdaOp::create(builder, locate(clause->position), unknown);
  clause->shared = op;
  fill(op.getBody(), positions, clause->body->position, [&](ValueRange values) {
    size_t next = 0;
    for (TermPattern *binder : clause->binders)
      bind(binder->variable,
           isParameter(binder, match) ? values[next++] : binder->place->value);
    auto emitNext = [&] { return force(values.back(), clause->position); };
    clause->emitNext = emitNext;
    return emit(clause->body);
  });
}

Value TermEmitter::emitLeaf(Decision *leaf, const Failure &failure) {
  Clause *clause = leaf->clause;
  Position position = clause->position;
  auto emitNext = [&] { return emitDecision(leaf->otherwise, failure); };
  if (!isShared(clause)) {
    for (TermPattern *binder : clause->binders)
      bind(binder->variable, getBoundValue(binder));
    clause->emitNext = emitNext;
    return emit(clause->body);
  }

  SmallVector<Value> arguments;
  for (TermPattern *binder : clause->binders)
    if (isParameter(binder, failure.match))
      arguments.push_back(getBoundValue(binder));
  if (clause->canFail) {
    auto next = LambdaOp::create(builder, locate(position), unknown);
    fill(next.getBody(), {position}, position,
         [&](ValueRange) { return emitNext(); });
    arguments.push_back(next);
  }
  if (arguments.empty())
    return force(clause->shared, position);
  return ApplyOp::create(builder, locate(position), unknown, clause->shared,
                         arguments);
}

Value TermEmitter::emitLiteralTests(Decision *test, size_t first, Value value,
                                    const Failure &failure) {
  if (first == test->cases.size())
    return emitDecision(test->otherwise, failure);
  const Decision::Case &current = test->cases[first];
  Position position = current.pattern->position;
  Value equals = reference(program.getBuiltin("=="), position);
  Value literal = emit(current.pattern->literal);
  Value isEqual = ApplyOp::create(builder, locate(position), unknown, equals,
                                  ValueRange{value, literal});
  return branch(
      isEqual, position, [&] { return emitDecision(current.next, failure); },
      getResultPosition(current.next, position),
      [&] { return emitLiteralTests(test, first + 1, value, failure); },
      first + 1 < test->cases.size()
          ? test->cases[first + 1].pattern->position
          : getResultPosition(test->otherwise, position));
}

Value TermEmitter::emitConstructorTest(Decision *test, Value value,
                                       const Failure &failure) {
  SmallVector<Attribute> constructors, also;
  llvm::SmallPtrSet<Entity *, 4> tested;
  for (const Decision::Case &current : test->cases) {
    constructors.push_back(current.pattern->constructor->symbol);
    tested.insert(current.pattern->constructor);
  }
  // One constructor of each datatype is enough to fix the type.
  llvm::SmallPtrSet<TypeEntity *, 4> owners;
  for (Entity *constructor : tested)
    owners.insert(constructor->owner);
  for (Entity *constructor : test->place->named)
    if (owners.insert(constructor->owner).second)
      also.push_back(constructor->symbol);

  Position position = test->cases.front().pattern->position;
  auto op = MatchOp::create(builder, locate(position), unknown, value,
                            builder.getArrayAttr(constructors),
                            also.empty() ? nullptr : builder.getArrayAttr(also),
                            constructors.size() + bool(test->otherwise));
  for (auto [region, current] : llvm::zip(op.getCases(), test->cases)) {
    ArrayRef<TermPattern *> elements = current.pattern->elements;
    SmallVector<Position> positions;
    for (TermPattern *element : elements)
      positions.push_back(element->position);
    fill(region, positions,
         getResultPosition(current.next, current.pattern->position),
         [&, next = current.next](ValueRange fields) {
           for (auto [element, field] : llvm::zip(elements, fields))
             element->place->value = field;
           return emitDecision(next, failure);
         });
  }
  if (test->otherwise)
    fill(op.getCases().back(), {}, getResultPosition(test->otherwise, position),
         [&](ValueRange) { return emitDecision(test->otherwise, failure); });
  return op;
}

Value TermEmitter::emitDecision(Decision *decision, const Failure &failure) {
  Position position = failure.match->position;
  if (decision->kind == Decision::Leaf)
    return emitLeaf(decision, failure);
  if (decision->kind == Decision::NoMatch) {
    if (failure.next)
      return force(failure.next, position);
    return FailOp::create(builder, locate(position), unknown,
                          cast<StringAttr>(failure.match->attribute), Value());
  }

  TermPattern *first = decision->cases.front().pattern;
  Value value = decision->place->value;
  if (decision->place->isLazy)
    value = force(value, first->position);
  if (first->kind == TermPattern::Literal)
    return emitLiteralTests(decision, 0, value, failure);
  if (first->kind == TermPattern::Constructor)
    return emitConstructorTest(decision, value, failure);

  SmallVector<Type> types(first->elements.size(), unknown);
  auto op = UntupleOp::create(builder, locate(first->position), types, value);
  for (auto [element, part] : llvm::zip(first->elements, op.getResults()))
    element->place->value = part;
  return emitDecision(decision->cases.front().next, failure);
}

Value TermEmitter::emitMatch(Term *match) {
  for (auto [place, scrutinee] : llvm::zip(match->places, match->operands))
    place->value = emit(scrutinee);
  for (Clause *clause : match->clauses)
    if (isShared(clause))
      shareClause(clause, match);

  Failure failure = {match, Value()};
  Position position = match->position;
  for (Decision *attempt : llvm::reverse(match->attempts.drop_front())) {
    auto op = LambdaOp::create(builder, locate(position), unknown);
    fill(op.getBody(), {position}, position,
         [&](ValueRange) { return emitDecision(attempt, failure); });
    failure.next = op;
  }
  return emitDecision(match->attempts.front(), failure);
}
