//===- Slots.cpp - The written types that may become const ----------------===//

#include "lib/Qualifiers/Extract/Slots.h"

#include "lib/Qualifiers/Extract/Signatures.h"
#include "lib/Qualifiers/Extract/SlotExtractor.h"

#include "clang/AST/Attr.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Lex/Lexer.h"
#include "llvm/ADT/StringSet.h"

using namespace clang;
using namespace subtype::qualifiers;

void SlotExtractor::require(Demand slot, Demand demand) {
  if (slot >= anything || demand == anything || demand == slot)
    return;
  if (demand == unchanged)
    slots[slot].obstacle = Obstacle::Unknown;
  else
    builder.summary.slotFlows.push_back({slot, demand});
}

Demand SlotExtractor::addSlot(Slot slot, const TypeSourceInfo *written) {
  if (std::optional<Insertion> insertion =
          findInsertion(written, builder.context))
    slot.edit =
        builder.addSite(insertion->location, Step::None, insertion->text);
  else
    slot.obstacle = Obstacle::Unknown;
  slots.push_back(slot);
  return slots.size() - 1;
}

Demand SlotExtractor::declare(const VarDecl *variable) {
  QualType type = variable->getType();
  if (!variable->hasLocalStorage() || !hasMutablePointee(type))
    return unchanged;
  auto [entry, isNew] = variables.try_emplace(variable, slots.size());
  if (!isNew)
    return entry->second;

  Slot slot;
  slot.site = builder.addSite(variable->getLocation(), Step::None,
                              getIdentifier(variable));
  slot.isReference = type->isReferenceType();
  if (variable->hasAttr<CleanupAttr>() || isa<DecompositionDecl>(variable) ||
      type->isDependentType())
    slot.obstacle = Obstacle::Unknown;
  const AutoType *deduced = type->getContainedAutoType();
  if (!deduced || isa<ParmVarDecl>(variable))
    return addSlot(slot, variable->getTypeSourceInfo());
  if (deduced->isDecltypeAuto() || deduced->isConstrained())
    slot.obstacle = Obstacle::Unknown;
  slots.push_back(slot);
  return slots.size() - 1;
}

/// In `char *a, *b, c;` a const for `a` is one for all three. That suits `b`,
/// whose edit is the same and which linking will merge with it, but not `c`.
void SlotExtractor::fixSharedSpecifiers(ArrayRef<const Decl *> group) {
  auto isEditedInSpecifiers = [&](const Decl *decl) {
    const auto *variable = dyn_cast<VarDecl>(decl);
    if (!variable || declare(variable) == unchanged ||
        variable->getType()->getContainedAutoType())
      return false;
    auto insertion =
        findInsertion(variable->getTypeSourceInfo(), builder.context);
    return insertion && insertion->isInSpecifiers;
  };
  if (group.size() < 2 || llvm::all_of(group, isEditedInSpecifiers))
    return;
  for (const Decl *decl : group)
    if (const auto *variable = dyn_cast<VarDecl>(decl))
      if (isEditedInSpecifiers(variable) ||
          variable->getType()->getContainedAutoType())
        require(declare(variable), unchanged);
}

void SlotExtractor::declareParameters(const FunctionDecl *function) {
  std::optional<bool> isFixed;
  for (auto [index, parameter] : llvm::enumerate(function->parameters())) {
    Demand id = declare(parameter);
    if (id == unchanged)
      continue;
    if (!isFixed)
      isFixed = isSignatureFixed(function);
    Slot &slot = slots[id];
    slot.kind = function->doesThisDeclarationHaveABody() &&
                        !function->isTemplateInstantiation()
                    ? SlotKind::Defined
                    : SlotKind::Declared;
    slot.function = builder.getSymbol(function);
    slot.parameter = index;
    // A parameter that the definition does not name is there to fit an
    // interface.
    if (*isFixed || parameter->isImplicit() ||
        (slot.kind == SlotKind::Defined && !parameter->getIdentifier()))
      slot.obstacle = Obstacle::Unknown;
  }
  // The parameters of an old-style definition can share their specifiers.
  if (function->hasWrittenPrototype())
    return;
  llvm::SmallDenseMap<SourceLocation, SmallVector<const Decl *>> groups;
  for (const ParmVarDecl *parameter : function->parameters())
    if (parameter->getBeginLoc().isValid())
      groups[parameter->getBeginLoc()].push_back(parameter);
  for (const auto &[begin, group] : groups)
    fixSharedSpecifiers(group);
}

void SlotExtractor::fixParameters(const FunctionDecl *function) {
  for (const FunctionDecl *declaration : function->redecls())
    for (const ParmVarDecl *parameter : declaration->parameters())
      require(getSlot(parameter), unchanged);
}

/// Another configuration may write through a name that `#if` left out.
void SlotExtractor::fixSkippedNames(const FunctionDecl *function,
                                    size_t firstLocal,
                                    ArrayRef<SourceRange> skipped) {
  const SourceManager &sources = builder.context.getSourceManager();
  CharSourceRange extent =
      sources.getExpansionRange(function->getSourceRange());
  if (sources.getFileID(extent.getBegin()) !=
      sources.getFileID(extent.getEnd()))
    return;
  llvm::StringSet<> names;
  for (const SourceRange *range = llvm::partition_point(
           skipped,
           [&](SourceRange each) { return each.getEnd() < extent.getBegin(); });
       range != skipped.end() && range->getBegin() < extent.getEnd(); ++range) {
    StringRef text =
        Lexer::getSourceText(CharSourceRange::getCharRange(*range), sources,
                             builder.context.getLangOpts());
    auto isLetter = [](char c) {
      return isAsciiIdentifierContinue(c) || !isASCII(c);
    };
    while (!(text = text.drop_until(isLetter)).empty()) {
      names.insert(text.take_while(isLetter));
      text = text.drop_while(isLetter);
    }
  }
  auto fixIfNamed = [&](Demand slot) {
    if (slot != unchanged &&
        names.contains(builder.summary.getSubject(slots[slot].site)))
      slots[slot].obstacle = Obstacle::Unknown;
  };
  for (const ParmVarDecl *parameter : function->parameters())
    fixIfNamed(getSlot(parameter));
  for (size_t slot = firstLocal; slot < slots.size(); ++slot)
    fixIfNamed(slot);
}

void SlotExtractor::run(const Inventory &inventory) {
  std::vector<SourceRange> skipped = inventory.skipped;
  llvm::sort(skipped, [](SourceRange first, SourceRange second) {
    return first.getBegin() < second.getBegin();
  });
  for (const FunctionDecl *function : inventory.functions)
    declareParameters(function);
  // A function comes before its lambdas, which may mention its locals.
  for (const FunctionDecl *function : inventory.functions) {
    if (!function->doesThisDeclarationHaveABody())
      continue;
    size_t firstLocal = slots.size();
    if (const auto *constructor = dyn_cast<CXXConstructorDecl>(function))
      for (const CXXCtorInitializer *initializer : constructor->inits())
        walk(initializer->getInit());
    walk(function->getBody());
    fixSkippedNames(function, firstLocal, skipped);
  }
  for (const FunctionDecl *function : inventory.fixedFunctions)
    fixParameters(function);
  for (const DeclRefExpr *mention : inventory.mentions)
    if (!walked.contains(mention))
      require(getSlot(mention->getDecl()), unchanged);
}

void subtype::qualifiers::extractSlots(SummaryBuilder &builder,
                                       const Inventory &inventory) {
  SlotExtractor(builder).run(inventory);
}
