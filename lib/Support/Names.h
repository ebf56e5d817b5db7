//===- Names.h - Names as users write them ----------------------*- C++ -*-===//

#ifndef SUBTYPE_SUPPORT_NAMES_H
#define SUBTYPE_SUPPORT_NAMES_H

#include "llvm/ADT/StringExtras.h"

namespace subtype {

/// Drops the module names in front of `name`: `Prelude.Int` is shown as `Int`,
/// and `Prelude.<.>` as `<.>`. A prefix in lower case is no module, and stays.
inline llvm::StringRef getDisplayName(llvm::StringRef name) {
  while (true) {
    auto [qualifier, rest] = name.split('.');
    if (rest.empty() || qualifier.empty() || llvm::isPunct(qualifier.front()) ||
        llvm::isLower(qualifier.front()) || qualifier.contains('<'))
      return name;
    name = rest;
  }
}

} // namespace subtype

#endif // SUBTYPE_SUPPORT_NAMES_H
