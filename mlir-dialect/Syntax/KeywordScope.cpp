//===- KeywordScope.cpp - Variables that hide a keyword -------------------===//

#include "mlir-dialect/Syntax/KeywordScope.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

#include <cassert>
#include <cstring>

using namespace llvm;
using namespace subtype;
using namespace subtype::syntax;

/// MLIR starts a new parser for each op, and passes it nothing of the last.
static thread_local KeywordScope *outermost = nullptr;

bool syntax::isHideableKeyword(StringRef name) {
  return is_contained({"i", "si", "ui", "attr", "region"}, name);
}

static const char *skipNameCharacters(const char *text) {
  while (isAlnum(*text) || is_contained({'_', '$', '.'}, *text))
    ++text;
  return text;
}

StringRef syntax::takeName(const char *text) {
  if (!isAlpha(*text) && *text != '_')
    return {text, 0};
  return {text, size_t(skipNameCharacters(text) - text)};
}

StringRef syntax::takeToken(const char *&text) {
  while (isSpace(*text) || (text[0] == '/' && text[1] == '/'))
    text += isSpace(*text) ? 1 : std::strcspn(text, "\n");
  const char *start = text;
  if (is_contained({'@', '%', '^', '#', '!'}, *text))
    ++text;
  if (*text == '"') {
    for (++text; *text && *text != '"';)
      text += text[0] == '\\' && text[1] ? 2 : 1;
    text += *text == '"';
  } else {
    text = skipNameCharacters(text);
  }
  if (text == start && *text)
    text += is_contained({"->", "=>", "<:", "<="}, StringRef(text, 2)) ? 2 : 1;
  return {start, size_t(text - start)};
}

/// Returns the keywords that the op or type at `text` writes where a
/// constructor variable can stand by itself: as an argument or a parameter of a
/// symbol, on a side of a constraint, or after `forall` or `as`. It reads the
/// text because the variable may be applied before that place, as in a block
/// argument.
static SmallVector<StringRef, 1> findVariables(const char *text) {
  struct Bracket {
    bool isAngle, listsVariables;
  };
  SmallVector<Bracket> brackets;
  SmallVector<StringRef, 1> variables;
  StringRef previous, token, next = takeToken(text);
  bool isType = next == "<";
  while (!next.empty()) {
    // A sign may stand before a parameter.
    if (token != "+" && token != "-")
      previous = token;
    token = std::exchange(next, takeToken(text));

    bool closes = is_contained({")", "]", "}"}, token);
    bool startsOp = takeName(token.data()).contains('.') ||
                    (token.starts_with("\"") && next == "(");
    if (brackets.empty() && (closes || startsOp))
      break;
    if (is_contained({"<", "(", "[", "{"}, token)) {
      brackets.push_back({token == "<", token == "<" ? previous.starts_with("@")
                                                     : previous == "forall"});
    } else if (closes ||
               (token == ">" && !brackets.empty() && brackets.back().isAngle)) {
      brackets.pop_back();
      if (isType && brackets.empty())
        break;
    } else if (isHideableKeyword(token) && next != "<" &&
               !is_contained(variables, token)) {
      bool isListed = !brackets.empty() && brackets.back().listsVariables &&
                      is_contained({"<", "[", ","}, previous) &&
                      is_contained({">", "]", ","}, next);
      if (isListed || is_contained({"<:", "to", "as"}, previous) ||
          is_contained({"<:", "to", "matches", "varies"}, next))
        variables.push_back(token);
    }
  }
  return variables;
}

KeywordScope::KeywordScope(const char *text) : text(text) {
  if (!outermost)
    outermost = this;
}

KeywordScope::~KeywordScope() {
  if (outermost == this)
    outermost = nullptr;
}

bool KeywordScope::hides(StringRef keyword) {
  assert(outermost && "no op is being parsed");
  std::optional<SmallVector<StringRef, 1>> &hidden = outermost->hidden;
  if (!hidden)
    hidden = findVariables(outermost->text);
  return is_contained(*hidden, keyword);
}
