//===- Parse.cpp - Running Clang on the sources ---------------------------===//

#include "tools/subtype-qual/Parse.h"

#include "lib/Qualifiers/Extract/Extract.h"

#include "clang/Basic/DiagnosticDriver.h"
#include "clang/Driver/Types.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/TextDiagnosticPrinter.h"
#include "clang/Tooling/CompilationDatabase.h"
#include "clang/Tooling/JSONCompilationDatabase.h"
#include "clang/Tooling/Tooling.h"
#include "llvm/Support/Path.h"

#include <dlfcn.h>

using namespace clang;
using namespace clang::tooling;
using namespace subtype::qualifiers;
namespace fs = llvm::sys::fs;
namespace path = llvm::sys::path;

//===----------------------------------------------------------------------===//
// Planning
//===----------------------------------------------------------------------===//

static llvm::Error refuse(const Twine &subject, const Twine &reason) {
  return llvm::createStringError(subject + ": error: " + reason);
}

using Database = std::unique_ptr<CompilationDatabase>;

static llvm::Expected<Database> loadDatabase(StringRef buildPath) {
  SmallString<128> file(buildPath);
  if (fs::is_directory(file))
    path::append(file, "compile_commands.json");
  auto buffer = llvm::MemoryBuffer::getFile(file);
  if (!buffer)
    return refuse(file, "cannot read the file: " + buffer.getError().message());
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

//===----------------------------------------------------------------------===//
// Parsing
//===----------------------------------------------------------------------===//

/// Clang looks for its own headers beside the running program, which is ours.
/// Look beside the Clang library instead, or else where it was when we were
/// built.
static std::string findResourceDirectory() {
  Dl_info library;
  SmallString<128> folder;
  if (dladdr(reinterpret_cast<void *>(&getClangSyntaxOnlyAdjuster), &library) &&
      !fs::real_path(library.dli_fname, folder)) {
    path::remove_filename(folder);
    path::append(folder, "clang", SUBTYPE_CLANG_MAJOR_VERSION);
    if (fs::exists(folder + "/include/stddef.h"))
      return std::string(folder);
  }
  return SUBTYPE_CLANG_RESOURCE_DIR;
}

namespace {
/// Prints Clang's errors, except those about another compiler's options.
class ErrorPrinter : public TextDiagnosticPrinter {
public:
  using TextDiagnosticPrinter::TextDiagnosticPrinter;

  void HandleDiagnostic(DiagnosticsEngine::Level level,
                        const clang::Diagnostic &diagnostic) override {
    if (!ignoresUnknownOptions ||
        !llvm::is_contained<unsigned>(
            {diag::err_drv_unknown_argument,
             diag::err_drv_unknown_argument_with_suggestion},
            diagnostic.getID()))
      TextDiagnosticPrinter::HandleDiagnostic(level, diagnostic);
  }

  bool ignoresUnknownOptions = false;
};

class SummaryAction : public ASTFrontendAction {
public:
  SummaryAction(bool withSlots, std::optional<Summary> &result)
      : withSlots(withSlots), result(result) {}

  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &compiler,
                                                 StringRef) override {
    // Printing the count of errors is up to us.
    compiler.getDiagnosticOpts().ShowCarets = false;
    return createSummaryConsumer(
        compiler.getPreprocessor(), withSlots,
        [this](Summary summary) { result = std::move(summary); });
  }

private:
  bool withSlots;
  std::optional<Summary> &result;
};
} // namespace

/// Removes what would make the compiler write files, or load the plugin.
static CommandLineArguments getParsingCommand(const Job &job) {
  static const std::string resources =
      "-resource-dir=" + findResourceDirectory();
  CommandLineArguments command = job.command;
  llvm::erase_if(command, [](StringRef argument) {
    return argument.starts_with("-fplugin=") ||
           argument.starts_with("-fplugin-arg-");
  });
  for (const ArgumentsAdjuster &adjust :
       {getClangStripOutputAdjuster(), getClangStripDependencyFileAdjuster(),
        getStripPluginsAdjuster(), getClangSyntaxOnlyAdjuster(),
        getInsertArgumentAdjuster({resources, "-w"},
                                  ArgumentInsertPosition::BEGIN)})
    command = adjust(command, job.file);
  return command;
}

std::optional<Summary> subtype::qualifiers::runJob(const Job &job,
                                                   bool withSlots,
                                                   std::string &errors) {
  llvm::raw_string_ostream stream(errors);
  IntrusiveRefCntPtr<llvm::vfs::FileSystem> fileSystem =
      llvm::vfs::createPhysicalFileSystem();
  if (std::error_code error =
          fileSystem->setCurrentWorkingDirectory(job.directory)) {
    stream << job.directory
           << ": error: cannot enter the folder: " << error.message() << '\n';
    return std::nullopt;
  }
  auto files =
      llvm::makeIntrusiveRefCnt<FileManager>(FileSystemOptions(), fileSystem);
  DiagnosticOptions options;
  options.ShowColors = llvm::errs().has_colors();
  stream.enable_colors(options.ShowColors);
  ErrorPrinter printer(stream, options);
  printer.ignoresUnknownOptions = job.isFromDatabase;

  std::optional<Summary> summary;
  ToolInvocation invocation(getParsingCommand(job),
                            std::make_unique<SummaryAction>(withSlots, summary),
                            files.get());
  invocation.setDiagnosticConsumer(&printer);
  if (!invocation.run() || printer.getNumErrors() != 0)
    return std::nullopt;
  return summary;
}
