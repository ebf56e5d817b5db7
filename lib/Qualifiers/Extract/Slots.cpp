//===- Slots.cpp - What has to stay mutable for code to compile -----------===//
//
// Each expression is visited with what its context demands of it. A construct
// that is not listed here demands that nothing changes, and so does a mention
// that the walk never reaches, such as one in `typeof`. An omission therefore
// loses a finding, and never breaks a build.
//
//===----------------------------------------------------------------------===//

#include "lib/Qualifiers/Extract/Slots.h"

#include "lib/Qualifiers/Extract/Signatures.h"

#include "clang/AST/Attr.h"
#include "clang/AST/StmtVisitor.h"
#include "clang/Basic/Builtins.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Lex/Lexer.h"
#include "llvm/ADT/StringSet.h"

using namespace clang;
using namespace subtype::qualifiers;

namespace {
/// What follows if something becomes const: a slot has to as well, or else one
/// of the two constants.
using Demand = Id;
constexpr Demand anything = noId - 1;
constexpr Demand unchanged = noId;

struct Demands {
  /// On a glvalue itself, or on the pointee of a prvalue.
  Demand object = unchanged;
  /// On the pointee of the pointer that a glvalue holds.
  Demand held = unchanged;
};
constexpr Demands ignored = {anything, anything};

class SlotExtractor : public ConstStmtVisitor<SlotExtractor, void, Demands> {
public:
  explicit SlotExtractor(SummaryBuilder &builder)
      : builder(builder), slots(builder.summary.slots) {}

  void run(const Inventory &inventory);

  void VisitStmt(const Stmt *statement, Demands);
  void VisitDeclStmt(const DeclStmt *statement, Demands);
  void VisitCXXForRangeStmt(const CXXForRangeStmt *loop, Demands);
  void VisitDeclRefExpr(const DeclRefExpr *mention, Demands demands);
  void VisitCastExpr(const CastExpr *cast, Demands demands);
  void VisitUnaryOperator(const UnaryOperator *op, Demands demands);
  void VisitBinaryOperator(const BinaryOperator *op, Demands demands);
  void VisitMemberExpr(const MemberExpr *member, Demands demands);
  void VisitCallExpr(const CallExpr *call, Demands demands);
  void VisitLambdaExpr(const LambdaExpr *lambda, Demands);
  void VisitAtomicExpr(const AtomicExpr *atomic, Demands);
  void VisitStmtExpr(const StmtExpr *expr, Demands demands);
  void VisitParenExpr(const ParenExpr *expr, Demands demands) {
    walk(expr->getSubExpr(), demands);
  }
  void VisitFullExpr(const FullExpr *expr, Demands demands) {
    walk(expr->getSubExpr(), demands);
  }
  void VisitArraySubscriptExpr(const ArraySubscriptExpr *expr,
                               Demands demands) {
    walk(expr->getBase(),
         {expr->isTypeDependent() ? unchanged : demands.object});
    walk(expr->getIdx());
  }
  void VisitConditionalOperator(const ConditionalOperator *op,
                                Demands demands) {
    walk(op->getCond(), op->isTypeDependent() ? Demands() : ignored);
    walk(op->getTrueExpr(), demands);
    walk(op->getFalseExpr(), demands);
  }
  void VisitCXXConstructExpr(const CXXConstructExpr *expr, Demands) {
    walkArguments(expr->getConstructor(),
                  {expr->getArgs(), expr->getNumArgs()});
  }
  void VisitUnaryExprOrTypeTraitExpr(const UnaryExprOrTypeTraitExpr *expr,
                                     Demands) {
    if (!expr->isArgumentType())
      walk(expr->getArgumentExpr(), ignored);
  }

private:
  void walk(const Stmt *statement, Demands demands = {});
  void walkArguments(const FunctionDecl *callee,
                     ArrayRef<const Expr *> arguments, unsigned first = 0);
  void walkVariable(const VarDecl *variable);

  void require(Demand slot, Demand demand);
  Demand addSlot(Slot slot, const TypeSourceInfo *written);
  Demand getSlot(const ValueDecl *decl) const {
    return variables.lookup_or(decl, unchanged);
  }
  Demand declare(const VarDecl *variable);
  void declareParameters(const FunctionDecl *function);
  void fixParameters(const FunctionDecl *function);
  void fixSharedSpecifiers(ArrayRef<const Decl *> group);
  void fixSkippedNames(const FunctionDecl *function, size_t firstLocal,
                       ArrayRef<SourceRange> skipped);

