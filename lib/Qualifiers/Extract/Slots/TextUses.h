//===- TextUses.h - What unparsed text does with a name ---------*- C++ -*-===//
//
// Text that no unit compiles has neither types nor, in general, its macros. So
// these go by the shape of the tokens, and err towards finding a use.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_QUALIFIERS_EXTRACT_SLOTS_TEXTUSES_H
#define SUBTYPE_QUALIFIERS_EXTRACT_SLOTS_TEXTUSES_H

#include "clang/Lex/Token.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/SmallVector.h"

namespace subtype::qualifiers {

/// What an expression of C does with a name in it, from harmless upwards.
enum class TextUse : uint8_t {
  None,
  /// It ends in a comparison, an index or an assertion.
  Read,
  /// It, or something that it leads to, is the value of the whole text.
  Result,
  Other
};

/// One definition of a macro.
struct MacroText {
  /// Without `...`.
  llvm::SmallVector<llvm::StringRef> parameters;
  llvm::ArrayRef<clang::Token> body;
};
/// Gives every known definition of a name, whether compiled or skipped.
using MacroLookup =
    llvm::function_ref<llvm::SmallVector<MacroText, 1>(llvm::StringRef)>;

/// What `tokens` do with the one at `index`.
TextUse findUse(llvm::ArrayRef<clang::Token> tokens, size_t index,
                MacroLookup lookUp);
/// The worst that `macro` does with its argument at `position`.
TextUse findUse(const MacroText &macro, size_t position, MacroLookup lookUp);

/// Whether a macro of this name does nothing with a value but test it. One like
/// `assert_locked` takes an object instead.
inline bool isAssertion(llvm::StringRef name) {
  return name.ends_with_insensitive("assert");
}

/// Whether token `index` follows `.` or `->`, and so is no variable.
bool isMemberName(llvm::ArrayRef<clang::Token> tokens, size_t index);

/// Reports each name that may be of a function whose signature the text relies
/// on: it declares or defines it, or takes its address. A call suits a const
/// parameter as well as any. `scope` is the qualifier before the name, if any,
/// and a class that is defined comes as the scope of the name `*`.
void findSignatureUses(
    llvm::ArrayRef<clang::Token> tokens,
    llvm::function_ref<void(llvm::StringRef scope, llvm::StringRef name)>
        report);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_EXTRACT_SLOTS_TEXTUSES_H
