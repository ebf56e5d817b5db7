//===- BodyCloner.h - Specialising one body ---------------------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_SPECIALIZE_BODYCLONER_H
#define SUBTYPE_TRANSFORMS_SPECIALIZE_BODYCLONER_H

#include "lib/Transforms/Specialize/ForwardReferences.h"
#include "lib/Transforms/Specialize/Specializer.h"
#include "mlir/IR/IRMapping.h"

namespace subtype::specialize {

/// The types that the variables in scope stand for.
struct Scope {
  /// Returns the scope inside a binder of `names`. They stand for `values`, or
  /// for themselves if there are none.
  Scope enter(llvm::ArrayRef<mlir::StringAttr> names,
              llvm::ArrayRef<mlir::Type> values) const {
    Scope inner;
    for (auto [variable, type] : llvm::zip(variables, types)) {
      if (!llvm::is_contained(names, variable)) {
        inner.variables.push_back(variable);
        inner.types.push_back(type);
      }
    }
    if (!values.empty()) {
      llvm::append_range(inner.variables, names);
      llvm::append_range(inner.types, values);
    }
    inner.substitution = Substitution(inner.variables, inner.types);
    return inner;
  }

  template <typename Part>
  Part apply(Part part) {
    return variables.empty() ? part : substitution.apply(part);
  }

  llvm::SmallVector<mlir::StringAttr> variables;
  llvm::SmallVector<mlir::Type> types;
  Substitution substitution;
};

/// One binding of the copy of a `subtype.let`.
struct LetInstance {
  unsigned binding;
  /// Empty if it is as polymorphic as the original.
  SchemeArguments arguments;
  /// Whether it is wrapped in a function from `()`.
  bool isDelayed;
  /// Stands for the bound value until the op is built.
  mlir::Operation *placeholder;
  std::unique_ptr<mlir::Region> body;
};

/// A `subtype.let` whose copy waits until all its uses have been seen.
struct PendingLet {
  explicit PendingLet(LetOp original) : original(original) {}

  LetOp original;
  mlir::Operation *position = nullptr;
  std::deque<LetInstance> instances;
  llvm::DenseMap<std::pair<unsigned, mlir::Attribute>, LetInstance *> index;
};

/// A use of a scheme in the copy: its types and witnesses, as far as they are
/// known, and the values that supply the other witnesses at run time.
struct Use {
  SchemeArguments arguments;
  llvm::SmallVector<mlir::Value> operands;
};

/// Copies one body with known types and witnesses filled in, so that methods
/// become direct references and coercions become the ops that perform them.
class BodyCloner {
public:
  BodyCloner(Specializer &specializer, mlir::MLIRContext *context)
      : specializer(specializer), declarations(specializer.declarations),
        builder(context) {}

  /// Binds the witness parameters to `witnesses`, unless there are none. The
  /// first `numSkipped` arguments are not copied.
  void cloneRegion(mlir::Region &source, mlir::Region &target, Scope &scope,
                   llvm::ArrayRef<WitnessAttr> witnesses = {},
                   unsigned numSkipped = 0);
  /// Replaces a coercion that has no witness operands by its ops.
  void expandInPlace(CoerceOp op);

private:
  void cloneOp(mlir::Operation *op, Scope &scope);
  Use translate(mlir::Operation *op, mlir::ArrayAttr types,
                llvm::ArrayRef<WitnessAttr> witnesses, Scope &scope);
  void attach(InstanceOfOpInterface op, const Use &use);

  mlir::Value buildRef(mlir::Location location, mlir::StringAttr name, Use use,
                       mlir::Type type);
  mlir::Value resolveMethod(mlir::Location location, MethodOp method,
                            const Use &use, mlir::Type type);
  mlir::Value buildCoerce(mlir::Location location, mlir::Value input,
                          WitnessAttr witness, mlir::ValueRange operands);
  mlir::Value buildInstantiate(InstantiateOp op, const Use &use, Scope &scope);

  void beginLet(PendingLet &let, Scope &scope);
  LetInstance *requestInstance(PendingLet &let, unsigned binding,
                               const SchemeArguments &arguments, Scope &scope);
  void cloneInstance(PendingLet &let, LetInstance &instance, Scope &scope);
  void finishLet(PendingLet &let, Scope &scope);

  struct Binding {
    PendingLet *let;
    unsigned number;
    Scope *scope;
  };

  Specializer &specializer;
  const Declarations &declarations;
  mlir::OpBuilder builder;
  mlir::IRMapping mapping;
  ForwardReferences forward;
  llvm::DenseMap<mlir::Value, WitnessAttr> knownWitnesses;
  llvm::DenseMap<mlir::Value, Binding> bindings;
};

} // namespace subtype::specialize

#endif // SUBTYPE_TRANSFORMS_SPECIALIZE_BODYCLONER_H
