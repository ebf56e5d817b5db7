//===- Layout.h - How values are stored -------------------------*- C++ -*-===//
//
// On the heap and in polymorphic code, every value is one word. Elsewhere it
// has its *storage type*, such as `f64` for a float. Tags and offsets are
// chosen for the whole program, so that a value looks the same at each of its
// supertypes.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_CONVERSION_TARGET_LAYOUT_H
#define SUBTYPE_CONVERSION_TARGET_LAYOUT_H

#include "mlir-dialect/Declarations/Declarations.h"

#include <functional>

namespace subtype {

/// How the constructors of a family of related datatypes are told apart.
enum class Encoding : uint8_t {
  /// No constructor has fields. A value is its tag.
  Enumeration,
  /// There is one constructor, with one field. A value is that field.
  Transparent,
  /// A value is the address of its fields, or null if it has none, with the tag
  /// in the low bits.
  Tagged,
  /// The tags do not fit the low bits of an address. A value points to its tag,
  /// which its fields follow.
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

  /// Gives each selector one offset for the whole program. Each of `shapes`
  /// lists the selectors of a struct that the program builds, and those get
  /// different offsets.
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
