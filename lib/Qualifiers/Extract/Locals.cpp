//===- Locals.cpp - Following local variables by assignment ---------------===//

#include "lib/Qualifiers/Extract/Locals.h"

#include "clang/AST/Attr.h"
#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"

using namespace clang;
using namespace subtype::qualifiers;

/// The scalar that `expr` names, if it is `variable` or `variable.field`.
static std::pair<const VarDecl *, const FieldDecl *> getKey(const Expr *expr) {
  expr = expr->IgnoreParens();
  if (isAggregate(expr->getType()))
    return {};
  const FieldDecl *field = nullptr;
  if (const auto *member = dyn_cast<MemberExpr>(expr)) {
    field = dyn_cast<FieldDecl>(member->getMemberDecl());
    if (!field || member->isArrow() || field->getType()->isReferenceType() ||
        field->getParent()->isUnion() || field->hasAttr<AnnotateAttr>())
      return {};
    // A constructor or a destructor would see the object's address.
    if (const auto *record = dyn_cast<CXXRecordDecl>(field->getParent());
        record && !(record->isAggregate() && record->isTriviallyCopyable()))
      return {};
    expr = member->getBase()->IgnoreParens();
  }
  const auto *mention = dyn_cast<DeclRefExpr>(expr);
  const auto *variable = dyn_cast_or_null<VarDecl>(
      mention && !mention->refersToEnclosingVariableOrCapture()
          ? mention->getDecl()
          : nullptr);
  if (!variable || !variable->hasLocalStorage() ||
      variable->getType()->isReferenceType())
    return {};
  return {variable, field};
}

const VarDecl *Locals::getDecayedArray(const Expr *expr) {
  const auto *decay = dyn_cast<ImplicitCastExpr>(expr->IgnoreParens());
  if (!decay || decay->getCastKind() != CK_ArrayToPointerDecay)
    return nullptr;
  const auto *mention =
      dyn_cast<DeclRefExpr>(decay->getSubExpr()->IgnoreParens());
  return mention ? dyn_cast<VarDecl>(mention->getDecl()) : nullptr;
}

void Locals::scanAssigned(const Expr *target) {
  Key key = getKey(target);
  if (!key.first)
    return scan(target);
  assignments.push_back(key);
  if (tryDepth)
    escaped.insert(key.first);
}

/// Counting up or down brings no data into a number, so it needs no new value.
void Locals::scanCounted(const Expr *target) {
  if (const VarDecl *variable = getKey(target).first)
    counted.insert(variable);
  else
    scan(target, isa<ArraySubscriptExpr>(target->IgnoreParens()));
}

void Locals::scan(const Stmt *statement, bool isOnlyRead) {
  if (!statement || isa<UnaryExprOrTypeTraitExpr>(statement))
    return;
  if (const auto *expr = dyn_cast<Expr>(statement)) {
    if (isOnlyRead && getKey(expr).first)
      return;
    if (const auto *mention = dyn_cast<DeclRefExpr>(expr)) {
      if (const auto *variable = dyn_cast<VarDecl>(mention->getDecl()))
        escaped.insert(variable);
      else if (const auto *function =
                   dyn_cast<FunctionDecl>(mention->getDecl()))
        returnsTwice |= function->hasAttr<ReturnsTwiceAttr>();
      return;
    }
    if (const auto *element = dyn_cast<ArraySubscriptExpr>(expr);
        element && isOnlyRead && getDecayedArray(element->getBase()))
      return scan(element->getIdx());
    if (const auto *cast = dyn_cast<ImplicitCastExpr>(expr);
        cast && cast->getCastKind() == CK_NoOp &&
        getDecayedArray(cast->getSubExpr()) &&
        cast->getType()->getPointeeType().isConstQualified())
      return;
    if (const auto *lambda = dyn_cast<LambdaExpr>(expr)) {
      for (const Expr *init : lambda->capture_inits())
        scan(init);
      return;
    }
    if (const auto *op = dyn_cast<BinaryOperator>(expr);
        op && op->isAssignmentOp()) {
      scanAssigned(op->getLHS());
      return scan(op->getRHS());
    }
    if (const auto *op = dyn_cast<UnaryOperator>(expr);
        op && op->isIncrementDecrementOp())
      return op->getType()->isPointerType() ? scanAssigned(op->getSubExpr())
                                            : scanCounted(op->getSubExpr());
    if (const auto *opaque = dyn_cast<OpaqueValueExpr>(expr))
      return scan(opaque->getSourceExpr());
  } else if (const auto *label = dyn_cast<LabelStmt>(statement)) {
    seenLabels.insert(label->getDecl());
  } else if (const auto *jump = dyn_cast<GotoStmt>(statement)) {
    if (seenLabels.contains(jump->getLabel()))
      jumpedBackTo.insert(jump->getLabel());
  }
  returnsTwice |=
      isa<IndirectGotoStmt>(statement) ||
      (isa<GCCAsmStmt>(statement) && cast<GCCAsmStmt>(statement)->isAsmGoto());

  if (const auto *cast = dyn_cast<CastExpr>(statement))
    isOnlyRead = cast->getCastKind() == CK_LValueToRValue ||
                 cast->getCastKind() == CK_ToVoid ||
                 (isOnlyRead && cast->getCastKind() == CK_NoOp);
  else if (!isa<ParenExpr, ConditionalOperator, BinaryOperator>(statement))
    isOnlyRead = false;

  size_t begin = assignments.size();
  tryDepth += isa<CXXTryStmt>(statement);
  for (const Stmt *child : statement->children())
    scan(child, isOnlyRead);
  tryDepth -= isa<CXXTryStmt>(statement);
  if (isa<WhileStmt, DoStmt, ForStmt, CXXForRangeStmt>(statement))
    loops[statement] = {begin, assignments.size()};
}

