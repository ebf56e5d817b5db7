//===- Limits.h - Every threshold of the solver -----------------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_ENGINE_LIMITS_H
#define SUBTYPE_SOLVER_ENGINE_LIMITS_H

namespace subtype::solver {

/// Every threshold of the solver and the typing rules, with its reason.
/// docs/limits.md lists all but the last group, and a test compares the two.
struct Limits {
  // Past these, solving fails with an error that names the limit. Types can be
  // exponentially larger than their program even without subtyping.

  /// The number of distinct parts with variables in one scheme.
  static constexpr unsigned schemeSize = 100000;
  /// The number of terms that one scope may create, beyond `termsPerConstraint`
  /// for each of its constraints.
  static constexpr unsigned scopeSize = 1000000;
  static constexpr unsigned termsPerConstraint = 200;
  /// The constraints that one scope may take in, for each term it may create.
  static constexpr unsigned stepsPerTerm = 8;
  /// The edges that all rounds of one scope may visit, beyond the square of
  /// `roundsPerEdge` times the number of its edges.
  static constexpr unsigned edgeVisits = 4000000;
  static constexpr unsigned roundsPerEdge = 10;
  /// The terms that instantiation may copy into one scope. Schemes of up to
  /// `smallScheme` terms are free, as the size of the program pays for them.
  static constexpr unsigned instantiatedTerms = 4000000;
  static constexpr unsigned smallScheme = 256;
  /// The options that one search may try, and the constraints and terms that it
  /// may go through for them. It is exponential at worst.
  static constexpr unsigned searchAttempts = 5000;
  static constexpr unsigned searchWork = 1000000;
  /// The nesting of heads that the solver chooses, where no bound has them.
  /// Growing axioms and instances can ask for one more for ever.
  static constexpr unsigned choiceDepth = 100;
  /// The predicates on one variable inside such a head. They may double with
  /// each layer, long before the limit on depth is reached.
  static constexpr unsigned choicePredicates = 32;
  /// The nesting of one witness. The prover recurses, and its stack is finite.
  static constexpr unsigned witnessDepth = 50000;
  /// The size, as a tree, of a constraint in the context of an instance. It is
  /// compared with the instance's head, and a shared type can be a huge tree.
  static constexpr unsigned contextSize = 10000;

  // Past these, a scheme is larger than it need be, and means the same.

  /// The size, as a tree, of a bound whose shape a variable takes even though
  /// that makes a variable of each part.
  static constexpr unsigned shapeSize = 2000;
  /// The variables and bounds that the rules of cubic cost look at together.
  static constexpr unsigned orderSize = 128;
  /// The bounds of one variable that are compared in pairs on each visit.
  static constexpr unsigned comparedBounds = 8;
  /// The pairs of heads that are compared to learn if a family has joins.
  static constexpr unsigned joinPairs = 200000;
  /// The constraints of a scheme whose implied bounds are left out in print.
  /// Each test solves the scheme again.
  static constexpr unsigned tidiedConstraints = 200;
  /// The cases of `max` and `min` that one comparison of sizes tells apart.
  static constexpr unsigned sizeCases = 256;
  /// The bounds that a signature implies for which the body is checked again,
  /// to see if it can do without each; and the nesting of such checks, which
  /// multiply. Beyond either, callers pass witnesses for all of the bounds.
  static constexpr unsigned triedBounds = 16;
  static constexpr unsigned trialDepth = 2;

  // Past this, a type is less precise than it could be.

  /// The new types that one cycle of computed types may produce before it is
  /// widened. A client's order may let a loop raise a type for ever.
  static constexpr unsigned cycleTurns = 8;

  // Past these, text is cut short. A shared type can be a huge tree.

  /// The characters in a printed scheme.
  static constexpr unsigned schemeWidth = 100000;
  /// The characters in a type that a message names.
  static constexpr unsigned messageWidth = 200;

  // Past this, further errors wait for the next run.

  /// The times that faulty declarations are dropped to find the errors that
  /// they hide. Cycles are found one at a time, and each round reads the whole
  /// module.
  static constexpr unsigned recoveryRounds = 16;

  // Past these, a conflict is found at each use and not in the definition.

  /// The steps of the search for heads in an order that is no lattice, which is
  /// NP-hard.
  static constexpr int headSearchSteps = 100000;
  /// The rounds of transitive closure in one scope.
  static constexpr unsigned closureRounds = 1000;

  // These change no type, and not which programs check.

  /// With more edges than this, the smaller of two variables is the one that
  /// goes, which keeps chains linear. Below, the flow's direction decides,
  /// which keeps origins exact.
  static constexpr unsigned movedEdges = 16;
  /// The terms that expansion may make before shapes are checked again, beyond
  /// doubling the work so far.
  static constexpr unsigned uncheckedTerms = 256;
  /// The variables, and the steps, that the first guess at a solution under a
  /// signature may take into account. The search corrects a wrong guess.
  static constexpr unsigned guessedVariables = 16;
  static constexpr int guessSteps = 10000;
  /// The variables that are looked at to word one conflict.
  static constexpr unsigned explainedVariables = 32;
  /// The enclosing coercions that are searched for one that a conflict is a
  /// part of. Each test walks two types.
  static constexpr unsigned explainedCoercions = 8;
  /// What one error shows, so that it fits a screen: the types in a list, the
  /// coercions of a cycle, and the steps at each end of a flow.
  static constexpr unsigned listedTypes = 6;
  static constexpr unsigned listedCoercions = 8;
  static constexpr unsigned listedSteps = 3;
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_ENGINE_LIMITS_H
