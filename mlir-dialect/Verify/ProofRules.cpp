//===- ProofRules.cpp - Checking one step of a proof ----------------------===//

#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir-dialect/Verify/Arithmetic.h"
#include "mlir-dialect/Verify/ProofStep.h"
#include "mlir-dialect/Verify/WitnessVerifier.h"

using namespace mlir;
using namespace subtype;

/// Whether extending `type` gives a subtype of it, rather than a supertype.
static bool extendsDownwards(const TypeInfo &type) {
  auto classOp = dyn_cast<ClassOp>(type.op);
  return classOp ? classOp.getKind() == ClassKind::Record
                 : isa<StructOp>(type.op);
}

/// Whether a constructor with these `variances` varies as `signs` claim.
static bool variesAs(ArrayRef<Variance> variances, StringRef signs) {
  return llvm::equal(variances, signs, [](Variance variance, char sign) {
    return sign == '=' || variance == Variance::Unused ||
           variance == getVarianceOfSign(sign);
  });
}

/// The arguments that `type` has if it is seen as a curried application.
static SmallVector<Type, 4> getSpine(Type type) {
  type = unfold(type);
  if (auto application = dyn_cast<AppType>(type))
    return llvm::to_vector<4>(application.getArguments());
  return isa<FnType, ConType>(type) ? getChildren(type)
                                    : SmallVector<Type, 4>();
}

namespace {
/// The known fields of a record type, and its tail if it is open.
struct Row {
  explicit Row(Type type) {
    for (tail = unfold(type);
         auto record = dyn_cast_if_present<RecordType>(tail);) {
      size_t before = fields.size();
      for (auto [label, field] :
           llvm::zip_equal(record.getLabels(), record.getFields()))
        fields.try_emplace(label, field);
      tail = record.getTail() ? unfold(record.getTail()) : Type();
      // A record that is its own tail has nothing more to add.
      if (fields.size() == before)
        break;
    }
  }

  llvm::SmallDenseMap<StringAttr, Type> fields;
  Type tail;
};
} // namespace

bool ProofStep::concludes(Type from, Type to) const {
  return states(conclusion, from, to);
}

/// Returns the body of `scheme` at the step's type arguments, if `given` are
/// its constraints there. Otherwise returns null.
Type ProofStep::instantiate(SchemeType scheme,
                            ArrayRef<ConstraintAttr> given) const {
  if (!scheme ||
      scheme.getVariables().size() != witness.getTypeArguments().size())
    return {};
  Substitution substitution(scheme.getVariables(), witness.getTypeArguments());
  bool isGiven =
      llvm::equal(scheme.getConstraints(), given,
                  [&](ConstraintAttr wanted, ConstraintAttr have) {
                    return areEquivalent(substitution.apply(wanted), have);
                  });
  return isGiven ? substitution.apply(scheme.getBody()) : Type();
}

ArrayRef<Variance> ProofStep::getMissingVariances(Type constructor) const {
  auto named = dyn_cast<ConType>(constructor);
  if (!named)
    return {};
  return declarations.getVariances(named.getName())
      .drop_front(named.getArguments().size());
}

/// Gives a constructor its missing arguments, as types that nothing else
/// equals.
Type ProofStep::complete(Type constructor) const {
  SmallVector<Type> arguments;
  for (size_t count = getMissingVariances(constructor).size(); count; --count)
    arguments.push_back(
        BackType::get(constructor.getContext(), UINT_MAX - count));
  return getAppliedType(unfold(constructor), arguments);
}

bool ProofStep::isMatch(Type type, ConType target) const {
  auto named = dyn_cast<ConType>(complete(type));
  ConType matched =
      named ? declarations.getMatched(named, target.getName()) : nullptr;
  return matched && areEquivalent(matched, complete(target));
}

