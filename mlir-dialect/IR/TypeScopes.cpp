//===- TypeScopes.cpp - Type variables in scope ---------------------------===//

#include "mlir-dialect/IR/TypeScopes.h"
#include "mlir-dialect/IR/TypeUtilities.h"

using namespace mlir;
using namespace subtype;

LogicalResult TypeScopes::enter(ArrayRef<StringAttr> variables,
                                function_ref<LogicalResult()> body) {
  Scope outer = std::exchange(current, isOpen.size());
  isOpen.push_back(true);
  SmallVector<StringAttr> added;
  for (StringAttr variable : variables)
    if (binders.try_emplace(variable, current).second)
      added.push_back(variable);
  LogicalResult result = body();
  for (StringAttr variable : added)
    binders.erase(variable);
  isOpen[std::exchange(current, outer)] = false;
  return result;
}

LogicalResult TypeScopes::bind(ArrayRef<StringAttr> variables,
                               Location location,
                               function_ref<LogicalResult()> body) {
  // Otherwise a value from outside would pass for one of the new type.
  for (StringAttr variable : variables)
    if (binders.contains(variable))
      return emitError(location) << "type variable '" << variable.getValue()
                                 << "' is already in scope";
  return enter(variables, body);
}

std::optional<TypeScopes::Scope> TypeScopes::recall(const void *node) const {
  auto found = verdicts.find(node);
  if (found == verdicts.end() || !isOpen[found->second])
    return std::nullopt;
  return found->second;
}

template <typename Range>
bool TypeScopes::visitAll(const Range &parts, Scope &needed,
                          Location location) {
  return llvm::all_of(parts, [&](auto part) {
    FailureOr<Scope> scope = visit(part, location);
    if (succeeded(scope))
      needed = std::max(needed, *scope);
    return succeeded(scope);
  });
}

FailureOr<TypeScopes::Scope> TypeScopes::visit(Type type, Location location) {
  if (isa<UnknownType>(type))
    return emitError(location, "explicit IR cannot have the type '?'");
  if (auto variable = dyn_cast<VarType>(type)) {
    if (Scope scope = binders.lookup(variable.getName()))
      return scope;
    return emitError(location)
           << "type variable '" << variable.getName().getValue()
           << "' is not in scope";
  }
  if (std::optional<Scope> scope = recall(type.getAsOpaquePointer()))
    return *scope;

  Scope needed = 0;
  auto visitChildren = [&] {
    return success(visitAll(getChildren(type), needed, location));
  };
  auto scheme = dyn_cast<SchemeType>(type);
  if (failed(scheme ? enter(scheme.getVariables(), visitChildren)
                    : visitChildren()))
    return failure();
  return Scope(verdicts[type.getAsOpaquePointer()] = std::min(needed, current));
}

FailureOr<TypeScopes::Scope> TypeScopes::visit(WitnessAttr witness,
                                               Location location) {
  if (std::optional<Scope> scope = recall(witness.getAsOpaquePointer()))
    return *scope;
  SmallVector<StringAttr> variables;
  if (witness.getKind() == WitnessKind::Abstract)
    for (Type type : witness.getTypeArguments())
      variables.push_back(cast<VarType>(type).getName());

  Scope needed = 0;
  auto visitInside = [&] {
    return success(visitAll(witness.getTypeArguments(), needed, location) &&
                   visitAll(witness.getPremises(), needed, location));
  };
  if (!visitAll(witness.getConclusion().getTypes(), needed, location) ||
      failed(variables.empty() ? visitInside() : enter(variables, visitInside)))
    return failure();
  return Scope(verdicts[witness.getAsOpaquePointer()] =
                   std::min(needed, current));
}
