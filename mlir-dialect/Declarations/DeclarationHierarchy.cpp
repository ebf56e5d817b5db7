//===- DeclarationHierarchy.cpp - Checking bases and superclasses ---------===//

#include "mlir-dialect/Declarations/DeclarationBuilder.h"
#include "mlir-dialect/IR/TypeUtilities.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::detail;

bool DeclarationBuilder::checkAcyclic(
    Hierarchy &hierarchy, StringRef relation,
    function_ref<Operation *(unsigned)> getOp) {
  constexpr size_t maxShown = 8;
  std::vector<SmallVector<unsigned>> cycles = hierarchy.finish();
  for (SmallVector<unsigned> &cycle : cycles) {
    // The declaration that comes last closes the cycle.
    std::rotate(cycle.begin(), llvm::max_element(cycle), cycle.end());
    InFlightDiagnostic diagnostic = error(getOp(cycle.front()));
    diagnostic << "cycle of " << relation << ": ";
    for (unsigned node : ArrayRef(cycle).take_front(maxShown))
      diagnostic << "'" << getName(getOp(node)) << "' extends ";
    diagnostic << (cycle.size() > maxShown ? "... '" : "'")
               << getName(getOp(cycle.front())) << "'";
  }
  return cycles.empty();
}

void DeclarationBuilder::selectSubtypeBases(TypeInfo &type) {
  auto structOp = dyn_cast<StructOp>(type.op);
  for (ConType base : type.matches) {
    if (structOp &&
        !llvm::is_contained(structOp.getBases(), TypeAttr::get(base)))
      continue;
    if (!declarations.lookupType(base.getName())->hasBinaryMember)
      type.bases.push_back(base);
    else if (structOp)
      error(type.op) << "'" << getDisplayName(type.name)
                     << "' cannot be a subtype of '"
                     << getDisplayName(base.getName())
                     << "', which has a binary method; it can only match it";
  }
}

/// A type that is reached by several paths must have the same arguments on all.
/// Each base agrees with itself, so the others are followed only until they
/// meet an ancestor of the deepest.
bool DeclarationBuilder::checkDiamond(TypeInfo &type, ConType deepest,
                                      ArrayRef<unsigned> depths) {
  DenseMap<StringAttr, ConType> seen;
  SmallVector<ConType> pending(llvm::reverse(type.matches));
  while (!pending.empty()) {
    ConType base = pending.pop_back_val();
    const TypeInfo &info = *declarations.lookupType(base.getName());
    if (depths[index.getId(info)] == 0)
      continue;
    ConType &known = seen[info.name];
    if (!known)
      known = declarations.getMatched(deepest, info.name);
    if (!known) {
      known = base;
      Substitution substitution(info.parameters, base.getArguments());
      for (ConType above : info.matches)
        pending.push_back(cast<ConType>(substitution.apply(above)));
    } else if (!areEquivalent(known, base)) {
      error(type.op) << "'" << getDisplayName(type.name) << "' extends '"
                     << getDisplayName(info.name) << "' both as '"
                     << describe(known) << "' and as '" << describe(base)
                     << "'";
      return false;
    }
  }
  return true;
}

void DeclarationBuilder::checkDiamonds() {
  // The length of the longest path up to a type with parameters, or zero.
  std::vector<unsigned> depths(index.types.size());
  std::vector<bool> isBad(index.types.size());
  for (unsigned id : index.hierarchy.getOrder()) {
    TypeInfo &type = index.types[id];
    ArrayRef<unsigned> parents = index.hierarchy.getParents(id);
    const unsigned *deepest = llvm::max_element(
        parents, [&](unsigned a, unsigned b) { return depths[a] < depths[b]; });
    unsigned above = parents.empty() ? 0 : depths[*deepest];
    depths[id] = above || !type.parameters.empty() ? above + 1 : 0;
    isBad[id] =
        llvm::any_of(parents, [&](unsigned parent) { return isBad[parent]; }) ||
        (parents.size() > 1 &&
         !checkDiamond(type, type.matches[deepest - parents.begin()], depths));
  }
}

void DeclarationBuilder::markMatchOnlyTypes() {
  const Hierarchy &matching = index.hierarchy;
  Hierarchy subtyping(index.types.size());
  for (TypeInfo &type : index.types)
    for (ConType base : type.bases)
      subtyping.addParent(index.getId(type),
                          index.typeIds.lookup(base.getName()));
  subtyping.finish();

  // Whether a type and all above it are marked already.
  std::vector<bool> isDone(index.types.size());
  for (TypeInfo &type : index.types) {
    type.matchingImpliesSubtyping &= !type.hasBinaryMember;
    if (type.bases.size() == type.matches.size())
      continue;
    unsigned id = index.getId(type);
    SmallVector<unsigned> pending(matching.getParents(id));
    llvm::SmallDenseSet<unsigned, 8> seen;
    while (!pending.empty()) {
      unsigned above = pending.pop_back_val();
      if (isDone[above] || !seen.insert(above).second)
        continue;
      isDone[above] = type.bases.empty();
      index.types[above].matchingImpliesSubtyping &=
          subtyping.extends(id, above);
      llvm::append_range(pending, matching.getParents(above));
    }
  }
}

void DeclarationBuilder::buildHierarchy() {
  bool isWellFormed = !isFaulty;

  Hierarchy superclasses(index.classes.size());
  SmallVector<Type> arguments;
  for (ClassInfo &info : index.classes)
    for (auto super : info.op.getSupers().getAsRange<ConstraintAttr>())
      if (const ClassInfo *above = declarations.getClass(super, arguments))
        superclasses.addParent(index.getId(info), index.getId(*above));
  bool areClassesAcyclic =
      checkAcyclic(superclasses, "superclasses", [&](unsigned id) {
        return index.classes[id].op.getOperation();
      });

  index.hierarchy = Hierarchy(index.types.size());
  for (TypeInfo &type : index.types) {
    selectSubtypeBases(type);
    if (areClassesAcyclic || !isa<ClassOp>(type.op))
      for (ConType base : type.matches)
        index.hierarchy.addParent(index.getId(type),
                                  index.typeIds.lookup(base.getName()));
  }
  if (!checkAcyclic(index.hierarchy, "bases",
                    [&](unsigned id) { return index.types[id].op; }) ||
      !areClassesAcyclic || !isWellFormed)
    return;
  checkDiamonds();
  markMatchOnlyTypes();
}
