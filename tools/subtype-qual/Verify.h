//===- Verify.h - Trying fixes before they are written ----------*- C++ -*-===//

#ifndef SUBTYPE_TOOLS_SUBTYPE_QUAL_VERIFY_H
#define SUBTYPE_TOOLS_SUBTYPE_QUAL_VERIFY_H

#include "lib/Qualifiers/Report/Fixes.h"
#include "tools/subtype-qual/Plan.h"

namespace subtype::qualifiers {

/// `wanted`, and those of `all` whose edits they need.
std::vector<const Finding *>
addPrerequisites(llvm::ArrayRef<const Finding *> wanted,
                 llvm::ArrayRef<Finding> all);

/// Parses each unit that the fixes touch, with the edits in memory. Removes
/// from `fixes` those that give a new diagnostic or change what any call
/// resolves to, and those that need them, and returns a remark for each. `jobs`
/// has the command of each unit, or an empty one where that is not known.
llvm::Expected<std::vector<Finding>>
verifyFixes(const Summary &program, llvm::ArrayRef<Job> jobs,
            const Editor &editor, std::vector<const Finding *> &fixes,
            unsigned threadCount);

} // namespace subtype::qualifiers

#endif // SUBTYPE_TOOLS_SUBTYPE_QUAL_VERIFY_H
