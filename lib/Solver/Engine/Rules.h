//===- Rules.h - Names and sets of rules ------------------------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_ENGINE_RULES_H
#define SUBTYPE_SOLVER_ENGINE_RULES_H

#include "lib/Solver/Core/Ids.h"

#include <initializer_list>
#include <optional>

namespace subtype::solver {

/// A named way to rewrite constraints, which a user can count or switch off.
enum class Rule : uint8_t {
#define RULE(enumerator, name, description) enumerator,
#include "lib/Solver/Engine/Rules.def"
};

constexpr std::array ruleNames = {
#define RULE(enumerator, name, description) llvm::StringLiteral(name),
#include "lib/Solver/Engine/Rules.def"
};
constexpr unsigned numRules = ruleNames.size();

constexpr StringRef getName(Rule rule) { return ruleNames[toIndex(rule)]; }

/// Of a rule and its dual, the one that moves a variable towards `side`.
constexpr Rule towards(Side side, Rule lower, Rule upper) {
  return side == Lower ? lower : upper;
}

/// Which rules the solver may use.
class RuleSet {
public:
  constexpr RuleSet() = default;
  constexpr RuleSet(std::initializer_list<Rule> rules) {
    for (Rule rule : rules)
      bits |= uint64_t(1) << toIndex(rule);
  }

  /// The rules that keep the set of solutions as it is.
  static constexpr RuleSet getNormalization() {
    return {
#define RULE(enumerator, name, description)
#define NORMALIZATION_RULE(enumerator, name, description) Rule::enumerator,
#include "lib/Solver/Engine/Rules.def"
    };
  }
  /// The rules that drop only solutions that a remaining one can stand in for.
  /// `(a <: b) => a -> b` becomes `a -> a`, since a caller can still coerce the
  /// result.
  static constexpr RuleSet getSimplification() {
    return {
#define RULE(enumerator, name, description)
#define SIMPLIFICATION_RULE(enumerator, name, description) Rule::enumerator,
#include "lib/Solver/Engine/Rules.def"
    };
  }
  static constexpr RuleSet getAll() {
    return getNormalization() | getSimplification();
  }

  constexpr bool contains(Rule rule) const {
    return (bits >> toIndex(rule)) & 1U;
  }
  constexpr RuleSet operator|(RuleSet other) const {
    other.bits |= bits;
    return other;
  }
  constexpr RuleSet without(RuleSet other) const {
    other.bits = bits & ~other.bits;
    return other;
  }
  constexpr bool operator==(const RuleSet &) const = default;

private:
  uint64_t bits = 0;
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_ENGINE_RULES_H
