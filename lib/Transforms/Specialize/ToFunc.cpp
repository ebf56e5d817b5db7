//===- ToFunc.cpp - The functions of a module that leaves the dialect -----===//

#include "lib/Transforms/Specialize/FuncBuilder.h"
#include "lib/Transforms/Specialize/Specializer.h"
#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"
#include "mlir/Transforms/RegionUtils.h"

using namespace mlir;
using namespace subtype;

static constexpr unsigned maxInstancesOfFunction = 1024;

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

FuncBuilder::Instance *FuncBuilder::getInstance(const Shape *call,
                                                Location location) {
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
  const Shape *result = buildRegion(body, instance.op.getBody(),
                                    func::ReturnOp::getOperationName(), values);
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

LogicalResult FuncBuilder::run() {
  SmallVector<Operation *> originals = llvm::to_vector(
      llvm::make_pointer_range(module.getBody()->getOperations()));
  for (auto symbol : module.getOps<SymbolOpInterface>())
    symbols[symbol.getName()] =
        isOwnOp(symbol) ? nullptr : symbol.getOperation();

  Operation *entry = findEntryPoint(module);
  Environment values;
  for (Operation *op : originals) {
    if (auto definition = dyn_cast<DefOp>(op)) {
      if (definition.isPublic() || op == entry)
        exportDefinition(definition);
    } else if (!isOwnOp(op)) {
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
