//===- SlotRecords.h - Written types that may gain const --------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_SUMMARY_SLOTRECORDS_H
#define SUBTYPE_QUALIFIERS_SUMMARY_SLOTRECORDS_H

#include "lib/Qualifiers/Summary/Tables.h"

#include <vector>

namespace subtype::qualifiers {

enum class SlotKind : uint8_t {
  /// A local variable or a cast.
  Local,
  /// A parameter, in a declaration and in the definition.
  Declared,
  Defined,
  /// An argument for a parameter that is const already. If it names the
  /// parameter, it counts only if the function turns out to return that
  /// pointer.
  Argument,
  Last = Argument
};

/// Why a slot has to stay as it is.
enum class Obstacle : uint8_t {
  None,
  /// Format 1 gave no reasons.
  Unknown,
  // How it is used.
  Use,
  Inspected,
  Unused,
  Laundered,
  Borrowed,
  // How it is written.
  Spelling,
  SharedSpecifiers,
  Dropped,
  Output,
  // Its function.
  Signature,
  Virtual,
  Address,
  Overload,
  Conversion,
  Trait,
  Last = Trait
};

/// The number of a member function's object among the parameters.
inline constexpr uint32_t objectParameter = noId - 1;

/// A written type whose pointee might be made const.
struct Slot {
  SlotKind kind = SlotKind::Local;
  /// Where its name is. Slots with one site are instances of one declaration.
  Id site;
  /// Where to insert the site's subject. An `auto` variable changes by itself.
  Id edit = noId;
  Obstacle obstacle = Obstacle::None;
  uint32_t isReference = false;
  Id function = noId;
  uint32_t parameter = noId;
  /// The site of the obstacle, if it has one of its own.
  Id cause = noId;
  /// A shared library would export the function.
  uint32_t isExported = true;
  /// The function returns a pointer or reference to what is not const.
  uint32_t returnsMutable = false;

  bool isParameter() const {
    return kind == SlotKind::Declared || kind == SlotKind::Defined;
  }

  void visit(auto &visitor) {
    visitor.enumeration(kind);
    visitor.reference(Table::Sites, site);
    visitor.optional(Table::Sites, edit);
    visitor.enumeration(obstacle);
    visitor.number(isReference);
    if (kind != SlotKind::Local) {
      visitor.reference(Table::Symbols, function);
      visitor.number(parameter);
    }
    if (visitor.version >= 2) {
      visitor.optional(Table::Sites, cause);
      visitor.number(isExported);
      visitor.number(returnsMutable);
    }
  }
};

/// If `from` changes, `to` has to.
struct SlotFlow {
  Id from, to;

  void visit(auto &visitor) {
    visitor.reference(Table::Slots, from);
    visitor.reference(Table::Slots, to);
  }
};

/// Text between two conditional directives that one inclusion of its file left
/// out. It matters only if every inclusion in the program did.
struct Omission {
  /// Its subject has the names in the text, with spaces between them.
  Id site;
  /// The slots of this unit that the text may use.
  std::vector<Reference<Table::Slots>> slots = {};

  void visit(auto &visitor) {
    visitor.reference(Table::Sites, site);
    visitor.list(slots);
  }
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_SUMMARY_SLOTRECORDS_H
