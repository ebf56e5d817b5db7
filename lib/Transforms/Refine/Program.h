//===- Program.h - Where values go in a module ------------------*- C++ -*-===//
//
// The IR as the analysis reads it. It is worked out once for each function, and
// shared by all the lists of argument types that the function is analysed for.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_TRANSFORMS_REFINE_PROGRAM_H
#define SUBTYPE_TRANSFORMS_REFINE_PROGRAM_H

#include "lib/Transforms/Refine/Precision.h"
#include "mlir/IR/BuiltinOps.h"
#include "mlir/Interfaces/FunctionInterfaces.h"

#include <deque>

namespace subtype::refine {

struct Body;

/// The number of a value in its body.
using Slot = unsigned;

/// One unit of work for the analysis: an op, or an *edge*, by which a branch, a
/// yield or a return hands an operand on to another value.
struct Step {
  enum Kind : uint8_t {
    /// It keeps its types, but for what its edges change.
    Opaque,
    /// `findTyping` types it.
    Computed,
    Cast,
    Call,
    /// The operand `firstInput` goes to the slot `firstResult`.
    Edge
  };
  Kind kind;
  /// For an edge: the operand is written with the type of its target, and has
  /// to keep having it.
  bool isExact = false;
  /// For an edge, the op whose verifier compares its two ends.
  Operation *op;
  /// Where its operands start in `Body::inputs`.
  unsigned firstInput;
  /// Its results have consecutive slots.
  Slot firstResult;
  Body *callee = nullptr;
};

/// The values and steps of one function, or of all that a module holds outside
/// its functions.
struct Body {
  struct SlotInfo {
    /// Null for a result of the function.
    Value value;
    Type written;
    /// Nothing is known of it but its written type.
    bool isFixed;
    /// It stands for a value that is used before it has a slot of its own.
    bool isEarly = false;
  };
  struct Input {
    OpOperand *use;
    Slot slot;
  };

  ArrayRef<Input> getInputs(const Step &step) const {
    return ArrayRef(inputs).slice(step.firstInput, step.op->getNumOperands());
  }
  auto getParameters() const { return llvm::seq<Slot>(numParameters); }
  auto getResults() const {
    return llvm::seq<Slot>(numParameters, numParameters + numResults);
  }

  std::optional<Slot> findSlot(Value value);

  Operation *op;
  /// The first slots are the parameters, and then the results.
  unsigned numParameters = 0, numResults = 0;
  /// Something other than the calls that we see relies on its signature.
  bool isPublic = true, isReferenced = false;
  /// It leaves only by returns that we see.
  bool hasKnownResults = true;
  std::vector<SlotInfo> slots;

  std::vector<Input> inputs;
  /// Each step comes after those that define its operands.
  std::vector<Step> steps;

private:
  /// Holds the first `numIndexed` slots. Most values are used soon after their
  /// definition, and are found without it.
  DenseMap<Value, Slot> slotOfValue;
  unsigned numIndexed = 0;
};

/// The position of a call's first argument among its operands.
unsigned getFirstArgument(Operation *call);

/// The bodies of a module and of the symbol tables in it.
class Program {
public:
  Program(ModuleOp module, bool changesPublicFunctions);

  /// The body of the function that `op` calls, if its operands and results are
  /// plainly those of the function.
  Body *getCallee(Operation *op);
  Body *getBody(Operation *op) const { return bodyOfOp.lookup(op); }

  /// The module's own comes first.
  std::deque<Body> bodies;
  SymbolTableCollection symbols;

private:
  void addFunctions(Operation *table);
  void findReferences(ModuleOp module);

  DenseMap<Operation *, Body *> bodyOfOp;
};

} // namespace subtype::refine

#endif // SUBTYPE_TRANSFORMS_REFINE_PROGRAM_H