ProofStep::Application ProofStep::decompose(Type type) const {
  MLIRContext *context = type.getContext();
  type = unfold(type);
  Application result;
  auto foreign = getForeignConstructor(type, result.arguments);
  result.head = foreign;
  if (auto sized = dyn_cast<SizedType>(type)) {
    // The sizes are part of the constructor, as they are once they are known.
    foreign = cast<TypeConstructorInterface>(sized.getPrototype());
    result.head = SizedType::get(context, foreign, sized.getSizes(),
                                 foreign.getTypeArguments());
    result.arguments.assign(sized.getArguments());
  }
  if (foreign) {
    for (unsigned i = 0; i < result.arguments.size(); ++i)
      result.variances.push_back(foreign.getVariance(i));
    return result;
  }
  if (isa<FnType, ConType>(type)) {
    auto named = dyn_cast<ConType>(type);
    StringAttr name = named ? named.getName() : StringAttr::get(context, "->");
    result.head = ConType::get(name);
    result.arguments = getChildren(type);
    result.variances.assign(declarations.getVariances(name));
  } else if (auto record = dyn_cast<RecordType>(type);
             isa<ProductType>(type) || (record && !record.getTail())) {
    result.head =
        mapChildren(type, [&](Type) { return NoneType::get(context); });
    result.arguments = getChildren(type);
    result.variances.assign(result.arguments.size(), Variance::Covariant);
  }
  return result;
}

//===----------------------------------------------------------------------===//
// Subtyping
//===----------------------------------------------------------------------===//

bool ProofStep::isUpcast() const {
  auto from = dyn_cast<ConType>(complete(getLeft(conclusion)));
  auto to = dyn_cast<ConType>(complete(getRight(conclusion)));
  const TypeInfo *info =
      from && to ? declarations.lookupType(from.getName()) : nullptr;
  if (!info || !premises.empty())
    return false;
  auto [derived, base] =
      extendsDownwards(*info) ? std::pair(from, to) : std::pair(to, from);
  info = declarations.lookupType(derived.getName());
  if (!info)
    return false;
  Substitution substitution(info->parameters, derived.getArguments());
  return llvm::any_of(info->bases, [&](ConType declared) {
    return areEquivalent(substitution.apply(declared), base);
  });
}

bool ProofStep::isMap() const {
  Application from = decompose(getLeft(conclusion));
  Application to = decompose(getRight(conclusion));
  if (!from.head || from.head != to.head ||
      from.arguments.size() != premises.size() ||
      to.arguments.size() != premises.size())
    return false;
  for (auto [premise, variance, left, right] :
       llvm::zip(premises, from.variances, from.arguments, to.arguments)) {
    if (variance == Variance::Invariant && !areEquivalent(left, right))
      return false;
    if (!states(premise, variance == Variance::Contravariant ? right : left,
                variance == Variance::Covariant ? right : left))
      return false;
  }
  return true;
}

bool ProofStep::isMapRow() const {
  size_t count = premises.size() / 2;
  ArrayRef<ConstraintAttr> all = premises;
  if (all.size() % 2 == 0 || !llvm::all_of(all.drop_back(count), isSubtyping))
    return false;
  SmallVector<StringAttr> labels;
  SmallVector<Type> from, to;
  for (auto [field, lacks] :
       llvm::zip(all.drop_front(), all.take_back(count))) {
    if (!is(lacks, ConstraintKind::Lacks) ||
        !areEquivalent(getLeft(lacks), getLeft(all[0])))
      return false;
    labels.push_back(lacks.getName());
    from.push_back(getLeft(field));
    to.push_back(getRight(field));
  }
  MLIRContext *context = witness.getContext();
  return concludes(getRecordType(context, labels, from, getLeft(all[0])),
                   getRecordType(context, labels, to, getRight(all[0])));
}

bool ProofStep::isMapVariable() const {
  if (premises.empty() || !is(premises[0], ConstraintKind::Varies) ||
      premises[0].getName().size() + 1 != premises.size())
    return false;
  SmallVector<Type> from, to;
  for (auto [sign, premise] : llvm::zip(premises[0].getName().getValue(),
                                        llvm::drop_begin(premises))) {
    if (!isSubtyping(premise) ||
        (sign == '=' && !areEquivalent(getLeft(premise), getRight(premise))))
      return false;
    from.push_back(sign == '-' ? getRight(premise) : getLeft(premise));
    to.push_back(sign == '-' ? getLeft(premise) : getRight(premise));
  }
  Type constructor = getLeft(premises[0]);
  return concludes(getAppliedType(constructor, from),
                   getAppliedType(constructor, to));
}

bool ProofStep::isSaturate() const {
  if (premises.size() != 1 || !isSubtyping(premises[0]))
    return false;
  SmallVector<Type, 4> spine = getSpine(getLeft(conclusion));
  size_t given = getSpine(getLeft(premises[0])).size();
  ArrayRef<Type> added =
      ArrayRef(spine).drop_front(std::min(given, spine.size()));
  return concludes(getAppliedType(getLeft(premises[0]), added),
                   getAppliedType(getRight(premises[0]), added));
}

