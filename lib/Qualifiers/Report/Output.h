//===- Output.h - What becomes of findings and schemes ----------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_REPORT_OUTPUT_H
#define SUBTYPE_QUALIFIERS_REPORT_OUTPUT_H

#include "lib/Qualifiers/Checks/Checks.h"
#include "lib/Qualifiers/Report/Sources.h"

#include "llvm/Support/LogicalResult.h"

namespace subtype::qualifiers {

/// Orders findings by file and place, whatever the order of the units was, with
/// the doubtful ones last.
void sortFindings(const Summary &program, std::vector<Finding> &findings);

/// Prints findings as a compiler does.
void printFindings(Sources &sources, llvm::ArrayRef<Finding> findings,
                   bool areErrors, llvm::raw_ostream &stream);

/// Prints what is no finding, such as an answer to `--why-not`, with its notes.
void printRemarks(Sources &sources, llvm::ArrayRef<Finding> remarks,
                  llvm::raw_ostream &stream);

/// Writes a SARIF 2.1.0 log, with a rule for each of `checks` and a fingerprint
/// for each finding. `isComplete` says that every unit was analysed.
void writeSarif(Sources &sources, llvm::ArrayRef<CheckResult> checks,
                llvm::ArrayRef<Finding> findings,
                llvm::ArrayRef<std::string> fingerprints, bool areErrors,
                bool isComplete, llvm::raw_ostream &stream);

/// Prints the lattices and the schemes as a module of the subtype dialect.
llvm::LogicalResult emitSchemes(const Summary &program,
                                llvm::ArrayRef<CheckResult> results,
                                llvm::raw_ostream &stream);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_REPORT_OUTPUT_H
