//===- Baseline.h - Findings that are known already -------------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_REPORT_BASELINE_H
#define SUBTYPE_QUALIFIERS_REPORT_BASELINE_H

#include "lib/Qualifiers/Checks/Checks.h"
#include "lib/Qualifiers/Report/Sources.h"

#include "llvm/ADT/StringSet.h"
#include "llvm/Support/LogicalResult.h"

namespace subtype::qualifiers {

/// The fingerprints in a baseline file. The message of an error is a whole
/// diagnostic.
llvm::Expected<llvm::StringSet<>> readBaseline(llvm::StringRef path);

/// Writes a line for each of the sorted `findings`, with no line numbers, so
/// that the file changes only when the findings do.
llvm::LogicalResult writeBaseline(Sources &sources,
                                  llvm::ArrayRef<Finding> findings,
                                  llvm::StringRef path);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_REPORT_BASELINE_H
