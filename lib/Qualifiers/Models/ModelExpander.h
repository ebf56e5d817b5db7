//===- ModelExpander.h - From a model to instructions -----------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_MODELS_MODELEXPANDER_H
#define SUBTYPE_QUALIFIERS_MODELS_MODELEXPANDER_H

#include "lib/Qualifiers/Models/Format.h"
#include "lib/Qualifiers/Models/Modelling.h"

#include "llvm/ADT/DenseMap.h"

namespace subtype::qualifiers {

/// Appends the instructions that models stand for to bodies.
class ModelExpander {
public:
  ModelExpander(Summary &program, Modelling &modelling);

  /// Takes the instructions out of `body`, which the methods below then refill.
  llvm::ArrayRef<Instruction> open(Body &body);

  /// Emits what stands for `instruction`, a call, which includes the call
  /// itself unless the model is complete. Sinks get the step `sinkStep`.
  void expandCall(Instruction instruction, const Model &model, Step sinkStep);
  /// Emits the sources that apply at the start of the body.
  void expandEntry(const Model &model);
  /// Emits what stands for `instruction`, the address of a global.
  void expandVariable(Instruction instruction, const Model &model);
  /// Emits what a validator has shown where `instruction` tests its result.
  void expandTest(Instruction instruction, const Model &model);
  /// Marks the numbers that a call passes to a formatter of the user's.
  void convertNumbers(Instruction instruction, size_t format);

private:
  /// One value that a selector picks.
  struct Selected {
    Value value;
    bool isPointer;
    /// A format converts it to or from a number.
    bool isNumber = false;
  };

  void start(Id at, Id symbol);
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
  Id addEndpoint(const Model::Endpoint &endpoint, Step step,
                 const llvm::Twine &subject);
  bool applies(const Model::Endpoint &endpoint) const;
  void emitSink(const Model::Endpoint &sink, Step step);
  void emitSources(const Model &model);
  void emitData(const Model &model);
  void emitPointers(const Model &model);
  void emitCallbacks(const Model &model);
  void emitClean(const Model::Sanitizer &sanitizer);
  void sanitize(const Model &model);

  Summary &program;
  Modelling &modelling;
  llvm::DenseMap<Id, Id> fieldsByName, symbolsByName;
  /// The state of each function, as the current body sees it. Callers that each
  /// run `strtok` over a string of their own thus stay apart.
  llvm::DenseMap<Id, Value> states;

  Body *body = nullptr;
  std::vector<Instruction> original;

  // The call that is being expanded.
  Call call;
  Value result = noValue;
  Id site = noId, through = noId;
  size_t firstFormatted = 0;
  llvm::SmallVector<Conversion> conversions;
  /// What leads from the function's own result to the one that is sanitised.
  llvm::SmallVector<Instruction, 1> resultCuts;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_MODELS_MODELEXPANDER_H
