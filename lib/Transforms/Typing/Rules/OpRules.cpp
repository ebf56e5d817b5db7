//===- OpRules.cpp - Typing an op that has a scheme -----------------------===//

#include "lib/Transforms/Typing/Rules/OpRules.h"

#include "lib/Transforms/Typing/Rules/Generator.h"

using namespace mlir;
using namespace subtype;
using solver::Term;
using solver::unpack;

const OpRules::Lifted *OpRules::lift(const OpSchemes &schemes,
                                     Location location) {
  if (auto found = liftedSchemes.find(&schemes); found != liftedSchemes.end())
    return found->second.get();
  auto lifted = std::make_unique<Lifted>();
  for (SchemeType scheme : schemes.fitted) {
    if (!generator.isWellFormed(scheme, location))
      return nullptr;
    lifted->schemes.push_back(
        generator.bridge.liftOpScheme(scheme, schemes.hasRegions));
    generator.solver.inferKinds(lifted->schemes.back().scheme);
    lifted->followsOperands &=
        getOperandVariables(scheme).size() == scheme.getVariables().size();
  }
  return (liftedSchemes[&schemes] = std::move(lifted)).get();
}

OpRules::Known *OpRules::findKnown(Operation *op, const OpSchemes &schemes,
                                   const Lifted &lifted, const Terms &operands,
                                   const Terms &written) {
  SmallVector<Term, 8> key(operands.begin(), operands.end());
  key.append(written);
  if (auto found = known.find({&schemes, key}); found != known.end())
    return &found->second;

  Bridge &bridge = generator.bridge;
  solver::InstanceFinder::Answer answer =
      bridge.selection.getFinder().find(lifted.schemes, operands, written);
  if (answer.least.size() != 1) {
    // If one scheme does not fit, the flows of the operands say more.
    if (answer.ambiguity || lifted.schemes.size() > 1)
      generator.solver.options.onConflict(
          bridge.selection.explain(answer, op->getName().getStringRef(),
                                   operands, generator.getOrigin(op)));
    return nullptr;
  }
  // Equal types must be the same term, or the next op would look new.
  TypeWriter writer(bridge);
  Lifter lifter(bridge, 1);
  auto intern = [&](Term term) { return lifter.lift(writer.write(term)); };
  const solver::InstanceFinder::Instance &least = answer.least.front();
  Known &result = known[{&schemes, ArrayRef(key).copy(allocator)}];
  result.scheme = schemes.fitted[least.index];
  result.instance = {intern(least.type),
                     llvm::map_to_vector<2>(least.typeArguments, intern)};
  return &result;
}

Term OpRules::instantiate(Operation *op, const OpSchemes &schemes,
                          const Lifted &lifted, const Terms &operands,
                          const Terms &written) {
  solver::TermStore &terms = generator.terms;
  SchemeType scheme = schemes.scheme;
  Annotations::Instance instance;
  if (lifted.schemes.size() == 1) {
    instance.type = generator.solver.instantiate(lifted.schemes.front().scheme,
                                                 generator.getOrigin(op),
                                                 &instance.typeArguments);
  } else {
    // The operands choose among the schemes that can give the written results.
    Terms exact = written;
    for (Term &type : exact)
      if (type != Term::None && terms.getLevel(type) != 0)
        type = Term::None;
    SmallVector<SchemeType> possible;
    if (llvm::any_of(exact, [](Term type) { return type != Term::None; }))
      for (auto [fitted, candidate] :
           llvm::zip_equal(schemes.fitted, lifted.schemes))
        if (!generator.bridge.selection.getFinder()
                 .find(candidate, Terms(operands.size(), Term::None), exact)
                 .least.empty())
          possible.push_back(fitted);
    if (!possible.empty())
      scheme = getSelectionScheme(op, possible, schemes.hasRegions);
    instance = generator.instantiateWritten(scheme, op);
    for (Term variable : instance.typeArguments)
      terms.pin(variable);
    for (auto [variable, operand] : llvm::zip(instance.typeArguments, operands))
      terms.bind(variable, operand);
  }
  generator.record(op, scheme, instance);
  return instance.type;
}

