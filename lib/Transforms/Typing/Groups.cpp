//===- Groups.cpp - Definitions in dependency order -----------------------===//

#include "lib/Transforms/Typing/Groups.h"

#include "lib/Support/Dependencies.h"

using namespace mlir;
using namespace subtype;

void subtype::forEachGroup(ArrayRef<DefOp> defs,
                           function_ref<void(ArrayRef<DefOp>, bool)> visit) {
  DenseMap<StringAttr, unsigned> numbers(defs.size());
  for (auto [number, def] : llvm::enumerate(defs))
    numbers[DefOp(def).getSymNameAttr()] = number;
  Dependencies dependencies(defs.size());
  for (unsigned user = 0; user < defs.size(); ++user) {
    dependencies.addRoot(user);
    defs[user]->walk([&](RefOp ref) {
      auto used = numbers.find(ref.getSymbolAttr().getAttr());
      if (used != numbers.end())
        dependencies.addUse(user, used->second);
    });
  }
  dependencies.forEachGroup([&](MutableArrayRef<unsigned> group,
                                bool isRecursive) {
    llvm::sort(group);
    visit(llvm::map_to_vector(group,
                              [&](unsigned number) { return defs[number]; }),
          isRecursive);
  });
}
