//===- Program.cpp - Where values go in a module --------------------------===//

#include "lib/Transforms/Refine/Program.h"

#include "lib/Transforms/Host/Branches.h"
#include "lib/Transforms/Refine/KnownOps.h"
#include "lib/Transforms/Refine/Typing.h"
#include "mlir/Analysis/TopologicalSortUtils.h"
#include "mlir/IR/RegionGraphTraits.h"
#include "mlir/IR/RegionKindInterface.h"
#include "mlir/Interfaces/DestinationStyleOpInterface.h"
#include "llvm/ADT/EquivalenceClasses.h"
#include "llvm/ADT/PostOrderIterator.h"

using namespace subtype;
using namespace subtype::refine;

unsigned refine::getFirstArgument(Operation *call) {
  OperandRange arguments = cast<CallOpInterface>(call).getArgOperands();
  return arguments.empty() ? 0 : arguments.getBeginOperandIndex();
}

std::optional<Slot> Body::findSlot(Value value) {
  constexpr unsigned numRecent = 8;
  for (Slot slot = slots.size();
       slot > numIndexed && slot + numRecent > slots.size();)
    if (slots[--slot].value == value && !slots[slot].isEarly)
      return slot;
  if (!slotOfValue.contains(value))
    for (; numIndexed != slots.size(); ++numIndexed)
      if (const SlotInfo &slot = slots[numIndexed]; slot.value && !slot.isEarly)
        slotOfValue[slot.value] = numIndexed;
  auto found = slotOfValue.find(value);
  return found == slotOfValue.end() ? std::nullopt
                                    : std::optional(found->second);
}

/// The terminators by which control leaves the regions of `op`.
static SmallVector<Operation *> getExits(Operation *op) {
  SmallVector<Operation *> exits;
  for (Region &region : op->getRegions())
    for (Block &block : region)
      if (block.mightHaveTerminator() && block.hasNoSuccessors())
        exits.push_back(&block.back());
  return exits;
}

/// Finds the values that each operand of `op` and of its exits goes to.
static bool findRegionBranches(Operation *op,
                               RegionBranchSuccessorMapping &targets) {
  auto branch = dyn_cast<RegionBranchOpInterface>(op);
  if (!branch)
    return addKnownBranches(op, targets);
  if (!llvm::all_of(getExits(op), [](Operation *exit) {
        return isa<RegionBranchTerminatorOpInterface>(exit) ||
               (exit->isRegistered() && exit->getNumOperands() == 0);
      }))
    return false;
  targets = getForwardingTargets(branch);
  return true;
}

namespace {
/// Fills in one body.
class BodyBuilder {
public:
  BodyBuilder(Program &program, Body &body) : program(program), body(body) {}
  void build();

private:
  Slot addSlot(Value value, Type written, bool isFixed);
  void define(Value value, bool isFixed);
  void visit(Region &region);
  void visit(Operation *op);
  void planRegionBranches(Operation *op);
  void planBranches(Block &block);
  void addEdges(const Step &step);

  /// Where an operand that has not been visited yet goes.
  struct Forwarding {
    Operation *owner;
    SmallVector<Value, 2> targets;
  };

  Program &program;
  Body &body;
  DenseMap<OpOperand *, Forwarding> forwardings;
};
} // namespace

Slot BodyBuilder::addSlot(Value value, Type written, bool isFixed) {
  body.slots.push_back({value, written, isFixed});
  return body.slots.size() - 1;
}

void BodyBuilder::define(Value value, bool isFixed) {
  if (!body.findSlot(value))
    addSlot(value, value.getType(), isFixed);
}

void BodyBuilder::build() {
  if (auto function = dyn_cast<FunctionOpInterface>(body.op)) {
    for (Value parameter : function.getArguments())
      define(parameter, /*isFixed=*/false);
    for (Type type : function.getResultTypes())
      addSlot({}, type, !body.hasKnownResults);
  }
  for (Region &region : body.op->getRegions())
    visit(region);
}

