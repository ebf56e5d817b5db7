//===- Settings.cpp - Lowering flags, and the constants that set them -----===//
//
// A value of a body says where its data is from, so `n`, `-n` and `n + 1` are
// one value. To rule out a branch takes more than that, and so this reads the
// expressions themselves.
//
//===----------------------------------------------------------------------===//

#include "lib/Qualifiers/Extract/Lowering.h"

#include "clang/AST/ASTLambda.h"
#include "llvm/ADT/SmallPtrSet.h"

using namespace clang;
using namespace subtype::qualifiers;

/// The variable that `expr` names, unless a lambda has captured it.
static const VarDecl *getVariable(const Expr *expr) {
  const auto *mention = dyn_cast<DeclRefExpr>(expr->IgnoreParens());
  return mention && !mention->refersToEnclosingVariableOrCapture()
             ? dyn_cast<VarDecl>(mention->getDecl())
             : nullptr;
}

/// Whether `field` is a number or a pointer that only changes by its own name.
static bool canBeFlag(const FieldDecl *field) {
  QualType type = field ? field->getType() : QualType();
  return field && !field->getParent()->isUnion() &&
         !type.isVolatileQualified() &&
         (type->isIntegralOrEnumerationType() || type->isPointerType());
}

/// The truth of a literal, an enumerator or an address, cut to `width` bits.
static Truth getConstant(const Expr *expr, unsigned width) {
  auto cut = [&](const llvm::APInt &number) {
    return number.isZero() || number.countr_zero() >= width ? Truth::Zero
                                                            : Truth::NonZero;
  };
  if (const auto *number = dyn_cast<IntegerLiteral>(expr))
    return cut(number->getValue());
  if (const auto *boolean = dyn_cast<CXXBoolLiteralExpr>(expr))
    return boolean->getValue() ? Truth::NonZero : Truth::Zero;
  if (const auto *mention = dyn_cast<DeclRefExpr>(expr))
    if (const auto *enumerator = dyn_cast<EnumConstantDecl>(mention->getDecl()))
      return cut(enumerator->getInitVal());
  const auto *cast = dyn_cast<CastExpr>(expr);
  if (isa<ImplicitValueInitExpr>(expr) ||
      (cast && cast->getCastKind() == CK_NullToPointer))
    return Truth::Zero;

  const auto *op = dyn_cast<UnaryOperator>(expr);
  const Expr *object = nullptr;
  if (op && op->getOpcode() == UO_AddrOf)
    object = op->getSubExpr();
  else if (cast && cast->getCastKind() == CK_ArrayToPointerDecay)
    object = cast->getSubExpr()->IgnoreParens();
  const VarDecl *variable = object ? getVariable(object) : nullptr;
  return isa_and_nonnull<StringLiteral>(object) ||
                 (variable && !variable->isWeak())
             ? Truth::NonZero
             : Truth::Unknown;
}

/// The operand that is zero exactly if `expr` is, when both are cut to `width`
/// bits. A conversion may change `width`.
static const Expr *skipConversion(const ASTContext &context, const Expr *expr,
                                  unsigned &width) {
  if (const auto *argument = dyn_cast<CXXDefaultArgExpr>(expr))
    return argument->getExpr();
  if (const auto *member = dyn_cast<CXXDefaultInitExpr>(expr))
    return member->getExpr();
  if (const auto *cast = dyn_cast<CastExpr>(expr)) {
    CastKind kind = cast->getCastKind();
    if (kind == CK_BitCast)
      return cast->getSubExpr();
    if (kind == CK_IntegralToBoolean || kind == CK_PointerToBoolean)
      width = UINT_MAX;
    else if (kind == CK_IntegralCast)
      width = std::min(width, context.getIntWidth(cast->getType()));
  }
  return Lowering::getTestedOperand(expr);
}

Value Lowering::getParameter(const Expr *expr) {
  if (!expr->isGLValue()) {
    Flag flag = getSetting(expr).flag;
    return flag.field == noId ? flag.parameter : noValue;
  }
  expr = expr->IgnoreParenNoopCasts(builder.context);
  if (const auto *op = dyn_cast<UnaryOperator>(expr);
      op && op->getOpcode() == UO_Deref && !op->getSubExpr()->isGLValue())
    return getParameter(op->getSubExpr());
  const auto *parameter = dyn_cast_or_null<ParmVarDecl>(getVariable(expr));
  return parameter && parameter->getDeclContext() == function &&
                 parameter->getType()->isReferenceType()
             ? firstParameterValue + parameter->getFunctionScopeIndex()
             : noValue;
}

