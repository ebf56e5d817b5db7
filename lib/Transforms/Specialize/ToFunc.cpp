//===- ToFunc.cpp - The functions of a module that leaves the dialect -----===//

#include "lib/Transforms/Specialize/FuncBuilder.h"
#include "lib/Transforms/Specialize/Specializer.h"
#include "lib/Transforms/Typing/GenericFunctions.h"
#include "lib/Transforms/Typing/Rules/Effects.h"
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
    held.push_back(lookup(capture, values));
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

FunctionOpInterface FuncBuilder::addFunction(Operation *source,
                                             const Twine &name,
                                             TypeRange inputs,
                                             TypeRange results) {
  std::string unique = name.str();
  for (size_t number = 1; symbols.contains(unique); ++number)
    unique = (name + "_" + Twine(number)).str();
  OpBuilder atEnd = OpBuilder::atBlockEnd(module.getBody());
  FunctionOpInterface op;
  if (std::optional<OperationState> original = getOriginalOp(source)) {
    original->addRegion();
    op = dyn_cast<FunctionOpInterface>(atEnd.create(*original));
    if (!op)
      refuse(source->getLoc(), "this does not stand for a function");
  }
  if (op) {
    op.setName(atEnd.getStringAttr(unique));
    op.setType(op.cloneTypeWith(inputs, results));
  } else {
    op = func::FuncOp::create(atEnd, source->getLoc(), unique,
                              atEnd.getFunctionType(inputs, results));
    op->setDiscardableAttrs(source->getDiscardableAttrDictionary());
  }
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
    FunctionOpInterface declared =
        dyn_cast_if_present<func::FuncOp>(symbols.lookup(name));
    if (!symbols.lookup(name)) {
      symbols.erase(name);
      declared = addFunction(function, name, call->leafTypes, results);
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
  instance.op = addFunction(function, name, call->leafTypes, results);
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
  const Shape *result = buildRegion(body, instance.op.getFunctionBody(),
                                    func::ReturnOp::getOperationName(), values);
  blocks = std::move(outer);
  if (!instance.result && result) {
    instance.result = result;
    instance.op.setType(
        instance.op.cloneTypeWith(instance.call->leafTypes, result->leafTypes));
  }
}

Operation *FuncBuilder::buildCall(const Instance &callee, ValueRange arguments,
                                  Operation *user) {
  FunctionOpInterface function = callee.op;
  auto name = FlatSymbolRefAttr::get(function.getNameAttr());
  std::optional<OperationState> original =
      isa<ApplyOp>(user) ? getOriginalOp(user) : std::nullopt;
  if (!original)
    return func::CallOp::create(builder, user->getLoc(), name,
                                function.getResultTypes(), arguments);
  original->addOperands(arguments);
  original->addTypes(function.getResultTypes());
  Operation *op = builder.create(*original);
  if (auto call = dyn_cast<CallOpInterface>(op))
    call.setCalleeFromCallable(name);
  else
    refuse(user->getLoc(), "this does not stand for a call");
  return op;
}

ShapedValue FuncBuilder::apply(ShapedValue function,
                               ArrayRef<ShapedValue> arguments,
                               Operation *user) {
  Location location = user->getLoc();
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
    if (auto definition = dyn_cast<DefOp>(op);
        definition && parameters.empty() && !definition.getPure())
      constants.emplace_back(instance->op, location);
    Operation *call = buildCall(*instance, function.leaves, user);
    function = {instance->result, SmallVector<Value, 2>(call->getResults())};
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

std::string FuncBuilder::exportDefinition(DefOp definition) {
  SchemeType scheme = declarations.getSymbolScheme(definition);
  Location location = definition.getLoc();
  if (!scheme.getVariables().empty() || !scheme.getConstraints().empty())
    return "'" + definition.getSymName().str() +
           "' is public, and has the polymorphic type " + describe(scheme) +
           "; make it private, or give it a signature";
  Values parameters;
  Type type = scheme.getBody();
  for (; auto arrow = dyn_cast<FnType>(type); type = arrow.getResult())
    parameters.push_back({shapes.get(arrow.getArgument())});
  const Shape *call = join(location, parameters, definition).shape;
  const Shape *result = shapes.get(type);
  if (!call || !result)
    return definition == findEntryPoint(module)
               ? "the type of the entry point is not first-order"
               : "the type of this public definition is not first-order";
  if (parameters.size() == definition.getBody().getNumArguments()) {
    if (FunctionOpInterface op = getInstance(call, location)->op)
      op.setPublic();
    return {};
  }

  // It returns a function, but is exported with all the parameters.
  symbols.erase(definition.getSymName());
  FunctionOpInterface op = addFunction(definition, definition.getSymName(),
                                       call->leafTypes, result->leafTypes);
  op.setPublic();
  builder.setInsertionPointToEnd(op.addEntryBlock());
  ShapedValue inputs{call, SmallVector<Value, 2>(op.getArguments())};
  ShapedValue value =
      apply(join(location, {}, definition), inputs.getParts(), definition);
  func::ReturnOp::create(builder, location, value.leaves);
  return {};
}

/// Whether running `function` twice may differ from running it once.
bool FuncBuilder::hasEffects(Operation *function, DenseSet<Operation *> &seen) {
  if (!function || function->getRegion(0).empty())
    return !function || !pureExterns.contains(function);
  auto visit = [&](Operation *op) {
    auto call = dyn_cast<func::CallOp>(op);
    bool found =
        call ? hasEffects(symbols.lookup(call.getCallee()), seen)
             : op != function && !isa<cf::AssertOp>(op) && isForeignEffect(op);
    return found ? WalkResult::interrupt() : WalkResult::advance();
  };
  return seen.insert(function).second && function->walk(visit).wasInterrupted();
}

bool FuncBuilder::needsRebuilding(Operation *root) {
  if (isa<ModuleOp>(root))
    return false;
  Type last;
  auto changes = [&](Type type) {
    if (std::exchange(last, type) == type)
      return false;
    const Shape *shape = shapes.get(type);
    return !shape || shape->type != type;
  };
  auto visit = [&](Operation *op) {
    auto function = dyn_cast<FunctionOpInterface>(op);
    bool found =
        isOwnOp(op) || llvm::any_of(op->getResultTypes(), changes) ||
        llvm::any_of(op->getOperandTypes(), changes) ||
        (function && (llvm::any_of(function.getArgumentTypes(), changes) ||
                      llvm::any_of(function.getResultTypes(), changes)));
    for (Region &region : op->getRegions())
      for (Block &block : region)
        found |= llvm::any_of(block.getArgumentTypes(), changes);
    return found ? WalkResult::interrupt() : WalkResult::advance();
  };
  return root->walk(visit).wasInterrupted();
}

/// The types of values have been checked, but an attribute may hold one too.
void FuncBuilder::refuseLeftovers() {
  AttrTypeWalker walker;
  walker.addWalk([](Type type) {
    return isForeign(type) ? WalkResult::advance() : WalkResult::interrupt();
  });
  module->walk<WalkOrder::PreOrder>([&](Operation *op) {
    if (op != module && isa<ModuleOp>(op))
      return WalkResult::skip();
    DictionaryAttr attributes = op->isRegistered()
                                    ? op->getAttrDictionary()
                                    : op->getRawDictionaryAttrs();
    if (!attributes.empty() && walker.walk(attributes).wasInterrupted())
      refuse(op->getLoc(), "an attribute of this op holds one of its types");
    return WalkResult::advance();
  });
}

LogicalResult FuncBuilder::run(bool keepsAllPublic) {
  // An op that stays could not use the results of one that is rebuilt.
  bool sharesValues = llvm::any_of(module.getOps(), [&](Operation &op) {
    return op.getNumResults() != 0 && needsRebuilding(&op);
  });
  SmallVector<Operation *> originals;
  for (Operation &op : module.getOps())
    if (needsRebuilding(&op) || (sharesValues && !isa<ModuleOp>(op)))
      originals.push_back(&op);
  for (auto symbol : module.getOps<SymbolOpInterface>())
    symbols[symbol.getName()] =
        isOwnOp(symbol) ? nullptr : symbol.getOperation();

  Operation *entry = findEntryPoint(module);
  Environment values;
  if (!sharesValues)
    for (Operation &op : module.getOps())
      for (Value result : op.getResults())
        values[result] = {getLeafShape(result), {result}};
  for (Operation *op : originals) {
    if (auto definition = dyn_cast<DefOp>(op)) {
      std::string problem = definition.isPublic() || op == entry
                                ? exportDefinition(definition)
                                : "";
      if (!problem.empty() && (keepsAllPublic || !entry || op == entry))
        refuse(op->getLoc(), problem);
      else if (!problem.empty())
        emitWarning(op->getLoc()) << "this is left out: " << problem;
    } else if (!isOwnOp(op)) {
      Values operands;
      for (Value operand : op->getOperands())
        operands.push_back(lookup(operand, values));
      builder.setInsertionPoint(op);
      buildForeign(op, operands, values);
    }
    for (; !pending.empty() && !hasFailed; pending.pop_front())
      buildInstance(*pending.front());
    if (hasFailed)
      return failure();
  }

  forward.resolve(module.getBodyRegion(),
                  [&](Value value) { return values.lookup(value).leaves; });
  DenseSet<Operation *> seen;
  for (auto [function, location] : constants)
    if (hasEffects(function, seen))
      refuse(location, "'" + function.getName() +
                           "' may have effects, which must happen only once; "
                           "give it a parameter, or mark it 'pure'");
  for (Operation *op : originals)
    op->dropAllReferences();
  for (Operation *op : originals)
    op->erase();
  module->removeAttr(SubtypeDialect::explicitAttrName);
  refuseLeftovers();
  return failure(hasFailed);
}

LogicalResult subtype::convertToFunc(ModuleOp module, Destination destination) {
  std::unique_ptr<Declarations> declarations = Declarations::build(module);
  return declarations ? FuncBuilder(module, *declarations)
                            .run(destination == Destination::WholeFunc)
                      : failure();
}
