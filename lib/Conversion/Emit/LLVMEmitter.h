//===- LLVMEmitter.h - From erased IR to the LLVM dialect -------*- C++ -*-===//

#ifndef SUBTYPE_CONVERSION_EMIT_LLVMEMITTER_H
#define SUBTYPE_CONVERSION_EMIT_LLVMEMITTER_H

#include "lib/Conversion/Emit/CCalls.h"
#include "lib/Conversion/Emit/Closures.h"
#include "lib/Conversion/Emit/Functions.h"

namespace subtype {

/// Appends code for the erased program to its module. Ops of other dialects are
/// copied into that code as they are, for `lowerForeignOps` to deal with.
class LLVMEmitter {
public:
  LLVMEmitter(mlir::ModuleOp module, llvm::ArrayRef<mlir::Operation *> roots,
              const Definitions &definitions, Layout &layout,
              Positions &positions, const Machine &machine);

  /// Emits the C `main`, which runs `entry`. It prints the result if `printed`,
  /// its type, is not null.
  void emitMain(mlir::Operation *entry, mlir::Type printed);
  /// Emits a definition for other modules, or another dialect's function.
  void emitRoot(mlir::Operation *root);
  /// Emits all that the above have asked for.
  mlir::LogicalResult finish();

private:
  using Value = mlir::Value;
  using Values = llvm::SmallVector<Value>;

  // Functions and calls: EmitFunctions.cpp.
  mlir::StringAttr getSymbol(Function &function);
  mlir::Type getResultType(const Function &function);
  llvm::SmallVector<mlir::Type> getParameterTypes(const Function &function);
  void emitFunction(Function &function);
  void emitForeignFunction(mlir::Operation *op);
  void emitReturn(Value value);
  /// Converts captures and arguments to what `function` takes.
  Values pass(const Function &function, llvm::ArrayRef<Value> inputs);
  /// A tail call ends the block and returns null, as does each `emit` below.
  Value emitCall(Function &callee, llvm::ArrayRef<Value> inputs, bool isTail);
  Value emitApply(ApplyOp op, bool isTail);
  Value emitClosure(Function &function, llvm::ArrayRef<Value> arguments);
  mlir::StringAttr getTable(Function &function, unsigned numHeld);
  void emitDelayEntry(Function &function, Value closure);
  Value emitGlobalValue(Function &definition);
  /// Emits the body of a lazy value: it runs `compute` on the first call only,
  /// and returns the result of `load`. `state` points to a word that records
  /// this, and `what` names the value in the error if it needs itself.
  void emitOnce(Value state, const llvm::Twine &what,
                llvm::function_ref<void()> compute,
                llvm::function_ref<Value()> load);

  // Everything else: EmitOps.cpp.
  mlir::Type getStorageType(Value value);
  Value lookup(Value value);
  Values lookup(mlir::ValueRange range);
  /// The value of `region` goes to `exit`, or is returned if that is null.
  void emitRegion(mlir::Region &region, mlir::Block *exit);
  void emitBlock(mlir::Block &block, mlir::Block *exit);
  Value emitValue(mlir::Operation *op);
  void emitJoinPoint(LambdaOp op, mlir::Block *exit);
  void emitBranches(mlir::Operation *op, mlir::Block *exit);
  /// The words of the object that `op` builds.
  struct Object {
    /// A tag or a length that comes before the fields.
    std::optional<int64_t> header;
    /// A null field is an offset that this struct does not use.
    Values fields;
    /// The constructor's tag, if that is kept in the low bits of the address.
    int64_t tag = 0;
  };
  Object describeObject(mlir::Operation *op);
  Value emitObject(mlir::Operation *op);
  std::optional<StaticWord> findStaticWord(Value value);
  /// Defines the object as constant data, if all its fields are.
  bool emitStaticObject(mlir::Operation *op);
  Value emitCCall(mlir::Operation *op);
  void emitForeignOp(mlir::Operation *op);
  /// The type that another dialect's op sees `value` at.
  mlir::Type getVisibleType(Value value);
  Value bridge(Value value, mlir::Type type);

  const Definitions &definitions;
  Layout &layout;
  Positions &positions;
  Functions functions;
  CodeBuilder code;
  Closures closures;
  CCalls cCalls;
  std::deque<Function *> pending;
  llvm::DenseSet<Function *> exported;
  llvm::DenseMap<std::pair<Function *, unsigned>, mlir::StringAttr> tables;
  llvm::DenseMap<Function *, mlir::StringAttr> getters;
  llvm::DenseMap<Value, StaticWord> staticObjects;
  llvm::DenseSet<mlir::Type> reportedTypes;
  /// Other dialects' functions that now have a copy. They stay until the end,
  /// for the sake of the lambdas in them.
  llvm::SmallVector<mlir::Operation *> replaced;
  bool hasFailed = false;

  /// The function that is being emitted.
  Function *current = nullptr;
  /// The block that a tail call of itself jumps to.
  mlir::Block *loop = nullptr;
  llvm::DenseMap<Value, Value> values;
  llvm::DenseMap<mlir::Block *, mlir::Block *> blocks;
  llvm::DenseMap<Value, mlir::Block *> joinPoints;
};

} // namespace subtype

#endif // SUBTYPE_CONVERSION_EMIT_LLVMEMITTER_H
