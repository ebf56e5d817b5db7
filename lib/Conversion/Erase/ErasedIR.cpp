//===- ErasedIR.cpp - The program without witnesses -----------------------===//

#include "lib/Conversion/Erase/ErasedIR.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"

using namespace mlir;
using namespace subtype;

TypedAttr subtype::getNumber(Value value) {
  while (auto cast = value.getDefiningOp<RepresentOp>())
    value = cast.getInput();
  Attribute literal;
  if (auto own = value.getDefiningOp<ConstantOp>())
    literal = own.getValue();
  else if (auto foreign = value.getDefiningOp<arith::ConstantOp>())
    literal = foreign.getValue();
  return isa_and_present<IntegerAttr, FloatAttr>(literal)
             ? cast<TypedAttr>(literal)
             : TypedAttr();
}

Operation *subtype::getTailOp(Block &block) {
  auto yield = dyn_cast<YieldOp>(block.back());
  Operation *last = block.back().getPrevNode();
  return yield && last && last == yield.getValue().getDefiningOp() &&
                 last->hasOneUse()
             ? last
             : nullptr;
}

void subtype::replaceValue(Value old, Value replacement, Operation *position) {
  if (!old.use_empty())
    old.replaceAllUsesWith(ErasedBuilder(position->getLoc(), position)
                               .cast(replacement, old.getType()));
}

Value subtype::spliceRegion(Region &region, ValueRange arguments,
                            Operation *position) {
  Block &block = region.front();
  for (auto [parameter, argument] : llvm::zip(block.getArguments(), arguments))
    replaceValue(parameter, argument, position);
  Value result = block.back().getOperand(0);
  block.back().erase();
  position->getBlock()->getOperations().splice(position->getIterator(),
                                               block.getOperations());
  return result;
}

Value ErasedBuilder::cast(Value value, Type type) {
  if (value.getType() == type)
    return value;
  return RepresentOp::create(*this, type, value, type);
}

Value ErasedBuilder::tuple(ValueRange elements) {
  return TupleOp::create(*this, getWordType(), elements);
}

ValueRange ErasedBuilder::untuple(Value tuple, unsigned size) {
  return UntupleOp::create(*this, TypeRange(getWordTypes(size)), tuple)
      .getResults();
}

Value ErasedBuilder::integer(int64_t value) {
  return arith::ConstantOp::create(*this, getI64IntegerAttr(value));
}

Value ErasedBuilder::add(Value value, int64_t amount) {
  if (amount == 0)
    return value;
  Value offset = cast(value, getI64Type());
  return arith::AddIOp::create(*this, offset, integer(amount));
}

Value ErasedBuilder::ref(StringAttr definition) {
  return RefOp::create(*this, getWordType(), FlatSymbolRefAttr::get(definition),
                       ValueRange(), ArrayAttr(), ArrayAttr());
}

Value ErasedBuilder::apply(Value callee, ValueRange arguments) {
  if (arguments.empty())
    return callee;
  return ApplyOp::create(*this, getWordType(), callee, arguments);
}

void ErasedBuilder::fill(Region &region, TypeRange parameters,
                         BodyBuilder buildBody) {
  InsertionGuard guard(*this);
  Block *block =
      createBlock(&region, {}, parameters,
                  SmallVector<Location>(parameters.size(), getLoc()));
  YieldOp::create(*this, buildBody(block->getArguments()));
}

Value ErasedBuilder::lambda(unsigned arity, BodyBuilder buildBody) {
  auto op = LambdaOp::create(*this, getWordType());
  fill(op.getBody(), getWordTypes(arity), buildBody);
  return op;
}

Value ErasedBuilder::lambda(Region &body) {
  auto op = LambdaOp::create(*this, getWordType());
  op.getBody().takeBody(body);
  return op;
}

Value ErasedBuilder::branch(Value condition, function_ref<Value()> buildThen,
                            function_ref<Value()> buildElse) {
  auto op = IfOp::create(*this, getWordType(), condition);
  fill(op.getThenRegion(), {}, [&](ValueRange) { return buildThen(); });
  fill(op.getElseRegion(), {}, [&](ValueRange) { return buildElse(); });
  return op;
}

Value ErasedBuilder::fail(const Twine &message) {
  return FailOp::create(*this, getWordType(), getStringAttr(message), Value());
}

Value ErasedBuilder::getField(Value record, Value offset) {
  return GetOp::create(*this, getWordType(), getStringAttr(""),
                       ValueRange{record, offset}, ArrayAttr(), ArrayAttr());
}

Value ErasedBuilder::callC(StringRef name, Type result, ValueRange arguments) {
  auto call = func::CallOp::create(
      *this, name, result ? TypeRange(result) : TypeRange(), arguments);
  call->setAttr(callsCMark, getUnitAttr());
  return result ? call.getResult(0) : null();
}
