//===- Fingerprints.cpp - Names that findings keep ------------------------===//

#include "lib/Qualifiers/Report/Fingerprints.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/xxhash.h"

using namespace llvm;
using namespace subtype::qualifiers;

std::vector<std::string>
subtype::qualifiers::getFingerprints(Sources &sources,
                                     ArrayRef<Finding> findings) {
  std::vector<std::string> fingerprints;
  StringMap<unsigned> counts;
  for (const Finding &finding : findings) {
    std::string text = finding.check + '\n' + finding.warning.message + '\n';
    auto addFile = [&](Id site) {
      text += sources.getRelativePath(sources.program.sites[site].file);
      text += '\n';
    };
    auto addLine = [&](Id site) {
      copy_if(sources.getLine(site).text, std::back_inserter(text),
              [](char c) { return !isSpace(c); });
      text += '\n';
    };
    addFile(finding.warning.site);
    // A const finding names its parameter, and its line changes when another
    // parameter is fixed. A flow is known by the code at its two ends.
    if (finding.check != getReportedName(constCheckName)) {
      addLine(finding.warning.site);
      if (!finding.notes.empty()) {
        addFile(finding.notes.front().site);
        addLine(finding.notes.front().site);
      }
    }
    std::string hash =
        utohexstr(xxh3_64bits(text), /*LowerCase=*/true, /*Width=*/16);
    fingerprints.push_back(hash + ':' + utostr(++counts[hash]));
  }
  return fingerprints;
}
