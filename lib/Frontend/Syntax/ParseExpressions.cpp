//===- ParseExpressions.cpp - Expressions, patterns and statements --------===//

#include "lib/Frontend/Syntax/Parser.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;
using namespace subtype::frontend;

const Node *Parser::parseExpression() { return finishExpression(parseChain()); }

const Node *Parser::finishExpression(const Node *chain) {
  if (consume(TokenKind::DoubleColon))
    return make(NodeKind::Annotate, chain->position, {chain, parseScheme()});
  if (!consume(TokenKind::Assign))
    return chain;
  Nesting nesting(*this);
  nesting.deepen();
  return make(NodeKind::Assign, chain->position, {chain, parseExpression()});
}

bool Parser::atOperator() const {
  return at(TokenKind::Operator) || at(TokenKind::ConstructorOperator) ||
         at(TokenKind::Backquote);
}

const Node *Parser::parseOperator() {
  if (at(TokenKind::Operator))
    return takeLeaf(NodeKind::Variable);
  if (at(TokenKind::ConstructorOperator))
    return takeLeaf(NodeKind::Constructor);
  if (!consume(TokenKind::Backquote))
    return failExpected("an operator");
  const Node *name = at(TokenKind::Variable) ? takeLeaf(NodeKind::Variable)
                     : at(TokenKind::Constructor)
                         ? takeLeaf(NodeKind::Constructor)
                         : failExpected("a name");
  expect(TokenKind::Backquote, "'`'");
  return name;
}

const Node *Parser::parseChain(const Node **section) {
  Nesting nesting(*this);
  nesting.deepen();
  Position position = here();
  NodeList items;
  while (true) {
    if (at(TokenKind::Operator) && atText("-"))
      items.push_back(takeLeaf(NodeKind::Negate));
    items.push_back(parseApplication());
    if (!atOperator())
      break;
    items.push_back(parseOperator());
    if (section && at(TokenKind::RightParen)) {
      *section = items.pop_back_val();
      break;
    }
  }
  return items.size() == 1 ? items.front()
                           : make(NodeKind::Chain, position, items);
}

const Node *Parser::parseApplication() {
  NodeList parts;
  using enum TokenKind;
  // These run on as far as they can. What layout keeps out of them is
  // misaligned, and not an argument.
  for (bool isLast = false; !isLast;) {
    isLast =
        is_contained({Backslash, If, Case, Let, Do, Action, Request, Template},
                     peek()) ||
        (at(Struct) && token(1).kind != LeftBrace);
    const Node *atom = parseAtom();
    if (!atom)
      break;
    parts.push_back(atom);
  }
  if (parts.empty())
    return failExpected("an expression");
  return parts.size() == 1
             ? parts.front()
             : make(NodeKind::Apply, parts.front()->position, parts);
}

const Node *Parser::parseSelections(const Node *operand) {
  Nesting nesting(*this);
  while (at(TokenKind::Selector) || at(TokenKind::Label)) {
    nesting.deepen();
    const Token &field = take();
    operand =
        make(field.kind == TokenKind::Label ? NodeKind::Get : NodeKind::Select,
             field.position, {operand}, field.name);
  }
  return operand;
}

/// Returns null if no expression starts here.
const Node *Parser::parseAtom() {
  switch (peek()) {
  case TokenKind::Variable: {
    const Node *name = takeLeaf(NodeKind::Variable);
    if (!consume(TokenKind::At))
      return parseSelections(name);
    Nesting nesting(*this);
    nesting.deepen();
    const Node *pattern = parseAtom();
    return pattern ? make(NodeKind::As, name->position, {pattern}, name->name)
                   : failExpected("a pattern");
  }
  case TokenKind::Constructor:
    return takeLeaf(NodeKind::Constructor);
  case TokenKind::Integer:
    return takeLeaf(NodeKind::Integer);
  case TokenKind::Float:
    return takeLeaf(NodeKind::Float);
  case TokenKind::String:
    return takeLeaf(NodeKind::String);
  case TokenKind::Underscore:
    return takeLeaf(NodeKind::Wildcard);
  case TokenKind::LeftParen:
    return parseSelections(parseParenthesized());
  case TokenKind::LeftBracket:
    return parseSelections(parseBracketed());
  case TokenKind::LeftBrace:
    return parseSelections(parseRecord());
  case TokenKind::Struct: {
    Position position = take().position;
    return parseSelections(make(NodeKind::New, position, parseDeclarations()));
  }
  case TokenKind::Backslash:
    return parseLambda();
  case TokenKind::If:
    return parseIf();
  case TokenKind::Case:
    return parseCase();
  case TokenKind::Let: {
    Position position = take().position;
    return parseLet(make(NodeKind::Group, position, parseDeclarations()));
  }
  case TokenKind::Do:
    return parseCommands(NodeKind::Do);
  case TokenKind::Action:
    return parseCommands(NodeKind::Action);
  case TokenKind::Request:
    return parseCommands(NodeKind::Request);
  case TokenKind::Template:
    return parseCommands(NodeKind::Template);
  default:
    return nullptr;
  }
}

