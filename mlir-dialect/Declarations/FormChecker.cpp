//===- FormChecker.cpp - Whether types are well formed --------------------===//

#include "lib/Support/Names.h"
#include "lib/Support/Suggestion.h"
#include "mlir-dialect/Declarations/DeclarationIndex.h"
#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir-dialect/IR/SizedTypes.h"
#include "mlir-dialect/IR/TypeUtilities.h"

#include "llvm/ADT/StringExtras.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::detail;

static std::string countArguments(size_t count) {
  return std::to_string(count) + (count == 1 ? " argument" : " arguments");
}

void FormChecker::setParameters(ArrayRef<StringAttr> names,
                                ArrayRef<int> arities) {
  isClosed = true;
  for (auto [name, arity] : llvm::zip_equal(names, arities))
    variables[name] = arity;
}

int FormChecker::getArity(Type type) const {
  auto without = [](int arity, size_t given) {
    return std::max(arity - int(given), anyArity);
  };
  if (auto variable = dyn_cast<VarType>(type))
    return variables.lookup_or(variable.getName(), anyArity);
  if (auto named = dyn_cast<ConType>(type))
    return without(int(declarations.getVariances(named.getName()).size()),
                   named.getArguments().size());
  if (auto application = dyn_cast<AppType>(type))
    return without(getArity(application.getHead()),
                   application.getArguments().size());
  return isa<UnknownType>(type) ? anyArity : 0;
}

LogicalResult FormChecker::checkVariable(StringAttr name, int arity) {
  if (isClosed && !variables.contains(name)) {
    Suggestion suggestion(name);
    for (StringAttr parameter : llvm::make_first_range(variables))
      suggestion.consider(parameter);
    return error() << "type variable '" << name.getValue()
                   << "' is not a parameter" << suggestion.getHint();
  }
  if (&checked != &own || arity == anyArity)
    return success();
  int &known = variables.try_emplace(name, anyArity).first->second;
  if (known != anyArity && known != arity)
    return error() << "type variable '" << name.getValue()
                   << "' is used both with " << countArguments(known)
                   << " and with " << arity;
  known = arity;
  return success();
}

/// `n` if `size` is a size, `s` if it is a shape, and `x` if that does not
/// show.
static char getSort(Type size) {
  auto call = dyn_cast<SizeType>(size);
  if (!call)
    return isa<NumberType>(size) ? 'n' : 'x';
  char sort = getInfo(getFunction(call)).result;
  for (Type operand : call.getOperands())
    if (sort == 'x')
      sort = getSort(operand);
  return sort;
}

static StringRef describeSort(char sort) {
  if (sort == 't')
    return "a type";
  return sort == 's' ? "a shape" : "a size";
}

LogicalResult FormChecker::checkSort(StringAttr name, char sort) {
  if (&checked != &own || sort == 'x')
    return success();
  if (char known = sorts.try_emplace(name, sort).first->second; known != sort)
    return error() << "'" << name.getValue() << "' is used both as "
                   << describeSort(known) << " and as " << describeSort(sort);
  return success();
}

LogicalResult FormChecker::checkSize(Type type, char sort) {
  if (auto variable = dyn_cast<VarType>(type))
    return failure(failed(checkVariable(variable.getName(), 0)) ||
                   failed(checkSort(variable.getName(), sort)));
  if (isa<UnknownType>(type))
    return check(type);
  if (isa<AttributeType>(type) && !isOpScheme)
    return error() << "only the scheme of an op can read an attribute";
  if (!checkedSizes.insert({type, sort}).second)
    return success();
  char found = isSize(type) ? getSort(type) : 't';
  if (found == 't' || (found != 'x' && sort != 'x' && found != sort))
    return error() << "expected " << describeSort(sort) << ", but found '"
                   << describe(type) << "'";
  auto call = dyn_cast<SizeType>(type);
  if (!call)
    return success();
  for (auto [position, operand] : llvm::enumerate(call.getOperands())) {
    char wanted = getInfo(getFunction(call)).getOperandSort(position);
    if (wanted == 'x')
      wanted = sort == 'x' ? found : sort;
    if (failed(checkSize(operand, wanted)))
      return failure();
  }
  return success();
}

LogicalResult FormChecker::checkArgument(Type type, int arity, unsigned depth) {
  if (auto variable = dyn_cast<VarType>(type))
    return checkVariable(variable.getName(), arity);
  return isSize(type) && arity <= 0 ? checkSize(type, 'x')
                                    : check(type, arity, depth);
}

LogicalResult FormChecker::checkOpSide(Type side, bool allowsRegions) {
  auto tuple = dyn_cast<ProductType>(side);
  bool hasVariadic = false, hasRegion = false;
  for (Type entry : tuple ? tuple.getElements() : ArrayRef(side)) {
    if (auto region = dyn_cast<RegionType>(entry); region && allowsRegions) {
      hasRegion = true;
      if (failed(checkOpSide(region.getArguments(), false)) ||
          failed(checkOpSide(region.getResults(), false)))
        return failure();
      continue;
    }
    auto variadic = dyn_cast<VariadicType>(entry);
    if (hasRegion)
      return error() << "regions must follow all the operands";
    if (variadic && std::exchange(hasVariadic, true))
      return error() << "only one entry of a list can be repeated with '...'";
    if (failed(check(variadic ? variadic.getElement() : entry)))
      return failure();
  }
  return success();
}

