//===- SlotDemands.cpp - What code demands of slots -----------------------===//

#include "lib/Qualifiers/Extract/Slots/SlotExtractor.h"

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

void SlotExtractor::walkTested(const Stmt *statement) {
  const auto *expr = dyn_cast_or_null<Expr>(statement);
  expr = expr ? expr->IgnoreParenImpCasts() : nullptr;
  if (isa_and_nonnull<DeclRefExpr>(expr) && !expr->isTypeDependent() &&
      !cast<DeclRefExpr>(expr)->getDecl()->getType()->isReferenceType())
    walked.insert(expr);
  else
    walk(statement, ignored);
}

void SlotExtractor::VisitStmt(const Stmt *statement, Demands) {
  bool discardsValues =
      isa<CompoundStmt, IfStmt, WhileStmt, DoStmt, ForStmt, SwitchStmt,
          SwitchCase, LabelStmt, AttributedStmt>(statement);
  for (const Stmt *child : statement->children())
    if (discardsValues)
      walkTested(child);
    else
      walk(child);
}

const VarDecl *SlotExtractor::findOrigin(const Expr *expr) const {
  while (expr && !expr->getType().isNull() &&
         expr->getType()->isPointerType()) {
    expr = expr->IgnoreParenCasts();
    const auto *binary = dyn_cast<BinaryOperator>(expr);
    const auto *unary = dyn_cast<UnaryOperator>(expr);
    if (const auto *mention = dyn_cast<DeclRefExpr>(expr)) {
      const auto *parameter = dyn_cast<ParmVarDecl>(mention->getDecl());
      return parameter ? parameter : origins.lookup(mention->getDecl());
    }
    if (binary && binary->isAdditiveOp())
      expr = binary->getLHS();
    else if (unary && unary->isIncrementDecrementOp())
      expr = unary->getSubExpr();
    else
      break;
  }
  return nullptr;
}

void SlotExtractor::walkVariable(const VarDecl *variable) {
  if (variable->getType()->isPointerType())
    if (const VarDecl *origin = findOrigin(variable->getInit()))
      origins[variable] = origin;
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
    const FunctionDecl *twin = method ? findConstTwin(method) : nullptr;
    if (!method ||
        (!method->isConst() && !(twin && hasSameDefaults(call, twin))))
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
  if (slot == unchanged || isa<FunctionDecl>(mention->getDecl()))
    return;
  walked.insert(mention);
  used.insert(slot);
  require(slot, slots[slot].isReference ? demands.object : demands.held,
          mention->getLocation());
}

void SlotExtractor::VisitCXXThisExpr(const CXXThisExpr *mention,
                                     Demands demands) {
  walked.insert(mention);
  used.insert(object);
  require(object, demands.object, mention->getLocation());
}

void SlotExtractor::VisitCastExpr(const CastExpr *cast, Demands demands) {
  const Expr *operand = cast->getSubExpr();
  if (cast->getCastKind() == CK_ToVoid &&
      isa<DeclRefExpr>(operand->IgnoreParenImpCasts())) {
    walked.insert(operand->IgnoreParenImpCasts());
    return;
  }
  if (cast->getCastKind() == CK_ToVoid ||
      cast->getCastKind() == CK_PointerToBoolean)
    return walkTested(operand);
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
      Demand id = addSlot(cast->getBeginLoc());
      setEdit(id,
              findInsertion(written->getTypeInfoAsWritten(), builder.context));
      require(id, demands.object, cast->getBeginLoc());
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
  if (op->isIncrementDecrementOp()) {
    stepped.insert(findOrigin(operand));
    return walk(operand, getDemandsOnTarget(op, demands));
  }
  switch (op->getOpcode()) {
  case UO_Deref:
  case UO_AddrOf:
    return walk(operand, {demands.object});
  case UO_Extension:
    return walk(operand, demands);
  case UO_LNot:
    return walkTested(operand);
  default:
    return walk(operand);
  }
}

