//===- Fixes.cpp - Applying and exporting edits ---------------------------===//

#include "lib/Qualifiers/Report/Fixes.h"

#include "lib/Support/Files.h"

#include "clang/Format/Format.h"
#include "clang/Tooling/DiagnosticsYaml.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace subtype::qualifiers;
using clang::format::FormatStyle;
using clang::tooling::Replacement;

unsigned EditedFile::getOriginalOffset(unsigned offset) const {
  for (const Replacement &replacement : replacements) {
    size_t begin = replacement.getOffset();
    size_t length = replacement.getReplacementText().size();
    if (offset < begin)
      break;
    if (offset < begin + length)
      return begin + replacement.getLength();
    offset = offset - length + replacement.getLength();
  }
  return offset;
}

Editor::Editor(Sources &sources) : sources(sources), program(sources.program) {}
Editor::~Editor() = default;

/// Leaves out what would change more than spacing and the place of `const`.
static void keepTokens(FormatStyle &style) {
  style.BreakStringLiterals = style.FixNamespaceComments = false;
  style.InsertBraces = style.RemoveBracesLLVM = style.RemoveSemicolon = false;
  style.InsertNewlineAtEOF = false;
  style.IntegerLiteralSeparator = {};
  style.ReflowComments = FormatStyle::RCS_Never;
  style.RemoveParentheses = FormatStyle::RPS_Leave;
}

LogicalResult Editor::prepare(ArrayRef<const Finding *> findings,
                              bool formats) {
  DenseMap<Id, uint32_t> lastOffsets;
  for (const Finding *finding : findings) {
    for (Id edit : finding->edits) {
      auto [file, offset] = program.getPosition(edit);
      lastOffsets[file] = std::max(lastOffsets[file], offset);
    }
  }
  if (lastOffsets.empty())
    return success();
  // A change to any file may have added a write, or a declaration.
  for (auto [id, file] : enumerate(program.files)) {
    StringRef path = program.strings[file.path];
    bool isEdited = lastOffsets.contains(id);
    if (!isEdited && (file.isSystem || !sys::path::is_absolute(path)))
      continue;
    std::optional<StringRef> contents = sources.getContents(id);
    if (!contents || lastOffsets.lookup(id) > contents->size()) {
      errs() << getShortPath(path)
             << ": error: the file has changed since it was analysed, so "
                "nothing is fixed\n";
      return failure();
    }
    if (!isEdited || !formats)
      continue;
    Expected<FormatStyle> style =
        clang::format::getStyle("file", path, "none", *contents, nullptr,
                                /*AllowUnknownOptions=*/true);
    if (!style) {
      errs() << getShortPath(path) << ": error: cannot format the edits: "
             << toString(style.takeError())
             << "; --no-format leaves that out\n";
      return failure();
    }
    keepTokens(*style);
    if (!style->DisableFormat)
      styles[id] = std::make_unique<FormatStyle>(std::move(*style));
  }
  return success();
}

EditedFiles Editor::edit(ArrayRef<const Finding *> findings,
                         function_ref<bool(Id)> wants) const {
  EditedFiles files;
  for (const Finding *finding : findings) {
    for (Id edit : finding->edits) {
      auto [file, offset] = program.getPosition(edit);
      if (!wants || wants(file))
        cantFail(files[file].replacements.add(Replacement(
            program.getPath(edit), offset, 0, program.getSubject(edit))));
    }
  }
  for (auto &[id, file] : files) {
    auto apply = [&] {
      file.text = cantFail(
          applyAllReplacements(*sources.getContents(id), file.replacements));
    };
    apply();
    if (auto style = styles.find(id); style != styles.end()) {
      file.replacements = file.replacements.merge(clang::format::reformat(
          *style->second, file.text, file.replacements.getAffectedRanges(),
          file.replacements.begin()->getFilePath()));
      apply();
    }
  }
  return files;
}

LogicalResult Editor::write(const EditedFiles &files) const {
  auto replace = [&](Id file, StringRef text) {
    return writeFileAtomically(program.strings[program.files[file].path],
                               [&](raw_ostream &stream) {
                                 stream << text;
                                 return success();
                               });
  };
  for (auto next = files.begin(); next != files.end(); ++next) {
    if (succeeded(replace(next->first, next->second.text)))
      continue;
    // Half of the edits would not compile, so put the other files back.
    for (auto done = files.begin(); done != next; ++done)
      (void)replace(done->first, *sources.getContents(done->first));
    return failure();
  }
  return success();
}

LogicalResult Editor::exportTo(StringRef path,
                               ArrayRef<const Finding *> findings,
                               ArrayRef<const Finding *> fixed,
                               const EditedFiles &files) const {
  using namespace clang::tooling;
  auto getMessage = [&](const Remark &remark) {
    DiagnosticMessage message(remark.message);
    message.FilePath = program.getPath(remark.site);
    message.FileOffset = program.sites[remark.site].offset;
    return message;
  };
  TranslationUnitDiagnostics all;
  DenseSet<const Finding *> isFixed(from_range, fixed);
  std::map<Id, std::map<uint32_t, size_t>> owners;
  for (const Finding *finding : findings) {
    if (isFixed.contains(finding))
      for (Id edit : finding->edits)
        owners[program.sites[edit].file][program.sites[edit].offset] =
            all.Diagnostics.size();
    Diagnostic &diagnostic = all.Diagnostics.emplace_back(
        finding->check, Diagnostic::Warning, /*BuildDirectory=*/"");
    diagnostic.Message = getMessage(finding->warning);
    for (const Remark &note : finding->notes)
      diagnostic.Notes.push_back(getMessage(note));
  }
  // A change of spacing goes with the edit before it, or else with the first.
  for (const auto &[id, file] : files) {
    for (const Replacement &each : file.replacements) {
      auto owner = owners[id].upper_bound(each.getOffset() + each.getLength());
      if (owner != owners[id].begin())
        --owner;
      cantFail(
          all.Diagnostics[owner->second].Message.Fix[each.getFilePath()].add(
              each));
    }
  }
  return writeFileAtomically(path, [&](raw_ostream &stream) {
    yaml::Output output(stream);
    output << all;
    return success();
  });
}
