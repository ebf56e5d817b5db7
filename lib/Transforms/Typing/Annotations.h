//===- Annotations.h - What inference found, for the IR ---------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_TYPING_ANNOTATIONS_H
#define SUBTYPE_TRANSFORMS_TYPING_ANNOTATIONS_H

#include "lib/Transforms/Typing/Theory/TypeWriter.h"

namespace subtype {

/// What inference knows of a definition, or of one binding of a `subtype.let`.
struct Binding {
  solver::Scheme scheme;
  /// The bounds that its signature implies, and that `scheme` gets if the body
  /// needs witnesses for them.
  llvm::SmallVector<solver::Constraint, 0> implied;
  /// While its group is being inferred, its uses share the type `scheme.body`.
  bool isMonomorphic = false;
  /// An error has been reported for it, or for something that it uses, so its
  /// scheme may leave open what it should have decided.
  bool isDoubtful = false;
  /// It was inferred together with others.
  bool isInGroup = false;
  /// Members of a group share variables. These are the types, inside this
  /// member's body, of those that its own scheme does not mention.
  std::shared_ptr<llvm::DenseMap<solver::Term, solver::Term>> defaults;

  /// Adds all of `implied` to the scheme. Uses that are typed before the body
  /// cannot wait to learn which of those bounds the body needs.
  void assumeImplied() {
    scheme.constraints.append(std::exchange(implied, {}));
  }
};

/// The terms that inference gave to the parts of some ops. The IR is left alone
/// until they are solved, so a failure changes nothing in that definition.
struct Annotations {
  struct ValueTypes {
    /// What the op makes, and the supertype of it that its users see.
    solver::Term made, seen;
  };
  /// One use of a scheme: its type there, and what replaces each variable.
  struct Instance {
    solver::Term type = solver::Term::None;
    llvm::SmallVector<solver::Term, 2> typeArguments;
    /// A use inside its own group passes the variables of the final scheme.
    const Binding *recursive = nullptr;
  };

  llvm::DenseMap<mlir::Value, ValueTypes> values;
  /// The type that the op needs an operand to have.
  llvm::DenseMap<mlir::OpOperand *, solver::Term> expected;
  /// For the ops that are instances of a scheme.
  llvm::DenseMap<mlir::Operation *, Instance> instances;
  /// For the operands that use a let-bound value directly.
  llvm::DenseMap<mlir::OpOperand *, Instance> directUses;
  /// The parameters and then the results of another dialect's functions.
  llvm::DenseMap<mlir::Operation *, llvm::SmallVector<solver::Term>> signatures;
  /// The schemes of the ops in `instances` that belong to other dialects.
  llvm::DenseMap<mlir::Operation *, SchemeType> foreignSchemes;

  /// For the regions that bind type variables.
  llvm::DenseMap<mlir::Region *, const Binding *> binders;

  /// Writes types, schemes, type arguments, `subtype.instantiate` and
  /// `subtype.ascribe` into `root`, an op of the module. Unless `isSolved`,
  /// every variable gets a name, and uses get no type arguments. Fails if a
  /// literal does not fit its type.
  mlir::LogicalResult apply(mlir::Operation *root, TypeWriter &writer,
                            bool isSolved) const;
};

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_TYPING_ANNOTATIONS_H