/// No address survives `op`, even one that was cast to an integer.
void SlotExtractor::walkComparison(const BinaryOperator *op) {
  const Expr *left = op->getLHS(), *right = op->getRHS();
  if (const VarDecl *first = findOrigin(left), *second = findOrigin(right);
      first && second && !op->isLogicalOp())
    comparisons.push_back({first, second, op});
  for (auto [operand, other] :
       {std::pair(left, right), std::pair(right, left)}) {
    other = other->IgnoreParenCasts();
    // The other end of a range may be a cursor, as in `*next < end`.
    if (const auto *cursor = dyn_cast<UnaryOperator>(other);
        cursor && cursor->getOpcode() == UO_Deref &&
        findOrigin(cursor->getSubExpr()) &&
        hasMutablePointee(cursor->getType()) &&
        (op->isRelationalOp() || op->isAdditiveOp()))
      require(getSlot(findOrigin(operand)), unchanged, op->getOperatorLoc());
    // An object's identity says nothing of whether a call changes it.
    if (isa<CXXThisExpr>(operand->IgnoreParenImpCasts()))
      walked.insert(operand->IgnoreParenImpCasts());
    else if (op->isLogicalOp() ||
             (operand->getType()->isPointerType() &&
              other->isNullPointerConstant(builder.context,
                                           Expr::NPC_ValueDependentIsNotNull)))
      walkTested(operand);
    else
      walk(operand, ignored);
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
      if (op->getOpcode() != BO_Assign)
        stepped.insert(findOrigin(left));
      else if (const VarDecl *origin = findOrigin(right))
        origins.try_emplace(target->getDecl(), origin);
    }
  } else if (op->isCommaOp()) {
    onLeft = ignored;
    onRight = demands;
  } else if (op->isAdditiveOp() && op->getType()->isPointerType()) {
    (left->getType()->isPointerType() ? onLeft : onRight) = demands;
    stepped.insert(findOrigin(left));
  } else if (op->isComparisonOp() || op->isLogicalOp() ||
             (op->getOpcode() == BO_Sub && left->getType()->isPointerType()) ||
             op->getOpcode() == BO_Rem ||
             (op->getOpcode() == BO_And &&
              isa<IntegerLiteral>(right->IgnoreParenImpCasts()))) {
    return walkComparison(op);
  }
  walk(left, onLeft);
  walk(right, onRight);
}

void SlotExtractor::VisitMemberExpr(const MemberExpr *member, Demands demands) {
  const ValueDecl *decl = member->getMemberDecl();
  Demand demand = anything;
  if (const auto *method = dyn_cast<CXXMethodDecl>(decl))
    demand =
        method->isConst() || method->isStatic() ? anything : getSlot(method);
  else if (isa<FieldDecl>(decl) && !decl->getType()->isReferenceType())
    demand = demands.object;
  walk(member->getBase(), {demand});
}

Demand SlotExtractor::addArgument(const FunctionDecl *callee,
                                  const Expr *argument) {
  Demand slot = addSlot(argument->getExprLoc());
  slots[slot].kind = SlotKind::Argument;
  slots[slot].function = builder.getSymbol(callee);
  return slot;
}

bool SlotExtractor::walkRedirected(const FunctionDecl *callee,
                                   const Expr *argument, unsigned index) {
  // What stands in for a library's function keeps that one's promises.
  QualType type = callee->getParamDecl(index)->getType();
  if (!type->isPointerOrReferenceType() ||
      builder.isInSystemHeader(callee->getFirstDecl()))
    return false;
  SmallVector<Id, 1> omissions =
      hidden.findOtherCallees(getIdentifier(callee), index);
  if (omissions.empty())
    return false;
  Demand slot = addArgument(callee, argument);
  for (Id omission : omissions)
    builder.summary.omissions[omission].slots.push_back({slot});
  if (hasMutablePointee(type))
    require(slot, getSlot(callee->getParamDecl(index)), argument->getExprLoc());
  // Skip the conversion to const, which would end the demand.
  while (const auto *cast = dyn_cast<ImplicitCastExpr>(argument)) {
    if (!llvm::is_contained({CK_NoOp, CK_BitCast, CK_DerivedToBase},
                            cast->getCastKind()))
      break;
    argument = cast->getSubExpr();
  }
  walk(argument, {type->isRValueReferenceType() ? unchanged : slot});
  return true;
}

