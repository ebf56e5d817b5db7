//===- Verify.cpp - Trying fixes before they are written ------------------===//
//
// Fixes are ordered so that each comes after those that it needs. Any prefix of
// that order can be applied, so a binary search finds a fix that breaks a unit.
//
//===----------------------------------------------------------------------===//

#include "tools/subtype-qual/Verify.h"

#include "lib/Qualifiers/Extract/Slots/Resolutions.h"
#include "lib/Support/Dependencies.h"
#include "tools/subtype-qual/Parse.h"

#include "clang/AST/ASTConsumer.h"
#include "clang/Basic/Diagnostic.h"
#include "clang/Basic/FileManager.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/Sequence.h"

#include <set>

using namespace llvm;
using namespace subtype;
using namespace subtype::qualifiers;

namespace {
/// Keeps the warnings and errors of one parse.
struct DiagnosticList : clang::DiagnosticConsumer {
  struct Entry {
    unsigned id;
    std::string path;
    unsigned offset;
    std::string text;
  };

  void HandleDiagnostic(clang::DiagnosticsEngine::Level level,
                        const clang::Diagnostic &diagnostic) override;

  std::vector<Entry> entries;
};

class UnitConsumer : public clang::ASTConsumer {
public:
  explicit UnitConsumer(function_ref<void(clang::ASTContext &)> receive)
      : receive(receive) {}

  void HandleTranslationUnit(clang::ASTContext &context) override {
    receive(context);
  }

private:
  function_ref<void(clang::ASTContext &)> receive;
};

/// A unit, and what it was like before the edits.
class Unit {
public:
  Unit(const Summary &program, const Job &job, const Compilation &compilation)
      : job(job), program(program) {
    for (auto [file] : compilation.inclusions)
      files.insert(file);
    // The plugin has not seen what a precompiled header includes.
    if (is_contained(job.command, "-include-pch"))
      files.insert_range(seq<Id>(program.files.size()));
  }

  /// Whether these edits are other than the last that it was found to bear.
  bool needsCheck(const EditedFiles &edited) const {
    return hash(edited) != accepted;
  }
  /// Says what goes wrong with the edits, if anything.
  std::optional<std::string> check(const EditedFiles &edited);

  const Job &job;
  DenseSet<Id> files;
  /// Why it does not parse even without edits.
  std::string failure;

private:
  size_t hash(const EditedFiles &edited) const;
  bool run(DiagnosticList &list,
           function_ref<void(clang::ASTContext &)> receive,
           ArrayRef<std::pair<StringRef, StringRef>> overrides = {});

  const Summary &program;
  std::optional<Resolutions> resolutions;
  std::vector<DiagnosticList::Entry> diagnostics;
  size_t accepted = 0;
};

class Verifier {
public:
  Verifier(const Editor &editor, ArrayRef<const Finding *> fixes);

  /// The fixes in the first `count` groups that have not been dropped.
  std::vector<const Finding *> getFixes(size_t count = SIZE_MAX) const;
  /// Drops fixes until `unit` has no problem with the rest.
  void repair(Unit &unit, const Summary &program);

  std::vector<Finding> remarks;

private:
  void drop(size_t group, const std::string &problem);

  const Editor &editor;
  /// Fixes that need each other, after those that they need. Empty if dropped.
  std::vector<std::vector<const Finding *>> groups;
};
} // namespace

void DiagnosticList::HandleDiagnostic(clang::DiagnosticsEngine::Level level,
                                      const clang::Diagnostic &diagnostic) {
  DiagnosticConsumer::HandleDiagnostic(level, diagnostic);
  if (level < clang::DiagnosticsEngine::Warning)
    return;
  Entry &entry = entries.emplace_back(Entry{diagnostic.getID(), "", 0, ""});
  SmallString<128> text;
  if (diagnostic.getLocation().isValid()) {
    const clang::SourceManager &sources = diagnostic.getSourceManager();
    auto [file, offset] =
        sources.getDecomposedLoc(sources.getFileLoc(diagnostic.getLocation()));
    if (clang::OptionalFileEntryRef onDisk = sources.getFileEntryRefForID(file))
      entry.path = sources.getFileManager().getCanonicalName(*onDisk);
    entry.offset = offset;
    (getShortPath(entry.path) + ":" +
     Twine(sources.getLineNumber(file, offset)) + ": ")
        .toVector(text);
  }
  diagnostic.FormatDiagnostic(text);
  entry.text = std::string(text);
}

