//===- CodeBuilder.h - Building the LLVM dialect ----------------*- C++ -*-===//
//
// The few instructions that generated code is made of, in terms of words and
// objects. The rest of the conversion knows the LLVM dialect only through this.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_CONVERSION_EMIT_CODEBUILDER_H
#define SUBTYPE_CONVERSION_EMIT_CODEBUILDER_H

#include "lib/Conversion/Target/Positions.h"
#include "llvm/ADT/StringMap.h"

namespace subtype {

enum class FunctionKind : uint8_t {
  /// The first three have the convention that guarantees tail calls.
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
  /// Reinterprets a value, by way of a word. What is larger lives in a box.
  Value cast(Value value, Type type);
  Value isNonZero(Value value);
  Value mask(Value value, int64_t bits);
  Value widenFloat(Value value);
  Value pack(ValueRange words);
  Value unpack(Value pack, unsigned index);

  Value allocate(unsigned words);
  /// Allocates an immutable object. A null field is left unset.
  Value buildObject(llvm::ArrayRef<Value> fields);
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
  /// Declares the function if need be. `result` may be null.
  Value callC(llvm::StringRef name, Type result, ValueRange arguments);

  /// Stops the program at the current location, and ends the block.
  void fail(llvm::StringRef message, Value detail = {});
  /// Makes the current location the one that the prelude's errors are laid to.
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
  /// The type of each C function, or null if another dialect declares it.
  llvm::StringMap<Type> cFunctions;
  StringAttr fileTable, position;
};

} // namespace subtype

#endif // SUBTYPE_CONVERSION_EMIT_CODEBUILDER_H