/// Library functions that keep a pointer which they take as const, for another
/// function to give back without it.
static bool keepsArgument(const FunctionDecl *callee, unsigned index) {
  StringRef name = callee->isExternC() ? getIdentifier(callee) : "";
  return index == 1 ? name == "pthread_setspecific"
                    : index == 0 && name == "tsearch";
}

unsigned SlotExtractor::walkLaundered(const FunctionDecl *callee,
                                      ArrayRef<const Expr *> arguments,
                                      unsigned index, Demand onResult) {
  const auto *conversion = dyn_cast<ImplicitCastExpr>(arguments[index]);
  if (!conversion || !conversion->getType()->isPointerType() ||
      hasMutablePointee(conversion->getType()))
    return 0;
  const Expr *argument = conversion->getSubExpr();
  QualType type = argument->getType();
  if (!type->isPointerType() || !hasMutablePointee(type))
    return 0;

  // In the library, `char **` after `const char *` says where reading ended.
  const Expr *end =
      index + 1 < arguments.size() && builder.isInSystemHeader(callee)
          ? arguments[index + 1]
          : nullptr;
  if (end &&
      (!end->getType()->isPointerType() ||
       !builder.context.hasSameType(end->getType()->getPointeeType(), type) ||
       !type->getPointeeType()->isAnyCharacterType() ||
       end->IgnoreParenCasts()->isNullPointerConstant(
           builder.context, Expr::NPC_NeverValueDependent)))
    end = nullptr;
  bool isKept = keepsArgument(callee, index);
  if (!isKept && !end &&
      (onResult == anything || !hasMutablePointee(callee->getReturnType())))
    return 0;

  SourceLocation location = argument->getExprLoc();
  Demand slot = addArgument(callee, argument);
  if (!isKept && !end)
    slots[slot].parameter = index;
  const auto *address = dyn_cast_or_null<UnaryOperator>(
      end ? end->IgnoreParenImpCasts() : nullptr);
  const auto *local =
      address && address->getOpcode() == UO_AddrOf
          ? dyn_cast<DeclRefExpr>(address->getSubExpr()->IgnoreParens())
          : nullptr;
  if (local && getSlot(local->getDecl()) != unchanged &&
      !local->getDecl()->getType()->isReferenceType()) {
    endPointers.push_back({slot, getSlot(local->getDecl()), location});
    walked.insert(local);
    walk(argument, {slot});
    return 2;
  }
  if (isKept || end || onResult == unchanged)
    fix(slot, Obstacle::Laundered);
  else
    require(slot, onResult, location);
  walk(argument, {slot});
  return 1;
}

void SlotExtractor::walkArguments(const FunctionDecl *callee,
                                  ArrayRef<const Expr *> arguments,
                                  unsigned first, Demand onResult) {
  if (callee && !callee->hasPrototype() && callee->getDefinition())
    callee = callee->getDefinition();
  bool takesAnything = callee && callee->isVariadic() &&
                       !(callee->getBuiltinID() &&
                         builder.context.BuiltinInfo.hasCustomTypechecking(
                             callee->getBuiltinID()));
  for (unsigned index = first; index < arguments.size(); ++index) {
    if (callee && index < callee->getNumParams()) {
      if (walkRedirected(callee, arguments[index], index))
        continue;
      if (unsigned count = walkLaundered(callee, arguments, index, onResult)) {
        index += count - 1;
        continue;
      }
    }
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
  if (const FunctionDecl *twin = callee ? findConstTwin(callee) : nullptr;
      twin && hasSameDefaults(call, twin)) {
    if (addsConstToResult(callee, twin))
      onObject = demands.object;
    else if (builder.context.hasSameType(callee->getReturnType(),
                                         twin->getReturnType()))
      onObject = anything;
  } else if (startsWithObject) {
    onObject = getSlot(method);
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
    walkArguments(callee, arguments.drop_front(), 0, demands.object);
  else
    walkArguments(callee, arguments, isFirstDone, demands.object);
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
