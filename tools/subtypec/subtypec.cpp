//===- subtypec.cpp - The compiler's command line -------------------------===//

#include "lib/Support/Options.h"
#include "lib/Support/Stack.h"
#include "lib/Transforms/Typing/PassOptions.h"
#include "tools/subtypec/Driver.h"

#include "llvm/Support/CommandLine.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/InitLLVM.h"
#include "llvm/Support/WithColor.h"

using namespace llvm;
using namespace subtype;

namespace {

enum class Mode : uint8_t { Principal, Local };

struct Options {
  cl::OptionCategory category{"Options"};
  cl::list<std::string> arguments{cl::Positional, cl::cat(category),
                                  cl::desc("check|run|build|emit FILE")};
  cl::opt<std::string> output{
      "o", cl::cat(category), cl::value_desc("file"), cl::init("-"),
      cl::desc("Where to write the executable, the IR or the schemes")};
  cl::list<std::string> includes{
      "I", cl::cat(category), cl::Prefix, cl::value_desc("dir"),
      cl::desc("Also look for imported modules in this folder")};
  cl::opt<Mode> mode{
      "infer", cl::cat(category), cl::desc("How to infer types"),
      cl::values(clEnumValN(Mode::Principal, "principal",
                            "the most general schemes (default)"),
                 clEnumValN(Mode::Local, "local",
                            "types without subtype constraints"))};
  cl::opt<bool> recursiveTypes{"recursive-types", cl::cat(category),
                               cl::desc("Allow infinite, regular types")};
  cl::list<std::string> rules{
      "rules", cl::cat(category), cl::CommaSeparated, cl::value_desc("a,b"),
      cl::desc("Simplify with only these rules, or with `none`")};
  cl::opt<std::string> explain{
      "explain", cl::cat(category), cl::value_desc("name"),
      cl::desc("check: show how the scheme of this definition is found")};
  cl::opt<bool> remarks{
      "remarks", cl::cat(category),
      cl::desc("Show each conversion that copies a whole data structure")};
  cl::opt<Stage> stage{
      "stage", cl::cat(category), cl::init(Stage::Typed),
      cl::desc("emit: what to print"),
      cl::values(clEnumValN(Stage::IR, "ir", "untyped IR"),
                 clEnumValN(Stage::Typed, "typed",
                            "IR with explicit coercions (default)"),
                 clEnumValN(Stage::LLVM, "llvm", "LLVM IR"))};
  cl::opt<unsigned> level{"O",
                          cl::cat(category),
                          cl::Prefix,
                          cl::value_desc("0..3"),
                          cl::init(ExecutionOptions().optimizationLevel),
                          cl::desc("How much LLVM optimises (default 2)")};
  cl::list<std::string> libraries{
      "link", cl::cat(category), cl::value_desc("file"),
      cl::desc("run, build: a shared library that has C functions")};
  cl::opt<Language> language{
      "x", cl::cat(category),
      cl::desc("The language of FILE, if its name and text mislead"),
      cl::values(clEnumValN(Language::Sub, "sub", "the .sub language"),
                 clEnumValN(Language::MLIR, "mlir", "MLIR text or bytecode"))};
  cl::opt<bool> wholeLibrary{
      "whole-library", cl::cat(category), cl::Hidden,
      cl::desc("emit: include all of the built-in library")};
};

} // namespace

static constexpr StringLiteral overview =
    R"(Checks, runs and compiles .sub and .mlir programs

  check FILE          print the scheme of each top-level value
  run FILE            compile with the JIT, and run `main`
  build FILE -o EXE   write a native executable
  emit FILE           print the program at a --stage of compilation

FILE may be `-`, for standard input. The exit status is 0 for success, 1 for an
error in the input or at run time, and 2 for wrong usage.
)";

/// Returns what is wrong with the command line, or nothing.
static std::string interpret(const Options &options, Invocation &invocation) {
  if (options.arguments.empty())
    return "expected a command: check, run, build or emit";
  const std::string &verb = options.arguments[0];
  auto command = StringSwitch<std::optional<Command>>(verb)
                     .Case("check", Command::Check)
                     .Case("run", Command::Run)
                     .Case("build", Command::Build)
                     .Case("emit", Command::Emit)
                     .Default(std::nullopt);
  if (!command)
    return "unknown command '" + verb + "'; expected check, run, build or emit";
  if (options.arguments.size() != 2)
    return "'" + verb + "' takes one input file";

  std::pair<const cl::Option &, bool> restricted[] = {
      {options.explain, command == Command::Check},
      {options.stage, command == Command::Emit},
      {options.wholeLibrary, command == Command::Emit},
      {options.output, command != Command::Run},
      {options.libraries,
       command == Command::Run || command == Command::Build}};
  for (auto [option, applies] : restricted)
    if (option.getNumOccurrences() && !applies)
      return ((option.ArgStr.size() == 1 ? "'-" : "'--") + option.ArgStr +
              "' does not apply to '" + verb + "'")
          .str();
  if (command == Command::Build && options.output == "-")
    return "'build' needs the name of the executable: -o FILE";
  if (options.level > 3)
    return "the optimisation level is between 0 and 3";
  if (Error error = checkInferenceRules(options.rules))
    return "the simplifier has " + toString(std::move(error));
  StringRef input = options.arguments[1];
  if (sys::fs::equivalent(input, options.output))
    return "the output would overwrite the input";

  invocation.command = *command;
  invocation.stage = options.stage;
  invocation.input = input;
  invocation.output = options.output;
  invocation.showsCopies = options.remarks;
  invocation.language = options.language;
  invocation.frontend.goal = command == Command::Check  ? FrontendGoal::Check
                             : command == Command::Emit ? FrontendGoal::Compile
                                                        : FrontendGoal::Run;
  append_range(invocation.frontend.includeDirectories, options.includes);
  invocation.frontend.wholeLibrary = options.wholeLibrary;
  invocation.inference.local = options.mode == Mode::Local;
  invocation.inference.recursiveTypes = options.recursiveTypes;
  invocation.inference.explain = options.explain;
  append_range(invocation.inference.rules, options.rules);
  invocation.execution.optimizationLevel = options.level;
  append_range(invocation.execution.libraries, options.libraries);
  return "";
}

int main(int argc, char **argv) {
  InitLLVM initialization(argc, argv);
  Options options;
  cl::HideUnrelatedOptions(options.category);
  registerDebugOption();
  cl::SetVersionPrinter(
      [](raw_ostream &os) { os << "subtypec " SUBTYPE_VERSION "\n"; });
  if (!cl::ParseCommandLineOptions(argc, argv, overview, &errs()))
    return usageStatus;

  Invocation invocation;
  if (std::string problem = interpret(options, invocation); !problem.empty()) {
    WithColor::error(errs(), "subtypec") << problem << "\n";
    return usageStatus;
  }
  return runOnLargeStack([&] { return execute(invocation); });
}
