//===- Baseline.cpp - Findings that are known already ---------------------===//

#include "lib/Qualifiers/Report/Baseline.h"

#include "lib/Qualifiers/Report/Fingerprints.h"
#include "lib/Support/Files.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/LineIterator.h"

using namespace llvm;
using namespace subtype;
using namespace subtype::qualifiers;

Expected<StringSet<>> qualifiers::readBaseline(StringRef path) {
  BufferOrError buffer = readSourceFile(path);
  if (!buffer)
    return buffer.takeError();
  StringSet<> fingerprints;
  for (line_iterator line(**buffer); !line.is_at_end(); ++line) {
    StringRef word = getToken(*line).first;
    if (word.empty() || word.starts_with("#"))
      continue;
    auto [hash, count] = word.split(':');
    if (hash.size() != 16 || !all_of(hash, isHexDigit) || count.empty() ||
        !all_of(count, isDigit))
      return createStringError(
          path + ":" + Twine(line.line_number()) +
          ":1: error: expected a fingerprint, as --write-baseline writes");
    fingerprints.insert(word);
  }
  return fingerprints;
}

LogicalResult qualifiers::writeBaseline(Sources &sources,
                                        ArrayRef<Finding> findings,
                                        StringRef path) {
  std::vector<std::pair<std::string, std::string>> lines;
  for (auto [finding, fingerprint] :
       zip(findings, getFingerprints(sources, findings))) {
    Id file = sources.program.sites[finding.warning.site].file;
    std::string text = (sources.getRelativePath(file) + ": " +
                        finding.warning.message + " [" + finding.check + "]")
                           .str();
    std::replace_if(
        text.begin(), text.end(),
        [](char c) { return isASCII(c) && !isPrint(c); }, ' ');
    lines.emplace_back(json::isUTF8(text) ? text : json::fixUTF8(text),
                       fingerprint);
  }
  sort(lines);
  return writeFileAtomically(path, [&](raw_ostream &stream) {
    stream << "# Findings that subtype-qual leaves out. Only the first word of "
              "a line counts.\n";
    for (const auto &[text, fingerprint] : lines)
      stream << fingerprint << ' ' << text << '\n';
    return success();
  });
}
