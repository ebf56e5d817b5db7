//===- Typing.cpp - The types that an op computes -------------------------===//

#include "lib/Transforms/Refine/Typing.h"

#include "lib/Transforms/Refine/Implied.h"
#include "lib/Transforms/Refine/KnownOps.h"
#include "mlir/Dialect/Traits.h"
#include "mlir/IR/Matchers.h"
#include "mlir/Interfaces/CallInterfaces.h"
#include "mlir/Interfaces/DestinationStyleOpInterface.h"
#include "mlir/Interfaces/InferTypeOpInterface.h"
#include "mlir/Interfaces/SideEffectInterfaces.h"

using namespace subtype;
using namespace subtype::refine;

static bool infersTypes(Operation *op) {
  return isa<InferShapedTypeOpInterface, InferTypeOpInterface>(op);
}

bool refine::computesTypes(Operation *op) {
  return infersTypes(op) || hasOneShape(op) ||
         op->hasTrait<OpTrait::SameOperandsAndResultType>() ||
         op->hasTrait<OpTrait::ResultsBroadcastableShape>() ||
         isa<DestinationStyleOpInterface>(op);
}

/// Whether the types of `op` may change. No trial covers the check of an op
/// against a symbol, or against its parent.
static bool isUnderstood(Operation *op) {
  return (computesTypes(op) || isa<ReifyRankedShapedTypeOpInterface>(op) ||
          op->hasTrait<OpTrait::SameOperandsAndResultRank>() ||
          hasKnownShape(op) || hasKnownFolder(op)) &&
         !isa<SymbolUserOpInterface, CallOpInterface>(op) &&
         !op->hasTrait<OpTrait::IsTerminator>();
}

/// Whether a value of this type could be a size or a list of sizes. To fold
/// more would be to run the program.
static bool mayHoldSizes(Type type) {
  constexpr int64_t maxRank = 64;
  if (auto list = dyn_cast<RankedTensorType>(type))
    return list.getRank() <= 1 && list.hasStaticShape() &&
           list.getNumElements() <= maxRank &&
           list.getElementType().isIntOrIndex();
  return !isa<ShapedType>(type);
}

static bool isFoldable(Operation *op, TypeRange results) {
  return !results.empty() && op->getNumRegions() == 0 &&
         llvm::all_of(results, mayHoldSizes) && isMemoryEffectFree(op);
}

static bool isLiteral(Value value) { return matchPattern(value, m_Constant()); }

bool refine::isInformative(Operation *op) {
  if (!op->isRegistered())
    return false;
  bool hasRefinable = llvm::any_of(op->getResultTypes(), isRefinable) ||
                      llvm::any_of(op->getOperandTypes(), isRefinable);
  return (hasRefinable && isUnderstood(op)) ||
         op->hasTrait<OpTrait::ConstantLike>() ||
         isFoldable(op, op->getResultTypes());
}

namespace {
/// Finds the typing of one op for one list of facts.
class Inquiry {
public:
  Inquiry(StandIns &standIns, Operation *op, ArrayRef<Fact> facts)
      : standIns(standIns), op(op), facts(facts),
        writtenOperands(op->getOperandTypes()),
        writtenResults(op->getResultTypes()), known(writtenResults),
        given(llvm::map_range(facts, getType)) {}

  Typing run();

private:
  /// The op's answer to one list of operand types.
  struct Attempt {
    bool isAccepted = false;
    /// Inference, and not only the verifier, has refused.
    bool isImpossible = false;
    bool hasContradiction = false;
    /// The op has inferred results, if perhaps vaguer ones than it may have.
    bool hasInferred = false;
    Types operands, results, inferred;
    std::string message = {};
  };

  void present(Trial &trial, ArrayRef<Type> operands, bool showsConstants);
  Attempt attempt(ArrayRef<Type> operands, bool showsConstants = true);
  Attempt attemptInFull();
  Types meetShapes(const Types &operands);
  Types joinTied(const Types &operands);
  Attempt attemptInPart();
  Attempt keep() const {
    return {.isAccepted = true,
            .operands = writtenOperands,
            .results = writtenResults,
            .inferred = known};
  }
  bool isRefusalFinal() const;
  bool contradictsItself() const;
  void fold(Typing &typing);
  void tryToDropSizes(Typing &typing, Type result);

