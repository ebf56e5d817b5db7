//===- Instances.h - Choosing among instances -------------------*- C++ -*-===//
//
// What classes, overloaded names and the matching of classes have in common.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_SOLVER_DOMAINS_INSTANCES_H
#define SUBTYPE_SOLVER_DOMAINS_INSTANCES_H

#include "lib/Solver/Domains/Domain.h"
#include "lib/Solver/Proof/Prover.h"

namespace subtype::solver {

/// The outcome of looking for the instance that meets a predicate. Only the
/// heads of the subjects count. Where an instance also serves subtypes, the
/// nearest one above wins: one for `Int` rather than `Float` serves `Nat`.
struct Selection {
  const Instance *instance = nullptr;
  /// Some subject has no head yet.
  bool isStuck = false;
  /// The heads of the instances that are equally near.
  SmallVector<Head, 2> rivals = {};
};
Selection selectInstance(Theory &theory, const Constraint &predicate);

/// Reports why nothing was selected. Returns false if it is too early to say.
bool reportSelection(Graph &graph, const Constraint &predicate,
                     const Selection &selection);

/// Opens `instance` so that it fits `predicate`. The parts are its arguments,
/// and then its body if it has one.
Fitter::Opened openInstance(Theory &theory, Fitter &fitter,
                            const Instance &instance,
                            const Constraint &predicate);

/// Fills the variables of `opened` that the subject has left open, as `None`
/// leaves that of `Opt a`: each with a plain type that meets the context, if
/// there is one. Inference and the search for witnesses must agree on it.
void fillOpenArguments(Prover &prover, Fitter &fitter,
                       const Fitter::Opened &opened);

/// The superclass constraints of `predicate`.
SmallVector<Constraint, 2> getSupers(Theory &theory,
                                     const Constraint &predicate);

/// A domain whose predicates hold by instances, each of which is code.
class InstanceDomain : public Domain {
public:
  bool selectsCode() override { return true; }
  unsigned getRank(Theory &theory, const Constraint &predicate,
                   unsigned index) override;
  bool resolve(Graph &graph, const Constraint &predicate) override;
  HeadSet getAdmissibleHeads(Graph &graph, const Constraint &predicate,
                             unsigned index) override;
  bool allowsMove(Graph &graph, const Constraint &predicate, unsigned index,
                  Side side, Term target) override;
  Variance getPolarity(Theory &theory, const Constraint &predicate,
                       unsigned index) override;
  bool isDecidedByUse(Theory &theory, const Constraint &predicate,
                      unsigned index) override;
  bool dependsOnChoice(Theory &theory, const Constraint &predicate,
                       Term subject, ArrayRef<Head> candidates,
                       bool hasValues) override;
  void derive(Prover &prover, const Proof *fact) override;
  const Proof *prove(Prover &prover, const Constraint &goal) override;
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_DOMAINS_INSTANCES_H
