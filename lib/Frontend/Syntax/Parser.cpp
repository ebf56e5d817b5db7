//===- Parser.cpp - Tokens, layout and error recovery ---------------------===//

#include "lib/Frontend/Syntax/Parser.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;
using namespace subtype::frontend;

void Parser::Nesting::deepen() {
  if (++parser.depth > maxNesting)
    parser.fail(parser.here(),
                "nesting is deeper than the limit of " + Twine(maxNesting));
}

bool Parser::atText(StringRef text) const {
  return !at(TokenKind::End) && !at(TokenKind::String) &&
         !at(TokenKind::Selector) && !at(TokenKind::Label) &&
         token().name->text == text;
}

bool Parser::consume(TokenKind kind) {
  if (!at(kind))
    return false;
  ++index;
  return true;
}

bool Parser::consumeText(StringRef text) {
  return atText(text) && consume(peek());
}

bool Parser::consumeAligned(TokenKind kind) {
  if (failed || token().kind != kind ||
      (token().startsLine && token().indent < indent))
    return false;
  ++index;
  return true;
}

void Parser::expect(TokenKind kind, StringRef what) {
  if (!consumeAligned(kind))
    failExpected(what);
}

Name *Parser::expectName(TokenKind kind, StringRef what) {
  if (at(kind))
    return take().name;
  failExpected(what);
  return names.get("");
}

Node *Parser::takeLeaf(NodeKind kind) {
  const Token &leaf = take();
  return make(kind, leaf.position, {}, leaf.name);
}

Node *Parser::fail(Position position, const Twine &message) {
  if (!failed)
    result.errors.push_back({position, message.str()});
  failed = true;
  return make(NodeKind::Broken, position);
}

Node *Parser::failExpected(const Twine &what) {
  const Token &found = token();
  if (at(TokenKind::Error))
    return fail(found.position, found.name->text);
  if (at(TokenKind::End) && index) {
    // The next token is innocent: it starts another item.
    const Token &last = tokens[index - 1];
    Position end = last.position;
    end.column += last.length;
    return fail(end, "expected " + what);
  }
  if (at(TokenKind::String))
    return fail(found.position, "expected " + what + ", found a string");
  StringRef prefix = at(TokenKind::Selector) ? "."
                     : at(TokenKind::Label)  ? "#"
                                             : "";
  return fail(found.position, "expected " + what + ", found '" + prefix +
                                  found.name->text + "'");
}

//===----------------------------------------------------------------------===//
// Layout
//===----------------------------------------------------------------------===//

bool Parser::canStartItem() const {
  using enum TokenKind;
  if (token().kind == Operator)
    return !failed && token().name->text == "-";
  return !failed && !is_contained({End, In, Where, Then, Else, Of, Deriving,
                                   RightParen, RightBracket, RightBrace, Comma,
                                   ConstructorOperator, Backquote},
                                  token().kind);
}

void Parser::parseBraced(function_ref<void()> parseContents) {
  SaveAndRestore outer(indent, 0U);
  take();
  parseContents();
  expect(TokenKind::RightBrace, "'}'");
}

void Parser::parseBlock(function_ref<void()> parseItem) {
  if (at(TokenKind::LeftBrace)) {
    return parseBraced([&] {
      do {
        if (!at(TokenKind::Semicolon) && !at(TokenKind::RightBrace))
          parseItem();
      } while (consume(TokenKind::Semicolon));
    });
  }
  if (at(TokenKind::End))
    return;
  SaveAndRestore outer(indent, token().indent);
  while (canStartItem()) {
    itemStart = index;
    if (!at(TokenKind::Semicolon))
      parseItem();
    bool isSeparated = consumeAligned(TokenKind::Semicolon);
    if (token().startsLine ? token().indent < indent ||
                                 (token().indent > indent && !isSeparated)
                           : !isSeparated)
      return;
  }
}

//===----------------------------------------------------------------------===//
// The top level
//===----------------------------------------------------------------------===//