  SummaryBuilder &builder;
  std::vector<Slot> &slots;
  llvm::DenseMap<const Decl *, Demand> variables;
  llvm::DenseSet<const DeclRefExpr *> walked;
};
} // namespace

//===----------------------------------------------------------------------===//
// Declarations
//===----------------------------------------------------------------------===//

void SlotExtractor::require(Demand slot, Demand demand) {
  if (slot >= anything || demand == anything || demand == slot)
    return;
  if (demand == unchanged)
    slots[slot].isFixed = true;
  else
    builder.summary.slotFlows.push_back({slot, demand});
}

Demand SlotExtractor::addSlot(Slot slot, const TypeSourceInfo *written) {
  if (std::optional<Insertion> insertion =
          findInsertion(written, builder.context))
    slot.edit =
        builder.addSite(insertion->location, Step::None, insertion->text);
  else
    slot.isFixed = true;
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
  slot.isFixed = variable->hasAttr<CleanupAttr>() ||
                 isa<DecompositionDecl>(variable) || type->isDependentType();
  const AutoType *deduced = type->getContainedAutoType();
  if (!deduced || isa<ParmVarDecl>(variable))
    return addSlot(slot, variable->getTypeSourceInfo());
  slot.isFixed |= deduced->isDecltypeAuto() || deduced->isConstrained();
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
    slot.isFixed |=
        *isFixed || parameter->isImplicit() ||
        (slot.kind == SlotKind::Defined && !parameter->getIdentifier());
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
      slots[slot].isFixed = true;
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

//===----------------------------------------------------------------------===//
// Statements
//===----------------------------------------------------------------------===//

void SlotExtractor::walk(const Stmt *statement, Demands demands) {
  if (!statement)
    return;
  if (const auto *expr = dyn_cast<Expr>(statement)) {
    QualType type = expr->getType();
    if (type.isNull() || expr->isTypeDependent())
      demands = Demands();
    else if (expr->isGLValue() ? type.isConstQualified()
                               : type->isPointerType() &&
                                     type->getPointeeType().isConstQualified())
      demands.object = anything;
  }
  Visit(statement, demands);
}

void SlotExtractor::VisitStmt(const Stmt *statement, Demands) {
  bool discardsValues =
      isa<CompoundStmt, IfStmt, WhileStmt, DoStmt, ForStmt, SwitchStmt,
          SwitchCase, LabelStmt, AttributedStmt>(statement);
  for (const Stmt *child : statement->children())
    walk(child, discardsValues ? ignored : Demands());
}

void SlotExtractor::walkVariable(const VarDecl *variable) {
  walk(variable->getInit(), {declare(variable)});
}

void SlotExtractor::VisitDeclStmt(const DeclStmt *statement, Demands) {
  for (const Decl *decl : statement->decls())
    if (const auto *variable = dyn_cast<VarDecl>(decl))
      walkVariable(variable);
  fixSharedSpecifiers(llvm::to_vector_of<const Decl *>(statement->decls()));
}

/// What a loop over a range demands of it, if `element` is demanded of each of
/// its elements.
static Demand getRangeDemand(const CXXForRangeStmt *loop, Demand element) {
  if (loop->getRangeInit()->getType()->isArrayType())
    return element;
  Demand demand = anything;
  for (const DeclStmt *bound : {loop->getBeginStmt(), loop->getEndStmt()}) {
    if (!bound)
      return unchanged;
    const Expr *init = cast<VarDecl>(bound->getSingleDecl())->getInit();
    const auto *call = dyn_cast_or_null<CXXMemberCallExpr>(
        init ? init->IgnoreImplicit() : nullptr);
    const CXXMethodDecl *method = call ? call->getMethodDecl() : nullptr;
    if (!method || (!method->isConst() && !findConstTwin(method)))
      return unchanged;
    if (!method->isConst())
      demand = element;
  }
  return demand;
}

void SlotExtractor::VisitCXXForRangeStmt(const CXXForRangeStmt *loop, Demands) {
  const VarDecl *variable = loop->getLoopVariable();
  QualType type = variable->getType();
  Demand element = unchanged;
  if (type->isDependentType() || !variable->getInit() ||
      loop->getRangeInit()->isTypeDependent()) {
    declare(variable);
    walk(loop->getRangeInit());
  } else {
    Demand slot = declare(variable);
    if (!type->isReferenceType()) {
      // A copy, unless the iterator gives a proxy as that of vector<bool> does.
      const auto *copy =
          dyn_cast<CXXConstructExpr>(variable->getInit()->IgnoreImplicit());
      if (!type->isRecordType() ||
          (copy && copy->getNumArgs() != 0 &&
           copy->getArg(0)->getType().isConstQualified()))
        element = anything;
    } else {
      element = type->getPointeeType().isConstQualified() ? anything : slot;
    }
    walk(loop->getRangeInit(), {getRangeDemand(loop, element)});
  }
  walk(loop->getInit(), ignored);
  walk(loop->getBody(), ignored);
}

//===----------------------------------------------------------------------===//
// Expressions
//===----------------------------------------------------------------------===//

void SlotExtractor::VisitDeclRefExpr(const DeclRefExpr *mention,
                                     Demands demands) {
  Demand slot = getSlot(mention->getDecl());
  if (slot == unchanged)
    return;
  walked.insert(mention);
  require(slot, slots[slot].isReference ? demands.object : demands.held);
}

void SlotExtractor::VisitCastExpr(const CastExpr *cast, Demands demands) {
  const Expr *operand = cast->getSubExpr();
  if (cast->getCastKind() == CK_ToVoid ||
      cast->getCastKind() == CK_PointerToBoolean)
    return walk(operand, ignored);
  if (cast->getCastKind() == CK_LValueToRValue)
    return walk(operand, {anything, demands.object});

  // A cast that dropped the new const would hide writes, so it changes too.
  if (const auto *written = dyn_cast<ExplicitCastExpr>(cast)) {
    QualType type = written->getTypeAsWritten();
    if (isa<CXXConstCastExpr, BuiltinBitCastExpr>(cast) ||
        type->isRValueReferenceType() || type->isFunctionPointerType() ||
        type->isUnionType())
      return walk(operand);
    if (hasMutablePointee(type) && demands.object != unchanged) {
      Slot slot;
      slot.site = builder.addSite(cast->getBeginLoc());
      Demand id = addSlot(slot, written->getTypeInfoAsWritten());
      require(id, demands.object);
      return walk(operand, {id});
    }
    demands.held = cast->isGLValue() ? unchanged : demands.held;
  }
  walk(operand, demands);
}

/// Demands on the variable that `expr` changes and gives the value of.
static Demands getDemandsOnTarget(const Expr *expr, Demands demands) {
  return {unchanged, expr->isGLValue() ? demands.held : demands.object};
}

void SlotExtractor::VisitUnaryOperator(const UnaryOperator *op,
                                       Demands demands) {
  const Expr *operand = op->getSubExpr();
  if (op->isIncrementDecrementOp())
    return walk(operand, getDemandsOnTarget(op, demands));
  switch (op->getOpcode()) {
  case UO_Deref:
  case UO_AddrOf:
    return walk(operand, {demands.object});
  case UO_Extension:
    return walk(operand, demands);
  case UO_LNot:
    return walk(operand, ignored);
  default:
    return walk(operand);
  }
}

void SlotExtractor::VisitBinaryOperator(const BinaryOperator *op,
                                        Demands demands) {
  const Expr *left = op->getLHS(), *right = op->getRHS();
  Demands onLeft, onRight;
  if (op->isTypeDependent()) {
    // It may turn out to be a call.
  } else if (op->isAssignmentOp()) {
    onLeft = getDemandsOnTarget(op, demands);
    // An `auto` variable follows its initialiser, not what is assigned later.
    if (const auto *target = dyn_cast<DeclRefExpr>(left->IgnoreParens())) {
      Demand slot = getSlot(target->getDecl());
      if (slot != unchanged && !slots[slot].isReference &&
          slots[slot].edit != noId && op->getOpcode() == BO_Assign)
        onRight.object = slot;
    }
  } else if (op->isCommaOp()) {
    onLeft = ignored;
    onRight = demands;
  } else if (op->isAdditiveOp() && op->getType()->isPointerType()) {
    (left->getType()->isPointerType() ? onLeft : onRight) = demands;
  } else if (op->isComparisonOp() || op->isLogicalOp() ||
             (op->getOpcode() == BO_Sub && left->getType()->isPointerType()) ||
             op->getOpcode() == BO_Rem ||
             (op->getOpcode() == BO_And &&
              isa<IntegerLiteral>(right->IgnoreParenImpCasts()))) {
    // No address survives these, even one that was cast to an integer.
    onLeft = onRight = ignored;
  }
  walk(left, onLeft);
  walk(right, onRight);
}

void SlotExtractor::VisitMemberExpr(const MemberExpr *member, Demands demands) {
  const ValueDecl *decl = member->getMemberDecl();
  Demand demand = anything;
  if (const auto *method = dyn_cast<CXXMethodDecl>(decl))
    demand = method->isConst() || method->isStatic() ? anything : unchanged;
  else if (isa<FieldDecl>(decl) && !decl->getType()->isReferenceType())
    demand = demands.object;
  walk(member->getBase(), {demand});
}

void SlotExtractor::walkArguments(const FunctionDecl *callee,
                                  ArrayRef<const Expr *> arguments,
                                  unsigned first) {
  if (callee && !callee->hasPrototype() && callee->getDefinition())
    callee = callee->getDefinition();
  bool takesAnything = callee && callee->isVariadic() &&
                       !(callee->getBuiltinID() &&
                         builder.context.BuiltinInfo.hasCustomTypechecking(
                             callee->getBuiltinID()));
  for (unsigned index = first; index < arguments.size(); ++index) {
    Demand demand = unchanged;
    if (callee && index < callee->getNumParams())
      demand = getSlot(callee->getParamDecl(index));
    else if (takesAnything && arguments[index]->getType()->isPointerType())
      demand = anything;
    walk(arguments[index], {demand});
  }
}

void SlotExtractor::VisitCallExpr(const CallExpr *call, Demands demands) {
  const FunctionDecl *callee =
      call->isInstantiationDependent() ? nullptr : call->getDirectCallee();
  ArrayRef<const Expr *> arguments(call->getArgs(), call->getNumArgs());
  if (callee && callee->getBuiltinID() == Builtin::BI__builtin_va_start &&
      arguments.size() == 2) {
    walk(arguments[0]);
    return walk(arguments[1], ignored);
  }
  const auto *method = dyn_cast_or_null<CXXMethodDecl>(callee);
  bool startsWithObject = method && isa<CXXOperatorCallExpr>(call) &&
                          !method->isExplicitObjectMemberFunction();

  Demand onObject = unchanged;
  if (const FunctionDecl *twin = callee ? findConstTwin(callee) : nullptr) {
    if (addsConstToResult(callee, twin))
      onObject = demands.object;
    else if (builder.context.hasSameType(callee->getReturnType(),
                                         twin->getReturnType()))
      onObject = anything;
  }

  const auto *member = dyn_cast<MemberExpr>(call->getCallee()->IgnoreParens());
  if (onObject != unchanged && member)
    walk(member->getBase(), {onObject});
  else
    walk(call->getCallee());
  bool isFirstDone = startsWithObject || (onObject != unchanged && !method);
  if (isFirstDone)
    walk(arguments.front(), {onObject});
  if (startsWithObject)
    walkArguments(callee, arguments.drop_front());
  else
    walkArguments(callee, arguments, isFirstDone);
}

/// A capture has the type of its variable. The body is a function of its own.
void SlotExtractor::VisitLambdaExpr(const LambdaExpr *lambda, Demands) {
  for (auto [capture, init] :
       llvm::zip(lambda->captures(), lambda->capture_inits())) {
    if (lambda->isInitCapture(&capture))
      walkVariable(cast<VarDecl>(capture.getCapturedVar()));
    else
      walk(init, ignored);
  }
}

void SlotExtractor::VisitAtomicExpr(const AtomicExpr *atomic, Demands) {
  bool isLoad = atomic->getOpAsString().contains("_load");
  for (const Stmt *child : atomic->children())
    walk(child, {isLoad && child == atomic->getPtr() ? anything : unchanged});
}

void SlotExtractor::VisitStmtExpr(const StmtExpr *expr, Demands demands) {
  const CompoundStmt *block = expr->getSubStmt();
  const auto *last = dyn_cast_or_null<Expr>(block->body_back());
  if (!last && !expr->getType()->isVoidType())
    return;
  for (const Stmt *statement : block->body())
    walk(statement, statement == last ? demands : ignored);
}

void subtype::qualifiers::extractSlots(SummaryBuilder &builder,
                                       const Inventory &inventory) {
  SlotExtractor(builder).run(inventory);
}
