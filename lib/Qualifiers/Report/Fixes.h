//===- Fixes.h - Applying and exporting edits -------------------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_REPORT_FIXES_H
#define SUBTYPE_QUALIFIERS_REPORT_FIXES_H

#include "lib/Qualifiers/Checks/Checks.h"
#include "lib/Qualifiers/Report/Sources.h"

#include "clang/Tooling/Core/Replacement.h"
#include "llvm/Support/LogicalResult.h"

#include <map>

namespace clang::format {
struct FormatStyle;
} // namespace clang::format

namespace subtype::qualifiers {

/// A file with some fixes made in memory.
struct EditedFile {
  clang::tooling::Replacements replacements;
  std::string text;

  /// Where `offset` of the text was before.
  unsigned getOriginalOffset(unsigned offset) const;
};
using EditedFiles = std::map<Id, EditedFile>;

/// Turns findings into text.
class Editor {
public:
  explicit Editor(Sources &sources);
  ~Editor();

  /// Call this first. It fails, after saying why, if the offsets may no longer
  /// be right, or if a `.clang-format` that `formats` calls for is invalid.
  llvm::LogicalResult prepare(llvm::ArrayRef<const Finding *> findings,
                              bool formats);

  /// Makes the edits of some of those findings, in the files that `wants`.
  EditedFiles edit(llvm::ArrayRef<const Finding *> findings,
                   llvm::function_ref<bool(Id file)> wants = nullptr) const;

  /// If any file cannot be written, prints so and leaves all as they were.
  llvm::LogicalResult write(const EditedFiles &files) const;

  /// Writes `findings` for clang-apply-replacements. The edits of those among
  /// them that are `fixed` gave `files`.
  llvm::LogicalResult exportTo(llvm::StringRef path,
                               llvm::ArrayRef<const Finding *> findings,
                               llvm::ArrayRef<const Finding *> fixed,
                               const EditedFiles &files) const;

private:
  Sources &sources;
  const Summary &program;
  llvm::DenseMap<Id, std::unique_ptr<clang::format::FormatStyle>> styles;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_REPORT_FIXES_H