void BodyBuilder::planRegionBranches(Operation *op) {
  RegionBranchSuccessorMapping targets;
  if (!findRegionBranches(op, targets))
    return;

  // An operand has one type, so all the values that it goes to must agree.
  llvm::EquivalenceClasses<Value> alike;
  for (auto &[use, values] : targets) {
    for (Value value : values) {
      // An op such as `async.execute` wraps what it forwards.
      if (!narrow(value.getType(), use->get().getType()))
        return;
      alike.unionSets(values.front(), value);
    }
  }

  // In the order of the text, so that each run does the same.
  DenseMap<Value, SmallVector<Value, 2>> members;
  auto add = [&](ValueRange values) {
    for (Value value : values) {
      if (!alike.contains(value))
        continue;
      members[alike.getLeaderValue(value)].push_back(value);
      if (isa<OpResult>(value))
        body.slots[*body.findSlot(value)].isFixed = false;
      else
        define(value, /*isFixed=*/false);
    }
  };
  add(op->getResults());
  for (Region &region : op->getRegions())
    if (!region.empty())
      add(region.getArguments());
  for (auto &[use, values] : targets)
    if (!values.empty())
      forwardings[use] = {op, members[alike.getLeaderValue(values.front())]};
}

void BodyBuilder::planBranches(Block &block) {
  for (BlockArgument argument : block.getArguments()) {
    SmallVector<OpOperand *> sources;
    bool isPlain = llvm::all_of(block.getUses(), [&](BlockOperand &edge) {
      auto branch = dyn_cast<BranchOpInterface>(edge.getOwner());
      if (!branch)
        return false;
      SuccessorOperands operands =
          branch.getSuccessorOperands(edge.getOperandNumber());
      unsigned position = argument.getArgNumber();
      if (operands.isOperandProduced(position) ||
          operands[position].getType() != argument.getType())
        return false;
      sources.push_back(
          &branch->getOpOperand(operands.getOperandIndex(position)));
      // An operand that serves two successors would tie their types.
      return !forwardings.contains(sources.back());
    });
    define(argument, !isPlain);
    if (isPlain)
      for (OpOperand *source : sources)
        forwardings[source] = {source->getOwner(), {argument}};
  }
}

void BodyBuilder::visit(Region &region) {
  if (region.empty())
    return;
  SetVector<Block *> blocks;
  blocks.insert(&region.front());
  if (!region.hasOneBlock()) {
    for (Block *block : llvm::ReversePostOrderTraversal(&region.front()))
      if (blocks.insert(block))
        planBranches(*block);
    blocks.insert_range(llvm::make_pointer_range(region));
  }
  for (Block *block : blocks)
    for (Value argument : block->getArguments())
      define(argument, /*isFixed=*/true);

  for (Block *block : blocks) {
    SmallVector<Operation *> ops;
    for (Operation &op : *block)
      if (op.getNumRegions() == 0 || !program.getBody(&op))
        ops.push_back(&op);
    if (!mayHaveSSADominance(region))
      computeTopologicalSorting(ops);
    // Growing costs a large function more than the analysis does. Most ops have
    // a result, and up to two operands.
    if (size_t count = ops.size(); count > body.steps.capacity()) {
      body.steps.reserve(body.steps.size() + 2 * count);
      body.inputs.reserve(body.inputs.size() + 2 * count);
      body.slots.reserve(body.slots.size() + 2 * count);
    }
    for (Operation *op : ops)
      visit(op);
  }
}

void BodyBuilder::addEdges(const Step &step) {
  bool returns = step.op->getNumResults() == 0 &&
                 step.op->getParentOp() == body.op && body.hasKnownResults &&
                 body.numResults != 0 &&
                 step.op->hasTrait<OpTrait::ReturnLike>();
  if (!returns && forwardings.empty())
    return;
  for (auto [index, input] : llvm::enumerate(body.getInputs(step))) {
    unsigned position = step.firstInput + index;
    if (returns) {
      body.steps.push_back({Step::Edge, /*isExact=*/true, body.op, position,
                            static_cast<Slot>(body.numParameters + index)});
      continue;
    }
    auto found = forwardings.find(input.use);
    if (found == forwardings.end())
      continue;
    auto &[owner, targets] = found->second;
    bool isExact = llvm::all_of(targets, [&](Value target) {
      return target.getType() == input.use->get().getType();
    });
    for (Value target : targets)
      body.steps.push_back(
          {Step::Edge, isExact, owner, position, *body.findSlot(target)});
    forwardings.erase(found);
  }
}

