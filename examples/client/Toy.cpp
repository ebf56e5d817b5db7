// A compiler for the toy dialect that leaves types and casts to Subtype. It
// prints the typed program, and then the result of running its `main`.

#include "subtype/Dialect.h"
#include "subtype/Passes.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/Vector/IR/VectorOps.h"
#include "mlir/ExecutionEngine/ExecutionEngine.h"
#include "mlir/IR/DialectImplementation.h"
#include "mlir/InitAllDialects.h"
#include "mlir/InitAllExtensions.h"
#include "mlir/InitAllPasses.h"
#include "mlir/Parser/Parser.h"
#include "mlir/Pass/PassManager.h"
#include "mlir/Target/LLVMIR/Dialect/Builtin/BuiltinToLLVMIRTranslation.h"
#include "mlir/Target/LLVMIR/Dialect/LLVMIR/LLVMToLLVMIRTranslation.h"
#include "llvm/ADT/TypeSwitch.h"
#include "llvm/Support/SourceMgr.h"
#include "llvm/Support/TargetSelect.h"

#include "dialect-decls.inc"
#define GET_TYPEDEF_CLASSES
#include "typedef-decls.inc"
#define GET_OP_CLASSES
#include "op-decls.inc"

#include "dialect-defs.inc"
#define GET_TYPEDEF_CLASSES
#include "typedef-defs.inc"
#define GET_OP_CLASSES
#include "op-defs.inc"

using namespace mlir;
using namespace toy;

// 1. Our ops have their schemes in Toy.td.

// 2. Our pair type is a constructor, covariant by default.

SmallVector<Type> PairType::getTypeArguments() const { return {getElement()}; }

Type PairType::withTypeArguments(ArrayRef<Type> arguments) const {
  return get(getContext(), arguments[0]);
}

Value PairType::materializeMap(
    OpBuilder &builder, Location location, Value input, Type target,
    function_ref<Value(unsigned, Value)> coerce) const {
  auto parts =
      UnpackOp::create(builder, location, getElement(), getElement(), input);
  Value first = coerce(0, parts.getResult(0));
  Value second = coerce(0, parts.getResult(1));
  return PackOp::create(builder, location, target, first, second);
}

// 3. A coercion between numbers becomes our own cast.

struct Casts : subtype::CastDialectInterface {
  using CastDialectInterface::CastDialectInterface;
  Value materializeCast(OpBuilder &builder, Location location, Value input,
                        Type type) const override {
    if (!input.getType().isInteger() || !type.isIntOrFloat())
      return {};
    return CastOp::create(builder, location, type, input);
  }
};

void ToyDialect::initialize() {
  addTypes<PairType>();
  addOperations<AddOp, CastOp, PackOp, UnpackOp>();
  addInterfaces<Casts>();
}

// 4. Our own lowering sees only concrete types, and no op of Subtype.

static Operation *lower(Operation *op, OpBuilder &builder) {
  Location location = op->getLoc();
  ValueRange operands = op->getOperands();
  TypeRange types = op->getResultTypes();
  if (isa<PackOp>(op))
    return vector::FromElementsOp::create(builder, location, types, operands);
  if (isa<UnpackOp>(op))
    return vector::ToElementsOp::create(builder, location, types, operands);
  if (isa<AddOp>(op) && types[0].isInteger())
    return arith::AddIOp::create(builder, location, types, operands);
  if (isa<AddOp>(op))
    return arith::AddFOp::create(builder, location, types, operands);
  if (types[0].isInteger())
    return arith::ExtSIOp::create(builder, location, types, operands);
  return arith::SIToFPOp::create(builder, location, types, operands);
}

static void lowerToy(ModuleOp module) {
  AttrTypeReplacer replacer;
  replacer.addReplacement(
      [](PairType pair) { return VectorType::get(2, pair.getElement()); });
  replacer.recursivelyReplaceElementsIn(module, /*replaceAttrs=*/true,
                                        /*replaceLocs=*/false,
                                        /*replaceTypes=*/true);
  IRRewriter rewriter(module.getContext());
  module.walk([&](Operation *op) {
    rewriter.setInsertionPoint(op);
    if (isa<ToyDialect>(op->getDialect()))
      rewriter.replaceOp(op, lower(op, rewriter));
  });
}

static int execute(ModuleOp module) {
  registerAllPasses();
  PassManager manager(module.getContext());
  if (failed(parsePassPipeline(
          "func.func(convert-scf-to-cf),convert-vector-to-llvm,convert-to-llvm,"
          "reconcile-unrealized-casts",
          manager)) ||
      failed(manager.run(module)))
    return 1;

  llvm::InitializeNativeTarget();
  llvm::InitializeNativeTargetAsmPrinter();
  llvm::ExitOnError check("toy: ");
  auto engine = check(ExecutionEngine::create(module));
  auto *entry = reinterpret_cast<double (*)()>(check(engine->lookup("main")));
  llvm::outs() << llvm::format("main returned %g\n", entry());
  return 0;
}

int main(int argc, char **argv) {
  if (argc != 2) {
    llvm::errs() << "usage: toy FILE\n";
    return 2;
  }
  DialectRegistry registry;
  registerAllDialects(registry);
  registerAllExtensions(registry);
  registerBuiltinDialectTranslation(registry);
  registerLLVMDialectTranslation(registry);
  MLIRContext context(registry);
  context.loadDialect<ToyDialect, subtype::SubtypeDialect, arith::ArithDialect,
                      vector::VectorDialect>();

  llvm::SourceMgr sources;
  SourceMgrDiagnosticHandler diagnostics(sources, &context);
  auto module = parseSourceFile<ModuleOp>(argv[1], sources, &context);

  PassManager manager(&context);
  manager.addPass(subtype::createElaborate());
  if (!module || failed(manager.run(*module)))
    return 1;
  module->print(llvm::outs());

  lowerToy(*module);
  return execute(*module);
}
