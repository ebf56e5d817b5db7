//===- ToFuncBodies.cpp - The ops of a module that leaves the dialect -----===//

#include "lib/Transforms/Specialize/FuncBuilder.h"
#include "lib/Transforms/Specialize/Specializer.h"
#include "lib/Transforms/Typing/GenericFunctions.h"
#include "mlir-dialect/IR/BuiltinConstructors.h"
#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir-dialect/IR/SizedTypes.h"
#include "mlir/Analysis/TopologicalSortUtils.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/Dialect/UB/IR/UBOps.h"

using namespace mlir;
using namespace subtype;

const Shape *FuncBuilder::getLeafShape(Value value) {
  const Shape *shape = shapes.get(value.getType());
  if (shape && shape->isLeaf())
    return shape;
  if (!hasFailed &&
      failed(declarations.verifyType(value.getType(), value.getLoc())))
    hasFailed = true;
  if (std::string problem = explainBadSize(value.getType());
      !problem.empty() && !std::exchange(hasFailed, true))
    emitError(value.getLoc()) << problem;
  return refuse(value.getLoc(), "another dialect's op or block has a value of "
                                "type " +
                                    describe(value.getType()))
      .shape;
}

ShapedValue FuncBuilder::lookup(Value value, Environment &values) {
  if (auto known = values.find(value); known != values.end())
    return known->second;
  const Shape *shape = shapes.get(value.getType());
  if (!shape)
    return refuse(value.getLoc(), "this function is used before it is defined");
  return values[value] = {shape, SmallVector<Value, 2>(
                                     forward.add(value, shape->leafTypes))};
}

const Shape *FuncBuilder::buildRegion(Region &source, Region &target,
                                      StringRef terminator,
                                      Environment &values) {
  bool isEntryBound = !target.empty();
  for (Block &block : source) {
    if (isEntryBound && block.isEntryBlock()) {
      blocks.map(&block, &target.front());
      continue;
    }
    Block &copy = target.emplaceBlock();
    blocks.map(&block, &copy);
    for (BlockArgument argument : block.getArguments())
      if (const Shape *shape = getLeafShape(argument))
        values[argument] = {shape,
                            {copy.addArgument(shape->type, argument.getLoc())}};
  }

  OpBuilder::InsertionGuard guard(builder);
  const Shape *common = nullptr;
  for (Block *block : getBlocksSortedByDominance(source)) {
    builder.setInsertionPointToEnd(blocks.lookup(block));
    ShapedValue value = buildBlock(*block, values);
    if (!value.shape)
      continue;
    Location location = block->back().getLoc();
    if (common && common != value.shape)
      refuse(location, "which function this is depends on the path taken");
    common = value.shape;
    std::optional<OperationState> exit = getOriginalOp(&block->back());
    if (!exit)
      exit.emplace(location, terminator);
    exit->addOperands(value.leaves);
    builder.create(*exit);
  }
  forward.resolve(source,
                  [&](Value value) { return values.lookup(value).leaves; });
  return common;
}

/// Returns the value that `block` yields, if it does.
ShapedValue FuncBuilder::buildBlock(Block &block, Environment &values) {
  for (Operation &op : block) {
    if (isa<RequireOp>(op))
      continue;
    Values operands;
    for (Value operand : op.getOperands())
      operands.push_back(lookup(operand, values));
    if (hasFailed)
      break;
    if (isa<YieldOp>(op))
      return operands[0];
    if (!isOwnOp(&op)) {
      buildForeign(&op, operands, values);
    } else if (auto let = dyn_cast<LetOp>(op)) {
      buildLet(let, values);
    } else if (isa<UntupleOp>(op)) {
      for (auto [result, part] :
           llvm::zip(op.getResults(), operands[0].getParts()))
        values[result] = part;
    } else if (op.getNumResults() == 0) {
      refuse(op.getLoc(), "this declaration stands inside another op");
    } else {
      ShapedValue value = buildValue(&op, operands, values);
      values[op.getResult(0)] = std::move(value);
    }
  }
  return {};
}

void FuncBuilder::buildLet(LetOp op, Environment &values) {
  for (auto [result, body] : llvm::zip(op.getResults(), op.getBindings())) {
    ShapedValue value;
    if (!cast<SchemeType>(result.getType()).getConstraints().empty())
      refuse(op.getLoc(), "this binding was not specialised");
    else if (!op.getRecursive())
      value = buildBlock(body.front(), values);
    else if (isFunctionBinding(body))
      value = close(op, result.getResultNumber(), values);
    else
      refuse(op.getLoc(), "a recursive value needs the heap");
    values[result] = std::move(value);
  }
}

