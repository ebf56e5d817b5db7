//===- Lexer.cpp - From text to tokens ------------------------------------===//

#include "lib/Frontend/Syntax/Lexer.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/Unicode.h"

using namespace llvm;
using namespace subtype::frontend;

NameTable::NameTable() {
  using enum TokenKind;
  static constexpr std::pair<StringLiteral, TokenKind> reserved[] = {
      {"(", LeftParen},
      {")", RightParen},
      {"[", LeftBracket},
      {"]", RightBracket},
      {"{", LeftBrace},
      {"}", RightBrace},
      {",", Comma},
      {";", Semicolon},
      {"`", Backquote},
      {"_", Underscore},
      {"..", DotDot},
      {"::", DoubleColon},
      {"=", Equal},
      {"\\", Backslash},
      {"|", Bar},
      {"<-", LeftArrow},
      {"->", Arrow},
      {"=>", FatArrow},
      {"@", At},
      {":=", Assign},
      {"action", Action},
      {"alias", Alias},
      {"case", Case},
      {"class", Class},
      {"data", Data},
      {"deriving", Deriving},
      {"do", Do},
      {"else", Else},
      {"extern", Extern},
      {"if", If},
      {"import", Import},
      {"in", In},
      {"infix", Infix},
      {"infixl", Infix},
      {"infixr", Infix},
      {"instance", Instance},
      {"let", Let},
      {"monadic", Monadic},
      {"newtype", Data},
      {"of", Of},
      {"overload", Overload},
      {"recordClass", RecordClass},
      {"request", Request},
      {"struct", Struct},
      {"subtype", Subtype},
      {"template", Template},
      {"then", Then},
      {"type", Type},
      {"variantClass", VariantClass},
      {"where", Where}};
  for (auto [text, kind] : reserved)
    get(text)->reserved = kind;
}

namespace {

enum class Category : uint8_t { Other, Lower, Upper, Digit, Symbol };

struct Character {
  Category category = Category::Other;
  unsigned size = 1;
  UTF32 code = 0;
};

Category categorizeWide(UTF32 code) {
  if (code == 0xd7 || code == 0xf7 || code == 0xac || code == 0xb1 ||
      code == 0xb7 || (code >= 0x2190 && code <= 0x2bff))
    return Category::Symbol;
  // Spaces and punctuation that word processors put in.
  if ((code < 0xc0 && code != 0xb5 && code != 0xb2 && code != 0xb3) ||
      (code >= 0x2000 && code <= 0x206f) || code == 0x3000 || code == 0xfeff ||
      !sys::unicode::isPrintable(int(code)))
    return Category::Other;
  // These three are small letters that fold to other small letters.
  if (code == 0xb5 || code == 0x17f || code == 0x3c2)
    return Category::Lower;
  return sys::unicode::foldCharSimple(int(code)) == int(code) ? Category::Lower
                                                              : Category::Upper;
}

Category categorize(char c) {
  if ((c >= 'a' && c <= 'z') || c == '_')
    return Category::Lower;
  if (c >= 'A' && c <= 'Z')
    return Category::Upper;
  if (c >= '0' && c <= '9')
    return Category::Digit;
  switch (c) {
  case '!':
  case '#':
  case '$':
  case '%':
  case '&':
  case '*':
  case '+':
  case '.':
  case '/':
  case '<':
  case '=':
  case '>':
  case '?':
  case '@':
  case '\\':
  case '^':
  case '|':
  case '-':
  case '~':
  case ':':
    return Category::Symbol;
  default:
    return Category::Other;
  }
}

class Lexer {
public:
  Lexer(StringRef text, uint32_t file, NameTable &names)
      : cursor(text.begin()), end(text.end()), lineStart(cursor),
        measured(cursor), file(file), names(names) {
    tokens.reserve(text.size() / 3 + 1);
  }

  std::vector<Token> run();

private:
  char at(size_t offset) const {
    return offset < size_t(end - cursor) ? cursor[offset] : '\0';
  }
  Character characterAt(size_t offset) const {
    char first = at(offset);
    return isASCII(first) ? Character{categorize(first), 1, UTF32(first)}
                          : decodeAt(offset);
  }
  Character decodeAt(size_t offset) const;
  StringRef getText() const { return {start, size_t(cursor - start)}; }

  void advance();
  void skipLine();
  bool skipBlockComment();
  void skipSpace();
  void skipWord();
  void skipSymbols();
  bool atLineComment() const;
  bool atSelection() const;

  void beginToken();
  void add(TokenKind kind, StringRef text);
  void lexToken();
  void lexName();
  void lexNumber();
  void lexString();
  bool lexEscape(std::string &decoded);
  void lexPunctuation();

