//===- ClientTheory.cpp - Promotions and the types that they order --------===//

#include "lib/Transforms/Typing/Theory/TheoryBuilder.h"

#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir-dialect/IR/SizedTypes.h"
#include "mlir-dialect/IR/TypeUtilities.h"

using namespace mlir;
using namespace subtype;
using solver::Head;
using solver::Lower;
using solver::Term;
using solver::Upper;

/// Gives `walker` the types that `op` states, in which sizes may be written.
static void walkWrittenTypes(Operation *op, AttrTypeWalker &walker) {
  auto visit = [&](TypeRange types) {
    for (Type type : types)
      if (!isa<UnknownType, VarType>(type) && !type.isIntOrFloat())
        walker.walk(type);
  };
  visit(op->getResultTypes());
  for (Region &region : op->getRegions())
    for (Block &block : region)
      visit(block.getArgumentTypes());
  auto visitAttribute = [&](Attribute attribute) {
    if (attribute)
      walker.walk(attribute);
  };
  // Asking for the dictionary makes one, which is too slow for the common ops.
  if (auto def = dyn_cast<DefOp>(op)) {
    visitAttribute(def.getSignatureAttr());
    visitAttribute(def.getSchemeAttr());
  } else if (auto let = dyn_cast<LetOp>(op)) {
    visitAttribute(let.getSignaturesAttr());
  } else if (auto type = dyn_cast<AbstractOp>(op)) {
    visitAttribute(type.getRepresentationAttr());
  } else if (auto external = dyn_cast<ExternOp>(op)) {
    walker.walk(external.getScheme());
  } else if (auto coercion = dyn_cast<CoercionOp>(op)) {
    walker.walk(coercion.getScheme());
  } else if (isa<ModuleOp>(op->getParentOp())) {
    walker.walk(op->getAttrDictionary());
  }
}

void TheoryBuilder::survey(ModuleOp module) {
  AttrTypeWalker sizeFinder;
  sizeFinder.addWalk([&](Type type) {
    bridge.hasSizes |= isSize(type) || isa<SizedType>(type);
    if (auto sized = dyn_cast<SizedType>(type))
      bridge.sizedHeads.try_emplace(sized.getPrototype());
  });
  sizeFinder.addWalk([&](ConstraintAttr constraint) {
    bridge.hasSizes |= constraint.getKind() == ConstraintKind::Size;
  });

  llvm::SetVector<SchemeType> schemes;
  module.getBody()->walk([&](Operation *op) {
    walkWrittenTypes(op, sizeFinder);
    if (auto declared = dyn_cast<OpSchemeOp>(op))
      schemes.insert(declared.getScheme());
    else if (!isOwnOp(op) && isa<SchemeOpInterface>(op))
      schemes.insert_range(declarations.getWrittenSchemes(op));
  });
  schemes.remove(nullptr);
  bridge.hasOpSchemes = !schemes.empty();
  for (SchemeType scheme : schemes) {
    sizeFinder.walk(scheme);
    for (ConstraintAttr constraint : scheme.getConstraints())
      if (constraint.getKind() == ConstraintKind::Class)
        opClasses.insert(constraint.getName());
  }
  if (bridge.hasSizes)
    for (const TypeInfo &type : declarations.getTypes())
      if (llvm::is_contained(type.variances, Variance::Invariant))
        bridge.sizes.addDeclaredHead(bridge.getHead(type.name));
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
  auto getKey = [&](Type type) -> Type {
    if (auto parts = splitSizedType(type);
        parts && bridge.sizedHeads.contains(parts->prototype))
      return parts->prototype;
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

void TheoryBuilder::addResizing(const PromotionStep &step,
                                solver::Scheme scheme) {
  ArrayRef<Term> ends =
      terms.getArguments(std::exchange(scheme.body, Term::None));
  ArrayRef<Term> from = terms.getArguments(ends[Lower]),
                 to = terms.getArguments(ends[Upper]);
  llvm::DenseSet<Term> seen;
  bool isPlain = true;
  for (auto [lower, upper] : llvm::zip_equal(from, to))
    isPlain &= terms.isVariable(lower) && terms.isVariable(upper) &&
               seen.insert(lower).second &&
               (lower == upper || seen.insert(upper).second);
  if (!isPlain || seen.size() != scheme.variables.size()) {
    error(step.op)
        << "a promotion within one type needs a variable of its own for each "
           "argument, and no other; relate them by constraints, as in "
           "'(m <= n) => ui<m> <: ui<n>'";
    return;
  }

  // Every type is a subtype of itself.
  solver::Replacer replacer(terms, declarationLevel, declarationLevel);
  for (auto [lower, upper] : llvm::zip_equal(from, to)) {
    replacer.map(lower, lower);
    replacer.map(upper, lower);
  }
  for (auto [constraint, written] :
       llvm::zip_equal(scheme.constraints, step.scheme.getConstraints()))
    if (constraint.kind == bridge.sizes.getKind() &&
        !bridge.entails({}, constraint.replace(replacer))) {
      error(step.op)
          << "a promotion within one type must allow equal sizes, but '"
          << describe(written) << "' does not";
      return;
    }
  if (!bridge.sizes.addResizing({std::move(scheme), ends[Lower], ends[Upper]},
                                bridge.resizings.size()))
    error(step.op) << "a promotion between the sizes of " << quote(ends[Lower])
                   << " is already declared";
  bridge.resizings.push_back(step);
}

void TheoryBuilder::addPromotion(const PromotionStep &step,
                                 solver::Scheme scheme) {
  ArrayRef<Term> ends = terms.getArguments(scheme.body);
  if (Head head = terms.getHead(ends[Lower]);
      head != Head::None && head == terms.getHead(ends[Upper]) &&
      terms.getConstructor(head).owner == bridge.sizes.getKind())
    return addResizing(step, std::move(scheme));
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
