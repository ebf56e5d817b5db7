//===- TypingCache.cpp - Typing each kind of op once ----------------------===//

#include "lib/Transforms/Refine/TypingCache.h"

using namespace subtype;
using namespace subtype::refine;

bool TypingCache::QuestionInfo::isEqual(const Question &left,
                                        const Question &right) {
  Operation *first = left.op, *second = right.op;
  if (left.hash != right.hash || left.operands != right.operands)
    return false;
  if (first == second || !first || !second)
    return first == second;
  // A constant is shown to the op in the way of whatever defines it.
  auto getSource = [](Value value) {
    Operation *definition = value.getDefiningOp();
    return definition ? definition->getName().getAsOpaquePointer() : nullptr;
  };
  for (auto [fact, one, other] : llvm::zip_equal(
           left.operands, first->getOperands(), second->getOperands()))
    if (one.getType() != other.getType() ||
        (fact.constant && getSource(one) != getSource(other)))
      return false;
  return first->getName() == second->getName() && first->getNumRegions() == 0 &&
         first->getRawDictionaryAttrs() == second->getRawDictionaryAttrs() &&
         first->getResultTypes() == second->getResultTypes() &&
         first->getName().compareOpProperties(first->getPropertiesStorage(),
                                              second->getPropertiesStorage());
}

const Typing &TypingCache::getTyping(Operation *op, ArrayRef<Fact> operands) {
  SmallVector<const void *, 12> parts = {
      op->getName().getAsOpaquePointer(),
      op->getRawDictionaryAttrs().getAsOpaquePointer(),
      op->getNumRegions() != 0 ? op : nullptr};
  for (auto [fact, value] : llvm::zip_equal(operands, op->getOperands()))
    parts.append({fact.type, fact.constant, value.getType().getImpl()});
  for (Type type : op->getResultTypes())
    parts.push_back(type.getImpl());
  unsigned hash = llvm::hash_combine_range(parts) ^ op->hashProperties();

  if (const Typing *answer = answers.lookup({op, operands, hash}))
    return *answer;
  typings.push_back(findTyping(standIns, op, operands));
  answers[{op, operands.copy(allocator), hash}] = &typings.back();
  return typings.back();
}
