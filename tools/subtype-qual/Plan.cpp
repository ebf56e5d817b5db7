//===- Plan.cpp - Finding how to compile each file ------------------------===//

#include "tools/subtype-qual/Plan.h"

#include "lib/Support/Files.h"
#include "tools/subtype-qual/Command.h"

#include "clang/Tooling/CompilationDatabase.h"
#include "clang/Tooling/JSONCompilationDatabase.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/VirtualFileSystem.h"

using namespace clang;
using namespace clang::tooling;
using namespace subtype::qualifiers;
namespace fs = llvm::sys::fs;
namespace path = llvm::sys::path;

static llvm::Error refuse(const Twine &subject, const Twine &reason) {
  return llvm::createStringError(subject + ": error: " + reason);
}

using Database = std::unique_ptr<CompilationDatabase>;

static llvm::Expected<Database> loadDatabase(StringRef buildPath) {
  SmallString<128> file(buildPath);
  if (fs::is_directory(file))
    path::append(file, "compile_commands.json");
  subtype::BufferOrError buffer = subtype::readBytes(file);
  // A path in it is bytes, so only a byte-order mark calls for decoding.
  if (buffer && !(*buffer)->getBuffer().ltrim().starts_with("["))
    buffer = subtype::decodeSource(std::move(*buffer));
  if (!buffer)
    return buffer.takeError();
  std::string problem;
  Database database = JSONCompilationDatabase::loadFromBuffer(
      (*buffer)->getBuffer(), problem, JSONCommandLineSyntax::AutoDetect);
  if (!database)
    return refuse(file, "not a compilation database: " + problem);
  return expandResponseFiles(std::move(database),
                             llvm::vfs::createPhysicalFileSystem());
}

std::string subtype::qualifiers::getRealPath(StringRef file,
                                             StringRef directory) {
  SmallString<128> absolute(file), real;
  if (path::is_relative(file))
    path::append(absolute = directory, file);
  (void)fs::make_absolute(absolute);
  if (!fs::real_path(absolute, real))
    return std::string(real);
  path::remove_dots(absolute);
  return std::string(absolute);
}

/// A job for each source that the database compiles, and for each of `named`. A
/// database may also list assembly, headers to precompile, Fortran and the
/// like.
static llvm::Expected<std::vector<Job>>
getJobs(const CompilationDatabase &database, const llvm::StringSet<> &named) {
  std::vector<Job> jobs, unlisted;
  llvm::StringSet<> listed;
  for (CompileCommand &command : database.getAllCompileCommands()) {
    Job job{getRealPath(command.Filename, command.Directory), command.Directory,
            std::move(command.CommandLine), /*isFromDatabase=*/true};
    bool isSource = hasSourceExtension(job.file);
    if (job.command.empty() && (isSource || named.contains(job.file)))
      return refuse(job.file,
                    "its command in the compilation database is empty");
    if (job.command.empty())
      continue;
    for (const Input &input : getInputs(job)) {
      if (input.path == job.file)
        isSource = input.isSource;
      else if (input.isSource && fs::is_regular_file(input.path))
        unlisted.emplace_back(job).file = input.path;
    }
    listed.insert(job.file);
    if (isSource || named.contains(job.file))
      jobs.push_back(std::move(job));
  }
  // A command with several sources need not have an entry for each.
  for (Job &job : unlisted)
    if (listed.insert(job.file).second)
      jobs.push_back(std::move(job));
  return jobs;
}

llvm::Expected<Plan> subtype::qualifiers::planJobs(
    ArrayRef<std::string> files, ArrayRef<std::string> buildPaths,
    const std::optional<std::vector<std::string>> &flags) {
  llvm::StringSet<> named;
  for (const std::string &file : files) {
    if (std::error_code error = fs::access(file, fs::AccessMode::Exist))
      return refuse(file, "cannot read the file: " + error.message());
    if (fs::is_directory(file))
      return refuse(file, "this is a folder; name its files, or use -p");
    named.insert(getRealPath(file));
  }

  std::vector<std::string> databases = buildPaths;
  if (databases.empty() && !flags) {
    std::string first = getRealPath(files.front());
    for (StringRef folder = path::parent_path(first);
         !folder.empty() && databases.empty();
         folder = path::parent_path(folder))
      if (fs::exists(folder + "/compile_commands.json"))
        databases.emplace_back(folder);
  }
  Plan plan;
  if (databases.empty()) {
    for (const std::string &file : files) {
      Job &job = plan.jobs.emplace_back(
          Job{getRealPath(file), getRealPath("."), {"clang"}});
      if (flags)
        llvm::append_range(job.command, *flags);
      llvm::append_values(job.command, "--", file);
    }
    return plan;
  }

  llvm::StringSet<> found;
  for (const std::string &buildPath : databases) {
    llvm::Expected<Database> database = loadDatabase(buildPath);
    if (!database)
      return database.takeError();
    llvm::Expected<std::vector<Job>> jobs = getJobs(**database, named);
    if (!jobs)
      return jobs.takeError();
    if (jobs->empty() && files.empty())
      return refuse(buildPath, "the compilation database has no C or C++ file");
    plan.buildFolders.push_back(getRealPath(
        fs::is_directory(buildPath) ? StringRef(buildPath)
                                    : path::parent_path(buildPath)));
    for (Job &job : *jobs) {
      found.insert(job.file);
      if (files.empty() || named.contains(job.file))
        plan.jobs.push_back(std::move(job));
      else
        plan.omitted.push_back(job.file);
    }
  }
  for (const std::string &file : files)
    if (!found.contains(getRealPath(file)))
      return refuse(file, "the file is not in the compilation database");
  return plan;
}
