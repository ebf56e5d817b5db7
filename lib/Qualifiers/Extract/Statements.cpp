//===- Statements.cpp - Lowering declarations and control flow ------------===//

#include "lib/Qualifiers/Extract/Lowering.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace clang;
using namespace subtype::qualifiers;

Lowering::Lowering(SummaryBuilder &builder, Id symbol, SourceLocation location,
                   const FunctionDecl *function)
    : builder(builder), function(function),
      body(builder, symbol, location, function), locals(body) {}

void Lowering::lowerFunction(SummaryBuilder &builder,
                             const FunctionDecl *function) {
  Lowering lowering(builder, builder.getSymbol(function),
                    function->getLocation(), function);
  const auto *constructor = dyn_cast<CXXConstructorDecl>(function);
  if (constructor)
    for (const CXXCtorInitializer *initializer : constructor->inits())
      lowering.locals.scan(initializer->getInit());
  lowering.locals.scan(function->getBody());
  lowering.locals.start();

  for (auto [index, parameter] : llvm::enumerate(function->parameters()))
    lowering.bind(parameter, firstParameterValue + index, {});
  if (constructor)
    lowering.lowerMemberInitializers(constructor);
  lowering.lower(function->getBody());
  if (lowering.locals.current.isReachable)
    lowering.body.leaveFunction();
  lowering.body.finish(!lowering.locals.hasHiddenJumps());
}

void Lowering::lowerGlobals(SummaryBuilder &builder,
                            ArrayRef<const VarDecl *> globals) {
  if (globals.empty())
    return;
  Lowering lowering(builder,
                    builder.addSymbol("<globals>", /*isExternal=*/false),
                    globals.front()->getLocation(), nullptr);
  for (const VarDecl *global : globals)
    lowering.locals.scan(global->getInit());
  lowering.locals.start();
  for (const VarDecl *global : globals)
    lowering.declare(global);
  lowering.body.finish(/*isOrdered=*/false);
}

//===----------------------------------------------------------------------===//
// Declarations
//===----------------------------------------------------------------------===//

void Lowering::lowerMemberInitializers(const CXXConstructorDecl *constructor) {
  for (const CXXCtorInitializer *initializer : constructor->inits()) {
    const Expr *init = initializer->getInit();
    if (!initializer->isAnyMemberInitializer()) {
      construct(thisValue, init, {});
      continue;
    }
    Value object = thisValue;
    if (const IndirectFieldDecl *indirect = initializer->getIndirectMember())
      for (const NamedDecl *outer : indirect->chain().drop_back())
        object = body.getField(object, cast<FieldDecl>(outer));
    initializeField(object, initializer->getAnyMember(), init);
  }
}

void Lowering::bind(const VarDecl *variable, Value value, const Note &note) {
  QualType type = variable->getType();
  if (isAggregate(type)) {
    for (const FieldDecl *field : locals.getFields(variable))
      locals.current.values[locals.find(variable, field)] = body.load(
          body.getField(value, field), field->getType(), note.location);
  } else if (locals.isInMemory(variable)) {
    Value address = body.addObject();
    body.store(address, value, type, note);
    if (!isa<ParmVarDecl>(variable))
      applySinks(variable, Opcode::Sink, value, note.location);
    value = address;
  } else if (note.step != Step::None) {
    value = body.rename(value, note);
  }
  if (Id local = locals.find(variable); local != noId)
    locals.current.values[local] = value;
  else
    variables[variable] = value;
}

