//===- ComputedOps.cpp - Typing an op by its own code ---------------------===//

#include "lib/Transforms/Typing/Rules/ComputedOps.h"

#include "lib/Transforms/Refine/Typing.h"
#include "lib/Transforms/Refine/Unknowns.h"
#include "lib/Transforms/Typing/Inference.h"
#include "lib/Transforms/Typing/Rules/ForeignOps.h"
#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir-dialect/IR/TypeUtilities.h"
#include "mlir/IR/Matchers.h"
#include "mlir/Interfaces/ControlFlowInterfaces.h"
#include "llvm/ADT/MapVector.h"

using namespace mlir;
using namespace subtype;
using solver::Handle;
using solver::Head;
using solver::Term;

ComputedOps::ComputedOps(Bridge &bridge)
    : domain(bridge.theory.domains.add<solver::ComputedDomain>(
          bridge.selection, static_cast<TypeComputer &>(*this))),
      bridge(bridge), standIns(bridge.context) {
  bridge.computed = this;
  bridge.computedKind = domain.getKind();
}

bool ComputedOps::isNeeded(Operation *op) {
  return op->isRegistered() &&
         (llvm::any_of(op->getResultTypes(), llvm::IsaPred<UnknownType>) ||
          llvm::any_of(op->getOperandTypes(), llvm::IsaPred<UnknownType>)) &&
         !op->hasTrait<OpTrait::SameOperandsAndResultType>() &&
         (!op->hasTrait<OpTrait::SameTypeOperands>() ||
          llvm::any_of(op->getResultTypes(), llvm::IsaPred<UnknownType>)) &&
         !isa<SchemeOpInterface, RegionBranchOpInterface,
              SelectLikeOpInterface>(op) &&
         !isOwnOp(op) && refine::computesTypes(op);
}

/// Ops that differ only in their operands share a head, and so their answers.
Head ComputedOps::getHead(Operation *op) {
  Example example = {op, {}, {}};
  Builder builder(op->getContext());
  SmallVector<Attribute> parts;
  auto add = [&](Attribute part) {
    parts.push_back(part ? part : builder.getUnitAttr());
  };
  add(op->getRawDictionaryAttrs());
  add(op->getPropertiesAsAttribute());
  add(op->getNumRegions() != 0 ? builder.getIndexAttr(examples.size())
                               : nullptr);
  for (Value operand : op->getOperands()) {
    Attribute &constant = example.constants.emplace_back();
    if (!isOpen(operand.getType()))
      matchPattern(operand, m_Constant(&constant));
    add(constant);
  }
  for (Type type : op->getResultTypes())
    add(example.results.emplace_back(isOpen(type) ? Type() : type)
            ? TypeAttr::get(type)
            : nullptr);

  Head head = bridge.getOpHead(builder.getType<OperationType>(
      op->getName().getIdentifier(), ArrayRef<SchemeType>(),
      builder.getDictionaryAttr(
          builder.getNamedAttr("written", builder.getArrayAttr(parts)))));
  examples.try_emplace(head, std::move(example));
  return head;
}

Handle ComputedOps::lower(Term concrete) {
  return TypeWriter(bridge).write(concrete).getAsOpaquePointer();
}

Term ComputedOps::lift(Handle type) {
  return Lifter(bridge, 1).lift(Type::getFromOpaquePointer(type));
}

const ComputedOps::Answer &ComputedOps::compute(Head op,
                                                ArrayRef<Handle> operands) {
  auto [entry, isNew] =
      answers.try_emplace({op, SmallVector<Handle, 2>(operands)});
  Answer &answer = entry->second;
  if (!isNew)
    return answer;
  const Example &example = examples.at(op);
  SmallVector<solver::Fact> facts;
  for (auto [type, constant] : llvm::zip_equal(operands, example.constants))
    facts.push_back({type, constant.getAsOpaquePointer()});
  refine::Types results = example.results;
  answer.problem = refine::fillInResults(standIns, example.op, facts, results);
  if (answer.problem)
    return answer;
  for (Type type : results) {
    made.insert(type);
    answer.results.push_back(type.getAsOpaquePointer());
  }
  return answer;
}

SmallVector<Term> ComputedOps::visit(Generator &generator, Operation *op,
                                     ArrayRef<Term> operands) {
  solver::TermStore &terms = generator.terms;
  Head head = getHead(op);
  if (llvm::all_of(operands,
                   [&](Term term) { return terms.getLevel(term) == 0; })) {
    const Answer &answer = compute(
        head,
        llvm::map_to_vector(operands, [&](Term term) { return lower(term); }));
    if (!answer.problem)
      return llvm::to_vector_of<Term>(llvm::map_range(
          answer.results, [&](Handle type) { return lift(type); }));
  }

  auto makePinned = [&] {
    Term variable = generator.solver.freshVariable();
    terms.pin(variable);
    return variable;
  };
  // Each operand goes through a variable, which remembers its flow.
  SmallVector<Term> given, results;
  for (auto [index, operand] : llvm::enumerate(operands))
    terms.bind(given.emplace_back(makePinned()), operand,
               generator.getOrigin(op, index));
  while (results.size() != op->getNumResults())
    results.push_back(makePinned());
  Term instance = terms.makeFunction(
      terms.makeTuple({}),
      results.size() == 1 ? results.front() : terms.makeTuple(results));
  generator.solver.require(
      {domain.getKind(),
       solver::Name::None,
       {terms.makeTuple(given), terms.makeConstructed(head), instance},
       generator.getOrigin(op)});
  return results;
}