bool ProofStep::isAbstract() const {
  llvm::SetVector<StringAttr> taken;
  for (Type type : conclusion.getTypes())
    collectVariables(type, taken);
  ArrayRef<Type> fresh = witness.getTypeArguments();
  return premises.size() == 1 &&
         llvm::all_of(fresh,
                      [&](Type type) {
                        return taken.insert(cast<VarType>(type).getName());
                      }) &&
         states(premises[0], getAppliedType(getLeft(conclusion), fresh),
                getAppliedType(getRight(conclusion), fresh));
}

bool ProofStep::isMatched() const {
  if (premises.size() != 1 || !is(premises[0], ConstraintKind::Match))
    return false;
  Type subject = getLeft(premises[0]);
  auto target = cast<ConType>(getRight(premises[0]));
  const TypeInfo &info = *declarations.lookupType(target.getName());
  return info.matchingImpliesSubtyping &&
         (extendsDownwards(info) ? concludes(subject, target)
                                 : concludes(target, subject));
}

//===----------------------------------------------------------------------===//
// The other domains
//===----------------------------------------------------------------------===//

bool ProofStep::isSuper() const {
  SmallVector<Type> arguments;
  const ClassInfo *info = premises.size() == 1
                              ? declarations.getClass(premises[0], arguments)
                              : nullptr;
  ClassOp op = info ? info->op : nullptr;
  if (!op || witness.getIndex() >= op.getSupers().size())
    return false;
  Substitution substitution(getNames(op.getParameters()), arguments);
  auto super = cast<ConstraintAttr>(op.getSupers()[witness.getIndex()]);
  return areEquivalent(substitution.apply(super), conclusion);
}

bool ProofStep::isTransport() const {
  SmallVector<Type> wanted, given;
  const ClassInfo *info = declarations.getClass(conclusion, wanted);
  unsigned moved = witness.getIndex();
  if (!info || premises.size() < 2 || moved >= wanted.size() ||
      declarations.getClass(premises[0], given) != info)
    return false;
  for (unsigned i = 0; i < wanted.size(); ++i)
    if (i != moved && !areEquivalent(wanted[i], given[i]))
      return false;
  ClassOp op = info->op;
  Substitution substitution(getNames(op.getParameters()), wanted);
  if (premises.size() > 2 &&
      !llvm::equal(llvm::drop_begin(premises, 2),
                   op.getSupers().getAsRange<ConstraintAttr>(),
                   [&](ConstraintAttr proved, ConstraintAttr super) {
                     return areEquivalent(proved, substitution.apply(super));
                   }))
    return false;
  if (op.getKind() == ClassKind::Colour)
    return states(premises[1], wanted[moved], given[moved]) ||
           states(premises[1], given[moved], wanted[moved]);
  Variance variance = info->variances[moved];
  return (variance == Variance::Contravariant ||
          variance == Variance::Unused) &&
         states(premises[1], wanted[moved], given[moved]);
}

bool ProofStep::isDeclared() const {
  Type subject = getLeft(conclusion);
  switch (conclusion.getKind()) {
  case ConstraintKind::Match:
    return isMatch(subject, cast<ConType>(getRight(conclusion)));
  case ConstraintKind::Selects: {
    // Without schemes, the op's own verifier has the word.
    auto schemes = cast<OperationType>(conclusion.getTypes()[1]).getSchemes();
    return schemes.empty() || llvm::any_of(schemes, [&](SchemeType scheme) {
             return hasFormOf(getRight(conclusion), scheme);
           });
  }
  case ConstraintKind::Varies:
    return conclusion.getName().getValue().trim('=').empty() ||
           variesAs(getMissingVariances(subject), conclusion.getName());
  case ConstraintKind::Has:
  case ConstraintKind::Lacks: {
    Row row(subject);
    Type field = row.fields.lookup(conclusion.getName());
    return !row.tail &&
           (is(conclusion, ConstraintKind::Lacks)
                ? !field
                : field && areEquivalent(field, getRight(conclusion)));
  }
  default:
    return false;
  }
}

bool ProofStep::isRowInherit() const {
  ConstraintAttr premise = premises[0];
  if ((!is(premise, ConstraintKind::Has) &&
       !is(premise, ConstraintKind::Lacks)) ||
      premise.getName() != conclusion.getName())
    return false;
  Row whole(getLeft(conclusion)), part(getLeft(premise));
  if (whole.tail && part.tail ? !areEquivalent(whole.tail, part.tail)
                              : whole.tail != part.tail)
    return false;
  for (auto [label, type] : part.fields)
    if (Type field = whole.fields.lookup(label);
        !field || !areEquivalent(field, type))
      return false;

  Type field = is(premise, ConstraintKind::Has)
                   ? getRight(premise)
                   : whole.fields.lookup(conclusion.getName());
  return is(conclusion, ConstraintKind::Lacks)
             ? !field
             : field && areEquivalent(field, getRight(conclusion));
}