void Lowering::declare(const VarDecl *variable) {
  QualType type = variable->getType();
  const Expr *init = variable->getInit();
  Note note{variable->getLocation(),
            variable->isImplicit() ? Step::None : Step::Assigned,
            getIdentifier(variable)};
  if (!variable->hasLocalStorage()) {
    if (!init)
      return;
    Value address = body.getGlobal(builder.getSymbol(variable));
    initialize(address, type, init, note);
    destroy(address, type, note.location);
  } else if (const auto *list = dyn_cast_or_null<InitListExpr>(init);
             list && locals.isFrozenArray(variable) &&
             !list->isStringLiteralInit()) {
    Value address = variables[variable] = body.addObject();
    SmallVector<Value> values;
    for (auto [index, element] : llvm::enumerate(list->inits()))
      if (values.emplace_back(evaluate(element)) != noValue)
        body.store(body.getOffset(address, index), values.back(),
                   element->getType(), note);
    elements[variable] = std::move(values);
  } else if (isAggregate(type)) {
    Value address = variables[variable] = body.addObject();
    initialize(address, type, init, note);
    setFields(variable);
    bind(variable, address, note);
    destroy(address, type, note.location);
  } else {
    bind(variable, evaluate(init), note);
  }
  if (const auto *decomposition = dyn_cast<DecompositionDecl>(variable))
    for (const BindingDecl *binding : decomposition->flat_bindings())
      if (const VarDecl *holder = binding->getHoldingVar())
        declare(holder);
}

//===----------------------------------------------------------------------===//
// Control flow
//===----------------------------------------------------------------------===//

/// The truth of a condition that is a literal or left out.
static std::optional<bool> getLiteralTruth(const Expr *condition) {
  if (!condition)
    return true;
  condition = condition->IgnoreParenImpCasts();
  if (const auto *number = dyn_cast<IntegerLiteral>(condition))
    return !number->getValue().isZero();
  if (const auto *boolean = dyn_cast<CXXBoolLiteralExpr>(condition))
    return boolean->getValue();
  return std::nullopt;
}

void Lowering::lowerIf(const IfStmt *statement) {
  // A chain of `else if` is a loop here, however long it is.
  Locals::State after;
  const Stmt *rest = statement;
  while ((statement = dyn_cast_or_null<IfStmt>(rest))) {
    lower(statement->getInit());
    lower(statement->getConditionVariableDeclStmt());
    Locals::State otherwise = lowerCondition(statement->getCond());
    lower(statement->getThen());
    locals.jump(after);
    locals.current = std::move(otherwise);
    rest = statement->getElse();
  }
  lower(rest);
  locals.join(locals.current, after);
}

void Lowering::lowerSwitch(const SwitchStmt *statement) {
  lower(statement->getInit());
  lower(statement->getConditionVariableDeclStmt());
  lower(statement->getCond());
  Locals::State entry, after;
  locals.jump(entry);
  {
    llvm::SaveAndRestore inner(targets, {&after, targets.onContinue, &entry});
    lower(statement->getBody());
  }
  locals.join(locals.current, after);
  const SwitchCase *label = statement->getSwitchCaseList();
  while (label && !isa<DefaultStmt>(label))
    label = label->getNextSwitchCase();
  if (!label)
    locals.join(locals.current, entry);
}

void Lowering::lowerLoop(const Stmt *loop, const Stmt *declaration,
                         const Expr *condition, const Stmt *repeated,
                         const Expr *increment) {
  std::optional<bool> truth = getLiteralTruth(condition);
  // Macros wrap their statements in `do ... while (0)`, which is no cycle.
  Locals::State header, after, next;
  if (truth != false)
    header = locals.openCycle(loop);
  indexed.clear();
  auto test = [&] {
    if (truth != true)
      locals.join(after, lowerCondition(condition));
  };

  if (!isa<CXXForRangeStmt>(loop))
    lower(declaration);
  if (!isa<DoStmt>(loop))
    test();
  if (isa<CXXForRangeStmt>(loop))
    lower(declaration);
  {
    llvm::SaveAndRestore inner(targets, {&after, &next, targets.atSwitch});
    lower(repeated);
  }
  locals.join(locals.current, next);
  lower(increment);
  if (isa<DoStmt>(loop))
    test();
  if (truth == false)
    locals.jump(after);
  else
    locals.closeCycle(header);
  locals.join(locals.current, after);
}

void Lowering::lowerLabel(const LabelStmt *label) {
  const LabelDecl *decl = label->getDecl();
  locals.join(locals.current, labelsAhead[decl]);
  labelsAhead.erase(decl);
  indexed.clear();
  if (locals.isJumpedBackTo(decl))
    labelsBehind[decl] = locals.openCycle(nullptr);
}