size_t Unit::hash(const EditedFiles &edited) const {
  size_t result = 0;
  for (const auto &[id, file] : edited)
    if (files.contains(id))
      for (const clang::tooling::Replacement &each : file.replacements)
        result = hash_combine(result, id, each.getOffset());
  return result;
}

bool Unit::run(DiagnosticList &list,
               function_ref<void(clang::ASTContext &)> receive,
               ArrayRef<std::pair<StringRef, StringRef>> overrides) {
  auto receiveValid = [&](clang::ASTContext &context) {
    if (list.getNumErrors() == 0)
      receive(context);
  };
  auto createConsumer = [&](clang::CompilerInstance &) {
    return std::make_unique<UnitConsumer>(receiveValid);
  };
  return parse(job, {list, createConsumer, /*warns=*/true, overrides});
}

std::optional<std::string> Unit::check(const EditedFiles &edited) {
  if (!needsCheck(edited))
    return std::nullopt;
  if (!resolutions) {
    DiagnosticList before;
    if (!run(before, [&](auto &context) { resolutions.emplace(context); })) {
      failure =
          before.entries.empty() ? job.directory : before.entries.back().text;
      return std::nullopt;
    }
    diagnostics = std::move(before.entries);
  }

  std::vector<std::pair<StringRef, StringRef>> overrides;
  StringMap<const EditedFile *> byPath;
  for (const auto &[id, file] : edited) {
    if (!files.contains(id))
      continue;
    overrides.emplace_back(program.strings[program.files[id].path], file.text);
    byPath[overrides.back().first] = &file;
  }
  auto unedit = [&](StringRef path, unsigned offset) {
    const EditedFile *file = byPath.lookup(path);
    return file ? file->getOriginalOffset(offset) : offset;
  };
  DiagnosticList after;
  std::optional<std::string> problem;
  run(
      after,
      [&](auto &context) {
        problem = resolutions->findChange(context, unedit);
      },
      overrides);

  // Formatting may move a diagnostic, so its place only helps to name it.
  std::map<std::pair<unsigned, StringRef>, int> growth;
  std::set<std::tuple<unsigned, StringRef, unsigned>> known;
  for (const auto &[id, path, offset, text] : diagnostics) {
    --growth[{id, path}];
    known.emplace(id, path, offset);
  }
  for (const auto &[id, path, offset, text] : after.entries)
    ++growth[{id, path}];
  for (const auto &[id, path, offset, text] : reverse(after.entries))
    if (growth[{id, path}] > 0 &&
        (!problem || !known.contains({id, path, unedit(path, offset)})))
      problem = "the compiler would say: " + text;
  if (!problem)
    accepted = hash(edited);
  return problem;
}

/// Says, by their indices, which of `findings` need which.
static void addNeeds(ArrayRef<const Finding *> findings, Dependencies &needs) {
  DenseMap<Id, unsigned> indices;
  for (auto [index, finding] : enumerate(findings))
    indices[finding->warning.site] = index;
  for (auto [index, finding] : enumerate(findings))
    for (Id site : finding->prerequisites)
      needs.addUse(index, indices.at(site));
}

std::vector<const Finding *>
qualifiers::addPrerequisites(ArrayRef<const Finding *> wanted,
                             ArrayRef<Finding> all) {
  std::vector<const Finding *> findings, result;
  append_range(findings, make_pointer_range(all));
  Dependencies needs(all.size());
  addNeeds(findings, needs);
  for (const Finding *finding : wanted)
    needs.addRoot(finding - all.data());
  needs.forEachGroup([&](ArrayRef<unsigned> group, bool) {
    for (unsigned index : group)
      result.push_back(findings[index]);
  });
  sort(result);
  return result;
}