LogicalResult FormChecker::checkOpaque(Type type) {
  bool hasVariable = false;
  if (auto opaque = dyn_cast<OpaqueType>(type)) {
    StringRef text = opaque.getTypeData();
    hasVariable =
        text.contains("!subtype.var<") || text.contains("!subtype.unknown");
    SmallVector<StringRef> words;
    llvm::SplitString(text.split('<').second, words, " <>,()[]+-*/");
    for (StringRef word : words)
      hasVariable |=
          isOpScheme &&
          variables.contains(StringAttr::get(type.getContext(), word));
  } else if (!isa<TypeConstructorInterface>(type)) {
    type.walk(
        [&](Type part) { hasVariable |= isa<VarType, UnknownType>(part); });
  }
  if (!hasVariable)
    return success();
  return error() << "inference cannot look inside '" << describe(type)
                 << "'; make it a constructor, with 'subtype.type' or with "
                    "TypeConstructorInterface";
}

LogicalResult FormChecker::checkNamed(ConType type, int arity, unsigned depth) {
  StringAttr name = type.getName();
  const TypeInfo *info = declarations.lookupType(name);
  if (!info && declarations.getVariances(name).empty()) {
    if (declarations.lookupClass(name))
      return error() << "'" << getDisplayName(name)
                     << "' is a class, not a type";
    return error() << "unknown type '" << getDisplayName(name) << "'"
                   << declarations.suggestSymbol(name, [](Operation *op) {
                        return isa<AbstractOp, AliasOp, DataOp, StructOp>(op) ||
                               isConstructorClass(op);
                      });
  }

  size_t total = declarations.getVariances(name).size();
  size_t given = type.getArguments().size();
  if (given > total || (arity == 0 && given < total))
    return error() << "type '" << getDisplayName(name) << "' takes "
                   << countArguments(total) << ", but has " << given;
  if (arity != anyArity && given + arity != total)
    return error() << "expected a constructor that takes "
                   << countArguments(arity) << ", but '" << describe(type)
                   << "' takes " << total - given;
  for (auto [position, argument] : llvm::enumerate(type.getArguments()))
    if (failed(
            checkArgument(argument, info ? info->arities[position] : 0, depth)))
      return failure();
  return success();
}

LogicalResult FormChecker::checkNode(Type type, int arity, unsigned depth) {
  if (auto named = dyn_cast<ConType>(type))
    return checkNamed(named, arity, depth);
  if (isa<UnknownType>(type))
    return isClosed
               ? error() << "a declaration cannot leave a type to inference"
               : success();
  if (auto application = dyn_cast<AppType>(type)) {
    Type head = application.getHead();
    int count = int(application.getArguments().size());
    auto foreign = dyn_cast<TypeConstructorInterface>(head);
    if (foreign ? foreign.getTypeArguments().size() != size_t(count)
                : !isa<VarType, UnknownType>(head))
      return error() << "'" << describe(head) << "' cannot take "
                     << countArguments(count);
    if (!foreign &&
        failed(check(head, arity == anyArity ? arity : arity + count, depth)))
      return failure();
    return success(llvm::all_of(application.getArguments(), [&](Type argument) {
      return succeeded(check(argument, 0, depth));
    }));
  }

  if (arity > 0)
    return error() << "expected a constructor that takes "
                   << countArguments(arity) << ", but found '" << describe(type)
                   << "'";
  if (isSize(type))
    return error() << "expected a type, but found the size '" << describe(type)
                   << "'";
  if (isa<VariadicType, RegionType, OperationType>(type))
    return error() << "'" << describe(type)
                   << "' is no type of a value, so it cannot stand here";
  if (auto sized = dyn_cast<SizedType>(type)) {
    bool isShaped =
        cast<TypeConstructorInterface>(sized.getPrototype()).hasShapeArgument();
    for (Type size : sized.getSizes())
      if (failed(checkSize(size, isShaped ? 's' : 'n')))
        return failure();
    return success(llvm::all_of(sized.getArguments(), [&](Type argument) {
      return succeeded(check(argument, 0, depth));
    }));
  }
  if (!isa<SubtypeDialect>(type.getDialect()) && failed(checkOpaque(type)))
    return failure();
  if (isa<SelfType>(type) && !isSelfAllowed)
    return error() << "'self' (MyType) can stand only in a member of a struct "
                      "or a datatype";
  if (auto back = dyn_cast<BackType>(type); back && back.getDepth() >= depth)
    return error() << "'" << describe(type) << "' has no enclosing 'mu'";
  if (isa<SchemeType, WitnessType>(type))
    return error() << "a " << (isa<SchemeType>(type) ? "scheme" : "witness")
                   << " cannot be part of a type";
  if (auto record = dyn_cast<RecordType>(type);
      record && record.getTail() &&
      !isa<VarType, UnknownType, MuType, AppType>(record.getTail()))
    return error() << "'" << describe(record.getTail())
                   << "' is not a record, so it cannot be extended";
  depth += isa<MuType>(type);
  return success(llvm::all_of(getChildren(type), [&](Type child) {
    return succeeded(check(child, 0, depth));
  }));
}

