//===- Suppressions.h - NOLINT comments -------------------------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_SUMMARY_SUPPRESSIONS_H
#define SUBTYPE_QUALIFIERS_SUMMARY_SUPPRESSIONS_H

#include "lib/Qualifiers/Summary/Summary.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SmallVector.h"

namespace subtype::qualifiers {

/// Reads the comments of one file, in order, as clang-tidy does. A
/// `NOLINTBEGIN` that nothing closes has no effect.
class SuppressionReader {
public:
  SuppressionReader(Summary &summary, Id file) : summary(summary), file(file) {}

  void readComment(llvm::StringRef text, unsigned line);

private:
  Summary &summary;
  Id file;
  llvm::SmallVector<Suppression> open;
};

/// The lines on which one check is silent.
class SuppressedLines {
public:
  /// `check` is a name such as `subtype-const`.
  SuppressedLines(const Summary &program, llvm::StringRef check);

  bool contains(Id site) const;

private:
  const Summary &program;
  llvm::DenseMap<Id, llvm::SmallVector<Suppression, 0>> byFile;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_SUMMARY_SUPPRESSIONS_H
