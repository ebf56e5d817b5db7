//===- TermEmitter.cpp - From terms to untyped ops ------------------------===//

#include "lib/Frontend/Lower/TermEmitter.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::frontend;

TermEmitter::TermEmitter(Program &program)
    : program(program), builder(program.context),
      unknown(UnknownType::get(program.context)),
      trueEntity(program.getBuiltin("True")),
      falseEntity(program.getBuiltin("False")),
      nilEntity(program.getBuiltin("[]")), consEntity(program.getBuiltin(":")),
      booleans(
          builder.getArrayAttr({trueEntity->symbol, falseEntity->symbol})) {}

Location TermEmitter::locate(Position position) {
  if (!lastLocation || position != lastPosition) {
    lastPosition = position;
    lastLocation = program.getLocation(position);
  }
  return lastLocation;
}

void TermEmitter::fill(Region &region, ArrayRef<Position> parameters,
                       Position result,
                       function_ref<Value(ValueRange)> emitBody) {
  OpBuilder::InsertionGuard guard(builder);
  Block &block = region.emplaceBlock();
  for (Position position : parameters)
    block.addArgument(unknown, locate(position));
  builder.setInsertionPointToEnd(&block);
  Value value = emitBody(block.getArguments());
  YieldOp::create(builder, locate(result), value);
}

void TermEmitter::fill(Region &region, ArrayRef<Variable *> parameters,
                       Term *body) {
  SmallVector<Position> positions;
  for (Variable *parameter : parameters)
    positions.push_back(parameter->position);
  fill(region, positions, body->position, [&](ValueRange arguments) {
    for (auto [parameter, argument] : llvm::zip(parameters, arguments))
      bind(parameter, argument);
    return emit(body);
  });
}

void TermEmitter::emitDefinition(Region &body, Term *term) {
  if (term->kind == TermKind::Function)
    fill(body, term->variables, term->operands.front());
  else
    fill(body, {}, term);
}

void TermEmitter::bind(Variable *variable, Value value) {
  if (!variable)
    return;
  variable->value = value;
  if (variable->annotation && !variable->isLazy)
    variable->value = AscribeOp::create(builder, locate(variable->position),
                                        variable->annotation, value);
}

Value TermEmitter::force(Value function, Position position) {
  Value unit =
      TupleOp::create(builder, locate(position), unknown, ValueRange());
  return ApplyOp::create(builder, locate(position), unknown, function, unit);
}

Value TermEmitter::reference(Entity *entity, Position position) {
  program.require(entity);
  return RefOp::create(builder, locate(position), unknown,
                       FlatSymbolRefAttr::get(entity->symbol), ValueRange(),
                       nullptr, nullptr);
}

Value TermEmitter::construct(Entity *constructor, ValueRange fields,
                             Position position) {
  return ConstructOp::create(builder, locate(position), unknown,
                             constructor->symbol, fields, nullptr, nullptr);
}

Value TermEmitter::branch(Value condition, Position position,
                          ValueMaker emitThen, Position thenPosition,
                          ValueMaker emitElse, Position elsePosition) {
  auto op = MatchOp::create(builder, locate(position), unknown, condition,
                            booleans, nullptr, 2);
  fill(op->getRegion(0), {}, thenPosition,
       [&](ValueRange) { return emitThen(); });
  fill(op->getRegion(1), {}, elsePosition,
       [&](ValueRange) { return emitElse(); });
  return op;
}

/// Groups to the left, so that the tests follow each other and do not nest.
Value TermEmitter::emitLogical(Term *term) {
  Term *previous = term->operands.front();
  Value value = emit(previous);
  for (Term *operand : term->operands.drop_front()) {
    Position position = previous->position;
    auto emitDecided = [&] {
      return construct(term->kind == TermKind::And ? falseEntity : trueEntity,
                       {}, term->position);
    };
    // The operand must be a Bool itself, not merely have a join with one.
    auto emitChecked = [&]() -> Value {
      Value next = emit(operand);
      return AscribeOp::create(builder, locate(operand->position),
                               ConType::get(trueEntity->owner->symbol), next);
    };
    value = term->kind == TermKind::And
                ? branch(value, position, emitChecked, operand->position,
                         emitDecided, position)
                : branch(value, position, emitDecided, position, emitChecked,
                         operand->position);
    previous = operand;
  }
  return value;
}

void TermEmitter::emitStep(const Step &step) {
  if (step.kind == Step::Bind)
    return bind(step.variables.front(), emit(step.values.front()));

  SmallVector<Type> types(step.variables.size(), unknown);
  if (step.kind == Step::Unpack) {
    Value tuple = emit(step.values.front());
    auto op = UntupleOp::create(builder, locate(step.position), types, tuple);
    for (auto [variable, element] : llvm::zip(step.variables, op.getResults()))
      bind(variable, element);
    return;
  }

  ArrayAttr signatures;
  if (llvm::any_of(step.signatures, [](Type type) { return bool(type); }))
    signatures = builder.getArrayAttr(
        llvm::map_to_vector(step.signatures, [&](Type type) -> Attribute {
          return type ? Attribute(TypeAttr::get(type)) : builder.getUnitAttr();
        }));
  bool isRecursive = step.kind == Step::RecursiveLet;
  auto op = LetOp::create(builder, locate(step.position), types,
                          isRecursive ? builder.getUnitAttr() : UnitAttr(),
                          signatures, step.values.size());
  for (auto [region, value] : llvm::zip(op.getBindings(), step.values))
    fill(region, isRecursive ? step.variables : ArrayRef<Variable *>(), value);
  for (auto [variable, result, region] :
       llvm::zip(step.variables, op.getResults(), op.getBindings())) {
    variable->value = result;
    // This is where an error about a call finds the function's name.
    if (auto lambda = dyn_cast<LambdaOp>(region.front().front());
        lambda && variable->name)
      lambda->setLoc(NameLoc::get(program.getString(variable->name->text),
                                  lambda.getLoc()));
  }
}

