//===- Liveness.h - The instructions that matter ----------------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_SUMMARY_LIVENESS_H
#define SUBTYPE_QUALIFIERS_SUMMARY_LIVENESS_H

#include "lib/Qualifiers/Summary/Summary.h"

#include "llvm/ADT/BitVector.h"

namespace subtype::qualifiers {

/// Whether all that an instruction does is to give its target a value.
bool isPure(Opcode opcode);

/// Most values end in a comparison or an index, or are joins that nothing
/// reads. They need no constraints.
class Liveness {
public:
  /// What the client cares about, beside calls and the result.
  enum Interest : uint8_t {
    /// Pointers that are stored or written through.
    Writes,
    /// These, data that is stored, and pointers that are read through.
    Accesses
  };

  Liveness(const Body &body, Interest interest);

  bool matters(Value value) const { return isLive[value]; }
  bool matters(const Instruction &instruction) const {
    if (instruction.opcode == Opcode::Overwrite ||
        instruction.opcode == Opcode::Truncate ||
        instruction.opcode >= Opcode::SetZero)
      return isLive[instruction.target];
    return !isPure(instruction.opcode) || isLive[instruction.target];
  }

private:
  llvm::BitVector isLive;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_SUMMARY_LIVENESS_H
