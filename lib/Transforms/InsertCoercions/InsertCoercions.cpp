//===- InsertCoercions.cpp - Making witnesses explicit --------------------===//
//
// Inference leaves every subsumption in a `subtype.ascribe` and every scheme on
// its binding, so nothing is left to solve. Each obligation is proved from the
// constraints of the enclosing schemes, and the proof is the code (Dekker,
// section 5.7).
//
//===----------------------------------------------------------------------===//

#include "lib/Transforms/InsertCoercions/InsertCoercions.h"

#include "lib/Transforms/Host/Threads.h"
#include "lib/Transforms/Typing/NestedModules.h"
#include "lib/Transforms/Typing/Theory/WitnessFinder.h"
#include "mlir-dialect/IR/TypeUtilities.h"
#include "subtype/Passes.h"

namespace subtype {
#define GEN_PASS_DEF_INSERTCOERCIONS
#include "subtype/Passes.h.inc"
} // namespace subtype

using namespace mlir;
using namespace subtype;

namespace {
class CoercionInserter {
public:
  explicit CoercionInserter(Bridge &bridge)
      : bridge(bridge), declarations(*bridge.declarations), finder(bridge),
        builder(bridge.context) {}

  LogicalResult elaborateRoot(Operation *op);

private:
  LogicalResult elaborate(Operation *op);
  /// Gives `region` a witness parameter for each of `assumptions`.
  LogicalResult elaborate(Region &region, ArrayRef<ConstraintAttr> assumptions);
  LogicalResult elaborateAscription(AscribeOp op);
  LogicalResult elaborateUse(InstanceOfOpInterface op);
  LogicalResult elaborateClassScope(Operation *op, Type classType,
                                    StringAttr className, StringAttr variable);
  LogicalResult elaborateSupers(InstanceOp instance);
  SchemeType getUsedScheme(Operation *op);
  LogicalResult verifyInferred(Type type, Location location);

  /// Returns the witness operands of the proofs since the last call.
  SmallVector<Value> takeOperands();

  Bridge &bridge;
  Declarations &declarations;
  WitnessFinder finder;
  OpBuilder builder;
  /// The witness parameter for each assumption.
  SmallVector<Value> parameters;
  DenseSet<Type> verifiedTypes;
};
} // namespace

SmallVector<Value> CoercionInserter::takeOperands() {
  return llvm::map_to_vector(finder.takeUsedAssumptions(),
                             [&](unsigned index) { return parameters[index]; });
}

LogicalResult CoercionInserter::verifyInferred(Type type, Location location) {
  if (isa<UnknownType>(type))
    return emitError(location)
           << "this has no type yet; run --subtype-infer first";
  if (!verifiedTypes.insert(type).second)
    return success();
  return isa<SchemeType>(type)
             ? declarations.verifyType(type, location)
             : declarations.verifyTypeArgument(type, location);
}

LogicalResult CoercionInserter::elaborateAscription(AscribeOp op) {
  Value result = op.getInput();
  if (failed(verifyInferred(result.getType(), op.getLoc())) ||
      failed(verifyInferred(op.getType(), op.getLoc())))
    return failure();
  WitnessAttr witness = finder.prove(
      ConstraintAttr::getSubtype(result.getType(), op.getType()), op.getLoc());
  if (!witness)
    return failure();
  SmallVector<Value> operands = takeOperands();
  // Two spellings of a recursive type still need an op between them.
  if (result.getType() != op.getType()) {
    builder.setInsertionPoint(op);
    result = CoerceOp::create(builder, op.getLoc(), op.getType(), result,
                              witness, operands);
  }
  op.replaceAllUsesWith(result);
  op.erase();
  return success();
}

SchemeType CoercionInserter::getUsedScheme(Operation *op) {
  if (auto ref = dyn_cast<RefOp>(op)) {
    Operation *symbol =
        declarations.lookupSymbol(ref.getSymbolAttr().getAttr());
    return symbol ? declarations.getSymbolScheme(symbol) : nullptr;
  }
  if (isa<InstantiateOp>(op))
    return dyn_cast<SchemeType>(op->getOperand(0).getType());
  return declarations.getMemberScheme(op);
}

LogicalResult CoercionInserter::elaborateUse(InstanceOfOpInterface op) {
  SchemeType scheme = getUsedScheme(op);
  SmallVector<Type> arguments;
  if (ArrayAttr written = op.getTypeArgumentsAttr())
    llvm::append_range(arguments, written.getAsValueRange<TypeAttr>());
  if (!scheme || scheme.getVariables().size() != arguments.size())
    return emitError(op.getLoc())
           << "this use is not instantiated yet; run --subtype-infer first";
  if (scheme.getConstraints().empty())
    return success();
  if (failed(verifyInferred(scheme, op.getLoc())) ||
      llvm::any_of(arguments, [&](Type type) {
        return failed(verifyInferred(type, op.getLoc()));
      }))
    return failure();
  Substitution substitution(scheme.getVariables(), arguments);
  SmallVector<Attribute> witnesses;
  for (ConstraintAttr constraint : scheme.getConstraints())
    if (!witnesses.emplace_back(
            finder.prove(substitution.apply(constraint), op.getLoc())))
      return failure();
  op.setWitnessesAttr(builder.getArrayAttr(witnesses));
  op->insertOperands(op->getNumOperands(), takeOperands());
  return success();
}

