//===- DeclarationBuilder.h - Indexing declarations -------------*- C++ -*-===//

#ifndef SUBTYPE_DIALECT_DECLARATIONS_DECLARATIONBUILDER_H
#define SUBTYPE_DIALECT_DECLARATIONS_DECLARATIONBUILDER_H

#include "lib/Support/Names.h"
#include "mlir-dialect/Declarations/DeclarationIndex.h"

namespace subtype::detail {

/// Checks the declarations of a module, and fills in its `DeclarationIndex`.
class DeclarationBuilder {
public:
  DeclarationBuilder(const Declarations &declarations, DeclarationIndex &index)
      : declarations(declarations), index(index) {}

  mlir::LogicalResult run(mlir::ModuleOp module);

private:
  mlir::InFlightDiagnostic error(mlir::Operation *op) {
    isFaulty = true;
    return mlir::emitError(op->getLoc());
  }
  bool require(mlir::LogicalResult result) {
    isFaulty |= mlir::failed(result);
    return mlir::succeeded(result);
  }

  static llvm::StringRef getName(mlir::Operation *symbol) {
    return getDisplayName(mlir::SymbolTable::getSymbolName(symbol));
  }

  // Each declaration by itself: DeclarationBuilder.cpp.
  template <typename OpT>
  bool enter(llvm::DenseMap<mlir::StringAttr, OpT> &table,
             mlir::StringAttr name, OpT op, llvm::StringRef what);
  void enterType(mlir::Operation *op, mlir::ArrayAttr parameters);
  void enterClass(ClassOp op);
  void enterSymbol(mlir::Operation *op);
  void enterOpScheme(OpSchemeOp op);
  void enterPromotion(PromotionOp op);
  void linkBases(TypeInfo &type);
  void linkMethod(MethodOp op);

  bool checkScheme(mlir::Operation *op, SchemeType scheme);
  bool checkDefinition(mlir::Operation *user, mlir::FlatSymbolRefAttr name);
  void checkType(TypeInfo &type);
  void checkClass(ClassInfo &info);
  void checkInstance(InstanceOp op);
  void checkInstanceVariances(InstanceOp op, const ClassInfo &info,
                              mlir::Type head);
  void checkOverload(OverloadOp op);

  // Bases and superclasses: DeclarationHierarchy.cpp.
  void buildHierarchy();
  bool checkAcyclic(Hierarchy &hierarchy, llvm::StringRef relation,
                    llvm::function_ref<mlir::Operation *(unsigned)> getOp);
  void selectSubtypeBases(TypeInfo &type);
  bool checkDiamond(TypeInfo &type, ConType deepest,
                    llvm::ArrayRef<unsigned> depths);
  void checkDiamonds();
  void markMatchOnlyTypes();

  const Declarations &declarations;
  DeclarationIndex &index;
  /// The declarations other than types, classes and definitions.
  llvm::SmallVector<mlir::Operation *> others;
  bool isFaulty = false;
};

} // namespace subtype::detail

#endif // SUBTYPE_DIALECT_DECLARATIONS_DECLARATIONBUILDER_H
