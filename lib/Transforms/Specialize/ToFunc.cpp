//===- ToFunc.cpp - Leaving the dialect for func and scf ------------------===//
//
// A function becomes one `func.func` for each list of shapes that it is called
// with, and takes their leaves. So `twice(inc, x)` needs no closure.
//
//===----------------------------------------------------------------------===//

#include "lib/Transforms/Specialize/Shapes.h"
#include "lib/Transforms/Specialize/Specializer.h"
#include "mlir-dialect/EntryPoint.h"
#include "mlir/Analysis/TopologicalSortUtils.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/Dialect/UB/IR/UBOps.h"
#include "mlir/IR/IRMapping.h"
#include "mlir/Transforms/RegionUtils.h"

using namespace mlir;
using namespace subtype;

static constexpr unsigned maxInstancesOfFunction = 1024;

namespace {
using Values = SmallVector<ShapedValue, 0>;
using Environment = DenseMap<Value, ShapedValue>;

struct Instance {
  func::FuncOp op;
  /// The function, holding all its arguments.
  const Shape *call = nullptr;
  /// Null until it is known.
  const Shape *result = nullptr;
};

class FuncBuilder {
public:
  FuncBuilder(ModuleOp module, const Declarations &declarations)
      : module(module), declarations(declarations), shapes(declarations),
        builder(module.getContext()) {}
  LogicalResult run();

private:
  ShapedValue refuse(Location location, const Twine &reason);
  ShapedValue join(Location location, ArrayRef<ShapedValue> parts,
                   Operation *function = nullptr, unsigned binding = 0);
  ArrayRef<Value> getCaptures(Operation *function);
  ShapedValue close(Operation *function, unsigned binding, Environment &values);

  func::FuncOp addFunction(Location location, const Twine &name,
                           TypeRange inputs, TypeRange results);
  Type getSignature(Operation *function, SmallVector<Type> &parameters);
  void exportDefinition(DefOp definition);
  Instance *getInstance(const Shape *call, Location location);
  void buildInstance(Instance &instance);
  ShapedValue apply(ShapedValue function, ArrayRef<ShapedValue> arguments,
                    Location location);
  ShapedValue instantiate(const ShapedValue &bound);
  bool hasEffects(Operation *function, DenseSet<Operation *> &seen);

  /// Fills `target`, whose entry block exists if that of `source` is bound.
  /// Each yield becomes a `Terminator`, and their common shape is returned.
  template <typename Terminator>
  const Shape *buildRegion(Region &source, Region &target, Environment &values);
  ShapedValue buildBlock(Block &block, Environment &values);
  ShapedValue buildValue(Operation *op, ArrayRef<ShapedValue> operands,
                         Environment &values);
  void buildLet(LetOp op, Environment &values);
  ShapedValue buildIf(IfOp op, Value condition, Environment &values);
  void buildForeign(Operation *op, ArrayRef<ShapedValue> operands,
                    Environment &values);
  const Shape *getLeafShape(Value value);

  ModuleOp module;
  const Declarations &declarations;
  Shapes shapes;
  OpBuilder builder;
  IRMapping blocks;
  std::map<Operation *, SmallVector<Value>> captures;
  std::map<const Shape *, Instance> instances;
  DenseMap<Operation *, unsigned> instanceCounts;
  std::deque<Instance *> pending;
  /// The functions of the result, and the names that are not to be reused.
  llvm::StringMap<Operation *> symbols;
  /// Each use of a definition that has no parameters.
  SmallVector<std::pair<func::FuncOp, Location>> constants;
  DenseSet<Operation *> pureExterns;
  bool hasFailed = false;
};
} // namespace

ShapedValue FuncBuilder::refuse(Location location, const Twine &reason) {
  if (!std::exchange(hasFailed, true))
    emitError(location) << "cannot leave the subtype dialect: " << reason;
  return {};
}

ShapedValue FuncBuilder::join(Location location, ArrayRef<ShapedValue> parts,
                              Operation *function, unsigned binding) {
  FailureOr<ShapedValue> value = shapes.join(parts, function, binding);
  return succeeded(value)
             ? *value
             : refuse(location, "this value is too large to pass in pieces");
}

