//===- subtype-qual.cpp - Const and taint inference for C and C++ ---------===//

#include "lib/Support/Options.h"
#include "lib/Support/Stack.h"
#include "tools/subtype-qual/Driver.h"

#include "llvm/Support/InitLLVM.h"

using namespace llvm;
using namespace subtype;
using namespace subtype::qualifiers;

/// Returns what is wrong with the command line, or nothing.
static StringRef findMisuse(const Options &options) {
  if (options.inputs.empty() && options.buildPath.empty())
    return "no input; name files, or a build folder with -p";
  if (options.link && (!options.buildPath.empty() || options.compilerFlags))
    return "--link reads summaries, so it takes neither -p nor "
           "compiler flags";
  if (options.wantsFixes() && !options.wants(constCheckName))
    return "only the check 'const' has fixes";
  if (options.exportFixes.getNumOccurrences() && options.exportFixes.empty())
    return "--export-fixes needs the name of a file";
  bool sarif = options.sarif.getNumOccurrences() != 0;
  bool mlir = options.emitMlir.getNumOccurrences() != 0;
  if (sarif && mlir &&
      options.getPath(options.sarif) == options.getPath(options.emitMlir))
    return "--sarif and --emit-mlir need different files";
  if (options.output.getNumOccurrences() && !(sarif && options.sarif.empty()) &&
      !(mlir && options.emitMlir.empty()))
    return "-o needs --sarif or --emit-mlir";
  return "";
}

int main(int argc, char **argv) {
  InitLLVM initialization(argc, argv);
  Options options;
  char **end = std::find(argv, argv + argc, StringRef("--"));
  if (end != argv + argc)
    options.compilerFlags.emplace(end + 1, argv + argc);
  cl::HideUnrelatedOptions(options.category);
  if (!cl::ParseCommandLineOptions(
          static_cast<int>(end - argv), argv,
          "Whole-program const and taint inference for C and C++\n", &errs()))
    return usageStatus;
  if (StringRef problem = findMisuse(options); !problem.empty()) {
    errs() << "subtype-qual: error: " << problem << '\n';
    return usageStatus;
  }
  return runOnLargeStack([&] { return execute(options); });
}
