//===- SlotDemands.cpp - What code demands of slots -----------------------===//

#include "lib/Qualifiers/Extract/Signatures.h"
#include "lib/Qualifiers/Extract/SlotExtractor.h"

#include "clang/Basic/Builtins.h"

using namespace clang;
using namespace subtype::qualifiers;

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
