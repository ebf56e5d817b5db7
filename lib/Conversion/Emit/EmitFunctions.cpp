//===- EmitFunctions.cpp - Functions, calls and closures ------------------===//

#include "lib/Conversion/Emit/LLVMEmitter.h"
#include "lib/Support/Names.h"

#include "mlir/Interfaces/FunctionInterfaces.h"
#include "mlir/Transforms/RegionUtils.h"

using namespace mlir;
using namespace subtype;

LLVMEmitter::LLVMEmitter(ModuleOp module, ArrayRef<Operation *> roots,
                         const Definitions &definitions, Layout &layout,
                         Positions &positions, const Machine &machine)
    : definitions(definitions), layout(layout), positions(positions),
      functions(roots, definitions, layout), code(module, positions),
      closures(code), cCalls(code, machine) {
  layout.placeSelectors(functions.getShapes());
}

void LLVMEmitter::emitMain(Operation *entry, Type printed) {
  code.setLoc(entry->getLoc());
  StringAttr start = code.reserveName("start");
  code.beginFunction(start, {}, {}, FunctionKind::InternalC);
  code.notePosition();
  Value result;
  if (auto function = dyn_cast<FunctionOpInterface>(entry)) {
    ArrayRef<Type> types = function.getResultTypes();
    bool isVoid = types.empty();
    result = code.callC(function.getName(),
                        isVoid ? Type() : layout.getStorageType(types[0]), {});
  } else if (Function &definition = functions.get(entry);
             definition.getArity() == 0) {
    result = emitGlobalValue(definition);
  }

  if (printed && printed.isIntOrIndex()) {
    code.callC("subtype_print_i64", {},
               code.cast(code.cast(result, layout.getStorageType(printed)),
                         code.getI64Type()));
  } else if (printed) {
    result = code.cast(result, printed);
    if (printed.getIntOrFloatBitWidth() < 32)
      result = code.widenFloat(result);
    code.callC(printed.isF64() ? "subtype_print_f64" : "subtype_print_f32", {},
               result);
  }
  code.returnValue({});

  code.beginFunction(code.getStringAttr("main"), code.getI32Type(), {},
                     FunctionKind::ExportedC);
  code.returnValue(
      code.callC("subtype_run", code.getI32Type(),
                 {code.addressOf(start),
                  code.bytes(positions.describe(entry->getLoc()))}));
}

void LLVMEmitter::emitRoot(Operation *root) {
  if (!isa<DefOp>(root))
    return emitForeignFunction(root);
  exported.insert(&functions.get(root));
  getSymbol(functions.get(root));
}

LogicalResult LLVMEmitter::finish() {
  for (; !pending.empty(); pending.pop_front())
    emitFunction(*pending.front());
  code.setLoc(code.getUnknownLoc());
  closures.finish();
  for (Operation *op : replaced)
    op->erase();
  code.finish();
  return failure(hasFailed);
}

//===----------------------------------------------------------------------===//
// Functions
//===----------------------------------------------------------------------===//

StringAttr LLVMEmitter::getSymbol(Function &function) {
  if (!function.symbol) {
    function.symbol = code.reserveName(
        function.owner.strref() + (isa<DefOp>(function.op)     ? ""
                                   : isa<DelayOp>(function.op) ? ".delay"
                                                               : ".lambda"));
    pending.push_back(&function);
  }
  return function.symbol;
}

Type LLVMEmitter::getResultType(const Function &function) {
  const Result &result = function.result;
  if (result.kind == Result::Tuple)
    return code.getPackType(result.size);
  return result.kind == Result::Number ? result.type : code.getWordType();
}

SmallVector<Type> LLVMEmitter::getParameterTypes(const Function &function) {
  SmallVector<Type> types;
  for (Value capture : function.captures)
    types.push_back(getStorageType(capture));
  for (BlockArgument parameter : function.getBody().getArguments()) {
    UntupleOp spread = getSpread(parameter);
    for (Value part : spread ? spread.getResults() : ValueRange(parameter))
      types.push_back(getStorageType(part));
  }
  return types;
}

static void eraseDeadBlocks(Region &body) {
  IRRewriter rewriter(body.getContext());
  (void)eraseUnreachableBlocks(rewriter, body);
}

void LLVMEmitter::emitFunction(Function &function) {
  current = &function;
  values.shrink_and_clear();
  code.setLoc(function.op->getLoc());
  // What runs once should not swell the test for whether it has.
  FunctionKind kind = exported.contains(&function) ? FunctionKind::Exported
                      : isa<DefOp>(function.op) && function.getArity() == 0
                          ? FunctionKind::NotInlined
                          : FunctionKind::Internal;
  Values inputs = code.beginFunction(function.symbol, getResultType(function),
                                     getParameterTypes(function), kind);
  ValueRange parameters = inputs;
  Region &body = *code.getInsertionBlock()->getParent();

  for (auto [capture, parameter] : llvm::zip(function.captures, parameters))
    values[capture] = parameter;
  parameters = parameters.drop_front(function.captures.size());
  if (function.callsItselfLast) {
    loop = code.addBlock(parameters.getTypes());
    code.jump(loop, parameters);
    code.setInsertionPointToEnd(loop);
    parameters = loop->getArguments();
  }
  for (BlockArgument parameter : function.getBody().getArguments()) {
    // LLVM deletes a tuple that is only built to be taken apart.
    UntupleOp spread = getSpread(parameter);
    unsigned count = spread ? spread.getNumResults() : 1;
    Value value = spread
                      ? code.buildObject(Values(parameters.take_front(count)))
                      : parameters.front();
    values[parameter] = value;
    parameters = parameters.drop_front(count);
  }
  emitRegion(function.getBody(), nullptr);
  eraseDeadBlocks(body);
}