void Lowering::lower(const Stmt *statement) {
  while (isa_and_nonnull<SwitchCase, LabelStmt>(statement)) {
    if (const auto *label = dyn_cast<LabelStmt>(statement)) {
      lowerLabel(label);
      statement = label->getSubStmt();
      continue;
    }
    if (targets.atSwitch)
      locals.join(locals.current, *targets.atSwitch);
    statement = cast<SwitchCase>(statement)->getSubStmt();
  }
  if (!statement)
    return;

  switch (statement->getStmtClass()) {
  case Stmt::DeclStmtClass:
    for (const Decl *decl : cast<DeclStmt>(statement)->decls())
      if (const auto *variable = dyn_cast<VarDecl>(decl))
        declare(variable);
    return;
  case Stmt::IfStmtClass:
    return lowerIf(cast<IfStmt>(statement));
  case Stmt::SwitchStmtClass:
    return lowerSwitch(cast<SwitchStmt>(statement));
  case Stmt::WhileStmtClass: {
    const auto *loop = cast<WhileStmt>(statement);
    return lowerLoop(loop, loop->getConditionVariableDeclStmt(),
                     loop->getCond(), loop->getBody(), nullptr);
  }
  case Stmt::DoStmtClass: {
    const auto *loop = cast<DoStmt>(statement);
    return lowerLoop(loop, nullptr, loop->getCond(), loop->getBody(), nullptr);
  }
  case Stmt::ForStmtClass: {
    const auto *loop = cast<ForStmt>(statement);
    lower(loop->getInit());
    return lowerLoop(loop, loop->getConditionVariableDeclStmt(),
                     loop->getCond(), loop->getBody(), loop->getInc());
  }
  case Stmt::CXXForRangeStmtClass: {
    const auto *loop = cast<CXXForRangeStmt>(statement);
    lower(loop->getInit());
    lower(loop->getRangeStmt());
    lower(loop->getBeginStmt());
    lower(loop->getEndStmt());
    return lowerLoop(loop, loop->getLoopVarStmt(), loop->getCond(),
                     loop->getBody(), loop->getInc());
  }
  case Stmt::BreakStmtClass:
  case Stmt::ContinueStmtClass:
    if (Locals::State *target =
            isa<BreakStmt>(statement) ? targets.onBreak : targets.onContinue)
      locals.jump(*target);
    return;
  case Stmt::GotoStmtClass: {
    const LabelDecl *label = cast<GotoStmt>(statement)->getLabel();
    if (auto behind = labelsBehind.find(label); behind != labelsBehind.end())
      return locals.closeCycle(behind->second);
    return locals.jump(labelsAhead[label]);
  }
  case Stmt::ReturnStmtClass: {
    const auto *exit = cast<ReturnStmt>(statement);
    body.assign(
        resultValue, evaluate(exit->getRetValue()),
        {exit->getReturnLoc(), Step::Returned, getIdentifier(function)});
    if (locals.current.isReachable)
      body.leaveFunction();
    locals.current.isReachable = false;
    return;
  }
  case Stmt::CoreturnStmtClass:
    for (const Stmt *child : statement->children())
      lower(child);
    return body.leaveFunction();
  case Stmt::CXXTryStmtClass:
    return lowerTry(cast<CXXTryStmt>(statement));
  case Stmt::CoroutineBodyStmtClass:
    return lower(cast<CoroutineBodyStmt>(statement)->getBody());
  case Stmt::CapturedStmtClass:
    return lower(cast<CapturedStmt>(statement)->getCapturedStmt());
  case Stmt::GCCAsmStmtClass:
    for (const Stmt *operand : statement->children())
      body.write(evaluate(cast<Expr>(operand)), noValue, {});
    return;
  default:
    if (const auto *expr = dyn_cast<Expr>(statement))
      visit(expr);
    else
      for (const Stmt *child : statement->children())
        lower(child);
  }
}
