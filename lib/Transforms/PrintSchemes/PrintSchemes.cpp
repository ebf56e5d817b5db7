//===- PrintSchemes.cpp - Schemes for people ------------------------------===//

#include "lib/Solver/Explain/Printer.h"
#include "lib/Transforms/Host/Threads.h"
#include "lib/Transforms/Typing/Check.h"
#include "lib/Transforms/Typing/Theory/Bridge.h"
#include "subtype/Passes.h"

namespace subtype {
#define GEN_PASS_DEF_PRINTSCHEMES
#include "subtype/Passes.h.inc"
} // namespace subtype

using namespace mlir;
using namespace subtype;

namespace {
struct PrintSchemesPass : subtype::impl::PrintSchemesBase<PrintSchemesPass> {
  using PrintSchemesBase::PrintSchemesBase;

  LogicalResult initialize(MLIRContext *context) override {
    enableOrderedOutput(context);
    return success();
  }

  void runOnOperation() override {
    std::string text;
    llvm::raw_string_ostream os(text);
    if (failed(runWithRoom(&getContext(),
                           [&] { return print(getOperation(), os); })))
      return signalPassFailure();
    printInOrder(getOperation(), text);
  }

  LogicalResult print(ModuleOp module, raw_ostream &os) {
    if (format != "text" && format != "dot")
      return emitError(module.getLoc())
             << "unknown format '" << format << "'; expected 'text' or 'dot'";
    std::unique_ptr<Bridge> bridge = Bridge::createForAnyStage(module);
    if (!bridge)
      return failure();
    solver::Solver solver(bridge->theory, {});
    for (Operation &op : module.getOps()) {
      if (!isListed(op))
        continue;
      auto def = dyn_cast<DefOp>(op);
      SchemeType type = def && def.getSignature()
                            ? *def.getSignature()
                            : bridge->declarations->getSymbolScheme(&op);
      StringRef symbol = SymbolTable::getSymbolName(&op);
      if (!type)
        return emitError(op.getLoc())
               << "'" << symbol
               << "' has no scheme yet; run --subtype-infer first";
      if (failed(bridge->declarations->verifyType(type, op.getLoc())))
        return failure();
      solver::Scheme scheme = Lifter(*bridge, 1).lift(type);
      solver.inferKinds(scheme);
      if (def && !def.getSignature() && !showImplied)
        scheme = solver.omitImplied(scheme);
      solver::Printer printer(solver.theory, solver::Limits::schemeWidth,
                              false);
      if (format == "dot")
        printer.draw(scheme, solver::getValueName(symbol), os);
      else
        os << solver::getValueName(symbol) << " :: " << printer.print(scheme)
           << '\n';
    }
    return success();
  }
};
} // namespace
