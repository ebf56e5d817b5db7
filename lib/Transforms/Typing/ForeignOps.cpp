//===- ForeignOps.cpp - Typing the ops of other dialects ------------------===//

#include "lib/Transforms/Typing/ForeignOps.h"

#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir-dialect/IR/TypeUtilities.h"
#include "mlir/Interfaces/CallInterfaces.h"
#include "mlir/Interfaces/ControlFlowInterfaces.h"
#include "mlir/Interfaces/FunctionInterfaces.h"
#include "llvm/ADT/EquivalenceClasses.h"

using namespace mlir;
using namespace subtype;
using solver::Term;

/// Whether `type` has a `?` or a variable.
static bool isOpen(Type type) {
  if (type.isIntOrIndexOrFloat())
    return false;
  return type
      .walk([](Type part) {
        return isa<UnknownType, VarType, SchemeType>(part)
                   ? WalkResult::interrupt()
                   : WalkResult::advance();
      })
      .wasInterrupted();
}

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

namespace {
/// Types one op. Each rule claims the operands and values that it explains.
class ForeignRule {
public:
  ForeignRule(Generator &generator, Operation *op)
      : generator(generator), declarations(*generator.bridge.declarations),
        op(op) {}

  void run();

private:
  void claimScheme(const OpSchemes &schemes);
  void claimBranch(BranchOpInterface branch);
  void claimRegionBranch(RegionBranchOpInterface branch);
  void claimCall(CallOpInterface call);
  void claimReturn(FunctionOpInterface function);
  void claimParameters(FunctionOpInterface function);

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

void ForeignRule::forward(OpOperand &operand, Type written, Term term) {
  // Two known types are for the op's own verifier to compare.
  bool isKnown = !isOpen(written) && !isOpen(operand.get().getType());
  targets[&operand] = isKnown ? Term::None : term;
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

//===----------------------------------------------------------------------===//
// Schemes
//===----------------------------------------------------------------------===//

void ForeignRule::claimScheme(const OpSchemes &schemes) {
  if (schemes.fitted.empty()) {
    generator.error(op->getLoc())
        << "'" << op->getName() << "' " << schemes.problem;
    return;
  }
  SchemeType scheme = schemes.scheme;
  if (!generator.isWellFormed(scheme, op->getLoc()))
    return;

  generator.annotations.foreignSchemes[op] = scheme;
  solver::TermStore &terms = generator.terms;
  ArrayRef<Term> sides =
      terms.getArguments(terms.resolve(generator.instantiate(scheme, op)));
  auto unpack = [&](const Term &side, size_t count) {
    return count == 1 ? ArrayRef(side)
                      : terms.getArguments(terms.resolve(side));
  };
  for (auto [operand, term] : llvm::zip_equal(
           op->getOpOperands(), unpack(sides[0], op->getNumOperands())))
    targets[&operand] = term;
  for (auto [result, term] :
       llvm::zip_equal(op->getResults(), unpack(sides[1], op->getNumResults())))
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

void ForeignRule::claimRegionBranch(RegionBranchOpInterface branch) {
  RegionBranchSuccessorMapping inputs;
  branch.getSuccessorOperandInputMapping(inputs);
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
  if (!name || !isa<ModuleOp>(SymbolTable::getNearestSymbolTable(op)))
    return;
  auto function = dyn_cast_if_present<FunctionOpInterface>(
      declarations.lookupSymbol(name.getAttr()));
  MutableOperandRange arguments = call.getArgOperandsMutable();
  if (!function || function.getNumArguments() != arguments.size() ||
      function.getNumResults() != op->getNumResults())
    return;

  SmallVector<Term> signature = getSignature(function);
  for (auto [argument, type, term] :
       llvm::zip(arguments, function.getArgumentTypes(), signature))
    forward(argument, type, term);
  for (auto [result, type, term] :
       llvm::zip_equal(op->getResults(), function.getResultTypes(),
                       ArrayRef(signature).drop_front(arguments.size())))
    if (isOpen(type) || isOpen(result.getType()))
      define(result, term);
}

void ForeignRule::run() {
  if (leavesRegionBranch(op))
    return;
  auto parent = dyn_cast_if_present<FunctionOpInterface>(op->getParentOp());
  if (const OpSchemes *schemes = declarations.getOpSchemes(op))
    claimScheme(*schemes);
  else if (auto branch = dyn_cast<BranchOpInterface>(op))
    claimBranch(branch);
  else if (auto branch = dyn_cast<RegionBranchOpInterface>(op))
    claimRegionBranch(branch);
  else if (auto call = dyn_cast<CallOpInterface>(op))
    claimCall(call);
  else if (auto function = dyn_cast<FunctionOpInterface>(op))
    claimParameters(function);
  else if (parent && op->hasTrait<OpTrait::ReturnLike>())
    claimReturn(parent);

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
  if (!isa<ModuleOp>(op))
    return op->getNumRegions() != 0;
  op->walk<WalkOrder::PreOrder>([&](Operation *inner) {
    if (!isOwnOp(inner))
      return WalkResult::advance();
    generator.error(inner->getLoc())
        << "inference does not enter a nested module; run it there, with "
           "--pass-pipeline='builtin.module(builtin.module(...))'";
    return WalkResult::interrupt();
  });
  return false;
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
  return schemes && schemes->contains(require.getScheme());
}
