//===- Effects.h - Which bindings have side effects -------------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_TYPING_RULES_EFFECTS_H
#define SUBTYPE_TRANSFORMS_TYPING_RULES_EFFECTS_H

#include "mlir-dialect/Declarations/Declarations.h"

namespace subtype {

/// Decides which bindings may be generalised. One that allocates a mutable cell
/// must not be, or the cell could be written at one type and read at another.
class Effects {
public:
  Effects(mlir::ModuleOp module, const Declarations &declarations);

  /// Evaluating `region` may have a side effect. Making a function has none.
  bool mayHaveEffects(mlir::Region &region) const;

private:
  bool mayReachEffects(mlir::Region &region) const;

  const Declarations &declarations;
  /// The definitions and externs that may have an effect when they are called.
  llvm::DenseSet<mlir::Operation *> impure;
};

/// Whether `op` belongs to another dialect and may itself touch memory,
/// whatever is in its regions. An unregistered op may.
bool isForeignEffect(mlir::Operation *op);

/// Evaluating `region` does nothing but make a function or name a value.
bool isValue(mlir::Region &region);

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_TYPING_RULES_EFFECTS_H
