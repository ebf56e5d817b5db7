//===- ParseDeclarations.cpp - Declarations -------------------------------===//

#include "lib/Frontend/Syntax/Parser.h"

using namespace llvm;
using namespace subtype::frontend;

//===----------------------------------------------------------------------===//
// Values
//===----------------------------------------------------------------------===//

bool Parser::atValueName() const {
  return at(TokenKind::Variable) ||
         (at(TokenKind::LeftParen) && token(1).kind == TokenKind::Operator &&
          token(2).kind == TokenKind::RightParen);
}

const Node *Parser::parseValueName() {
  if (!atValueName())
    return failExpected("a name");
  bool isOperator = consume(TokenKind::LeftParen);
  const Node *name = takeLeaf(NodeKind::Variable);
  index += isOperator;
  return name;
}

Node *Parser::parseSignature(NodeKind kind, bool mayBeLazy) {
  Position position = here();
  NodeList parts = {nullptr};
  do
    parts.push_back(parseValueName());
  while (consume(TokenKind::Comma));
  expect(TokenKind::DoubleColon, "'::'");
  if (Position start = here(); mayBeLazy && consumeText("~"))
    parts.front() = make(NodeKind::Scheme, start,
                         {make(NodeKind::Lazy, start, {parseType()})});
  else
    parts.front() = parseScheme();
  return make(kind, position, parts);
}

const Node *Parser::parseFixity() {
  const Token &keyword = take();
  Fixity fixity;
  char last = keyword.name->text.back();
  fixity.associativity = last == 'l'   ? Fixity::Left
                         : last == 'r' ? Fixity::Right
                                       : Fixity::None;
  if (at(TokenKind::Integer)) {
    if (token().length != 1)
      return fail(here(), "a precedence is between 0 and 9");
    fixity.precedence = take().name->text.front() - '0';
  }
  NodeList operators;
  do
    operators.push_back(parseOperator());
  while (consume(TokenKind::Comma));
  Node *node = make(NodeKind::Fixity, keyword.position, operators);
  node->detail = fixity.pack();
  return node;
}

/// If `left` applies a variable, prefix or infix, returns the variable and adds
/// its arguments to `patterns`.
static const Node *splitEquation(Arena &arena, const Node *left,
                                 SmallVectorImpl<const Node *> &patterns) {
  if (left->is(NodeKind::Variable))
    return left;
  if (left->is(NodeKind::Apply)) {
    const Node *name = splitEquation(arena, left->child(0), patterns);
    append_range(patterns, left->children.drop_front());
    return name;
  }
  if (!left->is(NodeKind::Chain))
    return nullptr;
  Nodes items = left->children;
  for (size_t i = 0; i < items.size(); ++i) {
    i += items[i]->is(NodeKind::Negate) ? 2 : 1;
    if (i == items.size() || !items[i]->is(NodeKind::Variable)) {
      continue;
    }
    for (Nodes side : {items.take_front(i), items.drop_front(i + 1)})
      patterns.push_back(side.size() == 1
                             ? side.front()
                             : createNode(arena, NodeKind::Chain,
                                          side.front()->position, side));
    return items[i];
  }
  return nullptr;
}

Node *Parser::parseBinding() {
  using enum TokenKind;
  if (!is_contained({Variable, Constructor, LeftParen, LeftBracket, Underscore,
                     Integer, Float, String},
                    peek()) &&
      !atText("-"))
    return failExpected("a declaration");
  const Node *left = parseChain();
  const Node *body = parseBody(Equal);
  if (failed)
    return make(NodeKind::Broken, left->position);
  NodeList parts;
  const Node *name = splitEquation(arena, left, parts);
  if (!name)
    return make(NodeKind::PatternBinding, left->position, {left, body});
  parts.push_back(body);
  return make(NodeKind::Equation, name->position, parts, name->name);
}

const Node *Parser::parseBody(TokenKind separator) {
  StringRef what = separator == TokenKind::Equal ? "'='" : "'->'";
  Position position = here();
  NodeList parts = {nullptr};
  Nesting nesting(*this);
  bool isGuarded = at(TokenKind::Bar);
  do {
    NodeList guarded;
    Position start = here();
    if (consume(TokenKind::Bar)) {
      do {
        nesting.deepen();
        guarded.push_back(parseStatement(/*isGuard=*/true));
      } while (consume(TokenKind::Comma));
    }
    if (!consume(separator))
      return failExpected(what);
    guarded.push_back(parseExpression());
    parts.push_back(make(NodeKind::Guarded, start, guarded));
  } while (isGuarded && at(TokenKind::Bar));

  if (consume(TokenKind::Where))
    parts.front() = make(NodeKind::Group, position, parseDeclarations());
  return make(NodeKind::Body, position, parts);
}

