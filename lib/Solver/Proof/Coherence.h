//===- Coherence.h - Whether chains of axioms agree on types ----*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_PROOF_COHERENCE_H
#define SUBTYPE_SOLVER_PROOF_COHERENCE_H

#include "lib/Solver/Core/Theory.h"

namespace subtype::solver {

/// A chain of axioms that proves what the chain that is used does not. With
/// `A <: Box Int`, `A <: B` and `B <: Box Bool`, subtyping would not be
/// transitive, and nearly every rule relies on that.
struct Detour {
  /// The first axiom of the chain, and of the one that is used.
  unsigned axiom, used;
  Term lower, upper;
};

/// Returns the first such chain of a closed hierarchy, if it has any. Chains
/// that need a context are not compared.
std::optional<Detour> findIncoherentAxiom(Theory &theory);

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_PROOF_COHERENCE_H
