//===- SubtypeOps.cpp - The structure of ops ------------------------------===//
//
// These checks look at one op and hold at every stage. Names and types are left
// to inference, and to the verifier of explicit IR.
//
//===----------------------------------------------------------------------===//

#include "lib/Support/Names.h"
#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir-dialect/IR/TypeUtilities.h"
#include "mlir-dialect/Syntax/Directives.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::syntax;

#include "subtype/SubtypeOpInterfaces.cpp.inc"

#define GET_OP_CLASSES
#include "subtype/SubtypeOps.cpp.inc"

void SubtypeDialect::registerOperations() {
  addOperations<
#define GET_OP_LIST
#include "subtype/SubtypeOps.cpp.inc"
      >();
}

static LogicalResult verifyDistinct(Operation *op, ArrayAttr names,
                                    StringRef what) {
  llvm::SmallDenseSet<Attribute, 8> seen;
  for (auto name : names.getAsRange<StringAttr>())
    if (!seen.insert(name).second)
      return op->emitOpError()
             << "repeats " << what << " '" << getDisplayName(name) << "'";
  return success();
}

/// Checks that control leaves `region` only by a yield.
static LogicalResult verifyYields(Region &region) {
  for (Block &block : region)
    if (block.empty() ||
        (!isa<YieldOp>(block.back()) && !block.back().hasSuccessors()))
      return region.getParentOp()->emitOpError(
          "expects each region to end in 'subtype.yield'");
  return success();
}

/// Also checks that `region` takes `count` arguments, apart from witnesses.
static LogicalResult verifyRegion(Region &region, size_t count) {
  size_t found = dropWitnesses(region.getArguments()).size();
  if (found != count)
    return region.getParentOp()->emitOpError()
           << "expects " << count << " block argument(s), but has " << found;
  return verifyYields(region);
}

static LogicalResult verifyInputs(Operation *op, size_t count) {
  size_t found = dropWitnesses(op->getOperands()).size();
  if (found != count)
    return op->emitOpError()
           << "expects " << count << " operand(s), but has " << found;
  return success();
}

//===----------------------------------------------------------------------===//
// Declarations
//===----------------------------------------------------------------------===//

template <typename MemberOp>
static LogicalResult verifyMembers(Region &members) {
  for (Operation &member : members.getOps())
    if (!isa<MemberOp>(member))
      return members.getParentOp()->emitOpError()
             << "may hold only '" << MemberOp::getOperationName() << "' ops";
  if (members.getNumArguments())
    return members.getParentOp()->emitOpError("expects no block arguments");
  return success();
}

LogicalResult AbstractOp::verify() {
  if (getVariances().size() != getParameters().size() ||
      getVariances().find_first_not_of("+-=") != StringRef::npos)
    return emitOpError("expects one of '+', '-' or '=' for each parameter");
  return verifyDistinct(*this, getParameters(), "parameter");
}

LogicalResult AliasOp::verify() {
  return verifyDistinct(*this, getParameters(), "parameter");
}

LogicalResult DataOp::verify() {
  if (failed(verifyMembers<ConstructorOp>(getMembers())))
    return failure();
  return verifyDistinct(*this, getParameters(), "parameter");
}

LogicalResult StructOp::verify() {
  if (failed(verifyMembers<SelectorOp>(getMembers())))
    return failure();
  return verifyDistinct(*this, getParameters(), "parameter");
}

LogicalResult ClassOp::verify() {
  if (getParameters().empty())
    return emitOpError("expects at least one parameter");
  return verifyDistinct(*this, getParameters(), "parameter");
}

LogicalResult MethodOp::verify() {
  if (getScheme().getConstraints().empty())
    return emitOpError("expects a first constraint that names its class");
  return success();
}

LogicalResult InstanceOp::verify() {
  if (!isa<WitnessType>(getScheme().getBody()))
    return emitOpError("expects a scheme whose body is a witness type");
  for (NamedAttribute method : getMethods())
    if (!isa<FlatSymbolRefAttr>(method.getValue()))
      return emitOpError() << "expects a symbol for method '"
                           << method.getName().getValue() << "'";
  return success();
}

LogicalResult DefOp::verify() { return verifyYields(getBody()); }

LogicalResult CoercionOp::verify() {
  if (!isa<FnType>(getScheme().getBody()))
    return emitOpError("expects a function type from subtype to supertype");
  return getBody().empty() ? success() : verifyRegion(getBody(), 1);
}

