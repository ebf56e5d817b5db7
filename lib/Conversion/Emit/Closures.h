//===- Closures.h - Calling a function that is not known --------*- C++ -*-===//
//
// A closure is the address of a constant *table*, followed by the values that
// it holds. Slot k of the table is the code that applies the closure to k
// arguments, so a call tests no arity: if k is too small, that code builds a
// partial application, and if too large, it calls the result. Slot 0 is the
// code for exactly as many arguments as are missing, however many that is.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_CONVERSION_EMIT_CLOSURES_H
#define SUBTYPE_CONVERSION_EMIT_CLOSURES_H

#include "lib/Conversion/Emit/CodeBuilder.h"

#include <map>

namespace subtype {

/// Builds closures, calls through them, and the tables that they point to.
class Closures {
public:
  explicit Closures(CodeBuilder &code) : code(code) {}

  /// Returns the table for closures that lack `missing` arguments. `entry`
  /// takes such a closure and those arguments as words, and returns a word.
  mlir::StringAttr addTable(mlir::StringAttr entry, unsigned missing);

  mlir::Value build(mlir::StringAttr table, llvm::ArrayRef<mlir::Value> held);

  /// Applies a closure. A tail call ends the block and returns null.
  mlir::Value apply(mlir::Value closure, llvm::ArrayRef<mlir::Value> arguments,
                    bool isTail);

  /// Defines the tables, which need only as many slots as the program uses.
  void finish();

private:
  /// The table for a closure that lacks `arity` arguments, once `held` of them
  /// have been given. If `held` is not zero, the object is a partial
  /// application, which stores that closure and those arguments.
  struct Table {
    mlir::StringAttr name, entry;
    unsigned arity, held;
  };
  mlir::Value callSlot(mlir::Value closure, unsigned slot,
                       llvm::ArrayRef<mlir::Value> arguments, bool isTail);
  /// Returns the shared code called `name`, which takes a closure and `count`
  /// arguments.
  mlir::StringAttr
  getStub(const llvm::Twine &name, unsigned count,
          llvm::function_ref<void(mlir::Value, llvm::ArrayRef<mlir::Value>)>
              buildBody);
  mlir::StringAttr getSlot(const Table &table, unsigned count);
  mlir::StringAttr getPartialTable(unsigned arity, unsigned held);

  CodeBuilder &code;
  llvm::SmallVector<Table> tables;
  std::map<std::pair<unsigned, unsigned>, mlir::StringAttr> partialTables;
  llvm::DenseMap<mlir::StringAttr, mlir::StringAttr> constantClosures;
  llvm::StringMap<mlir::StringAttr> stubs;
  unsigned lastSlot = 0;
};

} // namespace subtype

#endif // SUBTYPE_CONVERSION_EMIT_CLOSURES_H
