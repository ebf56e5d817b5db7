//===- FileRecords.h - Files, and how they were compiled --------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_SUMMARY_FILERECORDS_H
#define SUBTYPE_QUALIFIERS_SUMMARY_FILERECORDS_H

#include "lib/Qualifiers/Summary/Tables.h"

#include <vector>

namespace subtype::qualifiers {

/// A source or a header.
struct File {
  /// Absolute, without symbolic links.
  Id path;
  /// Of the contents, so that a file that has changed since is never edited.
  uint32_t hash;
  uint32_t isSystem;
  /// A program wrote it, and would undo any edit.
  uint32_t isGenerated = false;

  void visit(auto &visitor) {
    visitor.reference(Table::Strings, path);
    visitor.number(hash);
    visitor.number(isSystem);
    if (visitor.version >= 2)
      visitor.number(isGenerated);
  }
};

/// Lines that a NOLINT comment covers.
struct Suppression {
  Id file;
  uint32_t firstLine, lastLine;
  /// Comma-separated patterns for the names of checks.
  Id checks;
  /// Where a macro is used whose definition has the comment, or else 0.
  uint32_t column = 0;

  void visit(auto &visitor) {
    visitor.reference(Table::Files, file);
    visitor.number(firstLine);
    visitor.number(lastLine);
    visitor.reference(Table::Strings, checks);
    if (visitor.version >= 2)
      visitor.number(column);
  }
};

/// The run of the compiler that gave a unit.
struct Compilation {
  Id source;
  /// Each file outside system headers, as often as it was entered.
  std::vector<Reference<Table::Files>> inclusions = {};
  /// These three are the plugin's. The arguments are those of `clang -cc1`.
  Id directory = noId, object = noId;
  std::vector<Reference<Table::Strings>> arguments = {};
  /// Which of the linked summaries it came from.
  uint32_t unit = 0;

  void visit(auto &visitor) {
    visitor.reference(Table::Files, source);
    visitor.list(inclusions);
    visitor.optional(Table::Strings, directory);
    visitor.optional(Table::Strings, object);
    visitor.list(arguments);
  }
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_SUMMARY_FILERECORDS_H
