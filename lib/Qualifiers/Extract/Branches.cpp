//===- Branches.cpp - Lowering conditions and exceptions ------------------===//

#include "lib/Qualifiers/Extract/Lowering.h"

#include "clang/Basic/Builtins.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;
using namespace subtype::qualifiers;

//===----------------------------------------------------------------------===//
// Conditions
//===----------------------------------------------------------------------===//

const Expr *Lowering::getTestedOperand(const Expr *expr) {
  const auto *cast = dyn_cast<CastExpr>(expr);
  const auto *call = dyn_cast<CallExpr>(expr);
  if (cast && llvm::is_contained({CK_IntegralToBoolean, CK_PointerToBoolean,
                                  CK_IntegralCast, CK_NoOp},
                                 cast->getCastKind()))
    return cast->getSubExpr();
  if (const auto *full = dyn_cast<FullExpr>(expr))
    return full->getSubExpr();
  return call && call->getBuiltinCallee() == Builtin::BI__builtin_expect
             ? call->getArg(0)
             : nullptr;
}

/// Skips the nodes that do not change whether a value is zero.
static const Expr *skipTruthWrappers(const Expr *expr) {
  while (const Expr *operand = Lowering::getTestedOperand(expr->IgnoreParens()))
    expr = operand;
  return expr->IgnoreParens();
}

/// The sign of `expr`, if it is written as a number or a null pointer.
static std::optional<int> getLiteralSign(const Expr *expr) {
  expr = expr->IgnoreParenCasts();
  if (isa<CXXNullPtrLiteralExpr, GNUNullExpr>(expr))
    return 0;
  if (const auto *number = dyn_cast<IntegerLiteral>(expr))
    return number->getValue().isZero() ? 0 : 1;
  if (const auto *boolean = dyn_cast<CXXBoolLiteralExpr>(expr))
    return boolean->getValue() ? 1 : 0;
  if (const auto *op = dyn_cast<UnaryOperator>(expr);
      op && op->getOpcode() == UO_Minus)
    if (std::optional<int> sign = getLiteralSign(op->getSubExpr()))
      return -*sign;
  return std::nullopt;
}

/// A negative result is taken to be an error code. So a test that rules it out
/// leaves zero, and a test that finds it says nothing.
Locals::State Lowering::lowerComparison(const BinaryOperator *op) {
  const Expr *tested = op->getLHS();
  BinaryOperatorKind kind = op->getOpcode();
  std::optional<int> sign = getLiteralSign(op->getRHS());
  if (!sign && (sign = getLiteralSign(tested))) {
    tested = op->getRHS();
    kind = BinaryOperator::reverseComparisonOp(kind);
  }
  if (!sign) {
    visit(op);
    return locals.current;
  }
  bool isNegated = kind == BO_NE || kind == BO_GE || kind == BO_LE;
  if (isNegated)
    kind = BinaryOperator::negateComparisonOp(kind);

  Value value = evaluate(skipTruthWrappers(tested));
  Locals::State other = locals.current;
  if (kind == BO_EQ ? *sign >= 0 : kind == BO_GT && *sign >= 0)
    body.assume(value, kind == BO_GT || *sign > 0);
  std::swap(locals.current, other);
  if (kind == BO_EQ ? *sign <= 0 : kind == BO_LT && *sign == 0)
    body.assume(value, kind == BO_EQ && *sign == 0);
  if (!isNegated)
    std::swap(locals.current, other);
  return other;
}

