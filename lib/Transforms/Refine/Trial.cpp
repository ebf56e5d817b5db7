//===- Trial.cpp - Asking an op about other types -------------------------===//

#include "lib/Transforms/Refine/Trial.h"

#include "mlir/Dialect/Utils/StaticValueUtils.h"
#include "mlir/IR/Matchers.h"
#include "mlir/Interfaces/InferTypeOpInterface.h"

using namespace subtype;
using namespace subtype::refine;

Silencer::Silencer(MLIRContext *context)
    : context(context), handler(context, [this](Diagnostic &report) {
        if (message.empty() &&
            report.getSeverity() == DiagnosticSeverity::Error)
          message = report.str();
        return success();
      }) {
  // To print one op takes as long as to print its whole function.
  printedOps = context->shouldPrintOpOnDiagnostic();
  if (printedOps)
    context->printOpOnDiagnostic(false);
}

Silencer::~Silencer() {
  if (printedOps)
    context->printOpOnDiagnostic(true);
}

StringRef refine::withoutOpName(StringRef message, Operation *op) {
  message.consume_front(("'" + op->getName().getStringRef() + "' op ").str());
  return message;
}

static Dialect *getDialect(Value value) {
  Operation *definition = value.getDefiningOp();
  return definition ? definition->getDialect() : nullptr;
}

Value refine::buildConstant(OpBuilder &builder, OpOperand &use,
                            Attribute constant, Type type) {
  for (Dialect *dialect :
       {getDialect(use.get()), use.getOwner()->getDialect(), &type.getDialect(),
        builder.getContext()->getLoadedDialect("arith")}) {
    if (!dialect)
      continue;
    Operation *built = dialect->materializeConstant(builder, constant, type,
                                                    use.get().getLoc());
    if (!built)
      continue;
    // Some dialects build their constant op for any attribute.
    Silencer silencer(builder.getContext());
    if (succeeded(built->getName().verifyInvariants(built)))
      return built->getResult(0);
    built->erase();
  }
  return {};
}

StandIns::StandIns(MLIRContext *context)
    : module(ModuleOp::create(UnknownLoc::get(context))) {}

Trial::~Trial() {
  for (auto [use, value] : llvm::reverse(oldOperands))
    use->set(value);
  for (auto [value, type] : llvm::reverse(oldTypes))
    value.setType(type);
}

void Trial::replace(OpOperand &use, Type type, Attribute constant) {
  auto builder = OpBuilder::atBlockEnd(standIns.module->getBody());
  Value standIn;
  if (constant) {
    Value &known = standIns.constants[{constant, type, getDialect(use.get()),
                                       use.getOwner()->getDialect()}];
    if (!known)
      known = buildConstant(builder, use, constant, type);
    standIn = known;
  }
  if (!standIn) {
    while (standIns.unknowns.size() <= oldOperands.size())
      standIns.unknowns.push_back(
          UnrealizedConversionCastOp::create(builder, builder.getUnknownLoc(),
                                             type, ValueRange())
              .getResult(0));
    standIn = standIns.unknowns[oldOperands.size()];
    standIn.setType(type);
  }
  oldOperands.emplace_back(&use, use.get());
  use.set(standIn);
}

void Trial::setType(Value value, Type type) {
  if (value.getType() == type)
    return;
  oldTypes.emplace_back(value, value.getType());
  value.setType(type);
}

void Trial::setResultTypes(TypeRange types) {
  for (auto [result, type] : llvm::zip_equal(op->getResults(), types))
    setType(result, type);
}

bool Trial::verifyAlone() {
  return succeeded(op->getName().verifyInvariants(op));
}

bool Trial::verifyWithRegions() {
  return succeeded(op->getName().verifyRegionInvariants(op));
}

