//===- ForeignOps.cpp - Typing the ops of other dialects ------------------===//

#include "lib/Transforms/Typing/Rules/ForeignOps.h"

#include "lib/Solver/Proof/Prover.h"
#include "lib/Transforms/Host/Branches.h"
#include "lib/Transforms/Typing/Rules/ComputedOps.h"
#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir-dialect/IR/TypeUtilities.h"
#include "mlir/Dialect/UB/IR/UBOps.h"
#include "mlir/Interfaces/CallInterfaces.h"
#include "mlir/Interfaces/ControlFlowInterfaces.h"
#include "mlir/Interfaces/FunctionInterfaces.h"
#include "llvm/ADT/EquivalenceClasses.h"

using namespace mlir;
using namespace subtype;
using solver::Term;

/// The parameter types and then the result types.
static SmallVector<Type> getWrittenSignature(FunctionOpInterface function) {
  auto types = llvm::to_vector(function.getArgumentTypes());
  llvm::append_range(types, function.getResultTypes());
  return types;
}

/// Whether the operands of `op` are the business of its parent.
static bool leavesRegionBranch(Operation *op) {
  return isa<RegionBranchTerminatorOpInterface>(op) &&
         isa<RegionBranchOpInterface>(op->getParentOp());
}

/// Whether `op` ends a region of an op whose scheme says what that yields.
static bool leavesDescribedRegion(Operation *op,
                                  const Declarations &declarations) {
  if (op->getNextNode())
    return false;
  const OpSchemes *schemes = declarations.getOpSchemes(op->getParentOp());
  return schemes && schemes->hasRegions && isExit(op);
}

namespace {
/// Types one op. Each rule claims the operands and values that it explains.
class ForeignRule {
public:
  ForeignRule(Generator &generator, Operation *op)
      : generator(generator), declarations(*generator.bridge.declarations),
        op(op) {}

  void run();

private:
  void claimSameTypes();
  void claimComputed(ComputedOps &computed);
  void claimBranch(BranchOpInterface branch);
  void claimRegionBranch(RegionBranchOpInterface branch);
  void claimSelect(SelectLikeOpInterface select);
  void claimCall(CallOpInterface call);
  void claimReturn(FunctionOpInterface function);
  void claimParameters(FunctionOpInterface function);

  /// Whether inference has anything to do for a value that goes from one
  /// written type to another.
  bool needsFlow(Type from, Type to);
  /// Lets `operand` flow to `term`, which stands for the type `written`.
  void forward(OpOperand &operand, Type written, Term term);
  void define(Value value, Term term);
  void visitOperands(Operation *user);
  SmallVector<Term> getSignature(FunctionOpInterface function);

  Generator &generator;
  const Declarations &declarations;
  Operation *op;
  /// No term means that the operand has the right type already.
  llvm::SmallDenseMap<OpOperand *, Term> targets;
  llvm::SmallDenseSet<Value> defined;
};
} // namespace

bool ForeignRule::needsFlow(Type from, Type to) {
  if (isOpen(from) || isOpen(to))
    return true;
  if (from == to)
    return false;
  // Some ops allow two known types to differ, so a pair that no coercion mends
  // is for the op's own verifier to judge.
  auto branch = dyn_cast<RegionBranchOpInterface>(op);
  return !(branch && branch.areTypesCompatible(from, to)) &&
         solver::Prover(generator.bridge.theory)
             .proveSubtype(generator.lift(from, op->getLoc()),
                           generator.lift(to, op->getLoc()));
}

void ForeignRule::forward(OpOperand &operand, Type written, Term term) {
  targets[&operand] =
      needsFlow(operand.get().getType(), written) ? term : Term::None;
}

void ForeignRule::define(Value value, Term term) {
  if (defined.insert(value).second)
    generator.define(value, term);
}

void ForeignRule::visitOperands(Operation *user) {
  for (OpOperand &operand : user->getOpOperands()) {
    if (Term target = targets.lookup(&operand); target != Term::None) {
      generator.flow(operand, target);
      continue;
    }
    if (isa<UnknownType, SchemeType>(operand.get().getType()))
      generator.error(user->getLoc())
          << "'" << user->getName()
          << "' needs operands of known types; use 'subtype.ascribe', or give "
             "it a scheme with 'subtype.op'";
    generator.getType(operand);
  }
}

