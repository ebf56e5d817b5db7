//===- SchemePatterns.cpp - The rules, as rewrite patterns ----------------===//

#include "lib/Transforms/Typing/SchemePatterns.h"

#include "lib/Solver/Explain/Printer.h"
#include "lib/Transforms/Host/CheckedRewrites.h"
#include "lib/Transforms/Host/Threads.h"
#include "lib/Transforms/Typing/Inference.h"
#include "lib/Transforms/Typing/PassOptions.h"
#include "mlir-dialect/IR/TypeUtilities.h"
#include "mlir/IR/PatternMatch.h"

using namespace mlir;
using namespace subtype;
using solver::Term;

/// Applies a substitution for the variables of `def`'s scheme to its body.
static void substituteInBody(DefOp def, Substitution &substitution,
                             PatternRewriter &rewriter) {
  SmallVector<Type> ownVariables;
  for (StringAttr name : def.getScheme()->getVariables())
    ownVariables.push_back(VarType::get(name));
  auto substitute = [&](Operation *owner, ValueRange values) {
    for (Value value : values)
      if (Type type = substitution.apply(value.getType());
          type != value.getType())
        rewriter.modifyOpInPlace(owner, [&] { value.setType(type); });
  };
  def.getBody().walk([&](Block *block) {
    substitute(block->getParentOp(), block->getArguments());
    for (Operation &op : *block)
      substitute(&op, op.getResults());
  });
  def.walk([&](InstanceOfOpInterface use) {
    SmallVector<Type> arguments;
    if (auto ref = dyn_cast<RefOp>(*use);
        ref && ref.getSymbol() == def.getSymName())
      arguments = ownVariables;
    else if (ArrayAttr old = use.getTypeArgumentsAttr())
      for (Type argument : old.getAsValueRange<TypeAttr>())
        arguments.push_back(substitution.apply(argument));
    rewriter.modifyOpInPlace(use, [&] {
      use.setTypeArgumentsAttr(
          arguments.empty() ? nullptr : rewriter.getTypeArrayAttr(arguments));
    });
  });
  def.walk([&](AscribeOp ascription) {
    if (ascription.getInput().getType() == ascription.getType())
      rewriter.replaceOp(ascription, ascription.getInput());
  });
}

static SchemeType getScheme(DefOp def) { return *def.getScheme(); }
static SchemeType getScheme(ExternOp external) { return external.getScheme(); }

namespace {
/// Lifts a scheme into the solver, runs the solver's rules, and writes it back.
/// Every rule is a substitution, so the body follows by the same one.
template <typename Op>
class SchemePattern : public OpRewritePattern<Op> {
public:
  SchemePattern(Bridge &bridge, solver::Solver &solver)
      : OpRewritePattern<Op>(bridge.context), bridge(bridge), solver(solver) {}

  LogicalResult matchAndRewrite(Op op,
                                PatternRewriter &rewriter) const override {
    SchemeType old = getScheme(op);
    solver::Scheme before = Lifter(bridge, 1).lift(old);
    solver.inferKinds(before);
    solver.enterScope();
    SmallVector<Term> values;
    Term body = solver.instantiate(before, solver::Origin::None, &values);
    std::optional<solver::Generalization> after = solver.generalize(body);
    if (!after || print(before) == print(after->schemes.front()))
      return rewriter.notifyMatchFailure(op, "no rule changes the scheme");

    TypeWriter writer(bridge);
    op.walk([&](Operation *inner) {
      for (Type type : inner->getResultTypes())
        if (auto bound = dyn_cast<SchemeType>(type))
          for (StringAttr name : bound.getVariables())
            writer.reserve(name);
      if (isa<ProgramOp, OpenOp>(inner))
        writer.reserve(cast<StringAttr>(*inner->getInherentAttr("variable")));
    });
    writer.enter(after->schemes.front());
    SchemeType scheme = writer.writeScheme();
    Substitution substitution(old.getVariables(), writer.write(values));
    rewriter.modifyOpInPlace(op, [&] {
      op.setSchemeAttr(TypeAttr::get(scheme));
      if constexpr (std::is_same_v<Op, DefOp>)
        substituteInBody(op, substitution, rewriter);
    });
    return success();
  }

private:
  std::string print(const solver::Scheme &scheme) const {
    solver::Printer printer(solver.theory, solver::Printer::schemeWidth, false);
    return printer.print(scheme) + std::to_string(scheme.constraints.size());
  }

  Bridge &bridge;
  solver::Solver &solver;
};
} // namespace

static LogicalResult rewriteModule(ModuleOp module,
                                   const RewriteOptions &options) {
  std::unique_ptr<Bridge> bridge = Bridge::create(module);
  if (!bridge)
    return failure();
  GeneratorOptions generatorOptions;
  generatorOptions.solver.rules = options.rules;
  generatorOptions.solver.recursiveTypes = options.recursiveTypes;

  // A scheme in the IR has no origins, so conflicts are looked for first, where
  // their flows can still be told.
  generatorOptions.records = false;
  if (failed(Inference(module, *bridge, generatorOptions).run()))
    return failure();

  Operation *current = nullptr;
  bool hasConflict = false;
  solver::Solver solver(bridge->theory, generatorOptions.solver);
  solver.options.onConflict = [&](const solver::Conflict &conflict) {
    reportConflict(*bridge, conflict, {}, 0, current->getLoc());
    hasConflict = true;
  };
  RewritePatternSet patterns(module.getContext());
  patterns.add<SchemePattern<DefOp>, SchemePattern<ExternOp>>(*bridge, solver);
  FrozenRewritePatternSet frozen(std::move(patterns));
  auto rewrite = [&](Operation *op) {
    current = op;
    GreedyRewriteConfig config;
    config.setStrictness(GreedyRewriteStrictness::ExistingOps)
        .enableFolding(false);
    return failure(failed(applyCheckedPatterns(op, frozen, config)) ||
                   hasConflict);
  };

  bool succeeds = true;
  if (options.externs)
    for (auto external : module.getOps<ExternOp>())
      succeeds &= succeeded(rewrite(external));
  generatorOptions.records = true;
  Inference inference(module, *bridge, generatorOptions);
  inference.rewriteScheme = rewrite;
  succeeds = succeeds && succeeded(inference.run());
  for (auto [total, inLets] : llvm::zip_equal(
           solver.statistics, inference.getGenerator().solver.statistics))
    total += inLets;
  if (succeeds && !options.statistics.empty())
    printStatistics(options.statistics, options.rules, solver.statistics);
  return success(succeeds);
}

LogicalResult subtype::rewriteSchemes(ModuleOp module,
                                      const RewriteOptions &options) {
  return runWithRoom(module.getContext(),
                     [&] { return rewriteModule(module, options); });
}
