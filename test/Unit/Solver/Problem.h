//===- Problem.h - Solver problems, stated as text --------------*- C++ -*-===//

#ifndef SUBTYPE_TEST_UNIT_SOLVER_PROBLEM_H
#define SUBTYPE_TEST_UNIT_SOLVER_PROBLEM_H

#include "lib/Solver/Engine/Solver.h"

#include "llvm/ADT/StringMap.h"

namespace subtype::solver::test {

/// A theory, and schemes over it in the notation that the solver prints.
class Problem {
public:
  /// Declarations are separated by `;`. Each is `type T +a -b c`, `class C a`,
  /// `class consumer C a`, `instance context => C t`, or an axiom `s <: t`. A
  /// name that is not declared is a type without arguments.
  explicit Problem(StringRef declarations = "");

  Scheme parse(StringRef text);
  std::string print(const Scheme &scheme);

  /// The scheme after `rules`, or nothing after a conflict.
  std::optional<Scheme> solve(const Scheme &scheme, RuleSet rules);
  /// The printed result, or `error: ` and the kind and the types of a conflict.
  std::string solve(StringRef text, RuleSet rules = RuleSet::getAll());
  /// Whether every instance of `signature` is one of `inferred`.
  bool subsumes(StringRef inferred, StringRef signature);
  bool subsumes(const Scheme &inferred, Scheme signature);

  Head getHead(StringRef name) { return heads.lookup(name); }

  Theory theory;
  SolverOptions options;
  /// The axioms that form a cycle, if any do.
  SmallVector<unsigned> cycle;

private:
  void declare(StringRef declaration);
  void start(StringRef text);
  bool skip(StringRef token);
  Term parseType();
  Term parseAtom();
  Constraint parseConstraint();
  SmallVector<Constraint, 0> parseContext();

  TermStore &terms;
  llvm::StringMap<Head> heads;
  llvm::StringMap<Term> variables;
  llvm::StringMap<Name> classes;
  StringRef rest;
  std::string failure;
};

} // namespace subtype::solver::test

#endif // SUBTYPE_TEST_UNIT_SOLVER_PROBLEM_H
