//===- Check.cpp - Type checking without annotating the IR ----------------===//

#include "lib/Transforms/Typing/Check.h"

#include "lib/Solver/Explain/Printer.h"
#include "lib/Support/Suggestion.h"
#include "lib/Transforms/Typing/Errors/Recovery.h"
#include "lib/Transforms/Typing/Inference.h"
#include "lib/Transforms/Typing/PassOptions.h"
#include "llvm/Support/Format.h"

using namespace mlir;
using namespace subtype;

/// The scheme that a user should see, and could paste back as a signature.
static solver::Scheme getReadableScheme(Generator &generator,
                                        Operation *symbol) {
  auto def = dyn_cast<DefOp>(symbol);
  if (!def || def.getSignature())
    return Lifter(generator.bridge, 1)
        .lift(def ? *def.getSignature() : cast<ExternOp>(symbol).getScheme());
  const Binding &binding = generator.getBinding(def);
  // Members of a group share variables that not all of them need.
  if (binding.isInGroup && !binding.scheme.constraints.empty())
    return generator.solver.omitImplied(
        generator.solver.simplify(binding.scheme));
  return generator.solver.omitImplied(binding.scheme);
}

bool subtype::isListed(Operation &op) {
  return isa<DefOp, ExternOp>(op) && cast<SymbolOpInterface>(op).isPublic();
}

static void printScheme(Generator &generator, Operation *symbol,
                        raw_ostream &os) {
  os << solver::getValueName(SymbolTable::getSymbolName(symbol)) << " :: "
     << solver::Printer(generator.bridge.theory, solver::Limits::schemeWidth,
                        false)
            .print(getReadableScheme(generator, symbol))
     << '\n';
}

static Operation *findExplained(ModuleOp module, StringRef name) {
  Suggestion suggestion(name);
  for (Operation &op : module.getOps()) {
    if (!isListed(op))
      continue;
    StringRef candidate = SymbolTable::getSymbolName(&op);
    if (candidate == name || solver::getValueName(candidate) == name)
      return &op;
    suggestion.consider(candidate);
  }
  emitError(module.getLoc()) << "there is no definition named '" << name
                             << "' to explain" << suggestion.getHint();
  return nullptr;
}

LogicalResult subtype::checkModule(ModuleOp module, const CheckOptions &options,
                                   raw_ostream &os) {
  auto rules = parseInferenceRules(options.rules, module);
  if (!rules)
    return failure();
  GeneratorOptions generatorOptions;
  generatorOptions.records = false;
  generatorOptions.solver.rules = *rules;
  generatorOptions.solver.local = options.local;
  generatorOptions.solver.recursiveTypes = options.recursiveTypes;
  generatorOptions.lost = options.lost;
  std::unique_ptr<Bridge> bridge = prepareInference(module, generatorOptions);
  if (!bridge)
    return failure();
  Inference inference(module, *bridge, generatorOptions);
  Generator &generator = inference.getGenerator();

  Operation *explained = nullptr;
  std::string explanation;
  llvm::raw_string_ostream steps(explanation);
  solver::Printer printer(generator.bridge.theory, solver::Limits::schemeWidth,
                          false);
  if (!options.explain.empty()) {
    if (!(explained = findExplained(module, options.explain)))
      return failure();
    inference.beforeRoots = [&](ArrayRef<Operation *> group) {
      generator.solver.options.onStep = nullptr;
      if (!llvm::is_contained(group, explained))
        return;
      generator.solver.options.onStep = [&](std::optional<solver::Rule> rule,
                                            const solver::Scheme &scheme) {
        // Deeper scopes are the definition's lets, and are indented.
        constexpr unsigned topLevel = 2, ruleWidth = 12;
        steps.indent(2 * (scheme.level - topLevel))
            << llvm::left_justify(rule ? getName(*rule) : "raw", ruleWidth)
            << printer.print(scheme) << '\n';
      };
    };
  }
  if (failed(inference.run()))
    return failure();

  os << explanation;
  for (Operation &op : module.getOps())
    if (explained ? &op == explained : isListed(op))
      printScheme(generator, &op, os);
  return success();
}