LogicalResult FormChecker::check(Type type, int arity, unsigned depth) {
  if (auto variable = dyn_cast<VarType>(type))
    return failure(failed(checkVariable(variable.getName(), arity)) ||
                   failed(checkSort(variable.getName(), 't')));
  if (checked.contains({type, arity, depth}))
    return success();
  if (failed(checkNode(type, arity, depth)))
    return failure();
  checked.insert({type, arity, depth});
  return success();
}

LogicalResult FormChecker::checkClass(StringAttr name,
                                      ArrayRef<Type> arguments) {
  const ClassInfo *info = declarations.lookupClass(name);
  if (arguments.size() != info->arities.size()) {
    // The constructor that matches is not written among the arguments.
    size_t hidden = isConstructorClass(info->op);
    return error() << "class '" << getDisplayName(name) << "' takes "
                   << countArguments(info->arities.size() - hidden)
                   << ", but has " << arguments.size() - hidden;
  }
  for (auto [argument, arity] : llvm::zip_equal(arguments, info->arities))
    if (failed(check(argument, arity)))
      return failure();
  return success();
}

LogicalResult FormChecker::checkMatch(Type type, ConType target) {
  Operation *op = declarations.lookupSymbol(target.getName());
  if (isConstructorClass(op)) {
    SmallVector<Type> arguments{type};
    llvm::append_range(arguments, target.getArguments());
    return checkClass(target.getName(), arguments);
  }
  if (op && !isa<DataOp, StructOp>(op))
    return error() << "'" << getDisplayName(target.getName())
                   << "' cannot be matched: it is not a struct, a datatype, or "
                      "a variant or record class";
  return success(succeeded(check(target)) && succeeded(check(type)));
}

LogicalResult FormChecker::check(ConstraintAttr constraint) {
  StringAttr name = constraint.getName();
  ArrayRef<Type> types = constraint.getTypes();
  int arity = 0;
  switch (constraint.getKind()) {
  case ConstraintKind::Class:
    if (isConstructorClass(declarations.lookupSymbol(name)))
      return error() << "'" << getDisplayName(name)
                     << "' is a variant or record class, so it must be matched";
    if (declarations.lookupClass(name))
      return checkClass(name, types);
    if (declarations.lookupType(name))
      return error() << "'" << getDisplayName(name)
                     << "' is a type, not a class";
    return error() << "unknown class '" << getDisplayName(name) << "'"
                   << declarations.suggestSymbol(name, llvm::IsaPred<ClassOp>);
  case ConstraintKind::Match:
    return checkMatch(types[0], cast<ConType>(types[1]));
  case ConstraintKind::Overload:
    if (!isa_and_present<OverloadOp>(declarations.lookupSymbol(name)))
      return error() << "'" << getDisplayName(name)
                     << "' is not an overloaded name"
                     << declarations.suggestSymbol(name,
                                                   llvm::IsaPred<OverloadOp>);
    break;
  case ConstraintKind::Subtype:
    arity = getArity(types[0]);
    if (arity == anyArity)
      arity = getArity(types[1]);
    break;
  case ConstraintKind::Varies:
    arity = int(name.size());
    break;
  case ConstraintKind::Size: {
    // The side that shows whether it is a shape says what both are.
    char sort = getRelation(constraint) == SizeRelation::AtMost ? 'n' : 'x';
    for (Type side : types)
      if (sort == 'x')
        sort = getSort(side);
    return failure(failed(checkSize(types[0], sort)) ||
                   failed(checkSize(types[1], sort)));
  }
  case ConstraintKind::Selects:
    for (SchemeType scheme : cast<OperationType>(types[1]).getSchemes())
      if (failed(declarations.verifyType(scheme, location)))
        return failure();
    return failure(failed(check(types[0])) || failed(check(types[2])));
  case ConstraintKind::Has:
  case ConstraintKind::Lacks:
    break;
  }
  return success(llvm::all_of(
      types, [&](Type type) { return succeeded(check(type, arity)); }));
}

LogicalResult FormChecker::checkOutermost(Type type) {
  auto scheme = dyn_cast<SchemeType>(type);
  Type body = scheme ? scheme.getBody() : type;
  auto witness = dyn_cast<WitnessType>(body);
  if (auto function = dyn_cast<FnType>(body); function && isOpScheme) {
    if (failed(checkOpSide(function.getArgument(), true)) ||
        failed(checkOpSide(function.getResult(), false)))
      return failure();
  } else if (failed(witness ? check(witness.getConstraint()) : check(body))) {
    return failure();
  }
  return success(!scheme || llvm::all_of(scheme.getConstraints(),
                                         [&](ConstraintAttr each) {
                                           return succeeded(check(each));
                                         }));
}
