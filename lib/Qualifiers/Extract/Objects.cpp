//===- Objects.cpp - Lowering initialisation and calls --------------------===//

#include "lib/Qualifiers/Extract/Lowering.h"
#include "lib/Qualifiers/Extract/Signatures.h"

#include "clang/Basic/Builtins.h"

using namespace clang;
using namespace subtype::qualifiers;

//===----------------------------------------------------------------------===//
// Initialisation
//===----------------------------------------------------------------------===//

void Lowering::initialize(Value address, QualType type, const Expr *init,
                          const Note &note) {
  if (!init)
    return;
  if (isAggregate(type))
    return construct(address, init, note);
  if (Value value = evaluate(init); value != noValue)
    emitter.store(address, value, type, note);
}

void Lowering::initializeField(Value object, const FieldDecl *field,
                               const Expr *init) {
  if (!init)
    return;
  Note note{init->getExprLoc(), Step::Stored, getIdentifier(field)};
  if (isAggregate(field->getType()))
    return construct(emitter.getField(object, field), init, note);
  if (Value value = evaluate(init); value != noValue) {
    emitter.store(emitter.getField(object, field), value, field->getType(),
                  note);
    applySinks(field, Opcode::Sink, value, note.location);
  }
}

void Lowering::initializeList(Value address, QualType type,
                              ArrayRef<Expr *> inits,
                              const FieldDecl *unionField, const Note &note) {
  if (const ArrayType *array = type->getAsArrayTypeUnsafe()) {
    for (const Expr *init : inits)
      initialize(address, array->getElementType(), init, note);
    return;
  }
  const RecordDecl *record = type->getAsRecordDecl();
  if (!record || inits.empty())
    return;
  if (unionField)
    return initializeField(address, unionField, inits.front());
  if (const auto *derived = dyn_cast<CXXRecordDecl>(record))
    for (unsigned base = 0; base < derived->getNumBases() && !inits.empty();
         ++base)
      construct(address, inits.consume_front(), note);
  for (const FieldDecl *field : record->fields())
    if (!inits.empty() && !field->isUnnamedBitField())
      initializeField(address, field, inits.consume_front());
}

void Lowering::constructClosure(Value address, const LambdaExpr *lambda) {
  const CXXRecordDecl *closure = lambda->getLambdaClass();
  for (auto [capture, field, init] : llvm::zip(
           lambda->captures(), closure->fields(), lambda->capture_inits())) {
    if (capture.capturesVLAType())
      continue;
    const ValueDecl *variable =
        capture.capturesVariable() ? capture.getCapturedVar() : nullptr;
    initialize(emitter.getField(address, builder.getCapture(closure, variable)),
               field->getType(), init,
               {capture.getLocation(), Step::Stored, getIdentifier(variable)});
  }
}

/// Skips the nodes that leave an initialiser building the same object.
static const Expr *skipWrappers(const Expr *init) {
  while (true) {
    init = init->IgnoreParens();
    const auto *cast = dyn_cast<CastExpr>(init);
    const auto *list = dyn_cast<InitListExpr>(init);
    if (cast && (cast->getCastKind() == CK_NoOp ||
                 cast->getCastKind() == CK_ConstructorConversion))
      init = cast->getSubExpr();
    else if (list && list->isSemanticForm() && list->isTransparent())
      init = list->getInit(0);
    else if (const auto *full = dyn_cast<FullExpr>(init))
      init = full->getSubExpr();
    else if (const auto *bound = dyn_cast<CXXBindTemporaryExpr>(init))
      init = bound->getSubExpr();
    else if (const auto *member = dyn_cast<CXXDefaultInitExpr>(init))
      init = member->getExpr();
    else if (const auto *loop = dyn_cast<ArrayInitLoopExpr>(init))
      init = loop->getSubExpr();
    else
      return init;
  }
}