void LLVMEmitter::emitForeignFunction(Operation *op) {
  auto function = cast<FunctionOpInterface>(op);
  code.setLoc(op->getLoc());
  code.setInsertionPoint(op);
  auto copy = cast<FunctionOpInterface>(code.cloneWithoutRegions(*op));
  replaced.push_back(op);
  auto lower = [&](ArrayRef<Type> types) {
    return llvm::map_to_vector(types, [&](Type type) {
      return isForeign(type) ? type : layout.getStorageType(type);
    });
  };
  if (isa<FunctionType>(function.getFunctionType()))
    copy.setType(function.cloneTypeWith(lower(function.getArgumentTypes()),
                                        lower(function.getResultTypes())));
  if (function.isExternal())
    return;

  current = nullptr;
  values.shrink_and_clear();
  Block *entry = copy.addEntryBlock();
  code.setInsertionPointToEnd(entry);
  for (auto [old, parameter] :
       llvm::zip(function.getArguments(), entry->getArguments()))
    values[old] = bridge(parameter, getStorageType(old));
  emitRegion(function.getFunctionBody(), nullptr);
  eraseDeadBlocks(copy.getFunctionBody());
}

void LLVMEmitter::emitReturn(Value value) {
  if (current->result.kind != Result::Tuple)
    return code.returnValue(code.cast(value, getResultType(*current)));
  Type word = code.getWordType();
  Values elements;
  for (unsigned index = 0; index < current->result.size; ++index)
    elements.push_back(code.load(word, code.cast(value, word), index));
  code.returnValue(code.pack(elements));
}

//===----------------------------------------------------------------------===//
// Calls
//===----------------------------------------------------------------------===//

LLVMEmitter::Values LLVMEmitter::pass(const Function &function,
                                      ArrayRef<Value> inputs) {
  Values passed;
  for (auto [capture, input] : llvm::zip(function.captures, inputs))
    passed.push_back(code.cast(input, getStorageType(capture)));
  for (auto [parameter, input] :
       llvm::zip(function.getBody().getArguments(),
                 inputs.drop_front(function.captures.size()))) {
    UntupleOp spread = getSpread(parameter);
    Value value = code.cast(input, getStorageType(parameter));
    if (!spread)
      passed.push_back(value);
    else
      for (OpResult part : spread.getResults())
        passed.push_back(
            code.load(getStorageType(part), value, part.getResultNumber()));
  }
  return passed;
}

Value LLVMEmitter::emitCall(Function &callee, ArrayRef<Value> inputs,
                            bool isTail) {
  Values passed = pass(callee, inputs);
  Type type = getResultType(callee);
  if (isTail && &callee == current) {
    code.jump(loop, ArrayRef(passed).drop_front(callee.captures.size()));
    return {};
  }
  if (!positions.findUserPosition(callee.op->getLoc()))
    code.notePosition();
  if (isTail) {
    code.tailCall(getSymbol(callee), type, passed);
    return {};
  }

  Value result = code.call(getSymbol(callee), type, passed);
  if (callee.result.kind != Result::Tuple)
    return result;
  Values elements;
  for (unsigned index = 0; index < callee.result.size; ++index)
    elements.push_back(code.unpack(result, index));
  return code.buildObject(elements);
}

Value LLVMEmitter::emitApply(ApplyOp op, bool isTail) {
  Values arguments = lookup(op.getArguments());
  ArrayRef<Value> rest = arguments;
  Function *callee = functions.lookup(op.getCallee());
  bool isKnown =
      callee && callee->getArity() != 0 &&
      llvm::all_of(callee->captures, [&](Value capture) {
        return values.contains(capture) || staticObjects.contains(capture);
      });
  if (isKnown && arguments.size() < callee->getArity())
    return emitClosure(*callee, arguments);

  Value function;
  if (isKnown) {
    Values inputs = lookup(callee->captures);
    llvm::append_range(inputs, rest.take_front(callee->getArity()));
    rest = rest.drop_front(callee->getArity());
    // A callee that returns in another way cannot lead back here by tail calls.
    function = emitCall(*callee, inputs,
                        isTail && rest.empty() &&
                            getResultType(*callee) == getResultType(*current));
  } else {
    function = lookup(op.getCallee());
  }
  if (rest.empty())
    return function;
  code.notePosition();
  return closures.apply(function, rest, isTail);
}

//===----------------------------------------------------------------------===//
// Closures
//===----------------------------------------------------------------------===//

