//===- CodeBuilder.h - Building the LLVM dialect ----------------*- C++ -*-===//
//
// The few instructions that generated code is made of, in terms of words and
// objects.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_CONVERSION_EMIT_CODEBUILDER_H
#define SUBTYPE_CONVERSION_EMIT_CODEBUILDER_H

#include "lib/Conversion/Target/Positions.h"
#include "llvm/ADT/StringSet.h"

namespace subtype {

/// The linkage and the calling convention of a generated function.
enum class FunctionKind : uint8_t {
  // The first three have the convention that guarantees tail calls, and the
  // last two have C's.
  Internal,
  Exported,
  NotInlined,
  InternalC,
  ExportedC
};

/// Whether a word of an object may change after it is first stored.
enum class Mutability : uint8_t { Immutable, Mutable };

/// A word that is known before the program runs: a number, plus the address of
/// `symbol` unless that is null.
struct StaticWord {
  mlir::StringAttr symbol;
  int64_t number = 0;
};

/// Builds functions, constant objects and instructions. All that it knows of a
/// program is that each value fits a word.
class CodeBuilder : public mlir::ImplicitLocOpBuilder {
  using Block = mlir::Block;
  using StringAttr = mlir::StringAttr;
  using Type = mlir::Type;
  using Value = mlir::Value;
  using ValueRange = mlir::ValueRange;

public:
  /// Appends to `module`, whose ops of other dialects keep their names.
  CodeBuilder(mlir::ModuleOp module, Positions &positions);
  /// Adds what could not be known until all code was built.
  void finish();

  static Type getWordType(mlir::MLIRContext *context);
  Type getWordType() { return getWordType(getContext()); }
  /// The type in which `size` words are returned together.
  Type getPackType(unsigned size);

  //===--------------------------------------------------------------------===//
  // Symbols
  //===--------------------------------------------------------------------===//

  /// Returns a name that no C function can have and nothing else has yet.
  StringAttr reserveName(const llvm::Twine &stem);
  /// Starts a function and moves into it. `result` may be null.
  llvm::SmallVector<Value>
  beginFunction(StringAttr name, Type result, mlir::TypeRange parameters,
                FunctionKind kind = FunctionKind::Internal);
  /// Defines a constant object.
  void addObject(StringAttr name, llvm::ArrayRef<StaticWord> words);
  /// Defines a variable that starts as zero.
  StringAttr addVariable(const llvm::Twine &stem, Type type);

  Value addressOf(StringAttr name);
  /// The address of constant bytes, aligned to a word.
  Value bytes(llvm::StringRef contents);
  /// Names a constant word that is followed by `rest`.
  StringAttr getWordAndBytes(int64_t word, llvm::StringRef rest);
  Value materialize(StaticWord word);

  //===--------------------------------------------------------------------===//
  // Values
  //===--------------------------------------------------------------------===//

  Value integer(int64_t value);
  Value number(Type type, mlir::Attribute value);
  Value null();
  Value poison(Type type);
  /// Gives the bits of `value` another type. A value that is larger than a word
  /// is put on the heap to make it one, and read back from there.
  Value cast(Value value, Type type);
  Value isNonZero(Value value);
  Value mask(Value value, int64_t bits);
  Value widenFloat(Value value);
  Value pack(ValueRange words);
  Value unpack(Value pack, unsigned index);

  Value allocate(unsigned words);
  /// Allocates an immutable object. A null field is left unset.
  Value buildObject(llvm::ArrayRef<Value> fields);
  /// An unranked memref points to its sizes, which MLIR puts on the stack.
  /// Returns it with a copy of them that outlives the frame.
  Value moveDescriptorToHeap(Value unranked);
  Value offset(Value address, int64_t bytes);
  Value offsetByWords(Value address, Value words);
  Value load(Type type, Value object, unsigned index,
             Mutability mutability = Mutability::Immutable);
  void store(Value value, Value object, unsigned index,
             Mutability mutability = Mutability::Immutable);
  void copyWords(Value to, Value from, unsigned count);

  //===--------------------------------------------------------------------===//
  // Control
  //===--------------------------------------------------------------------===//

  /// Appends a block to the current function, and stays where it is.
  Block *addBlock(mlir::TypeRange arguments = {});
  void jump(Block *target, ValueRange arguments = {});
  void branch(Value condition, Block *ifTrue, Block *ifFalse);
  void dispatch(Value value, llvm::ArrayRef<int64_t> cases,
                llvm::ArrayRef<Block *> targets, Block *otherwise);
  void returnValue(ValueRange value);

  /// A function of the program: a symbol, or an address that was loaded.
  using Callee = llvm::PointerUnion<StringAttr, Value>;
  Value call(Callee callee, Type result, ValueRange arguments);
  /// Calls and returns, taking no stack.
  void tailCall(Callee callee, Type result, ValueRange arguments);
  /// Passes the values as they are, and declares the function if need be.
  /// `result` may be null. `attributes` has a dictionary for each argument.
  Value callC(llvm::StringRef name, Type result, ValueRange arguments,
              mlir::ArrayAttr attributes = {});
  /// Whether the module defines `name` in a dialect that is still to be
  /// lowered, which will not give it C's convention.
  bool isLoweredLater(llvm::StringRef name) const {
    return loweredLater.contains(name);
  }

  /// Stops the program at the current location, and ends the block.
  void fail(llvm::StringRef message, Value detail = {});
  /// Stores the current location at run time, so that an error inside the
  /// prelude is reported there. Positions.h explains this.
  void notePosition();

private:
  Value toWord(Value value);
  Value fromWord(Value word, Type type);
  mlir::Operation *buildCall(Callee callee, Type result, ValueRange arguments);
  Value getPositionAddress();
  StringAttr getBytes(llvm::StringRef contents);
  void addBytes(StringAttr name, llvm::StringRef contents);

  mlir::ModuleOp module;
  Positions &positions;
  llvm::DenseSet<StringAttr> names;
  llvm::StringMap<StringAttr> constants;
  /// The type and the argument attributes that each C function is declared
  /// with, or nulls if another dialect declares it.
  llvm::StringMap<std::pair<Type, mlir::ArrayAttr>> cFunctions;
  llvm::StringSet<> loweredLater;
  StringAttr fileTable, position;
};

} // namespace subtype

#endif // SUBTYPE_CONVERSION_EMIT_CODEBUILDER_H