bool ProofStep::isInherit() const {
  if (premises.size() != 1)
    return false;
  if (is(conclusion, ConstraintKind::Has) ||
      is(conclusion, ConstraintKind::Lacks))
    return isRowInherit();
  if (!is(premises[0], ConstraintKind::Match) ||
      conclusion.getTypes().empty() ||
      !areEquivalent(getLeft(premises[0]), getLeft(conclusion)))
    return false;
  auto matched = cast<ConType>(getRight(premises[0]));
  if (declarations.lookupClass(matched.getName()))
    return is(conclusion, ConstraintKind::Varies) &&
           variesAs(getMissingVariances(matched), conclusion.getName());
  return is(conclusion, ConstraintKind::Match) &&
         isMatch(matched, cast<ConType>(getRight(conclusion)));
}

bool ProofStep::isOverload() const {
  if (!is(conclusion, ConstraintKind::Overload) || premises.empty())
    return false;
  auto name = cast<OverloadOp>(declarations.lookupSymbol(conclusion.getName()));
  if (!llvm::is_contained(name.getInstances(),
                          FlatSymbolRefAttr::get(witness.getSymbol())))
    return false;
  Type type = instantiate(declarations.getSymbolScheme(getSymbol<DefOp>()),
                          ArrayRef(premises).drop_back());
  return states(premises.back(), type,
                FnType::get(getLeft(conclusion), getRight(conclusion)));
}

bool ProofStep::isPromotion() const {
  return llvm::any_of(declarations.getPromotions(), [&](PromotionStep step) {
    auto type =
        cast_if_present<FnType>(step.op.getOpNameAttr() == witness.getSymbol()
                                    ? instantiate(step.scheme, premises)
                                    : Type());
    return type && concludes(type.getArgument(), type.getResult());
  });
}

bool ProofStep::isValid() const {
  using enum WitnessKind;
  bool isCoercion = isSubtyping(conclusion);
  switch (witness.getKind()) {
  case Param:
    return premises.empty();
  case Identity:
    return premises.empty() && isCoercion &&
           areEquivalent(getLeft(conclusion), getRight(conclusion));
  case Compose:
    return premises.size() == 2 && isCoercion && isSubtyping(premises[0]) &&
           areEquivalent(getLeft(premises[0]), getLeft(conclusion)) &&
           states(premises[1], getRight(premises[0]), getRight(conclusion));
  case Coercion: {
    auto op = getSymbol<CoercionOp>();
    auto type = cast_if_present<FnType>(
        op ? instantiate(op.getScheme(), premises) : Type());
    return type && concludes(type.getArgument(), type.getResult());
  }
  case Upcast:
    return isCoercion && isUpcast();
  case Map:
    return isCoercion && isMap();
  case MapRow:
    return isMapRow();
  case MapVariable:
    return isMapVariable();
  case Saturate:
    return isCoercion && isSaturate();
  case Abstract:
    return isCoercion && isAbstract();
  case Fix:
    return isCoercion && premises.size() == 1 &&
           areEquivalent(premises[0], conclusion);
  case Recur:
    return premises.empty();
  case Matched:
    return isMatched();
  case Instance: {
    auto op = getSymbol<InstanceOp>();
    Type type = op ? instantiate(op.getScheme(), premises) : Type();
    return type &&
           areEquivalent(cast<WitnessType>(type).getConstraint(), conclusion);
  }
  case Super:
    return isSuper();
  case Transport:
    return isTransport();
  case Declared:
    return premises.empty() && isDeclared();
  case Inherit:
    return isInherit();
  case Overload:
    return isOverload();
  case Promotion:
    return isPromotion();
  case Arithmetic:
    return is(conclusion, ConstraintKind::Size) &&
           entails(premises, conclusion);
  case Resize:
    return isCoercion &&
           areEqualGiven(premises, getLeft(conclusion), getRight(conclusion));
  }
  llvm_unreachable("unknown proof rule");
}

bool subtype::isValidStep(const Declarations &declarations,
                          WitnessAttr witness) {
  return ProofStep(declarations, witness).isValid();
}
