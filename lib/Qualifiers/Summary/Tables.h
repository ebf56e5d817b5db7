//===- Tables.h - How the records of a summary refer ------------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_SUMMARY_TABLES_H
#define SUBTYPE_QUALIFIERS_SUMMARY_TABLES_H

#include <cstddef>
#include <cstdint>

namespace subtype::qualifiers {

/// Raise this with the first change to a record's `visit`, or to an
/// enumeration, after a release. Keep a stored test file for the old version.
inline constexpr uint32_t formatVersion = 3;

/// An index into one of a summary's tables.
using Id = uint32_t;
inline constexpr Id noId = UINT32_MAX;

enum class Table : uint8_t { Strings, Files, Sites, Symbols, Fields, Slots };
inline constexpr size_t tableCount = 6;

/// An element of a list of indices into `Target`.
template <Table Target>
struct Reference {
  Id id;

  void visit(auto &visitor) { visitor.reference(Target, id); }
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_SUMMARY_TABLES_H
