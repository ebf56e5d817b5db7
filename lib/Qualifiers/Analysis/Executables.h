//===- Executables.h - The programs within one build ------------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_ANALYSIS_EXECUTABLES_H
#define SUBTYPE_QUALIFIERS_ANALYSIS_EXECUTABLES_H

#include "lib/Qualifiers/Analysis/FlowConstraints.h"

#include "llvm/ADT/BitVector.h"

namespace subtype::qualifiers {

/// Works out which bodies are linked together, as a set of bodies for each
/// executable. There is none unless there are several.
///
/// An executable has all that its `main` reaches. Where several share one
/// `main`, they differ in the definition of a function that it calls. Code that
/// no `main` reaches goes with the rest of its file, or else with all.
std::vector<llvm::BitVector> findExecutables(const FlowConstraints &flows);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_ANALYSIS_EXECUTABLES_H