void Lowering::construct(Value address, const Expr *init, const Note &note) {
  if (!init)
    return;
  init = skipWrappers(init);
  QualType type = init->getType();
  const auto *cast = dyn_cast<CastExpr>(init);
  Call call;
  call.object = {address, Passing::Writable};

  if (!isAggregate(type)) {
    initialize(address, type, init, note);
  } else if (const auto *list = dyn_cast<InitListExpr>(init)) {
    initializeList(address, type, list->inits(),
                   list->getInitializedFieldInUnion(), note);
  } else if (const auto *list = dyn_cast<CXXParenListInitExpr>(init)) {
    initializeList(address, type, list->getInitExprs(),
                   list->getInitializedFieldInUnion(), note);
  } else if (const auto *update = dyn_cast<DesignatedInitUpdateExpr>(init)) {
    construct(address, update->getBase(), note);
    construct(address, update->getUpdater(), note);
  } else if (const auto *list = dyn_cast<CXXStdInitializerListExpr>(init)) {
    Value elements = evaluate(list->getSubExpr());
    for (const FieldDecl *field : type->getAsRecordDecl()->fields())
      if (field->getType()->isPointerType())
        emitter.storePointer(emitter.getField(address, field), elements, note);
    emitter.write(address, elements, note);
  } else if (const auto *lambda = dyn_cast<LambdaExpr>(init)) {
    constructClosure(address, lambda);
  } else if (const auto *expr = dyn_cast<CXXConstructExpr>(init)) {
    const CXXConstructorDecl *constructor = expr->getConstructor();
    if (constructor->isCopyOrMoveConstructor() &&
        (constructor->isTrivial() || constructor->getParent()->isLambda()))
      emitter.copy(address, evaluate(expr->getArg(0)), type, note);
    else if (!constructor->isTrivial())
      emitCall(constructor, call, {expr->getArgs(), expr->getNumArgs()},
               expr->getLocation());
  } else if (const auto *expr = dyn_cast<CXXInheritedCtorInitExpr>(init)) {
    for (auto [index, parameter] : llvm::enumerate(function->parameters()))
      call.arguments.push_back({static_cast<Value>(firstParameterValue + index),
                                isPointerLike(parameter->getType())
                                    ? Passing::Writable
                                    : Passing::Scalar});
    emitCall(expr->getConstructor(), call, {}, expr->getLocation());
  } else if (cast && cast->getCastKind() == CK_LValueToRValue) {
    emitter.copy(address, evaluate(cast->getSubExpr()), type, note);
  } else if (Value value = evaluate(init); value != noValue) {
    emitter.store(address, value, type, note);
  }
}

/// Memory is not ordered in time, so the call can stand anywhere.
void Lowering::destroy(Value address, QualType type, SourceLocation location) {
  const CXXRecordDecl *record =
      type.isNull() ? nullptr
                    : type->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  const CXXDestructorDecl *destructor =
      record && record->hasDefinition() ? record->getDestructor() : nullptr;
  if (!destructor || !destructor->isUserProvided() ||
      builder.isInSystemHeader(destructor))
    return;
  Call call;
  call.object = {address, Passing::Writable};
  emitCall(destructor, call, {}, location);
}

Value Lowering::visitNew(const CXXNewExpr *expr) {
  Note note{expr->getExprLoc()};
  Value object = noValue;
  for (const Expr *placement : expr->placement_arguments()) {
    Value storage = evaluate(placement);
    if (placement->getType()->isVoidPointerType() && object == noValue)
      object = storage;
    if (hasMutablePointee(placement->getType()))
      emitter.write(storage, noValue, note);
  }
  if (object == noValue)
    object = emitter.addObject();
  visit(expr->getArraySize().value_or(nullptr));
  if (const Expr *init = expr->getInitializer())
    initialize(object, init->getType(), init, note);
  return object;
}

Value Lowering::visitAtomic(const AtomicExpr *atomic) {
  Note note{atomic->getExprLoc(), Step::Stored};
  const Expr *pointer = atomic->getPtr();
  QualType type = pointer->getType()->getPointeeType();
  Value cell = evaluate(pointer);
  if (!atomic->getOpAsString().contains("_load"))
    emitter.write(cell, noValue, note);
  for (const Stmt *child : atomic->children()) {
    const auto *operand = cast<Expr>(child);
    if (operand == pointer)
      continue;
    Value value = evaluate(operand);
    if (builder.context.hasSameUnqualifiedType(
            operand->getType(), type.getAtomicUnqualifiedType())) {
      if (value != noValue)
        emitter.store(cell, value, type, note);
    } else if (hasMutablePointee(operand->getType())) {
      emitter.copy(value, cell, type, note);
      emitter.copy(cell, value, type, note);
    }
  }
  return atomic->isCmpXChg() ? noValue
                             : emitter.load(cell, type, note.location);
}

//===----------------------------------------------------------------------===//
// Calls
//===----------------------------------------------------------------------===//

Argument Lowering::getArgument(const Expr *expr) {
  Argument argument{evaluate(expr)};
  QualType type = expr->getType();
  if (expr->isGLValue())
    argument.passing =
        type.isConstQualified() ? Passing::ReadOnly : Passing::Writable;
  else if (isPointerLike(type))
    argument.passing = hasMutablePointee(type) || isAggregate(type)
                           ? Passing::Writable
                           : Passing::ReadOnly;

  const Expr *bare = expr->IgnoreParenCasts();
  if (const auto *mention = dyn_cast<DeclRefExpr>(bare))
    if (const auto *constant = dyn_cast<VarDecl>(mention->getDecl());
        constant && !isa<ParmVarDecl>(constant) &&
        constant->getType().isConstQualified() && constant->getInit())
      bare = constant->getInit()->IgnoreParenCasts();
  if (const auto *literal = dyn_cast<StringLiteral>(bare);
      literal && literal->getCharByteWidth() == 1)
    argument.literal = builder.summary.strings.intern(literal->getString());
  return argument;
}

