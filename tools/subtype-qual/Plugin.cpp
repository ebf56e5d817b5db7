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

  std::string getSummaryPath(StringRef source, StringRef object) const;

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

std::string SummaryPlugin::getSummaryPath(StringRef source,
                                          StringRef object) const {
  bool hasObject = !object.empty() && object != "-" && object != "/dev/null" &&
                   !isTemporary(object, source);
  if (hasObject && directory.empty())
    return (object + summaryExtension).str();
  // One folder takes the units of many, whose names may be the same.
  SmallString<128> name(hasObject ? object : source), result(directory);
  (void)fs::make_absolute(name);
  path::append(result, path::filename(name) + "." +
                           llvm::utohexstr(hashContents(name)) +
                           summaryExtension);
  return std::string(result);
}

std::unique_ptr<ASTConsumer>
SummaryPlugin::CreateASTConsumer(CompilerInstance &compiler, StringRef source) {
  // A precompiled header is summarised with the units that use it.
  if (compiler.getFrontendOpts().ProgramAction == frontend::GeneratePCH)
    return std::make_unique<ASTConsumer>();
  if (!directory.empty())
    (void)fs::create_directories(directory);
  return createSummaryConsumer(
      compiler.getPreprocessor(), /*withSlots=*/true,
      [&compiler,
       file = getSummaryPath(source, compiler.getFrontendOpts().OutputFile)](
          Summary summary) {
        if (failed(writeSummary(summary, file)))
          reportError(compiler.getDiagnostics(), "no summary was written");
      });
}

// The driver ends the name in `-fplugin-arg-<name>-` at the first dash.
static const FrontendPluginRegistry::Add<SummaryPlugin>
    registration("subtype_qual", "Writes a summary for subtype-qual --link");
