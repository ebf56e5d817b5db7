//===- Doubts.cpp - Errors that may only follow from another --------------===//

#include "lib/Transforms/Typing/Errors/Doubts.h"

using namespace mlir;
using namespace subtype;
using solver::Head;
using solver::Term;

Doubts::Doubts(Bridge &bridge, ArrayRef<LostDeclaration> lost)
    : bridge(bridge) {
  auto isShared = [&](Attribute mention) {
    auto name = dyn_cast<StringAttr>(mention);
    auto symbol = dyn_cast_if_present<SymbolOpInterface>(
        name ? bridge.declarations->lookupSymbol(name) : nullptr);
    return !name || (symbol && symbol.isPrivate());
  };
  auto getHead = [&](Attribute mention) {
    SmallVector<Type> arguments;
    auto type = dyn_cast<TypeAttr>(mention);
    return type ? bridge.getForeignHead(type.getValue(), arguments)
                : bridge.getHead(cast<StringAttr>(mention));
  };
  for (const LostDeclaration &declaration : lost) {
    // Nearly every conflict has a library's type in it, so the module's own
    // names speak for the declaration if it has any.
    bool hasOwnName = !llvm::all_of(declaration, isShared);
    for (Attribute mention : declaration) {
      if (hasOwnName && isShared(mention))
        continue;
      mentions.insert(mention);
      if (Head head = getHead(mention); head != Head::None)
        families.insert(bridge.theory.hierarchy.getFamily(head));
    }
  }
}

bool Doubts::isDoubtful(Head head) const {
  return head != Head::None &&
         families.contains(bridge.theory.hierarchy.getFamily(head));
}

bool Doubts::excuse(const solver::Conflict &conflict) const {
  if (mentions.empty())
    return false;
  bool isExcused = !conflict.predicate.isSubtype() &&
                   mentions.contains(bridge.getAttr(conflict.predicate.name));
  isExcused |= llvm::any_of(conflict.candidates,
                            [&](Head head) { return isDoubtful(head); });
  solver::TermStore &terms = bridge.theory.terms;
  terms.walk(conflict.getTerms(), 0,
             [&](Term term) { isExcused |= isDoubtful(terms.getHead(term)); });
  return isExcused;
}

bool Doubts::excuse(ArrayRef<StringAttr> members) const {
  auto hasDoubtfulOwner = [&](Operation *member) {
    return member && isDoubtful(bridge.getHead(
                         SymbolTable::getSymbolName(member->getParentOp())));
  };
  const Declarations &declarations = *bridge.declarations;
  return !mentions.empty() && llvm::any_of(members, [&](StringAttr name) {
    return mentions.contains(name) ||
           hasDoubtfulOwner(declarations.lookupConstructor(name)) ||
           hasDoubtfulOwner(declarations.lookupSelector(name));
  });
}
