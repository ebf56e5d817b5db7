//===- TypeUtilities.cpp - Building and traversing types ------------------===//

#include "mlir-dialect/IR/TypeUtilities.h"
#include "mlir-dialect/IR/SizedTypes.h"

using namespace mlir;
using namespace subtype;

//===----------------------------------------------------------------------===//
// Building
//===----------------------------------------------------------------------===//

Type subtype::getCurriedType(TypeRange parameters, Type result) {
  for (Type parameter : llvm::reverse(parameters))
    result = FnType::get(parameter, result);
  return result;
}

Type subtype::packTypes(MLIRContext *context, TypeRange types) {
  return types.size() == 1 ? types.front()
                           : ProductType::get(context, llvm::to_vector(types));
}

/// The type that stands for the constructor of `type`.
static TypeConstructorInterface getPrototype(TypeConstructorInterface type,
                                             size_t arity) {
  return cast_if_present<TypeConstructorInterface>(
      type.withTypeArguments(SmallVector<Type>(arity, type.getPlaceholder())));
}

size_t subtype::getTupleArity(StringRef name) {
  bool isTuple = name.consume_front("(") && name.consume_back(")") &&
                 !name.empty() && name.count(',') == name.size();
  return isTuple ? name.size() + 1 : 0;
}

Type subtype::getAppliedType(Type head, ArrayRef<Type> arguments) {
  if (arguments.empty())
    return head;
  SmallVector<Type, 4> all;
  if (auto application = dyn_cast<AppType>(head)) {
    head = application.getHead();
    llvm::append_range(all, application.getArguments());
  }
  auto named = dyn_cast<ConType>(head);
  if (named)
    llvm::append_range(all, named.getArguments());
  llvm::append_range(all, arguments);

  if (named && all.size() == 2 && named.getName() == "->")
    return FnType::get(all[0], all[1]);
  if (named && all.size() == getTupleArity(named.getName()))
    return ProductType::get(head.getContext(), all);
  if (named)
    return ConType::get(named.getName(), all);
  if (auto foreign = dyn_cast<TypeConstructorInterface>(head);
      foreign && foreign.getTypeArguments().size() == all.size()) {
    if (Type type = foreign.withTypeArguments(all))
      return type;
    if (Type prototype = getPrototype(foreign, all.size()))
      head = prototype;
  }
  return AppType::get(head.getContext(), head, all);
}

TypeConstructorInterface
subtype::getForeignConstructor(Type type, SmallVectorImpl<Type> &arguments) {
  if (auto application = dyn_cast<AppType>(type)) {
    auto head = dyn_cast<TypeConstructorInterface>(application.getHead());
    if (head)
      arguments.assign(application.getArguments());
    return head;
  }
  auto foreign = dyn_cast<TypeConstructorInterface>(type);
  if (!foreign)
    return {};
  arguments = foreign.getTypeArguments();
  return arguments.empty() ? nullptr : getPrototype(foreign, arguments.size());
}

Type subtype::getRecordType(MLIRContext *context, ArrayRef<StringAttr> labels,
                            ArrayRef<Type> fields, Type tail) {
  if (labels.empty() && tail)
    return tail;
  SmallVector<std::pair<StringAttr, Type>> entries;
  for (auto [label, field] : llvm::zip_equal(labels, fields))
    entries.emplace_back(label, field);
  if (auto record = dyn_cast_if_present<RecordType>(tail)) {
    for (auto [label, field] :
         llvm::zip_equal(record.getLabels(), record.getFields()))
      entries.emplace_back(label, field);
    tail = record.getTail();
  }
  llvm::sort(entries, [](const auto &left, const auto &right) {
    return left.first.getValue() < right.first.getValue();
  });
  auto sortedLabels = llvm::to_vector(llvm::make_first_range(entries));
  if (llvm::adjacent_find(sortedLabels) != sortedLabels.end())
    return {};
  return RecordType::get(context, sortedLabels,
                         llvm::to_vector(llvm::make_second_range(entries)),
                         tail);
}

Variance subtype::getVarianceOfSign(char sign) {
  if (sign == '=')
    return Variance::Invariant;
  return sign == '+' ? Variance::Covariant : Variance::Contravariant;
}

char subtype::getSign(Variance variance) { return "++-="[uint8_t(variance)]; }

StringAttr subtype::getFreshName(MLIRContext *context, StringRef stem,
                                 function_ref<bool(StringAttr)> isTaken) {
  StringAttr name = StringAttr::get(context, stem);
  for (unsigned number = 1; isTaken(name); ++number)
    name = StringAttr::get(context, stem + "_" + Twine(number));
  return name;
}

//===----------------------------------------------------------------------===//
// Traversal
//===----------------------------------------------------------------------===//