const Node *Parser::parseDeclaration() {
  if (at(TokenKind::Infix))
    return parseFixity();
  if (atValueName() &&
      is_contained({TokenKind::DoubleColon, TokenKind::Comma},
                   token(at(TokenKind::Variable) ? 1 : 3).kind))
    return parseSignature(NodeKind::Signature);
  if (!consume(TokenKind::Monadic))
    return parseBinding();
  Node *equation = parseBinding();
  if (!equation->is(NodeKind::Equation))
    return fail(equation->position, "'monadic' needs the name of a function");
  equation->detail = 1;
  return equation;
}

Parser::NodeList Parser::parseDeclarations() {
  Nesting nesting(*this);
  nesting.deepen();
  NodeList declarations;
  parseBlock([&] { declarations.push_back(parseDeclaration()); });
  return declarations;
}

Parser::NodeList Parser::parseMembers() {
  return consume(TokenKind::Where) ? parseDeclarations() : NodeList();
}

//===----------------------------------------------------------------------===//
// Imports and exports
//===----------------------------------------------------------------------===//

const Node *Parser::parseItems() {
  Position position = take().position;
  NodeList items;
  do {
    if (at(TokenKind::RightParen))
      break;
    Position start = here();
    Name *name =
        at(TokenKind::Constructor) ? take().name : parseValueName()->name;
    Node *item = make(NodeKind::Item, start, {}, name);
    items.push_back(item);
    if (!consume(TokenKind::LeftParen))
      continue;
    item->detail = consume(TokenKind::DotDot);
    while (at(TokenKind::Constructor) || at(TokenKind::Variable)) {
      items.push_back(takeLeaf(NodeKind::Item));
      consume(TokenKind::Comma);
    }
    expect(TokenKind::RightParen, "')'");
  } while (consume(TokenKind::Comma));
  expect(TokenKind::RightParen, "')'");
  return make(NodeKind::Group, position, items);
}

const Node *Parser::parseImport() {
  take();
  uint8_t flags = consumeText("qualified") ? ImportQualified : 0;
  Position position = here();
  Name *name = expectName(TokenKind::Constructor, "the name of a module");
  const Node *alias = nullptr, *items = nullptr;
  if (consumeText("as"))
    alias = at(TokenKind::Constructor) ? takeLeaf(NodeKind::Constructor)
                                       : failExpected("the name of a module");
  if (consumeText("hiding"))
    flags |= ImportHiding;
  if (at(TokenKind::LeftParen))
    items = parseItems();
  else if (flags & ImportHiding)
    failExpected("'('");
  Node *node = make(NodeKind::Import, position, {alias, items}, name);
  node->detail = flags;
  return node;
}

//===----------------------------------------------------------------------===//
// Types and classes
//===----------------------------------------------------------------------===//

Node *Parser::makeTypeDeclaration(NodeKind kind, Position position, Name *name,
                                  const TypeDeclaration &parts) {
  NodeList groups;
  for (Nodes group : {parts.parameters, parts.bases, parts.matches,
                      parts.members, parts.derived})
    groups.push_back(make(NodeKind::Group, position, group));
  return make(kind, position, groups, name);
}

Parser::NodeList Parser::parseParameters(bool allowVariance) {
  NodeList parameters;
  while (true) {
    char variance = atText("+") ? '+' : atText("-") ? '-' : '=';
    if (variance != '=' && !allowVariance)
      fail(here(), "only the parameters of an abstract type have a written "
                   "variance");
    else if (variance != '=')
      take();
    if (!at(TokenKind::Variable)) {
      if (variance != '=')
        failExpected("a type variable");
      return parameters;
    }
    Node *parameter = takeLeaf(NodeKind::TypeVariable);
    parameter->detail = variance;
    parameters.push_back(parameter);
  }
}

