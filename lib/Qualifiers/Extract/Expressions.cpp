//===- Expressions.cpp - Lowering variables and operators -----------------===//

#include "lib/Qualifiers/Extract/Lowering.h"
#include "lib/Qualifiers/Summary/Annotations.h"

#include "clang/AST/ASTLambda.h"
#include "clang/AST/Attr.h"

using namespace clang;
using namespace subtype::qualifiers;

//===----------------------------------------------------------------------===//
// Loads and stores
//===----------------------------------------------------------------------===//

Value Lowering::evaluate(const Expr *expr) {
  Operand operand = visit(expr);
  if (!operand.isDirect)
    return operand.value;
  // The scan lets this happen only where the address is just read through.
  Value copy = body.addObject();
  body.store(copy, load(operand, expr), expr->getType(), {});
  return copy;
}

Value Lowering::load(const Operand &place, const Expr *expr) {
  if (!place.isDirect)
    return body.load(place.value, expr->getType(), expr->getExprLoc());
  return place.local == noId ? place.value : locals.current.values[place.local];
}

bool Lowering::isLiteralZero(const Expr *expr) {
  expr = expr->IgnoreParenCasts();
  const auto *character = dyn_cast<CharacterLiteral>(expr);
  const auto *number = dyn_cast<IntegerLiteral>(expr);
  return character ? character->getValue() == 0
                   : number && number->getValue().isZero();
}

static Id getLiteralIndex(const Expr *index) {
  const auto *number = dyn_cast<IntegerLiteral>(index->IgnoreParenImpCasts());
  return number ? number->getValue().getLimitedValue(noId) : noId;
}

/// The variable or field that an assignment to `target` goes into or through.
static StringRef getTargetName(const Expr *target) {
  while (true) {
    target = target->IgnoreParenCasts();
    if (const auto *mention = dyn_cast<DeclRefExpr>(target))
      return getIdentifier(mention->getDecl());
    if (const auto *member = dyn_cast<MemberExpr>(target))
      return getIdentifier(member->getMemberDecl());
    if (!isa<UnaryOperator, BinaryOperator, ArraySubscriptExpr>(target))
      return "";
    target = cast<Expr>(*target->child_begin());
  }
}

void Lowering::store(const Operand &place, Value value, const Expr *target) {
  Note note{target->getExprLoc(), Step::Stored, getTargetName(target)};
  if (place.local != noId) {
    note.step = Step::Assigned;
    if (value != locals.current.values[place.local])
      locals.current.values[place.local] = body.rename(value, note);
  } else if (!place.isDirect) {
    body.store(place.value, value, target->getType(), note);
    if (place.decl && !isAggregate(target->getType()))
      applySinks(place.decl, Opcode::Sink, value, note.location);
  }
}

void Lowering::discardContents(Value address, const Expr *target,
                               const Expr *source) {
  QualType type = target->getType();
  target = target->IgnoreParens();
  const auto *member = dyn_cast<MemberExpr>(target);
  const auto *field =
      dyn_cast_or_null<FieldDecl>(member ? member->getMemberDecl() : nullptr);
  // A character that is reached through a pointer is the first of many.
  if (isa<DeclRefExpr>(target) || (field && !field->getParent()->isUnion()))
    return body.discardContents(Opcode::Overwrite, address);
  if (isa<UnaryOperator>(target) && type->isPointerType())
    return body.discardContents(Opcode::Overwrite, address, /*detail=*/0);
  if (!type->isAnyCharacterType() || !isLiteralZero(source))
    return;
  if (const auto *subscript = dyn_cast<ArraySubscriptExpr>(target)) {
    const Expr *base = subscript->getBase();
    if (getLiteralIndex(subscript->getIdx()) == 0 &&
        !base->HasSideEffects(builder.context))
      address = evaluate(base);
  }
  body.discardContents(Opcode::Truncate, address);
}

Value Lowering::getElement(Value pointer, const Expr *index) {
  visit(index);
  const auto *mention = dyn_cast<DeclRefExpr>(index->IgnoreParenImpCasts());
  const auto *variable =
      dyn_cast_or_null<VarDecl>(mention ? mention->getDecl() : nullptr);
  if (!variable || !variable->hasLocalStorage() ||
      variable->getType()->isReferenceType() || locals.isInMemory(variable))
    return body.getOffset(pointer, getLiteralIndex(index));
  Value &element = indexed[variable][pointer];
  return element != noValue ? element : element = body.getOffset(pointer);
}

void Lowering::forgetElements(const Expr *target) {
  if (const auto *mention = dyn_cast<DeclRefExpr>(target->IgnoreParens()))
    indexed.erase(mention->getDecl());
}

//===----------------------------------------------------------------------===//
// Variables and fields
//===----------------------------------------------------------------------===//

