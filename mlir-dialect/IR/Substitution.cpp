//===- Substitution.cpp - Replacing type variables ------------------------===//

#include "mlir-dialect/IR/TypeUtilities.h"

using namespace mlir;
using namespace subtype;

Substitution::Substitution(ArrayRef<StringAttr> variables,
                           ArrayRef<Type> types) {
  for (auto [variable, type] : llvm::zip(variables, types))
    bindings[variable] = type;
}

void Substitution::bind(StringAttr variable, Type type) {
  bindings[variable] = type;
  forget();
}

void Substitution::bindSelf(Type type) {
  self = type;
  forget();
}

void Substitution::forget() {
  introduced.reset();
  typeCache.clear();
  witnessCache.clear();
}

/// Returns the substitution for the `scope` of a binder of `variables`, or
/// nothing if this one will do. Renames those that would capture.
std::optional<Substitution>
Substitution::enterBinder(MutableArrayRef<StringAttr> variables,
                          ArrayRef<Type> scope) {
  if (!introduced) {
    introduced.emplace();
    for (Type type : llvm::make_second_range(bindings))
      collectVariables(type, *introduced);
    if (self)
      collectVariables(self, *introduced);
  }
  if (llvm::none_of(variables, [&](StringAttr variable) {
        return bindings.contains(variable) || introduced->contains(variable);
      }))
    return std::nullopt;

  llvm::SetVector<StringAttr> taken(llvm::from_range, variables);
  for (Type type : scope)
    collectVariables(type, taken);
  Substitution inner;
  inner.bindings = bindings;
  inner.self = self;
  for (StringAttr &variable : variables) {
    inner.bindings.erase(variable);
    if (!introduced->contains(variable))
      continue;
    StringAttr fresh =
        getFreshName(variable.getContext(), variable, [&](StringAttr name) {
          return introduced->contains(name) || !taken.insert(name);
        });
    inner.bindings[std::exchange(variable, fresh)] = VarType::get(fresh);
  }
  return inner;
}

Type Substitution::apply(Type type) {
  if (bindings.empty() && !self)
    return type;
  if (auto variable = dyn_cast<VarType>(type))
    return bindings.lookup_or(variable.getName(), type);
  if (isa<SelfType>(type))
    return self ? self : type;
  if (Type known = typeCache.lookup(type))
    return known;

  Type result;
  if (auto scheme = dyn_cast<SchemeType>(type)) {
    SmallVector<StringAttr> variables(scheme.getVariables());
    std::optional<Substitution> inner =
        enterBinder(variables, getChildren(scheme));
    Substitution &active = inner ? *inner : *this;
    scheme = cast<SchemeType>(
        mapChildren(scheme, [&](Type child) { return active.apply(child); }));
    result = SchemeType::get(type.getContext(), variables,
                             scheme.getConstraints(), scheme.getBody());
  } else {
    result = mapChildren(type, [&](Type child) { return apply(child); });
  }
  return typeCache[type] = result;
}

ConstraintAttr Substitution::apply(ConstraintAttr constraint) {
  if (bindings.empty() && !self)
    return constraint;
  return mapTypes(constraint, [&](Type type) { return apply(type); });
}

WitnessAttr Substitution::apply(WitnessAttr witness) {
  if (bindings.empty() && !self)
    return witness;
  if (WitnessAttr known = witnessCache.lookup(witness))
    return known;

  SmallVector<Type> typeArguments;
  std::optional<Substitution> inner;
  if (witness.getKind() == WitnessKind::Abstract) {
    SmallVector<StringAttr> variables;
    for (Type type : witness.getTypeArguments())
      variables.push_back(cast<VarType>(type).getName());
    inner = enterBinder(variables, witness.getConclusion().getTypes());
    for (StringAttr variable : variables)
      typeArguments.push_back(VarType::get(variable));
  } else {
    for (Type type : witness.getTypeArguments())
      typeArguments.push_back(apply(type));
  }
  SmallVector<WitnessAttr> premises;
  for (WitnessAttr premise : witness.getPremises())
    premises.push_back((inner ? *inner : *this).apply(premise));
  WitnessAttr result = WitnessAttr::get(
      witness.getContext(), witness.getKind(), apply(witness.getConclusion()),
      premises, witness.getSymbol(), typeArguments, witness.getIndex());
  return witnessCache[witness] = result;
}
