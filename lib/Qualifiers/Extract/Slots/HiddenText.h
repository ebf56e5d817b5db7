//===- HiddenText.h - Text that the parser never saw ------------*- C++ -*-===//
//
// Another configuration compiles the text that `#if` skipped here, and uses the
// arguments that a macro dropped. All that can be known of either is the names
// in it.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_QUALIFIERS_EXTRACT_SLOTS_HIDDENTEXT_H
#define SUBTYPE_QUALIFIERS_EXTRACT_SLOTS_HIDDENTEXT_H

#include "lib/Qualifiers/Extract/Slots/TextUses.h"
#include "lib/Qualifiers/Extract/SummaryBuilder.h"

namespace clang {
class MacroArgs;
class MacroInfo;
class Preprocessor;
} // namespace clang

namespace subtype::qualifiers {

/// Watches the preprocessor, outside system headers.
class HiddenText {
public:
  /// A name that hidden text has at `location`, or would put there.
  struct Mention {
    clang::SourceLocation location;
    llvm::StringRef name;
    /// The skipped text that it depends on, or `noId` for a dropped argument.
    Id omission;
  };
  /// Skipped text from one conditional directive to the next.
  struct Segment {
    clang::SourceLocation begin;
    /// Of the functions whose signatures it may rely on.
    std::vector<llvm::StringRef> names;
  };

  /// The result fills as `preprocessor` runs.
  static std::shared_ptr<HiddenText> watch(clang::Preprocessor &preprocessor);

  /// Adds the unit's compilation and omissions. The rest is for use after this.
  void finish(SummaryBuilder &builder);

  /// The mentions from `range.getBegin()` to `range.getEnd()` in one file.
  llvm::ArrayRef<Mention> getMentions(clang::SourceRange range) const;
  /// Where a dropped argument may take the address of `function`.
  clang::SourceLocation findDroppedAddress(llvm::StringRef function) const {
    return droppedAddresses.lookup(function);
  }
  /// The omissions that have another `function`, or a macro in its place, which
  /// may write through argument `position`.
  llvm::SmallVector<Id, 1> findOtherCallees(llvm::StringRef function,
                                            size_t position) const;
  /// Where GCC's `access` attribute says that a parameter, counted from 1, of
  /// the declaration at `location` is written. Clang ignores that attribute.
  clang::SourceLocation findWriteAccess(clang::SourceLocation location,
                                        unsigned parameter) const;

  std::vector<Segment> segments;

private:
  class Callbacks;
  /// What a macro is defined as in skipped text.
  struct Alternative {
    Id omission;
    llvm::SmallVector<llvm::StringRef> parameters, freeNames;
    std::vector<clang::Token> body;
  };
  struct WriteAccess {
    clang::SourceRange declaration;
    clang::SourceLocation location;
    /// 0 if the text does not say.
    unsigned parameter;
  };

  void addSkipped(const clang::Preprocessor &preprocessor,
                  clang::SourceRange range);
  void addSignatures(llvm::ArrayRef<clang::Token> tokens);
  void addAlternative(llvm::ArrayRef<clang::Token> definition);
  void addExpansion(const clang::Preprocessor &preprocessor,
                    const clang::Token &name, const clang::MacroInfo &macro,
                    const clang::MacroArgs *arguments);
  void addArgument(const clang::Preprocessor &preprocessor,
                   llvm::StringRef macro, llvm::ArrayRef<clang::Token> tokens,
                   size_t position, bool isDropped);
  void findWriteAccesses(const clang::ASTContext &context);

  std::vector<clang::FileID> inclusions;
  std::vector<Mention> mentions;
  llvm::StringMap<clang::SourceLocation> droppedAddresses;
  llvm::StringMap<llvm::SmallVector<Alternative, 1>> alternatives;
  /// The omissions that declare a function with a parameter that is not const.
  llvm::DenseMap<std::pair<llvm::StringRef, size_t>, llvm::SmallVector<Id, 1>>
      otherCallees;
  std::vector<WriteAccess> writeAccesses;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_EXTRACT_SLOTS_HIDDENTEXT_H
