//===- WitnessRewriting.h - Computing with witnesses ------------*- C++ -*-===//
//
// A witness is the proof of a constraint, and stands for code: that of `a <: b`
// is the conversion. These are the operations on witnesses that specialisation
// and code generation share.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_DIALECT_WITNESSES_WITNESSREWRITING_H
#define SUBTYPE_DIALECT_WITNESSES_WITNESSREWRITING_H

#include "mlir-dialect/Declarations/Declarations.h"
#include "mlir-dialect/IR/TypeUtilities.h"

namespace subtype {

/// The two sides of a witness of `source <: target`.
mlir::Type getSource(WitnessAttr witness);
mlir::Type getTarget(WitnessAttr witness);

/// Whether `witness` proves a subtype constraint.
bool isConversion(WitnessAttr witness);

/// Whether some step of `witness` is a promotion.
bool hasPromotion(WitnessAttr witness);

/// Whether another dialect defines `type`.
bool isForeign(mlir::Type type);

/// Returns a node of a rule that names no symbol.
WitnessAttr makeWitness(WitnessKind kind, ConstraintAttr conclusion,
                        llvm::ArrayRef<WitnessAttr> premises = {},
                        unsigned index = 0);

WitnessAttr makeIdentity(mlir::Type type);
bool isIdentity(WitnessAttr witness);

/// Returns one conversion after the other, or null if either is null.
WitnessAttr compose(WitnessAttr first, WitnessAttr second);

/// Returns the witnesses of an array that may be null.
llvm::SmallVector<WitnessAttr> unpackWitnesses(mlir::ArrayAttr witnesses);

/// Replaces `param` number `i` by `arguments[i]`.
WitnessAttr replaceParams(WitnessAttr witness,
                          llvm::ArrayRef<WitnessAttr> arguments);

/// Tells specialisation and code generation whether a witness is known and
/// whether it does any work. Witnesses share parts, so answers are remembered.
class WitnessAnalysis {
public:
  explicit WitnessAnalysis(const Declarations &declarations)
      : declarations(declarations) {}

  /// Whether it is known at compile time: it refers to no witness operand, and
  /// to no `fix` outside it.
  bool isClosed(WitnessAttr witness);
  /// Whether a conversion leaves the bits of every value as they are.
  bool isFree(WitnessAttr witness);
  /// Whether a conversion does work, whatever its witness operands are.
  bool alwaysConverts(WitnessAttr witness);
  /// The number of nodes that it would have as a tree, up to `UINT_MAX`.
  unsigned getSize(WitnessAttr witness);

  /// Returns a simpler proof of the same constraint. For example, the `Eq` that
  /// is taken out of the instance `Ord Int` becomes the instance `Eq Int`.
  WitnessAttr reduce(WitnessAttr witness);

private:
  struct Summary {
    unsigned size = 1;
    bool hasParam = false;
    bool converts = false;
    bool mayConvert = false;
    llvm::SmallVector<ConstraintAttr, 1> freeRecurs;
  };
  const Summary &summarize(WitnessAttr witness);
  bool isClassType(mlir::Type type) const;
  WitnessAttr reduceRoot(WitnessAttr witness);
  WitnessAttr reduceSuper(WitnessAttr witness);

  const Declarations &declarations;
  llvm::DenseMap<WitnessAttr, Summary> summaries;
  llvm::DenseMap<WitnessAttr, WitnessAttr> reduced;
};

/// Lifts coercions of variables through the types that mention them. If `a`
/// goes from `Int` to `Float`, then `[a]` lifts to `[Int] <: [Float]`.
class Lifting {
public:
  explicit Lifting(const Declarations &declarations)
      : declarations(declarations) {}

  /// Says that `variable` does not change: it is `type` before and after.
  void fix(mlir::StringAttr variable, mlir::Type type);
  /// `variable` goes from the source of `witness` to its target if `variance`
  /// is covariant, and otherwise from the target to the source.
  void vary(mlir::StringAttr variable, WitnessAttr witness, Variance variance);
  /// Adds a proof of `f varies "+"` or the like, which lets `lift` look inside
  /// `f<a>` for a constructor variable `f`.
  void assume(WitnessAttr varies);

  /// Proves that `type` before is a subtype of `type` after, or the reverse if
  /// not `forward`. Returns null if the variances do not allow it.
  WitnessAttr lift(mlir::Type type, bool forward = true);
  /// Given `evidence` that `constraint` holds before the variables change,
  /// proves that it holds after, or returns null. With `skipsUnused`, a
  /// parameter that no method uses is left as it was. The result is then the
  /// right dictionary, but not a proof that the verifier would accept.
  WitnessAttr transport(ConstraintAttr constraint, WitnessAttr evidence,
                        bool skipsUnused = false);

private:
  WitnessAttr liftStructure(mlir::Type type, bool forward,
                            ConstraintAttr conclusion);

  using Directed = std::pair<mlir::Type, unsigned>;
  const Declarations &declarations;
  Substitution before, after;
  llvm::DenseMap<Directed, WitnessAttr> lifted;
  llvm::DenseMap<mlir::Type, WitnessAttr> assumptions;
};

/// Whether a region of a `subtype.let` only builds a function, perhaps under
/// coercions, so that it does not matter when or how often it is evaluated.
bool isFunctionBinding(mlir::Region &binding);

/// Builds the ops for a coercion that is a promotion, that another dialect has
/// a cast for, that is a composition, or that maps a function, a tuple or a
/// foreign type. `convert` builds those of a premise. Returns null for any
/// other coercion.
mlir::Value expandCoercion(
    const Declarations &declarations, mlir::OpBuilder &builder,
    mlir::Location location, mlir::Value input, WitnessAttr witness,
    llvm::function_ref<mlir::Value(mlir::Value, WitnessAttr)> convert);

} // namespace subtype

#endif // SUBTYPE_DIALECT_WITNESSES_WITNESSREWRITING_H
