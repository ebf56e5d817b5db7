//===- ClientTheory.cpp - Promotions and the types that they order --------===//

#include "lib/Transforms/Typing/TheoryBuilder.h"

#include "mlir-dialect/IR/TypeUtilities.h"

using namespace mlir;
using namespace subtype;
using solver::Head;
using solver::Lower;
using solver::Term;
using solver::Upper;

void TheoryBuilder::survey(ModuleOp module) {
  llvm::SetVector<SchemeType> schemes;
  module->walk([&](Operation *op) {
    if (auto declared = dyn_cast<OpSchemeOp>(op))
      schemes.insert(declared.getScheme());
    else if (isa<SchemeOpInterface>(op))
      schemes.insert_range(declarations.getWrittenSchemes(op));
  });
  schemes.remove(nullptr);
  bridge.hasOpSchemes = !schemes.empty();
  for (SchemeType scheme : schemes)
    for (ConstraintAttr constraint : scheme.getConstraints())
      if (constraint.getKind() == ConstraintKind::Class)
        opClasses.insert(constraint.getName());
}

bool TheoryBuilder::restrictsAnOp(ClassOp op) {
  return opClasses.contains(op.getSymNameAttr()) ||
         (!opClasses.empty() &&
          llvm::any_of(
              op.getSupers().getAsRange<ConstraintAttr>(),
              [&](ConstraintAttr super) {
                return super.getKind() == ConstraintKind::Class &&
                       restrictsAnOp(
                           declarations.lookupClass(super.getName())->op);
              }));
}

/// An axiom relates two heads. Where coercions need more than one for a pair,
/// as from `tensor<4xf32>` to `tensor<4xf64>`, their types become constants.
void TheoryBuilder::findOpaqueTypes() {
  DenseMap<std::pair<Type, Type>, SmallVector<FnType, 1>> byHeads;
  auto getKey = [](Type type) {
    SmallVector<Type> arguments;
    Type constructor = getForeignConstructor(type, arguments);
    return constructor ? constructor : type;
  };
  auto add = [&](SchemeType scheme) {
    if (auto type = dyn_cast<FnType>(scheme.getBody());
        type && scheme.getVariables().empty())
      byHeads[{getKey(type.getArgument()), getKey(type.getResult())}].push_back(
          type);
  };
  for (CoercionOp coercion : declarations.getCoercions())
    add(coercion.getScheme());
  for (const PromotionStep &step : declarations.getPromotions())
    add(step.scheme);
  for (const auto &[heads, types] : byHeads)
    if (!llvm::all_equal(types) || heads.first == heads.second)
      for (FnType type : types)
        bridge.opaqueTypes.insert_range(
            ArrayRef{type.getArgument(), type.getResult()});
}

std::optional<SmallVector<Head>>
TheoryBuilder::getBoundedHeads(const solver::Scheme &scheme, Term variable) {
  std::optional<SmallVector<Head>> common;
  for (const solver::Constraint &constraint : scheme.constraints) {
    if (constraint.arguments.empty() ||
        constraint.arguments.front() != variable)
      continue;
    llvm::SetVector<Head, SmallVector<Head>> heads;
    if (constraint.isSubtype()) {
      // The hierarchy is still open, so it knows only single steps.
      heads.insert(terms.getHead(constraint.arguments[Upper]));
      for (size_t next = 0; next < heads.size(); ++next)
        for (unsigned axiom : theory.hierarchy.getSteps(heads[next], Lower))
          heads.insert(theory.hierarchy.getEnd(axiom, Lower));
    } else if (constraint.kind == solver::ConstraintKind::Class) {
      for (const solver::Instance &instance :
           theory.getRelation(constraint.name).instances)
        heads.insert(terms.getHead(instance.arguments.front()));
    } else {
      continue;
    }
    if (heads.contains(Head::None))
      continue;
    if (common)
      llvm::erase_if(*common, [&](Head head) { return !heads.contains(head); });
    else
      common = heads.takeVector();
  }
  return common;
}

void TheoryBuilder::addPromotion(const PromotionStep &step,
                                 solver::Scheme scheme) {
  size_t index = bridge.axiomOps.size();
  addCoercion(std::move(scheme), step.op);
  if (bridge.axiomOps.size() != index)
    bridge.promotionSchemes[index] = step.scheme;
}

void TheoryBuilder::addPromotions() {
  SmallVector<std::pair<PromotionStep, solver::Scheme>> wrappings;
  DenseSet<std::pair<Attribute, Type>> seen;
  for (PromotionStep step : declarations.getPromotions()) {
    // Two chains may share a step.
    if (!seen.insert({step.op.getOpNameAttr(), step.scheme}).second)
      continue;
    solver::Scheme scheme = Lifter(bridge, declarationLevel).lift(step.scheme);
    if (terms.isVariable(terms.getArguments(scheme.body)[Lower]))
      wrappings.emplace_back(step, std::move(scheme));
    else
      addPromotion(step, std::move(scheme));
  }

  // An axiom starts from one head, so `(a <: f64) => a <: @Nullable<a>` becomes
  // one axiom for each head below the bound.
  for (auto &[step, scheme] : wrappings) {
    ArrayRef<Term> ends = terms.getArguments(scheme.body);
    std::optional<SmallVector<Head>> heads =
        getBoundedHeads(scheme, ends[Lower]);
    if (!heads) {
      addPromotion(step, scheme);
      continue;
    }
    for (Head head : *heads) {
      if (head == terms.getHead(ends[Upper]))
        continue;
      SmallVector<Term> arguments;
      while (arguments.size() < terms.getConstructor(head).getArity())
        arguments.push_back(terms.makeVariable(declarationLevel));
      solver::Replacer replacer(terms, declarationLevel, declarationLevel);
      replacer.map(ends[Lower], terms.makeConstructed(head, arguments));
      solver::Scheme instance = {
          {}, {}, replacer.apply(scheme.body), declarationLevel};
      for (const solver::Constraint &constraint : scheme.constraints)
        instance.constraints.push_back(constraint.replace(replacer));
      instance.quantify(terms);
      addPromotion(step, std::move(instance));
    }
  }
}