static SmallVector<StringRef, 1> getAnnotated(const ValueDecl *decl,
                                              AnnotationKind kind) {
  SmallVector<StringRef, 1> qualifiers;
  for (const auto *attribute : decl->specific_attrs<AnnotateAttr>())
    if (auto parsed = parseAnnotation(attribute->getAnnotation());
        parsed && parsed->kind == kind)
      qualifiers.push_back(parsed->argument);
  return qualifiers;
}

void Lowering::applySinks(const ValueDecl *decl, Opcode opcode, Value value,
                          SourceLocation location) {
  for (StringRef qualifier : getAnnotated(decl, AnnotationKind::Sink))
    body.qualify(opcode, value, qualifier,
                 {location, Step::Sink, quote(getIdentifier(decl))});
}

Lowering::Operand Lowering::getPlace(Value address, const ValueDecl *decl,
                                     SourceLocation location) {
  if (decl->getType()->isReferenceType())
    address = body.loadPointer(address, location);
  // The annotations of a parameter belong to its function.
  if (!decl->hasAttr<AnnotateAttr>() || isa<ParmVarDecl>(decl))
    return {address};
  address = body.rename(address, {});
  for (StringRef qualifier : getAnnotated(decl, AnnotationKind::Source))
    body.qualify(Opcode::Source, address, qualifier,
                 {location, Step::Source, quote(getIdentifier(decl))});
  if (isAggregate(decl->getType()))
    applySinks(decl, Opcode::Guard, address, location);
  return {address, false, noId, decl};
}

Value Lowering::getCaptured(const ValueDecl *variable,
                            SourceLocation location) {
  if (!function || !isLambdaCallOperator(function))
    return noValue;
  const CXXRecordDecl *closure = cast<CXXMethodDecl>(function)->getParent();
  for (auto [capture, field] :
       llvm::zip(closure->captures(), closure->fields())) {
    if (variable ? !capture.capturesVariable() ||
                       capture.getCapturedVar() != variable
                 : !capture.capturesThis())
      continue;
    Value address =
        body.getField(thisValue, builder.getCapture(closure, variable));
    return field->getType()->isReferenceType() ||
                   capture.getCaptureKind() == LCK_This
               ? body.loadPointer(address, location)
               : address;
  }
  return noValue;
}

Value Lowering::getThis(SourceLocation location) {
  Value captured = getCaptured(nullptr, location);
  return captured != noValue ? captured : thisValue;
}

Value Lowering::getFunction(const FunctionDecl *target,
                            SourceLocation location) {
  // A lambda converts to a pointer to this stub, which has no body.
  if (const auto *stub = dyn_cast<CXXMethodDecl>(target);
      stub && stub->isLambdaStaticInvoker()) {
    target = stub->getParent()->getLambdaCallOperator();
    void *position = nullptr;
    if (const auto *arguments = stub->getTemplateSpecializationArgs())
      target = target->getDescribedFunctionTemplate()->findSpecialization(
          arguments->asArray(), position);
  }
  return target ? body.getFunction(builder.getSymbol(target), location)
                : noValue;
}

Lowering::Operand Lowering::visitVariable(const VarDecl *variable,
                                          SourceLocation location) {
  if (!variable->hasLocalStorage())
    return getPlace(body.getGlobal(builder.getSymbol(variable), location),
                    variable, location);
  if (Id local = locals.find(variable); local != noId)
    return {noValue, true, local};
  Value value = variables.lookup(variable);
  if (variable->getType()->isReferenceType())
    return {value};
  return locals.isInMemory(variable) ? getPlace(value, variable, location)
                                     : Operand{value, true};
}

Lowering::Operand Lowering::visitMention(const DeclRefExpr *mention) {
  const ValueDecl *decl = mention->getDecl();
  SourceLocation location = mention->getLocation();
  if (Value captured = getCaptured(decl, location); captured != noValue)
    return {captured};
  if (const auto *variable = dyn_cast<VarDecl>(decl))
    return visitVariable(variable, location);
  if (const auto *target = dyn_cast<FunctionDecl>(decl))
    return {getFunction(target, location)};
  if (const auto *binding = dyn_cast<BindingDecl>(decl))
    return visit(binding->getBinding());
  return {};
}

Lowering::Operand Lowering::visitMember(const MemberExpr *member) {
  const ValueDecl *decl = member->getMemberDecl();
  SourceLocation location = member->getExprLoc();
  const auto *field = dyn_cast<FieldDecl>(decl);
  if (const auto *base =
          dyn_cast<DeclRefExpr>(member->getBase()->IgnoreParens());
      base && field) {
    Id local = locals.find(dyn_cast<VarDecl>(base->getDecl()), field);
    if (local != noId)
      return {noValue, true, local};
  }
  Value object = evaluate(member->getBase());
  if (const auto *variable = dyn_cast<VarDecl>(decl))
    return visitVariable(variable, location);
  if (const auto *method = dyn_cast<FunctionDecl>(decl))
    return {getFunction(method, location)};
  if (!field)
    return {};
  Operand place = getPlace(body.getField(object, field), field, location);
  // In C, a member of a struct that a call returns is no lvalue.
  if (member->isPRValue() && !isAggregate(member->getType()))
    return {load(place, member)};
  return place;
}

