//===- TypeEquivalence.cpp - Unfolding and comparing types ----------------===//

#include "mlir-dialect/IR/TypeUtilities.h"

using namespace mlir;
using namespace subtype;

namespace {
/// Replaces the references to one closed `mu` by that `mu`.
struct Unfolder {
  explicit Unfolder(Type whole) : whole(whole) {}

  Type replace(Type type, unsigned depth) {
    if (auto back = dyn_cast<BackType>(type)) {
      isOpen |= back.getDepth() > depth;
      return back.getDepth() == depth ? whole : type;
    }
    if (Type known = cache.lookup({type, depth}))
      return known;
    unsigned inner = depth + isa<MuType>(type);
    Type result =
        mapChildren(type, [&](Type child) { return replace(child, inner); });
    return cache[{type, depth}] = result;
  }

  Type whole;
  bool isOpen = false;
  DenseMap<std::pair<Type, unsigned>, Type> cache;
};
} // namespace

Type subtype::unfold(Type type) {
  // Each round removes one of the leading binders, by `MuType::verify`.
  while (auto recursive = dyn_cast<MuType>(type)) {
    Unfolder unfolder(type);
    type = unfolder.replace(recursive.getBody(), 0);
    // A stray `back` would be captured, and the unfoldings could grow for ever.
    if (unfolder.isOpen)
      return UnknownType::get(type.getContext());
  }
  return type;
}

/// Unfolds `type` and, if it is a record, its tail.
static Type expose(Type type) {
  type = unfold(type);
  auto record = dyn_cast<RecordType>(type);
  // A record that is its own tail repeats a label, which ends the loop.
  while (record && isa_and_present<MuType>(record.getTail())) {
    Type flat = getRecordType(type.getContext(), record.getLabels(),
                              record.getFields(), unfold(record.getTail()));
    if (!flat)
      break;
    type = record = cast<RecordType>(flat);
  }
  return type;
}

static bool haveSameForm(ConstraintAttr left, ConstraintAttr right) {
  return left.getKind() == right.getKind() &&
         left.getName() == right.getName() &&
         left.getTypes().size() == right.getTypes().size();
}

bool subtype::haveSameHead(Type left, Type right) {
  if (left.getTypeID() != right.getTypeID())
    return false;
  if (auto named = dyn_cast<ConType>(left))
    return named.getName() == cast<ConType>(right).getName();
  if (auto record = dyn_cast<RecordType>(left))
    return record.getLabels() == cast<RecordType>(right).getLabels();
  if (auto witness = dyn_cast<WitnessType>(left))
    return haveSameForm(witness.getConstraint(),
                        cast<WitnessType>(right).getConstraint());
  if (auto scheme = dyn_cast<SchemeType>(left)) {
    auto other = cast<SchemeType>(right);
    return scheme.getVariables().size() == other.getVariables().size() &&
           llvm::equal(scheme.getConstraints(), other.getConstraints(),
                       haveSameForm);
  }
  if (auto sized = dyn_cast<SizedType>(left))
    return sized.getPrototype() == cast<SizedType>(right).getPrototype();
  if (auto size = dyn_cast<SizeType>(left))
    return size.getFunction() == cast<SizeType>(right).getFunction();
  if (isa<TypeConstructorInterface>(left)) {
    SmallVector<Type> arguments;
    Type constructor = getForeignConstructor(left, arguments);
    return constructor &&
           constructor == getForeignConstructor(right, arguments);
  }
  return isa<FnType, ProductType, AppType>(left);
}

/// Returns the children of two schemes, with the same names for their
/// variables.
static void alignVariables(SchemeType left, SchemeType right,
                           MutableArrayRef<Type> leftParts,
                           MutableArrayRef<Type> rightParts) {
  llvm::SetVector<StringAttr> taken;
  collectVariables(left, taken);
  collectVariables(right, taken);
  SmallVector<Type> shared;
  for (StringAttr variable : left.getVariables()) {
    shared.push_back(VarType::get(
        getFreshName(left.getContext(), variable,
                     [&](StringAttr name) { return !taken.insert(name); })));
  }
  for (auto [scheme, parts] :
       {std::pair(left, leftParts), std::pair(right, rightParts)}) {
    Substitution renaming(scheme.getVariables(), shared);
    for (Type &part : parts)
      part = renaming.apply(part);
  }
}

bool subtype::areEquivalent(Type left, Type right) {
  if (left == right)
    return true;
  // A pair is assumed equal while its parts are compared. The unfoldings of a
  // regular type are finitely many, so the pairs run out.
  DenseSet<std::pair<Type, Type>> assumed;
  SmallVector<std::pair<Type, Type>> pending{{left, right}};
  while (!pending.empty()) {
    std::tie(left, right) = pending.pop_back_val();
    if (left == right || !assumed.insert({left, right}).second)
      continue;
    left = expose(left);
    right = expose(right);
    if (left == right)
      continue;
    SmallVector<Type, 4> leftParts = getChildren(left);
    SmallVector<Type, 4> rightParts = getChildren(right);
    if (leftParts.size() != rightParts.size() || !haveSameHead(left, right))
      return false;
    if (auto scheme = dyn_cast<SchemeType>(left))
      alignVariables(scheme, cast<SchemeType>(right), leftParts, rightParts);
    for (auto [leftPart, rightPart] : llvm::zip_equal(leftParts, rightParts))
      pending.emplace_back(leftPart, rightPart);
  }
  return true;
}

bool subtype::areEquivalent(ConstraintAttr left, ConstraintAttr right) {
  return left == right ||
         (haveSameForm(left, right) &&
          llvm::equal(left.getTypes(), right.getTypes(),
                      [](Type a, Type b) { return areEquivalent(a, b); }));
}
