//===- DeclarationIndex.h - The tables behind Declarations ------*- C++ -*-===//

#ifndef SUBTYPE_DIALECT_DECLARATIONS_DECLARATIONINDEX_H
#define SUBTYPE_DIALECT_DECLARATIONS_DECLARATIONINDEX_H

#include "mlir-dialect/Declarations/Declarations.h"
#include "mlir-dialect/Declarations/Hierarchy.h"

#include "llvm/Support/Allocator.h"

#include <map>

namespace subtype::detail {

/// The *arity* of a type is the number of arguments that it still lacks: 1 for
/// `@List`, and 0 for `@List<a>`. This value means that it is not known.
inline constexpr int anyArity = -1;

/// Types that have passed `FormChecker`, each with the arity that was expected
/// of it and the number of `mu` types around it.
using CheckedTypes = llvm::DenseSet<std::tuple<mlir::Type, int, unsigned>>;

/// The tables and caches of `Declarations`, kept out of its widely used header.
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
  llvm::DenseMap<mlir::StringAttr, llvm::SmallVector<SchemeType, 2>> opSchemes;
  std::vector<PromotionStep> promotions;

  /// Which of `types` extend or match which.
  Hierarchy hierarchy;

  // What queries have found so far.
  CheckedTypes checkedTypes;
  llvm::DenseMap<std::pair<unsigned, unsigned>, ConType> matched;
  llvm::DenseMap<std::pair<mlir::OperationName, mlir::StringAttr>, SchemeType>
      memberSchemes;
  std::map<llvm::SmallVector<unsigned>, llvm::SmallVector<unsigned>> extensions;
  llvm::DenseMap<unsigned, size_t> selectorCounts;
  /// The attributes that each written scheme of an op reads.
  llvm::DenseMap<mlir::Type, llvm::SmallVector<mlir::StringAttr, 1>>
      schemeAttributes;
  /// The results of `getOpSchemes`. A key lists all that the result depends on,
  /// so that like ops share it. The keys live in `allocator`.
  llvm::DenseMap<llvm::ArrayRef<uintptr_t>, std::unique_ptr<OpSchemes>>
      fittedSchemes;
  llvm::BumpPtrAllocator allocator;
};

/// Works out from their members how all types and classes use their parameters.
/// It fills in variances, arities and `hasBinaryMember`, and gives the type of
/// a variant or record class the parameters of its constructor. It skips
/// whatever is ill formed, which `FormChecker` reports.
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
  /// Allows `a...`, `region<...>` and `attr<...>`.
  void allowOpParts() { isOpScheme = true; }

  /// Checks a type that should lack `arity` arguments, and has `depth` `mu`
  /// types around it.
  mlir::LogicalResult check(mlir::Type type, int arity = 0, unsigned depth = 0);
  mlir::LogicalResult check(ConstraintAttr constraint);
  /// Checks an argument of a declared type or a scheme, which may be a size.
  mlir::LogicalResult checkArgument(mlir::Type type, int arity, unsigned depth);
  /// Checks a scheme or a witness type as well.
  mlir::LogicalResult checkOutermost(mlir::Type type);

private:
  mlir::LogicalResult checkNode(mlir::Type type, int arity, unsigned depth);
  mlir::LogicalResult checkVariable(mlir::StringAttr name, int arity);
  mlir::LogicalResult checkNamed(ConType type, int arity, unsigned depth);
  mlir::LogicalResult checkClass(mlir::StringAttr name,
                                 llvm::ArrayRef<mlir::Type> arguments);
  mlir::LogicalResult checkMatch(mlir::Type type, ConType target);
  /// Checks a size if `sort` is `n`, a shape if it is `s`, or either.
  mlir::LogicalResult checkSize(mlir::Type type, char sort);
  /// Checks that a variable is used throughout in one way: as a type, `t`, as a
  /// size, `n`, or as a shape, `s`.
  mlir::LogicalResult checkSort(mlir::StringAttr name, char sort);
  /// Checks the operands or the results in the scheme of an op.
  mlir::LogicalResult checkOpSide(mlir::Type side, bool allowsRegions);
  /// Checks that no variable hides in a type that inference cannot look into.
  mlir::LogicalResult checkOpaque(mlir::Type type);
  int getArity(mlir::Type type) const;
  mlir::InFlightDiagnostic error() const { return mlir::emitError(location); }

  const Declarations &declarations;
  mlir::Location location;
  CheckedTypes own;
  CheckedTypes &checked;
  llvm::SmallDenseMap<mlir::StringAttr, int> variables;
  llvm::SmallDenseMap<mlir::StringAttr, char> sorts;
  llvm::SmallDenseSet<std::pair<mlir::Type, char>> checkedSizes;
  bool isOpScheme = false;
  bool isClosed = false;
  bool isSelfAllowed = false;
};

} // namespace subtype::detail

#endif // SUBTYPE_DIALECT_DECLARATIONS_DECLARATIONINDEX_H