/// Upstream's elementwise ops say with a trait that their operands have one
/// type, and often their results too. That is as good as the scheme `(a...) ->
/// a`.
void ForeignRule::claimSameTypes() {
  bool hasSameResults = op->hasTrait<OpTrait::SameOperandsAndResultType>();
  SmallVector<Type> types(op->getOperandTypes());
  if (hasSameResults)
    llvm::append_range(types, op->getResultTypes());
  // The traits allow tensors to differ in what they say of their shapes.
  if (llvm::none_of(types, isOpen) &&
      llvm::all_equal(llvm::map_range(
          types, [](Type type) { return getElementTypeOrSelf(type); })))
    return;
  Term common = generator.solver.freshVariable();
  generator.terms.pin(common);
  for (OpResult result : op->getResults()) {
    if (!hasSameResults)
      break;
    if (isa<UnknownType>(result.getType()))
      define(result, common);
    else
      generator.solver.requireEqual(common, generator.defineAsWritten(result),
                                    generator.getOrigin(op));
  }
  for (OpOperand &operand : op->getOpOperands())
    targets[&operand] = common;
}

void ForeignRule::claimComputed(ComputedOps &computed) {
  SmallVector<Term> operands;
  for (OpOperand &operand : op->getOpOperands()) {
    Term &target = targets[&operand];
    if (target == Term::None)
      target = generator.getType(operand);
    operands.push_back(target);
  }
  for (auto [result, term] : llvm::zip_equal(
           op->getResults(), computed.visit(generator, op, operands)))
    define(result, term);
}

//===----------------------------------------------------------------------===//
// Control flow
//===----------------------------------------------------------------------===//

void ForeignRule::claimBranch(BranchOpInterface branch) {
  for (OpOperand &operand : op->getOpOperands())
    if (std::optional<BlockArgument> argument =
            branch.getSuccessorBlockArgument(operand.getOperandNumber()))
      forward(operand, argument->getType(),
              generator.defineAsWritten(*argument));
}

/// Canonicalisation makes these of branches.
void ForeignRule::claimSelect(SelectLikeOpInterface select) {
  Value result = op->getResult(0);
  Term merged = generator.defineAsWritten(result);
  defined.insert(result);
  Type truth = IntegerType::get(op->getContext(), 1);
  for (OpOperand &operand : op->getOpOperands()) {
    if (operand.getOperandNumber() != 0 ||
        operand.get() != select.getCondition())
      forward(operand, result.getType(), merged);
    else if (isa<UnknownType>(operand.get().getType()))
      forward(operand, truth, generator.lift(truth, op->getLoc()));
  }
}

void ForeignRule::claimRegionBranch(RegionBranchOpInterface branch) {
  RegionBranchSuccessorMapping inputs = getForwardingTargets(branch);

  // In the order of the text, so that variables are numbered the same each run.
  SmallVector<OpOperand *> operands;
  auto collect = [&](Operation *user) {
    for (OpOperand &operand : user->getOpOperands())
      if (!inputs.lookup(&operand).empty())
        operands.push_back(&operand);
  };
  collect(op);
  for (Region &region : op->getRegions())
    for (Block &block : region)
      if (!block.empty())
        collect(&block.back());

  // An operand is coerced once, so all the values that it reaches, such as a
  // loop's argument and its result, must have one type.
  llvm::EquivalenceClasses<Value> alike;
  for (OpOperand *operand : operands)
    for (Value input : inputs[operand])
      alike.unionSets(inputs[operand].front(), input);
  for (OpOperand *operand : operands) {
    Value leader = alike.getLeaderValue(inputs[operand].front());
    Term term = generator.defineAsWritten(leader);
    defined.insert(leader);
    forward(*operand, leader.getType(), term);
    for (Value input : inputs[operand])
      if (isOpen(input.getType()))
        define(input, term);
  }
}

//===----------------------------------------------------------------------===//
// Functions
//===----------------------------------------------------------------------===//

SmallVector<Term> ForeignRule::getSignature(FunctionOpInterface function) {
  auto [entry, isNew] = generator.annotations.signatures.try_emplace(function);
  if (isNew) {
    constexpr unsigned moduleLevel = 1;
    Lifter lifter(generator.bridge, moduleLevel);
    for (Type type : getWrittenSignature(function))
      entry->second.push_back(generator.isWellFormed(type, function.getLoc()) &&
                                      !isa<SchemeType, WitnessType>(type)
                                  ? lifter.lift(type)
                                  : generator.terms.makeVariable(moduleLevel));
  }
  return entry->second;
}

void ForeignRule::claimParameters(FunctionOpInterface function) {
  if (!isOpenFunction(*op))
    return;
  SmallVector<Term> signature = getSignature(function);
  for (auto [parameter, term] : llvm::zip(function.getArguments(), signature))
    define(parameter, term);
}

void ForeignRule::claimReturn(FunctionOpInterface function) {
  ArrayRef<Type> results = function.getResultTypes();
  if (results.size() != op->getNumOperands())
    return;
  SmallVector<Term> signature = getSignature(function);
  for (auto [operand, type, term] :
       llvm::zip_equal(op->getOpOperands(), results,
                       ArrayRef(signature).take_back(results.size())))
    forward(operand, type, term);
}

