//===- Scheme.h - Constraints and type schemes ------------------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_CORE_SCHEME_H
#define SUBTYPE_SOLVER_CORE_SCHEME_H

#include "lib/Solver/Core/Terms.h"

namespace subtype::solver {

/// One requirement on types, such as `a <: Int` or `Eq a`, with the place in
/// the program that asked for it.
struct Constraint {
  ConstraintKind kind = ConstraintKind::Subtype;
  Name name = Name::None;
  SmallVector<Term, 2> arguments;
  Origin origin = Origin::None;
  /// For a subtype constraint: its two sides must be the same type. That is
  /// solved at once, whatever the rules, so no scheme has such a constraint.
  bool isEquality = false;

  static Constraint getSubtype(Term lower, Term upper,
                               Origin origin = Origin::None) {
    return {ConstraintKind::Subtype, Name::None, {lower, upper}, origin};
  }
  static Constraint getEquality(Term left, Term right, Origin origin) {
    return {ConstraintKind::Subtype, Name::None, {left, right}, origin, true};
  }
  bool isSubtype() const { return kind == ConstraintKind::Subtype; }

  /// The same constraint on the copies that `replacer` makes.
  Constraint replace(Replacer &replacer) const {
    Constraint result = *this;
    for (Term &argument : result.arguments)
      argument = replacer.apply(argument);
    return result;
  }
};

/// A polymorphic type: `forall variables. constraints => body`. For example,
/// `forall a. (a <: Int) => a -> a` is a function on any one subtype of `Int`.
/// Each use gets fresh variables, and must meet the constraints for them.
struct Scheme {
  /// The variables that each use replaces, all of level `level`. Any variable
  /// of a lower level belongs to an enclosing scope, and all uses share it.
  SmallVector<Term, 2> variables;
  SmallVector<Constraint, 0> constraints;
  Term body = Term::None;
  unsigned level = 1;

  /// The body and then the arguments of each constraint.
  SmallVector<Term> getRoots() const {
    SmallVector<Term> roots;
    if (body != Term::None)
      roots.push_back(body);
    for (const Constraint &constraint : constraints)
      roots.append(constraint.arguments);
    return roots;
  }

  /// Sets `variables` to those of this level that it mentions.
  void quantify(TermStore &terms) {
    variables.clear();
    terms.walk(getRoots(), level, [&](Term term) {
      if (terms.isLeaf(term))
        variables.push_back(term);
    });
  }
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_CORE_SCHEME_H