  StandIns &standIns;
  Operation *op;
  ArrayRef<Fact> facts;
  const Types writtenOperands, writtenResults;
  /// The result types that follow without the op's inference.
  Types known;
  const Types given;
};
} // namespace

void Inquiry::present(Trial &trial, ArrayRef<Type> operands,
                      bool showsConstants) {
  for (auto [index, use] : llvm::enumerate(op->getOpOperands())) {
    Type type = operands[index];
    Attribute constant = showsConstants && type == given[index]
                             ? getWholeConstant(facts[index])
                             : Attribute();
    if (type != writtenOperands[index] || (constant && !isLiteral(use.get())))
      trial.replace(use, type, constant);
  }
}

Inquiry::Attempt Inquiry::attempt(ArrayRef<Type> operands,
                                  bool showsConstants) {
  Attempt answer;
  answer.operands.assign(operands);
  answer.inferred = known;
  Trial trial(standIns, op);
  present(trial, operands, showsConstants);

  // Inference may assume an op that verifies, and crashes on others. So find
  // any results that the verifier accepts with these operands.
  Types mirrored = writtenResults, unranked = writtenResults;
  for (auto [mirror, vague] : llvm::zip_equal(mirrored, unranked)) {
    const auto *alike =
        llvm::find(llvm::reverse(writtenOperands), mirror).base();
    if (alike != writtenOperands.begin())
      mirror = operands[alike - writtenOperands.begin() - 1];
    if (isTensor(vague))
      vague = UnrankedTensorType::get(cast<TensorType>(vague).getElementType());
  }
  std::array<ArrayRef<Type>, 4> guesses = {known, mirrored, writtenResults,
                                           unranked};
  const auto *guess = llvm::find_if(guesses, [&](ArrayRef<Type> results) {
    trial.setResultTypes(results);
    return trial.verifyAlone();
  });
  answer.message = trial.takeMessage();
  if (guess == guesses.end())
    return answer;

  if (infersTypes(op)) {
    // Failure may only mean that too little is known. That is taken to be so if
    // there is no message, or if a rank is missing, or if the op is written
    // with just these dynamic sizes.
    answer.hasInferred = trial.infer(answer.inferred);
    bool hasFailed =
        !answer.hasInferred &&
        llvm::none_of(operands, llvm::IsaPred<UnrankedTensorType>) &&
        (answer.operands != writtenOperands ||
         llvm::none_of(operands, isOpenTensor));
    std::string message = trial.takeMessage();
    if (trial.contradiction) {
      message.clear();
      llvm::raw_string_ostream(message)
          << "result #" << trial.contradictedResult << " would have type '"
          << trial.contradiction << "', but must have '"
          << known[trial.contradictedResult] << "'";
    }
    if (trial.contradiction || (hasFailed && !message.empty())) {
      answer.isImpossible = true;
      answer.hasContradiction = trial.contradiction != nullptr;
      answer.message = std::move(message);
      return answer;
    }
  }

  for (ArrayRef<Type> results : {ArrayRef<Type>(answer.inferred), *guess}) {
    trial.setResultTypes(results);
    if (llvm::all_of_zip(answer.inferred, results, isSubtype) &&
        llvm::all_of_zip(results, writtenResults, isSubtype) &&
        (results == *guess || trial.verifyAlone()) &&
        trial.verifyWithRegions()) {
      answer.isAccepted = true;
      answer.results.assign(results);
      return answer;
    }
  }
  if (answer.message.empty())
    answer.message = trial.takeMessage();
  return answer;
}

