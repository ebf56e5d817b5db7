//===- Inputs.cpp - Reading a program's units -----------------------------===//

#include "tools/subtype-qual/Inputs.h"

#include "lib/Qualifiers/Summary/Bytecode.h"
#include "lib/Support/Files.h"
#include "tools/subtype-qual/Command.h"
#include "tools/subtype-qual/Parse.h"
#include "tools/subtype-qual/Project.h"

#include "llvm/ADT/ScopeExit.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace subtype;
using namespace subtype::qualifiers;
namespace fs = llvm::sys::fs;

/// Finds the root, and reads the project's file and then those of `--config`.
static Error enterProject(ArrayRef<std::string> sources, Options &options,
                          Config &config, Inputs &inputs) {
  std::vector<std::string> hints = inputs.buildFolders;
  if (hints.empty())
    hints.push_back(getRealPath("."));
  std::string found = findRoot(sources, hints);
  inputs.root = options.root.empty() ? found : getRealPath(options.root);

  std::vector<std::string> paths;
  for (StringRef folder : {StringRef(found), StringRef(inputs.root)})
    if (std::string path = (folder + "/" + projectFileName).str();
        paths.empty() && fs::exists(path))
      paths.push_back(getShortPath(path).str());
  for (const std::string &path : options.configs)
    if (paths.empty() || !fs::equivalent(path, paths.front()))
      paths.push_back(path);
  for (const std::string &path : paths) {
    config.setOption = [&](StringRef name, StringRef value) {
      return options.setFromFile(name, value, sys::path::parent_path(path));
    };
    llvm::scope_exit reset([&] { config.setOption = nullptr; });
    if (Error error = config.read(path))
      return error;
  }
  return Error::success();
}

//===----------------------------------------------------------------------===//
// Sources
//===----------------------------------------------------------------------===//

static Expected<Inputs> parseSources(Options &options, Config &config) {
  Expected<Plan> plan =
      planJobs(options.inputs, options.buildPaths, options.compilerFlags);
  if (!plan)
    return plan.takeError();
  if (!plan->omitted.empty() && options.wantsFixes())
    return refuse("a fix needs the whole program, and " +
                  Twine(plan->omitted.size()) +
                  " of the database's files were left out; use -p and name no "
                  "files");
  Inputs inputs;
  inputs.buildFolders = plan->buildFolders;
  std::vector<std::string> names, sources = plan->omitted;
  for (const Job &job : plan->jobs) {
    names.push_back(getShortPath(job.file).str());
    sources.push_back(job.file);
  }
  if (Error error = enterProject(sources, options, config, inputs))
    return error;

  std::vector<GlobPattern> dropped;
  for (const std::string &pattern : options.droppedFlags)
    dropped.push_back(cantFail(GlobPattern::create(pattern)));
  // With a database, the flags after `--` come on top of its own.
  std::vector<std::string> extra = options.extraFlags;
  if (options.compilerFlags && !plan->buildFolders.empty())
    append_range(extra, *options.compilerFlags);
  std::vector<std::string> ignored = adjustCommands(plan->jobs, dropped, extra);
  if (!ignored.empty() && !options.quiet)
    errs() << "subtype-qual: note: ignoring flags that Clang does not take: "
           << join(ignored, " ") << '\n';

  // The results, and the order of errors, do not depend on the threads.
  std::vector<std::optional<Summary>> results(names.size());
  std::vector<std::string> errors(names.size());
  forEachUnit(names, options.jobs, [&](size_t index) {
    results[index] = summarize(plan->jobs[index], options.wants(constCheckName),
                               errors[index]);
  });
  PathPatterns excluded(options.excluded, inputs.root);
  for (auto [job, name, result, error] :
       zip(plan->jobs, names, results, errors)) {
    if (result) {
      inputs.summaries.push_back(std::move(*result));
      inputs.jobs.push_back(std::move(job));
    } else if (excluded.matches(job.file)) {
      errs() << name
             << ": note: passing over an excluded file that does not parse\n";
    } else {
      errs() << error << name << ": error: the file does not parse\n";
      ++inputs.failures;
    }
  }
  return inputs;
}

//===----------------------------------------------------------------------===//
// Summaries
//===----------------------------------------------------------------------===//

