//===- Slots.cpp - The written types that may become const ----------------===//

#include "lib/Qualifiers/Extract/Slots/Slots.h"

#include "lib/Qualifiers/Extract/Slots/Borrows.h"
#include "lib/Qualifiers/Extract/Slots/Overloads.h"
#include "lib/Qualifiers/Extract/Slots/SlotExtractor.h"

#include "clang/AST/Attr.h"
#include "clang/AST/DynamicRecursiveASTVisitor.h"

using namespace clang;
using namespace subtype::qualifiers;

void SlotExtractor::fix(Demand slot, Obstacle obstacle, SourceLocation cause) {
  if (slot >= anything || slots[slot].obstacle != Obstacle::None)
    return;
  slots[slot].obstacle = obstacle;
  if (cause.isValid())
    slots[slot].cause = builder.addSite(cause);
}

void SlotExtractor::require(Demand slot, Demand demand, SourceLocation cause) {
  if (slot >= anything || demand == anything || demand == slot)
    return;
  if (demand == unchanged)
    fix(slot, Obstacle::Use, cause);
  else
    builder.summary.slotFlows.push_back({slot, demand});
}

void SlotExtractor::tie(Demand first, Demand second, SourceLocation cause) {
  require(first, second, cause);
  require(second, first, cause);
}

Demand SlotExtractor::addSlot(SourceLocation location, StringRef name) {
  slots.emplace_back().site = builder.addSite(location, Step::None, name);
  return slots.size() - 1;
}

void SlotExtractor::setEdit(Demand slot, std::optional<Insertion> insertion) {
  if (insertion && (!builder.originals ||
                    builder.originals->find(insertion->location).isExact))
    slots[slot].edit =
        builder.addSite(insertion->location, Step::None, insertion->text);
  else
    fix(slot, Obstacle::Spelling);
}

Demand SlotExtractor::declare(const VarDecl *variable) {
  QualType type = variable->getType();
  if (!variable->hasLocalStorage() || !hasMutablePointee(type))
    return unchanged;
  auto [entry, isNew] = variables.try_emplace(variable, slots.size());
  if (!isNew)
    return entry->second;

  Demand slot = addSlot(variable->getLocation(), getIdentifier(variable));
  slots[slot].isReference = type->isReferenceType();
  if (variable->hasAttr<CleanupAttr>())
    fix(slot, Obstacle::Use);
  if (isa<DecompositionDecl>(variable) || type->isDependentType())
    fix(slot, Obstacle::Spelling);
  const AutoType *deduced = type->getContainedAutoType();
  if (!deduced || isa<ParmVarDecl>(variable))
    setEdit(slot,
            findInsertion(variable->getTypeSourceInfo(), builder.context));
  else if (deduced->isDecltypeAuto() || deduced->isConstrained())
    fix(slot, Obstacle::Inspected);
  return slot;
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
        fix(declare(variable), Obstacle::SharedSpecifiers);
}

SmallVector<Demand>
SlotExtractor::getOperands(const FunctionDecl *function) const {
  SmallVector<Demand> operands = {getSlot(function)};
  for (const ParmVarDecl *parameter : function->parameters())
    operands.push_back(getSlot(parameter));
  llvm::erase(operands, unchanged);
  return operands;
}