Value TermEmitter::combine(Term *term, MutableArrayRef<Value> operands) {
  if (term->isInfix)
    std::swap(operands[0], operands[1]);
  // An error on a later line points at the operand's op. A variable has
  // none, and that of a block or a branch may as well belong to a `where`.
  if (llvm::is_contained({TermKind::Apply, TermKind::Construct, TermKind::New},
                         term->kind))
    for (auto [value, operand] : llvm::zip_equal(operands, term->operands))
      if (llvm::is_contained({TermKind::Local, TermKind::Block, TermKind::If,
                              TermKind::And, TermKind::Or, TermKind::Match},
                             operand->kind) &&
          operand->position.line > term->position.line)
        value = AscribeOp::create(builder, locate(operand->position), unknown,
                                  value);

  Location location = locate(term->position);
  switch (term->kind) {
  case TermKind::Apply:
    return ApplyOp::create(builder, location, unknown, operands.front(),
                           operands.drop_front());
  case TermKind::Construct:
    return construct(term->entity, operands, term->position);
  case TermKind::Tuple:
    return TupleOp::create(builder, location, unknown, operands);
  case TermKind::List: {
    Value list = construct(nilEntity, {}, term->position);
    for (size_t i = operands.size(); i-- > 0;)
      list = construct(consEntity, {operands[i], list},
                       i ? term->operands[i]->position : term->position);
    return list;
  }
  case TermKind::New:
    return NewOp::create(builder, location, unknown,
                         cast<ArrayAttr>(term->attribute), operands);
  case TermKind::Record:
    return RecordOp::create(builder, location, unknown,
                            cast<ArrayAttr>(term->attribute), operands);
  case TermKind::Select:
    return SelectOp::create(builder, location, unknown,
                            cast<StringAttr>(term->attribute), operands,
                            nullptr, nullptr);
  case TermKind::Get:
    return GetOp::create(builder, location, unknown,
                         cast<StringAttr>(term->attribute), operands, nullptr,
                         nullptr);
  case TermKind::Extend:
    return ExtendOp::create(builder, location, unknown,
                            cast<StringAttr>(term->attribute), operands,
                            nullptr, nullptr);
  case TermKind::Force:
    return force(operands.front(), term->position);
  case TermKind::Ascribe:
    return AscribeOp::create(builder, location, term->type, operands.front());
  default:
    llvm_unreachable("not a strict term");
  }
}

/// An operator chain is as deep as it is long, so this uses a stack.
Value TermEmitter::emitStrict(Term *root) {
  SmallVector<std::pair<Term *, size_t>, 8> path = {{root, 0}};
  SmallVector<Value, 8> values;
  while (!path.empty()) {
    Term *term = path.back().first;
    size_t count = term->operands.size(), index = path.back().second++;
    if (index == count) {
      Value result = combine(term, MutableArrayRef(values).take_back(count));
      values.pop_back_n(count);
      values.push_back(result);
      path.pop_back();
      continue;
    }
    Term *operand =
        term->operands[term->isInfix && index < 2 ? 1 - index : index];
    if (operand->isStrict())
      path.emplace_back(operand, 0);
    else
      values.push_back(emit(operand));
  }
  return values.front();
}

Value TermEmitter::emit(Term *term) {
  Position position = term->position;
  Terms operands = term->operands;
  switch (term->kind) {
  case TermKind::Local: {
    Variable *variable = term->variable;
    if (!variable->isLazy)
      return variable->value;
    Value value = force(variable->value, position);
    if (!variable->annotation)
      return value;
    return AscribeOp::create(builder, locate(position), variable->annotation,
                             value);
  }
  case TermKind::Global:
    return reference(term->entity, position);
  case TermKind::Constant:
    return ConstantOp::create(builder, locate(position), term->type,
                              term->attribute);
  case TermKind::Capture: {
    SmallVector<Value> values = llvm::map_to_vector(
        term->variables, [](Variable *variable) { return variable->value; });
    if (values.size() == 1)
      return values.front();
    return TupleOp::create(builder, locate(position), unknown, values);
  }
  case TermKind::Fail:
    return FailOp::create(builder, locate(position), unknown,
                          cast<StringAttr>(term->attribute), Value());
  case TermKind::Fallthrough:
    return term->clause->emitNext();
  case TermKind::Function: {
    auto op = LambdaOp::create(builder, locate(position), unknown);
    fill(op.getBody(), term->variables, operands.front());
    return op;
  }
  case TermKind::Delay: {
    if (operands[0]->kind == TermKind::Local && operands[0]->variable->isLazy)
      return operands[0]->variable->value;
    auto op = DelayOp::create(builder, locate(position), unknown);
    fill(op.getBody(), {}, operands.front());
    return op;
  }
  case TermKind::Block:
    for (const Step &step : term->steps)
      emitStep(step);
    return emit(operands.front());
  case TermKind::If:
    return branch(
        emit(operands[0]), position, [&] { return emit(operands[1]); },
        operands[1]->position, [&] { return emit(operands[2]); },
        operands[2]->position);
  case TermKind::And:
  case TermKind::Or:
    return emitLogical(term);
  case TermKind::Match:
    return emitMatch(term);
  default:
    return emitStrict(term);
  }
}