LogicalResult CoercionInserter::elaborateClassScope(Operation *op,
                                                    Type classType,
                                                    StringAttr className,
                                                    StringAttr variable) {
  const ClassInfo *info = declarations.lookupClass(className);
  auto named = dyn_cast<ConType>(classType);
  if (failed(verifyInferred(classType, op->getLoc())))
    return failure();
  if (!info || !named || named.getName() != className)
    return emitError(op->getLoc())
           << "expected the type of class '" << className.getValue()
           << "', but found '" << describe(classType) << "'";
  return elaborate(
      op->getRegion(0),
      ConstraintAttr::getMatch(
          VarType::get(variable),
          ConType::get(className, named.getArguments().take_front(
                                      info->variances.size() - 1))));
}

LogicalResult
CoercionInserter::elaborate(Region &region,
                            ArrayRef<ConstraintAttr> assumptions) {
  size_t numOuter = parameters.size();
  for (ConstraintAttr assumption : assumptions)
    parameters.push_back(
        region.addArgument(WitnessType::get(assumption), region.getLoc()));
  finder.push(assumptions);
  bool succeeds = true;
  for (Block &block : region)
    for (Operation &op : llvm::make_early_inc_range(block))
      succeeds = succeeds && succeeded(elaborate(&op));
  finder.pop();
  parameters.truncate(numOuter);
  return success(succeeds);
}

LogicalResult CoercionInserter::elaborate(Operation *op) {
  if (auto ascription = dyn_cast<AscribeOp>(op))
    return elaborateAscription(ascription);
  if (auto use = dyn_cast<InstanceOfOpInterface>(op))
    return elaborateUse(use);
  if (auto program = dyn_cast<ProgramOp>(op))
    return elaborateClassScope(op, program.getType(),
                               program.getClassNameAttr().getAttr(),
                               program.getVariableAttr());
  if (auto open = dyn_cast<OpenOp>(op))
    return elaborateClassScope(op, open.getPackage().getType(),
                               open.getClassNameAttr().getAttr(),
                               open.getVariableAttr());
  for (auto [index, region] : llvm::enumerate(op->getRegions())) {
    if (region.empty())
      continue;
    Type bound;
    if (isa<LetOp>(op))
      bound = op->getResult(index).getType();
    else if (auto coercion = dyn_cast<CoercionOp>(op))
      bound = coercion.getScheme();
    else if (auto def = dyn_cast<DefOp>(op))
      bound = def.getScheme() ? Type(*def.getScheme())
                              : UnknownType::get(bridge.context);
    if (bound && failed(verifyInferred(bound, op->getLoc())))
      return failure();
    auto scheme = dyn_cast_if_present<SchemeType>(bound);
    if (failed(elaborate(region, scheme ? scheme.getConstraints()
                                        : ArrayRef<ConstraintAttr>())))
      return failure();
  }
  return success();
}

LogicalResult CoercionInserter::elaborateSupers(InstanceOp instance) {
  SmallVector<Attribute> witnesses = finder.proveSupers(instance);
  if (llvm::is_contained(witnesses, Attribute()))
    return failure();
  if (!witnesses.empty())
    instance.setSupersAttr(builder.getArrayAttr(witnesses));
  return success();
}

LogicalResult CoercionInserter::elaborateRoot(Operation *op) {
  if (isa<ModuleOp>(op))
    return success();
  finder.reset();
  if (auto instance = dyn_cast<InstanceOp>(op))
    return elaborateSupers(instance);
  return elaborate(op);
}

/// Rewrites a call of a coerced function to coerce the arguments and the result
/// instead, which is what the wrapper would do.
static void callDirectly(ApplyOp call) {
  auto wrapper = call.getCallee().getDefiningOp<AscribeOp>();
  if (!wrapper)
    return;
  SmallVector<Type> parameters;
  Type result = wrapper.getInput().getType();
  while (parameters.size() < call.getArguments().size()) {
    auto function = dyn_cast<FnType>(unfold(result));
    if (!function)
      return;
    parameters.push_back(function.getArgument());
    result = function.getResult();
  }
  OpBuilder builder(call);
  for (auto [argument, type] :
       llvm::zip_equal(call.getArgumentsMutable(), parameters))
    argument.set(
        AscribeOp::create(builder, call.getLoc(), type, argument.get()));
  call.getCalleeMutable().set(wrapper.getInput());
  builder.setInsertionPointAfter(call);
  auto converted =
      AscribeOp::create(builder, call.getLoc(), call.getType(), call);
  call.getResult().replaceAllUsesExcept(converted, converted);
  call.getResult().setType(result);
  if (wrapper.use_empty())
    wrapper.erase();
  callDirectly(call);
}

LogicalResult subtype::insertCoercions(ModuleOp module) {
  std::unique_ptr<Bridge> bridge = Bridge::create(module);
  if (!bridge)
    return failure();
  bridge->writeImpliedSupers();
  SmallVector<ApplyOp> calls;
  for (Operation &op : module.getOps())
    if (!isa<ModuleOp>(op))
      op.walk([&](ApplyOp call) { calls.push_back(call); });
  llvm::for_each(calls, callDirectly);
  CoercionInserter inserter(*bridge);
  for (Operation &op : module.getOps())
    if (failed(inserter.elaborateRoot(&op)))
      return failure();
  module->setAttr(SubtypeDialect::explicitAttrName,
                  UnitAttr::get(module.getContext()));
  return success();
}

namespace {
struct InsertCoercionsPass
    : subtype::impl::InsertCoercionsBase<InsertCoercionsPass> {
  void runOnOperation() override {
    if (failed(runWithRoom(&getContext(), [&] {
          return forEachModule(getOperation(), Stage::Inferred,
                               insertCoercions);
        })))
      signalPassFailure();
  }
};
} // namespace