ShapedValue FuncBuilder::buildValue(Operation *op,
                                    ArrayRef<ShapedValue> operands,
                                    Environment &values) {
  Location location = op->getLoc();
  if (auto ref = dyn_cast<RefOp>(op)) {
    Operation *symbol =
        declarations.lookupSymbol(ref.getSymbolAttr().getAttr());
    SchemeType scheme = declarations.getSymbolScheme(symbol);
    if (!scheme.getVariables().empty() || !scheme.getConstraints().empty())
      return refuse(location, "this use of '" + ref.getSymbol() +
                                  "' was not specialised");
    return apply(join(location, {}, symbol), {}, op);
  }
  if (isa<ApplyOp>(op))
    return apply(operands[0], operands.drop_front(), op);
  if (isa<LambdaOp>(op))
    return close(op, 0, values);
  if (isa<InstantiateOp>(op))
    return instantiate(operands[0]);
  if (isa<TupleOp>(op))
    return join(location, operands);
  if (isa<RepresentOp>(op))
    return operands[0];
  if (auto conditional = dyn_cast<IfOp>(op))
    return buildIf(conditional, operands[0].leaves[0], values);

  const Shape *shape = shapes.get(op->getResult(0).getType());
  auto constant = dyn_cast<ConstantOp>(op);
  if (shape && constant && !isa<StringAttr>(constant.getValue()))
    return {shape,
            {arith::ConstantOp::create(builder, location,
                                       cast<TypedAttr>(constant.getValue()))}};
  if (auto fail = dyn_cast<FailOp>(op); fail && shape) {
    cf::AssertOp::create(builder, location,
                         arith::ConstantOp::create(builder, location,
                                                   builder.getBoolAttr(false)),
                         fail.getMessageAttr());
    ShapedValue value{shape};
    for (Type type : shape->leafTypes)
      value.leaves.push_back(ub::PoisonOp::create(builder, location, type));
    return value;
  }
  if (auto coerce = dyn_cast<CoerceOp>(op)) {
    WitnessAttr witness = coerce.getWitness();
    if (!shape || witness.getKind() != WitnessKind::Coercion ||
        !declarations.lookupSymbol(witness.getSymbol())->getRegion(0).empty())
      return refuse(location, "there is no op for the conversion from " +
                                  describe(getSource(witness)) + " to " +
                                  describe(getTarget(witness)));
    if (shape == operands[0].shape)
      return operands[0];
    auto cast = UnrealizedConversionCastOp::create(
        builder, location, shape->leafTypes, operands[0].leaves);
    return {shape, SmallVector<Value, 2>(cast.getResults())};
  }
  return refuse(location,
                "'" + op->getName().getStringRef() + "' needs the runtime");
}

ShapedValue FuncBuilder::buildIf(IfOp op, Value condition,
                                 Environment &values) {
  Region thenRegion, elseRegion;
  const Shape *shape = buildRegion(op.getThenRegion(), thenRegion,
                                   scf::YieldOp::getOperationName(), values);
  if (shape != buildRegion(op.getElseRegion(), elseRegion,
                           scf::YieldOp::getOperationName(), values) ||
      hasFailed)
    return refuse(op.getLoc(), "which function this is depends on a condition");
  auto copy =
      scf::IfOp::create(builder, op.getLoc(), shape->leafTypes, condition,
                        /*addThenBlock=*/false, /*addElseBlock=*/false);
  copy.getThenRegion().takeBody(thenRegion);
  copy.getElseRegion().takeBody(elseRegion);
  return {shape, SmallVector<Value, 2>(copy.getResults())};
}

void FuncBuilder::buildForeign(Operation *op, ArrayRef<ShapedValue> operands,
                               Environment &values) {
  // Nothing has decided the type of such a value, so it may have no shape.
  if (isa<ub::PoisonOp>(op) && op->use_empty())
    return;
  auto isLeaf = [&](Value value) { return getLeafShape(value) != nullptr; };
  if (!llvm::all_of(op->getOperands(), isLeaf) ||
      !llvm::all_of(op->getResults(), isLeaf))
    return;
  Operation *copy = builder.insert(op->clone(
      blocks,
      Operation::CloneOptions().cloneRegions(false).cloneOperands(false)));
  copy->setOperands(llvm::map_to_vector(
      operands, [](const ShapedValue &operand) { return operand.leaves[0]; }));
  for (auto [old, result] : llvm::zip(op->getResults(), copy->getResults())) {
    const Shape *shape = getLeafShape(old);
    result.setType(shape->type);
    values[old] = {shape, {result}};
  }
  for (auto [from, to] : llvm::zip(op->getRegions(), copy->getRegions()))
    buildRegion(from, to, scf::YieldOp::getOperationName(), values);

  auto function = dyn_cast<FunctionOpInterface>(copy);
  if (!function || !isa<FunctionType>(function.getFunctionType()))
    return;
  auto lower = [&](ArrayRef<Type> types) {
    return llvm::map_to_vector(types, [&](Type type) {
      const Shape *shape = shapes.get(type);
      if (shape && shape->isLeaf())
        return shape->type;
      refuse(op->getLoc(),
             "this function has a value of type " + describe(type));
      return type;
    });
  };
  function.setType(function.cloneTypeWith(lower(function.getArgumentTypes()),
                                          lower(function.getResultTypes())));
}

void subtype::registerToFuncDialects(DialectRegistry &registry) {
  registry.insert<arith::ArithDialect, cf::ControlFlowDialect,
                  func::FuncDialect, scf::SCFDialect, ub::UBDialect>();
  registerBuiltinMapDialects(registry);
}
