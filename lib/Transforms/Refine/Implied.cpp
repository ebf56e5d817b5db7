//===- Implied.cpp - Result types that need no inference ------------------===//

#include "lib/Transforms/Refine/Implied.h"

#include "lib/Transforms/Refine/KnownOps.h"
#include "mlir/Dialect/Traits.h"
#include "mlir/Interfaces/DestinationStyleOpInterface.h"
#include "mlir/Interfaces/InferTypeOpInterface.h"

using namespace subtype;
using namespace subtype::refine;

bool refine::hasOneShape(Operation *op) {
  return op->hasTrait<OpTrait::SameOperandsAndResultShape>() ||
         op->hasTrait<OpTrait::Elementwise>();
}

namespace {
/// Gathers what is known of the results of one op.
struct Learner {
  void learn(unsigned result, Type narrowed);
  void learnFromTraits();
  void learnFromSizes(StandIns &standIns);

  Operation *op;
  ArrayRef<Fact> facts;
  Types given, known;
  bool hasConflict = false;
};
} // namespace

void Learner::learn(unsigned result, Type narrowed) {
  if (narrowed)
    known[result] = narrowed;
  else
    hasConflict = true;
}

void Learner::learnFromTraits() {
  // The condition picks a whole value, so the two need not have one shape.
  if (auto select = dyn_cast<SelectLikeOpInterface>(op);
      select && known.size() == 1 &&
      !isa<ShapedType>(select.getCondition().getType())) {
    auto find = [&](Value value) {
      return given[llvm::find(op->getOperands(), value).getIndex()];
    };
    if (Type joined =
            join(find(select.getTrueValue()), find(select.getFalseValue())))
      learn(0, narrow(known[0], joined));
    return;
  }

  auto tensors = llvm::filter_to_vector(given, isTensor);
  auto ranked =
      llvm::filter_to_vector(tensors, llvm::IsaPred<RankedTensorType>);
  auto destinations = dyn_cast<DestinationStyleOpInterface>(op);
  for (OpResult value : op->getResults()) {
    unsigned index = value.getResultNumber();
    Type &result = known[index];
    if (!isRefinable(result))
      continue;
    if (op->hasTrait<OpTrait::SameOperandsAndResultType>() && !given.empty()) {
      // Of tensors, the trait also says that the values have one shape.
      Type common = given.front();
      for (Type operand : given)
        if (common)
          common = (isTensor(result) ? narrow : join)(common, operand);
      if (common || isTensor(result))
        learn(index, common ? narrow(result, common) : common);
    }
    if (destinations && index < destinations.getNumDpsInits())
      learn(index, narrow(result, given[destinations.getDpsInitOperand(index)
                                            ->getOperandNumber()]));
    if (!isTensor(result) || ranked.empty())
      continue;

    auto shape = llvm::to_vector(cast<ShapedType>(ranked[0]).getShape());
    if (hasOneShape(op)) {
      for (Type operand : ranked)
        learn(index, narrowShape(result, operand));
    } else if (op->hasTrait<OpTrait::ResultsBroadcastableShape>() &&
               ranked.size() == tensors.size()) {
      for (Type operand : llvm::drop_begin(ranked))
        if (!OpTrait::util::getBroadcastedShape(
                SmallVector<int64_t>(shape),
                cast<ShapedType>(operand).getShape(), shape))
          return learn(index, {});
      learn(index, narrowShape(result, shape));
    } else if (op->hasTrait<OpTrait::SameOperandsAndResultRank>()) {
      llvm::fill(shape, ShapedType::kDynamic);
      learn(index, narrowShape(result, shape));
    }
  }
}

void Learner::learnFromSizes(StandIns &standIns) {
  if (hasKnownShape(op)) {
    if (auto shape = getKnownShape(op, facts))
      learn(0, narrowShape(known[0], *shape));
    return;
  }

  // The verifier has not seen these operands, so their ranks must be the ones
  // that it has.
  if (!isa<ReifyRankedShapedTypeOpInterface>(op) ||
      isa<InferShapedTypeOpInterface>(op) ||
      llvm::none_of(known, isOpenTensor) ||
      llvm::any_of(op->getOperandTypes(), llvm::IsaPred<UnrankedTensorType>) ||
      !llvm::all_of(op->getResultTypes(), llvm::IsaPred<RankedTensorType>))
    return;
  Trial trial(standIns, op);
  for (auto [index, use] : llvm::enumerate(op->getOpOperands()))
    trial.replace(use, given[index], getWholeConstant(facts[index]));
  for (auto [index, shape] : llvm::enumerate(trial.reify()))
    learn(index, narrowShape(known[index], shape));
}

std::optional<Types> refine::findImpliedResults(StandIns &standIns,
                                                Operation *op,
                                                ArrayRef<Fact> operands) {
  Learner learner = {op, operands, Types(llvm::map_range(operands, getType)),
                     Types(op->getResultTypes())};
  learner.learnFromTraits();
  if (!learner.hasConflict)
    learner.learnFromSizes(standIns);
  if (learner.hasConflict)
    return std::nullopt;
  return std::move(learner.known);
}
