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
    body.store(address, value, type, note);
}

void Lowering::initializeField(Value object, const FieldDecl *field,
                               const Expr *init) {
  if (!init)
    return;
  Note note{init->getExprLoc(), Step::Stored, getIdentifier(field)};
  if (isAggregate(field->getType()))
    return construct(body.getField(object, field), init, note);
  if (Value value = evaluate(init); value != noValue) {
    body.store(body.getField(object, field), value, field->getType(), note);
    applySinks(field, Opcode::Sink, value, note.location);
  }
}

void Lowering::initializeList(Value address, QualType type,
                              ArrayRef<Expr *> inits,
                              const FieldDecl *unionField, const Note &note) {
  if (const ArrayType *array = type->getAsArrayTypeUnsafe()) {
    // The positions of pointers say what a command line means.
    QualType element = array->getElementType();
    for (auto [index, init] : llvm::enumerate(inits))
      initialize(element->isPointerType() ? body.getOffset(address, index)
                                          : address,
                 element, init, note);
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
    initialize(body.getField(address, builder.getCapture(closure, variable)),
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
        body.storePointer(body.getField(address, field), elements, note);
    body.write(address, elements, note);
  } else if (const auto *lambda = dyn_cast<LambdaExpr>(init)) {
    constructClosure(address, lambda);
  } else if (const auto *expr = dyn_cast<CXXConstructExpr>(init)) {
    const CXXConstructorDecl *constructor = expr->getConstructor();
    if (constructor->isCopyOrMoveConstructor() &&
        (constructor->isTrivial() || constructor->getParent()->isLambda()))
      body.copy(address, evaluate(expr->getArg(0)), type, note);
    else if (!constructor->isTrivial())
      emitCall(constructor, call, {expr->getArgs(), expr->getNumArgs()},
               expr->getLocation());
    builder.addVirtualMethods(constructor->getParent());
  } else if (const auto *expr = dyn_cast<CXXInheritedCtorInitExpr>(init)) {
    for (auto [index, parameter] : llvm::enumerate(function->parameters()))
      call.arguments.push_back({static_cast<Value>(firstParameterValue + index),
                                isPointerLike(parameter->getType())
                                    ? Passing::Writable
                                    : Passing::Scalar});
    emitCall(expr->getConstructor(), call, {}, expr->getLocation());
  } else if (cast && cast->getCastKind() == CK_LValueToRValue) {
    body.copy(address, evaluate(cast->getSubExpr()), type, note);
  } else if (Value value = evaluate(init); value != noValue) {
    body.store(address, value, type, note);
  }
}

/// The ends of lifetimes are not followed, so the call may run at any time.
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
  body.emitUnordered([&] { emitCall(destructor, call, {}, location); });
}

Value Lowering::visitNew(const CXXNewExpr *expr) {
  Note note{expr->getExprLoc()};
  Value object = noValue;
  for (const Expr *placement : expr->placement_arguments()) {
    Value storage = evaluate(placement);
    if (placement->getType()->isVoidPointerType() && object == noValue)
      object = storage;
    if (hasMutablePointee(placement->getType()))
      body.write(storage, noValue, note);
  }
  if (object == noValue)
    object = body.addObject();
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
    body.write(cell, noValue, note);
  for (const Stmt *child : atomic->children()) {
    const auto *operand = cast<Expr>(child);
    if (operand == pointer)
      continue;
    Value value = evaluate(operand);
    if (builder.context.hasSameUnqualifiedType(
            operand->getType(), type.getAtomicUnqualifiedType())) {
      if (value != noValue)
        body.store(cell, value, type, note);
    } else if (hasMutablePointee(operand->getType())) {
      body.copy(value, cell, type, note);
      body.copy(cell, value, type, note);
    }
  }
  return atomic->isCmpXChg() ? noValue : body.load(cell, type, note.location);
}

//===----------------------------------------------------------------------===//
// Calls
//===----------------------------------------------------------------------===//

