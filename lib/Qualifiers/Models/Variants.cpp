//===- Variants.cpp - Fortified and builtin forms of library functions ----===//

#include "lib/Qualifiers/Models/Variants.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/StringSwitch.h"

using namespace llvm;
using namespace subtype::qualifiers;

namespace {
/// A run of arguments that the plain function lacks.
struct Inserted {
  unsigned first, count;
};
} // namespace

/// Most fortified functions only append a size, which no model looks at.
static Inserted getInserted(StringRef name) {
  if (name.contains("printf") || name == "vsyslog")
    name.consume_front("v");
  return StringSwitch<Inserted>(name)
      .Cases({"printf", "wprintf"}, {0, 1})
      .Cases({"fprintf", "fwprintf", "dprintf", "asprintf", "syslog",
              "obstack_printf", "obstack_vprintf"},
             {1, 1})
      .Cases({"fgets", "fgets_unlocked", "fgetws", "fgetws_unlocked", "fread",
              "fread_unlocked"},
             {1, 1})
      .Case("sprintf", {1, 2})
      .Cases({"snprintf", "swprintf"}, {2, 2})
      .Cases({"recv", "recvfrom"}, {3, 1})
      .Default({0, 0});
}

void subtype::qualifiers::undoVariants(Summary &program) {
  DenseMap<Id, Inserted> fortified;
  for (auto [id, symbol] : enumerate(program.symbols)) {
    StringRef name = program.strings[symbol.name];
    if (!name.starts_with("__") || name.contains("::"))
      continue;
    name.consume_front("__builtin_");
    if (name.starts_with("__") && name.ends_with("_chk")) {
      name = name.drop_front(strlen("__")).drop_back(strlen("_chk"));
      Inserted inserted = fortified[id] = getInserted(name);
      if (symbol.formatParameter != noId)
        symbol.formatParameter -=
            std::min(inserted.count, symbol.formatParameter);
    }
    if (!name.consume_front("__isoc99_"))
      name.consume_front("__isoc23_");
    symbol.name = program.strings.intern(name);
  }

  for (Body &body : program.bodies) {
    for (Call &call : body.calls) {
      if (call.callee == noId)
        continue;
      auto [first, count] = fortified.lookup(call.callee);
      if (first + count <= call.arguments.size())
        call.arguments.erase(call.arguments.begin() + first,
                             call.arguments.begin() + first + count);
    }
  }
}