/// `recursive_directory_iterator` would pass over a folder that it cannot open,
/// and a program with units missing gets wrong advice.
static Error findSummaries(const std::string &folder,
                           std::vector<std::string> &found) {
  std::error_code error;
  for (fs::directory_iterator entry(folder, error, /*follow_symlinks=*/false),
       end;
       entry != end && !error; entry.increment(error)) {
    if (entry->type() == fs::file_type::directory_file) {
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

namespace {
/// A summary, with what has become of its source since.
struct Stored {
  Stored(std::string path, Summary summary, bool isNamed);

  std::string path;
  Summary summary;
  /// It was asked for by name, so it is never passed over.
  bool isNamed;
  Job job;
  enum State : uint8_t {
    Unknown,
    Current,
    Changed,
    Gone,
    Probe
  } state = Unknown;
};
} // namespace

Stored::Stored(std::string path, Summary read, bool isNamed)
    : path(std::move(path)), summary(std::move(read)), isNamed(isNamed) {
  if (summary.compilations.empty() ||
      summary.compilations.front().directory == noId)
    return;
  const Compilation &compilation = summary.compilations.front();
  const File &source = summary.files[compilation.source];
  job.file = summary.strings[source.path];
  job.directory = summary.strings[compilation.directory];
  if (!compilation.arguments.empty())
    job.command = {"clang", "-cc1"};
  for (auto [argument] : compilation.arguments)
    job.command.push_back(summary.strings[argument].str());

  auto contents = MemoryBuffer::getFile(job.file);
  // Make deletes a source that it generated on the way, but keeps the object.
  bool hasObject = compilation.object != noId &&
                   fs::exists(summary.strings[compilation.object]);
  if (StringRef(job.directory).contains("/CMakeFiles/") ||
      StringRef(job.directory).contains("/meson-private/") ||
      sys::path::stem(job.file) == "conftest")
    state = Probe;
  else if (!contents)
    state = hasObject ? Unknown : Gone;
  else
    state = hashContents((*contents)->getBuffer()) == source.hash ? Current
                                                                  : Changed;
}

/// Removes the summaries that are no part of the program, with a note.
static void passOverLeftovers(std::vector<Stored> &all) {
  StringSet<> current;
  bool hasSources = false;
  for (const Stored &each : all) {
    hasSources |=
        each.state == Stored::Current || each.state == Stored::Changed;
    if (each.state == Stored::Current)
      current.insert(each.job.file);
  }
  erase_if(all, [&](const Stored &each) {
    StringRef reason;
    if (each.state == Stored::Probe)
      reason = "is a probe of the build system";
    // If every source is gone, the summaries were made on another machine.
    else if (each.state == Stored::Gone && hasSources)
      reason = "has been deleted";
    else if (each.state == Stored::Changed && current.contains(each.job.file))
      reason = "has a newer summary";
    if (each.isNamed || reason.empty())
      return false;
    errs() << each.path << ": note: passing over this summary, since "
           << getShortPath(each.job.file) << ' ' << reason << '\n';
    return true;
  });
}

static Expected<Inputs> readSummaries(Options &options, Config &config) {
  Inputs inputs;
  std::vector<Stored> all;
  for (const std::string &input : options.inputs) {
    bool isFolder = fs::is_directory(input);
    std::vector<std::string> paths;
    if (!isFolder)
      paths.push_back(input);
    else if (Error error = findSummaries(input, paths))
      return error;
    if (paths.empty())
      return createStringError(
          input + ": error: the folder has no file named *" + summaryExtension);
    llvm::sort(paths);
    for (const std::string &path : paths) {
      if (Expected<Summary> summary = readSummary(path)) {
        all.emplace_back(path, std::move(*summary), !isFolder);
      } else {
        errs() << toString(summary.takeError()) << '\n';
        ++inputs.failures;
      }
    }
  }
  passOverLeftovers(all);
  if (all.empty() && inputs.failures == 0)
    return refuse("no summary is left to check");

  std::vector<std::string> sources;
  for (Stored &each : all) {
    if (each.state == Stored::Current || each.state == Stored::Changed) {
      sources.push_back(each.job.file);
      if (!is_contained(inputs.buildFolders, each.job.directory))
        inputs.buildFolders.push_back(each.job.directory);
    }
    inputs.summaries.push_back(std::move(each.summary));
    inputs.jobs.push_back(std::move(each.job));
  }
  if (Error error = enterProject(sources, options, config, inputs))
    return error;
  return inputs;
}

Expected<Inputs> qualifiers::readInputs(Options &options, Config &config) {
  return options.link ? readSummaries(options, config)
                      : parseSources(options, config);
}