const Node *Parser::parseParenthesized() {
  Position position = take().position;
  auto close = [&](const Node *node) {
    expect(TokenKind::RightParen, "')'");
    return node;
  };
  // No name that can be written starts with a digit.
  auto makeParameter = [&](size_t number) {
    return make(NodeKind::Variable, position, {},
                names.get(std::to_string(number)));
  };

  if (at(TokenKind::RightParen))
    return close(make(NodeKind::Tuple, position));
  if (at(TokenKind::Selector) || at(TokenKind::Label)) {
    const Node *parameter = makeParameter(0);
    return close(make(NodeKind::Lambda, position,
                      {parameter, parseSelections(parameter)}));
  }
  if (at(TokenKind::Comma)) {
    NodeList parts = {makeParameter(0)};
    while (consume(TokenKind::Comma))
      parts.push_back(makeParameter(parts.size()));
    parts.push_back(make(NodeKind::Tuple, position, parts));
    return close(make(NodeKind::Lambda, position, parts));
  }
  if (atOperator() &&
      (!atText("-") || token(1).kind == TokenKind::RightParen)) {
    const Node *op = parseOperator();
    if (at(TokenKind::RightParen))
      return close(op);
    return close(make(NodeKind::RightSection, position, {op, parseChain()}));
  }

  const Node *section = nullptr;
  const Node *first = parseChain(&section);
  if (section)
    return close(make(NodeKind::Apply, section->position, {section, first}));
  NodeList elements = {finishExpression(first)};
  while (consumeAligned(TokenKind::Comma))
    elements.push_back(parseExpression());
  return close(elements.size() == 1
                   ? elements.front()
                   : make(NodeKind::Tuple, position, elements));
}

const Node *Parser::parseBracketed() {
  Position position = take().position;
  NodeKind kind = NodeKind::List;
  NodeList parts;
  if (!at(TokenKind::RightBracket)) {
    do
      parts.push_back(parseExpression());
    while (consumeAligned(TokenKind::Comma));
  }
  if (parts.size() <= 2 && consume(TokenKind::DotDot)) {
    if (at(TokenKind::RightBracket))
      return fail(position, "a range needs an end, because lists are strict");
    kind = NodeKind::Range;
    parts.resize(2);
    parts.push_back(parseExpression());
  } else if (parts.size() == 1 && consume(TokenKind::Bar)) {
    kind = NodeKind::Comprehension;
    Nesting nesting(*this);
    do {
      nesting.deepen();
      parts.push_back(parseStatement());
    } while (consume(TokenKind::Comma));
  }
  expect(TokenKind::RightBracket, "']'");
  return make(kind, position, parts);
}

const Node *Parser::parseRecord() {
  Position position = here();
  NodeList parts = {nullptr};
  parseBraced([&] {
    if (at(TokenKind::RightBrace))
      return;
    if (token(1).kind != TokenKind::Equal) {
      parts.front() = parseExpression();
      expect(TokenKind::Bar, "'|' or '='");
    }
    do {
      Position start = here();
      Name *label = expectName(TokenKind::Variable, "a label");
      expect(TokenKind::Equal, "'='");
      parts.push_back(make(NodeKind::Field, start, {parseExpression()}, label));
    } while (consume(TokenKind::Comma));
  });
  return make(NodeKind::Record, position, parts);
}

const Node *Parser::parseLambda() {
  Position position = take().position;
  NodeList parts;
  {
    Nesting nesting(*this);
    nesting.deepen();
    while (const Node *pattern = parseAtom())
      parts.push_back(pattern);
  }
  if (parts.empty())
    return failExpected("a pattern");
  expect(TokenKind::Arrow, "'->'");
  parts.push_back(parseExpression());
  return make(NodeKind::Lambda, position, parts);
}

const Node *Parser::parseIf() {
  Position position = take().position;
  auto parseBranch = [&](TokenKind keyword, StringRef text) {
    if (at(TokenKind::Semicolon) && token(1).kind == keyword)
      take();
    expect(keyword, text);
    return parseExpression();
  };
  return make(NodeKind::If, position,
              {parseExpression(), parseBranch(TokenKind::Then, "'then'"),
               parseBranch(TokenKind::Else, "'else'")});
}

const Node *Parser::parseCase() {
  Position position = take().position;
  NodeList parts = {parseExpression()};
  expect(TokenKind::Of, "'of'");
  parseBlock([&] {
    const Node *pattern = parseChain();
    parts.push_back(make(NodeKind::Equation, pattern->position,
                         {pattern, parseBody(TokenKind::Arrow)}));
  });
  if (parts.size() == 1)
    return failExpected("an alternative");
  return make(NodeKind::Case, position, parts);
}

/// Takes `in let ... in let ...` as one sequence, so that it does not nest.
const Node *Parser::parseLet(const Node *firstGroup) {
  NodeList parts = {firstGroup};
  expect(TokenKind::In, "'in'");
  while (at(TokenKind::Let)) {
    Position position = take().position;
    parts.push_back(make(NodeKind::Group, position, parseDeclarations()));
    expect(TokenKind::In, "'in'");
  }
  parts.push_back(parseExpression());
  return make(NodeKind::Let, firstGroup->position, parts);
}

const Node *Parser::parseStatement(bool isGuard) {
  if (at(TokenKind::Let)) {
    Position position = take().position;
    Node *group = make(NodeKind::Group, position, parseDeclarations());
    if (!inTemplate && token().kind == TokenKind::In)
      return parseLet(group);
    group->kind = NodeKind::LetStatement;
    return group;
  }
  // In a guard, a type would run on into the `->` of an alternative.
  auto parseOperand = [&] {
    return isGuard ? parseChain() : parseExpression();
  };
  const Node *left = parseOperand();
  if (!consume(TokenKind::LeftArrow))
    return left;
  return make(NodeKind::Generator, left->position, {left, parseOperand()});
}

const Node *Parser::parseCommands(NodeKind kind) {
  Position position = take().position;
  NodeList parts;
  {
    SaveAndRestore outer(inTemplate, kind == NodeKind::Template);
    parseBlock([&] { parts.push_back(parseStatement()); });
  }
  if (kind == NodeKind::Template) {
    expect(TokenKind::In, "'in'");
    parts.push_back(parseExpression());
  }
  if (parts.empty())
    return failExpected("a statement");
  return make(kind, position, parts);
}
