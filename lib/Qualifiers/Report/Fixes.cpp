//===- Fixes.cpp - Applying and exporting edits ---------------------------===//

#include "lib/Qualifiers/Report/Output.h"
#include "lib/Support/Files.h"

#include "clang/Tooling/DiagnosticsYaml.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

#include <map>

using namespace llvm;
using namespace subtype::qualifiers;

/// For each file, the text to insert at each offset.
using Edits = std::map<Id, std::map<uint32_t, StringRef>>;

static StringRef getPath(const Sources &sources, Id file) {
  return sources.program.strings[sources.program.files[file].path];
}

/// Fails, after saying why, if the offsets may no longer be right.
static std::optional<Edits> collectEdits(Sources &sources,
                                         ArrayRef<Finding> findings) {
  Edits edits;
  for (const Finding &finding : findings) {
    for (Id edit : finding.edits) {
      auto [file, offset] = sources.program.getPosition(edit);
      edits[file][offset] = sources.program.getSubject(edit);
    }
  }
  if (edits.empty())
    return edits;
  // A change to any file may have added a write, or a declaration.
  for (auto [id, file] : enumerate(sources.program.files)) {
    StringRef path = getPath(sources, id);
    auto edited = edits.find(id);
    if (edited == edits.end() &&
        (file.isSystem || !sys::path::is_absolute(path)))
      continue;
    std::optional<StringRef> contents = sources.getContents(id);
    if (!contents || (edited != edits.end() &&
                      edited->second.rbegin()->first > contents->size())) {
      errs() << getShortPath(path)
             << ": error: the file has changed since it was analysed, so "
                "nothing is fixed\n";
      return std::nullopt;
    }
  }
  return edits;
}

LogicalResult subtype::qualifiers::applyFixes(Sources &sources,
                                              ArrayRef<Finding> findings) {
  std::optional<Edits> edits = collectEdits(sources, findings);
  if (!edits)
    return failure();
  auto write = [&](Id file, const std::map<uint32_t, StringRef> &insertions) {
    return writeFileAtomically(
        getPath(sources, file), [&](raw_ostream &stream) {
          StringRef contents = *sources.getContents(file);
          size_t done = 0;
          for (auto [offset, text] : insertions)
            stream << contents.slice(std::exchange(done, offset), offset)
                   << text;
          stream << contents.drop_front(done);
          return success();
        });
  };
  for (auto next = edits->begin(); next != edits->end(); ++next) {
    if (succeeded(write(next->first, next->second)))
      continue;
    // Half of the edits would not compile, so put the other files back.
    for (auto done = edits->begin(); done != next; ++done)
      (void)write(done->first, {});
    return failure();
  }
  return success();
}

LogicalResult subtype::qualifiers::exportFixes(Sources &sources,
                                               ArrayRef<Finding> findings,
                                               StringRef path) {
  using namespace clang::tooling;
  if (!collectEdits(sources, findings))
    return failure();
  const Summary &program = sources.program;
  auto getMessage = [&](const Remark &remark) {
    DiagnosticMessage message(remark.message);
    message.FilePath = program.getPath(remark.site);
    message.FileOffset = program.sites[remark.site].offset;
    return message;
  };
  TranslationUnitDiagnostics all;
  for (const Finding &finding : findings) {
    Diagnostic &diagnostic = all.Diagnostics.emplace_back(
        finding.check, Diagnostic::Warning, /*BuildDirectory=*/"");
    diagnostic.Message = getMessage(finding.warning);
    for (const Remark &note : finding.notes)
      diagnostic.Notes.push_back(getMessage(note));
    for (Id edit : finding.edits)
      cantFail(diagnostic.Message.Fix[program.getPath(edit)].add(
          Replacement(program.getPath(edit), program.sites[edit].offset, 0,
                      program.getSubject(edit))));
  }
  return writeFileAtomically(path, [&](raw_ostream &stream) {
    yaml::Output output(stream);
    output << all;
    return success();
  });
}