Argument Lowering::getArgument(const Expr *expr) {
  Argument argument{evaluate(expr)};
  argument.setting = expr->isGLValue()
                         ? Setting{Truth::Unknown, {getParameter(expr)}}
                         : getSetting(expr);
  QualType type = expr->getType();
  if (expr->isGLValue())
    argument.passing =
        type.isConstQualified() ? Passing::ReadOnly : Passing::Writable;
  else if (isPointerLike(type))
    argument.passing = hasMutablePointee(type) || isAggregate(type)
                           ? Passing::Writable
                           : Passing::ReadOnly;

  // A translation has the conversions of its original.
  const Expr *bare = expr->IgnoreParenCasts();
  while (const auto *call = dyn_cast<CallExpr>(bare)) {
    const FunctionDecl *callee = call->getDirectCallee();
    const auto *format = callee ? callee->getAttr<FormatArgAttr>() : nullptr;
    if (!format || format->getFormatIdx().getASTIndex() >= call->getNumArgs())
      break;
    bare =
        call->getArg(format->getFormatIdx().getASTIndex())->IgnoreParenCasts();
  }
  if (const auto *mention = dyn_cast<DeclRefExpr>(bare))
    if (const auto *constant = dyn_cast<VarDecl>(mention->getDecl());
        constant && !isa<ParmVarDecl>(constant) &&
        constant->getType().isConstQualified() && constant->getInit())
      bare = constant->getInit()->IgnoreParenCasts();
  if (const auto *literal = dyn_cast<StringLiteral>(bare)) {
    // Of a wide format, only the ASCII part matters.
    std::string text;
    for (unsigned index = 0; index < literal->getLength(); ++index)
      text += static_cast<char>(std::min(literal->getCodeUnit(index), 255U));
    argument.literal = builder.summary.strings.intern(text);
  } else if (const auto *sign = dyn_cast<UnaryOperator>(bare);
             sign && sign->getOpcode() == UO_Minus) {
    if (const auto *number = dyn_cast<IntegerLiteral>(sign->getSubExpr()))
      argument.literal = builder.summary.strings.intern(
          "-" + std::to_string(number->getValue().getLimitedValue()));
  }
  return argument;
}

/// What is lost of an object in a call of `memset` or `bzero`.
static std::optional<Opcode> getFillEffect(const ASTContext &context,
                                           ArrayRef<const Expr *> arguments) {
  if (arguments.size() < 2 || arguments.size() > 3)
    return std::nullopt;
  QualType type = arguments.front()->IgnoreParenImpCasts()->getType();
  if (type->isPointerType())
    type = type->getPointeeType();
  const auto *size = dyn_cast<UnaryExprOrTypeTraitExpr>(
      arguments.back()->IgnoreParenImpCasts());
  if (size && size->getKind() == UETT_SizeOf && isAggregate(type) &&
      context.hasSameUnqualifiedType(size->getTypeOfArgument(), type))
    return Opcode::Overwrite;
  if (arguments.size() == 2 || Lowering::isLiteralZero(arguments[1]))
    return Opcode::Truncate;
  return std::nullopt;
}

Value Lowering::emitCall(const FunctionDecl *callee, Call call,
                         ArrayRef<const Expr *> arguments,
                         SourceLocation location, Value pointer) {
  for (const Expr *argument : arguments)
    call.arguments.push_back(getArgument(argument));
  if (!callee)
    return body.call(std::move(call), pointer, {location, Step::Passed});

  // The library's accessors only read, although their types do not say so.
  if (builder.isInSystemHeader(callee))
    if (const FunctionDecl *twin = findConstTwin(callee))
      (isa<CXXMethodDecl>(twin) ? call.object : call.arguments.front())
          .passing = Passing::ReadOnly;
  if (callee->getMemoryFunctionKind() == Builtin::BImemset ||
      callee->getMemoryFunctionKind() == Builtin::BIbzero)
    if (std::optional<Opcode> effect =
            getFillEffect(builder.context, arguments))
      body.discardContents(*effect, call.arguments.front().value);
  call.callee = builder.getSymbol(callee);
  StringRef name = builder.summary.getName(call.callee);
  Value result =
      body.call(std::move(call), noValue, {location, Step::Passed, name});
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
    body.storePointer(list, restValue, note);
    body.write(list, restValue, note);
    return noValue;
  }
  case Builtin::BI__builtin_va_copy:
  case Builtin::BIva_copy: {
    Value target = evaluate(expr->getArg(0));
    Value source = evaluate(expr->getArg(1));
    body.storePointer(target, body.loadPointer(source, {}), note);
    body.write(target, source, note);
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
    body.copy(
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
    if (!arguments.empty()) {
      QualType type = arguments.front()->getType();
      Value copy =
          body.load(evaluate(arguments.front()), type, expr->getExprLoc());
      discardContents(call.object.value, object->IgnoreParens(),
                      arguments.front());
      body.store(call.object.value, copy, type,
                 {expr->getExprLoc(), Step::Stored});
    }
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