  const char *cursor, *end, *start = nullptr, *lineStart;
  /// `indent` is the layout column of `measured`, which only moves forward.
  const char *measured;
  uint32_t indent = 1;
  uint32_t file, line = 1;
  bool startsLine = true, followsSpace = true;
  NameTable &names;
  Token next{};
  std::vector<Token> tokens;
  std::vector<size_t> openBraces;
};

} // namespace

Character Lexer::decodeAt(size_t offset) const {
  const auto *from = reinterpret_cast<const UTF8 *>(cursor + offset);
  const UTF8 *to = from;
  UTF32 code = 0;
  if (convertUTF8Sequence(&to, reinterpret_cast<const UTF8 *>(end), &code,
                          strictConversion) != conversionOK)
    return {Category::Other, 1, *from};
  return {categorizeWide(code), unsigned(to - from), code};
}

void Lexer::advance() {
  if (*cursor++ != '\n')
    return;
  ++line;
  measured = lineStart = cursor;
  indent = 1;
  startsLine = true;
}

void Lexer::skipLine() {
  while (cursor != end && *cursor != '\n')
    ++cursor;
}

bool Lexer::atLineComment() const {
  size_t dashes = 0;
  while (at(dashes) == '-')
    ++dashes;
  // `--|` starts a documentation comment far more often than an operator.
  return dashes >= 2 &&
         (at(dashes) == '|' || categorize(at(dashes)) != Category::Symbol);
}

bool Lexer::skipBlockComment() {
  size_t depth = 0;
  do {
    if (cursor == end)
      return false;
    if (at(0) == '{' && at(1) == '-') {
      ++depth;
      cursor += 2;
    } else if (at(0) == '-' && at(1) == '}') {
      --depth;
      cursor += 2;
    } else {
      advance();
    }
  } while (depth);
  return true;
}

void Lexer::skipSpace() {
  const char *from = cursor;
  while (cursor != end) {
    if (isSpace(*cursor)) {
      advance();
    } else if (*cursor == '-' && atLineComment()) {
      skipLine();
    } else if (*cursor == '{' && at(1) == '-') {
      beginToken();
      if (!skipBlockComment())
        add(TokenKind::Error, "this comment is never closed");
    } else {
      break;
    }
  }
  followsSpace = cursor != from;
}

void Lexer::skipWord() {
  while (true) {
    while (isAlnum(at(0)))
      ++cursor;
    Character c = characterAt(0);
    if (c.code != '\'' &&
        (c.category == Category::Other || c.category == Category::Symbol))
      return;
    cursor += c.size;
  }
}

void Lexer::skipSymbols() {
  for (Character c; (c = characterAt(0)).category == Category::Symbol;)
    cursor += c.size;
}

void Lexer::beginToken() {
  for (; measured != cursor; ++measured) {
    if (*measured == '\t')
      indent += 8 - (indent - 1) % 8;
    else if ((*measured & 0xc0) != 0x80)
      ++indent;
  }
  start = cursor;
  next.position = {file, line, uint32_t(cursor - lineStart + 1)};
  next.indent = indent;
  next.startsLine = startsLine;
}

void Lexer::add(TokenKind kind, StringRef text) {
  next.name = names.get(text);
  bool mayBeReserved = kind != TokenKind::String && kind != TokenKind::Error;
  next.kind = mayBeReserved && next.name->reserved != TokenKind::End
                  ? next.name->reserved
                  : kind;
  next.length = cursor - start;
  tokens.push_back(next);
  startsLine = false;
}

bool Lexer::atSelection() const {
  if ((*cursor != '.' && *cursor != '#') || followsSpace || tokens.empty() ||
      characterAt(1).category != Category::Lower)
    return false;
  using enum TokenKind;
  return is_contained({Variable, Selector, Label, LeftParen, RightParen,
                       RightBracket, RightBrace},
                      tokens.back().kind);
}

/// Also takes a qualifier, as in `Prelude.map` and `Prelude.++`.
void Lexer::lexName() {
  while (characterAt(0).category == Category::Upper) {
    skipWord();
    Category after = characterAt(1).category;
    if (at(0) != '.' || at(1) == '.' || after == Category::Other ||
        after == Category::Digit)
      return add(TokenKind::Constructor, getText());
    ++cursor;
  }
  if (characterAt(0).category == Category::Lower) {
    skipWord();
    return add(TokenKind::Variable, getText());
  }
  bool isConstructor = *cursor == ':';
  skipSymbols();
  add(isConstructor ? TokenKind::ConstructorOperator : TokenKind::Operator,
      getText());
}