//===----------------------------------------------------------------------===//
// Operators
//===----------------------------------------------------------------------===//

Lowering::Operand Lowering::visitCast(const CastExpr *cast) {
  const Expr *operand = cast->getSubExpr();
  switch (cast->getCastKind()) {
  case CK_LValueToRValue:
    return {load(visit(operand), operand)};
  case CK_LValueToRValueBitCast:
    return {body.load(evaluate(operand), cast->getType(), {})};
  case CK_ToVoid:
  case CK_PointerToBoolean:
  case CK_IntegralToBoolean:
  case CK_FloatingToBoolean:
  case CK_MemberPointerToBoolean:
    visit(operand);
    return {};
  case CK_ToUnion: {
    Value object = body.addObject();
    initialize(object, operand->getType(), operand, {});
    return {object};
  }
  case CK_NoOp:
    return visit(operand);
  default:
    return {evaluate(operand)};
  }
}

Lowering::Operand Lowering::visitUnary(const UnaryOperator *op) {
  const Expr *operand = op->getSubExpr();
  if (op->isIncrementDecrementOp()) {
    Operand place = visit(operand);
    forgetElements(operand);
    Value value = load(place, operand);
    if (op->getType()->isPointerType()) {
      Value moved = body.getOffset(value);
      if (place.local != noId)
        locals.current.values[place.local] = moved;
      else if (!place.isDirect)
        body.storePointer(place.value, moved, {op->getExprLoc()});
      value = op->isPrefix() ? moved : value;
    } else if (!place.isDirect) {
      body.write(place.value, noValue, {op->getExprLoc()});
    }
    return op->isGLValue() ? place : Operand{value};
  }
  Value value = evaluate(operand);
  return {op->getOpcode() == UO_LNot ? noValue : value};
}

Lowering::Operand Lowering::visitBinary(const BinaryOperator *op) {
  const Expr *left = op->getLHS(), *right = op->getRHS();
  if (op->isAssignmentOp()) {
    Value value = evaluate(right);
    Operand place = visit(left);
    if (op->isCompoundAssignmentOp()) {
      Value old = load(place, left);
      value = left->getType()->isPointerType() ? body.getOffset(old)
                                               : body.join(old, value);
    } else if (!place.isDirect) {
      discardContents(place.value, left, right);
    }
    forgetElements(left);
    store(place, value, left);
    setField(op);
    return op->isGLValue() ? place : Operand{value};
  }
  if (op->isCommaOp()) {
    visit(left);
    return visit(right);
  }

  if (op->isLogicalOp()) {
    Locals::State fails = lowerCondition(op);
    locals.join(locals.current, std::move(fails));
    return {};
  }

  if (op->getOpcode() == BO_Sub)
    builder.noteOffsetOf(right);
  // An offset selects data and adds none, so a lookup table cleans its index.
  if (op->isAdditiveOp() && op->getType()->isPointerType()) {
    if (!left->getType()->isPointerType())
      std::swap(left, right);
    Value pointer = evaluate(left);
    if (op->getOpcode() == BO_Add)
      return {getElement(pointer, right)};
    visit(right);
    return {body.getOffset(pointer)};
  }
  Value first = evaluate(left);
  Value second = evaluate(right);
  if (op->isPtrMemOp())
    return {body.getOffset(first)};
  if (op->isComparisonOp() || left->getType()->isPointerType())
    return {};
  return {body.join(first, second)};
}

Lowering::Operand Lowering::visitOther(const Expr *expr) {
  const Expr *init = nullptr;
  if (const auto *temporary = dyn_cast<MaterializeTemporaryExpr>(expr))
    init = temporary->getSubExpr();
  else if (const auto *literal = dyn_cast<CompoundLiteralExpr>(expr))
    init = literal->getInitializer();
  else if (isa<InitListExpr, CXXParenListInitExpr, CXXConstructExpr, LambdaExpr,
               CXXStdInitializerListExpr>(expr))
    init = expr;

  if (!init) {
    for (const Stmt *child : expr->children())
      lower(child);
    return {};
  }
  if (const auto *list = dyn_cast<InitListExpr>(expr);
      list && (list->isGLValue() || !isAggregate(list->getType())))
    return list->getNumInits() ? visit(list->getInit(0)) : Operand();
  if (!expr->isGLValue() && !isAggregate(expr->getType()))
    return init == expr ? Operand() : visit(init);
  Value object = body.addObject();
  initialize(object, expr->getType(), init, {expr->getExprLoc()});
  destroy(object, expr->getType(), expr->getExprLoc());
  return {object};
}