void ForeignRule::claimCall(CallOpInterface call) {
  auto name = dyn_cast_if_present<FlatSymbolRefAttr>(
      dyn_cast_if_present<SymbolRefAttr>(call.getCallableForCallee()));
  if (!name)
    return;
  Operation *table = SymbolTable::getNearestSymbolTable(op);
  auto function = dyn_cast_if_present<FunctionOpInterface>(
      isa<ModuleOp>(table)
          ? declarations.lookupSymbol(name.getAttr())
          : generator.innerSymbols.lookupSymbolIn(table, name));
  MutableOperandRange arguments = call.getArgOperandsMutable();
  if (!function || function.getNumArguments() != arguments.size() ||
      function.getNumResults() != op->getNumResults())
    return;

  if (!function->isAncestor(op))
    generator.called.insert(function);
  SmallVector<Term> signature = getSignature(function);
  for (auto [argument, type, term] :
       llvm::zip(arguments, function.getArgumentTypes(), signature))
    forward(argument, type, term);
  for (auto [result, type, term] :
       llvm::zip_equal(op->getResults(), function.getResultTypes(),
                       ArrayRef(signature).drop_front(arguments.size())))
    if (needsFlow(type, result.getType()))
      define(result, term);
}

void ForeignRule::run() {
  if (leavesRegionBranch(op) || leavesDescribedRegion(op, declarations))
    return;
  if (const OpSchemes *schemes = declarations.getOpSchemes(op))
    return generator.opRules.visit(op, *schemes);
  auto parent = dyn_cast_if_present<FunctionOpInterface>(op->getParentOp());
  if (auto branch = dyn_cast<BranchOpInterface>(op))
    claimBranch(branch);
  else if (auto branch = dyn_cast<RegionBranchOpInterface>(op))
    claimRegionBranch(branch);
  else if (auto select = dyn_cast<SelectLikeOpInterface>(op);
           select && op->getNumResults() == 1)
    claimSelect(select);
  else if (auto call = dyn_cast<CallOpInterface>(op))
    claimCall(call);
  else if (auto function = dyn_cast<FunctionOpInterface>(op))
    claimParameters(function);
  else if (parent && op->hasTrait<OpTrait::ReturnLike>())
    claimReturn(parent);
  else if (op->hasTrait<OpTrait::SameOperandsAndResultType>() ||
           op->hasTrait<OpTrait::SameTypeOperands>())
    claimSameTypes();
  else if (isa<ub::PoisonOp>(op))
    // Upstream's passes put it in the place of a dead value of any type.
    defined.insert(op->getResult(0));
  if (generator.bridge.computed && ComputedOps::isNeeded(op))
    claimComputed(*generator.bridge.computed);

  visitOperands(op);
  for (OpResult result : op->getResults()) {
    if (!defined.contains(result) && isa<UnknownType>(result.getType()))
      generator.error(op->getLoc()) << "'" << op->getName()
                                    << "' needs results of known types; give "
                                       "it a scheme with 'subtype.op'";
    generator.defineAsWritten(result);
  }
  for (Region &region : op->getRegions()) {
    for (BlockArgument argument : region.getArguments())
      generator.defineAsWritten(argument);
    generator.visitOps(region);
    for (Block &block : region)
      if (!block.empty() && leavesRegionBranch(&block.back()))
        visitOperands(&block.back());
  }
}

void subtype::visitForeignOp(Generator &generator, Operation *op) {
  ForeignRule(generator, op).run();
}

bool subtype::needsInference(Generator &generator, Operation *op) {
  if (llvm::any_of(op->getResultTypes(), isOpen))
    generator.error(op->getLoc())
        << "a value outside any definition or function needs a known type";
  return !isa<ModuleOp>(op) && op->getNumRegions() != 0;
}

bool subtype::isOpenFunction(Operation &op) {
  auto function = dyn_cast<FunctionOpInterface>(op);
  return function && llvm::any_of(getWrittenSignature(function), isOpen);
}

void subtype::setSignature(Operation *op, TypeRange types) {
  auto function = cast<FunctionOpInterface>(op);
  size_t count = function.getNumArguments();
  if (isOpenFunction(*op))
    function.setType(function.cloneTypeWith(types.take_front(count),
                                            types.drop_front(count)));
}

bool subtype::isRecordOfNextOp(Operation *op,
                               const Declarations &declarations) {
  auto require = dyn_cast<RequireOp>(op);
  const OpSchemes *schemes = require && op->getNextNode()
                                 ? declarations.getOpSchemes(op->getNextNode())
                                 : nullptr;
  return schemes && (llvm::is_contained(schemes->fitted, require.getScheme()) ||
                     getSelectedOp(require.getScheme()) ==
                         op->getNextNode()->getName().getIdentifier());
}
