//===- Parse.cpp - Running Clang on the sources ---------------------------===//

#include "tools/subtype-qual/Parse.h"

#include "lib/Qualifiers/Extract/Extract.h"
#include "lib/Support/Stack.h"

#include "clang/AST/ASTConsumer.h"
#include "clang/Basic/TargetInfo.h"
#include "clang/Driver/CreateInvocationFromArgs.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendAction.h"
#include "clang/Frontend/TextDiagnosticPrinter.h"
#include "clang/Lex/PreprocessorOptions.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Threading.h"
#include "llvm/Support/thread.h"

#include <atomic>
#include <dlfcn.h>
#include <mutex>

using namespace clang;
using namespace subtype;
using namespace subtype::qualifiers;
namespace fs = llvm::sys::fs;
namespace path = llvm::sys::path;

/// Clang looks for its own headers beside the running program, which is ours.
/// Look beside the Clang library instead, or else where it was when we were
/// built.
static std::string findResourceDirectory() {
  Dl_info library;
  SmallString<128> folder;
  if (dladdr(reinterpret_cast<void *>(&createInvocation), &library) &&
      !fs::real_path(library.dli_fname, folder)) {
    path::remove_filename(folder);
    path::append(folder, "clang", SUBTYPE_CLANG_MAJOR_VERSION);
    if (fs::exists(folder + "/include/stddef.h"))
      return std::string(folder);
  }
  return SUBTYPE_CLANG_RESOURCE_DIR;
}

namespace {
class ConsumerAction : public ASTFrontendAction {
public:
  explicit ConsumerAction(const ParseRequest &request) : request(request) {}

  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &compiler,
                                                 StringRef) override {
    return request.createConsumer(compiler);
  }

private:
  const ParseRequest &request;
};
} // namespace

using FileSystem = IntrusiveRefCntPtr<llvm::vfs::FileSystem>;

/// The disk, as the job sees it.
static llvm::ErrorOr<FileSystem> enterFolder(const Job &job) {
  FileSystem fileSystem = llvm::vfs::createPhysicalFileSystem();
  if (std::error_code error =
          fileSystem->setCurrentWorkingDirectory(job.directory))
    return error;
  return fileSystem;
}

/// Returns null after an error.
static std::shared_ptr<CompilerInvocation>
readCommand(const Job &job, const FileSystem &fileSystem,
            DiagnosticConsumer &consumer) {
  static const std::string resources =
      "-resource-dir=" + findResourceDirectory();
  DiagnosticOptions options;
  options.IgnoreWarnings = true;
  auto diagnostics = CompilerInstance::createDiagnostics(
      *fileSystem, options, &consumer, /*ShouldOwnClient=*/false);
  SmallVector<const char *> words;
  for (const std::string &word : job.command)
    words.push_back(word.c_str());
  std::shared_ptr<CompilerInvocation> invocation;
  if (job.command.size() > 1 && job.command[1] == "-cc1") {
    invocation = std::make_shared<CompilerInvocation>();
    CompilerInvocation::CreateFromArgs(
        *invocation, ArrayRef(words).drop_front(2), *diagnostics);
  } else {
    words.insert(words.begin() + 1, resources.c_str());
    invocation = createInvocation(words, {diagnostics, fileSystem});
  }
  // Only the target knows its processors and ABIs.
  if (!invocation || diagnostics->hasErrorOccurred())
    return nullptr;
  TargetOptions targetOptions = invocation->getTargetOpts();
  IntrusiveRefCntPtr<TargetInfo> target =
      TargetInfo::CreateTargetInfo(*diagnostics, targetOptions);
  return target ? invocation : nullptr;
}

bool qualifiers::acceptsCommand(const Job &job) {
  IgnoringDiagConsumer silence;
  llvm::ErrorOr<FileSystem> fileSystem = enterFolder(job);
  return fileSystem && readCommand(job, *fileSystem, silence);
}

/// A precompiled header may be unbuilt, stale or GCC's, and it hides the text
/// that is to be edited. So this reads its source, if that can be found.
static void avoidPrecompiledHeader(PreprocessorOptions &options,
                                   llvm::vfs::FileSystem &fileSystem) {
  StringRef header = options.ImplicitPCHInclude;
  if (header.empty())
    return;
  bool isFound = (header.consume_back(".pch") || header.consume_back(".gch")) &&
                 fileSystem.exists(header);
  if (!isFound && fileSystem.exists(options.ImplicitPCHInclude))
    return;
  if (isFound && !llvm::is_contained(options.Includes, header))
    options.Includes.insert(options.Includes.begin(), header.str());
  options.ImplicitPCHInclude.clear();
}