void BodyBuilder::visit(Operation *op) {
  bool isBranch = op->getNumRegions() != 0 &&
                  !isa<DestinationStyleOpInterface>(op) &&
                  (isa<RegionBranchOpInterface>(op) || hasKnownBranches(op));
  Step step = {Step::Opaque, /*isExact=*/false, op,
               static_cast<unsigned>(body.inputs.size()), 0};
  if (isCast(op))
    step.kind = Step::Cast;
  else if ((step.callee = program.getCallee(op)))
    step.kind = Step::Call;
  else if (!isBranch && isInformative(op))
    step.kind = Step::Computed;

  // A use before its definition, in a cycle of a graph region or in a block
  // that nothing reaches, goes by the written type.
  for (OpOperand &use : op->getOpOperands()) {
    std::optional<Slot> slot = body.findSlot(use.get());
    if (!slot) {
      slot = addSlot(use.get(), use.get().getType(), /*isFixed=*/true);
      body.slots.back().isEarly = true;
    }
    body.inputs.push_back({&use, *slot});
  }
  step.firstResult = body.slots.size();
  for (Value result : op->getResults())
    addSlot(result, result.getType(), step.kind == Step::Opaque);
  body.steps.push_back(step);

  if (isBranch)
    planRegionBranches(op);
  addEdges(step);
  for (Region &region : op->getRegions())
    visit(region);
}

void Program::addFunctions(Operation *table) {
  for (Operation &op : table->getRegion(0).getOps()) {
    auto function = dyn_cast<FunctionOpInterface>(op);
    if (!function && op.hasTrait<OpTrait::SymbolTable>())
      addFunctions(&op);
    if (!function || function.isExternal() ||
        !op.hasTrait<OpTrait::IsIsolatedFromAbove>() ||
        !llvm::equal(function.getArgumentTypes(),
                     function.front().getArgumentTypes()))
      continue;
    Body &body = bodies.emplace_back();
    bodyOfOp[&op] = &body;
    body.op = &op;
    body.numParameters = function.getNumArguments();
    body.numResults = function.getNumResults();
    body.isPublic = !function.isPrivate();
    body.hasKnownResults = llvm::all_of(getExits(&op), [&](Operation *exit) {
      return exit->hasTrait<OpTrait::ReturnLike>()
                 ? llvm::equal(exit->getOperandTypes(),
                               function.getResultTypes())
                 : exit->isRegistered() && exit->getNumOperands() == 0;
    });
  }
}

Body *Program::getCallee(Operation *op) {
  auto call = dyn_cast<CallOpInterface>(op);
  auto name = dyn_cast_if_present<SymbolRefAttr>(
      call ? call.getCallableForCallee() : nullptr);
  Body *body =
      name ? getBody(symbols.lookupNearestSymbolFrom(op, name)) : nullptr;
  if (!body || op->getNumRegions() != 0 || op->getNumSuccessors() != 0)
    return nullptr;
  auto function = cast<FunctionOpInterface>(body->op);
  return llvm::equal(call.getArgOperands().getTypes(),
                     function.getArgumentTypes()) &&
                 llvm::equal(op->getResultTypes(), function.getResultTypes())
             ? body
             : nullptr;
}

void Program::findReferences(ModuleOp module) {
  // By name alone, which also covers ops that might be symbol tables.
  DenseSet<StringAttr> names;
  AttrTypeWalker walker;
  walker.addWalk(
      [&](SymbolRefAttr name) { names.insert(name.getLeafReference()); });
  module.walk([&](Operation *op) {
    NamedAttrList attributes(op->getRawDictionaryAttrs());
    if (op->getPropertiesStorageSize() != 0)
      op->getName().populateInherentAttrs(op, attributes);
    Attribute callee;
    if (getCallee(op))
      callee =
          cast<SymbolRefAttr>(cast<CallOpInterface>(op).getCallableForCallee());
    for (NamedAttribute attribute : attributes) {
      if (attribute.getValue() == callee)
        callee = {};
      else
        walker.walk(attribute.getValue());
    }
  });
  for (Body &body : llvm::drop_begin(bodies))
    body.isReferenced = names.contains(SymbolTable::getSymbolName(body.op));
}

Program::Program(ModuleOp module, bool changesPublicFunctions) {
  bodies.emplace_back().op = module;
  addFunctions(module);
  if (changesPublicFunctions ||
      !llvm::all_of(bodies, [](const Body &body) { return body.isPublic; }))
    findReferences(module);
  for (Body &body : bodies)
    BodyBuilder(*this, body).build();
}
