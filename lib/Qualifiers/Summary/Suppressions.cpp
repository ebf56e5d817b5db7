//===- Suppressions.cpp - NOLINT comments ---------------------------------===//

#include "lib/Qualifiers/Summary/Suppressions.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/GlobPattern.h"

using namespace llvm;
using namespace subtype::qualifiers;

void SuppressionReader::readComment(StringRef text, unsigned line) {
  constexpr StringLiteral keyword = "NOLINT";
  for (size_t at; (at = text.find(keyword)) != StringRef::npos;) {
    line += text.take_front(at).count('\n');
    text = text.drop_front(at + keyword.size());
    StringRef suffix = text.take_while(isAlnum);
    StringRef rest = text.drop_front(suffix.size());
    Id checks = summary.strings.intern(
        rest.consume_front("(") ? rest.split(')').first : "*");

    if (suffix.empty()) {
      summary.suppressions.push_back({file, line, line, checks});
    } else if (suffix == "NEXTLINE") {
      summary.suppressions.push_back({file, line + 1, line + 1, checks});
    } else if (suffix == "BEGIN") {
      open.push_back({file, line, line, checks});
    } else if (suffix == "END" && !open.empty() &&
               open.back().checks == checks) {
      open.back().lastLine = line;
      summary.suppressions.push_back(open.pop_back_val());
    }
  }
}

static bool matchesAny(StringRef patterns, StringRef check) {
  return any_of(split(patterns, ','), [&](StringRef text) {
    std::optional<GlobPattern> pattern =
        expectedToOptional(GlobPattern::create(text.trim()));
    return pattern && pattern->match(check);
  });
}

SuppressedLines::SuppressedLines(const Summary &program, StringRef check)
    : program(program) {
  for (const Suppression &suppression : program.suppressions)
    if (matchesAny(program.strings[suppression.checks], check))
      byFile[suppression.file].push_back(suppression);
}

bool SuppressedLines::contains(Id site) const {
  auto found = byFile.find(program.sites[site].file);
  unsigned line = program.sites[site].line;
  return found != byFile.end() &&
         any_of(found->second, [&](const Suppression &suppression) {
           return suppression.firstLine <= line &&
                  line <= suppression.lastLine &&
                  (suppression.column == 0 ||
                   suppression.column == program.sites[site].column);
         });
}
