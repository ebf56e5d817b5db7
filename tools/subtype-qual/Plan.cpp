//===- Plan.cpp - Finding how to compile each file ------------------------===//

#include "lib/Support/Files.h"
#include "tools/subtype-qual/Parse.h"

#include "clang/Driver/Types.h"
#include "clang/Tooling/ArgumentsAdjusters.h"
#include "clang/Tooling/CompilationDatabase.h"
#include "clang/Tooling/JSONCompilationDatabase.h"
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
  return inferTargetAndDriverMode(expandResponseFiles(
      std::move(database), llvm::vfs::createPhysicalFileSystem()));
}

static std::string getRealPath(StringRef directory, StringRef file) {
  SmallString<128> absolute(file), real;
  path::make_absolute(directory, absolute);
  return std::string(fs::real_path(absolute, real) ? absolute : real);
}

/// A database may also list assembly, Fortran and the like.
static bool isCOrCxx(const CompileCommand &command) {
  namespace types = driver::types;
  types::ID type = types::lookupTypeForExtension(
      path::extension(command.Filename).substr(1));
  return type == types::TY_INVALID || types::isDerivedFromC(type);
}

llvm::Expected<Plan> subtype::qualifiers::planJobs(
    ArrayRef<std::string> files, StringRef buildPath,
    const std::optional<std::vector<std::string>> &flags) {
  SmallString<128> here;
  (void)fs::current_path(here);
  for (const std::string &file : files) {
    if (std::error_code error = fs::access(file, fs::AccessMode::Exist))
      return refuse(file, "cannot read the file: " + error.message());
    if (fs::is_directory(file))
      return refuse(file, "this is a folder; name its files, or use -p");
  }

  std::string found = buildPath.str();
  if (found.empty() && !flags) {
    std::string first = getRealPath(here, files.front());
    for (StringRef folder = path::parent_path(first);
         !folder.empty() && found.empty(); folder = path::parent_path(folder))
      if (fs::exists(folder + "/compile_commands.json"))
        found = folder;
  }
  std::vector<std::string> extra = flags.value_or(std::vector<std::string>());
  Plan plan;
  if (found.empty()) {
    for (const std::string &file : files) {
      Job &job =
          plan.jobs.emplace_back(Job{file, std::string(here), {"clang"}});
      llvm::append_range(job.command, extra);
      llvm::append_values(job.command, "--", file);
    }
    return plan;
  }

  llvm::Expected<Database> database = loadDatabase(found);
  if (!database)
    return database.takeError();
  llvm::StringMap<bool> wanted;
  for (const std::string &file : files)
    wanted[getRealPath(here, file)] = false;
  ArgumentsAdjuster addExtra =
      getInsertArgumentAdjuster(extra, ArgumentInsertPosition::END);
  for (const CompileCommand &command : (*database)->getAllCompileCommands()) {
    std::string file = getRealPath(command.Directory, command.Filename);
    auto request = wanted.find(file);
    if (request != wanted.end())
      request->second = true;
    else if (!isCOrCxx(command))
      continue;
    if (command.CommandLine.empty())
      return refuse(file, "its command in the compilation database is empty");
    if (files.empty() || request != wanted.end())
      plan.jobs.push_back({getShortPath(file).str(), command.Directory,
                           addExtra(command.CommandLine, file),
                           /*isFromDatabase=*/true});
    else
      ++plan.omitted;
  }
  for (const std::string &file : files)
    if (!wanted[getRealPath(here, file)])
      return refuse(file, "the file is not in the compilation database");
  if (plan.jobs.empty())
    return refuse(found, "the compilation database has no C or C++ file");
  return plan;
}
