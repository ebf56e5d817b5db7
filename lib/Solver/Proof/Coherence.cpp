//===- Coherence.cpp - Whether chains of axioms agree on types ------------===//

#include "lib/Solver/Proof/Coherence.h"

#include "lib/Solver/Proof/Prover.h"
#include "llvm/ADT/STLExtras.h"

using namespace subtype::solver;

/// Follows `axiom`, and then the chain that is used from there to `target`.
static std::optional<Detour> compareChains(Prover &prover, unsigned axiom,
                                           Head target) {
  TermStore &terms = prover.terms;
  Hierarchy &hierarchy = prover.theory.hierarchy;
  ArrayRef<unsigned> used =
      hierarchy.getPath(hierarchy.getEnd(axiom, Lower), target);
  ArrayRef<unsigned> rest =
      hierarchy.getPath(hierarchy.getEnd(axiom, Upper), target);
  auto hasContext = [&](unsigned step) {
    return !hierarchy.getAxiom(step).scheme.constraints.empty();
  };
  if (used.front() == axiom || hasContext(axiom) ||
      llvm::any_of(used, hasContext) || llvm::any_of(rest, hasContext))
    return std::nullopt;

  Fitter fitter = prover.getFitter();
  const Axiom &first = hierarchy.getAxiom(axiom);
  SmallVector<Term, 2> ends =
      fitter.open(first.scheme, {first.lower, first.upper}).parts;
  Term upper = rest.empty()
                   ? ends[Upper]
                   : fitter.openPath(ends[Upper], terms.makeConstructed(target))
                         .back()
                         .parts[Upper];
  // What the chain leaves open may be any type.
  SmallVector<Term> open;
  terms.walk({ends[Lower], ends[Upper], upper}, 1, [&](Term part) {
    if (terms.isVariable(part))
      open.push_back(part);
  });
  for (Term variable : open)
    terms.bind(variable,
               terms.makeRigid(0, Name::None, terms.getRank(variable)));
  if (!prover.proveSubtype(ends[Upper], upper) ||
      prover.proveSubtype(ends[Lower], upper))
    return std::nullopt;
  return Detour{axiom, used.front(), ends[Lower], upper};
}

std::optional<Detour> subtype::solver::findIncoherentAxiom(Theory &theory) {
  Hierarchy &hierarchy = theory.hierarchy;
  Prover prover(theory);
  // Two chains part at some head, so it is enough to start at those.
  for (unsigned index = 0; index < theory.terms.getNumHeads(); ++index) {
    ArrayRef<unsigned> steps = hierarchy.getSteps(Head(index), Upper);
    if (steps.size() < 2 || hierarchy.isUniform(Head(index)))
      continue;
    for (unsigned axiom : SmallVector<unsigned>(steps))
      for (Head target : hierarchy.getMembers(
               hierarchy.getCone(hierarchy.getEnd(axiom, Upper), Upper)))
        if (const Constructor &constructor =
                theory.terms.getConstructor(target);
            !constructor.isHypothetical)
          if (std::optional<Detour> detour =
                  compareChains(prover, axiom, target))
            return detour;
  }
  return std::nullopt;
}