void OpRules::visitRegion(Region &region, Term type) {
  solver::TermStore &terms = generator.terms;
  ArrayRef<Term> sides = terms.getArguments(terms.resolve(type));
  for (auto [argument, term] :
       llvm::zip_equal(region.getArguments(),
                       unpack(terms, sides[0], region.getNumArguments())))
    generator.define(argument, term);
  generator.visitOps(region);
  SmallVector<Operation *, 1> exits = getExits(region);
  for (Operation *exit : exits) {
    size_t count = exits.front()->getNumOperands();
    if (exit->getNumOperands() != count) {
      generator.error(exit->getLoc())
          << "this region must yield " << count << " value(s) on every path";
      return;
    }
    for (auto [operand, term] :
         llvm::zip_equal(exit->getOpOperands(), unpack(terms, sides[1], count)))
      generator.flow(operand, term);
  }
}

void OpRules::visit(Operation *op, const OpSchemes &schemes) {
  if (schemes.fitted.empty())
    generator.error(op->getLoc())
        << "'" << op->getName() << "' " << schemes.problem;
  const Lifted *lifted =
      schemes.fitted.empty() ? nullptr : lift(schemes, op->getLoc());
  if (!lifted)
    return generator.giveUp(op);

  solver::TermStore &terms = generator.terms;
  Terms operands, written;
  for (OpOperand &operand : op->getOpOperands())
    operands.push_back(generator.getType(operand));
  // A written type is exact. Only a result that the one scheme fixes is
  // converted to it instead.
  const Term &declared =
      terms.getArguments(lifted->schemes.front().scheme.body).back();
  for (auto [result, type] : llvm::zip_equal(
           op->getResults(), unpack(terms, declared, op->getNumResults())))
    written.push_back(
        isa<UnknownType>(result.getType()) ||
                (lifted->schemes.size() == 1 && terms.getLevel(type) == 0)
            ? Term::None
            : generator.defineAsWritten(result));
  auto isKnown = [&](Term term) {
    return term == Term::None || terms.getLevel(term) == 0;
  };

  Known *found = nullptr;
  if (generator.isSolving() && !schemes.hasRegions && lifted->followsOperands &&
      llvm::all_of(operands, isKnown) && llvm::all_of(written, isKnown))
    found = findKnown(op, schemes, *lifted, operands, written);
  if (found && std::exchange(found->lastGroup, group) != group)
    generator.record(op, found->scheme, found->instance);
  ArrayRef<Term> sides = terms.getArguments(terms.resolve(
      found ? found->instance.type
            : instantiate(op, schemes, *lifted, operands, written)));

  size_t numRegions = schemes.hasRegions ? op->getNumRegions() : 0;
  ArrayRef<Term> inputs = unpack(terms, sides[0], operands.size() + numRegions);
  for (auto [operand, actual, expected] :
       llvm::zip(op->getOpOperands(), operands, inputs))
    generator.flow(operand, actual, expected, /*isProved=*/found != nullptr);
  for (auto [result, made, exact] :
       llvm::zip_equal(op->getResults(),
                       unpack(terms, sides[1], op->getNumResults()), written)) {
    if (exact == Term::None) {
      generator.define(result, made);
    } else if (exact != made) {
      generator.solver.requireEqual(made, exact, generator.getOrigin(op));
      // Equal sizes may be written in different ways. Until they are solved,
      // only the written type says that they are equal.
      if (auto types = generator.annotations.values.find(result);
          generator.isSolving() && types != generator.annotations.values.end())
        types->second.made = made;
    }
  }
  for (auto [index, region] : llvm::enumerate(op->getRegions())) {
    if (schemes.hasRegions) {
      visitRegion(region, inputs[operands.size() + index]);
      continue;
    }
    for (BlockArgument argument : region.getArguments())
      generator.defineAsWritten(argument);
    generator.visitOps(region);
  }
}
