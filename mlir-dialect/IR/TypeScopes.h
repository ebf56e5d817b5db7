//===- TypeScopes.h - Type variables in scope -------------------*- C++ -*-===//

#ifndef SUBTYPE_DIALECT_IR_TYPESCOPES_H
#define SUBTYPE_DIALECT_IR_TYPESCOPES_H

#include "subtype/Dialect.h"

namespace subtype {

/// Checks that types and witnesses have no `?` and no unbound variable.
///
/// A large type occurs many times, so a success is remembered, together with
/// the innermost scope that binds one of its variables. The type is not looked
/// at again as long as that scope is open.
class TypeScopes {
public:
  /// Runs `body` with `variables` in scope, unless one of them is already.
  mlir::LogicalResult bind(llvm::ArrayRef<mlir::StringAttr> variables,
                           mlir::Location location,
                           llvm::function_ref<mlir::LogicalResult()> body);

  mlir::LogicalResult verify(mlir::Type type, mlir::Location location) {
    return visit(type, location);
  }
  mlir::LogicalResult verify(WitnessAttr witness, mlir::Location location) {
    return visit(witness, location);
  }

private:
  /// Scopes are numbered as they open, so an inner one has a higher number.
  using Scope = unsigned;

  mlir::LogicalResult enter(llvm::ArrayRef<mlir::StringAttr> variables,
                            llvm::function_ref<mlir::LogicalResult()> body);
  mlir::FailureOr<Scope> visit(mlir::Type type, mlir::Location location);
  mlir::FailureOr<Scope> visit(WitnessAttr witness, mlir::Location location);
  template <typename Range>
  bool visitAll(const Range &parts, Scope &needed, mlir::Location location);
  std::optional<Scope> recall(const void *node) const;

  Scope current = 0;
  std::vector<bool> isOpen{true};
  llvm::DenseMap<mlir::StringAttr, Scope> binders;
  llvm::DenseMap<const void *, Scope> verdicts;
};

} // namespace subtype

#endif // SUBTYPE_DIALECT_IR_TYPESCOPES_H