ArrayRef<Value> FuncBuilder::getCaptures(Operation *function) {
  auto [entry, isNew] = captures.try_emplace(function);
  if (isNew) {
    SetVector<Value> used;
    getUsedValuesDefinedAbove(function->getRegions(), used);
    entry->second.assign(used.begin(), used.end());
  }
  return entry->second;
}

ShapedValue FuncBuilder::close(Operation *function, unsigned binding,
                               Environment &values) {
  Values held;
  for (Value capture : getCaptures(function))
    held.push_back(values.lookup(capture));
  return join(function->getLoc(), held, function, binding);
}

//===----------------------------------------------------------------------===//
// Functions
//===----------------------------------------------------------------------===//

/// The types of the parameters that `function` takes at once, and its result.
Type FuncBuilder::getSignature(Operation *function,
                               SmallVector<Type> &parameters) {
  Type type = isa<LambdaOp>(function)
                  ? function->getResult(0).getType()
                  : declarations.getSymbolScheme(function).getBody();
  while (isa<ExternOp>(function)
             ? isa<FnType>(type)
             : parameters.size() < function->getRegion(0).getNumArguments()) {
    auto arrow = cast<FnType>(unfold(type));
    parameters.push_back(arrow.getArgument());
    type = arrow.getResult();
  }
  return type;
}

func::FuncOp FuncBuilder::addFunction(Location location, const Twine &name,
                                      TypeRange inputs, TypeRange results) {
  std::string unique = name.str();
  for (size_t number = 1; symbols.contains(unique); ++number)
    unique = (name + "_" + Twine(number)).str();
  OpBuilder atEnd = OpBuilder::atBlockEnd(module.getBody());
  auto op = func::FuncOp::create(atEnd, location, unique,
                                 atEnd.getFunctionType(inputs, results));
  op.setPrivate();
  symbols[unique] = op;
  return op;
}

Instance *FuncBuilder::getInstance(const Shape *call, Location location) {
  auto [entry, isNew] = instances.try_emplace(call);
  Instance &instance = entry->second;
  if (!isNew)
    return &instance;
  Operation *function = call->function;
  if (++instanceCounts[function] > maxInstancesOfFunction) {
    refuse(location, "this function is called with too many different ones");
    return &instance;
  }

  SmallVector<Type> parameters;
  instance.call = call;
  instance.result = shapes.get(getSignature(function, parameters));
  TypeRange results =
      instance.result ? TypeRange(instance.result->leafTypes) : TypeRange();
  bool isFirstOrder =
      instance.result && llvm::all_of(call->parts, [](const Shape *part) {
        return part->isFirstOrder;
      });

  if (auto external = dyn_cast<ExternOp>(function)) {
    StringRef name = external.getLinkName().value_or(external.getSymName());
    auto declared = dyn_cast_if_present<func::FuncOp>(symbols.lookup(name));
    if (!symbols.lookup(name)) {
      symbols.erase(name);
      declared =
          addFunction(function->getLoc(), name, call->leafTypes, results);
    }
    if (!isFirstOrder || !declared ||
        declared.getFunctionType() !=
            builder.getFunctionType(call->leafTypes, results))
      refuse(location, "'" + name + "' does not have one first-order type");
    if (external.getPure())
      pureExterns.insert(declared);
    instance.op = declared;
    return &instance;
  }

  auto definition = dyn_cast<DefOp>(function);
  StringRef name = definition ? definition.getSymName() : "lambda";
  // The name of a definition is kept for its one first-order instance.
  if (definition && isFirstOrder && !symbols.lookup(name))
    symbols.erase(name);
  instance.op = addFunction(function->getLoc(), name, call->leafTypes, results);
  // The caller needs the shape of the result, which only the body can tell.
  if (instance.result)
    pending.push_back(&instance);
  else
    buildInstance(instance);
  return &instance;
}

