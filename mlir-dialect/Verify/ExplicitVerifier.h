//===- ExplicitVerifier.h - Rechecking explicitly typed IR ------*- C++ -*-===//
//
// In explicit IR every conversion is an op, so checking it takes only
// substitution and comparison. Nothing here shares code with the solver, so a
// fault in inference gives an error rather than a wrong program.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_DIALECT_VERIFY_EXPLICITVERIFIER_H
#define SUBTYPE_DIALECT_VERIFY_EXPLICITVERIFIER_H

#include "mlir-dialect/IR/TypeScopes.h"
#include "mlir-dialect/Verify/WitnessVerifier.h"

namespace subtype {

/// Checks a module after coercion insertion: each operand must have exactly the
/// type that its op expects, and each witness must prove its constraint.
class ExplicitVerifier {
public:
  /// Reports the first fault in each top-level op of `module`.
  static mlir::LogicalResult verify(mlir::ModuleOp module);
  /// The same, for a module whose ops of this dialect are known to have the
  /// right numbers of operands, regions and attributes.
  static mlir::LogicalResult verifyTypes(mlir::ModuleOp module);

private:
  explicit ExplicitVerifier(const Declarations &declarations)
      : declarations(declarations), witnesses(declarations) {}

  // Each check reports a fault at `current`, and then returns false.
  bool checkOperation(mlir::Operation *op);

  template <typename... Parts>
  bool fail(const Parts &...parts) {
    mlir::emitError(current->getLoc())
        .append("'", current->getName(), "' ", parts...);
    return false;
  }
  bool expect(const llvm::Twine &what, mlir::Type found, mlir::Type expected);
  bool expectCount(llvm::StringRef what, size_t found, size_t expected);
  bool expectAll(llvm::StringRef what, mlir::TypeRange found,
                 mlir::TypeRange expected);
  bool bind(llvm::ArrayRef<mlir::StringAttr> variables,
            llvm::function_ref<bool()> body);

  bool checkType(mlir::Type type);
  bool checkValue(mlir::Value value);
  bool checkForms(WitnessAttr witness);
  bool checkWitness(WitnessAttr witness, ConstraintAttr goal,
                    llvm::ArrayRef<ConstraintAttr> parameters);
  bool checkRegion(mlir::Region &region, mlir::Type result = {});
  bool checkFunction(mlir::Region &region, mlir::ValueRange parameters,
                     mlir::Type type);
  bool checkBinding(mlir::Region &region, SchemeType scheme,
                    size_t skipped = 0);
  bool checkInstanceOf(mlir::Operation *op, SchemeType scheme,
                       mlir::TypeRange inputs);
  bool checkMember(mlir::Operation *op);
  bool checkImplementation(mlir::FlatSymbolRefAttr name, SchemeType scheme);
  bool checkForeign(mlir::Operation *op);
  ConType expectNamed(mlir::Type type,
                      llvm::function_ref<bool(mlir::Operation *)> isRight,
                      llvm::StringRef what);
  bool checkClassRegion(mlir::Region &region, mlir::StringAttr className,
                        ClassKind kind, mlir::StringAttr variable,
                        mlir::Type type,
                        llvm::function_ref<bool(mlir::Type)> checkInside);

  bool check(DefOp op);
  bool check(CoercionOp op);
  bool check(MethodOp op);
  bool check(InstanceOp op);
  bool check(ConstantOp op);
  bool check(RefOp op);
  bool check(InstantiateOp op);
  bool check(LetOp op);
  bool check(LambdaOp op);
  bool check(DelayOp op);
  bool check(ApplyOp op);
  bool check(TupleOp op);
  bool check(UntupleOp op);
  bool check(IfOp op);
  bool check(MatchOp op);
  bool check(NewOp op);
  bool check(RecordOp op);
  bool check(ProgramOp op);
  bool check(OpenOp op);
  bool check(RepresentOp op);
  bool check(FailOp op);
  bool check(AscribeOp op);
  bool check(CoerceOp op);

  const Declarations &declarations;
  WitnessVerifier witnesses;
  TypeScopes scopes;
  llvm::DenseSet<WitnessAttr> wellFormed;
  /// The uses of other dialects' ops that a `subtype.require` has justified:
  /// the op's scheme, or its name if it has several, and the type that it runs
  /// at.
  llvm::DenseSet<std::pair<const void *, mlir::Type>> instances;
  mlir::Operation *current = nullptr;
};

} // namespace subtype

#endif // SUBTYPE_DIALECT_VERIFY_EXPLICITVERIFIER_H