SmallVector<Type, 4> subtype::getChildren(Type type) {
  SmallVector<Type, 4> children;
  if (auto function = dyn_cast<FnType>(type)) {
    children = {function.getArgument(), function.getResult()};
  } else if (auto named = dyn_cast<ConType>(type)) {
    llvm::append_range(children, named.getArguments());
  } else if (auto product = dyn_cast<ProductType>(type)) {
    llvm::append_range(children, product.getElements());
  } else if (auto application = dyn_cast<AppType>(type)) {
    children.push_back(application.getHead());
    llvm::append_range(children, application.getArguments());
  } else if (auto record = dyn_cast<RecordType>(type)) {
    if (record.getTail())
      children.push_back(record.getTail());
    llvm::append_range(children, record.getFields());
  } else if (auto recursive = dyn_cast<MuType>(type)) {
    children.push_back(recursive.getBody());
  } else if (auto scheme = dyn_cast<SchemeType>(type)) {
    children.push_back(scheme.getBody());
    for (ConstraintAttr constraint : scheme.getConstraints())
      llvm::append_range(children, constraint.getTypes());
  } else if (auto witness = dyn_cast<WitnessType>(type)) {
    llvm::append_range(children, witness.getConstraint().getTypes());
  } else if (auto sized = dyn_cast<SizedType>(type)) {
    llvm::append_range(children, sized.getSizes());
    llvm::append_range(children, sized.getArguments());
  } else if (auto size = dyn_cast<SizeType>(type)) {
    llvm::append_range(children, size.getOperands());
  } else if (auto variadic = dyn_cast<VariadicType>(type)) {
    children.push_back(variadic.getElement());
  } else if (auto region = dyn_cast<RegionType>(type)) {
    children = {region.getArguments(), region.getResults()};
  } else if (auto foreign = dyn_cast<TypeConstructorInterface>(type)) {
    llvm::append_range(children, foreign.getTypeArguments());
  }
  return children;
}

void subtype::forEachPart(Type type, function_ref<void(Type)> visit) {
  llvm::SmallSetVector<Type, 8> parts;
  parts.insert(type);
  for (size_t next = 0; next < parts.size(); ++next) {
    visit(parts[next]);
    parts.insert_range(getChildren(parts[next]));
  }
}

bool subtype::isOpen(Type type) {
  if (type.isIntOrIndexOrFloat())
    return false;
  if (isa<UnknownType>(type))
    return true;
  return type
      .walk([](Type part) {
        return isa<UnknownType, VarType, SchemeType>(part)
                   ? WalkResult::interrupt()
                   : WalkResult::advance();
      })
      .wasInterrupted();
}

/// Returns `constraint` over the first of `types`, which it drops.
static ConstraintAttr takeTypes(ConstraintAttr constraint,
                                ArrayRef<Type> &types) {
  ArrayRef<Type> taken = types.take_front(constraint.getTypes().size());
  types = types.drop_front(taken.size());
  // An alias may stand for something that cannot be matched. Its name stays,
  // for `Declarations::verifyType` to report.
  if (constraint.getKind() == ConstraintKind::Match && !isa<ConType>(taken[1]))
    return ConstraintAttr::getMatch(taken[0], constraint.getTypes()[1]);
  return ConstraintAttr::get(constraint.getContext(), constraint.getKind(),
                             constraint.getName(), taken);
}

/// The inverse of `getChildren`.
static Type withChildren(Type type, ArrayRef<Type> children) {
  MLIRContext *context = type.getContext();
  if (isa<FnType>(type))
    return FnType::get(children[0], children[1]);
  if (auto named = dyn_cast<ConType>(type))
    return ConType::get(named.getName(), children);
  if (isa<ProductType>(type))
    return ProductType::get(context, children);
  if (isa<AppType>(type))
    return getAppliedType(children.front(), children.drop_front());
  if (auto record = dyn_cast<RecordType>(type)) {
    Type tail = record.getTail() ? children.consume_front() : Type();
    // A repeated label breaks a `lacks` constraint, so no type is right.
    Type result = getRecordType(context, record.getLabels(), children, tail);
    return result ? result : UnknownType::get(context);
  }
  if (isa<MuType>(type)) {
    // Expanding an alias can leave `mu<back<0>>`, which is no type either.
    Type inner = children.front();
    while (auto recursive = dyn_cast<MuType>(inner))
      inner = recursive.getBody();
    if (isa<BackType>(inner))
      return UnknownType::get(context);
    return MuType::get(context, children.front());
  }
  if (auto scheme = dyn_cast<SchemeType>(type)) {
    Type body = children.consume_front();
    SmallVector<ConstraintAttr> constraints;
    for (ConstraintAttr constraint : scheme.getConstraints())
      constraints.push_back(takeTypes(constraint, children));
    return SchemeType::get(context, scheme.getVariables(), constraints, body);
  }
  if (auto witness = dyn_cast<WitnessType>(type))
    return WitnessType::get(takeTypes(witness.getConstraint(), children));
  if (auto sized = dyn_cast<SizedType>(type)) {
    size_t count = sized.getSizes().size();
    return getSizedType(sized.getPrototype(), children.take_front(count),
                        children.drop_front(count));
  }
  if (auto size = dyn_cast<SizeType>(type))
    return getSize(context, getFunction(size), children);
  if (isa<VariadicType>(type))
    return VariadicType::get(context, children[0]);
  if (isa<RegionType>(type))
    return RegionType::get(context, children[0], children[1]);
  return getAppliedType(type, children);
}