void Locals::start() {
  for (Key key : assignments) {
    if (returnsTwice || key.first->hasAttr<AnnotateAttr>())
      escaped.insert(key.first);
    if (!escaped.contains(key.first) &&
        numbers.try_emplace(key, keys.size()).second)
      keys.push_back(key);
  }
  current.values.resize(keys.size());
  current.isReachable = true;
}

bool Locals::isInMemory(const VarDecl *variable) const {
  QualType type = variable->getType();
  return !type->isReferenceType() &&
         (isAggregate(type) || escaped.contains(variable) ||
          isa<DecompositionDecl>(variable) ||
          variable->hasAttr<AnnotateAttr>());
}

bool Locals::isUnchanged(const VarDecl *variable) const {
  return variable->hasLocalStorage() && !isInMemory(variable) &&
         find(variable) == noId && !counted.contains(variable);
}

bool Locals::isFrozenArray(const VarDecl *variable) const {
  const ArrayType *array = variable->getType()->getAsArrayTypeUnsafe();
  return array && !isAggregate(array->getElementType()) &&
         !escaped.contains(variable) && !variable->hasAttr<AnnotateAttr>();
}

Id Locals::find(const VarDecl *variable, const FieldDecl *field) const {
  return numbers.lookup_or({variable, field}, noId);
}

SmallVector<const FieldDecl *>
Locals::getFields(const VarDecl *variable) const {
  SmallVector<const FieldDecl *> fields;
  const RecordDecl *record = variable->getType()->getAsRecordDecl();
  if (record && !escaped.contains(variable))
    for (const FieldDecl *field : record->fields())
      if (find(variable, field) != noId)
        fields.push_back(field);
  return fields;
}

void Locals::join(State &state, State other) {
  if (!state.isReachable && (other.isReachable || state.values.empty())) {
    state = std::move(other);
    return;
  }
  if (!other.isReachable)
    return;
  for (size_t index = 0; index < keys.size(); ++index)
    state.values[index] = body.merge(state.values[index], state.point,
                                     other.values[index], other.point);
  state.point = body.joinPoints(state.point, other.point);
}

void Locals::jump(State &target) {
  join(target, current);
  current.isReachable = false;
}

Locals::State Locals::openCycle(const Stmt *loop) {
  State header;
  header.values.resize(keys.size());
  ArrayRef<Key> changed = keys;
  if (auto found = loops.find(loop); found != loops.end())
    changed = ArrayRef(assignments)
                  .take_front(found->second.second)
                  .drop_front(found->second.first);
  for (auto [variable, field] : changed) {
    Id local = find(variable, field);
    if (local == noId || header.values[local] != noValue)
      continue;
    Value value = body.addValue(
        isPointerLike(field ? field->getType() : variable->getType()));
    if (current.isReachable)
      body.merge(value, current.values[local], current.point);
    header.values[local] = current.values[local] = value;
  }
  header.point = body.addLabel();
  if (current.isReachable)
    body.addJump(current.point, header.point);
  current.point = header.point;
  current.isReachable = true;
  return header;
}

void Locals::closeCycle(const State &header) {
  if (!std::exchange(current.isReachable, false))
    return;
  for (auto [target, source] : llvm::zip(header.values, current.values))
    if (target != noValue)
      body.merge(target, source, current.point);
  body.addJump(current.point, header.point);
}