Locals::State Lowering::lowerCondition(const Expr *condition) {
  if (!condition)
    return locals.current;
  const Expr *written = std::exchange(condition, skipTruthWrappers(condition));
  if (const auto *op = dyn_cast<UnaryOperator>(condition);
      op && op->getOpcode() == UO_LNot) {
    Locals::State holds = lowerCondition(op->getSubExpr());
    return std::exchange(locals.current, std::move(holds));
  }
  const auto *op = dyn_cast<BinaryOperator>(condition);
  if (op && (op->isEqualityOp() || op->isRelationalOp()))
    return testFlag(op, lowerComparison(op));
  if (op && op->isLogicalOp()) {
    Locals::State decided = lowerCondition(op->getLHS());
    bool isOr = op->getOpcode() == BO_LOr;
    if (isOr)
      std::swap(locals.current, decided);
    Locals::State fails = lowerCondition(op->getRHS());
    locals.join(isOr ? locals.current : fails, std::move(decided));
    return fails;
  }

  Value value = evaluate(condition);
  Locals::State holds = locals.current;
  body.assume(value, false);
  Locals::State fails = std::exchange(locals.current, std::move(holds));
  body.assume(value, true);
  return testFlag(written, std::move(fails));
}

Lowering::Operand
Lowering::visitConditional(const AbstractConditionalOperator *op) {
  Locals::State other = lowerCondition(op->getCond());
  Value first = evaluate(op->getTrueExpr());
  std::swap(locals.current, other);
  Value second = evaluate(op->getFalseExpr());
  Value result = body.merge(first, other.point, second, locals.current.point);
  locals.join(locals.current, std::move(other));
  return {result};
}

//===----------------------------------------------------------------------===//
// Exceptions
//===----------------------------------------------------------------------===//

Value Lowering::getExceptions(QualType type, bool isPointer) {
  std::string name = type.getCanonicalType().getUnqualifiedType().getAsString();
  return body.getGlobal(
      builder.addSymbol("<thrown " + name + (isPointer ? " *>" : ">"),
                        /*isExternal=*/true));
}

void Lowering::lowerThrow(const CXXThrowExpr *expr) {
  if (const Expr *thrown = expr->getSubExpr()) {
    QualType type = thrown->getType();
    Value object = body.addObject();
    initialize(object, type, thrown, {expr->getExprLoc()});

    bool isPointer = type->isPointerType();
    SmallVector<QualType> caughtAs = {isPointer ? type->getPointeeType()
                                                : type};
    if (const CXXRecordDecl *record = caughtAs.front()->getAsCXXRecordDecl();
        record && record->hasDefinition())
      record->forallBases([&](const CXXRecordDecl *base) {
        caughtAs.push_back(builder.context.getCanonicalTagType(base));
        return true;
      });
    if (isPointer)
      caughtAs.push_back(builder.context.VoidTy);
    for (QualType each : caughtAs)
      body.storePointer(getExceptions(each, isPointer), object,
                        {expr->getExprLoc(), Step::Thrown});
  }
  if (handlers != noId)
    body.addJump(locals.current.point, handlers);
  body.leaveFunction();
  locals.current.isReachable = false;
}

void Lowering::lowerTry(const CXXTryStmt *statement) {
  // Whatever the statement assigns is in memory, so the locals that it starts
  // with serve all of its parts.
  Locals::State caught = locals.current, after;
  caught.point = body.addLabel();
  body.addJump(locals.current.point, caught.point);
  if (handlers != noId)
    body.addJump(caught.point, handlers);
  {
    llvm::SaveAndRestore inner(handlers, caught.point);
    lower(statement->getTryBlock());
  }
  body.addJumpsFromCalls(caught.point, caught.point);

  for (unsigned index = 0; index < statement->getNumHandlers(); ++index) {
    const CXXCatchStmt *handler = statement->getHandler(index);
    locals.jump(after);
    locals.current = caught;
    if (const VarDecl *variable = handler->getExceptionDecl()) {
      Note note{variable->getLocation(), Step::Assigned,
                getIdentifier(variable)};
      QualType type = variable->getType().getNonReferenceType();
      bool isPointer = type->isPointerType();
      Value object = body.loadPointer(
          getExceptions(isPointer ? type->getPointeeType() : type, isPointer),
          {});
      bind(variable,
           variable->getType()->isReferenceType()
               ? object
               : body.load(object, type, note.location),
           note);
    }
    lower(handler->getHandlerBlock());
  }
  locals.join(locals.current, std::move(after));
}
