//===- subtype-qual.cpp - Const and taint inference for C and C++ ---------===//

#include "lib/Support/Options.h"
#include "lib/Support/Stack.h"
#include "tools/subtype-qual/Driver.h"

#include "llvm/Support/InitLLVM.h"

using namespace llvm;
using namespace subtype;
using namespace subtype::qualifiers;

/// The shared LLVM brings hundreds of options, which would be accepted and do
/// nothing.
static void removeLLVMOptions() {
  SmallVector<cl::Option *> foreign;
  for (auto &[name, option] : cl::getRegisteredOptions())
    if (name != "help" && name != "version" && name != "color")
      foreign.push_back(option);
  for (cl::Option *option : foreign)
    option->removeArgument();
}

int main(int argc, char **argv) {
  InitLLVM initialization(argc, argv);
  removeLLVMOptions();
  Options options;
  char **end = std::find(argv, argv + argc, StringRef("--"));
  if (end != argv + argc)
    options.compilerFlags.emplace(end + 1, argv + argc);
  cl::HideUnrelatedOptions({&options.category, &options.runCategory});
  SmallVector<const char *> words(argv, end);
  std::replace_if(
      words.begin(), words.end(), [](StringRef word) { return word == "-h"; },
      "--help");
  // LLVM adds its `-h` as it starts to parse, unless there is one. A letter
  // groups with others, so `--header=x` would print the help and succeed.
  cl::opt<bool> shortHelp("h", cl::ReallyHidden);
  if (!cl::ParseCommandLineOptions(
          static_cast<int>(words.size()), words.data(),
          "Whole-program const and taint inference for C and C++\n", &errs()))
    return usageStatus;
  if (std::string problem = options.findMisuse(); !problem.empty()) {
    errs() << "subtype-qual: error: " << problem << '\n';
    return usageStatus;
  }
  return runOnLargeStack([&] { return execute(options); });
}
