//===- Extract.h - Summarising a translation unit ---------------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_EXTRACT_EXTRACT_H
#define SUBTYPE_QUALIFIERS_EXTRACT_EXTRACT_H

#include "lib/Qualifiers/Summary/Summary.h"

#include <functional>
#include <memory>

namespace clang {
class ASTConsumer;
class Preprocessor;
} // namespace clang

namespace subtype::qualifiers {

/// Returns a consumer that hands the summary of the translation unit to
/// `receive`, unless the unit has errors. Only the const check needs slots.
std::unique_ptr<clang::ASTConsumer>
createSummaryConsumer(clang::Preprocessor &preprocessor, bool withSlots,
                      std::function<void(Summary)> receive);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_EXTRACT_EXTRACT_H