/// The words of a delay's closure, after its table. Its result replaces its
/// captures.
enum { DelayState = 1, DelayContents = 2 };

Value LLVMEmitter::emitClosure(Function &function, ArrayRef<Value> arguments) {
  Values held = lookup(function.captures);
  llvm::append_range(held, arguments);
  StringAttr table = getTable(function, held.size());
  if (!isa<DelayOp>(function.op))
    return closures.build(table, held);

  Value closure =
      code.allocate(DelayContents + std::max<size_t>(held.size(), 1));
  code.store(code.addressOf(table), closure, 0);
  code.store(code.integer(0), closure, DelayState, Mutability::Mutable);
  for (auto [index, value] : llvm::enumerate(held))
    code.store(value, closure, DelayContents + index, Mutability::Mutable);
  return closure;
}

StringAttr LLVMEmitter::getTable(Function &function, unsigned numHeld) {
  if (StringAttr known = tables.lookup({&function, numHeld}))
    return known;
  OpBuilder::InsertionGuard guard(code);
  Location use = code.getLoc();
  code.setLoc(function.op->getLoc());
  Function *user = std::exchange(current, nullptr);

  Values inputs = function.captures;
  llvm::append_range(inputs, function.getBody().getArguments());
  bool isDelay = isa<DelayOp>(function.op);
  unsigned missing = isDelay ? 1 : inputs.size() - numHeld;
  Type word = code.getWordType();
  StringAttr entry = code.reserveName(function.owner.strref() + ".entry");
  Values parameters =
      code.beginFunction(entry, word, SmallVector<Type>(1 + missing, word));
  if (isDelay) {
    emitDelayEntry(function, parameters[0]);
  } else {
    for (auto [index, input] : llvm::enumerate(inputs))
      input = index < numHeld
                  ? code.load(getStorageType(input), parameters[0], 1 + index)
                  : parameters[1 + index - numHeld];
    // A function that does not return a word calls no closure last, so this
    // frame cannot pile up.
    if (Value result =
            emitCall(function, inputs, getResultType(function) == word))
      code.returnValue(code.cast(result, word));
  }

  current = user;
  code.setLoc(use);
  return tables[{&function, numHeld}] = closures.addTable(entry, missing);
}

void LLVMEmitter::emitOnce(Value state, const Twine &what,
                           function_ref<void()> compute,
                           function_ref<Value()> load) {
  enum { Fresh, Running, Done };
  Block *fresh = code.addBlock(), *running = code.addBlock();
  Block *done = code.addBlock();
  code.dispatch(code.load(code.getI64Type(), state, 0, Mutability::Mutable),
                {Done, Fresh}, {done, fresh}, running);

  code.setInsertionPointToEnd(fresh);
  code.store(code.integer(Running), state, 0, Mutability::Mutable);
  compute();
  code.store(code.integer(Done), state, 0, Mutability::Mutable);
  code.jump(done);

  code.setInsertionPointToEnd(running);
  code.fail((what + " depends on itself").str());
  code.setInsertionPointToEnd(done);
  code.returnValue(load());
}

void LLVMEmitter::emitDelayEntry(Function &function, Value closure) {
  auto compute = [&] {
    Values inputs;
    for (auto [index, capture] : llvm::enumerate(function.captures)) {
      inputs.push_back(code.load(getStorageType(capture), closure,
                                 DelayContents + index, Mutability::Mutable));
      code.store(code.null(), closure, DelayContents + index,
                 Mutability::Mutable);
    }
    code.store(emitCall(function, inputs, false), closure, DelayContents,
               Mutability::Mutable);
  };
  emitOnce(code.offsetByWords(closure, code.integer(DelayState)), "this value",
           compute, [&] {
             return code.load(code.getWordType(), closure, DelayContents,
                              Mutability::Mutable);
           });
}

/// The value of a definition without parameters.
Value LLVMEmitter::emitGlobalValue(Function &definition) {
  Type type = getResultType(definition);
  StringAttr getter = getters.lookup(&definition);
  if (!getter) {
    OpBuilder::InsertionGuard guard(code);
    Location use = code.getLoc();
    code.setLoc(definition.op->getLoc());
    StringRef name = definition.owner;
    getter = getters[&definition] = code.reserveName(name + ".get");
    code.beginFunction(getter, type, {});
    Type word = code.getWordType();
    Value state = code.addressOf(code.addVariable(name + ".state", word));
    Value cache = code.addressOf(code.addVariable(name + ".value", word));
    auto compute = [&] {
      Value value = emitCall(definition, {}, false);
      code.store(value, cache, 0, Mutability::Mutable);
      if (type == word)
        code.callC("subtype_keep", {}, value);
    };
    // A clone has a number after its name.
    StringRef original = name.rtrim("0123456789");
    if (!original.consume_back("."))
      original = name;
    emitOnce(state, "the value of '" + getDisplayName(original) + "'", compute,
             [&] { return code.load(type, cache, 0, Mutability::Mutable); });
    code.setLoc(use);
  }
  return code.call(getter, type, {});
}