Type subtype::mapChildren(Type type, function_ref<Type(Type)> transform) {
  SmallVector<Type, 4> children = getChildren(type);
  bool changed = false;
  for (Type &child : children) {
    Type original = std::exchange(child, transform(child));
    changed |= child != original;
  }
  return changed ? withChildren(type, children) : type;
}

ConstraintAttr subtype::mapTypes(ConstraintAttr constraint,
                                 function_ref<Type(Type)> transform) {
  return cast<WitnessType>(mapChildren(WitnessType::get(constraint), transform))
      .getConstraint();
}

static void collectVariables(ArrayRef<Type> types,
                             llvm::SetVector<StringAttr> &names) {
  llvm::SmallDenseSet<Type, 16> seen;
  SmallVector<Type, 16> pending(llvm::reverse(types));
  while (!pending.empty()) {
    Type type = pending.pop_back_val();
    if (auto variable = dyn_cast<VarType>(type)) {
      names.insert(variable.getName());
    } else if (!seen.insert(type).second) {
      continue;
    } else if (auto scheme = dyn_cast<SchemeType>(type)) {
      llvm::SetVector<StringAttr> inner(llvm::from_range,
                                        scheme.getVariables());
      collectVariables(getChildren(scheme), inner);
      names.insert_range(
          inner.getArrayRef().drop_front(scheme.getVariables().size()));
    } else {
      SmallVector<Type, 4> children = getChildren(type);
      pending.append(children.rbegin(), children.rend());
    }
  }
}

void subtype::collectVariables(Type type, llvm::SetVector<StringAttr> &names) {
  ::collectVariables(ArrayRef(type), names);
}

SchemeType subtype::getClosedScheme(ArrayRef<ConstraintAttr> constraints,
                                    Type body) {
  SmallVector<Type> parts{body};
  for (ConstraintAttr constraint : constraints)
    llvm::append_range(parts, constraint.getTypes());
  llvm::SetVector<StringAttr> names;
  ::collectVariables(parts, names);
  return SchemeType::get(body.getContext(), names.getArrayRef(), constraints,
                         body);
}

static void matchParts(Type pattern, Type type,
                       DenseMap<StringAttr, Type> &bindings,
                       DenseSet<Type> &seen) {
  if (!seen.insert(pattern).second)
    return;
  if (auto variable = dyn_cast<VarType>(pattern)) {
    bindings[variable.getName()] = type;
    return;
  }
  // What a size was computed from cannot be read off its value.
  if (isa<SizeType>(pattern) &&
      !(getDimensions(pattern) && getDimensions(type)))
    return;
  SmallVector<Type, 4> patterns = getChildren(pattern);
  SmallVector<Type, 4> parts = getChildren(unfold(type));
  if (auto sized =
          isa<SizedType>(pattern) ? splitSizedType(type) : std::nullopt) {
    parts.assign(sized->sizes.begin(), sized->sizes.end());
    parts.append(sized->arguments);
  }
  // From the end, since only one of the two may show its head as a child.
  for (auto [inner, part] :
       llvm::zip(llvm::reverse(patterns), llvm::reverse(parts)))
    matchParts(inner, part, bindings, seen);
}

SmallVector<Type> subtype::guessTypeArguments(SchemeType scheme, Type type) {
  DenseMap<StringAttr, Type> bindings;
  DenseSet<Type> seen;
  matchParts(scheme.getBody(), type, bindings, seen);
  return llvm::map_to_vector(scheme.getVariables(), [&](StringAttr name) {
    return bindings.lookup_or(name, VarType::get(name));
  });
}

bool subtype::hasFormOf(Type type, SchemeType scheme) {
  Substitution substitution(scheme.getVariables(),
                            guessTypeArguments(scheme, type));
  return areEquivalent(substitution.apply(scheme.getBody()), type);
}
