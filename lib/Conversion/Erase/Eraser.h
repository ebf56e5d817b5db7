//===- Eraser.h - Turning witnesses into values -----------------*- C++ -*-===//
//
// After Dekker (1989), section 5.7, and Ohori's translation of records. What a
// witness is at run time depends on the constraint that it proves:
//
//   s <: t             a function, or null if the bits stay as they are
//   class              a dictionary: superclasses, then methods
//   match of a class   the same, and then its `varies`
//   other match        null, since offsets and tags hold for the whole program
//   has, lacks         the offset that the field has, or would have
//   overload           the function itself
//   varies             the constructor's `map`: it takes one conversion for
//                      each argument, and then the value to convert
//
// A value of a variant class's type is a function from a dictionary, and one of
// a record class's type is a pair of a dictionary and a value.
//
// A witness that is known at compile time becomes a definition, so it is built
// once however often it is used, and a known conversion is a direct call.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_CONVERSION_ERASE_ERASER_H
#define SUBTYPE_CONVERSION_ERASE_ERASER_H

#include "lib/Conversion/Erase/ErasedIR.h"
#include "lib/Conversion/Target/Layout.h"
#include "mlir-dialect/Witnesses/WitnessRewriting.h"

namespace subtype {

/// Removes polymorphism from explicit IR, in place, by making each witness an
/// ordinary value: a proof of `a <: b` becomes a function to call. ErasedIR.h
/// describes the result.
class Eraser {
public:
  Eraser(mlir::ModuleOp module, const Declarations &declarations,
         Layout &layout)
      : module(module), declarations(declarations), layout(layout),
        analysis(declarations) {}

  /// Erases, in place, `roots` and all that they reach.
  mlir::FailureOr<Definitions> run(llvm::ArrayRef<mlir::Operation *> roots);

private:
  using Value = mlir::Value;
  using ValueRange = mlir::ValueRange;

  /// The place where code for witnesses is being built. `operands` are what
  /// their `param` leaves refer to, and `values` are those built so far.
  struct Site {
    Site(ErasedBuilder &builder, ValueRange operands)
        : builder(builder), operands(operands) {}

    ErasedBuilder &builder;
    llvm::SmallVector<Value> operands;
    llvm::DenseMap<WitnessAttr, Value> values;
    /// The enclosing `fix` rules, innermost last.
    llvm::SmallVector<std::pair<ConstraintAttr, Value>> fixes;
  };

  // Ops: Eraser.cpp.
  void reach(DefOp definition);
  void eraseBody(mlir::Operation *owner);
  void eraseOp(mlir::Operation *op);
  void eraseLet(LetOp op, ErasedBuilder &builder);
  void eraseRecursiveLet(LetOp op, ErasedBuilder &builder);
  void completeMatch(MatchOp op);
  /// The value of a definition, coercion or extern at these witnesses.
  Value reference(ErasedBuilder &builder, mlir::StringAttr symbol,
                  ValueRange witnesses);
  Value referenceExtern(ErasedBuilder &builder, ExternOp op);
  /// Refers to the definition for `key`, which `buildBody` builds only once.
  Value generate(ErasedBuilder &builder, const void *key,
                 const llvm::Twine &name, mlir::TypeRange parameters,
                 ErasedBuilder::BodyBuilder buildBody);
  DefOp define(mlir::Location location, const llvm::Twine &name);
  mlir::InFlightDiagnostic reportError(mlir::Location location);

  // Witnesses other than conversions: Evidence.cpp.
  Value evaluate(Site &site, WitnessAttr witness);
  llvm::SmallVector<Value> evaluate(Site &site,
                                    llvm::ArrayRef<WitnessAttr> witnesses);
  Value evaluateRule(Site &site, WitnessAttr witness);
  Value evaluateOffset(Site &site, WitnessAttr witness);
  Value evaluateVaries(ErasedBuilder &builder, ConstraintAttr varies);
  /// Whether a witness of `constraint` holds nothing at run time.
  bool isErased(ConstraintAttr constraint);
  const ClassInfo &getClass(ConstraintAttr constraint);
  ValueRange openDictionary(ErasedBuilder &builder, const ClassInfo &info,
                            Value dictionary);
  ConstraintAttr getVaries(const ClassInfo &info, mlir::Type constructor);
  Value selectMethod(ErasedBuilder &builder, MethodOp method,
                     ValueRange witnesses);
  Value buildDictionary(ErasedBuilder &builder, InstanceOp instance,
                        ValueRange premises);
  /// Returns the dictionary for other arguments of the class, whose methods
  /// convert and then call those of `dictionary`. `conversions` has one entry
  /// for each parameter of the class. It runs from the old argument to the new
  /// if that is covariant, and otherwise backwards.
  Value mapDictionary(ErasedBuilder &builder, const ClassInfo &info,
                      Value dictionary, ValueRange conversions);

  // Conversions: Conversions.cpp.
  Value evaluateConversion(Site &site, WitnessAttr witness);
  Value convert(Site &site, Value input, WitnessAttr witness);
  Value convertByRule(Site &site, Value input, WitnessAttr witness);
  /// Skips a conversion at run time if it turns out to change nothing, such as
  /// that of a list whose elements need none. `buildWork` builds the code for
  /// when some premise converts, and `buildIdle` for when none does.
  Value unlessIdle(Site &site, WitnessAttr witness,
                   llvm::function_ref<Value()> buildWork,
                   llvm::function_ref<Value()> buildIdle);
  Value convertByCoercion(Site &site, Value input, WitnessAttr witness);
  Value convertClassType(Site &site, Value input, WitnessAttr witness);
  Value mapRecord(Site &site, Value input, WitnessAttr witness);
  Value mapRow(Site &site, Value input, WitnessAttr witness);
  Value mapNamed(Site &site, Value input, WitnessAttr witness);
  /// Copies `input`, a struct or a datatype, and converts each of its fields.
  /// `lifting` says which of `conversions` applies to which parameter of
  /// `type`.
  Value mapMembers(ErasedBuilder &builder, const TypeInfo &type,
                   Lifting &lifting, ValueRange conversions, Value input);
  /// Tells `lifting` that witness operand number `operand` converts `variable`.
  static void vary(Lifting &lifting, mlir::StringAttr variable,
                   Variance variance, unsigned operand);
  Value convertLifted(Site &site, Value input, Lifting &lifting,
                      mlir::Type type);

  mlir::ModuleOp module;
  const Declarations &declarations;
  Layout &layout;
  WitnessAnalysis analysis;
  Definitions definitions;
  llvm::SmallVector<mlir::Operation *> pending;
  llvm::DenseMap<const void *, mlir::StringAttr> generated;
  llvm::DenseMap<mlir::Operation *, bool> erasedClasses;
  /// The bindings in the current body that `isFunctionBinding` held for.
  llvm::DenseSet<mlir::Region *> functionBindings;
  unsigned numOwnMappers = 0;
  bool hasFailed = false;
};

} // namespace subtype

#endif // SUBTYPE_CONVERSION_ERASE_ERASER_H