Value Lowering::emitCall(const FunctionDecl *callee, Call call,
                         ArrayRef<const Expr *> arguments,
                         SourceLocation location, Value pointer) {
  for (const Expr *argument : arguments)
    call.arguments.push_back(getArgument(argument));
  if (!callee)
    return emitter.call(std::move(call), pointer, {location, Step::Passed});

  // The library's accessors only read, although their types do not say so.
  if (builder.isInSystemHeader(callee))
    if (const FunctionDecl *twin = findConstTwin(callee))
      (isa<CXXMethodDecl>(twin) ? call.object : call.arguments.front())
          .passing = Passing::ReadOnly;
  call.callee = builder.getSymbol(callee);
  StringRef name = builder.summary.getName(call.callee);
  Value result =
      emitter.call(std::move(call), noValue, {location, Step::Passed, name});
  if (callee->isNoReturn())
    locals.current.isReachable = false;
  return result;
}

std::optional<Value> Lowering::visitBuiltin(const CallExpr *expr) {
  Note note{expr->getExprLoc()};
  switch (expr->getBuiltinCallee()) {
  case Builtin::BI__builtin_va_start:
  case Builtin::BI__builtin_c23_va_start:
  case Builtin::BIva_start: {
    Value list = evaluate(expr->getArg(0));
    emitter.storePointer(list, restValue, note);
    emitter.write(list, restValue, note);
    return noValue;
  }
  case Builtin::BI__builtin_va_copy:
  case Builtin::BIva_copy: {
    Value target = evaluate(expr->getArg(0));
    Value source = evaluate(expr->getArg(1));
    emitter.storePointer(target, emitter.loadPointer(source, {}), note);
    emitter.write(target, source, note);
    return noValue;
  }
  case Builtin::BImemcpy:
  case Builtin::BImemmove:
  case Builtin::BI__builtin_memcpy:
  case Builtin::BI__builtin_memmove: {
    // The model would merge the two objects, for want of their type.
    if (expr->getNumArgs() != 3)
      return std::nullopt;
    auto getPointee = [&](unsigned index) {
      return expr->getArg(index)
          ->IgnoreParenImpCasts()
          ->getType()
          ->getPointeeType();
    };
    QualType type = getPointee(0), other = getPointee(1);
    if (type.isNull() || other.isNull() || !type->isRecordType() ||
        !builder.context.hasSameUnqualifiedType(type, other))
      return std::nullopt;
    Value target = evaluate(expr->getArg(0));
    emitter.copy(
        target, evaluate(expr->getArg(1)), type,
        {note.location, Step::Through, getIdentifier(expr->getDirectCallee())});
    visit(expr->getArg(2));
    return target;
  }
  case Builtin::BI__builtin_va_end:
  case Builtin::BIva_end:
  case Builtin::BI__builtin_constant_p:
  case Builtin::BI__builtin_object_size:
  case Builtin::BI__builtin_dynamic_object_size:
    return noValue;
  // These give back their first argument, and Clang instantiates no body.
  case Builtin::BI__builtin_expect:
  case Builtin::BI__builtin_assume_aligned:
  case Builtin::BI__builtin_launder:
  case Builtin::BI__builtin_addressof:
  case Builtin::BIaddressof:
  case Builtin::BI__addressof:
  case Builtin::BIas_const:
  case Builtin::BIforward:
  case Builtin::BIforward_like:
  case Builtin::BImove:
  case Builtin::BImove_if_noexcept:
    return evaluate(expr->getArg(0));
  default:
    return std::nullopt;
  }
}

Value Lowering::visitCall(const CallExpr *expr) {
  if (std::optional<Value> result = visitBuiltin(expr))
    return *result;

  ArrayRef<const Expr *> arguments(expr->getArgs(), expr->getNumArgs());
  const FunctionDecl *callee = expr->getDirectCallee();
  const auto *method = dyn_cast_or_null<CXXMethodDecl>(callee);
  const Expr *target = expr->getCallee()->IgnoreParens();
  const auto *member = dyn_cast<MemberExpr>(target);
  const auto *selection = dyn_cast<BinaryOperator>(target);

  const Expr *object = nullptr;
  Value pointer = noValue;
  if (method && member) {
    object = member->getBase();
  } else if (method && isa<CXXOperatorCallExpr>(expr) &&
             !method->isExplicitObjectMemberFunction()) {
    object = arguments.consume_front();
  } else if (selection && selection->isPtrMemOp()) {
    object = selection->getLHS();
    pointer = evaluate(selection->getRHS());
  } else if (!callee) {
    pointer = evaluate(target);
  }

  Call call;
  call.returnsPointer = expr->isGLValue() || isPointerLike(expr->getType());
  if (object)
    call.object = getArgument(object);
  if (method && method->isTrivial()) {
    if (!arguments.empty())
      emitter.copy(call.object.value, evaluate(arguments.front()),
                   arguments.front()->getType(),
                   {expr->getExprLoc(), Step::Stored});
    return call.object.value;
  }
  if (method && object && method->isVirtual() &&
      !(member && member->hasQualifier())) {
    const CXXMethodDecl *known =
        method->getDevirtualizedMethod(object, /*IsAppleKext=*/false);
    callee = known ? known : method;
    call.isVirtual = !known;
  }
  return emitCall(callee, std::move(call), arguments, expr->getExprLoc(),
                  pointer);
}
