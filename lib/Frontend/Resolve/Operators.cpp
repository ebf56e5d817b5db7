//===- Operators.cpp - Grouping operator chains by fixity -----------------===//

#include "lib/Frontend/Resolve/Resolver.h"

using namespace llvm;
using namespace subtype::frontend;

Fixity Resolver::getFixity(const Node *op) {
  if (op->is(NodeKind::Negate))
    return {Fixity::Left, 6};
  if (op->name->local)
    return op->name->local->fixity;
  Entity *entity = program.find(unit, Namespace::Value, op->name);
  return entity ? entity->fixity : Fixity();
}

static std::string describe(const Node *op, Fixity fixity) {
  StringRef keyword = fixity.associativity == Fixity::Left    ? "infixl"
                      : fixity.associativity == Fixity::Right ? "infixr"
                                                              : "infix";
  return ((op->is(NodeKind::Negate) ? "prefix '" : "'") + op->name->text +
          "' (" + keyword + " " + Twine(unsigned(fixity.precedence)) + ")")
      .str();
}

/// Dijkstra's shunting yard, so that a long chain needs no recursion.
const Node *Resolver::applyFixities(const Node *chain) {
  SmallVector<const Node *> operands;
  SmallVector<std::pair<const Node *, Fixity>> operators;
  auto reduce = [&] {
    const Node *op = operators.pop_back_val().first;
    const Node *right = operands.pop_back_val();
    const Node *tree =
        op->is(NodeKind::Negate)
            ? createNode(builder.arena, NodeKind::Negate, op->position, {right})
            : createNode(builder.arena, NodeKind::Binary, op->position,
                         {op, operands.pop_back_val(), right});
    operands.push_back(tree);
  };
  auto reportClash = [&](const Node *op, Fixity fixity) {
    program.error(op->position, "cannot mix " +
                                    describe(operators.back().first,
                                             operators.back().second) +
                                    " and " + describe(op, fixity) +
                                    " without parentheses");
  };

  bool expectsOperand = true;
  for (const Node *item : chain->children) {
    if (expectsOperand && !item->is(NodeKind::Negate)) {
      operands.push_back(item);
      expectsOperand = false;
      continue;
    }
    Fixity fixity = getFixity(item);
    // Unlike Haskell, a negation may follow any operator: `2 * -3`.
    while (!expectsOperand && !operators.empty()) {
      Fixity before = operators.back().second;
      if (before.precedence == fixity.precedence &&
          (before.associativity != fixity.associativity ||
           fixity.associativity == Fixity::None))
        reportClash(item, fixity);
      if (before.precedence < fixity.precedence ||
          (before.precedence == fixity.precedence &&
           fixity.associativity == Fixity::Right))
        break;
      reduce();
    }
    // It then binds as tightly as that operator, so that `a / -b * c` groups as
    // `a / b * c` does.
    if (expectsOperand && !operators.empty() &&
        operators.back().second.precedence > fixity.precedence)
      fixity = operators.back().second;
    operators.emplace_back(item, fixity);
    expectsOperand = true;
  }
  while (!operators.empty())
    reduce();
  return operands.front();
}
