//===- Functions.h - What each function takes and returns -------*- C++ -*-===//
//
// Every definition, lambda and delay of the erased program becomes a function
// whose first parameters are the values that it captures. A call that knows its
// function passes them directly, so most lambdas never need a closure.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_CONVERSION_EMIT_FUNCTIONS_H
#define SUBTYPE_CONVERSION_EMIT_FUNCTIONS_H

#include "lib/Conversion/Erase/Eraser.h"
#include "llvm/ADT/SetVector.h"

#include <deque>

namespace subtype {

/// How a function returns its value. A tail call passes the result on
/// unchanged, so a function must agree on this with those that it calls last.
/// The code behind a closure always returns a word.
struct Result {
  /// Where the returns of one function differ, the later kind is taken. `Never`
  /// is for a function that does not return. `Tuple` and `Number` are returned
  /// in registers, without a box. `Forced` is a `Word` that must stay one, as
  /// after a tail call of a closure.
  enum Kind : uint8_t { Never, Tuple, Word, Number, Forced } kind = Never;
  /// The number of words in a `Tuple`, and otherwise zero.
  unsigned size = 0;
  /// The type of a `Number`, and otherwise null.
  mlir::Type type;

  bool operator==(const Result &) const = default;
};

/// A definition, lambda or delay, and how it is called.
struct Function {
  explicit Function(mlir::Operation *op) : op(op) {}

  mlir::Region &getBody() const { return op->getRegion(0); }
  unsigned getArity() const { return getBody().getNumArguments(); }

  mlir::Operation *op;
  /// The definition that it stands in.
  mlir::StringAttr owner;
  /// Its name in the LLVM dialect, once it has one.
  mlir::StringAttr symbol;
  /// The values from outside that it uses. If it uses a lambda that has no
  /// closure of its own, it captures what that lambda captures.
  llvm::SmallVector<mlir::Value> captures;
  /// Whether its closure is always built, so that other functions capture that
  /// one value. So it is for a delay, and for a lambda with many captures.
  bool hasOwnClosure = false;
  bool callsItselfLast = false;
  Result result;
};

/// Whether `value` costs less to make again than to capture.
bool isConstant(mlir::Value value, const Definitions &definitions);

/// Whether `op` is a lambda that `Functions` has found to be a *join point*:
/// each use calls it for the value of the block that it stands in. The cases of
/// a pattern match share code in this way. It becomes a block, not a function.
bool isJoinPoint(mlir::Operation *op);

/// If callers pass the tuple `parameter` as separate elements, returns the op
/// that takes it apart. Otherwise returns null.
UntupleOp getSpread(mlir::BlockArgument parameter);

/// Finds the functions of a program, with what each captures and returns.
class Functions {
public:
  /// Analyses `roots` and all that they reach.
  Functions(llvm::ArrayRef<mlir::Operation *> roots,
            const Definitions &definitions, Layout &layout);

  Function &get(mlir::Operation *op) { return *byOp.at(op); }
  /// The definition, lambda or delay that `value` is known to be, or null.
  Function *lookup(mlir::Value value);

  /// The selectors of the structs that are built, each set once.
  llvm::ArrayRef<mlir::ArrayAttr> getShapes() const {
    return shapes.getArrayRef();
  }

private:
  Function &add(mlir::Operation *op);
  void collect(Function &function, mlir::Region &region);
  bool markJoinPoint(LambdaOp lambda);
  void findCaptures(Function &function);
  void findResults();
  void visitTails(Function &function, mlir::Region &region);

  const Definitions &definitions;
  Layout &layout;
  std::deque<Function> functions;
  llvm::DenseMap<mlir::Operation *, Function *> byOp;
  llvm::DenseMap<mlir::Region *, Function *> byRegion;
  llvm::DenseMap<Function *, llvm::SetVector<mlir::Value>> freeValues;
  llvm::DenseSet<Function *> hasCaptures;
  llvm::DenseSet<mlir::Operation *> examinedLambdas;
  llvm::DenseMap<Function *, llvm::SmallVector<Function *, 2>> tailCallers;
  llvm::SetVector<mlir::ArrayAttr> shapes;
};

} // namespace subtype

#endif // SUBTYPE_CONVERSION_EMIT_FUNCTIONS_H
