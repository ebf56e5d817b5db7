//===- ModelExpander.h - From a model to instructions -----------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_MODELS_MODELEXPANDER_H
#define SUBTYPE_QUALIFIERS_MODELS_MODELEXPANDER_H

#include "lib/Qualifiers/Models/Config.h"
#include "lib/Qualifiers/Models/Format.h"
#include "lib/Qualifiers/Summary/Summary.h"

#include "llvm/ADT/DenseMap.h"

namespace subtype::qualifiers {

/// Appends the instructions that models stand for to bodies.
class ModelExpander {
public:
  explicit ModelExpander(Summary &program);

  /// Emits what stands for `instruction`, a call, which includes the call
  /// itself unless the model is complete. Sinks get the step `sinkStep`.
  void expandCall(Body &body, Instruction instruction, const Model &model,
                  Step sinkStep);
  /// Emits the sources that apply at the start of `body`.
  void expandEntry(Body &body, const Model &model);
  /// Emits what stands for `instruction`, the address of a global.
  void expandVariable(Body &body, Instruction instruction, const Model &model);
  /// Marks the numbers that a call passes to a formatter of the user's.
  void convertNumbers(Body &body, Instruction instruction, size_t format);

private:
  /// One value that a selector picks.
  struct Selected {
    Value value;
    bool isPointer;
    /// A format converts it to or from a number.
    bool isNumber = false;
  };

  void start(Body &target, Id at, Id symbol);
  Value emit(Opcode opcode, Value target, Value source, Id detail = noId,
             Id at = noId);
  Value addValue() { return body->valueCount++; }
  Id addSite(Step step, const llvm::Twine &subject);

  void readFormat(const Model &model);
  /// With `isTarget`, a pointer that is loaded may be one that the call stored.
  llvm::SmallVector<Selected> select(const Selector &selector,
                                     unsigned skippedLoads = 0,
                                     bool isTarget = false);
  void sendData(Value source, const Selector &to);
  void emitEndpoints(const Model &model, Step sinkStep);
  void emitTransfers(const Model &model);
  void sanitize(const Model &model);

  Summary &program;
  llvm::DenseMap<Id, Id> fieldsByName;
  /// The state of each function, as the current body sees it. Callers that each
  /// run `strtok` over a string of their own thus stay apart.
  llvm::DenseMap<Id, Value> states;

  // The call that is being expanded.
  Body *body = nullptr;
  Call call;
  Value result = noValue;
  Id site = noId, through = noId;
  size_t firstFormatted = 0;
  llvm::SmallVector<Conversion> conversions;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_MODELS_MODELEXPANDER_H