const Node *Parser::parseVariant() {
  Position position = here();
  Name *name = nullptr;
  if (at(TokenKind::LeftParen) &&
      token(1).kind == TokenKind::ConstructorOperator) {
    take();
    name = take().name;
    expect(TokenKind::RightParen, "')'");
  }

  NodeList fields;
  auto parseFields = [&] {
    fields.clear();
    while (atTypeAtom() || atText("~") || atText("!")) {
      Position start = here();
      bool isLazy = !consumeText("!") && consumeText("~");
      const Node *type = parseTypeAtom();
      fields.push_back(isLazy ? make(NodeKind::Lazy, start, {type}) : type);
    }
  };
  auto parseOperand = [&]() -> const Node * {
    if (fields.empty())
      return failExpected("a type");
    return fields.size() == 1
               ? fields.front()
               : make(NodeKind::TypeApply, fields.front()->position, fields);
  };

  parseFields();
  if (name)
    return make(NodeKind::Variant, position, fields, name);
  if (at(TokenKind::ConstructorOperator) || at(TokenKind::Backquote)) {
    const Node *left = parseOperand(), *op = parseOperator();
    if (!op->is(NodeKind::Constructor))
      return fail(op->position, "a constructor starts with a capital letter");
    parseFields();
    Node *variant =
        make(NodeKind::Variant, op->position, {left, parseOperand()}, op->name);
    variant->detail = 1;
    return variant;
  }
  if (fields.empty())
    return failExpected("a constructor");
  if (!fields.front()->is(NodeKind::TypeName))
    return fail(position, "a constructor starts with a capital letter");
  return make(NodeKind::Variant, position, Nodes(fields).drop_front(),
              fields.front()->name);
}

Parser::NodeList Parser::parseDeriving() {
  NodeList classes;
  if (!consume(TokenKind::Deriving))
    return classes;
  bool isList = consume(TokenKind::LeftParen);
  if (isList && consume(TokenKind::RightParen))
    return classes;
  do
    classes.push_back(at(TokenKind::Constructor) ? takeLeaf(NodeKind::TypeName)
                                                 : failExpected("a class"));
  while (isList && consume(TokenKind::Comma));
  if (isList)
    expect(TokenKind::RightParen, "')'");
  return classes;
}

const Node *Parser::parseTypeDeclaration(NodeKind kind) {
  take();
  Position position = here();
  Name *name = nullptr;
  if (at(TokenKind::LeftBracket) && token(1).kind == TokenKind::RightBracket)
    name = parseTypeAtom()->name;
  else
    name = expectName(TokenKind::Constructor, "the name of a type");
  NodeList parameters = parseParameters(kind == NodeKind::Abstract);

  NodeList bases, matches, members, derived;
  auto parseBases = [&](NodeList &list) {
    do
      list.push_back(parseTypeApplication());
    while (consume(TokenKind::Comma));
  };
  if (kind == NodeKind::Abstract && at(TokenKind::Equal)) {
    fail(here(), "'type' declares an abstract type; write 'alias' to give a "
                 "type another name");
  } else if (kind == NodeKind::Alias) {
    expect(TokenKind::Equal, "'='");
    bases.push_back(parseType());
  } else if (kind == NodeKind::Data) {
    if (consumeText(":>"))
      parseBases(bases);
    if (consume(TokenKind::Equal)) {
      do
        members.push_back(parseVariant());
      while (consume(TokenKind::Bar));
    }
    derived = parseDeriving();
  } else if (kind == NodeKind::Struct) {
    while (atText("<:") || atText("#"))
      parseBases(take().name->text == "#" ? matches : bases);
    if (consume(TokenKind::Where))
      parseBlock([&] {
        members.push_back(
            parseSignature(NodeKind::Signature, /*mayBeLazy=*/true));
      });
    derived = parseDeriving();
  }

  TypeDeclaration parts;
  parts.parameters = parameters;
  parts.bases = bases;
  parts.matches = matches;
  parts.members = members;
  parts.derived = derived;
  return makeTypeDeclaration(kind, position, name, parts);
}

