//===- FuncBuilder.h - Leaving the dialect for func and scf -----*- C++ -*-===//
//
// A function becomes one `func.func` for each list of shapes that it is called
// with, and takes their leaves. So `twice(inc, x)` needs no closure.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_TRANSFORMS_SPECIALIZE_FUNCBUILDER_H
#define SUBTYPE_TRANSFORMS_SPECIALIZE_FUNCBUILDER_H

#include "lib/Transforms/Specialize/ForwardReferences.h"
#include "lib/Transforms/Specialize/ShapeUniquer.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/IR/IRMapping.h"

#include <deque>

namespace subtype {

/// Rebuilds the definitions of a specialised module as ordinary functions.
class FuncBuilder {
public:
  FuncBuilder(mlir::ModuleOp module, const Declarations &declarations)
      : module(module), declarations(declarations), shapes(declarations),
        builder(module.getContext()) {}
  /// With `keepsAllPublic`, it is an error if a public definition cannot go.
  mlir::LogicalResult run(bool keepsAllPublic);

private:
  using Values = llvm::SmallVector<ShapedValue, 0>;
  using Environment = llvm::DenseMap<mlir::Value, ShapedValue>;

  /// The `func.func` that is made for one function and one list of shapes.
  struct Instance {
    mlir::FunctionOpInterface op;
    /// The function, holding all its arguments.
    const Shape *call = nullptr;
    /// Null until it is known.
    const Shape *result = nullptr;
  };

  ShapedValue refuse(mlir::Location location, const llvm::Twine &reason);
  ShapedValue join(mlir::Location location, llvm::ArrayRef<ShapedValue> parts,
                   mlir::Operation *function = nullptr, unsigned binding = 0);
  llvm::ArrayRef<mlir::Value> getCaptures(mlir::Operation *function);
  ShapedValue close(mlir::Operation *function, unsigned binding,
                    Environment &values);

  /// Adds a private function for `source`, with its attributes. It is the op
  /// that `source` stands for, or else a `func.func`.
  mlir::FunctionOpInterface addFunction(mlir::Operation *source,
                                        const llvm::Twine &name,
                                        mlir::TypeRange inputs,
                                        mlir::TypeRange results);
  mlir::Type getSignature(mlir::Operation *function,
                          llvm::SmallVector<mlir::Type> &parameters);
  /// Returns why `definition` cannot be exported, or nothing.
  std::string exportDefinition(DefOp definition);
  Instance *getInstance(const Shape *call, mlir::Location location);
  void buildInstance(Instance &instance);
  /// `user` is the op that asks for the application.
  ShapedValue apply(ShapedValue function, llvm::ArrayRef<ShapedValue> arguments,
                    mlir::Operation *user);
  mlir::Operation *buildCall(const Instance &callee, mlir::ValueRange arguments,
                             mlir::Operation *user);
  /// Whether `root`, an op of another dialect, has any op or type of ours.
  bool needsRebuilding(mlir::Operation *root);
  void refuseLeftovers();
  ShapedValue instantiate(const ShapedValue &bound);
  bool hasEffects(mlir::Operation *function,
                  llvm::DenseSet<mlir::Operation *> &seen);

  /// Fills `target`, whose entry block exists if that of `source` is bound.
  /// Each yield becomes a `terminator`, and their common shape is returned.
  const Shape *buildRegion(mlir::Region &source, mlir::Region &target,
                           llvm::StringRef terminator, Environment &values);
  ShapedValue buildBlock(mlir::Block &block, Environment &values);
  ShapedValue buildValue(mlir::Operation *op,
                         llvm::ArrayRef<ShapedValue> operands,
                         Environment &values);
  void buildLet(LetOp op, Environment &values);
  ShapedValue buildIf(IfOp op, mlir::Value condition, Environment &values);
  void buildForeign(mlir::Operation *op, llvm::ArrayRef<ShapedValue> operands,
                    Environment &values);
  /// What `value` has become, or will.
  ShapedValue lookup(mlir::Value value, Environment &values);
  const Shape *getLeafShape(mlir::Value value);

  mlir::ModuleOp module;
  const Declarations &declarations;
  ShapeUniquer shapes;
  mlir::OpBuilder builder;
  mlir::IRMapping blocks;
  ForwardReferences forward;
  std::map<mlir::Operation *, llvm::SmallVector<mlir::Value>> captures;
  std::map<const Shape *, Instance> instances;
  llvm::DenseMap<mlir::Operation *, unsigned> instanceCounts;
  std::deque<Instance *> pending;
  /// The functions of the result, and the names that are not to be reused.
  llvm::StringMap<mlir::Operation *> symbols;
  /// Each use of a definition that has no parameters.
  llvm::SmallVector<std::pair<mlir::FunctionOpInterface, mlir::Location>>
      constants;
  llvm::DenseSet<mlir::Operation *> pureExterns;
  bool hasFailed = false;
};

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_SPECIALIZE_FUNCBUILDER_H
