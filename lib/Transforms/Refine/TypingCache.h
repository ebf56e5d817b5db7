//===- TypingCache.h - Typing each kind of op once --------------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_REFINE_TYPINGCACHE_H
#define SUBTYPE_TRANSFORMS_REFINE_TYPINGCACHE_H

#include "lib/Transforms/Refine/Typing.h"

#include <deque>

namespace subtype::refine {

/// Remembers what `findTyping` has said.
class TypingCache {
public:
  explicit TypingCache(MLIRContext *context) : standIns(context) {}

  /// The result lives as long as this object. No op that it was asked about may
  /// change before the last question.
  const Typing &getTyping(Operation *op, ArrayRef<Fact> operands);

  StandIns standIns;

private:
  /// An op with facts. Questions are equal if the ops differ only in their
  /// values, so the layers of a large model are each typed once.
  struct Question {
    Operation *op;
    ArrayRef<Fact> operands;
    unsigned hash;
  };
  struct QuestionInfo {
    static Question getEmptyKey() { return {nullptr, {}, 0}; }
    static Question getTombstoneKey() { return {nullptr, {}, 1}; }
    static unsigned getHashValue(const Question &key) { return key.hash; }
    static bool isEqual(const Question &left, const Question &right);
  };

  llvm::BumpPtrAllocator allocator;
  std::deque<Typing> typings;
  DenseMap<Question, const Typing *, QuestionInfo> answers;
};

} // namespace subtype::refine

#endif // SUBTYPE_TRANSFORMS_REFINE_TYPINGCACHE_H
