//===- RawTokens.cpp - Source text without the preprocessor ---------------===//

#include "lib/Qualifiers/Extract/RawTokens.h"

#include "clang/Basic/FileManager.h"
#include "clang/Basic/IdentifierTable.h"
#include "clang/Lex/Lexer.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/Support/Regex.h"

#include <map>

using namespace clang;
using namespace subtype;
using namespace subtype::qualifiers;

static std::vector<Token> lexUntil(Lexer &lexer, const char *end) {
  std::vector<Token> tokens;
  while (true) {
    Token token;
    lexer.LexFromRawLexer(token);
    if (token.is(tok::eof) ||
        lexer.getBufferLocation() - token.getLength() >= end)
      return tokens;
    tokens.push_back(token);
  }
}

std::vector<Token> qualifiers::lexRaw(const SourceManager &sources,
                                      const LangOptions &language,
                                      SourceRange range) {
  auto [file, offset] = sources.getDecomposedLoc(range.getBegin());
  StringRef text = sources.getBufferData(file);
  Lexer lexer(sources.getLocForStartOfFile(file), language, text.begin(),
              text.begin() + offset, text.end());
  return lexUntil(lexer, text.begin() + sources.getFileOffset(range.getEnd()));
}

std::vector<Token> qualifiers::lexRaw(const SourceManager &sources,
                                      const LangOptions &language,
                                      FileID file) {
  return lexRaw(
      sources, language,
      {sources.getLocForStartOfFile(file), sources.getLocForEndOfFile(file)});
}

std::vector<Token> qualifiers::lexRaw(StringRef text) {
  LangOptions language;
  language.CPlusPlus = language.CPlusPlus11 = language.CPlusPlus14 = true;
  language.LineComment = language.RawStringLiterals = true;
  Lexer lexer(SourceLocation(), language, text.begin(), text.begin(),
              text.end());
  return lexUntil(lexer, text.end());
}

bool qualifiers::saysItIsGenerated(StringRef text) {
  static const llvm::Regex notice(
      "do.not.edit|@generated|(auto(matically)?|machine).?generated|"
      "(file|code|header|parser).((is|was|has.been).)?generated|"
      "^[^a-z]*generated.(automatically|by|from|file)",
      llvm::Regex::IgnoreCase | llvm::Regex::Newline);
  LangOptions language;
  language.LineComment = true;
  Lexer lexer(SourceLocation(), language, text.begin(), text.begin(),
              text.end());
  Token first;
  lexer.LexFromRawLexer(first);
  std::string comments = text.take_front(lexer.getBufferLocation() -
                                         text.begin() - first.getLength())
                             .lower();
  // The search for a word is much faster than the pattern.
  return (StringRef(comments).contains("generated") ||
          StringRef(comments).contains("edit")) &&
         notice.match(comments);
}

StringRef qualifiers::getWord(const Token &token) {
  if (token.is(tok::raw_identifier))
    return token.getRawIdentifier();
  const IdentifierInfo *identifier =
      token.isAnnotation() ? nullptr : token.getIdentifierInfo();
  return identifier ? identifier->getName() : "";
}

StringRef qualifiers::getDirective(ArrayRef<Token> tokens) {
  return tokens.size() > 1 && tokens[0].is(tok::hash) &&
                 !tokens[1].isAtStartOfLine()
             ? getWord(tokens[1])
             : "";
}

ArrayRef<Token> qualifiers::takeLine(ArrayRef<Token> &tokens) {
  size_t length = 1;
  while (length < tokens.size() && !tokens[length].isAtStartOfLine())
    ++length;
  return std::exchange(tokens, tokens.drop_front(length)).take_front(length);
}

//===----------------------------------------------------------------------===//
// Preprocessed files
//===----------------------------------------------------------------------===//

/// Pairs the tokens of one line, in order, with those that are spelled alike.
void Originals::align(const SourceManager &sources,
                      ArrayRef<Token> preprocessed, ArrayRef<Token> original) {
  auto spell = [&](const Token &token) {
    return StringRef(sources.getCharacterData(token.getLocation()),
                     token.getLength());
  };
  bool isExact = true;
  size_t next = 0;
  std::vector<bool> isPaired(original.size());
  for (const Token &token : preprocessed) {
    size_t found = next;
    isExact &= next < original.size() && spell(original[next]) == spell(token);
    // Punctuation from a macro would pair with anything.
    while (!isExact && found < original.size() &&
           (getWord(token).empty() || getWord(original[found]) != spell(token)))
      ++found;
    if (found < original.size()) {
      isPaired[found] = true;
      next = found + 1;
    } else {
      found = std::min(next, original.size() - 1);
    }
    counterparts.push_back({token.getLocation(),
                            token.getLength(),
                            {original[found].getLocation(), isExact}});
  }
  for (auto [token, paired] : llvm::zip(original, isPaired))
    if (!paired && !getWord(token).empty())
      lostWords.push_back(token);
}

Originals::Originals(SourceManager &sources, const LangOptions &language) {
  using Lines = std::map<unsigned, std::vector<Token>>;
  llvm::MapVector<StringRef, Lines> byFile;
  std::vector<Token> all = lexRaw(sources, language, sources.getMainFileID());
  for (ArrayRef<Token> rest = all; !rest.empty();) {
    ArrayRef<Token> line = takeLine(rest);
    SourceLocation start = line.front().getLocation();
    if (sources.isInSystemHeader(start) ||
        sources.getFileOffset(start) == 0) // The first marker is in no source.
      continue;
    PresumedLoc place = sources.getPresumedLoc(start);
    Lines &lines = byFile[place.getFilename()];
    if (line.front().isNot(tok::hash))
      lines.try_emplace(place.getLine(), line.vec());
  }

  for (auto &[name, preprocessed] : byFile) {
    OptionalFileEntryRef entry =
        sources.getFileManager().getOptionalFileRef(name);
    if (!entry)
      continue;
    files.push_back(sources.getOrCreateFileID(*entry, SrcMgr::C_User));
    Lines original;
    for (const Token &token : lexRaw(sources, language, files.back()))
      original[sources.getSpellingLineNumber(token.getLocation())].push_back(
          token);
    for (auto &[number, tokens] : original)
      align(sources, preprocessed[number], tokens);
  }
  llvm::sort(counterparts,
             [](const Counterpart &first, const Counterpart &second) {
               return first.preprocessed < second.preprocessed;
             });
}

Originals::Place Originals::find(SourceLocation location) const {
  auto after =
      llvm::partition_point(counterparts, [&](const Counterpart &each) {
        return each.preprocessed <= location;
      });
  if (after == counterparts.begin())
    return {location, false};
  auto [start, length, original] = after[-1];
  unsigned offset = location.getRawEncoding() - start.getRawEncoding();
  if (offset > length)
    return {location, false};
  return {original.location.getLocWithOffset(original.isExact ? offset : 0),
          original.isExact};
}