/// The names that the declaration at the start of `tokens` relates.
static SmallVector<Name *, 2> getNamesInHead(ArrayRef<Token> tokens) {
  using enum TokenKind;
  TokenKind keyword = tokens.consume_front().kind;
  // A type's own name is suspect already.
  if (!tokens.empty() && (keyword == Data || keyword == Struct))
    tokens.consume_front();
  SmallVector<Name *, 2> names;
  for (const Token &next : tokens) {
    if (is_contained({Equal, Where, Semicolon, Instance, Subtype, Overload,
                      Data, Struct},
                     next.kind))
      break;
    if (next.kind == Constructor ||
        (keyword == Overload && names.empty() && next.kind != LeftParen))
      names.push_back(next.name);
  }
  return names;
}

/// Skips the declaration that begins at `start`, and leaves behind what keeps
/// its names from causing more errors.
void Parser::recover(size_t start) {
  using enum TokenKind;
  index = std::max(index, start + 1);
  auto startsDeclaration = [&](const Token &next) {
    return next.kind == End || (next.startsLine && next.indent <= indent &&
                                next.kind != RightBrace);
  };
  while (!startsDeclaration(token()))
    ++index;
  index = std::min(index, tokens.size() - 1);
  failed = false;

  if (salvage) {
    result.declarations.push_back(salvage);
    ++start;
  }
  ArrayRef<Token> skipped = ArrayRef(tokens).slice(start, index - start);
  if (skipped.size() > 1 && skipped.front().kind == Monadic)
    skipped = skipped.drop_front();
  if (skipped.empty())
    return;

  // A value is named before its `=`, and after a `;` another may follow.
  TokenKind first = skipped.front().kind;
  bool isValue = is_contained({Variable, LeftParen, LeftBracket}, first) &&
                 (skipped.front().name->text != "colour");
  bool mayDefine = !salvage;
  for (const Token &next : skipped) {
    if (is_contained({Instance, Subtype, Overload, Data, Struct}, next.kind))
      result.lostDeclarations.push_back(
          getNamesInHead(skipped.drop_front(&next - skipped.begin())));
    result.lostImport |= next.kind == Import;
    if (isValue && (next.kind == Equal || next.kind == DoubleColon))
      mayDefine = false;
    mayDefine |= next.kind == Semicolon;
    next.name->isSuspect |= mayDefine;
  }

  if (skipped.size() < 2 || salvage)
    return;
  const Token *defined = nullptr;
  NodeKind kind = NodeKind::Broken;
  if (first == Variable && isValue) {
    bool isInfix = skipped[1].kind == Operator && skipped.size() > 3 &&
                   skipped[3].kind == Equal;
    defined = &skipped[isInfix];
  } else if (is_contained({Data, Struct, Type, Alias}, first) &&
             skipped[1].kind == Constructor) {
    defined = &skipped[1];
    kind = NodeKind::Abstract;
  }
  if (defined)
    result.declarations.push_back(
        make(kind, defined->position, {}, defined->name));
}

void Parser::parseHeader() {
  if (!atText("module") || token(1).kind != TokenKind::Constructor)
    return;
  index += 2;
  if (at(TokenKind::LeftParen))
    result.exports = parseItems();
  expect(TokenKind::Where, "'where'");
  if (!failed)
    return;
  result.exports = nullptr;
  indent = 1;
  recover(0);
}

ParsedFile Parser::parse() {
  parseHeader();
  bool isBraced = consume(TokenKind::LeftBrace);
  indent = isBraced ? 0 : token().indent;
  while (token().kind != TokenKind::End) {
    size_t start = itemStart = index;
    salvage = nullptr;
    if (consume(TokenKind::Semicolon))
      continue;
    if (isBraced && token(1).kind == TokenKind::End &&
        consume(TokenKind::RightBrace))
      break;
    if (token().startsLine)
      indent = std::min(indent, token().indent);

    const Node *declaration = parseTopDeclaration();
    if (!at(TokenKind::End) && !at(TokenKind::Semicolon) &&
        !(isBraced && at(TokenKind::RightBrace))) {
      if (token().startsLine && !at(TokenKind::Error) && canStartItem())
        fail(here(), "this line is not aligned with any block before it");
      failExpected("the end of the declaration");
    }
    if (failed)
      recover(start);
    else
      result.declarations.push_back(declaration);
  }
  return std::move(result);
}

ParsedFile subtype::frontend::parseFile(StringRef text, uint32_t file,
                                        NameTable &names, Arena &arena) {
  return Parser(tokenize(text, file, names), names, arena).parse();
}
