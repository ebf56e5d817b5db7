//===- TypeUtilities.h - Building and comparing types -----------*- C++ -*-===//
//
// A type may use one part many times, so that written out as a tree it is
// exponentially larger than in memory. These functions visit each part once.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_DIALECT_IR_TYPEUTILITIES_H
#define SUBTYPE_DIALECT_IR_TYPEUTILITIES_H

#include "subtype/Dialect.h"
#include "llvm/ADT/SetVector.h"

namespace subtype {

/// Returns `parameters[0] -> parameters[1] -> ... -> result`.
mlir::Type getCurriedType(mlir::TypeRange parameters, mlir::Type result);

/// Returns one side of the scheme of an op: the only one of `types`, or else
/// their tuple.
mlir::Type packTypes(mlir::MLIRContext *context, mlir::TypeRange types);

/// The arity of the tuple constructor called `name`, such as `(,)`, or zero.
size_t getTupleArity(llvm::StringRef name);

/// Applies a variable or a constructor to more arguments.
mlir::Type getAppliedType(mlir::Type head,
                          llvm::ArrayRef<mlir::Type> arguments);

/// Returns the record with these fields, in any order, and those of `tail`,
/// which may be null. Returns null if a label repeats.
mlir::Type getRecordType(mlir::MLIRContext *context,
                         llvm::ArrayRef<mlir::StringAttr> labels,
                         llvm::ArrayRef<mlir::Type> fields, mlir::Type tail);

/// Takes apart a type of another dialect: for `complex<i8>` it returns
/// `complex<f32>`, which stands for the constructor, and sets `arguments` to
/// `i8`. `getAppliedType` is the inverse. Returns null for any other type.
TypeConstructorInterface
getForeignConstructor(mlir::Type type,
                      llvm::SmallVectorImpl<mlir::Type> &arguments);

/// The types directly inside `type`, in the order in which they are named. The
/// body of a scheme comes before its constraints.
llvm::SmallVector<mlir::Type, 4> getChildren(mlir::Type type);

/// Calls `visit` once on `type` and on each distinct part of it.
void forEachPart(mlir::Type type, llvm::function_ref<void(mlir::Type)> visit);

/// Returns `type` with `transform` applied to each child. The result is
/// flattened, as that of a `Substitution` is.
mlir::Type mapChildren(mlir::Type type,
                       llvm::function_ref<mlir::Type(mlir::Type)> transform);

/// Returns `constraint` with `transform` applied to each of its types.
ConstraintAttr mapTypes(ConstraintAttr constraint,
                        llvm::function_ref<mlir::Type(mlir::Type)> transform);

/// Returns the variable `stem`, numbered if need be so that `isTaken` is false.
mlir::StringAttr
getFreshName(mlir::MLIRContext *context, llvm::StringRef stem,
             llvm::function_ref<bool(mlir::StringAttr)> isTaken);

/// Converts between a variance and its sign: `+`, `-` or `=`. `Unused` has no
/// sign of its own, and gets `+`.
Variance getVarianceOfSign(char sign);
char getSign(Variance variance);

/// The dialect's syntax for a message. A large type is abbreviated, whereas
/// streaming it into a diagnostic would print it as a tree.
std::string describe(mlir::Type type);
std::string describe(ConstraintAttr constraint);

/// Whether `type` has a `?` or a variable, and so leaves something to
/// inference.
bool isOpen(mlir::Type type);

/// Unrolls a recursive type until it is not a `mu`: `mu<a -> back<0>>` gives `a
/// -> mu<a -> back<0>>`. Any other type stays as it is.
mlir::Type unfold(mlir::Type type);

/// Whether two different types differ at most in their children.
bool haveSameHead(mlir::Type left, mlir::Type right);

/// Compares up to the unfolding of recursive types.
bool areEquivalent(mlir::Type left, mlir::Type right);
bool areEquivalent(ConstraintAttr left, ConstraintAttr right);

/// Adds the names of the free variables, in order of appearance.
void collectVariables(mlir::Type type,
                      llvm::SetVector<mlir::StringAttr> &names);

/// Returns the scheme that quantifies every variable in its parts, in order of
/// appearance in the body and then in the constraints.
SchemeType getClosedScheme(llvm::ArrayRef<ConstraintAttr> constraints,
                           mlir::Type body);

/// For each variable of `scheme`, the part of `type` that stands in its place
/// in the body, or else the variable itself.
llvm::SmallVector<mlir::Type> guessTypeArguments(SchemeType scheme,
                                                 mlir::Type type);

/// Whether `type` is an instance of the body of `scheme`.
bool hasFormOf(mlir::Type type, SchemeType scheme);

/// Replaces variables, and `self`, all at once. Results are flattened: with
/// `@Either<x>` for `m`, `m<a>` becomes `@Either<x, a>`, and a record that
/// replaces the tail of another is merged into it. The variables that a scheme
/// binds are left alone.
class Substitution {
public:
  Substitution() = default;
  Substitution(llvm::ArrayRef<mlir::StringAttr> variables,
               llvm::ArrayRef<mlir::Type> types);

  void bind(mlir::StringAttr variable, mlir::Type type);
  void bindSelf(mlir::Type type);

  mlir::Type apply(mlir::Type type);
  ConstraintAttr apply(ConstraintAttr constraint);
  WitnessAttr apply(WitnessAttr witness);

private:
  void forget();
  std::optional<Substitution>
  enterBinder(llvm::MutableArrayRef<mlir::StringAttr> variables,
              llvm::ArrayRef<mlir::Type> scope);

  llvm::DenseMap<mlir::StringAttr, mlir::Type> bindings;
  mlir::Type self;
  /// The free variables of the replacements, which a scheme must not capture.
  /// They are collected when the first scheme is met.
  std::optional<llvm::SetVector<mlir::StringAttr>> introduced;
  llvm::DenseMap<mlir::Type, mlir::Type> typeCache;
  llvm::DenseMap<mlir::Attribute, WitnessAttr> witnessCache;
};

/// Replaces each use of a `subtype.alias` by its meaning, and each type of an
/// unregistered dialect by its declared spelling if it has one. Reports cycles
/// and wrong numbers of arguments.
mlir::LogicalResult expandAliases(mlir::ModuleOp module);

} // namespace subtype

#endif // SUBTYPE_DIALECT_IR_TYPEUTILITIES_H