//===----------------------------------------------------------------------===//
// Casts between shapes
//===----------------------------------------------------------------------===//

/// Adds `type` and its joins with the others, so that any two have a least type
/// above them.
static void addWithJoins(SetVector<Type> &shapes, Type type) {
  if (!shapes.insert(type))
    return;
  for (Type other : llvm::to_vector(shapes))
    if (Type joined = refine::join(type, other))
      shapes.insert(joined);
}

/// Infers without writing or reporting anything, and adds to `shapes` the types
/// of each conflict that a cast could mend.
static void findClashes(ModuleOp module, const GeneratorOptions &options,
                        SetVector<Type> &shapes) {
  refine::Silencer silencer(module.getContext());
  std::unique_ptr<Bridge> bridge = Bridge::create(module);
  if (!bridge)
    return;
  ComputedOps computed(*bridge);
  solver::TermStore &terms = bridge->theory.terms;
  // Heads may clash before the elements are known, and a conflict may name a
  // variable in the place of what flows into it.
  auto getCandidates = [&](Term term) {
    SmallVector<Type> candidates, arguments;
    if (term == Term::None)
      return candidates;
    term = terms.resolve(term);
    bool isConcrete = true;
    terms.walk(term, 1, [&](Term part) { isConcrete &= !terms.isLeaf(part); });
    if (isConcrete)
      candidates.push_back(TypeWriter(*bridge).write(term));
    else
      for (Type type : llvm::concat<const Type>(computed.made, shapes))
        if (terms.isVariable(term) ||
            bridge->getForeignHead(type, arguments = {}) == terms.getHead(term))
          candidates.push_back(type);
    return candidates;
  };
  auto isComputed = [&](Type type) {
    return computed.made.contains(type) || shapes.contains(type);
  };

  Inference inference(module, *bridge, options);
  auto &onConflict = inference.getGenerator().solver.options.onConflict;
  onConflict = [&, report = onConflict](const solver::Conflict &conflict) {
    for (Type first : getCandidates(conflict.first)) {
      for (Type second : getCandidates(conflict.second)) {
        if (first == second || !refine::join(first, second) ||
            !(isComputed(first) || isComputed(second)))
          continue;
        addWithJoins(shapes, first);
        addWithJoins(shapes, second);
      }
    }
    report(conflict);
  };
  (void)inference.run();
}

static SmallVector<PromotionOp> declareCasts(ModuleOp module,
                                             ArrayRef<Type> shapes) {
  OpBuilder builder(module.getContext());
  Location location = module.getLoc();
  llvm::MapVector<StringAttr, SmallVector<Attribute>> steps;
  for (Type lower : shapes) {
    for (Type upper : shapes) {
      if (lower == upper || !refine::isSubtype(lower, upper))
        continue;
      Block scratch;
      builder.setInsertionPointToEnd(&scratch);
      Value cast = refine::buildCast(
          builder, location, scratch.addArgument(lower, location), upper);
      steps[cast.getDefiningOp()->getName().getIdentifier()].push_back(
          ConstraintAttr::getSubtype(lower, upper));
    }
  }
  builder.setInsertionPointToStart(module.getBody());
  return llvm::to_vector_of<PromotionOp>(
      llvm::map_range(steps, [&](auto &cast) {
        return PromotionOp::create(builder, location, cast.first,
                                   builder.getArrayAttr({}),
                                   builder.getArrayAttr(cast.second));
      }));
}

bool subtype::declareShapeCasts(ModuleOp module, GeneratorOptions options) {
  size_t numComputed = 0;
  module.walk([&](Operation *op) { numComputed += ComputedOps::isNeeded(op); });

  // The hierarchy is closed before solving starts, and cannot list all shapes.
  // So it grows by those that clash, until none do. A client's order could
  // bring new ones for ever, but then the last clash is left to be reported.
  options.records = false;
  SetVector<Type> shapes;
  SmallVector<PromotionOp> promotions;
  for (size_t rounds = numComputed * solver::Limits::cycleTurns; rounds != 0;
       --rounds) {
    size_t numShapes = shapes.size();
    findClashes(module, options, shapes);
    if (shapes.size() == numShapes)
      break;
    for (PromotionOp old : promotions)
      old.erase();
    promotions = declareCasts(module, shapes.getArrayRef());
  }
  return numComputed != 0;
}
