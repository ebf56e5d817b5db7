//===- Normalize.cpp - Constraints in solved form -------------------------===//

#include "lib/Transforms/Typing/PassOptions.h"
#include "lib/Transforms/Typing/SchemePatterns.h"
#include "subtype/Dialect.h"
#include "subtype/Passes.h"

namespace subtype {
#define GEN_PASS_DEF_NORMALIZE
#include "subtype/Passes.h.inc"
} // namespace subtype

using namespace mlir;
using namespace subtype;

namespace {
struct NormalizePass : subtype::impl::NormalizeBase<NormalizePass> {
  using NormalizeBase::NormalizeBase;

  void runOnOperation() override {
    auto chosen =
        parseRules(rules, solver::RuleSet::getNormalization(), getOperation());
    if (!chosen || failed(rewriteSchemes(
                       getOperation(), {*chosen,
                                        {},
                                        disabledPatterns,
                                        enabledPatterns,
                                        recursiveTypes,
                                        externs,
                                        showStatistics ? getArgument() : ""})))
      signalPassFailure();
  }
};
} // namespace
