//===- Lexer.h - From text to tokens ----------------------------*- C++ -*-===//

#ifndef SUBTYPE_FRONTEND_SYNTAX_LEXER_H
#define SUBTYPE_FRONTEND_SYNTAX_LEXER_H

#include "lib/Frontend/Syntax/Tree.h"

#include <vector>

namespace subtype::frontend {

enum class TokenKind : uint8_t {
  /// The end of the file. To the parser, also the end of an item of a block.
  End,
  /// Text that is no token. Its name is the message.
  Error,
  Variable,
  Constructor,
  Operator,
  ConstructorOperator,
  Integer,
  Float,
  String,
  /// `.x` and `#x` with no space on either side. Their name is `x`.
  Selector,
  Label,

  LeftParen,
  RightParen,
  LeftBracket,
  RightBracket,
  LeftBrace,
  RightBrace,
  Comma,
  Semicolon,
  Backquote,
  Underscore,
  DotDot,
  DoubleColon,
  Equal,
  Backslash,
  Bar,
  LeftArrow,
  Arrow,
  FatArrow,
  At,
  Assign,

  Action,
  Alias,
  Case,
  Class,
  Data,
  Deriving,
  Do,
  Else,
  Extern,
  If,
  Import,
  In,
  Infix,
  Instance,
  Let,
  Monadic,
  Of,
  Overload,
  RecordClass,
  Request,
  Struct,
  Subtype,
  Template,
  Then,
  Type,
  VariantClass,
  Where,
};

/// One word, literal or punctuation mark of the source.
struct Token {
  Name *name;
  Position position;
  /// In bytes.
  uint32_t length;
  /// The column for layout: in characters, with a tab stop every eight.
  uint32_t indent;
  TokenKind kind;
  bool startsLine;
};

/// Splits `text`, which is UTF-8, into tokens, of which the last is `End`.
std::vector<Token> tokenize(llvm::StringRef text, uint32_t file,
                            NameTable &names);

} // namespace subtype::frontend

#endif // SUBTYPE_FRONTEND_SYNTAX_LEXER_H