bool Trial::infer(SmallVectorImpl<Type> &results) {
  auto learn = [&](unsigned index, Type inferred) {
    Type &result = results[index];
    if (!inferred || (result && !isRefinable(result)))
      return;
    if (Type narrowed = result ? narrow(result, inferred) : inferred) {
      result = narrowed;
    } else if (!contradiction) {
      contradiction = inferred;
      contradictedResult = index;
    }
  };

  // An op with both interfaces usually builds its types from the components,
  // and may need an element type for that which the components leave out.
  SmallVector<ShapedTypeComponents, 1> shapes;
  auto shaped = dyn_cast<InferShapedTypeOpInterface>(op);
  bool hasShapes = shaped &&
                   succeeded(shaped.inferReturnTypeComponents(
                       op->getContext(), op->getLoc(), op->getOperands(),
                       op->getRawDictionaryAttrs(), op->getPropertiesStorage(),
                       op->getRegions(), shapes)) &&
                   shapes.size() == results.size();
  if (hasShapes) {
    for (auto [index, shape] : llvm::enumerate(shapes)) {
      Type result = results[index];
      Type element = result && isTensor(result)
                         ? cast<TensorType>(result).getElementType()
                         : shape.getElementType();
      if (!element || (result && !isTensor(result)))
        continue;
      if (!shape.hasRank()) {
        learn(index, UnrankedTensorType::get(element));
      } else if (Type inferred = RankedTensorType::getChecked(
                     [&] { return emitError(op->getLoc()); }, shape.getDims(),
                     element, shape.getAttribute())) {
        learn(index, inferred);
      } else {
        return false;
      }
    }
  }

  SmallVector<Type, 1> types;
  auto typed = dyn_cast<InferTypeOpInterface>(op);
  if (!typed || (hasShapes && !llvm::is_contained(results, Type())))
    return hasShapes;
  if (failed(typed.inferReturnTypes(
          op->getContext(), op->getLoc(), op->getOperands(),
          op->getRawDictionaryAttrs(), op->getPropertiesStorage(),
          op->getRegions(), types)) ||
      types.size() != results.size())
    return false;
  for (auto [index, type] : llvm::enumerate(types))
    learn(index, type);
  return true;
}

/// Folds a copy, since a folder may change its op.
static SmallVector<OpFoldResult> foldCopy(Operation *op, Block *scratch) {
  SmallVector<Attribute> constants(op->getNumOperands());
  for (auto [operand, constant] : llvm::zip_equal(op->getOperands(), constants))
    matchPattern(operand, m_Constant(&constant));
  Operation *copy = OpBuilder::atBlockEnd(scratch).clone(*op);
  SmallVector<OpFoldResult> results;
  if (failed(copy->fold(constants, results)) ||
      results.size() != op->getNumResults())
    results.assign(op->getNumResults(), OpFoldResult());
  for (OpFoldResult &result : results) {
    if (auto value = dyn_cast_if_present<Value>(result)) {
      Attribute constant;
      matchPattern(value, m_Constant(&constant));
      result = constant;
    }
  }
  copy->erase();
  return results;
}

SmallVector<Attribute> Trial::fold() {
  return llvm::map_to_vector(foldCopy(op, standIns.module->getBody()),
                             [](OpFoldResult result) {
                               return dyn_cast_if_present<Attribute>(result);
                             });
}

namespace {
/// Erases what a builder has made.
struct Sweeper final : OpBuilder::Listener {
  ~Sweeper() override {
    for (Operation *op : llvm::reverse(built))
      op->erase();
  }
  void notifyOperationInserted(Operation *op, OpBuilder::InsertPoint) override {
    built.push_back(op);
  }
  SmallVector<Operation *> built;
};
} // namespace

SmallVector<SmallVector<int64_t>> Trial::reify() {
  Block *scratch = standIns.module->getBody();
  Sweeper sweeper;
  auto builder = OpBuilder::atBlockEnd(scratch, &sweeper);
  ReifiedRankedShapedTypeDims reified;
  if (failed(reifyResultShapes(builder, op, reified)) ||
      reified.size() != op->getNumResults())
    return {};

  // Not every op folds what it builds.
  DenseMap<Value, Attribute> folded;
  for (Operation *built : sweeper.built) {
    if (built->getNumResults() != 1 || built->getNumRegions() != 0)
      continue;
    for (OpOperand &use : built->getOpOperands())
      if (Attribute constant = folded.lookup(use.get())) {
        replace(use, use.get().getType(), constant);
        oldOperands.pop_back();
      }
    folded[built->getResult(0)] =
        dyn_cast_if_present<Attribute>(foldCopy(built, scratch).front());
  }

  return llvm::map_to_vector(reified, [&](ArrayRef<OpFoldResult> sizes) {
    return llvm::to_vector_of<int64_t>(
        llvm::map_range(sizes, [&](OpFoldResult size) {
          if (Attribute constant = folded.lookup(dyn_cast<Value>(size)))
            size = constant;
          return getConstantIntValue(size).value_or(ShapedType::kDynamic);
        }));
  });
}