Lowering::Operand Lowering::visit(const Expr *expr) {
  if (!expr)
    return {};
  expr = expr->IgnoreParens();
  if (const auto *cast = dyn_cast<CastExpr>(expr))
    return visitCast(cast);
  if (const auto *op = dyn_cast<BinaryOperator>(expr))
    return visitBinary(op);
  if (const auto *call = dyn_cast<CallExpr>(expr))
    return {visitCall(call)};
  if (const auto *op = dyn_cast<AbstractConditionalOperator>(expr))
    return visitConditional(op);

  switch (expr->getStmtClass()) {
  case Stmt::DeclRefExprClass:
    return visitMention(cast<DeclRefExpr>(expr));
  case Stmt::MemberExprClass:
    return visitMember(cast<MemberExpr>(expr));
  case Stmt::UnaryOperatorClass:
    return visitUnary(cast<UnaryOperator>(expr));
  case Stmt::ArraySubscriptExprClass: {
    const auto *subscript = cast<ArraySubscriptExpr>(expr);
    Id index = getLiteralIndex(subscript->getIdx());
    if (auto known =
            elements.find(Locals::getDecayedArray(subscript->getBase()));
        known != elements.end() && index < known->second.size())
      return {known->second[index], true};
    return {getElement(evaluate(subscript->getBase()), subscript->getIdx())};
  }
  case Stmt::StringLiteralClass: {
    const auto *literal = cast<StringLiteral>(expr);
    return {literal->getCharByteWidth() == 1 && literal->getLength() != 0
                ? body.getLiteral(literal->getString())
                : noValue};
  }
  case Stmt::CXXThisExprClass:
    return {getThis(expr->getExprLoc())};
  case Stmt::ExprWithCleanupsClass:
    return visit(cast<FullExpr>(expr)->getSubExpr());
  case Stmt::CXXBindTemporaryExprClass:
    return visit(cast<CXXBindTemporaryExpr>(expr)->getSubExpr());
  case Stmt::CXXDefaultArgExprClass:
    return visit(cast<CXXDefaultArgExpr>(expr)->getExpr());
  case Stmt::CXXDefaultInitExprClass:
    return visit(cast<CXXDefaultInitExpr>(expr)->getExpr());
  case Stmt::SubstNonTypeTemplateParmExprClass:
    return visit(cast<SubstNonTypeTemplateParmExpr>(expr)->getReplacement());
  case Stmt::ConstantExprClass:
    return visit(cast<ConstantExpr>(expr)->getSubExpr());
  case Stmt::PseudoObjectExprClass:
    return visit(cast<PseudoObjectExpr>(expr)->getResultExpr());
  case Stmt::OpaqueValueExprClass: {
    const auto *opaque = cast<OpaqueValueExpr>(expr);
    if (auto known = opaqueValues.find(opaque); known != opaqueValues.end())
      return known->second;
    Operand operand = visit(opaque->getSourceExpr());
    return opaqueValues[opaque] = operand;
  }
  case Stmt::StmtExprClass: {
    Value last = noValue;
    for (const Stmt *statement : cast<StmtExpr>(expr)->getSubStmt()->body()) {
      if (const auto *value = dyn_cast<Expr>(statement))
        last = evaluate(value);
      else
        lower(statement);
    }
    return {last};
  }
  case Stmt::VAArgExprClass: {
    Value list = evaluate(cast<VAArgExpr>(expr)->getSubExpr());
    body.write(list, noValue, {});
    return {isAggregate(expr->getType())
                ? body.loadPointer(list, {})
                : body.load(list, expr->getType(), {})};
  }
  case Stmt::AtomicExprClass:
    return {visitAtomic(cast<AtomicExpr>(expr))};
  case Stmt::CXXNewExprClass:
    return {visitNew(cast<CXXNewExpr>(expr))};
  case Stmt::CXXDeleteExprClass: {
    const auto *deletion = cast<CXXDeleteExpr>(expr);
    Value object = evaluate(deletion->getArgument());
    body.write(object, noValue, {expr->getExprLoc()});
    destroy(object, deletion->getDestroyedType(), expr->getExprLoc());
    return {};
  }
  case Stmt::CXXThrowExprClass:
    lowerThrow(cast<CXXThrowExpr>(expr));
    return {};
  case Stmt::UnaryExprOrTypeTraitExprClass:
  case Stmt::CXXNoexceptExprClass:
    return {};
  default:
    return visitOther(expr);
  }
}
