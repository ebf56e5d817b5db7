//===- Parse.cpp - Running Clang on the sources ---------------------------===//

#include "tools/subtype-qual/Parse.h"

#include "lib/Qualifiers/Extract/Extract.h"

#include "clang/Basic/DiagnosticDriver.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/TextDiagnosticPrinter.h"
#include "clang/Tooling/Tooling.h"
#include "llvm/Support/Path.h"

#include <dlfcn.h>

using namespace clang;
using namespace clang::tooling;
using namespace subtype::qualifiers;
namespace fs = llvm::sys::fs;
namespace path = llvm::sys::path;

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
