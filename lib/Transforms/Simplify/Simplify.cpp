//===- Simplify.cpp - Smaller equivalent schemes --------------------------===//

#include "lib/Transforms/Typing/PassOptions.h"
#include "lib/Transforms/Typing/SchemePatterns.h"
#include "subtype/Dialect.h"
#include "subtype/Passes.h"

namespace subtype {
#define GEN_PASS_DEF_SIMPLIFY
#include "subtype/Passes.h.inc"
} // namespace subtype

using namespace mlir;
using namespace subtype;
using solver::RuleSet;

namespace {
struct SimplifyPass : subtype::impl::SimplifyBase<SimplifyPass> {
  using SimplifyBase::SimplifyBase;

  void runOnOperation() override {
    // A substitution can undo the solved form, so normalisation always runs.
    auto chosen =
        parseRules(rules, RuleSet::getSimplification(), getOperation());
    if (!chosen ||
        failed(rewriteSchemes(
            getOperation(), {*chosen, RuleSet::getNormalization(),
                             disabledPatterns, enabledPatterns, recursiveTypes,
                             externs, showStatistics ? getArgument() : ""})))
      signalPassFailure();
  }
};
} // namespace
