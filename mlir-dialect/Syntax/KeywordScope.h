//===- KeywordScope.h - Variables that hide a keyword -----------*- C++ -*-===//
//
// `i<n>` is the integer type of width `n`. But release 0.1 had no sizes, and
// its text may apply a variable of that name:
//
//   subtype.def @f(%x: i<a>) inferred (@Functor<i>) => i<a> -> i<a> { ... }
//
// So a variable hides the keyword throughout the top-level op that introduces
// it. The printer quotes such a variable, and a quoted one hides nothing.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_DIALECT_SYNTAX_KEYWORDSCOPE_H
#define SUBTYPE_DIALECT_SYNTAX_KEYWORDSCOPE_H

#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringRef.h"

#include <optional>

namespace subtype::syntax {

/// Whether `name<...>` is a size or a part of an op's scheme, unless a variable
/// has that name.
bool isHideableKeyword(llvm::StringRef name);

/// The identifier that `text` starts with, which may be empty.
llvm::StringRef takeName(const char *text);

/// Returns the token that `text` starts with, after any space and comments, and
/// moves `text` past it. The token is empty at the end of the input. This is
/// for looking ahead, which MLIR's lexer cannot do.
llvm::StringRef takeToken(const char *&text);

/// Lives while an op or a type is parsed. Only the outermost one on a thread
/// has an effect, so the ops in a definition share its variables.
class KeywordScope {
public:
  /// `text` is what follows the name of the op or the type.
  explicit KeywordScope(const char *text);
  KeywordScope(const KeywordScope &) = delete;
  KeywordScope &operator=(const KeywordScope &) = delete;
  ~KeywordScope();

  /// Whether the outermost one has a variable `keyword`.
  static bool hides(llvm::StringRef keyword);

private:
  const char *text;
  /// Searched for when the first keyword is met. Most ops have none.
  std::optional<llvm::SmallVector<llvm::StringRef, 1>> hidden;
};

} // namespace subtype::syntax

#endif // SUBTYPE_DIALECT_SYNTAX_KEYWORDSCOPE_H
