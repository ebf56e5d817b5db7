//===- ControlFlow.h - What can run before what, in one body ----*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_ANALYSIS_CONTROLFLOW_H
#define SUBTYPE_QUALIFIERS_ANALYSIS_CONTROLFLOW_H

#include "lib/Qualifiers/Summary/Summary.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLFunctionalExtras.h"

namespace subtype::qualifiers {

/// Reads the labels and jumps of a body. A *point* is the number of an
/// instruction. The exit comes after the last.
class ControlFlow {
public:
  explicit ControlFlow(const Body &body);

  static constexpr Id entry = 0;
  Id getExit() const { return unordered.size() - 1; }
  /// Whether `point` may run at any time.
  bool isUnordered(Id point) const { return unordered[point]; }

  enum Verdict : uint8_t { Continue, Stop, Abort };
  /// Visits each point from which `end` can be reached without passing one at
  /// which `visit` stops. Returns them, or nothing if `visit` aborts.
  std::optional<llvm::BitVector>
  walkBack(Id end, llvm::function_ref<Verdict(Id)> visit) const;
  /// The points that can be the last to run before `end` among themselves and
  /// `barriers`, with all unordered ones.
  llvm::BitVector getPointsBefore(Id end, llvm::ArrayRef<Id> barriers) const;
  bool canPrecede(Id point, Id end);

private:
  const Body &body;
  llvm::BitVector unordered;
  /// The jumps to each label, by its number, and those to the exit.
  llvm::DenseMap<Id, llvm::SmallVector<Id, 2>> jumps;
  llvm::SmallVector<Id, 2> returns;
  llvm::DenseMap<Id, llvm::BitVector> pointsBefore;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_ANALYSIS_CONTROLFLOW_H
