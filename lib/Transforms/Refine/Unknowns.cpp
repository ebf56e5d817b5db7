//===- Unknowns.cpp - Result types that are not written at all ------------===//

#include "lib/Transforms/Refine/Unknowns.h"

#include "mlir/Interfaces/InferTypeOpInterface.h"

using namespace subtype;
using namespace subtype::refine;

/// The types to try for an unknown result: those of the operands, with or
/// without their shapes, and for an op that infers shapes also indices and
/// truth values.
static SetVector<Type> getGuesses(Operation *op, ArrayRef<Fact> operands) {
  SetVector<Type> guesses;
  for (Type type : llvm::map_range(operands, getType)) {
    if (isTensor(type))
      guesses.insert(
          UnrankedTensorType::get(cast<TensorType>(type).getElementType()));
    guesses.insert(type);
  }
  Builder builder(op->getContext());
  if (isa<InferShapedTypeOpInterface>(op))
    for (Type element : {builder.getI32Type(), builder.getI1Type()})
      guesses.insert(UnrankedTensorType::get(element));
  if (guesses.empty())
    guesses.insert(builder.getNoneType());
  return guesses;
}

std::optional<std::string> refine::fillInResults(StandIns &standIns,
                                                 Operation *op,
                                                 ArrayRef<Fact> operands,
                                                 Types &results) {
  Trial trial(standIns, op);
  for (auto [use, fact] : llvm::zip_equal(op->getOpOperands(), operands))
    trial.replace(use, getType(fact), getConstant(fact));
  const Types written = results;
  auto fillWith = [&](Type filler) {
    Types filled = written;
    llvm::replace(filled, Type(), filler);
    return filled;
  };
  auto getProblem = [&](StringRef message) {
    return message.empty() ? "it does not say what type they give"
                           : withoutOpName(message, op).str();
  };

  // Inference may crash on operands that the verifier refuses, and the verifier
  // needs some results. If it takes no guess, the guesses may be at fault.
  // Then an op that infers whole types is asked all the same, unless the
  // complaint is the one that ODS generates for an operand.
  SetVector<Type> guesses = getGuesses(op, operands);
  std::string complaint;
  const auto *guess = llvm::find_if(guesses, [&](Type filler) {
    trial.setResultTypes(fillWith(filler));
    bool isAccepted = trial.verifyAlone();
    // A complaint about the guess itself tells the user least.
    std::string message = trial.takeMessage();
    if (complaint.empty() ||
        withoutOpName(complaint, op).starts_with("result #"))
      complaint = std::move(message);
    return isAccepted;
  });
  bool infersWholeTypes = isa<InferTypeOpInterface>(op);
  if (guess == guesses.end() &&
      (!infersWholeTypes || isa<InferShapedTypeOpInterface>(op) ||
       withoutOpName(complaint, op).starts_with("operand #")))
    return getProblem(complaint);

  if (!infersWholeTypes) {
    // Of the guess, only the elements count.
    if (!isTensor(*guess) && written != fillWith(*guess))
      return getProblem({});
    if (isTensor(*guess))
      trial.setResultTypes(fillWith(
          UnrankedTensorType::get(cast<TensorType>(*guess).getElementType())));
    results = findImpliedResults(standIns, op, operands)
                  .value_or(Types(op->getResultTypes()));
  }
  if (infersWholeTypes || isa<InferShapedTypeOpInterface>(op)) {
    bool hasFailed = !trial.infer(results);
    std::string message = trial.takeMessage();
    if (llvm::is_contained(results, Type()) || (hasFailed && !message.empty()))
      return getProblem(message);
  }

  for (auto [result, exact] : llvm::zip_equal(results, written))
    if (exact)
      result = exact;
  trial.setResultTypes(results);
  if (trial.verifyAlone() && trial.verifyWithRegions())
    return std::nullopt;
  return getProblem(trial.takeMessage());
}
