//===- Analysis.h - What is known of each value -----------------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_REFINE_ANALYSIS_H
#define SUBTYPE_TRANSFORMS_REFINE_ANALYSIS_H

#include "lib/Transforms/Refine/Program.h"
#include "lib/Transforms/Refine/TypingCache.h"

namespace subtype::refine {

using solver::Propagation;

/// One analysis of a function, for the callers that pass it the same types. A
/// function that is called with `tensor<2xf32>` and with `tensor<3xf32>` has
/// two versions, and each becomes a function of its own.
struct Version {
  /// What is known of one `Step` of the body.
  struct StepState {
    const Typing *typing = nullptr;
    Version *callee = nullptr;
    /// It cannot succeed on what it is given.
    bool isFailing = false;
    /// It keeps its written types and is not reported. Either it fails but
    /// never runs, or it is an edge whose op accepts no other types.
    bool isExcused = false;
  };

  Body *body;
  /// The argument types that it is for, unless it is for all.
  std::optional<TypeRange> arguments;
  /// It has a cell for each slot and a rule for each step, starting here.
  unsigned firstCell, firstRule;
  /// The version whose call first asked for it.
  Version *creator;
  std::vector<StepState> steps;
  SmallVector<Propagation::Rule, 1> callers = {};
  /// The more general version that has taken over its callers.
  Version *successor = nullptr;
  /// It has callers that we do not see.
  bool isRoot = false;
};

/// Finds the most precise type, and the constant if there is one, of each value
/// of a program. Each value becomes a cell of a `Propagation`, and each op a
/// rule that computes its results from its operands. It does not change the IR.
class Analysis {
public:
  /// A function may have `budget` versions. Asked for one more, it gets a
  /// single one for all its callers. To keep the first ones would not be
  /// stable: the next run would find a fresh budget for the rest.
  Analysis(Program &program, unsigned budget);

  /// Reports each op that would run on shapes that do not fit.
  LogicalResult run();

  /// The versions that the roots reach, in the order in which they do. With
  /// `follows`, only through the calls that it accepts.
  SetVector<Version *> getUsedVersions(
      function_ref<bool(const Version &, const Step &)> follows = {}) const;
  Fact getFact(const Version &version, Slot slot) const {
    return propagation.get(getCell(version, slot));
  }
  Type getType(const Version &version, Slot slot) const {
    return refine::getType(getFact(version, slot));
  }
  /// The type that the operand of an edge is to have.
  Type getForwardedType(const Version &version, unsigned step) const;
  /// The step that gave a slot its type, or null.
  std::pair<const Version *, const Step *> getCause(const Version &version,
                                                    Slot slot) const;

  Program &program;
  /// How many functions went over the budget.
  unsigned numJoined = 0;

private:
  /// The versions of one body.
  struct Versions {
    DenseMap<TupleType, Version *> byArguments;
    Version *joined = nullptr;
  };

  static Propagation::Cell getCell(const Version &version, Slot slot) {
    return Propagation::Cell(version.firstCell + slot);
  }
  Version &addVersion(Body &body, std::optional<TypeRange> arguments,
                      Version *creator);
  void addRoot(Body &body);
  void replace(Version &version, Version &successor);
  Version &getVersion(Body &body, TypeRange arguments, Version *caller);
  Version &widen(ArrayRef<Version *> turns, TypeRange arguments);
  Version &getCallee(Body &body, TypeRange arguments, Version &caller);

  void runRule(Propagation::Rule rule);
  void runCall(Version &version, unsigned step, ArrayRef<Fact> operands);

  // What to do when no rule has more to say. Each returns whether it did
  // anything.
  bool excuseDeadSteps(ArrayRef<Version *> used);
  bool widenFailingRecursions(ArrayRef<Version *> used);
  bool fillEmptyCells(ArrayRef<Version *> used, bool resultsOnly);
  bool excuseRefusedEdges(ArrayRef<Version *> used);
  bool addUncalledFunctions(const SetVector<Version *> &used);

  unsigned budget;
  PrecisionOrder order;
  Propagation propagation;
  TypingCache typings;
  std::deque<Version> versions;
  DenseMap<Body *, Versions> versionsOfBody;
  std::vector<Version *> versionOfRule;
};

} // namespace subtype::refine

#endif // SUBTYPE_TRANSFORMS_REFINE_ANALYSIS_H
