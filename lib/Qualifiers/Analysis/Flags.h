//===- Flags.h - Branches that a caller's constants decide ------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_ANALYSIS_FLAGS_H
#define SUBTYPE_QUALIFIERS_ANALYSIS_FLAGS_H

#include "lib/Qualifiers/Analysis/ControlFlow.h"
#include "lib/Qualifiers/Analysis/Places.h"

#include <map>

namespace subtype::qualifiers {

/// A flag, and whether it is zero.
struct Condition {
  Flag flag;
  bool isNonZero;

  auto operator<=>(const Condition &) const = default;
};

/// Knows what the flags of a function have to be for an instruction to run, and
/// what a call makes them. In
///
///   void run(char *s, int dry) { if (!dry) system(s); }
///   run(input, 1);
///
/// the call of `system` needs `dry` to be zero, and the call of `run` sets it
/// to something else. A body is looked at when it is first asked about.
class Flags {
public:
  explicit Flags(const Summary &program) : program(program) {}

  /// The conditions that hold whenever `point` of `body` runs.
  llvm::ArrayRef<Condition> getConditions(Id body, Id point);
  /// What the instruction at `point` of `body` makes a flag of its callee.
  Setting getSetting(Id body, Id point, Flag flag);

private:
  struct Facts {
    Facts(const Summary &program, const Body &body);

    const Body &body;
    ControlFlow control;
    Places places;
    /// The points at which each condition is found to hold.
    std::map<Condition, llvm::SmallVector<Id, 1>> tests;
    std::map<Id, llvm::SmallVector<Condition, 0>> conditions;
    std::map<std::tuple<Id, Value, Id>, Truth> fields;
  };

  Facts &get(Id body);
  /// What `field` of the local struct `object` is at `point`, and all through a
  /// call that is made there.
  Truth findField(const Facts &facts, Id point, Value object, Id field);
  /// Whether any function writes `field` of a struct that is not its own local.
  bool isWrittenThroughPointers(Id field);

  const Summary &program;
  std::map<Id, Facts> bodies;
  llvm::BitVector writtenFields;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_ANALYSIS_FLAGS_H
