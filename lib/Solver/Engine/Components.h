//===- Components.h - Variables that constraints connect --------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_ENGINE_COMPONENTS_H
#define SUBTYPE_SOLVER_ENGINE_COMPONENTS_H

#include "lib/Solver/Core/Scheme.h"

#include "llvm/ADT/IntEqClasses.h"

namespace subtype::solver {

/// Splits the constraints of one scope into groups that share no variable, and
/// so can be solved, kept or dropped independently. `a <: b`, `Eq b` and
/// `c <: Int` form two components: the first two, and the last.
class Components {
public:
  using Id = unsigned;
  /// The component of what has no variable of this scope.
  static constexpr Id none = 0;

  Components(TermStore &terms, unsigned level,
             ArrayRef<Constraint> constraints);

  /// `none` for a variable that no constraint mentions.
  Id getComponent(Term variable) const { return classes[ids.lookup(variable)]; }
  Id getComponentOfConstraint(unsigned index) const {
    return classes[owners[index]];
  }
  unsigned getNumIds() const { return parts.size(); }

  /// Its constraints mention a variable of an enclosing scope.
  bool touchesOuter(Id id) const { return parts[id].touchesOuter; }
  /// Its constraints mention a rigid variable of this scope.
  bool touchesRigid(Id id) const { return parts[id].touchesRigid; }

private:
  struct Part {
    bool touchesOuter = false, touchesRigid = false;
  };

  Id addPart(Part part);
  Id unite(Id left, Id right);
  Id add(Term term);

  TermStore &terms;
  unsigned level;
  /// While constraints are added, there is one part for each member of
  /// `classes`; afterwards, one for each class.
  SmallVector<Part> parts;
  llvm::IntEqClasses classes;
  llvm::SmallDenseMap<Term, Id, 16> ids;
  SmallVector<Id> owners;
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_ENGINE_COMPONENTS_H