static void chooseWarnings(DiagnosticOptions &options, const Job &job,
                           bool warns) {
  options.IgnoreWarnings = !warns;
  options.PedanticErrors = options.VerifyDiagnostics = false;
  // With carets, Clang would print a count of the errors.
  options.ShowCarets = false;
  llvm::erase_if(options.Warnings, [](StringRef name) {
    return name.starts_with("error") || name == "fatal-errors";
  });
  llvm::append_values(options.Warnings, "no-unknown-warning-option",
                      "cast-qual",
                      "incompatible-pointer-types-discards-qualifiers");
  // These are errors in Clang, but many versions of GCC accept the code.
  if (job.isFromDatabase)
    for (StringRef name :
         {"implicit-function-declaration", "implicit-int", "int-conversion",
          "incompatible-pointer-types", "c++11-narrowing", "register"})
      options.Warnings.push_back(("no-error=" + name).str());
}

bool qualifiers::parse(const Job &job, const ParseRequest &request) {
  llvm::ErrorOr<FileSystem> fileSystem = enterFolder(job);
  std::shared_ptr<CompilerInvocation> invocation =
      fileSystem ? readCommand(job, *fileSystem, request.diagnostics) : nullptr;
  if (!invocation)
    return false;
  invocation->getDependencyOutputOpts() = {};
  FrontendOptions &frontend = invocation->getFrontendOpts();
  frontend.DisableFree = false;
  frontend.StatsFile.clear();
  frontend.AddPluginActions.clear();
  DiagnosticOptions &diagnostics = invocation->getDiagnosticOpts();
  diagnostics.DiagnosticLogFile.clear();
  diagnostics.DiagnosticSerializationFile.clear();
  chooseWarnings(diagnostics, job, request.warns);
  PreprocessorOptions &preprocessor = invocation->getPreprocessorOpts();
  avoidPrecompiledHeader(preprocessor, **fileSystem);
  for (auto [file, text] : request.overrides)
    preprocessor.addRemappedFile(
        file, llvm::MemoryBuffer::getMemBuffer(text, file).release());

  CompilerInstance compiler(std::move(invocation));
  compiler.createVirtualFileSystem(*fileSystem, &request.diagnostics);
  compiler.createDiagnostics(&request.diagnostics, /*ShouldOwnClient=*/false);
  ConsumerAction action(request);
  return compiler.ExecuteAction(action);
}

std::optional<Summary> qualifiers::summarize(const Job &job, bool withSlots,
                                             std::string &errors) {
  llvm::raw_string_ostream stream(errors);
  if (std::error_code error = enterFolder(job).getError()) {
    stream << job.directory
           << ": error: cannot enter the folder: " << error.message() << '\n';
    return std::nullopt;
  }
  DiagnosticOptions options;
  options.ShowColors = llvm::errs().has_colors();
  stream.enable_colors(options.ShowColors);
  TextDiagnosticPrinter printer(stream, options);
  std::optional<Summary> summary;
  auto createConsumer = [&](CompilerInstance &compiler) {
    return createSummaryConsumer(
        compiler.getPreprocessor(), withSlots,
        [&](Summary result) { summary = std::move(result); });
  };
  if (!parse(job, {printer, createConsumer}))
    return std::nullopt;
  return summary;
}

void qualifiers::forEachUnit(ArrayRef<std::string> names, unsigned threadCount,
                             llvm::function_ref<void(size_t)> work) {
  bool showsProgress = llvm::errs().is_displayed() && names.size() > 1;
  constexpr llvm::StringLiteral clearLine = "\r\x1B[K";
  std::atomic<size_t> next = 0;
  std::mutex terminal;
  auto takeTurns = [&] {
    for (size_t index = next++; index < names.size(); index = next++) {
      if (showsProgress) {
        std::scoped_lock lock(terminal);
        llvm::errs() << clearLine << '[' << index + 1 << '/' << names.size()
                     << "] " << StringRef(names[index]).take_back(60);
      }
      work(index);
    }
    return 0;
  };
  std::vector<llvm::thread> threads;
  size_t count = std::min<size_t>(
      llvm::hardware_concurrency(threadCount).compute_thread_count(),
      names.size());
  for (; count > 1; --count)
    threads.emplace_back([&] { runOnLargeStack(takeTurns); });
  takeTurns();
  for (llvm::thread &thread : threads)
    thread.join();
  if (showsProgress)
    llvm::errs() << clearLine;
}
