//===- ShapeUniquer.h - The static part of a value --------------*- C++ -*-===//
//
// Without a heap, a value is a static *shape* and the foreign values that are
// its *leaves*. A shape is the type of a leaf, a tuple of shapes, or a known
// function with the shapes of what it holds.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_TRANSFORMS_SPECIALIZE_SHAPEUNIQUER_H
#define SUBTYPE_TRANSFORMS_SPECIALIZE_SHAPEUNIQUER_H

#include "mlir-dialect/Declarations/Declarations.h"

#include <map>
#include <vector>

namespace subtype {

/// The part of a value that is known at compile time. The closure of a lambda
/// that captures an `i32` has the shape "that lambda, holding an `i32`", and
/// only the `i32` exists at run time. Shapes are compared by address.
struct Shape {
  bool isLeaf() const { return bool(type); }

  mlir::Type type;
  /// For a function: a definition, an extern, a lambda or a recursive let.
  mlir::Operation *function = nullptr;
  /// Which binding of the let is meant.
  unsigned binding = 0;
  /// The elements of a tuple; or the captures, and then the arguments so far.
  std::vector<const Shape *> parts;

  llvm::SmallVector<mlir::Type, 2> leafTypes;
  unsigned size = 1;
  bool isFirstOrder = true;
};

/// A value as its shape and the SSA values of its leaves. A null shape stands
/// for an error that has been reported.
struct ShapedValue {
  llvm::SmallVector<ShapedValue, 0> getParts() const;

  const Shape *shape = nullptr;
  llvm::SmallVector<mlir::Value, 2> leaves;
};

/// Makes and owns shapes, so that equal ones have the same address.
class ShapeUniquer {
public:
  explicit ShapeUniquer(const Declarations &declarations)
      : declarations(declarations) {}

  /// Returns null unless `type` is made of tuples and foreign types, perhaps
  /// under abstract ones.
  const Shape *get(mlir::Type type);

  /// Makes a tuple, or else a function that holds `parts`. Fails if that is too
  /// large, as it becomes when a recursion keeps wrapping a function in
  /// another.
  mlir::FailureOr<ShapedValue> join(llvm::ArrayRef<ShapedValue> parts,
                                    mlir::Operation *function = nullptr,
                                    unsigned binding = 0);

private:
  const Shape *unique(Shape shape);

  const Declarations &declarations;
  std::map<std::tuple<const void *, unsigned, std::vector<const Shape *>>,
           Shape>
      shapes;
  llvm::DenseMap<mlir::Type, const Shape *> shapesOfTypes;
};

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_SPECIALIZE_SHAPEUNIQUER_H