void FuncBuilder::buildInstance(Instance &instance) {
  Operation *function = instance.call->function;
  Region &body = function->getRegion(0);
  Block *entry = instance.op.addEntryBlock();
  Values parts =
      ShapedValue{instance.call, SmallVector<Value, 2>(entry->getArguments())}
          .getParts();
  Environment values;
  SmallVector<Value> inputs(getCaptures(function));
  llvm::append_range(inputs, body.getArguments());
  for (auto [input, part] : llvm::zip(inputs, parts))
    values[input] = part;

  IRMapping outer = std::exchange(blocks, {});
  const Shape *result =
      buildRegion<func::ReturnOp>(body, instance.op.getBody(), values);
  blocks = std::move(outer);
  if (!instance.result && result) {
    instance.result = result;
    instance.op.setType(
        builder.getFunctionType(instance.call->leafTypes, result->leafTypes));
  }
}

ShapedValue FuncBuilder::apply(ShapedValue function,
                               ArrayRef<ShapedValue> arguments,
                               Location location) {
  do {
    if (!function.shape)
      return {};
    Operation *op = function.shape->function;
    SmallVector<Type> parameters;
    getSignature(op, parameters);
    Values held = function.getParts();
    size_t missing = getCaptures(op).size() + parameters.size() - held.size();
    size_t taken = std::min(missing, arguments.size());
    llvm::append_range(held, arguments.take_front(taken));
    arguments = arguments.drop_front(taken);
    function = join(location, held, op);
    if (taken < missing || !function.shape)
      return function;

    Instance *instance = getInstance(function.shape, location);
    if (hasFailed || !instance->result)
      return refuse(location, "a recursive function returns a function");
    if (parameters.empty() && isa<DefOp>(op))
      constants.emplace_back(instance->op, location);
    auto call =
        func::CallOp::create(builder, location, instance->op, function.leaves);
    function = {instance->result, SmallVector<Value, 2>(call.getResults())};
  } while (!arguments.empty());
  return function;
}

/// A binding of a recursive let is rebuilt at each use, from the let's
/// captures.
ShapedValue FuncBuilder::instantiate(const ShapedValue &bound) {
  auto let = dyn_cast_if_present<LetOp>(bound.shape->function);
  if (!let)
    return bound;
  Environment values;
  for (auto [capture, part] : llvm::zip(getCaptures(let), bound.getParts()))
    values[capture] = part;
  Region &body = let.getRegion(bound.shape->binding);
  for (BlockArgument peer : body.getArguments())
    values[peer] = close(let, peer.getArgNumber(), values);
  return buildBlock(body.front(), values);
}

void FuncBuilder::exportDefinition(DefOp definition) {
  SchemeType scheme = declarations.getSymbolScheme(definition);
  if (!scheme.getVariables().empty() || !scheme.getConstraints().empty())
    return;
  Values parameters;
  Type type = scheme.getBody();
  for (; auto arrow = dyn_cast<FnType>(type); type = arrow.getResult())
    parameters.push_back({shapes.get(arrow.getArgument())});
  Location location = definition.getLoc();
  const Shape *call = join(location, parameters, definition).shape;
  const Shape *result = shapes.get(type);
  if (!call || !result) {
    if (definition == findEntryPoint(module))
      refuse(location, "the type of the entry point is not first-order");
    return;
  }
  if (parameters.size() == definition.getBody().getNumArguments())
    return getInstance(call, location)->op.setPublic();

  // It returns a function, but is exported with all the parameters.
  symbols.erase(definition.getSymName());
  func::FuncOp op = addFunction(location, definition.getSymName(),
                                call->leafTypes, result->leafTypes);
  op.setPublic();
  builder.setInsertionPointToEnd(op.addEntryBlock());
  ShapedValue inputs{call, SmallVector<Value, 2>(op.getArguments())};
  ShapedValue value =
      apply(join(location, {}, definition), inputs.getParts(), location);
  func::ReturnOp::create(builder, location, value.leaves);
}

/// Whether running `function` may write to memory or call unknown code.
bool FuncBuilder::hasEffects(Operation *function, DenseSet<Operation *> &seen) {
  if (!function || function->getRegion(0).empty())
    return !function || !pureExterns.contains(function);
  auto visit = [&](Operation *op) {
    auto call = dyn_cast<func::CallOp>(op);
    bool found =
        call ? hasEffects(symbols.lookup(call.getCallee()), seen)
             : hasEffect<MemoryEffects::Write>(op) && !isa<cf::AssertOp>(op);
    return found ? WalkResult::interrupt() : WalkResult::advance();
  };
  return seen.insert(function).second && function->walk(visit).wasInterrupted();
}

