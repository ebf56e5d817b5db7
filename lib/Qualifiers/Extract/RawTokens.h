//===- RawTokens.h - Source text without the preprocessor -------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_EXTRACT_RAWTOKENS_H
#define SUBTYPE_QUALIFIERS_EXTRACT_RAWTOKENS_H

#include "clang/Basic/SourceManager.h"
#include "clang/Lex/Token.h"

#include <vector>

namespace clang {
class LangOptions;
} // namespace clang

namespace subtype::qualifiers {

/// The tokens that start in `range` of a file, in all of a file, or in `text`,
/// which a null character must follow. Keywords count as identifiers.
std::vector<clang::Token> lexRaw(const clang::SourceManager &sources,
                                 const clang::LangOptions &language,
                                 clang::SourceRange range);
std::vector<clang::Token> lexRaw(const clang::SourceManager &sources,
                                 const clang::LangOptions &language,
                                 clang::FileID file);
std::vector<clang::Token> lexRaw(llvm::StringRef text);

/// The text of an identifier or a keyword, or else nothing.
llvm::StringRef getWord(const clang::Token &token);

/// The name of the directive that starts `tokens`, or else nothing.
llvm::StringRef getDirective(llvm::ArrayRef<clang::Token> tokens);

/// Removes the first line from `tokens`, and returns it.
llvm::ArrayRef<clang::Token> takeLine(llvm::ArrayRef<clang::Token> &tokens);

/// Whether the comments at the top of `text` say that a program wrote it.
bool saysItIsGenerated(llvm::StringRef text);

/// For a unit that was preprocessed to a file, as under `-save-temps`: leads
/// from its tokens back to the sources that its line markers name.
class Originals {
public:
  Originals(clang::SourceManager &sources, const clang::LangOptions &language);

  struct Place {
    clang::SourceLocation location;
    /// No macro changed the line up to here, so an edit would be in place.
    bool isExact;
  };
  /// A location in a system header, or in a source that is gone, stays.
  Place find(clang::SourceLocation location) const;

  /// The sources outside system headers, with the main one first.
  std::vector<clang::FileID> files;
  /// The words in them that the preprocessor did not pass on.
  std::vector<clang::Token> lostWords;

private:
  struct Counterpart {
    clang::SourceLocation preprocessed;
    unsigned length;
    Place original;
  };

  void align(const clang::SourceManager &sources,
             llvm::ArrayRef<clang::Token> preprocessed,
             llvm::ArrayRef<clang::Token> original);

  std::vector<Counterpart> counterparts;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_EXTRACT_RAWTOKENS_H
