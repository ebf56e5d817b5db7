//===- TextUses.cpp - What unparsed text does with a name -----------------===//

#include "lib/Qualifiers/Extract/Slots/TextUses.h"

#include "lib/Qualifiers/Extract/RawTokens.h"

#include "llvm/ADT/StringSet.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;
using namespace subtype;
using namespace subtype::qualifiers;

static bool opens(const Token &token) {
  return token.isOneOf(tok::l_paren, tok::l_square);
}

static bool closes(const Token &token) {
  return token.isOneOf(tok::r_paren, tok::r_square);
}

/// The bracket that closes the one at `index`, or the end.
static size_t findCloser(ArrayRef<Token> tokens, size_t index) {
  for (size_t depth = 0; index < tokens.size(); ++index)
    if ((depth += opens(tokens[index]) - closes(tokens[index])) == 0)
      break;
  return index;
}

bool qualifiers::isMemberName(ArrayRef<Token> tokens, size_t index) {
  return index != 0 && tokens[index - 1].isOneOf(tok::period, tok::arrow);
}

//===----------------------------------------------------------------------===//
// Variables
//===----------------------------------------------------------------------===//

namespace {
/// Follows a value outwards through brackets, and into the macros it meets.
class UseFinder {
public:
  explicit UseFinder(MacroLookup lookUp) : lookUp(lookUp) {}

  TextUse find(ArrayRef<Token> tokens, size_t index);
  TextUse find(const MacroText &macro, size_t position);

private:
  TextUse findInCall(StringRef callee, size_t position);

  MacroLookup lookUp;
  /// The macro whose body is being read. In there, its name is a function's.
  StringRef current;
  llvm::DenseMap<std::pair<StringRef, size_t>, TextUse> macros;
};
} // namespace

/// What the operators outside any brackets of `operand` do with token `index`.
static TextUse findInOperand(ArrayRef<Token> operand, size_t index) {
  bool isTested = false, isChosen = false;
  for (size_t at = 0; at < operand.size(); ++at) {
    const Token &token = operand[at];
    if (token.isOneOf(tok::equal, tok::plusequal, tok::minusequal,
                      tok::starequal, tok::slashequal, tok::percentequal,
                      tok::ampequal, tok::pipeequal, tok::caretequal,
                      tok::lesslessequal, tok::greatergreaterequal,
                      tok::plusplus, tok::minusminus, tok::hashhash) ||
        getWord(token) == "return")
      return TextUse::Other;
    if (token.is(tok::question))
      (at > index ? isTested : isChosen) = true;
    // A `&` between two operands masks bits.
    isTested |=
        token.isOneOf(tok::equalequal, tok::exclaimequal, tok::less,
                      tok::greater, tok::lessequal, tok::greaterequal,
                      tok::ampamp, tok::pipepipe, tok::exclaim, tok::percent) ||
        (token.is(tok::amp) && at != 0 && !getWord(operand[at - 1]).empty());
    if (opens(token))
      at = findCloser(operand, at);
  }
  return isTested && !isChosen ? TextUse::Read : TextUse::Result;
}

TextUse UseFinder::findInCall(StringRef callee, size_t position) {
  if (isAssertion(callee) ||
      llvm::is_contained({"sizeof", "if", "while", "switch"}, callee))
    return TextUse::Read;
  if (callee == current)
    return TextUse::Other;
  // Definitions from different configurations can lead back to one another.
  if (auto [entry, isNew] =
          macros.try_emplace({callee, position}, TextUse::Result);
      !isNew)
    return entry->second;
  llvm::SaveAndRestore inner(current, callee);
  SmallVector<MacroText, 1> definitions = lookUp(callee);
  TextUse use = TextUse::None;
  for (const MacroText &macro : definitions)
    use = std::max(use, find(macro, position));
  // A function may write, and so may the unknown twin of a macro that drops it.
  if (use == TextUse::None)
    use = definitions.size() > 1 ? TextUse::Read : TextUse::Other;
  return macros[{callee, position}] = use;
}

