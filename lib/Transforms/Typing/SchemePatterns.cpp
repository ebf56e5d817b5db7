//===- SchemePatterns.cpp - The rules, as rewrite patterns ----------------===//
//
// Constraints are rewritten in the solver's graph, since uniqued MLIR types are
// never freed. Every rule is a substitution, so the types of a body follow its
// scheme, and both are written to the IR once no rule applies.
//
//===----------------------------------------------------------------------===//

#include "lib/Transforms/Typing/SchemePatterns.h"

#include "lib/Transforms/Host/Threads.h"
#include "lib/Transforms/Typing/Inference.h"
#include "lib/Transforms/Typing/NestedModules.h"
#include "lib/Transforms/Typing/PassOptions.h"
#include "mlir/IR/PatternMatch.h"
#include "mlir/Rewrite/PatternApplicator.h"

using namespace mlir;
using namespace subtype;
using solver::Rule;
using solver::RuleSet;

namespace {
/// A change to the constraints of a binding, which returns whether it applied.
using Change = function_ref<bool()>;

/// One of the solver's rules. Its root is the definition, let or extern whose
/// constraints are being solved.
class RulePattern : public RewritePattern {
public:
  RulePattern(MLIRContext *context, Rule rule, const Change &offered)
      : RewritePattern(MatchAnyOpTypeTag(), /*benefit=*/1, context),
        offered(offered) {
    setDebugName(solver::getName(rule));
  }

  LogicalResult matchAndRewrite(Operation *op,
                                PatternRewriter &rewriter) const override {
    // A rule may set off others, which replace the offer.
    if (Change change = offered; !change())
      return rewriter.notifyMatchFailure(op,
                                         "the rule's condition does not hold");
    return success();
  }

private:
  const Change &offered;
};

/// Applies each rule that the solver's work list comes to through its pattern,
/// so that MLIR can filter, log, count and skip it.
class RuleDriver {
public:
  RuleDriver(MLIRContext *context, const RewriteOptions &options);

  /// The rules whose patterns the options have not filtered out.
  RuleSet getRules() const { return rules; }
  /// Returns whether the rule has applied.
  bool apply(Operation *op, Rule rule, Change change);

private:
  FrozenRewritePatternSet makePatterns(MLIRContext *context,
                                       const RewriteOptions &options);

  Change offered;
  FrozenRewritePatternSet patterns;
  PatternApplicator applicator;
  PatternRewriter rewriter;
  RuleSet rules;
};
} // namespace

FrozenRewritePatternSet
RuleDriver::makePatterns(MLIRContext *context, const RewriteOptions &options) {
  RewritePatternSet all(context);
  std::vector<std::string> enabled = options.enabledPatterns.vec();
  for (unsigned index = 0; index < solver::numRules; ++index) {
    auto rule = Rule(index);
    if ((options.rules | options.required).contains(rule))
      all.add<RulePattern>(context, rule, offered);
    if (options.required.contains(rule) && !enabled.empty())
      enabled.push_back(getName(rule).str());
  }
  return {std::move(all), options.disabledPatterns, enabled};
}

RuleDriver::RuleDriver(MLIRContext *context, const RewriteOptions &options)
    : patterns(makePatterns(context, options)), applicator(patterns),
      rewriter(context) {
  applicator.applyDefaultCostModel();
  applicator.walkAllPatterns([&](const Pattern &pattern) {
    const auto *name = llvm::find(solver::ruleNames, pattern.getDebugName());
    rules = rules | RuleSet{Rule(name - solver::ruleNames.begin())};
  });
}

bool RuleDriver::apply(Operation *op, Rule rule, Change change) {
  offered = change;
  return succeeded(
      applicator.matchAndRewrite(op, rewriter, [&](const Pattern &pattern) {
        return pattern.getDebugName() == getName(rule);
      }));
}

/// Rewrites the written schemes of externs, which inference takes as they are.
static LogicalResult rewriteExterns(ModuleOp module, Bridge &bridge,
                                    RuleDriver &driver,
                                    solver::Solver &solver) {
  bool hasConflict = false;
  for (auto external : module.getOps<ExternOp>()) {
    bool hasChanged = false;
    solver.options.aroundRule = [&](Rule rule, Change change) {
      // These two only check.
      hasChanged |= driver.apply(external, rule, change) &&
                    rule != Rule::Consistency && rule != Rule::Occurs;
    };
    solver.options.onConflict = [&](const solver::Conflict &conflict) {
      reportConflict(bridge, conflict, {}, 0, external.getLoc());
      hasConflict = true;
    };
    solver::Scheme scheme = Lifter(bridge, 1).lift(external.getScheme());
    solver.inferKinds(scheme);
    scheme = solver.simplify(scheme);
    if (!hasChanged || hasConflict)
      continue;
    TypeWriter writer(bridge);
    writer.enter(scheme);
    external.setSchemeAttr(TypeAttr::get(writer.writeScheme()));
  }
  return failure(hasConflict);
}

static LogicalResult rewriteModule(ModuleOp module,
                                   const RewriteOptions &options) {
  for (ArrayRef<std::string> names :
       {options.disabledPatterns, options.enabledPatterns})
    if (!parseRules(names, RuleSet::getAll(), module))
      return failure();
  std::unique_ptr<Bridge> bridge = Bridge::create(module);
  if (!bridge)
    return failure();
  RuleDriver driver(module.getContext(), options);
  GeneratorOptions generatorOptions;
  generatorOptions.solver.rules = driver.getRules();
  generatorOptions.solver.recursiveTypes = options.recursiveTypes;

  solver::Solver externSolver(bridge->theory, generatorOptions.solver);
  if (options.externs &&
      failed(rewriteExterns(module, *bridge, driver, externSolver)))
    return failure();

  Inference inference(module, *bridge, generatorOptions);
  Generator &generator = inference.getGenerator();
  generator.solver.options.aroundRule = [&](Rule rule, Change change) {
    // Checking a signature rewrites no scheme, and needs every rule.
    if (Operation *binding = generator.getGeneralizedOp())
      driver.apply(binding, rule, change);
    else
      change();
  };
  if (failed(inference.run()))
    return failure();

  for (auto [total, inExterns] :
       llvm::zip_equal(generator.solver.statistics, externSolver.statistics))
    total += inExterns;
  if (!options.statistics.empty())
    printStatistics(options.statistics, driver.getRules(),
                    generator.solver.statistics);
  return success();
}

LogicalResult subtype::rewriteSchemes(ModuleOp module,
                                      const RewriteOptions &options) {
  return runWithRoom(module.getContext(), [&] {
    return forEachModule(module, Stage::Untyped, [&](ModuleOp each) {
      return rewriteModule(each, options);
    });
  });
}
