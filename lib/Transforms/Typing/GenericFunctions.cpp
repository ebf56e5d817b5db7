//===- GenericFunctions.cpp - Polymorphism for any function op ------------===//

#include "lib/Transforms/Typing/GenericFunctions.h"

#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir-dialect/IR/TypeUtilities.h"
#include "mlir/Interfaces/CallInterfaces.h"
#include "mlir/Interfaces/FunctionInterfaces.h"
#include "llvm/ADT/MapVector.h"

using namespace mlir;
using namespace subtype;

static void rememberOriginal(Operation *wrapper, Operation *original) {
  wrapper->setDiscardableAttr(
      SubtypeDialect::originalOpAttrName,
      ArrayAttr::get(wrapper->getContext(),
                     {original->getName().getIdentifier(),
                      original->getAttrDictionary()}));
}

std::optional<OperationState> subtype::getOriginalOp(Operation *op) {
  auto original =
      op->getAttrOfType<ArrayAttr>(SubtypeDialect::originalOpAttrName);
  if (!original)
    return std::nullopt;
  std::optional<OperationState> state(std::in_place, op->getLoc(),
                                      cast<StringAttr>(original[0]).getValue());
  state->addAttributes(cast<DictionaryAttr>(original[1]).getValue());
  return state;
}

/// One value for all of `values`, as a definition takes and gives it.
static Value pack(OpBuilder &builder, Location location, ValueRange values) {
  if (values.size() == 1)
    return values.front();
  return TupleOp::create(builder, location, builder.getType<UnknownType>(),
                         values);
}

static LogicalResult wrapCall(CallOpInterface call,
                              FunctionOpInterface callee) {
  if (call->getNumOperands() != callee.getNumArguments() ||
      call.getArgOperands().size() != callee.getNumArguments() ||
      call->getNumResults() != callee.getNumResults())
    return emitError(call.getLoc())
           << "'" << callee.getName() << "' takes " << callee.getNumArguments()
           << " argument(s) and gives " << callee.getNumResults()
           << " result(s)";
  OpBuilder builder(call);
  Location location = call.getLoc();
  Type unknown = builder.getType<UnknownType>();
  Value function = RefOp::create(builder, location, unknown,
                                 FlatSymbolRefAttr::get(callee.getNameAttr()),
                                 ValueRange(), ArrayAttr(), ArrayAttr());
  SmallVector<Value> arguments(call.getArgOperands());
  if (arguments.empty())
    arguments.push_back(pack(builder, location, {}));
  bool hasOneResult = call->getNumResults() == 1;
  Operation *replacement = ApplyOp::create(
      builder, location, hasOneResult ? call->getResult(0).getType() : unknown,
      function, arguments);
  rememberOriginal(replacement, call);
  if (call->getNumResults() > 1)
    replacement = UntupleOp::create(builder, location, call->getResultTypes(),
                                    replacement->getResult(0));
  if (call->getNumResults() != 0)
    call->replaceAllUsesWith(replacement);
  call->erase();
  return success();
}

static LogicalResult wrapFunction(FunctionOpInterface function) {
  Region &body = function.getFunctionBody();
  OpBuilder builder(function);
  for (Block &block : body) {
    if (!block.empty() && block.back().hasSuccessors())
      continue;
    Operation *exit = block.mightHaveTerminator() ? &block.back() : nullptr;
    if (!exit || exit->getNumOperands() != function.getNumResults())
      return emitError(exit ? exit->getLoc() : function.getLoc())
             << "a generic function must end by returning its "
             << function.getNumResults() << " result(s)";
    builder.setInsertionPoint(exit);
    SmallVector<Value> results(exit->getOperands());
    for (auto [result, type] :
         llvm::zip_equal(results, function.getResultTypes()))
      if (!isa<UnknownType>(type))
        result = AscribeOp::create(builder, exit->getLoc(), type, result);
    rememberOriginal(YieldOp::create(builder, exit->getLoc(),
                                     pack(builder, exit->getLoc(), results)),
                     exit);
    exit->erase();
  }
  // Without a parameter it would be a value, which is computed only once.
  if (body.getNumArguments() == 0)
    body.addArgument(ProductType::get(builder.getContext(), {}),
                     function.getLoc());
  builder.setInsertionPoint(function);
  auto definition = DefOp::create(
      builder, function.getLoc(), function.getNameAttr(), TypeAttr(),
      TypeAttr(), UnitAttr(), builder.getStringAttr("private"));
  rememberOriginal(definition, function);
  definition.getBody().takeBody(body);
  function.erase();
  return success();
}

LogicalResult subtype::wrapGenericFunctions(ModuleOp module) {
  llvm::MapVector<StringAttr, FunctionOpInterface> generic;
  Operation *entryPoint = findEntryPoint(module);
  for (auto function : module.getOps<FunctionOpInterface>())
    if (function.isPrivate() && !function.isExternal() &&
        function->getNumRegions() == 1 && isOpen(function.getFunctionType()) &&
        function != entryPoint)
      generic[function.getNameAttr()] = function;
  if (generic.empty())
    return success();

  SmallVector<std::pair<CallOpInterface, FunctionOpInterface>> calls;
  bool isValid = true;
  module.getBody()->walk<WalkOrder::PreOrder>([&](Operation *op) {
    if (op->hasTrait<OpTrait::SymbolTable>())
      return WalkResult::skip();
    auto call = dyn_cast<CallOpInterface>(op);
    auto callee =
        call ? dyn_cast_if_present<SymbolRefAttr>(call.getCallableForCallee())
             : nullptr;
    if (callee && generic.contains(callee.getRootReference()))
      calls.emplace_back(call, generic[callee.getRootReference()]);
    else if (!isOwnOp(op))
      op->getAttrDictionary().walk([&](FlatSymbolRefAttr symbol) {
        if (generic.contains(symbol.getAttr()) && std::exchange(isValid, false))
          emitError(op->getLoc()) << "generic function '" << symbol.getValue()
                                  << "' can only be called";
      });
    return WalkResult::advance();
  });
  return success(isValid &&
                 llvm::all_of(calls,
                              [](auto call) {
                                return succeeded(
                                    wrapCall(call.first, call.second));
                              }) &&
                 llvm::all_of(generic, [](auto entry) {
                   return succeeded(wrapFunction(entry.second));
                 }));
}
