//===- Driver.cpp - From sources or summaries to findings -----------------===//

#include "tools/subtype-qual/Driver.h"

#include "lib/Qualifiers/Checks/ConstCheck.h"
#include "lib/Qualifiers/Checks/FlowCheck.h"
#include "lib/Qualifiers/Report/Baseline.h"
#include "lib/Qualifiers/Report/Fingerprints.h"
#include "lib/Qualifiers/Report/Output.h"
#include "lib/Qualifiers/Summary/Annotations.h"
#include "lib/Support/Files.h"
#include "lib/Support/Options.h"
#include "lib/Support/Suggestion.h"
#include "tools/subtype-qual/Command.h"
#include "tools/subtype-qual/Inputs.h"
#include "tools/subtype-qual/Project.h"
#include "tools/subtype-qual/Verify.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Regex.h"

using namespace llvm;
using namespace subtype;
using namespace subtype::qualifiers;

namespace {
/// One run over a linked program.
class Run {
public:
  Run(const Options &options, Config &config, Inputs read)
      : options(options), config(config), inputs(std::move(read)),
        program(link(std::move(inputs.summaries))),
        sources(program, inputs.root) {}

  /// Returns whether all went well, having printed what did not.
  Expected<bool> execute();

private:
  bool isComplete() const { return inputs.failures == 0; }
  void classifyFiles();
  Error runChecks();
  Error answer();
  bool writeReports(ArrayRef<Finding> shown,
                    ArrayRef<std::string> fingerprints);
  Error fix(ArrayRef<const Finding *> shown, bool &isGood);

  const Options &options;
  Config &config;
  Inputs inputs;
  Summary program;
  Sources sources;
  ConstPolicy policy;
  /// For each file, whether its findings are left out.
  std::vector<bool> isSilent;
  std::vector<CheckResult> results;
  std::vector<Finding> findings, answers;
  /// What the closing line says after the count of findings.
  std::string outcome;
};
} // namespace

static std::string pluralize(size_t count, StringRef one, StringRef many) {
  return utostr(count) + " " + (count == 1 ? one : many).str();
}

void Run::classifyFiles() {
  PathPatterns excluded(options.excluded, inputs.root);
  PathPatterns publicHeaders(options.publicHeaders, inputs.root);
  Regex headerFilter(options.headerFilter);
  std::vector<std::string> buildTrees;
  copy_if(inputs.buildFolders, std::back_inserter(buildTrees), isBuildTree);
  for (const File &file : program.files) {
    StringRef path = program.strings[file.path];
    bool isFiltered =
        !hasSourceExtension(path) &&
        (options.headerFilter.empty() ||
         !(headerFilter.match(path) ||
           headerFilter.match(getPathBelow(inputs.root, path).value_or(path))));
    isSilent.push_back(isFiltered || excluded.matches(path));
    StringRef &reason = policy.frozenFiles.emplace_back();
    if (isSilent.back())
      reason = "this file is excluded";
    else if (publicHeaders.matches(path))
      reason = "this header is public";
    else if (any_of(buildTrees, [&](StringRef tree) {
               return getPathBelow(tree, path).has_value();
             }))
      reason = "this file is in the build tree";
  }
}

