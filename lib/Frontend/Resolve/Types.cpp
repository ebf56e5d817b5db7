//===- Types.cpp - From written types to those of the dialect -------------===//

#include "lib/Frontend/Resolve/Types.h"

#include "mlir-dialect/IR/TypeUtilities.h"

using namespace mlir;

namespace subtype::frontend {

const Node *splitArrows(const Node *type,
                        SmallVectorImpl<const Node *> &parameters) {
  for (; type->is(NodeKind::Arrow); type = type->child(1))
    parameters.push_back(type->child(0));
  return type;
}

const Node *getHead(const Node *type,
                    SmallVectorImpl<const Node *> *arguments) {
  if (!type->is(NodeKind::TypeApply))
    return type;
  const Node *head = getHead(type->child(0), arguments);
  if (arguments)
    llvm::append_range(*arguments, type->children.drop_front());
  return head;
}

Type getBuiltinType(Program &program, StringRef name) {
  return ConType::get(program.getBuiltin(name, Namespace::Type)->symbol);
}

ConstraintAttr getClassConstraint(Program &program, const TypeEntity &type) {
  SmallVector<Type> parameters;
  for (const Node *node : TypeDeclaration(type.declaration).parameters)
    parameters.push_back(VarType::get(program.getString(node->name->text)));
  if (!type.isMatchedClass())
    return ConstraintAttr::get(program.context, ConstraintKind::Class,
                               type.symbol, parameters);
  return ConstraintAttr::getMatch(
      parameters.front(),
      ConType::get(type.symbol, ArrayRef(parameters).drop_front()));
}

/// Returns `s` for the class `m s # Monad => m # State`. The parser has made
/// these very nodes its last parameters.
static Nodes getFixedParameters(const TypeEntity &type) {
  TypeDeclaration parts(type.declaration);
  if (!type.isMatchedClass())
    return {};
  for (const Node *base : parts.bases) {
    Nodes arguments = getSubjectArguments(base, parts.parameters.front()->name);
    if (!arguments.empty() && arguments.back() == parts.parameters.back())
      return arguments;
  }
  return {};
}

/// Returns the first `count` arguments of a use of `variable` within `type`.
static SmallVector<const Node *> findArguments(const Node *type, Name *variable,
                                               size_t count) {
  SmallVector<const Node *> arguments;
  const Node *head = getHead(type, &arguments);
  if (head->is(NodeKind::TypeVariable) && head->name == variable &&
      arguments.size() >= count) {
    arguments.truncate(count);
    return arguments;
  }
  for (const Node *child : type->children)
    if (child && !(arguments = findArguments(child, variable, count)).empty())
      return arguments;
  return {};
}

void TypeConverter::enterDeclaration(TypeEntity &type) {
  declared = &type;
  for (const Node *node : TypeDeclaration(type.declaration).parameters)
    if (!variables.insert(program.getString(node->name->text)))
      fail(node, "the parameter '" + node->name->text + "' is repeated");
  if (Nodes parameters = getFixedParameters(type); !parameters.empty()) {
    SmallVector<Type> arguments = convertAll(parameters);
    fixed[TypeDeclaration(type.declaration).parameters.front()->name] =
        arguments;
  }
}

Type TypeConverter::fail(const Node *node, const Twine &message) {
  program.error(node->position, message);
  return ProductType::get(program.context, {});
}

TypeEntity *TypeConverter::lookup(const Node *name) {
  auto *type =
      static_cast<TypeEntity *>(program.lookup(unit, Namespace::Type, name));
  if (!type)
    return nullptr;
  program.require(type);
  if (declared && !type->unit->isShipped)
    type->dependents.push_back(declared);
  return type;
}

SmallVector<Type> TypeConverter::convertAll(Nodes types) {
  return llvm::map_to_vector(types,
                             [&](const Node *type) { return convert(type); });
}

Type TypeConverter::convertVariable(const Node *variable) {
  for (auto [depth, name] : llvm::enumerate(llvm::reverse(recursive)))
    if (name == variable->name)
      return BackType::get(program.context, depth);
  StringAttr name = program.getString(variable->name->text);
  if (isClosed && !variables.contains(name))
    return fail(variable,
                "unknown type variable '" + variable->name->text + "'");
  variables.insert(name);
  return VarType::get(name);
}

static std::string describeArity(StringRef name, size_t count) {
  return ("'" + name + "' takes " + Twine(count) +
          (count == 1 ? " argument" : " arguments"))
      .str();
}

Type TypeConverter::convertApplication(const Node *type, bool isProper) {
  SmallVector<const Node *> arguments;
  const Node *head = getHead(type, &arguments);
  if (head->is(NodeKind::TypeVariable)) {
    Type variable = convertVariable(head);
    if (!isa<VarType>(variable))
      return fail(head, "this type takes no arguments");
    SmallVector<Type> types = convertAll(arguments);
    SmallVector<Type> first = fixed.lookup(head->name);
    if (ArrayRef(types).take_front(first.size()) != ArrayRef(first))
      return fail(head, "the class of '" + head->name->text +
                            "' fixes its first arguments, so every use must "
                            "have the same ones");
    if (types.size() == first.size())
      return variable;
    return getAppliedType(variable, ArrayRef(types).drop_front(first.size()));
  }
  if (!head->is(NodeKind::TypeName))
    return fail(head, "this type takes no arguments");

  if (head->name->text == "->") {
    if (arguments.size() > 2 || (isProper && arguments.size() < 2))
      return fail(head, describeArity("->", 2));
    SmallVector<Type> types = convertAll(arguments);
    if (types.size() == 2)
      return FnType::get(types[0], types[1]);
    return ConType::get(program.getString("->"), types);
  }
  TypeEntity *entity = lookup(head);
  if (!entity)
    return ProductType::get(program.context, {});
  if (entity->isClass() && !entity->isMatchedClass())
    return fail(head, "'" + head->name->text + "' is a class, not a type");
  // What an alias or a class stands for may take further arguments.
  size_t count = TypeDeclaration(entity->declaration).parameters.size();
  bool isOpen = entity->isClass() || entity->declaration->is(NodeKind::Alias);
  if (arguments.size() > count
          ? !isOpen
          : arguments.size() < count && isProper && !entity->isClass())
    return fail(head, "the type " + describeArity(head->name->text, count) +
                          ", but here it has " + Twine(arguments.size()));
  return ConType::get(entity->symbol, convertAll(arguments));
}

Type TypeConverter::convertRecord(const Node *type) {
  Type tail = type->child(0) ? convert(type->child(0)) : Type();
  if (tail && !isa<VarType, RecordType>(tail))
    return fail(type->child(0), "only a record or a variable can be extended");
  SmallVector<StringAttr> labels;
  SmallVector<Type> fields;
  for (const Node *field : type->children.drop_front()) {
    labels.push_back(program.getString(field->name->text));
    fields.push_back(convertProper(field->child(0)));
  }
  Type record = getRecordType(program.context, labels, fields, tail);
  return record ? record : fail(type, "a label is repeated in this record");
}

Type TypeConverter::convertProper(const Node *type) {
  if (type->is(NodeKind::TypeName) || type->is(NodeKind::TypeApply))
    return convertApplication(type, /*isProper=*/true);
  return convert(type);
}

Type TypeConverter::convert(const Node *type) {
  MLIRContext *context = program.context;
  switch (type->kind) {
  case NodeKind::TypeVariable:
    if (fixed.contains(type->name))
      return convertApplication(type, /*isProper=*/false);
    return convertVariable(type);
  case NodeKind::TypeName:
  case NodeKind::TypeApply:
    return convertApplication(type, /*isProper=*/false);
  case NodeKind::Arrow: {
    Type argument = convertProper(type->child(0));
    return FnType::get(argument, convertProper(type->child(1)));
  }
  case NodeKind::TupleType:
    program.requireTuple(type->children.size());
    return ProductType::get(
        context, llvm::map_to_vector(type->children, [&](const Node *element) {
          return convertProper(element);
        }));
  case NodeKind::RecordType:
    return convertRecord(type);
  case NodeKind::Mu: {
    recursive.push_back(type->name);
    Type body = convert(type->child(0));
    recursive.pop_back();
    if (isa<BackType>(body))
      return fail(type, "a recursive type cannot be just its own variable");
    return MuType::get(context, body);
  }
  case NodeKind::Self:
    if (!isSelfAllowed)
      return fail(type, "'MyType' can only stand in a member of a struct or a "
                        "datatype");
    return SelfType::get(context);
  case NodeKind::Lazy:
    return FnType::get(ProductType::get(context, {}),
                       convertProper(type->child(0)));
  default:
    return fail(type, "expected a type, found a constraint");
  }
}

/// Counts the fixed parameters that `constraint` leaves out: 1 for `m # State`,
/// and 0 for `m # State s` or any other constraint.
size_t TypeConverter::countOmittedArguments(const Node *constraint) {
  if (!constraint->is(NodeKind::Matches))
    return 0;
  SmallVector<const Node *> written;
  const Node *head = getHead(constraint->child(1), &written);
  if (!head->is(NodeKind::TypeName))
    return 0;
  auto *type = static_cast<TypeEntity *>(
      program.find(unit, Namespace::Type, head->name));
  size_t count = type ? getFixedParameters(*type).size() : 0;
  if (!count)
    return 0;
  size_t expected = TypeDeclaration(type->declaration).parameters.size() - 1;
  return written.size() + count == expected ? count : 0;
}

/// Finds the `s` of each `m # State` in `scheme`, from a use `m s a`.
void TypeConverter::fixArguments(const Node *scheme) {
  for (const Node *constraint : scheme->children.drop_front()) {
    size_t count = countOmittedArguments(constraint);
    if (!count || !constraint->child(0)->is(NodeKind::TypeVariable))
      continue;
    Name *variable = constraint->child(0)->name;
    SmallVector<Type> arguments =
        convertAll(findArguments(scheme, variable, count));
    if (!arguments.empty())
      fixed.try_emplace(variable, arguments);
  }
}

/// Returns both sides of `m # State s` for `m # State`, and of `ST s # State s`
/// for `ST # State`.
SmallVector<Type> TypeConverter::convertShortMatch(const Node *match,
                                                   size_t numOmitted) {
  const Node *subject = match->child(0);
  Type target = convert(match->child(1));
  Type matcher;
  SmallVector<Type> omitted;
  if (subject->is(NodeKind::TypeVariable)) {
    matcher = convertVariable(subject);
    omitted = fixed.lookup(subject->name);
  } else if (matcher = convert(subject); isa<ConType>(matcher) && !isClosed) {
    // No variable that can be written has such a name.
    for (size_t i = 0; i < numOmitted; ++i) {
      StringAttr name = program.getString("fixed " + Twine(variables.size()));
      variables.insert(name);
      omitted.push_back(VarType::get(name));
    }
    matcher = getAppliedType(matcher, omitted);
  }
  if (omitted.size() != numOmitted)
    fail(match->child(1), "nothing here gives the arguments that this class "
                          "fixes; write them after its name");
  else if (isa<ConType>(target))
    target = getAppliedType(target, omitted);
  return {matcher, target};
}

ConstraintAttr TypeConverter::convertConstraint(const Node *constraint) {
  MLIRContext *context = program.context;
  auto get = [&](ConstraintKind kind, ArrayRef<Type> types) {
    StringAttr label =
        constraint->name ? program.getString(constraint->name->text) : nullptr;
    return ConstraintAttr::get(context, kind, label, types);
  };
  auto failWith = [&](const Node *node, const Twine &message) {
    Type placeholder = fail(node, message);
    return ConstraintAttr::getSubtype(placeholder, placeholder);
  };

  switch (constraint->kind) {
  case NodeKind::Below:
    return get(ConstraintKind::Subtype, convertAll(constraint->children));
  case NodeKind::Has:
    return get(ConstraintKind::Has, convertAll(constraint->children));
  case NodeKind::Lacks:
    return get(ConstraintKind::Lacks, convertAll(constraint->children));
  case NodeKind::Matches: {
    size_t numOmitted = countOmittedArguments(constraint);
    SmallVector<Type> types = numOmitted
                                  ? convertShortMatch(constraint, numOmitted)
                                  : convertAll(constraint->children);
    if (!isa<ConType>(types[1]))
      return failWith(constraint->child(1),
                      "only a struct, a datatype or a variant or record class "
                      "can be matched");
    return get(ConstraintKind::Match, types);
  }
  case NodeKind::Overloaded: {
    Entity *name = program.lookup(unit, Namespace::Value, constraint);
    if (!name || name->kind != Entity::Overload)
      return failWith(constraint,
                      "'" + constraint->name->text + "' is not overloaded");
    program.require(name);
    auto type = dyn_cast<FnType>(convert(constraint->child(0)));
    if (!type)
      return failWith(constraint->child(0), "expected a function type");
    return ConstraintAttr::get(context, ConstraintKind::Overload, name->symbol,
                               {type.getArgument(), type.getResult()});
  }
  default:
    break;
  }

  SmallVector<const Node *> arguments;
  const Node *head = getHead(constraint, &arguments);
  TypeEntity *type = head->is(NodeKind::TypeName) ? lookup(head) : nullptr;
  if (!type || !type->isClass())
    return failWith(head, "expected a constraint, found a type");
  StringRef name = head->name->text;
  if (type->isMatchedClass())
    return failWith(head,
                    "a constraint of this class is written 'm # " + name + "'");
  size_t expected = TypeDeclaration(type->declaration).parameters.size();
  if (arguments.size() != expected)
    return failWith(head, "the class " + describeArity(name, expected));
  return ConstraintAttr::get(context, ConstraintKind::Class, type->symbol,
                             convertAll(arguments));
}

SchemeType TypeConverter::quantify(const Node *scheme, Type body,
                                   ConstraintAttr first) {
  SmallVector<ConstraintAttr> constraints;
  if (first)
    constraints.push_back(first);
  for (const Node *constraint : scheme->children.drop_front())
    constraints.push_back(convertConstraint(constraint));
  return SchemeType::get(program.context, getVariables(), constraints, body);
}

SchemeType TypeConverter::convertScheme(const Node *scheme,
                                        ConstraintAttr first) {
  fixArguments(scheme);
  return quantify(scheme, convertProper(scheme->child(0)), first);
}

Type TypeConverter::convertPlain(const Node *scheme) {
  close();
  if (scheme->children.size() > 1)
    return fail(scheme, "no constraints are allowed here");
  return convertProper(scheme->child(0));
}

} // namespace subtype::frontend
