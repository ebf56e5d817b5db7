//===- Driver.cpp - From sources or summaries to findings -----------------===//

#include "tools/subtype-qual/Driver.h"

#include "lib/Qualifiers/Models/Modelling.h"
#include "lib/Qualifiers/Report/Output.h"
#include "lib/Qualifiers/Summary/Bytecode.h"
#include "lib/Support/Files.h"
#include "lib/Support/Stack.h"
#include "tools/subtype-qual/Parse.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Threading.h"

#include <atomic>
#include <mutex>
#include <thread>

using namespace llvm;
using namespace subtype;
using namespace subtype::qualifiers;

namespace {
struct Units {
  std::vector<Summary> summaries;
  size_t failures = 0;
};
} // namespace

static Error refuse(const Twine &reason) {
  return createStringError("subtype-qual: error: " + reason);
}

/// Runs `summarize` on each of `names`. The result, and the order of errors, do
/// not depend on the number of threads.
static Units summarizeAll(
    ArrayRef<std::string> names, unsigned threadCount,
    function_ref<std::optional<Summary>(size_t, std::string &)> summarize) {
  std::vector<std::optional<Summary>> results(names.size());
  std::vector<std::string> errors(names.size());
  bool showsProgress = errs().is_displayed() && names.size() > 1;
  constexpr StringLiteral clearLine = "\r\x1B[K";
  std::atomic<size_t> next = 0;
  std::mutex terminal;
  auto work = [&] {
    for (size_t index = next++; index < names.size(); index = next++) {
      if (showsProgress) {
        std::scoped_lock lock(terminal);
        errs() << clearLine << '[' << index + 1 << '/' << names.size() << "] "
               << StringRef(names[index]).take_back(60);
      }
      results[index] = summarize(index, errors[index]);
    }
    return 0;
  };
  std::vector<std::thread> threads;
  size_t count = std::min<size_t>(
      hardware_concurrency(threadCount).compute_thread_count(), names.size());
  for (; count > 1; --count)
    threads.emplace_back([&] { runOnLargeStack(work); });
  work();
  for (std::thread &thread : threads)
    thread.join();
  if (showsProgress)
    errs() << clearLine;

  Units units;
  for (auto [result, error] : zip(results, errors)) {
    errs() << error;
    if (result)
      units.summaries.push_back(std::move(*result));
    else
      ++units.failures;
  }
  return units;
}

static Expected<Units> parseSources(const Options &options) {
  Expected<Plan> plan =
      planJobs(options.inputs, options.buildPath, options.compilerFlags);
  if (!plan)
    return plan.takeError();
  if (plan->omitted != 0 && options.wantsFixes())
    return refuse("a fix needs the whole program, and " + Twine(plan->omitted) +
                  " of the database's files were left out; use -p and name no "
                  "files");
  std::vector<std::string> names;
  for (const Job &job : plan->jobs)
    names.push_back(job.file);
  return summarizeAll(
      names, options.jobs, [&](size_t index, std::string &errors) {
        std::optional<Summary> summary =
            runJob(plan->jobs[index], options.wants(constCheckName), errors);
        if (!summary)
          errors += names[index] + ": error: the file does not parse\n";
        return summary;
      });
}

/// `recursive_directory_iterator` would pass over a folder that it cannot open,
/// and a program with units missing gets wrong advice.
static Error findSummaries(const std::string &folder,
                           std::vector<std::string> &found) {
  std::error_code error;
  for (sys::fs::directory_iterator entry(folder, error,
                                         /*follow_symlinks=*/false),
       end;
       entry != end && !error; entry.increment(error)) {
    if (entry->type() == sys::fs::file_type::directory_file) {
      if (Error inner = findSummaries(entry->path(), found))
        return inner;
    } else if (StringRef(entry->path()).ends_with(summaryExtension)) {
      found.push_back(entry->path());
    }
  }
  if (error)
    return createStringError(
        folder + ": error: cannot read the folder: " + error.message());
  return Error::success();
}