const Node *Parser::parseClass(ClassForm form) {
  take();
  const Node *scheme = parseScheme();
  const Node *head = scheme->child(0);
  NodeList parameters;
  if (form == ClassForm::Variant || form == ClassForm::Record) {
    if (!head->is(NodeKind::Matches))
      return fail(head->position, "expected a head like 'm # Name'");
    parameters.push_back(head->child(0));
    head = head->child(1);
  }
  if (head->is(NodeKind::TypeApply)) {
    append_range(parameters, head->children.drop_front());
    head = head->child(0);
  }
  if (!head->is(NodeKind::TypeName) || head->name->text == "[]" ||
      head->name->text == "->")
    return fail(head->position, "expected the name of a class");
  if (parameters.empty() && form == ClassForm::Colour)
    parameters.push_back(
        make(NodeKind::TypeVariable, head->position, {}, names.get("a")));
  if (parameters.empty())
    return fail(head->position, "a class needs a parameter");
  for (const Node *parameter : parameters)
    if (!parameter->is(NodeKind::TypeVariable))
      return fail(parameter->position,
                  "the parameters of a class are type variables");

  if (form == ClassForm::Variant || form == ClassForm::Record)
    addFixedParameters(scheme->children.drop_front(), parameters);

  NodeList members = form == ClassForm::Colour ? NodeList() : parseMembers();
  TypeDeclaration parts;
  parts.parameters = parameters;
  parts.bases = scheme->children.drop_front();
  parts.members = members;
  Node *node =
      makeTypeDeclaration(NodeKind::Class, head->position, head->name, parts);
  node->detail = uint8_t(form);
  return node;
}

const Node *Parser::parseCoercion() {
  Position position = take().position;
  const Node *scheme = parseScheme();
  if (!scheme->child(0)->is(NodeKind::Below))
    return failExpected("'<:'");
  if (at(TokenKind::Equal))
    salvage = make(NodeKind::Coercion, position,
                   {scheme, make(NodeKind::Broken, position)});
  return make(
      NodeKind::Coercion, position,
      {scheme, consume(TokenKind::Equal) ? parseExpression() : nullptr});
}

const Node *Parser::parseOverload() {
  take();
  const Node *name = parseValueName();
  expect(TokenKind::DoubleColon, "'::'");
  const Node *scheme = parseScheme();
  if (at(TokenKind::Equal))
    salvage =
        make(NodeKind::Overload, name->position,
             {scheme, make(NodeKind::Broken, name->position)}, name->name);
  expect(TokenKind::Equal, "'='");
  return make(NodeKind::Overload, name->position, {scheme, parseExpression()},
              name->name);
}

const Node *Parser::parseInstance() {
  Position position = take().position;
  NodeList parts = {parseScheme()};
  if (at(TokenKind::Where))
    salvage = make(NodeKind::Instance, position,
                   {parts.front(), make(NodeKind::Broken, position)});
  append_range(parts, parseMembers());
  return make(NodeKind::Instance, position, parts);
}

/// `colour Basic` is a declaration, and `colour Red = ...` an equation.
bool Parser::atColour() const {
  if (!atText("colour") || token(1).kind != TokenKind::Constructor)
    return false;
  for (size_t ahead = 2;; ++ahead) {
    const Token &next = token(ahead);
    if (next.kind == TokenKind::End || next.kind == TokenKind::Semicolon ||
        (next.startsLine && next.indent <= indent))
      return true;
    if (next.kind != TokenKind::Variable)
      return false;
  }
}

const Node *Parser::parseTopDeclaration() {
  switch (peek()) {
  case TokenKind::Import:
    return parseImport();
  case TokenKind::Type:
    return parseTypeDeclaration(NodeKind::Abstract);
  case TokenKind::Alias:
    return parseTypeDeclaration(NodeKind::Alias);
  case TokenKind::Data:
    return parseTypeDeclaration(NodeKind::Data);
  case TokenKind::Struct:
    return parseTypeDeclaration(NodeKind::Struct);
  case TokenKind::Class:
    return parseClass(ClassForm::Ordinary);
  case TokenKind::VariantClass:
    return parseClass(ClassForm::Variant);
  case TokenKind::RecordClass:
    return parseClass(ClassForm::Record);
  case TokenKind::Subtype:
    return parseCoercion();
  case TokenKind::Overload:
    return parseOverload();
  case TokenKind::Instance:
    return parseInstance();
  case TokenKind::Extern: {
    take();
    Name *linkName = at(TokenKind::String) ? take().name : nullptr;
    Node *node = parseSignature(NodeKind::Extern);
    node->name = linkName;
    return node;
  }
  default:
    return atColour() ? parseClass(ClassForm::Colour) : parseDeclaration();
  }
}