LogicalResult OpSchemeOp::verify() {
  if (!isa<FnType>(getScheme().getBody()))
    return emitOpError("expects a function type from operands to results");
  if (getOpName().starts_with("subtype."))
    return emitOpError("cannot give a scheme to an op of its own dialect");
  return success();
}

LogicalResult PromotionOp::verify() {
  for (auto step : getSteps().getAsRange<ConstraintAttr>())
    if (step.getKind() != ConstraintKind::Subtype)
      return emitOpError("expects steps of the form 's <: t'");
  auto [dialect, rest] = getOpName().split('.');
  if (dialect.empty() || rest.empty() || dialect == "subtype")
    return emitOpError("expects the name of an op of another dialect");
  return success();
}

//===----------------------------------------------------------------------===//
// Expressions
//===----------------------------------------------------------------------===//

LogicalResult ConstantOp::verify() {
  if (!isa<IntegerAttr, FloatAttr, StringAttr>(getValue()))
    return emitOpError("expects a number or a string");
  return success();
}

LogicalResult RefOp::verify() { return verifyInputs(*this, 0); }
LogicalResult InstantiateOp::verify() { return verifyInputs(*this, 1); }
LogicalResult SelectOp::verify() { return verifyInputs(*this, 1); }
LogicalResult ExtendOp::verify() { return verifyInputs(*this, 2); }
LogicalResult GetOp::verify() { return verifyInputs(*this, 1); }

LogicalResult RequireOp::verify() {
  if (!getResult().use_empty())
    return emitOpError("has no value, so its result cannot be used");
  return verifyInputs(*this, 0);
}

LogicalResult LetOp::verify() {
  size_t count = getNumResults();
  if (count == 0 || count != getNumRegions())
    return emitOpError("expects one or more bindings, and a result for each");
  auto isSignature = [](Attribute attribute) {
    auto holder = dyn_cast<TypeAttr>(attribute);
    return holder ? isa<SchemeType>(holder.getValue())
                  : isa<UnitAttr>(attribute);
  };
  if (ArrayAttr signatures = getSignaturesAttr();
      signatures &&
      (signatures.size() != count || !llvm::all_of(signatures, isSignature)))
    return emitOpError("expects a scheme or 'unit' for each binding");
  for (Region &binding : getBindings())
    if (failed(verifyRegion(binding, getRecursive() ? count : 0)))
      return failure();
  return success();
}

LogicalResult LambdaOp::verify() {
  if (getBody().getNumArguments() == 0)
    return emitOpError("expects at least one parameter");
  return verifyYields(getBody());
}

LogicalResult DelayOp::verify() { return verifyRegion(getBody(), 0); }

LogicalResult IfOp::verify() {
  if (getThenRegion().getNumArguments() || getElseRegion().getNumArguments())
    return emitOpError("expects no block arguments");
  return success(succeeded(verifyYields(getThenRegion())) &&
                 succeeded(verifyYields(getElseRegion())));
}

LogicalResult MatchOp::verify() {
  size_t count = getConstructors().size();
  if (getNumRegions() != count && getNumRegions() != count + 1)
    return emitOpError(
        "expects a region for each constructor, and at most one more");
  for (auto [position, region] : llvm::enumerate(getCases()))
    if (failed(position < count ? verifyYields(region)
                                : verifyRegion(region, 0)))
      return failure();
  return verifyDistinct(*this, getConstructors(), "constructor");
}

LogicalResult NewOp::verify() {
  if (getSelectors().size() != getFields().size())
    return emitOpError("expects one operand for each selector");
  return verifyDistinct(*this, getSelectors(), "selector");
}

LogicalResult RecordOp::verify() {
  if (getLabels().size() != getFields().size())
    return emitOpError("expects one operand for each label");
  return verifyDistinct(*this, getLabels(), "label");
}

LogicalResult ProgramOp::verify() { return verifyRegion(getBody(), 0); }
LogicalResult OpenOp::verify() { return verifyRegion(getBody(), 1); }

LogicalResult CoerceOp::verify() {
  if (getWitness().getConclusion().getKind() != ConstraintKind::Subtype)
    return emitOpError("expects a witness of subtyping");
  return success();
}

LogicalResult YieldOp::verify() {
  if ((*this)->getParentOp()->getDialect() != (*this)->getDialect())
    return emitOpError("expects a parent op of its own dialect");
  return success();
}