Verifier::Verifier(const Editor &editor, ArrayRef<const Finding *> fixes)
    : editor(editor) {
  Dependencies needs(fixes.size());
  addNeeds(fixes, needs);
  for (unsigned index = 0; index < fixes.size(); ++index)
    needs.addRoot(index);
  needs.forEachGroup([&](ArrayRef<unsigned> group, bool) {
    groups.emplace_back();
    for (unsigned index : group)
      groups.back().push_back(fixes[index]);
  });
}

std::vector<const Finding *> Verifier::getFixes(size_t count) const {
  std::vector<const Finding *> fixes;
  for (const auto &group : ArrayRef(groups).take_front(count))
    append_range(fixes, group);
  return fixes;
}

void Verifier::drop(size_t first, const std::string &problem) {
  DenseSet<Id> dropped;
  for (auto &group : drop_begin(groups, first)) {
    Id needed = noId;
    for (const Finding *fix : group)
      for (Id site : fix->prerequisites)
        if (dropped.contains(site))
          needed = site;
    if (needed == noId && &group != &groups[first])
      continue;
    for (const Finding *fix : std::exchange(group, {})) {
      dropped.insert(fix->warning.site);
      Finding &remark = remarks.emplace_back();
      remark.warning = {
          fix->warning.site,
          "this is not fixed, because " +
              (needed == noId ? problem : "it needs another fix")};
      if (needed != noId)
        remark.notes.push_back({needed, "that fix is left out"});
    }
  }
}

void Verifier::repair(Unit &unit, const Summary &program) {
  auto isInUnit = [&](Id file) { return unit.files.contains(file); };
  auto check = [&](size_t count) {
    return unit.check(editor.edit(getFixes(count), isInUnit));
  };
  while (std::optional<std::string> problem = check(groups.size())) {
    std::vector<size_t> suspects;
    for (auto [index, group] : enumerate(groups))
      if (any_of(group, [&](const Finding *fix) {
            return any_of(fix->edits, [&](Id edit) {
              return isInUnit(program.sites[edit].file);
            });
          }))
        suspects.push_back(index);
    // With the last suspect it is known to fail.
    auto culprit = std::partition_point(
        suspects.begin(), suspects.end() - 1, [&](size_t index) {
          std::optional<std::string> found = check(index + 1);
          problem = found ? found : problem;
          return !found;
        });
    drop(*culprit, *problem);
  }
}

Expected<std::vector<Finding>> qualifiers::verifyFixes(
    const Summary &program, ArrayRef<Job> jobs, const Editor &editor,
    std::vector<const Finding *> &fixes, unsigned threadCount) {
  std::vector<Unit> units;
  for (const Compilation &compilation : program.compilations)
    if (!jobs[compilation.unit].command.empty())
      units.emplace_back(program, jobs[compilation.unit], compilation);
  Verifier verifier(editor, fixes);
  // Without a fix that one unit refuses, another unit has to be tried again.
  for (bool isStable = false; !isStable;) {
    EditedFiles edited = editor.edit(verifier.getFixes());
    std::vector<Unit *> pending;
    std::vector<std::string> names;
    for (Unit &unit : units) {
      if (!unit.needsCheck(edited))
        continue;
      pending.push_back(&unit);
      names.push_back(getShortPath(unit.job.file).str());
    }
    forEachUnit(names, threadCount,
                [&](size_t index) { (void)pending[index]->check(edited); });
    isStable = true;
    for (auto [unit, name] : zip(pending, names)) {
      if (!unit->failure.empty())
        return createStringError(
            name + ": error: the file no longer parses, so nothing is fixed: " +
            unit->failure);
      if (!unit->needsCheck(edited))
        continue;
      verifier.repair(*unit, program);
      isStable = false;
    }
  }
  fixes = verifier.getFixes();
  return std::move(verifier.remarks);
}
