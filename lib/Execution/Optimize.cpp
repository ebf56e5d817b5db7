//===- Optimize.cpp - Optimising LLVM IR ----------------------------------===//
//
// While LLVM optimises, an allocation is a call that it knows to be one, so it
// sees through closures and tuples and deletes those that do not escape. Only
// afterwards does each become a few instructions on a free list.
//
//===----------------------------------------------------------------------===//

#include "lib/Execution/Optimize.h"

#include "lib/Runtime/Runtime.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/MDBuilder.h"
#include "llvm/IR/Module.h"
#include "llvm/Passes/PassBuilder.h"
#include "llvm/Target/TargetMachine.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace llvm;

static constexpr StringLiteral allocateName = "subtype_allocate";

/// A function with more instructions than this is compiled without
/// optimisation, which is not linear.
static constexpr unsigned maxOptimizedInstructions = 30000;

static void describeAllocator(Function &allocate) {
  LLVMContext &context = allocate.getContext();
  AttrBuilder attributes(context);
  attributes.addAllocKindAttr(AllocFnKind::Alloc | AllocFnKind::Uninitialized)
      .addAllocSizeAttr(0, std::nullopt)
      .addAttribute("alloc-family", allocateName)
      .addMemoryAttr(MemoryEffects::inaccessibleMemOnly())
      .addAttribute(Attribute::NoUnwind)
      .addAttribute(Attribute::WillReturn);
  allocate.addFnAttrs(attributes);
  allocate.addRetAttr(Attribute::NoAlias);
  allocate.addRetAttr(Attribute::NonNull);
  allocate.addRetAttr(
      Attribute::getWithAlignment(context, Align(SubtypeGranuleBytes)));
}

static void expandAllocation(CallInst *call) {
  auto *bytes = dyn_cast<ConstantInt>(call->getArgOperand(0));
  if (!bytes || call->getFunction()->hasOptNone())
    return;
  uint64_t granules = divideCeil(bytes->getZExtValue(), SubtypeGranuleBytes);
  if (granules == 0 || granules >= SubtypeFreeListCount)
    return;

  Module &module = *call->getModule();
  IRBuilder<> builder(call);
  Type *pointer = builder.getPtrTy();
  Value *list = builder.CreateConstGEP1_64(
      pointer,
      module.getOrInsertGlobal("subtype_free_lists",
                               ArrayType::get(pointer, SubtypeFreeListCount)),
      granules);
  Instruction *head = builder.CreateLoad(pointer, list);
  Instruction *slowPath = SplitBlockAndInsertIfThen(
      builder.CreateIsNull(head), call->getIterator(), /*Unreachable=*/false,
      MDBuilder(module.getContext()).createUnlikelyBranchWeights());

  builder.SetInsertPoint(slowPath);
  Value *refilled = builder.CreateCall(
      module.getOrInsertFunction("subtype_refill", pointer, bytes->getType()),
      builder.getInt64(granules));

  builder.SetInsertPoint(call);
  PHINode *object = builder.CreatePHI(pointer, 2);
  object->addIncoming(head, head->getParent());
  object->addIncoming(refilled, slowPath->getParent());
  builder.CreateStore(builder.CreateLoad(pointer, object), list);
  call->replaceAllUsesWith(object);
  call->eraseFromParent();
}

/// `tailcc` makes the callee pop its arguments, which costs a little at every
/// call. A function that takes part in no guaranteed tail call can do without.
static void relaxConvention(Function &function) {
  if (function.getCallingConv() != CallingConv::Tail ||
      !function.hasLocalLinkage() || function.hasAddressTaken())
    return;
  for (BasicBlock &block : function)
    if (block.getTerminatingMustTailCall())
      return;
  for (User *user : function.users())
    if (!isa<CallInst>(user) || cast<CallInst>(user)->isMustTailCall())
      return;
  function.setCallingConv(CallingConv::Fast);
  for (User *user : function.users())
    cast<CallInst>(user)->setCallingConv(CallingConv::Fast);
}

static void runPipeline(Module &module, TargetMachine &machine,
                        unsigned level) {
  LoopAnalysisManager loops;
  FunctionAnalysisManager functions;
  CGSCCAnalysisManager components;
  ModuleAnalysisManager modules;
  PipelineTuningOptions tuning;
  tuning.LoopVectorization = tuning.SLPVectorization = level > 2;
  tuning.LoopUnrolling = level > 2;
  PassBuilder builder(&machine, tuning);
  builder.registerModuleAnalyses(modules);
  builder.registerCGSCCAnalyses(components);
  builder.registerFunctionAnalyses(functions);
  builder.registerLoopAnalyses(loops);
  builder.crossRegisterProxies(loops, functions, components, modules);
  builder
      .buildPerModuleDefaultPipeline(level == 1   ? OptimizationLevel::O1
                                     : level == 2 ? OptimizationLevel::O2
                                                  : OptimizationLevel::O3)
      .run(module, modules);
}

void subtype::optimizeModule(Module &module, TargetMachine &machine,
                             unsigned level) {
  for (Function &function : module) {
    if (function.isDeclaration())
      continue;
    // A large frame must not step over the stack's guard.
    function.addFnAttr("probe-stack", "inline-asm");
    unsigned size = function.getInstructionCount();
    // The good register allocator can only be switched off for all functions.
    if (size > 10 * maxOptimizedInstructions)
      machine.setOptLevel(CodeGenOptLevel::None);
    if (size > maxOptimizedInstructions) {
      function.removeFnAttr(Attribute::AlwaysInline);
      function.addFnAttr(Attribute::OptimizeNone);
      function.addFnAttr(Attribute::NoInline);
    }
  }
  if (level == 0)
    return;

  if (Function *allocate = module.getFunction(allocateName))
    describeAllocator(*allocate);
  runPipeline(module, machine, level);
  for (Function &function : module)
    relaxConvention(function);

  Function *allocate = module.getFunction(allocateName);
  if (!allocate)
    return;
  // The free lists are about to become accessible, which voids what was
  // inferred about the memory that functions touch.
  for (Function &function : module)
    if (!function.isDeclaration() || &function == allocate)
      function.removeFnAttr(Attribute::Memory);
  for (User *user : to_vector(allocate->users()))
    if (auto *call = dyn_cast<CallInst>(user))
      expandAllocation(call);
  if (allocate->use_empty())
    allocate->eraseFromParent();
}
