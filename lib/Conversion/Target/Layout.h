//===- Layout.h - How values are stored -------------------------*- C++ -*-===//
//
// Every value fits one word, and has a *storage type* in which it is held
// outside polymorphic code and the heap. Tags and offsets are chosen for the
// whole program, so that a value looks the same at each of its supertypes.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_CONVERSION_TARGET_LAYOUT_H
#define SUBTYPE_CONVERSION_TARGET_LAYOUT_H

#include "mlir-dialect/Declarations/Declarations.h"

#include <functional>

namespace subtype {

/// How the constructors of a family of related datatypes are told apart.
enum class Encoding : uint8_t {
  /// None has fields. A value is its tag.
  Enumeration,
  /// There is one, and it has one field. A value is that field.
  Transparent,
  /// A value is its tag plus the address of its fields, which may be null.
  Tagged,
  /// There are too many for the spare bits. A value points to its tag, which
  /// its fields follow.
  Headed
};

/// How the values of one constructor are recognised at run time.
struct ConstructorLayout {
  Encoding encoding;
  unsigned tag;
};

/// Says which LLVM type holds each type, which tag each constructor has, and at
/// which offset each selector is.
class Layout {
public:
  /// `convertForeign` returns null for a type that LLVM cannot hold.
  Layout(const Declarations &declarations, mlir::Type word,
         std::function<mlir::Type(mlir::Type)> convertForeign);

  /// Returns null if `type` has no storage type.
  mlir::Type getStorageType(mlir::Type type);
  /// Looks through abstract types with a representation, and through datatypes
  /// that are stored as their only field.
  mlir::Type unwrap(mlir::Type type);

  ConstructorLayout getConstructor(mlir::StringAttr name) const {
    return constructors.at(name);
  }
  /// How many constructors `type` has, if it is stored as an enumeration, and
  /// otherwise zero.
  unsigned getEnumerationSize(mlir::Type type) const;

  /// Gives selectors offsets that differ within each of `shapes`, which are the
  /// selectors of all the structs that the program builds.
  void placeSelectors(llvm::ArrayRef<mlir::ArrayAttr> shapes);
  unsigned getOffset(mlir::StringAttr selector) const {
    return offsets.lookup(selector);
  }

private:
  struct Family {
    llvm::SmallVector<ConstructorOp, 2> constructors;
    Encoding encoding = Encoding::Tagged;
  };
  const Family *getFamily(mlir::Type type) const;
  /// One step of `unwrap`, or null.
  mlir::Type getWrappedType(mlir::Type type) const;

  const Declarations &declarations;
  mlir::Type word;
  std::function<mlir::Type(mlir::Type)> convertForeign;
  std::vector<Family> families;
  llvm::DenseMap<mlir::StringAttr, unsigned> familyOfType;
  llvm::DenseMap<mlir::StringAttr, ConstructorLayout> constructors;
  llvm::DenseMap<mlir::StringAttr, unsigned> offsets;
  llvm::DenseMap<mlir::Type, mlir::Type> storageTypes, unwrappedTypes;
};

} // namespace subtype

#endif // SUBTYPE_CONVERSION_TARGET_LAYOUT_H