void Lexer::lexNumber() {
  auto skipDigits = [&] {
    while (isDigit(at(0)))
      ++cursor;
  };
  TokenKind kind = TokenKind::Integer;
  if (at(0) == '0' && StringRef("xob").contains(toLower(at(1))) &&
      isHexDigit(at(2))) {
    for (cursor += 2; isHexDigit(at(0));)
      ++cursor;
  } else {
    skipDigits();
    if (at(0) == '.' && isDigit(at(1))) {
      kind = TokenKind::Float;
      ++cursor;
      skipDigits();
    }
    size_t sign = at(1) == '-' || at(1) == '+';
    if (toLower(at(0)) == 'e' && isDigit(at(1 + sign))) {
      kind = TokenKind::Float;
      cursor += 1 + sign;
      skipDigits();
    }
  }
  // Read as two tokens, `1_000` and `2x` would be applications.
  StringRef digits = getText();
  if (at(0) != '\'')
    skipWord();
  if (digits.size() != getText().size())
    return add(TokenKind::Error,
               ("malformed number '" + getText() + "'").str());
  add(kind, digits);
}

/// Starts after the backslash.
bool Lexer::lexEscape(std::string &decoded) {
  if (size_t index = StringRef("abfnrtv\\\"'").find(at(0));
      index != StringRef::npos) {
    decoded += "\a\b\f\n\r\t\v\\\"'"[index];
    ++cursor;
    return true;
  }
  if (isSpace(at(0))) {
    size_t gap = 0;
    while (isSpace(at(gap)))
      ++gap;
    if (at(gap) != '\\')
      return false;
    for (size_t i = 0; i <= gap; ++i)
      advance();
    return true;
  }
  if (at(0) == '&') {
    ++cursor;
    return true;
  }
  unsigned radix = at(0) == 'x' ? 16 : at(0) == 'o' ? 8 : 10;
  cursor += radix != 10;
  StringRef rest(cursor, end - cursor);
  uint32_t code = 0;
  if (rest.consumeInteger(radix, code))
    return false;
  cursor = rest.begin();
  char bytes[UNI_MAX_UTF8_BYTES_PER_CODE_POINT], *last = bytes;
  if (!ConvertCodePointToUTF8(code, last))
    return false;
  decoded.append(bytes, last);
  return true;
}

void Lexer::lexString() {
  std::string decoded;
  bool isValid = true;
  for (++cursor; at(0) != '"';) {
    if (cursor == end || *cursor == '\n')
      return add(TokenKind::Error, "this string is never closed");
    if (char c = *cursor++; c != '\\')
      decoded += c;
    else
      isValid &= lexEscape(decoded);
  }
  ++cursor;
  if (!isValid)
    return add(TokenKind::Error, "this string has an invalid escape sequence");
  add(TokenKind::String, decoded);
}

void Lexer::lexPunctuation() {
  Character c = characterAt(0);
  cursor += c.size;
  if (c.code == '\'')
    return add(TokenKind::Error,
               "there are no character literals; write a string");
  if (c.code >= 0x80 || !StringRef("()[]{},;`").contains(char(c.code)))
    return add(TokenKind::Error,
               "unexpected character U+" + utohexstr(c.code, false, 4));
  if (c.code == '{')
    openBraces.push_back(tokens.size());
  else if (c.code == '}' && !openBraces.empty())
    openBraces.pop_back();
  add(TokenKind::Operator, getText());
}

void Lexer::lexToken() {
  beginToken();
  if (atSelection()) {
    TokenKind kind = *cursor++ == '.' ? TokenKind::Selector : TokenKind::Label;
    skipWord();
    return add(kind, getText().drop_front());
  }
  Category category = characterAt(0).category;
  if (category == Category::Digit)
    return lexNumber();
  if (category != Category::Other)
    return lexName();
  if (*cursor == '"')
    return lexString();
  lexPunctuation();
}

std::vector<Token> Lexer::run() {
  if (at(0) == '#' && at(1) == '!')
    skipLine();
  for (skipSpace(); cursor != end; skipSpace())
    lexToken();
  beginToken();
  add(TokenKind::End, "");

  // Braces switch layout off, so an open one would swallow the whole file.
  for (size_t index : openBraces) {
    tokens[index].kind = TokenKind::Error;
    tokens[index].name = names.get("this '{' is never closed");
  }
  return std::move(tokens);
}

std::vector<Token> subtype::frontend::tokenize(StringRef text, uint32_t file,
                                               NameTable &names) {
  return Lexer(text, file, names).run();
}