TextUse UseFinder::find(ArrayRef<Token> tokens, size_t index) {
  auto separates = [](const Token &token) {
    return token.isOneOf(tok::comma, tok::semi, tok::l_brace, tok::r_brace);
  };
  while (true) {
    // Find the bracket around `index`, and the operand of its list that has it.
    size_t inside = index, begin = SIZE_MAX, position = 0;
    for (size_t depth = 0; inside != 0; --inside) {
      const Token &token = tokens[inside - 1];
      if (depth == 0 && opens(token))
        break;
      depth += closes(token) - opens(token);
      if (depth == 0 && separates(token) && position++ == 0)
        begin = inside;
    }
    begin = position == 0 ? inside : begin;
    size_t end = index;
    for (;
         end < tokens.size() && !closes(tokens[end]) && !separates(tokens[end]);
         ++end)
      if (opens(tokens[end]))
        end = std::min(findCloser(tokens, end), tokens.size() - 1);

    TextUse use =
        findInOperand(tokens.slice(begin, end - begin), index - begin);
    if (use != TextUse::Result || inside == 0)
      return use;
    index = inside - 1;
    if (tokens[index].is(tok::l_square))
      return TextUse::Read;
    StringRef callee = index == 0 ? "" : getWord(tokens[index - 1]);
    if (callee.empty()) {
      // This may be a cast, or else a call through a pointer.
      if (index != 0 && closes(tokens[index - 1]) &&
          (index < 2 || tokens[index - 2].isNot(tok::star)))
        return TextUse::Other;
      continue;
    }
    use = isMemberName(tokens, index - 1) ? TextUse::Other
                                          : findInCall(callee, position);
    if (use != TextUse::Result)
      return use;
  }
}

TextUse UseFinder::find(const MacroText &macro, size_t position) {
  // Beyond its parameters it has `...`, or it stands for a function.
  if (position >= macro.parameters.size())
    return TextUse::Other;
  TextUse worst = TextUse::None;
  for (auto [index, token] : llvm::enumerate(macro.body))
    if (getWord(token) == macro.parameters[position])
      worst = std::max(worst, find(macro.body, index));
  return worst;
}

TextUse qualifiers::findUse(ArrayRef<Token> tokens, size_t index,
                            MacroLookup lookUp) {
  return UseFinder(lookUp).find(tokens, index);
}

TextUse qualifiers::findUse(const MacroText &macro, size_t position,
                            MacroLookup lookUp) {
  return UseFinder(lookUp).find(macro, position);
}

//===----------------------------------------------------------------------===//
// Functions
//===----------------------------------------------------------------------===//

static bool followsType(ArrayRef<Token> tokens, size_t index) {
  while (index != 0 &&
         tokens[index - 1].isOneOf(tok::star, tok::amp, tok::greater))
    --index;
  StringRef before = index == 0 ? "" : getWord(tokens[index - 1]);
  return !before.empty() && !llvm::is_contained({"return", "else", "do", "case",
                                                 "throw", "new", "co_return"},
                                                before);
}

/// Whether the parentheses at `index` start with a parameter, or have a body.
static bool hasParameters(ArrayRef<Token> tokens, size_t index) {
  size_t next = findCloser(tokens, index) + 1;
  if (next < tokens.size() &&
      (tokens[next].is(tok::l_brace) ||
       llvm::is_contained({"const", "noexcept", "try"}, getWord(tokens[next]))))
    return true;
  ArrayRef<Token> inner = tokens.slice(index + 1, next - index - 2);
  while (inner.size() > 2 && inner[1].is(tok::coloncolon))
    inner = inner.drop_front(2);
  return inner.size() > 1 && !getWord(inner[0]).empty() &&
         getWord(inner[0]) != "sizeof" &&
         (!getWord(inner[1]).empty() || inner[1].isOneOf(tok::star, tok::amp));
}

void qualifiers::findSignatureUses(
    ArrayRef<Token> all,
    llvm::function_ref<void(StringRef, StringRef)> report) {
  // Of the directives, only the bodies of macros are code.
  std::vector<Token> tokens;
  Token separator;
  separator.startToken();
  separator.setKind(tok::semi);
  while (!all.empty()) {
    StringRef directive = getDirective(all);
    ArrayRef<Token> line = takeLine(all);
    if (directive.empty()) {
      llvm::append_range(tokens, line);
    } else if (directive == "define" && line.size() > 3) {
      tokens.push_back(separator);
      llvm::append_range(tokens, line.drop_front(3));
      tokens.push_back(separator);
    }
  }
  tokens.push_back(separator);

  llvm::StringSet<> variables;
  for (size_t index = 0; index + 1 < tokens.size(); ++index) {
    StringRef word = getWord(tokens[index]);
    const Token &next = tokens[index + 1];
    if (word.empty() || next.is(tok::coloncolon) || isMemberName(tokens, index))
      continue;
    size_t start = index;
    while (start >= 2 && tokens[start - 1].is(tok::coloncolon) &&
           !getWord(tokens[start - 2]).empty())
      start -= 2;
    StringRef scope = start == index ? "" : getWord(tokens[index - 2]);
    bool isDeclared = followsType(tokens, start);
    if (word == "operator") {
      report(scope, word);
    } else if (next.is(tok::l_paren)) {
      if (isDeclared || scope == word || hasParameters(tokens, index + 1))
        report(scope, word);
    } else if (!isDeclared) {
      if (!variables.contains(word))
        report(scope, word);
    } else if (next.isOneOf(tok::l_brace, tok::colon) ||
               getWord(next) == "final") {
      report(word, "*");
    } else {
      variables.insert(word);
    }
  }
}
