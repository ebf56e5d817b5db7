//===- ParseTypes.cpp - Types, constraints and schemes --------------------===//

#include "lib/Frontend/Syntax/Parser.h"

using namespace llvm;
using namespace subtype::frontend;

/// A context cannot be told from a type until its `=>`, so constraints are
/// accepted wherever one could stand, and sorted out during lowering.
const Node *Parser::parseScheme() {
  Position position = here();
  NodeList parts = {parseConstraintOrType()};
  while (consume(TokenKind::FatArrow)) {
    const Node *context = parts.front();
    if (context->is(NodeKind::TupleType))
      append_range(parts, context->children);
    else
      parts.push_back(context);
    parts.front() = parseConstraintOrType();
  }
  return make(NodeKind::Scheme, position, parts);
}

const Node *Parser::parseConstraintOrType() {
  Position position = here();
  if (atValueName() &&
      token(at(TokenKind::Variable) ? 1 : 3).kind == TokenKind::DoubleColon) {
    Name *name = parseValueName()->name;
    expect(TokenKind::DoubleColon, "'::'");
    return make(NodeKind::Overloaded, position, {parseType()}, name);
  }
  const Node *left = parseType();
  if (consumeText("<:"))
    return make(NodeKind::Below, position, {left, parseType()});
  if (consumeText("#"))
    return make(NodeKind::Matches, position, {left, parseType()});
  if (consumeText("lacks"))
    return make(NodeKind::Lacks, position, {left},
                expectName(TokenKind::Variable, "a label"));
  if (!consumeText("has"))
    return left;
  Name *label = expectName(TokenKind::Variable, "a label");
  expect(TokenKind::DoubleColon, "'::'");
  return make(NodeKind::Has, position, {left, parseType()}, label);
}

const Node *Parser::parseType() {
  Nesting nesting(*this);
  nesting.deepen();
  Position position = here();
  if (atText("mu") && token(1).kind == TokenKind::Variable &&
      (token(2).kind == TokenKind::Selector || token(2).name->text == ".")) {
    take();
    Name *variable = take().name;
    // In `mu a.a -> b` the lexer saw a selection.
    if (token().kind == TokenKind::Selector)
      tokens[index].kind = TokenKind::Variable;
    else
      take();
    return make(NodeKind::Mu, position, {parseType()}, variable);
  }
  const Node *argument = parseTypeApplication();
  if (!consume(TokenKind::Arrow))
    return argument;
  return make(NodeKind::Arrow, position, {argument, parseType()});
}

bool Parser::atTypeAtom() const {
  using enum TokenKind;
  if (!at(Variable))
    return at(Constructor) || at(LeftParen) || at(LeftBracket) || at(LeftBrace);
  if (token(1).kind != Variable)
    return true;
  if (atText("has"))
    return token(2).kind != DoubleColon;
  return !atText("lacks") ||
         !is_contained({RightParen, Comma, FatArrow}, token(2).kind);
}

const Node *Parser::parseTypeApplication() {
  Position position = here();
  NodeList parts = {parseTypeAtom()};
  while (atTypeAtom())
    parts.push_back(parseTypeAtom());
  return parts.size() == 1 ? parts.front()
                           : make(NodeKind::TypeApply, position, parts);
}

const Node *Parser::parseTypeAtom() {
  Position position = here();
  if (at(TokenKind::Variable))
    return takeLeaf(NodeKind::TypeVariable);
  if (at(TokenKind::Constructor))
    return takeLeaf(atText("MyType") ? NodeKind::Self : NodeKind::TypeName);
  if (at(TokenKind::LeftBrace))
    return parseRecordType();

  if (consume(TokenKind::LeftBracket)) {
    const Node *type = make(NodeKind::TypeName, position, {}, names.get("[]"));
    if (!at(TokenKind::RightBracket))
      type = make(NodeKind::TypeApply, position, {type, parseType()});
    expect(TokenKind::RightBracket, "']'");
    return type;
  }

  if (!consume(TokenKind::LeftParen))
    return failExpected("a type");
  NodeList elements;
  if (at(TokenKind::Arrow)) {
    elements.push_back(takeLeaf(NodeKind::TypeName));
  } else if (!at(TokenKind::RightParen)) {
    do
      elements.push_back(parseConstraintOrType());
    while (consume(TokenKind::Comma));
  }
  expect(TokenKind::RightParen, "')'");
  return elements.size() == 1 ? elements.front()
                              : make(NodeKind::TupleType, position, elements);
}

const Node *Parser::parseRecordType() {
  Position position = here();
  NodeList parts = {nullptr};
  parseBraced([&] {
    if (at(TokenKind::RightBrace))
      return;
    if (token(1).kind != TokenKind::DoubleColon &&
        token(1).kind != TokenKind::Comma) {
      parts.front() = parseType();
      expect(TokenKind::Bar, "'|' or '::'");
    }
    do {
      Position start = here();
      Name *label = expectName(TokenKind::Variable, "a label");
      expect(TokenKind::DoubleColon, "'::'");
      parts.push_back(make(NodeKind::Field, start, {parseType()}, label));
    } while (consume(TokenKind::Comma));
  });
  return make(NodeKind::RecordType, position, parts);
}

/// Makes `s` a last parameter of the class in `m s # Monad => m # State`.
void Parser::addFixedParameters(Nodes bases, NodeList &parameters) {
  auto isNew = [&](const Node *type) {
    return type->is(NodeKind::TypeVariable) &&
           none_of(parameters,
                   [&](const Node *old) { return old->name == type->name; });
  };
  for (const Node *base : bases) {
    Nodes arguments = getSubjectArguments(base, parameters.front()->name);
    if (!arguments.empty() && all_of(arguments, isNew)) {
      append_range(parameters, arguments);
      return;
    }
  }
}