Setting Lowering::getSetting(const Expr *expr, unsigned width) {
  const ASTContext &context = builder.context;
  // An initialiser can name its own variable.
  llvm::SmallPtrSet<const VarDecl *, 4> seen;
  while (expr) {
    expr = expr->IgnoreParens();
    if (const Expr *operand = skipConversion(context, expr, width)) {
      expr = operand;
      continue;
    }
    if (isa<CXXThisExpr>(expr) && function && !isLambdaCallOperator(function))
      return {Truth::Unknown, {thisValue}};
    const auto *load = dyn_cast<CastExpr>(expr);
    if (!load || load->getCastKind() != CK_LValueToRValue)
      return {getConstant(expr, width)};

    const Expr *place = load->getSubExpr()->IgnoreParens();
    QualType type = place->getType();
    if (type.isVolatileQualified())
      break;
    bool isWhole =
        type->isPointerType() || (type->isIntegralOrEnumerationType() &&
                                  context.getIntWidth(type) <= width);
    if (const auto *member = dyn_cast<MemberExpr>(place)) {
      const auto *field = dyn_cast<FieldDecl>(member->getMemberDecl());
      // Following the object of each object could go on for ever.
      const Expr *base = member->getBase();
      const Expr *bare = base->IgnoreParenImpCasts();
      Value object = isWhole && canBeFlag(field) &&
                             (isa<CXXThisExpr>(bare) ||
                              isa_and_nonnull<ParmVarDecl>(getVariable(bare)))
                         ? getParameter(base)
                         : noValue;
      if (object == noValue)
        break;
      return {Truth::Unknown, {object, builder.getField(field)}};
    }

    const VarDecl *variable = getVariable(place);
    if (!variable || variable->getType()->isReferenceType() ||
        variable->isWeak() || !seen.insert(variable).second)
      break;
    if (const auto *parameter = dyn_cast<ParmVarDecl>(variable)) {
      if (!isWhole || parameter->getDeclContext() != function ||
          !locals.isUnchanged(parameter))
        break;
      return {Truth::Unknown,
              {firstParameterValue + parameter->getFunctionScopeIndex()}};
    }
    // A static local keeps what the first call has given it.
    bool isFixed = variable->hasLocalStorage()
                       ? locals.isUnchanged(variable)
                       : type.isConstQualified() && variable->isFileVarDecl();
    expr = isFixed ? variable->getAnyInitializer() : nullptr;
  }
  return {};
}

Locals::State Lowering::testFlag(const Expr *condition, Locals::State fails) {
  // Any condition is taken as `tested != other`.
  Setting tested, other = {Truth::Zero};
  bool isEquality = false;
  if (const auto *op = dyn_cast<BinaryOperator>(condition);
      op && op->isEqualityOp()) {
    isEquality = op->getOpcode() == BO_EQ;
    tested = getSetting(op->getLHS());
    other = getSetting(op->getRHS());
    if (other.truth == Truth::Unknown)
      std::swap(tested, other);
  } else {
    tested = getSetting(condition);
  }
  if (tested.flag.parameter == noValue || other.truth == Truth::Unknown)
    return fails;

  for (bool areEqual : {isEquality, !isEquality}) {
    if (areEqual || other.truth == Truth::Zero)
      body.assume(tested.flag, areEqual == (other.truth == Truth::NonZero));
    std::swap(locals.current, fails);
  }
  return fails;
}

void Lowering::setField(const VarDecl *variable, const FieldDecl *field,
                        const Expr *source) {
  if (variable && variable->getType()->isRecordType() && canBeFlag(field))
    body.setField(variables.lookup(variable), field,
                  getSetting(source, field->isBitField()
                                         ? field->getBitWidthValue()
                                         : UINT_MAX)
                      .truth);
}

void Lowering::setField(const BinaryOperator *assignment) {
  const auto *member =
      dyn_cast<MemberExpr>(assignment->getLHS()->IgnoreParens());
  if (member && assignment->getOpcode() == BO_Assign)
    setField(getVariable(member->getBase()),
             dyn_cast<FieldDecl>(member->getMemberDecl()),
             assignment->getRHS());
}

void Lowering::setFields(const VarDecl *variable) {
  const Expr *init = variable->getInit();
  const auto *list =
      dyn_cast_or_null<InitListExpr>(init ? init->IgnoreImplicit() : nullptr);
  const RecordDecl *record = variable->getType()->getAsRecordDecl();
  if (!list || !record || list->isTransparent())
    return;
  ArrayRef<Expr *> inits = list->inits();
  if (const auto *derived = dyn_cast<CXXRecordDecl>(record))
    inits = inits.drop_front(
        std::min<size_t>(derived->getNumBases(), inits.size()));
  for (const FieldDecl *field : record->fields())
    if (!inits.empty() && !field->isUnnamedBitField())
      setField(variable, field, inits.consume_front());
}
