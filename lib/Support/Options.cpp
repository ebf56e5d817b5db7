//===- Options.cpp - Command-line options ---------------------------------===//

#include "lib/Support/Options.h"

#include "llvm/Support/Debug.h"

using namespace llvm;

void subtype::registerDebugOption() {
#ifndef NDEBUG
  if (cl::getRegisteredOptions().contains("debug-only"))
    return;
  static cl::list<std::string> types(
      "debug-only", cl::Hidden, cl::CommaSeparated, cl::value_desc("types"),
      cl::desc("Log these debug types, such as subtype-solver"));
  types.setCallback([](const std::string &) {
    SmallVector<const char *> names;
    for (const std::string &type : types)
      names.push_back(type.c_str());
    setCurrentDebugTypes(names.data(), names.size());
    DebugFlag = true;
  });
#endif
}
