//===- ErasedIR.h - The program without witnesses ---------------*- C++ -*-===//
//
// The conversion first *erases* the program: witnesses become ordinary values,
// and coercions ordinary code. The result uses our ops, but exists only inside
// the pass. It differs from explicit IR as follows, which `verifyErased`
// checks.
//
// - A type only says how a value is stored, and `?` is a word. Our ops accept
//   operands of any type. `represent` is a cast, which gives another dialect's
//   op exactly the type that it needs.
// - There is no `let`, `instantiate`, `coerce`, `program` or `open`. Lambdas
//   that are marked as recursive may use each other's results in any order.
// - A `ref` names a `def` and has no operands. Witness parameters come first.
// - An `if` tests any value against zero. The last region of a `match` takes
//   whatever the others do not.
// - The second operand of `get` is the offset of the field.
// - A marked `func.call` calls a C function, which need not be declared.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_CONVERSION_ERASE_ERASEDIR_H
#define SUBTYPE_CONVERSION_ERASE_ERASEDIR_H

#include "subtype/Dialect.h"
#include "llvm/ADT/MapVector.h"

namespace subtype {

/// The erased definitions by name, in the order in which they were reached.
using Definitions = llvm::MapVector<mlir::StringAttr, DefOp>;

/// Checks that `owner`, an erased definition or another dialect's function,
/// keeps the rules above and refers only to `definitions`. An error means a
/// fault of the compiler, so only builds with assertions call this.
mlir::LogicalResult verifyErased(mlir::Operation *owner,
                                 const Definitions &definitions);

constexpr llvm::StringLiteral recursiveMark = "subtype.recursive";
constexpr llvm::StringLiteral notInlinedMark = "subtype.not_inlined";
constexpr llvm::StringLiteral callsCMark = "subtype.calls_c";

/// Returns the integer or float that `value` is a literal for, or null.
mlir::TypedAttr getNumber(mlir::Value value);

/// Returns the op whose result `block` yields straight away, or null.
mlir::Operation *getTailOp(mlir::Block &block);

/// Moves the ops of a one-block `region` before `position`, with `arguments`
/// for its own, and returns the value that it yielded.
mlir::Value spliceRegion(mlir::Region &region, mlir::ValueRange arguments,
                         mlir::Operation *position);

/// Replaces the uses of `old`, through a cast before `position` if need be.
void replaceValue(mlir::Value old, mlir::Value replacement,
                  mlir::Operation *position);

/// Builds erased ops at one location.
class ErasedBuilder : public mlir::ImplicitLocOpBuilder {
public:
  using ImplicitLocOpBuilder::ImplicitLocOpBuilder;
  using BodyBuilder = llvm::function_ref<mlir::Value(mlir::ValueRange)>;

  mlir::Type getWordType() { return UnknownType::get(getContext()); }
  llvm::SmallVector<mlir::Type> getWordTypes(unsigned count) {
    return llvm::SmallVector<mlir::Type>(count, getWordType());
  }

  mlir::Value cast(mlir::Value value, mlir::Type type);
  /// The unit value, which is also the witness that does nothing.
  mlir::Value null() { return tuple({}); }
  mlir::Value tuple(mlir::ValueRange elements);
  mlir::ValueRange untuple(mlir::Value tuple, unsigned size);
  mlir::Value integer(int64_t value);
  mlir::Value add(mlir::Value value, int64_t amount);
  mlir::Value ref(mlir::StringAttr definition);
  /// Returns `callee` if there are no arguments.
  mlir::Value apply(mlir::Value callee, mlir::ValueRange arguments);
  mlir::Value lambda(unsigned arity, BodyBuilder buildBody);
  /// Builds a lambda whose body is taken from `body`.
  mlir::Value lambda(mlir::Region &body);
  mlir::Value branch(mlir::Value condition,
                     llvm::function_ref<mlir::Value()> buildThen,
                     llvm::function_ref<mlir::Value()> buildElse);
  mlir::Value fail(const llvm::Twine &message);
  mlir::Value getField(mlir::Value record, mlir::Value offset);
  /// With no `result` type, the function returns `void` and this returns
  /// null().
  mlir::Value callC(llvm::StringRef name, mlir::Type result,
                    mlir::ValueRange arguments);

  /// Gives an empty `region` a block that yields what `buildBody` returns.
  void fill(mlir::Region &region, mlir::TypeRange parameters,
            BodyBuilder buildBody);
};

} // namespace subtype

#endif // SUBTYPE_CONVERSION_ERASE_ERASEDIR_H
