//===- Plugin.cpp - Summaries as a side effect of compiling ---------------===//

#include "lib/Qualifiers/Extract/Extract.h"
#include "lib/Qualifiers/Summary/Bytecode.h"

#include "clang/AST/ASTConsumer.h"
#include "clang/Frontend/CompilerInstance.h"
#include "clang/Frontend/FrontendPluginRegistry.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"

using namespace clang;
using namespace subtype::qualifiers;
namespace fs = llvm::sys::fs;
namespace path = llvm::sys::path;

namespace {
class SummaryPlugin : public PluginASTAction {
  // Code generation may free the AST before the plugins that follow it run.
  ActionType getActionType() override { return AddBeforeMainAction; }
  bool ParseArgs(const CompilerInstance &compiler,
                 const std::vector<std::string> &arguments) override;
  std::unique_ptr<ASTConsumer> CreateASTConsumer(CompilerInstance &compiler,
                                                 StringRef source) override;

  std::string getSummaryPath(StringRef source, StringRef object,
                             ArrayRef<std::string> arguments) const;

  std::string directory;
};
} // namespace

static void reportError(DiagnosticsEngine &diagnostics, const Twine &message) {
  diagnostics.Report(diagnostics.getCustomDiagID(DiagnosticsEngine::Error,
                                                 "SubtypeQualPlugin: %0"))
      << message.str();
}

bool SummaryPlugin::ParseArgs(const CompilerInstance &compiler,
                              const std::vector<std::string> &arguments) {
  for (StringRef argument : arguments) {
    if (!argument.consume_front("directory=") || argument.empty()) {
      reportError(compiler.getDiagnostics(),
                  "expected 'directory=<folder>' as the argument");
      return false;
    }
    directory = argument;
  }
  return true;
}

/// Whether `object` is a file that the driver made up, as it does when one
/// command compiles and links: `/tmp/main-1a2b3c.o`.
static bool isTemporary(StringRef object, StringRef source) {
  SmallString<128> temporaries;
  path::system_temp_directory(/*erasedOnReboot=*/true, temporaries);
  auto [stem, suffix] = path::stem(object).rsplit('-');
  return object.starts_with(temporaries) && suffix.size() == 6 &&
         llvm::all_of(suffix, llvm::isHexDigit) &&
         path::filename(source).starts_with(stem);
}

/// `object` is absolute, or empty if the command keeps none.
std::string
SummaryPlugin::getSummaryPath(StringRef source, StringRef object,
                              ArrayRef<std::string> arguments) const {
  if (!object.empty() && directory.empty())
    return (object + summaryExtension).str();
  // One folder takes the units of many, whose names may be the same, and one
  // source may be compiled in several ways.
  SmallString<128> name(object.empty() ? source : object), result(directory);
  (void)fs::make_absolute(name);
  path::append(result, path::filename(name) + "." +
                           llvm::utohexstr(hashContents(
                               (name + llvm::join(arguments, " ")).str())) +
                           summaryExtension);
  return std::string(result);
}

std::unique_ptr<ASTConsumer>
SummaryPlugin::CreateASTConsumer(CompilerInstance &compiler, StringRef source) {
  if (!directory.empty())
    (void)fs::create_directories(directory);
  SmallString<128> object(compiler.getFrontendOpts().OutputFile), here;
  if (object == "-" || object == "/dev/null" || isTemporary(object, source))
    object.clear();
  if (!object.empty())
    (void)fs::make_absolute(object);
  (void)fs::real_path(".", here);

  // The output's name may be random, and another parse does not need it.
  CompilerInvocation invocation = compiler.getInvocation();
  invocation.getFrontendOpts().OutputFile.clear();
  std::vector<std::string> arguments = invocation.getCC1CommandLine();
  std::string file = getSummaryPath(source, object, arguments);
  // Edits to the sources would not show in a preprocessed file.
  if (compiler.getFrontendOpts().Inputs.front().isPreprocessed())
    arguments.clear();
  return createSummaryConsumer(
      compiler.getPreprocessor(), /*withSlots=*/true,
      [=, &compiler](Summary summary) {
        Compilation &compilation = summary.compilations.front();
        compilation.directory = summary.strings.intern(here);
        if (!object.empty())
          compilation.object = summary.strings.intern(object);
        for (const std::string &argument : arguments)
          compilation.arguments.push_back({summary.strings.intern(argument)});
        if (failed(writeSummary(summary, file)))
          reportError(compiler.getDiagnostics(), "no summary was written");
      });
}

// The driver ends the name in `-fplugin-arg-<name>-` at the first dash.
static const FrontendPluginRegistry::Add<SummaryPlugin>
    registration("subtype_qual", "Writes a summary for subtype-qual --link");
