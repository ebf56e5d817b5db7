//===- DeclarationIndex.h - The tables behind Declarations ------*- C++ -*-===//

#ifndef SUBTYPE_DIALECT_DECLARATIONS_DECLARATIONINDEX_H
#define SUBTYPE_DIALECT_DECLARATIONS_DECLARATIONINDEX_H

#include "mlir-dialect/Declarations/Declarations.h"
#include "mlir-dialect/Declarations/Hierarchy.h"

#include <map>

namespace subtype::detail {

/// The arity of a parameter or a variable that nothing constrains.
inline constexpr int anyArity = -1;

/// Types that are known to be well formed, each at an arity and below a number
/// of `mu` binders.
using CheckedTypes = llvm::DenseSet<std::tuple<mlir::Type, int, unsigned>>;

struct DeclarationIndex {
  unsigned getId(const TypeInfo &type) const { return &type - types.data(); }
  unsigned getId(const ClassInfo &info) const { return &info - classes.data(); }

  llvm::DenseMap<mlir::StringAttr, mlir::Operation *> symbols;
  std::vector<TypeInfo> types;
  std::vector<ClassInfo> classes;
  std::vector<CoercionOp> coercions;
  llvm::DenseMap<mlir::StringAttr, unsigned> typeIds, classIds;
  llvm::DenseMap<mlir::StringAttr, ConstructorOp> constructors;
  llvm::DenseMap<mlir::StringAttr, SelectorOp> selectors;
  llvm::DenseMap<mlir::StringAttr, OpSchemeOp> opSchemes;

  /// Over `types`, by `TypeInfo::matches`.
  Hierarchy hierarchy;

  // What queries have found so far.
  CheckedTypes checkedTypes;
  llvm::DenseMap<std::pair<unsigned, unsigned>, ConType> matched;
  llvm::DenseMap<std::pair<mlir::OperationName, mlir::StringAttr>, SchemeType>
      memberSchemes;
  std::map<llvm::SmallVector<unsigned>, llvm::SmallVector<unsigned>> extensions;
  llvm::DenseMap<unsigned, size_t> selectorCounts;
};

/// Fills in the variances and arities of all types and classes, the last
/// parameters of the types of classes, and `hasBinaryMember`. It passes over
/// whatever is ill formed.
void inferVariances(const Declarations &declarations, DeclarationIndex &index);

/// Checks that types name what is declared, with the right numbers of
/// arguments.
class FormChecker {
public:
  /// Remembers what is well formed in `shared`, if that is given. It then does
  /// not check that a variable always has the same number of arguments.
  FormChecker(const Declarations &declarations, mlir::Location location,
              CheckedTypes *shared = nullptr)
      : declarations(declarations), location(location),
        checked(shared ? *shared : own) {}

  /// Allows only these variables, and no `?`.
  void setParameters(llvm::ArrayRef<mlir::StringAttr> names,
                     llvm::ArrayRef<int> arities);
  void allowSelf() { isSelfAllowed = true; }

  /// Checks a type that lacks `arity` arguments.
  mlir::LogicalResult check(mlir::Type type, int arity = 0, unsigned depth = 0);
  mlir::LogicalResult check(ConstraintAttr constraint);
  /// Checks a scheme or a witness type as well.
  mlir::LogicalResult checkOutermost(mlir::Type type);

private:
  mlir::LogicalResult checkNode(mlir::Type type, int arity, unsigned depth);
  mlir::LogicalResult checkVariable(mlir::StringAttr name, int arity);
  mlir::LogicalResult checkNamed(ConType type, int arity, unsigned depth);
  mlir::LogicalResult checkClass(mlir::StringAttr name,
                                 llvm::ArrayRef<mlir::Type> arguments);
  mlir::LogicalResult checkMatch(mlir::Type type, ConType target);
  int getArity(mlir::Type type) const;
  mlir::InFlightDiagnostic error() const { return mlir::emitError(location); }

  const Declarations &declarations;
  mlir::Location location;
  CheckedTypes own;
  CheckedTypes &checked;
  llvm::SmallDenseMap<mlir::StringAttr, int> variables;
  bool isClosed = false;
  bool isSelfAllowed = false;
};

} // namespace subtype::detail

#endif // SUBTYPE_DIALECT_DECLARATIONS_DECLARATIONINDEX_H