void SlotExtractor::declareOperands(const FunctionDecl *function) {
  if (!hasMutableOperand(function))
    return;
  if (hasMutableObject(function) &&
      variables.try_emplace(function, slots.size()).second) {
    Demand slot = addSlot(function->getLocation(), "this");
    slots[slot].parameter = objectParameter;
    setEdit(slot, findInsertion(function));
    // `const &` would let temporaries in.
    if (cast<CXXMethodDecl>(function)->getRefQualifier() != RQ_None)
      fix(slot, Obstacle::Signature);
  }
  SourceLocation name =
      builder.context.getSourceManager().getFileLoc(function->getLocation());
  for (auto [index, parameter] : llvm::enumerate(function->parameters())) {
    Demand slot = declare(parameter);
    if (slot == unchanged)
      continue;
    slots[slot].parameter = index;
    if (parameter->isImplicit())
      fix(slot, Obstacle::Signature);
    // GCC counts the object too.
    const auto *method = dyn_cast<CXXMethodDecl>(function);
    if (SourceLocation access = hidden.findWriteAccess(
            name, index + (method && method->isInstance() ? 2 : 1));
        access.isValid())
      fix(slot, Obstacle::Output, access);
  }

  Obstacle obstacle = findSignatureObstacle(function);
  SourceLocation dropped = hidden.findDroppedAddress(getIdentifier(function));
  bool isDefinition = function->doesThisDeclarationHaveABody() &&
                      !function->isTemplateInstantiation();
  SmallVector<Demand> operands = getOperands(function);
  for (Demand id : operands) {
    Slot &slot = slots[id];
    slot.kind = isDefinition ? SlotKind::Defined : SlotKind::Declared;
    slot.function = builder.getSymbol(function);
    slot.isExported = function->hasAttr<DLLExportAttr>() ||
                      (function->isExternallyVisible() &&
                       function->getVisibility() != HiddenVisibility);
    slot.returnsMutable = hasMutablePointee(function->getReturnType());
    if (obstacle != Obstacle::None)
      fix(id, obstacle);
    if (dropped.isValid())
      fix(id, Obstacle::Dropped, dropped);
  }
  if (operands.size() == 2 && competesWhenReversed(function))
    tie(operands[0], operands[1], name);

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

/// `noId` stands for every parameter, and the object.
void SlotExtractor::fixOperands(const FunctionDecl *function,
                                unsigned parameter, Obstacle obstacle,
                                SourceLocation cause) {
  for (const FunctionDecl *declaration : function->redecls())
    for (Demand slot : getOperands(declaration))
      if (parameter == noId || parameter == slots[slot].parameter)
        fix(slot, obstacle, cause);
}

/// Another configuration may write through a name that this one never parsed.
void SlotExtractor::fixHiddenNames(const FunctionDecl *function,
                                   size_t firstLocal) {
  const SourceManager &sources = builder.context.getSourceManager();
  SourceRange extent =
      sources.getExpansionRange(function->getSourceRange()).getAsRange();
  if (builder.originals)
    extent = {builder.originals->find(extent.getBegin()).location,
              builder.originals->find(extent.getEnd()).location};
  ArrayRef<HiddenText::Mention> mentions = hidden.getMentions(extent);
  if (mentions.empty() || sources.getFileID(extent.getBegin()) !=
                              sources.getFileID(extent.getEnd()))
    return;
  llvm::StringMap<SmallVector<Demand, 1>> byName;
  SmallVector<Demand> all = getOperands(function);
  llvm::append_range(all, llvm::seq<Demand>(firstLocal, slots.size()));
  for (Demand slot : all)
    byName[builder.summary.getSubject(slots[slot].site)].push_back(slot);

  llvm::DenseSet<std::pair<size_t, Demand>> seen;
  for (auto [location, name, omission] : mentions) {
    SmallVector<Demand, 1> named = byName.lookup(name);
    // Any other name may be that of a member.
    if (named.empty() && object != unchanged)
      named.push_back(object);
    for (Demand slot : named) {
      if (omission == noId)
        fix(slot, Obstacle::Dropped, location);
      else if (seen.insert({omission, slot}).second)
        builder.summary.omissions[omission].slots.push_back({slot});
    }
  }
}

/// `this` may hide in a type, or in a generic lambda's call of a member.
void SlotExtractor::fixUnseenObject(const FunctionDecl *method) {
  struct Finder : ConstDynamicRecursiveASTVisitor {
    bool VisitCXXThisExpr(const CXXThisExpr *mention) override {
      unseen = mention;
      return walked->contains(mention);
    }
    bool
    VisitUnresolvedMemberExpr(const UnresolvedMemberExpr *member) override {
      unseen = member;
      return !member->isImplicitAccess();
    }
    const llvm::DenseSet<const Expr *> *walked = nullptr;
    const Expr *unseen = nullptr;
  } finder;
  finder.walked = &walked;
  Demand slot = getSlot(method);
  if (slot != unchanged && slots[slot].obstacle == Obstacle::None &&
      !finder.TraverseDecl(method))
    fix(slot, Obstacle::Inspected, finder.unseen->getExprLoc());
}

/// The two ends of a range keep one type. Pointers that are only tested for
/// equality are such ends if one of them moves.
void SlotExtractor::tieRanges() {
  for (auto [left, right, op] : comparisons)
    if (hasMutablePointee(left->getType()) &&
        hasMutablePointee(right->getType()) &&
        (!op->isEqualityOp() || stepped.contains(left) ||
         stepped.contains(right)))
      tie(getSlot(left), getSlot(right), op->getOperatorLoc());
}

/// An end pointer cannot change, but it points into the text. So the text may
/// change only if all else that is done with the end pointer would allow it.
void SlotExtractor::followEndPointers() {
  std::vector<SlotFlow> &flows = builder.summary.slotFlows;
  llvm::DenseMap<Demand, SmallVector<Demand, 1>> texts;
  for (auto [text, end, location] : endPointers) {
    texts[end].push_back(text);
    if (slots[end].obstacle == Obstacle::Use)
      fix(text, Obstacle::Laundered, location);
  }
  for (size_t index : llvm::seq(flows.size()))
    for (Demand text : texts.lookup(flows[index].from))
      flows.push_back({text, flows[index].to});
  for (const EndPointer &each : endPointers)
    fix(each.end, Obstacle::Use, each.location);
}

void SlotExtractor::walkFunction(const FunctionDecl *function) {
  size_t firstLocal = slots.size();
  // In a lambda, `this` is the object of the function around it.
  object = getSlot(function->getNonClosureAncestor());
  if (const auto *constructor = dyn_cast<CXXConstructorDecl>(function))
    for (const CXXCtorInitializer *initializer : constructor->inits())
      walk(initializer->getInit());
  walk(function->getBody());
  fixHiddenNames(function, firstLocal);
  findKeptReferences(function,
                     [&](const ParmVarDecl *parameter, SourceLocation escape) {
                       fix(getSlot(parameter), Obstacle::Borrowed, escape);
                     });
}

void SlotExtractor::run(const Inventory &inventory) {
  for (const FunctionDecl *function : inventory.functions)
    declareOperands(function);
  for (const FunctionDecl *function : inventory.fixedFunctions)
    fixOperands(function, noId, Obstacle::Address);
  // A function comes before its lambdas, which may mention its locals.
  for (const FunctionDecl *function : inventory.functions)
    if (function->doesThisDeclarationHaveABody())
      walkFunction(function);
  tieRanges();
  followEndPointers();
  for (const DeclRefExpr *mention : inventory.mentions)
    if (!walked.contains(mention))
      fix(getSlot(mention->getDecl()), Obstacle::Inspected,
          mention->getLocation());
  for (const FunctionDecl *function : inventory.functions)
    fixUnseenObject(function);
  findContestedParameters(builder.context, inventory.functions,
                          [&](auto... contest) { fixOperands(contest...); });
  // What a definition does not use is there to fit an interface, or is an
  // output that is still to be filled in.
  for (auto [id, slot] : llvm::enumerate(slots))
    if (slot.kind == SlotKind::Defined && !used.contains(id))
      fix(id, Obstacle::Unused);
}

void subtype::qualifiers::extractSlots(SummaryBuilder &builder,
                                       const Inventory &inventory,
                                       HiddenText &hidden) {
  hidden.finish(builder);
  SlotExtractor(builder, hidden).run(inventory);
}