/// Gives the op all that is known of its operands.
Inquiry::Attempt Inquiry::attemptInFull() {
  Types operands = given;
  auto select = dyn_cast<SelectLikeOpInterface>(op);
  auto destinations = dyn_cast<DestinationStyleOpInterface>(op);
  for (auto [index, use] : llvm::enumerate(op->getOpOperands())) {
    // The verifier of this trait lets types differ, but the op's syntax has
    // room for only one.
    if (op->hasTrait<OpTrait::SameOperandsAndResultType>() ||
        (select && known.size() == 1 && use.get() != select.getCondition())) {
      if (isRefinable(known[0]) && known != writtenResults)
        operands[index] = known[0];
      else
        operands[index] = writtenOperands[index];
    } else if (destinations && destinations.isDpsInit(&use) &&
               isTensor(operands[index])) {
      operands[index] =
          known[destinations.getTiedOpResult(&use).getResultNumber()];
    }
  }
  Attempt first = attempt(operands);
  if (first.isAccepted || first.isImpossible)
    return first;
  Types unified = hasOneShape(op) ? meetShapes(operands) : joinTied(operands);
  if (unified == operands)
    return first;
  Attempt second = attempt(unified);
  return second.isAccepted ? second : first;
}

/// Gives the tensors, which have one shape, all that is known of any.
Types Inquiry::meetShapes(const Types &operands) {
  Types unified = operands;
  for (Type &type : llvm::make_filter_range(unified, isTensor))
    for (Type other : llvm::make_filter_range(operands, isTensor))
      if (Type narrowed = narrowShape(type, other))
        type = narrowed;
  return unified;
}

/// Joins the operands that the op wants to have one type. They were written
/// alike, and it takes a precise type for all of them but not for one alone.
Types Inquiry::joinTied(const Types &operands) {
  Types unified = operands;
  for (auto [index, written] : llvm::enumerate(writtenOperands)) {
    auto setAlike = [&](Type type) {
      Types types = unified;
      for (auto [other, otherWritten] : llvm::zip_equal(types, writtenOperands))
        if (otherWritten == written)
          other = type;
      return types;
    };
    Type own = unified[index], joined = own;
    for (auto [other, otherWritten] : llvm::zip_equal(unified, writtenOperands))
      if (joined && otherWritten == written)
        joined = join(joined, other);
    if (!joined || joined == own)
      continue;
    Types alone = setAlike(joined);
    alone[index] = own;
    if (!attempt(alone).isAccepted && attempt(setAlike(own)).isAccepted)
      unified = setAlike(joined);
  }
  return unified;
}

/// Gives the op as many precise operands as it takes.
Inquiry::Attempt Inquiry::attemptInPart() {
  Attempt best = attempt(writtenOperands);
  if (!best.isAccepted || op->hasTrait<OpTrait::SameOperandsAndResultType>())
    return keep();
  for (bool hasChanged = true; std::exchange(hasChanged, false);) {
    for (auto [index, type] : llvm::enumerate(given)) {
      Types operands = best.operands;
      if (std::exchange(operands[index], type) == type)
        continue;
      if (Attempt next = attempt(operands); next.isAccepted) {
        best = std::move(next);
        hasChanged = true;
      }
    }
  }
  return best;
}

/// Whether the verifier's refusal of precise operands says that the op cannot
/// run on them. It may instead want them spelt differently: a `?` for each
/// index operand, or other types for block arguments or for a result that
/// cannot be refined.
bool Inquiry::isRefusalFinal() const {
  return computesTypes(op) &&
         llvm::none_of(op->getRegions(),
                       [](Region &region) {
                         return !region.empty() &&
                                llvm::any_of(region.getArgumentTypes(),
                                             isRefinable);
                       }) &&
         llvm::none_of(given, llvm::IsaPred<IndexType>) &&
         llvm::all_of(writtenResults, [](Type type) {
           return isRefinable(type) || type.isIntOrIndexOrFloat();
         });
}

bool Inquiry::contradictsItself() const {
  auto written = llvm::map_to_vector(op->getOperands(), [](Value operand) {
    Attribute constant;
    matchPattern(operand, m_Constant(&constant));
    return makeFact(operand.getType(), constant);
  });
  return !findImpliedResults(standIns, op, written) ||
         Inquiry(standIns, op, written)
             .attempt(writtenOperands)
             .hasContradiction;
}

