//===- PassOptions.cpp - What the typing passes have in common ------------===//

#include "lib/Transforms/Typing/PassOptions.h"

#include "lib/Support/Suggestion.h"
#include "llvm/Support/Format.h"

using namespace mlir;
using namespace subtype;
using solver::Rule;
using solver::RuleSet;

static llvm::Expected<RuleSet> pickRules(ArrayRef<std::string> names,
                                         RuleSet available) {
  if (names.empty())
    return available;
  RuleSet chosen;
  for (const std::string &name : names) {
    Suggestion suggestion(name);
    bool isKnown = name == "none";
    for (unsigned index = 0; index < solver::numRules; ++index) {
      if (!available.contains(Rule(index)))
        continue;
      suggestion.consider(getName(Rule(index)));
      if (getName(Rule(index)) == name) {
        chosen = chosen | RuleSet{Rule(index)};
        isKnown = true;
      }
    }
    if (!isKnown)
      return llvm::createStringError("no rule named '" + name + "'" +
                                     suggestion.getHint());
  }
  return chosen;
}

std::optional<RuleSet> subtype::parseRules(ArrayRef<std::string> names,
                                           RuleSet available, ModuleOp module) {
  llvm::Expected<RuleSet> chosen = pickRules(names, available);
  if (chosen)
    return *chosen;
  emitError(module.getLoc())
      << "this pass has " << toString(chosen.takeError());
  return std::nullopt;
}

llvm::Error subtype::checkInferenceRules(ArrayRef<std::string> names) {
  return pickRules(names, RuleSet::getSimplification()).takeError();
}

std::optional<RuleSet> subtype::parseInferenceRules(ArrayRef<std::string> names,
                                                    ModuleOp module) {
  std::optional<RuleSet> chosen =
      parseRules(names, RuleSet::getSimplification(), module);
  if (!chosen)
    return chosen;
  // Some type has to be chosen for what no scheme mentions.
  return *chosen | RuleSet::getNormalization() | RuleSet{Rule::Satisfy};
}

void subtype::printStatistics(StringRef pass, RuleSet rules,
                              ArrayRef<uint64_t> counts) {
  static constexpr std::array descriptions = {
#define RULE(enumerator, name, description) StringLiteral(description),
#include "lib/Solver/Engine/Rules.def"
  };
  constexpr unsigned countWidth = 8;
  // Other threads may be printing theirs.
  llvm::buffer_ostream os(llvm::errs());
  os << pass << '\n';
  for (auto [index, count] : llvm::enumerate(counts))
    if (rules.contains(Rule(index)))
      os << "  (S) " << llvm::format_decimal(int64_t(count), countWidth) << ' '
         << getName(Rule(index)) << " - " << descriptions[index] << '\n';
}
