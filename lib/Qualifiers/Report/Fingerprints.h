//===- Fingerprints.h - Names that findings keep ----------------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_REPORT_FINGERPRINTS_H
#define SUBTYPE_QUALIFIERS_REPORT_FINGERPRINTS_H

#include "lib/Qualifiers/Checks/Checks.h"
#include "lib/Qualifiers/Report/Sources.h"

namespace subtype::qualifiers {

/// Gives each of the sorted `findings` a different text, which stays the same
/// when lines move, when spacing changes and when the project moves. Baselines
/// store these, so what goes into them must never change.
std::vector<std::string> getFingerprints(Sources &sources,
                                         llvm::ArrayRef<Finding> findings);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_REPORT_FINGERPRINTS_H