static Expected<Units> readSummaries(const Options &options) {
  std::vector<std::string> paths;
  for (const std::string &input : options.inputs) {
    if (!sys::fs::is_directory(input)) {
      paths.push_back(input);
      continue;
    }
    std::vector<std::string> found;
    if (Error error = findSummaries(input, found))
      return error;
    if (found.empty())
      return createStringError(
          input + ": error: the folder has no file named *" + summaryExtension);
    llvm::sort(found);
    append_range(paths, found);
  }
  return summarizeAll(
      paths, /*threadCount=*/1,
      [&](size_t index, std::string &errors) -> std::optional<Summary> {
        Expected<Summary> summary = readSummary(paths[index]);
        if (summary)
          return std::move(*summary);
        errors = toString(summary.takeError()) + "\n";
        return std::nullopt;
      });
}

static Expected<std::vector<CheckResult>> runChecks(const Options &options,
                                                    const Summary &program,
                                                    const Config &config,
                                                    bool isComplete) {
  for (const std::string &check : options.checks)
    if (check != constCheckName)
      if (Error error = config.expectLattice(check))
        return refuse(toString(std::move(error)));
  CallGraph graph(program);
  CheckOptions checkOptions{options.shallow,
                            options.emitMlir.getNumOccurrences() && isComplete};
  std::vector<CheckResult> results;
  if (options.wants(constCheckName))
    results.push_back(checkConst(program, graph, checkOptions));
  for (const Lattice &lattice : config.lattices)
    if (options.wants(lattice.name))
      results.push_back(checkFlows(program, graph, lattice, checkOptions));
  return results;
}

/// Returns whether all went well, having printed what did not.
static bool writeResults(const Options &options, const Summary &program,
                         ArrayRef<CheckResult> results, bool isComplete) {
  std::vector<Finding> findings;
  for (const CheckResult &result : results)
    append_range(findings, result.findings);
  sortFindings(program, findings);
  SmallString<128> root;
  (void)sys::fs::real_path(".", root);
  Sources sources(program, root);
  errs().SetBuffered();
  printFindings(sources, findings, options.warningsAsErrors, errs());
  errs().SetUnbuffered();

  bool isGood = isComplete;
  if (options.sarif.getNumOccurrences())
    isGood &= succeeded(writeFileAtomically(
        options.getPath(options.sarif), [&](raw_ostream &stream) {
          writeSarif(sources, findings, options.warningsAsErrors, isComplete,
                     stream);
          return success();
        }));
  if (isComplete && options.emitMlir.getNumOccurrences())
    isGood &= succeeded(writeFileAtomically(
        options.getPath(options.emitMlir), [&](raw_ostream &stream) {
          return emitSchemes(program, results, stream);
        }));
  if (!isComplete && options.wantsFixes())
    errs() << "subtype-qual: error: nothing is fixed, because a part of the "
              "program is unknown\n";
  if (isGood && !options.exportFixes.empty())
    isGood = succeeded(exportFixes(sources, findings, options.exportFixes));
  if (isGood && options.fix)
    isGood = succeeded(applyFixes(sources, findings));
  return isGood && !(options.warningsAsErrors && !findings.empty());
}

static Expected<bool> analyse(const Options &options) {
  Config config;
  for (const std::string &path : options.configs)
    if (Error error = config.read(path))
      return error;
  Expected<Units> units =
      options.link ? readSummaries(options) : parseSources(options);
  if (!units)
    return units.takeError();
  bool isComplete = units->failures == 0;
  Summary program = link(std::move(units->summaries));
  if (Error error = applyModels(program, config))
    return error;
  Expected<std::vector<CheckResult>> results =
      runChecks(options, program, config, isComplete);
  if (!results)
    return results.takeError();
  return writeResults(options, program, *results, isComplete);
}

int subtype::qualifiers::execute(const Options &options) {
  Expected<bool> isGood = analyse(options);
  if (!isGood) {
    errs() << toString(isGood.takeError()) << '\n';
    return EXIT_FAILURE;
  }
  return *isGood ? EXIT_SUCCESS : EXIT_FAILURE;
}