//===----------------------------------------------------------------------===//
// Bodies
//===----------------------------------------------------------------------===//

const Shape *FuncBuilder::getLeafShape(Value value) {
  const Shape *shape = shapes.get(value.getType());
  if (shape && shape->isLeaf())
    return shape;
  return refuse(value.getLoc(), "another dialect's op or block has a value of "
                                "type " +
                                    describe(value.getType()))
      .shape;
}

template <typename Terminator>
const Shape *FuncBuilder::buildRegion(Region &source, Region &target,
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
    Terminator::create(builder, location, value.leaves);
  }
  return common;
}

/// Returns the value that `block` yields, if it does.
ShapedValue FuncBuilder::buildBlock(Block &block, Environment &values) {
  for (Operation &op : block) {
    if (hasFailed)
      break;
    Values operands;
    for (Value operand : op.getOperands())
      operands.push_back(values.lookup(operand));
    if (isa<YieldOp>(op))
      return operands[0];
    if (!isa_and_nonnull<SubtypeDialect>(op.getDialect())) {
      buildForeign(&op, operands, values);
    } else if (auto let = dyn_cast<LetOp>(op)) {
      buildLet(let, values);
    } else if (isa<UntupleOp>(op)) {
      for (auto [result, part] :
           llvm::zip(op.getResults(), operands[0].getParts()))
        values[result] = part;
    } else if (op.getNumResults() == 0) {
      refuse(op.getLoc(), "declarations in a nested module are not supported");
    } else if (!isa<RequireOp>(op)) {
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
    return apply(join(location, {}, symbol), {}, location);
  }
  if (isa<ApplyOp>(op))
    return apply(operands[0], operands.drop_front(), location);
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
  const Shape *shape =
      buildRegion<scf::YieldOp>(op.getThenRegion(), thenRegion, values);
  if (shape !=
          buildRegion<scf::YieldOp>(op.getElseRegion(), elseRegion, values) ||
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
    buildRegion<scf::YieldOp>(from, to, values);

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

LogicalResult FuncBuilder::run() {
  SmallVector<Operation *> originals = llvm::to_vector(
      llvm::make_pointer_range(module.getBody()->getOperations()));
  for (auto symbol : module.getOps<SymbolOpInterface>())
    symbols[symbol.getName()] = isa<SubtypeDialect>(symbol->getDialect())
                                    ? nullptr
                                    : symbol.getOperation();

  Operation *entry = findEntryPoint(module);
  Environment values;
  for (Operation *op : originals) {
    if (auto definition = dyn_cast<DefOp>(op)) {
      if (definition.isPublic() || op == entry)
        exportDefinition(definition);
    } else if (!isa_and_nonnull<SubtypeDialect>(op->getDialect())) {
      Values operands;
      for (Value operand : op->getOperands())
        operands.push_back(values.lookup(operand));
      builder.setInsertionPoint(op);
      buildForeign(op, operands, values);
    }
    for (; !pending.empty() && !hasFailed; pending.pop_front())
      buildInstance(*pending.front());
    if (hasFailed)
      return failure();
  }

  DenseSet<Operation *> seen;
  for (auto [function, location] : constants)
    if (hasEffects(function, seen))
      refuse(location, "'" + function.getSymName() +
                           "' has effects, which must happen only once");
  for (Operation *op : llvm::reverse(originals))
    op->erase();
  module->removeAttr(SubtypeDialect::explicitAttrName);
  return failure(hasFailed);
}

LogicalResult subtype::convertToFunc(ModuleOp module) {
  std::unique_ptr<Declarations> declarations = Declarations::build(module);
  return declarations ? FuncBuilder(module, *declarations).run() : failure();
}

void subtype::registerToFuncDialects(DialectRegistry &registry) {
  registry.insert<arith::ArithDialect, cf::ControlFlowDialect,
                  func::FuncDialect, scf::SCFDialect, ub::UBDialect>();
}