/// With its sizes spelt out, the op's verifier can also check them.
void Inquiry::tryToDropSizes(Typing &typing, Type result) {
  Trial trial(standIns, op);
  present(trial, given, /*showsConstants=*/false);
  Block scratch;
  Operation *copy = op->clone();
  scratch.push_back(copy);
  SmallVector<Value> dropped;
  dropSizeOperands(copy, result, dropped);
  typing.dropsSizes = succeeded(copy->getName().verifyInvariants(copy));
  if (!typing.dropsSizes)
    typing.problem = std::make_unique<std::string>(trial.takeMessage());
}

void Inquiry::fold(Typing &typing) {
  SmallVector<Attribute> constants(op->getNumResults());
  if (!op->hasTrait<OpTrait::ConstantLike>() && !isFoldable(op, typing.results))
    return;
  bool isKnown = hasKnownFolder(op);
  if (op->hasTrait<OpTrait::ConstantLike>()) {
    matchPattern(op, m_Constant(&constants[0]));
  } else if (Attribute own = isKnown ? foldKnownOp(op, facts) : Attribute()) {
    constants[0] = own;
  } else if (llvm::any_of(facts, getConstant) ||
             (llvm::any_of(given, isRefinable) &&
              llvm::none_of(typing.results, isTensor))) {
    Trial trial(standIns, op);
    for (auto [index, use] : llvm::enumerate(op->getOpOperands())) {
      Type type = typing.operands[index];
      trial.replace(use, type,
                    type == given[index] ? getWholeConstant(facts[index])
                                         : nullptr);
    }
    trial.setResultTypes(typing.results);
    constants = trial.fold();
  }
  for (auto [fact, constant] : llvm::zip_equal(typing.facts, constants))
    if (isa_and_present<TypedAttr>(constant) || (isKnown && constant))
      fact = makeFact(getType(fact), constant);
}

Typing Inquiry::run() {
  Typing typing;
  Attempt answer = keep();
  if (isUnderstood(op) &&
      (llvm::any_of(given, isRefinable) || llvm::any_of(known, isRefinable))) {
    std::optional<Types> implied = findImpliedResults(standIns, op, facts);
    bool hasConflict = !implied;
    known = implied.value_or(writtenResults);
    Attempt full = hasConflict ? attempt(given) : attemptInFull();
    // The ops whose shape we compute ourselves take any true result type.
    if (hasKnownShape(op) && !hasConflict &&
        (!full.isAccepted || full.results != known))
      full.isImpossible = full.hasContradiction = true;
    if ((hasConflict || full.hasContradiction) && contradictsItself()) {
      typing.contradictsItself = true;
    } else if (hasConflict || full.isImpossible ||
               (!full.isAccepted && !full.hasInferred &&
                given != writtenOperands && isRefusalFinal())) {
      typing.problem = std::make_unique<std::string>(full.message);
    } else {
      answer = full.isAccepted ? std::move(full) : attemptInPart();
      bool hidesConstant = llvm::any_of(op->getOpOperands(), [&](auto &use) {
        return getWholeConstant(facts[use.getOperandNumber()]) &&
               !isLiteral(use.get());
      });
      if (hidesConstant) {
        Attempt blind = attempt(answer.operands, /*showsConstants=*/false);
        typing.needsConstants =
            !blind.isAccepted || blind.results != answer.results;
      }
    }
  }

  if (hasSizeOperands(op) && answer.inferred != writtenResults)
    tryToDropSizes(typing, answer.inferred.front());
  if (typing.problem || typing.contradictsItself) {
    known = writtenResults;
    answer = keep();
  }
  typing.operands.assign(ArrayRef(answer.operands));
  typing.results.assign(ArrayRef(answer.results));
  for (Type type : answer.inferred)
    typing.facts.push_back(makeFact(type));
  if (!typing.problem)
    fold(typing);
  return typing;
}

Typing refine::findTyping(StandIns &standIns, Operation *op,
                          ArrayRef<Fact> operands) {
  return Inquiry(standIns, op, operands).run();
}
