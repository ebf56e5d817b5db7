//===- Aliases.cpp - Replacing aliases by their meaning -------------------===//

#include "lib/Support/Names.h"
#include "mlir-dialect/Declarations/OpaqueSpellings.h"
#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir-dialect/IR/TypeUtilities.h"

using namespace mlir;
using namespace subtype;

namespace {
class AliasExpander {
public:
  explicit AliasExpander(ModuleOp module) {
    for (AliasOp op : module.getOps<AliasOp>())
      aliases[op.getSymNameAttr()].op = op;
    for (AbstractOp op : module.getOps<AbstractOp>())
      if (OpaqueType spelled = getSpelledType(op))
        spellings.try_emplace(spelled, op);
  }

  LogicalResult run(ModuleOp module);

private:
  struct Alias {
    AliasOp op;
    Type meaning;
    bool isExpanding = false;
  };

  Type getMeaning(Alias &alias);
  Type expand(Type type);
  Type respell(OpaqueType type);
  Attribute expand(Attribute attribute);
  void expand(Value value);

  DenseMap<StringAttr, Alias> aliases;
  DenseMap<Type, AbstractOp> spellings;
  DenseMap<Type, Type> cache;
  /// The op to blame.
  Operation *current = nullptr;
  bool isFaulty = false;
};
} // namespace

Type AliasExpander::getMeaning(Alias &alias) {
  if (alias.meaning)
    return alias.meaning;
  if (alias.isExpanding) {
    emitError(alias.op.getLoc())
        << "alias '" << getDisplayName(alias.op.getSymNameAttr())
        << "' is defined in terms of itself";
    isFaulty = true;
    return alias.meaning = UnknownType::get(alias.op.getContext());
  }
  alias.isExpanding = true;
  for (StringAttr name :
       getClosedScheme({}, alias.op.getType()).getVariables()) {
    if (llvm::is_contained(alias.op.getParameters(), name))
      continue;
    emitError(alias.op.getLoc())
        << "type variable '" << name.getValue() << "' is not a parameter";
    isFaulty = true;
  }
  Operation *user = std::exchange(current, alias.op);
  alias.meaning = expand(alias.op.getType());
  current = user;
  return alias.meaning;
}

Type AliasExpander::respell(OpaqueType type) {
  AbstractOp op = spellings.lookup(dropArguments(type));
  if (!op)
    return type;
  if (ConType named = toDeclaredSpelling(type, op))
    return expand(named);
  emitError(current->getLoc())
      << "the arguments of '" << describe(type) << "' are not types or sizes";
  isFaulty = true;
  return type;
}

/// Binds the variables that `expanded` has gained over `written`, which were
/// text before.
static SchemeType bindNewVariables(SchemeType expanded, SchemeType written) {
  llvm::SetVector<StringAttr> free;
  collectVariables(written, free);
  size_t numFree = free.size();
  collectVariables(expanded, free);
  SmallVector<StringAttr> variables(expanded.getVariables());
  llvm::append_range(variables, free.getArrayRef().drop_front(numFree));
  return SchemeType::get(expanded.getContext(), variables,
                         expanded.getConstraints(), expanded.getBody());
}

Type AliasExpander::expand(Type type) {
  if (Type known = cache.lookup(type))
    return known;
  auto expandChild = [&](Type child) { return expand(child); };
  if (auto function = dyn_cast<FunctionType>(type)) {
    type =
        function.clone(llvm::map_to_vector(function.getInputs(), expandChild),
                       llvm::map_to_vector(function.getResults(), expandChild));
    return cache[function] = type;
  }
  Type result = isa<OpaqueType>(type) ? respell(cast<OpaqueType>(type))
                                      : mapChildren(type, expandChild);
  if (auto scheme = dyn_cast<SchemeType>(type); scheme && result != type)
    result = bindNewVariables(cast<SchemeType>(result), scheme);
  auto named = dyn_cast<ConType>(result);
  auto found = named ? aliases.find(named.getName()) : aliases.end();
  if (found == aliases.end())
    return cache[type] = result;

  auto parameters = getNames(found->second.op.getParameters());
  ArrayRef<Type> arguments = named.getArguments();
  Type meaning = getMeaning(found->second);
  if (arguments.size() < parameters.size() ||
      (arguments.size() > parameters.size() &&
       !isa<ConType, VarType, AppType, UnknownType>(meaning))) {
    emitError(current->getLoc())
        << "alias '" << getDisplayName(named.getName()) << "' takes "
        << parameters.size()
        << (parameters.size() == 1 ? " argument" : " arguments") << ", but has "
        << arguments.size();
    isFaulty = true;
    return cache[type] = result;
  }
  result = getAppliedType(Substitution(parameters, arguments).apply(meaning),
                          arguments.drop_front(parameters.size()));
  return cache[type] = result;
}

Attribute AliasExpander::expand(Attribute attribute) {
  if (auto holder = dyn_cast<TypeAttr>(attribute)) {
    Type type = expand(holder.getValue());
    return type == holder.getValue() ? attribute : TypeAttr::get(type);
  }
  if (auto constraint = dyn_cast<ConstraintAttr>(attribute))
    return mapTypes(constraint, [&](Type type) { return expand(type); });
  if (auto array = dyn_cast<ArrayAttr>(attribute)) {
    SmallVector<Attribute> elements;
    for (Attribute element : array)
      elements.push_back(expand(element));
    if (array.getValue() != ArrayRef(elements))
      return ArrayAttr::get(array.getContext(), elements);
  }
  return attribute;
}

void AliasExpander::expand(Value value) {
  if (!isa<UnknownType>(value.getType()))
    value.setType(expand(value.getType()));
}

LogicalResult AliasExpander::run(ModuleOp module) {
  if (aliases.empty() && spellings.empty())
    return success();
  for (AliasOp op : module.getOps<AliasOp>())
    getMeaning(aliases[op.getSymNameAttr()]);
  if (isFaulty)
    return failure();
  module->walk<WalkOrder::PreOrder>([&](Operation *op) {
    if (auto abstract = dyn_cast<AbstractOp>(op);
        abstract && getSpelledType(abstract))
      return;
    current = op;
    for (Value result : op->getResults())
      expand(result);
    for (Region &region : op->getRegions())
      for (Block &block : region)
        for (Value argument : block.getArguments())
          expand(argument);
    // Asking for the dictionary of all attributes would unique one for each op.
    for (StringAttr name : op->getName().getAttributeNames()) {
      Attribute original = op->getAttr(name);
      if (Attribute expanded = original ? expand(original) : original;
          expanded != original)
        op->setAttr(name, expanded);
    }
  });
  return failure(isFaulty);
}

LogicalResult subtype::expandAliases(ModuleOp module) {
  return AliasExpander(module).run(module);
}
