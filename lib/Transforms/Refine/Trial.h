//===- Trial.h - Asking an op about other types -----------------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_REFINE_TRIAL_H
#define SUBTYPE_TRANSFORMS_REFINE_TRIAL_H

#include "lib/Transforms/Host/Threads.h"
#include "lib/Transforms/Refine/Precision.h"
#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/OwningOpRef.h"

namespace subtype::refine {

/// Keeps what this thread reports from the user, for as long as it lives.
class Silencer {
public:
  explicit Silencer(MLIRContext *context);
  Silencer(const Silencer &) = delete;
  ~Silencer();

  /// The first error since the last call.
  std::string takeMessage() { return std::exchange(message, {}); }

private:
  MLIRContext *context;
  std::string message;
  ThreadDiagnosticHandler handler;
  bool printedOps;
};

/// A message about `op` without the name that it may start with.
StringRef withoutOpName(StringRef message, Operation *op);

/// Builds an op for `constant`, by the first dialect near `use` that can.
/// Returns null if none can.
Value buildConstant(OpBuilder &builder, OpOperand &use, Attribute constant,
                    Type type);

/// Owns the dummy values that a `Trial` puts in the place of operands. They
/// live in a module of their own, and later trials reuse them.
class StandIns {
public:
  explicit StandIns(MLIRContext *context);

private:
  friend class Trial;

  OwningOpRef<ModuleOp> module;
  /// A trial uses each once, or a folder would take two operands for equal.
  SmallVector<Value> unknowns;
  /// Each for the dialects that `buildConstant` would ask first.
  DenseMap<std::tuple<Attribute, Type, Dialect *, Dialect *>, Value> constants;
};

/// Changes the types around an op for as long as it lives, so that the op's own
/// code can be asked about them: "what would you return for a
/// `tensor<2x3xf32>`, and would you verify?" Its destructor puts everything
/// back.
class Trial : public Silencer {
public:
  Trial(StandIns &standIns, Operation *op)
      : Silencer(op->getContext()), standIns(standIns), op(op) {}
  ~Trial();

  /// Replaces the operand by a value of which only `type` and `constant` are
  /// known.
  void replace(OpOperand &use, Type type, Attribute constant = {});
  void setType(Value value, Type type);
  void setResultTypes(TypeRange types);

  /// Runs the checks that MLIR makes before it lets an op infer its types.
  bool verifyAlone();
  /// Runs the other checks, but not those of nested ops.
  bool verifyWithRegions();

  /// Narrows each of `results` by what the op infers, where null stands for a
  /// type that is not known at all. Returns false if the op infers nothing.
  bool infer(SmallVectorImpl<Type> &results);
  /// The constant, or null, that the op folds each result to.
  SmallVector<Attribute> fold();
  /// The dimensions of each result that the op's size computation folds to.
  SmallVector<SmallVector<int64_t>> reify();

  /// After `infer`, a type that contradicts its result, which is left as it is.
  Type contradiction;
  unsigned contradictedResult = 0;

private:
  StandIns &standIns;
  Operation *op;
  SmallVector<std::pair<OpOperand *, Value>, 4> oldOperands;
  SmallVector<std::pair<Value, Type>, 2> oldTypes;
};

} // namespace subtype::refine

#endif // SUBTYPE_TRANSFORMS_REFINE_TRIAL_H
