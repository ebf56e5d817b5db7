//===- Slots.h - What has to stay mutable for code to compile ---*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_EXTRACT_SLOTS_SLOTS_H
#define SUBTYPE_QUALIFIERS_EXTRACT_SLOTS_SLOTS_H

#include "lib/Qualifiers/Extract/Slots/HiddenText.h"

namespace subtype::qualifiers {

/// What a traversal of the code outside system headers found.
struct Inventory {
  /// Every declaration of a function, with templates and their instances.
  std::vector<const clang::FunctionDecl *> functions;
  /// Functions that are used in some way other than by calling them.
  std::vector<const clang::FunctionDecl *> fixedFunctions;
  /// Every mention of a local pointer or reference, even one inside a type.
  std::vector<const clang::DeclRefExpr *> mentions;
  /// Variables with an initialiser outside any function.
  std::vector<const clang::VarDecl *> globals;
};

/// Adds the slots of the translation unit and the flows between them.
void extractSlots(SummaryBuilder &builder, const Inventory &inventory,
                  HiddenText &hidden);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_EXTRACT_SLOTS_SLOTS_H
