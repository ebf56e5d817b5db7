//===- Parser.h - The recursive-descent parser ------------------*- C++ -*-===//
//
// Layout inserts no tokens. Instead `peek` answers `End` at a token that is not
// indented further than the enclosing block, and a block ends at whatever its
// last item cannot take, which is Haskell's parse-error rule.
//
// After an error `peek` always answers `End`, so every loop and recursion ends
// by itself and no function has to test for failure. The top level then drops
// the declaration.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_FRONTEND_SYNTAX_PARSER_H
#define SUBTYPE_FRONTEND_SYNTAX_PARSER_H

#include "lib/Frontend/Syntax/Lexer.h"
#include "lib/Frontend/Syntax/Parse.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/Twine.h"

namespace subtype::frontend {

/// Turns the tokens of one file into its syntax tree.
class Parser {
public:
  Parser(std::vector<Token> tokens, NameTable &names, Arena &arena)
      : tokens(std::move(tokens)), names(names), arena(arena) {}

  ParsedFile parse();

private:
  using NodeList = llvm::SmallVector<const Node *, 4>;

  /// Counts levels of nesting while it lives.
  class Nesting {
  public:
    explicit Nesting(Parser &parser) : parser(parser), outer(parser.depth) {}
    Nesting(const Nesting &) = delete;
    ~Nesting() { parser.depth = outer; }
    void deepen();

  private:
    Parser &parser;
    unsigned outer;
  };

  // Tokens, layout and recovery: Parser.cpp.
  const Token &token(size_t ahead = 0) const {
    return tokens[std::min(index + ahead, tokens.size() - 1)];
  }
  TokenKind peek() const {
    const Token &next = tokens[index];
    bool isOffside =
        next.startsLine && next.indent <= indent && index != itemStart;
    return failed || isOffside ? TokenKind::End : next.kind;
  }
  bool at(TokenKind kind) const { return peek() == kind; }
  Position here() const { return tokens[index].position; }
  const Token &take() { return tokens[index++]; }
  /// For names and operators that are special only in some places.
  bool atText(llvm::StringRef text) const;
  bool consume(TokenKind kind);
  bool consumeText(llvm::StringRef text);
  /// Also takes a token that is level with the enclosing block.
  bool consumeAligned(TokenKind kind);
  void expect(TokenKind kind, llvm::StringRef what);
  Name *expectName(TokenKind kind, llvm::StringRef what);
  Node *fail(Position position, const llvm::Twine &message);
  Node *failExpected(const llvm::Twine &what);
  Node *make(NodeKind kind, Position position, Nodes children = {},
             Name *name = nullptr) {
    return createNode(arena, kind, position, children, name);
  }
  Node *takeLeaf(NodeKind kind);
  bool canStartItem() const;
  void parseBlock(llvm::function_ref<void()> parseItem);
  /// Parses what stands between braces, where layout does not apply.
  void parseBraced(llvm::function_ref<void()> parseContents);
  void parseHeader();
  void recover(size_t start);

  // ParseDeclarations.cpp.
  const Node *parseTopDeclaration();
  const Node *parseDeclaration();
  NodeList parseDeclarations();
  NodeList parseMembers();
  bool atValueName() const;
  const Node *parseValueName();
  Node *parseSignature(NodeKind kind, bool mayBeLazy = false);
  const Node *parseFixity();
  Node *parseBinding();
  const Node *parseBody(TokenKind separator);
  const Node *parseItems();
  const Node *parseImport();
  NodeList parseParameters(bool allowVariance);
  const Node *parseVariant();
  NodeList parseDeriving();
  const Node *parseTypeDeclaration(NodeKind kind);
  const Node *parseClass(ClassForm form);
  const Node *parseCoercion();
  const Node *parseOverload();
  const Node *parseInstance();
  bool atColour() const;
  Node *makeTypeDeclaration(NodeKind kind, Position position, Name *name,
                            const TypeDeclaration &parts);

  // ParseExpressions.cpp.
  const Node *parseExpression();
  const Node *finishExpression(const Node *chain);
  bool atOperator() const;
  const Node *parseOperator();
  /// A chain that ends in an operator is allowed if `section` is given.
  const Node *parseChain(const Node **section = nullptr);
  const Node *parseApplication();
  const Node *parseSelections(const Node *operand);
  const Node *parseAtom();
  const Node *parseParenthesized();
  const Node *parseBracketed();
  const Node *parseRecord();
  const Node *parseLambda();
  const Node *parseIf();
  const Node *parseCase();
  const Node *parseLet(const Node *firstGroup);
  const Node *parseStatement(bool isGuard = false);
  const Node *parseCommands(NodeKind kind);

  // ParseTypes.cpp.
  const Node *parseScheme();
  static void addFixedParameters(Nodes bases, NodeList &parameters);
  const Node *parseConstraintOrType();
  const Node *parseType();
  const Node *parseTypeApplication();
  bool atTypeAtom() const;
  const Node *parseTypeAtom();
  const Node *parseRecordType();

  std::vector<Token> tokens;
  NameTable &names;
  Arena &arena;
  ParsedFile result;
  /// What to keep of the current declaration if it fails: its complete head.
  const Node *salvage = nullptr;
  size_t index = 0;
  /// The first token of the item being parsed, which is never offside.
  size_t itemStart = 0;
  /// The column of the enclosing block, or 0 between braces.
  uint32_t indent = 0;
  unsigned depth = 0;
  bool failed = false;
  /// The enclosing block is a template, to which an aligned `in` belongs.
  bool inTemplate = false;
};

} // namespace subtype::frontend

#endif // SUBTYPE_FRONTEND_SYNTAX_PARSER_H
