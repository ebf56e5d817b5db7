//===- Obstacles.h - What keeps one slot from changing ----------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_CHECKS_OBSTACLES_H
#define SUBTYPE_QUALIFIERS_CHECKS_OBSTACLES_H

#include "lib/Qualifiers/Checks/ConstCheck.h"
#include "lib/Qualifiers/Summary/Suppressions.h"

namespace subtype::qualifiers {

/// Finds why a type cannot get `const` even if nothing writes through it, for
/// example because its file is generated or its function's address is taken.
class Obstacles {
public:
  Obstacles(const Summary &program, const ConstPolicy &policy);

  /// The message is a clause that can follow "because".
  std::optional<Remark> find(Id slot) const;

private:
  std::optional<Remark> findInFunction(const Slot &slot) const;
  bool shareUnit(Id firstFile, Id secondFile) const;

  const Summary &program;
  const ConstPolicy &policy;
  SuppressedLines suppressed;
  /// How many functions have each overload key.
  llvm::DenseMap<Id, unsigned> overloads;
  /// For each file, the units that enter it, once for each time and in order.
  std::vector<llvm::SmallVector<uint32_t, 1>> units;
  /// The sites of text that no unit compiles, by what it names.
  llvm::DenseMap<Id, Id> omittedSlots;
  llvm::StringMap<llvm::SmallVector<Id, 1>> omittedNames;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_CHECKS_OBSTACLES_H