Error Run::runChecks() {
  Expected<Modelling> modelling = applyModels(program, config);
  if (!modelling)
    return modelling.takeError();
  for (const std::string &check : options.checks)
    if (check != constCheckName)
      if (Error error = config.expectLattice(check))
        return refuse(toString(std::move(error)));
  for (const std::string &kind : options.disabledSources)
    if (Error error = config.expectKind(kind))
      return refuse(toString(std::move(error)));
  CallGraph graph(program);
  CheckOptions checkOptions{
      options.shallow, options.emitMlir.getNumOccurrences() && isComplete()};
  if (options.wants(constCheckName)) {
    policy.wantsMethods = options.methods;
    policy.keepsExported = options.keepExported;
    append_range(policy.questions, options.whyNot);
    // Files that are named one by one say nothing of those beside them.
    if (!options.noScan &&
        (!inputs.buildFolders.empty() || !options.root.empty()))
      if (Error error = scanOtherFiles(inputs.root, program)
                            .moveInto(policy.namedElsewhere))
        return error;
    results.push_back(
        checkConst(program, graph, config, checkOptions, policy, answers));
  }
  std::vector<const Lattice *> lattices;
  for (const Lattice &lattice : config.lattices)
    if (options.wants(lattice.name) && options.whyNot.empty() &&
        (lattice.isEnabled || !options.checks.empty()))
      lattices.push_back(&lattice);
  if (!lattices.empty())
    for (const std::string &warning : modelling->warnings)
      errs() << warning << '\n';
  FlowOptions flowOptions = {
      {}, checkOptions.wantsSchemes, options.listUnknown};
  append_range(flowOptions.disabledKinds, options.disabledSources);
  std::vector<Finding> remarks;
  append_range(results, checkFlows(program, graph, *modelling, lattices,
                                   flowOptions, remarks));
  printRemarks(sources, remarks, errs());

  for (const CheckResult &result : results)
    copy_if(result.findings, std::back_inserter(findings),
            [&](const Finding &finding) {
              return !finding.edits.empty() ||
                     !isSilent[program.sites[finding.warning.site].file];
            });
  sortFindings(program, findings);
  return Error::success();
}

Error Run::answer() {
  for (StringRef question : options.whyNot) {
    Suggestion suggestion(question);
    bool isKnown = false;
    for (Id symbol = 0; symbol < program.symbols.size(); ++symbol) {
      suggestion.consider(program.getName(symbol));
      isKnown |= isNamed(program.getName(symbol), question);
    }
    if (!isKnown)
      return refuse("unknown function " + quote(question) +
                    suggestion.getHint());
    if (none_of(program.slots, [&](const Slot &slot) {
          return slot.isParameter() &&
                 isNamed(program.getName(slot.function), question);
        }))
      errs() << "subtype-qual: note: " << quote(question)
             << " has no parameter that could gain a const\n";
  }
  sortFindings(program, answers);
  printRemarks(sources, answers, errs());
  return Error::success();
}

bool Run::writeReports(ArrayRef<Finding> shown,
                       ArrayRef<std::string> fingerprints) {
  errs().SetBuffered();
  printFindings(sources, shown, options.warningsAsErrors, errs());
  errs().SetUnbuffered();
  bool isGood = isComplete();
  if (options.sarif.getNumOccurrences())
    isGood &= succeeded(writeFileAtomically(
        options.getPath(options.sarif), [&](raw_ostream &stream) {
          writeSarif(sources, results, shown, fingerprints,
                     options.warningsAsErrors, isComplete(), stream);
          return success();
        }));
  if (isComplete() && options.emitMlir.getNumOccurrences())
    isGood &= succeeded(writeFileAtomically(
        options.getPath(options.emitMlir), [&](raw_ostream &stream) {
          return emitSchemes(program, results, stream);
        }));
  return isGood;
}

Error Run::fix(ArrayRef<const Finding *> shown, bool &isGood) {
  std::vector<const Finding *> all = addPrerequisites(shown, findings), fixes;
  copy_if(all, std::back_inserter(fixes), [](const Finding *finding) {
    return finding->check == getReportedName(constCheckName);
  });
  Editor editor(sources);
  isGood = succeeded(editor.prepare(fixes, !options.noFormat));
  if (!isGood)
    return Error::success();
  if (size_t unknown = count_if(
          inputs.jobs, [](const Job &job) { return job.command.empty(); });
      unknown != 0 && !fixes.empty())
    errs() << "subtype-qual: warning: the fixes cannot be tried on "
           << pluralize(unknown, "unit", "units")
           << " from -save-temps or from an older plugin\n";
  Expected<std::vector<Finding>> dropped =
      verifyFixes(program, inputs.jobs, editor, fixes, options.jobs);
  if (!dropped)
    return dropped.takeError();
  sortFindings(program, *dropped);
  printRemarks(sources, *dropped, errs());

  EditedFiles files = editor.edit(fixes);
  if (!options.exportFixes.empty())
    isGood = succeeded(editor.exportTo(options.exportFixes, all, fixes, files));
  if (isGood && options.fix)
    isGood = succeeded(editor.write(files));
  if (!isGood)
    return Error::success();
  size_t edits = 0;
  for (const Finding *finding : fixes)
    edits += finding->edits.size();
  outcome += (options.fix ? "; made " : "; exported ") +
             pluralize(edits, "edit", "edits") + " in " +
             pluralize(files.size(), "file", "files");
  if (!dropped->empty())
    outcome += ", and left out " + pluralize(dropped->size(), "fix", "fixes");
  return Error::success();
}

