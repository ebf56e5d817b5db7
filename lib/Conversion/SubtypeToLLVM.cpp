//===- SubtypeToLLVM.cpp - Lowering explicit IR to the LLVM dialect -------===//
//
// Each step has a folder. `Erase` turns witnesses into ordinary values and
// inlines small functions, `Emit` writes our ops in the LLVM dialect, and
// `Foreign` lowers the ops of other dialects. `Target` holds what they share:
// how values are stored, and where errors are reported.
//
//===----------------------------------------------------------------------===//

#include "lib/Conversion/Emit/LLVMEmitter.h"
#include "lib/Conversion/Erase/Inliner.h"
#include "lib/Conversion/Foreign/Expansion.h"
#include "lib/Conversion/Foreign/Lowering.h"
#include "lib/Conversion/Foreign/StackScopes.h"
#include "mlir-dialect/IR/BuiltinConstructors.h"
#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir/Interfaces/FunctionInterfaces.h"
#include "subtype/Passes.h"

namespace subtype {
#define GEN_PASS_DEF_CONVERTSUBTYPETOLLVM
#include "subtype/Passes.h.inc"
} // namespace subtype

using namespace mlir;
using namespace subtype;

/// Checks that `entry` can be run, and returns its type if that is a number to
/// print, or else null.
static FailureOr<Type> checkEntryPoint(Operation *entry,
                                       const Declarations &declarations) {
  StringAttr name = SymbolTable::getSymbolName(entry);
  Region &body = entry->getRegion(0);
  if (!dropWitnesses(body.getArguments()).empty())
    return emitError(entry->getLoc())
           << "'" << name.strref() << "' must not have parameters";
  if (body.getNumArguments() != 0)
    return emitError(entry->getLoc())
           << "the type of '" << name.strref() << "' must not have constraints";

  Type type;
  if (isa<DefOp>(entry)) {
    type = declarations.getSymbolScheme(entry).getBody();
  } else {
    auto function = dyn_cast<FunctionOpInterface>(entry);
    if (!function || function.getNumResults() > 1)
      return emitError(entry->getLoc())
             << "'" << name.strref()
             << "' must be a function with at most one result";
    if (function.getNumResults() == 1)
      type = function.getResultTypes()[0];
  }
  bool isNumber =
      type && (type.isIndex() ||
               (type.isIntOrFloat() && type.getIntOrFloatBitWidth() <= 64));
  return isNumber && name == "main" ? type : Type();
}

/// Frees the name `main` for the C function.
static LogicalResult renameForeignMain(ModuleOp module) {
  Operation *op = SymbolTable::lookupSymbolIn(module, "main");
  if (!op || isOwnOp(op))
    return success();
  std::string name = "subtype.main";
  while (SymbolTable::lookupSymbolIn(module, name))
    name += '_';
  auto symbol = StringAttr::get(module.getContext(), name);
  if (failed(SymbolTable::replaceAllSymbolUses(op, symbol, module)))
    // untestable: MLIR 22 documents this failure, but never has it.
    return emitError(op->getLoc()) << "cannot find all the uses of 'main'";
  SymbolTable::setSymbolName(op, symbol);
  return success();
}

static LogicalResult verifyInTestBuilds(ArrayRef<Operation *> owners,
                                        const Definitions &definitions) {
#ifndef NDEBUG
  for (Operation *owner : owners)
    if (failed(verifyErased(owner, definitions)))
      return failure();
#endif
  return success();
}

static LogicalResult emitProgram(ModuleOp module) {
  std::unique_ptr<Declarations> declarations = Declarations::build(module);
  FailureOr<Machine> machine = Machine::settle(module);
  if (!declarations || failed(machine))
    return failure();
  Operation *entry = findEntryPoint(module);
  // A `main` of the LLVM dialect is C's own, as in the result of this pass.
  if (entry && entry->getName().getDialectNamespace() == "llvm")
    entry = nullptr;
  FailureOr<Type> printed =
      entry ? checkEntryPoint(entry, *declarations) : Type();
  if (failed(printed))
    return failure();

  SmallVector<Operation *> roots;
  for (Operation &op : *module.getBody()) {
    auto definition = dyn_cast<DefOp>(op);
    if (definition ? (entry ? &op == entry : definition.isPublic())
                   : isa<FunctionOpInterface>(op))
      roots.push_back(&op);
  }

  MLIRContext *context = module.getContext();
  Layout layout(*declarations, CodeBuilder::getWordType(context),
                getForeignTypeConverter(context));
  Positions positions(module);
  FailureOr<Definitions> definitions =
      Eraser(module, *declarations, layout).run(roots);
  if (failed(definitions) || (entry && failed(renameForeignMain(module))))
    return failure();

  SetVector<Operation *> owners(roots.begin(), roots.end());
  for (auto &[name, definition] : *definitions)
    owners.insert(definition);
  llvm::for_each(owners, releaseStackMemory);
  if (failed(verifyInTestBuilds(owners.getArrayRef(), *definitions)))
    return failure();
  inlineCalls(roots, *definitions, layout, positions);
  if (failed(verifyInTestBuilds(owners.getArrayRef(), *definitions)) ||
      failed(lowerStructuredControl(owners.getArrayRef())))
    return failure();

  LLVMEmitter emitter(module, roots, *definitions, layout, positions, *machine);
  if (entry)
    emitter.emitMain(entry, *printed);
  for (Operation *root : roots)
    if (!entry || !isa<DefOp>(root))
      emitter.emitRoot(root);
  return emitter.finish();
}

namespace {
struct ConvertSubtypeToLLVMPass
    : subtype::impl::ConvertSubtypeToLLVMBase<ConvertSubtypeToLLVMPass> {
  void getDependentDialects(DialectRegistry &registry) const override {
    ConvertSubtypeToLLVMBase::getDependentDialects(registry);
    registerBuiltinMapDialects(registry);
    registerExpansionDialects(registry);
    registerLoweringDialects(registry);
  }

  void runOnOperation() override {
    ModuleOp module = getOperation();
    if (!module->hasAttr(SubtypeDialect::explicitAttrName) &&
        module
            .walk([](Operation *op) {
              return isOwnOp(op) ? WalkResult::interrupt()
                                 : WalkResult::advance();
            })
            .wasInterrupted()) {
      emitError(module.getLoc()) << "lowering needs explicitly typed IR; run "
                                    "--subtype-insert-coercions first";
      return signalPassFailure();
    }
    if (failed(emitProgram(module)))
      return signalPassFailure();

    module->removeAttr(SubtypeDialect::explicitAttrName);
    for (Operation &op : llvm::make_early_inc_range(*module.getBody())) {
      if (isOwnOp(&op)) {
        llvm::for_each(op.getRegions(), eraseContents);
        op.erase();
      }
    }
    auto run = [&](OpPassManager &passes) {
      return runPipeline(passes, module);
    };
    if (failed(expandForeignOps(module, run)) ||
        failed(lowerForeignOps(module)))
      signalPassFailure();
  }
};
} // namespace
