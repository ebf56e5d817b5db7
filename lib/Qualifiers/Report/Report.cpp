//===- Report.cpp - Findings as a compiler prints them --------------------===//

#include "lib/Qualifiers/Report/Output.h"

#include "llvm/Support/SourceMgr.h"
#include "llvm/Support/WithColor.h"

using namespace llvm;
using namespace subtype::qualifiers;

void subtype::qualifiers::sortFindings(const Summary &program,
                                       std::vector<Finding> &findings) {
  auto getKey = [&](const Finding &finding) {
    Id site = finding.warning.site;
    return std::tuple(finding.isDoubtful, program.getPath(site),
                      program.sites[site].offset, StringRef(finding.check),
                      StringRef(finding.warning.message));
  };
  llvm::sort(findings, [&](const Finding &first, const Finding &second) {
    return getKey(first) < getKey(second);
  });
}

static void printRemark(Sources &sources, Id site, SourceMgr::DiagKind kind,
                        const Twine &message, raw_ostream &stream) {
  // Generated code can have lines that nobody wants to see.
  constexpr size_t longestLine = 1024;
  auto [line, indent] = sources.getLine(site);
  std::string location = sources.program.getLocation(site);
  bool showsLine = !line.empty() && line.size() <= longestLine;
  SMDiagnostic(location, kind, message.str()).print(nullptr, stream);
  if (!showsLine)
    return;
  stream << line << '\n';
  for (char c : line.take_front(indent))
    if ((c & 0xC0) != 0x80)
      stream << (c == '\t' ? '\t' : ' ');
  WithColor(stream, raw_ostream::GREEN, /*Bold=*/true) << '^';
  stream << '\n';
}

void subtype::qualifiers::printFindings(Sources &sources,
                                        ArrayRef<Finding> findings,
                                        bool areErrors, raw_ostream &stream) {
  for (const Finding &finding : findings) {
    printRemark(sources, finding.warning.site,
                areErrors ? SourceMgr::DK_Error : SourceMgr::DK_Warning,
                finding.warning.message + " [" + finding.check + "]", stream);
    for (const Remark &note : finding.notes)
      printRemark(sources, note.site, SourceMgr::DK_Note, note.message, stream);
  }
}

void subtype::qualifiers::printRemarks(Sources &sources,
                                       ArrayRef<Finding> remarks,
                                       raw_ostream &stream) {
  for (const Finding &remark : remarks) {
    printRemark(sources, remark.warning.site, SourceMgr::DK_Remark,
                remark.warning.message, stream);
    for (const Remark &note : remark.notes)
      printRemark(sources, note.site, SourceMgr::DK_Note, note.message, stream);
  }
}