Expected<bool> Run::execute() {
  StringSet<> known;
  if (!options.baseline.empty() && !options.writeBaseline)
    if (Error error = readBaseline(options.baseline).moveInto(known))
      return error;
  classifyFiles();
  if (Error error = runChecks())
    return error;
  if (!options.whyNot.empty()) {
    if (Error error = answer())
      return error;
    return isComplete();
  }

  std::vector<const Finding *> fresh;
  std::vector<Finding> shown;
  std::vector<std::string> fingerprints;
  std::map<StringRef, size_t> counts;
  for (auto [finding, fingerprint] :
       zip(findings, getFingerprints(sources, findings))) {
    if (options.writeBaseline || known.contains(fingerprint))
      continue;
    fresh.push_back(&finding);
    shown.push_back(finding);
    fingerprints.push_back(fingerprint);
    ++counts[StringRef(finding.check).drop_front(getReportedName("").size())];
  }
  bool isGood = writeReports(shown, fingerprints);
  if (!isComplete() && (options.wantsFixes() || options.writeBaseline))
    errs() << "subtype-qual: error: "
           << (options.writeBaseline ? "no baseline is written"
                                     : "nothing is fixed")
           << ", because a part of the program is unknown\n";
  if (isGood && options.writeBaseline)
    isGood = succeeded(writeBaseline(sources, findings, options.baseline));
  if (!options.baseline.empty() && (isGood || !options.writeBaseline))
    outcome =
        "; " + utostr(findings.size() - shown.size()) + " in the baseline";
  if (isGood && options.wantsFixes())
    if (Error error = fix(fresh, isGood))
      return error;

  if (!options.quiet) {
    errs() << "subtype-qual: "
           << pluralize(shown.size(), "finding", "findings");
    ListSeparator comma;
    if (!counts.empty()) {
      errs() << " (";
      for (auto [check, count] : counts)
        errs() << comma << count << ' ' << check;
      errs() << ')';
    }
    errs() << " in " << pluralize(inputs.jobs.size(), "unit", "units")
           << outcome;
    if (!isComplete())
      errs() << "; " << inputs.failures << " more could not be read";
    errs() << '\n';
  }
  return isGood && !(options.warningsAsErrors && !shown.empty());
}

int subtype::qualifiers::execute(Options &options) {
  auto fail = [](Error error, int status) {
    errs() << toString(std::move(error)) << '\n';
    return status;
  };
  Config config;
  Expected<Inputs> inputs = readInputs(options, config);
  if (!inputs)
    return fail(inputs.takeError(), EXIT_FAILURE);
  // The project's file may have changed the options.
  if (std::string problem = options.findMisuse(); !problem.empty())
    return fail(refuse(problem), usageStatus);
  if (options.writeBaseline && options.baseline.empty())
    return fail(refuse("--write-baseline needs a file, from --baseline"),
                usageStatus);
  Expected<bool> isGood = Run(options, config, std::move(*inputs)).execute();
  if (!isGood)
    return fail(isGood.takeError(), EXIT_FAILURE);
  return *isGood ? EXIT_SUCCESS : EXIT_FAILURE;
}
