//===- LowerClasses.cpp - Classes and instances ---------------------------===//

#include "lib/Frontend/Lower/Lowering.h"

#include "lib/Support/Suggestion.h"
#include "mlir-dialect/IR/Marks.h"
#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir-dialect/IR/TypeUtilities.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::frontend;

static ClassKind getClassKind(ClassForm form) {
  switch (form) {
  case ClassForm::Ordinary:
    return ClassKind::Ordinary;
  case ClassForm::Colour:
    return ClassKind::Colour;
  case ClassForm::Variant:
    return ClassKind::Variant;
  case ClassForm::Record:
    return ClassKind::Record;
  }
  llvm_unreachable("unknown form of class");
}

/// Whether `type` is the first parameter of `owner`, applied to arguments.
static bool isOwnType(const TypeEntity &owner, const Node *type) {
  const Node *head = getHead(type);
  return head->is(NodeKind::TypeVariable) &&
         head->name == TypeDeclaration(owner.declaration).parameters[0]->name;
}

/// A method of a variant class builds a value, and one of a record class takes
/// a value apart.
static void checkMethodShape(Program &program, const Entity &method) {
  const TypeEntity &owner = *method.owner;
  SmallVector<const Node *> parameters;
  const Node *result = splitArrows(method.signature->child(0), parameters);
  StringRef variable =
      TypeDeclaration(owner.declaration).parameters[0]->name->text;
  if (owner.getForm() == ClassForm::Variant && !isOwnType(owner, result))
    program.error(method.position,
                  "a method of a variant class must return '" + variable + "'");
  if (owner.getForm() == ClassForm::Record &&
      llvm::none_of(parameters,
                    [&](const Node *type) { return isOwnType(owner, type); }))
    program.error(method.position,
                  "a method of a record class must take '" + variable + "'");
}

void Lowering::lowerClass(TypeEntity &type, TypeConverter &converter,
                          ArrayAttr parameters, StringAttr visibility) {
  SmallVector<Attribute> supers;
  for (const Node *super : TypeDeclaration(type.declaration).bases)
    supers.push_back(converter.convertConstraint(super));
  ops[&type].push_back(ClassOp::create(
      builder, locate(type.position), type.symbol,
      ClassKindAttr::get(program.context, getClassKind(type.getForm())),
      parameters, builder.getArrayAttr(supers), visibility));

  for (Entity *method : type.members) {
    checkMethodShape(program, *method);
    TypeConverter own(program, *type.unit);
    own.enterDeclaration(type);
    SchemeType scheme =
        own.convertScheme(method->signature, getClassConstraint(program, type));
    ops[&type].push_back(MethodOp::create(builder, locate(method->position),
                                          method->symbol, TypeAttr::get(scheme),
                                          nullptr, visibility));
  }
}

void Lowering::lowerDefaults(TypeEntity &type) {
  Unit &unit = *type.unit;
  for (auto [index, method] : llvm::enumerate(type.members)) {
    Nodes equations = method->equations;
    if (equations.empty())
      continue;
    FlatSymbolRefAttr fallback =
        defineMethod(unit, makeSymbol(unit, "default." + method->name->text),
                     method->position, [&] {
                       return Resolver(terms, unit).resolveEquations(equations);
                     });
    cast<MethodOp>(ops[&type][index + 1]).setFallbackAttr(fallback);
  }
}

//===----------------------------------------------------------------------===//
// Written instances
//===----------------------------------------------------------------------===//

void Lowering::createInstance(StringAttr symbol, Position position,
                              SchemeType scheme,
                              ArrayRef<NamedAttribute> methods) {
  InstanceOp::create(builder, locate(position), symbol, TypeAttr::get(scheme),
                     builder.getDictionaryAttr(methods), nullptr, privateName);
}

/// Names the constructors of `head` for the symbol of an instance.
static std::string spell(const Node *head) {
  std::string text;
  for (const Node *part : head->children) {
    const Node *name = part ? getHead(part) : nullptr;
    if (name && name->is(NodeKind::TypeName))
      text += ("." + name->name->text).str();
  }
  return text;
}

TypeEntity *Lowering::findInstanceClass(Unit &unit, const Node *instance) {
  const Node *head = instance->child(0)->child(0);
  return program.findHead(unit,
                          head->is(NodeKind::Matches) ? head->child(1) : head);
}

FlatSymbolRefAttr Lowering::lowerMinus(Unit &unit, const Binding &binding,
                                       StringAttr symbol, SchemeType scheme) {
  Entity *minusClass = program.getBuiltin("Minus", Namespace::Type);
  Entity *minus = program.getBuiltin("-");
  program.require(minusClass);
  auto getMinus = [&](ConstraintAttr num) {
    return ConstraintAttr::get(program.context, ConstraintKind::Class,
                               minusClass->symbol, num.getTypes());
  };
  // `Num a => Num (V a)` has to subtract at `a` as well.
  ConstraintAttr head = cast<WitnessType>(scheme.getBody()).getConstraint();
  Type integer =
      ConType::get(program.getBuiltin("Int", Namespace::Type)->symbol);
  ArrayRef<ConstraintAttr> written = scheme.getConstraints();
  SmallVector<ConstraintAttr> context(written);
  for (ConstraintAttr needed : written)
    if (needed.getName() == head.getName() &&
        !llvm::is_contained(written, getMinus(needed)) &&
        !llvm::is_contained(
            written, ConstraintAttr::getSubtype(integer, needed.getTypes()[0])))
      context.push_back(getMinus(needed));

  Position position = binding.position;
  auto define = [&](StringRef name, TermMaker makeBody) {
    return defineMethod(unit, program.getString(symbol.strref() + "." + name),
                        position, makeBody);
  };
  if (binding.isFaulty)
    program.markFaulty();
  FlatSymbolRefAttr method = define("-", [&] {
    return Resolver(terms, unit).resolveEquations(binding.equations);
  });
  createInstance(program.getString(symbol.strref() + ".Minus"), position,
                 SchemeType::get(program.context, scheme.getVariables(),
                                 context, WitnessType::get(getMinus(head))),
                 NamedAttribute(minus->symbol, method));
  if (context.size() != written.size())
    return nullptr;
  return define("difference", [&] {
    Variable *left = terms.makeVariable(position),
             *right = terms.makeVariable(position);
    return terms.function(
        {left, right},
        terms.builtin("-",
                      {terms.use(left, position), terms.use(right, position)},
                      position),
        position);
  });
}

void Lowering::lowerInstance(Unit &unit, const Node *node) {
  const Node *head = node->child(0)->child(0);
  TypeConverter converter(program, unit);
  ConstraintAttr proved = converter.convertConstraint(head);
  SchemeType scheme =
      converter.quantify(node->child(0), WitnessType::get(proved));
  TypeEntity *type = findInstanceClass(unit, node);
  if (!type || !type->isClass())
    program.error(head->position, "only a class has instances");
  if (!finishRelation(unit, head))
    return;

  // The instance counts as one declaration, but so does each of its methods.
  SmallVector<Binding, 2> bindings = groupBindings(
      program, node->children.drop_front(), BindingPlace::Members);
  auto findBinding = [&](const Entity *method) {
    return llvm::find_if(bindings, [&](const Binding &binding) {
      return binding.name == method->name;
    });
  };
  const Binding *minus = nullptr;
  if (type == program.getBuiltin("Num", Namespace::Type))
    if (const Binding *found = findBinding(program.getBuiltin("-"));
        found != bindings.end())
      minus = found;
  for (const Binding &binding : bindings) {
    if (binding.signature)
      program.error(binding.signature->position,
                    "a method has the signature that its class gives it");
    if (&binding == minus ||
        llvm::any_of(type->members, [&](const Entity *method) {
          return method->name == binding.name;
        }))
      continue;
    Suggestion suggestion(binding.name->text);
    for (const Entity *method : type->members)
      suggestion.consider(method->name->text);
    program.error(binding.position,
                  "'" + binding.name->text + "' is not a method of '" +
                      type->name->text + "'" + suggestion.getHint());
  }
  for (const Entity *method : type->members)
    if (findBinding(method) == bindings.end() && method->equations.empty())
      program.error(node->position,
                    "this instance lacks the method '" + method->name->text +
                        "'",
                    method->position, "the method is declared here");
  program.takeFault();

  StringAttr symbol = makeSymbol(unit, "instance" + spell(head));
  SmallVector<NamedAttribute> methods;
  for (const Entity *method : type->members) {
    const Binding *binding = findBinding(method);
    bool isWritten = binding != bindings.end();
    if (!isWritten && !method->equations.empty())
      continue;
    if (!isWritten || binding->isFaulty)
      program.markFaulty();
    methods.emplace_back(
        method->symbol,
        defineMethod(
            unit, program.getString(symbol.strref() + "." + method->name->text),
            isWritten ? binding->position : node->position, [&] {
              return Resolver(terms, unit).resolveEquations(binding->equations);
            }));
  }
  if (minus && proved.getTypes().size() == 1)
    if (FlatSymbolRefAttr difference = lowerMinus(unit, *minus, symbol, scheme);
        difference &&
        findBinding(program.getBuiltin("difference")) == bindings.end())
      methods.emplace_back(program.getBuiltin("difference")->symbol,
                           difference);
  createInstance(symbol, node->position, scheme, methods);
  if (unit.isShipped && type == program.getBuiltin("Minus", Namespace::Type))
    module.getBody()->back().setAttr(fallbackAttrName, builder.getUnitAttr());
}

//===----------------------------------------------------------------------===//
// The instances that the type of a variant or record class has
//===----------------------------------------------------------------------===//

/// For a variant class:  \args -> program { method args }
/// For a record class:   \package args -> open package { value -> method value
/// args }
void Lowering::defineOwnMethod(TypeEntity &type, Entity &method,
                               StringAttr symbol) {
  SmallVector<const Node *> parameters;
  splitArrows(method.signature->child(0), parameters);
  Location location = locate(type.position);
  Type unknown = UnknownType::get(program.context);
  auto name = FlatSymbolRefAttr::get(type.symbol);
  // No variable that can be written has this name.
  StringAttr variable = builder.getStringAttr("any " + type.name->text);

  DefOp definition = createDefinition(symbol, type.position, {});
  OpBuilder inner(program.context);
  Block *body = inner.createBlock(
      &definition.getBody(), {}, SmallVector<Type>(parameters.size(), unknown),
      SmallVector<Location>(parameters.size(), location));
  SmallVector<Value> arguments(body->getArguments());
  Operation *scope = nullptr;
  if (type.getForm() == ClassForm::Variant) {
    scope = ProgramOp::create(inner, location, unknown, name, variable);
    inner.createBlock(&scope->getRegion(0));
  } else {
    const auto *own = llvm::find_if(parameters, [&](const Node *parameter) {
      return isOwnType(*method.owner, parameter);
    });
    Value &package = arguments[own - parameters.begin()];
    scope = OpenOp::create(inner, location, unknown, name, variable, package);
    package =
        inner.createBlock(&scope->getRegion(0), {}, {unknown}, {location})
            ->getArgument(0);
  }

  Value result = RefOp::create(inner, location, unknown,
                               FlatSymbolRefAttr::get(method.symbol),
                               ValueRange(), nullptr, nullptr);
  if (!arguments.empty())
    result = ApplyOp::create(inner, location, unknown, result, arguments);
  YieldOp::create(inner, location, result);
  inner.setInsertionPointToEnd(body);
  YieldOp::create(inner, location, scope->getResult(0));
}

/// The type `C s` matches class `C s` and each of its superclasses.
void Lowering::lowerOwnInstances(TypeEntity &type) {
  ConstraintAttr own = getClassConstraint(program, type);
  Type self = own.getTypes()[1];
  SmallVector<StringAttr> variables;
  for (Type parameter : cast<ConType>(self).getArguments())
    variables.push_back(cast<VarType>(parameter).getName());

  // Other superclass constraints are the context of every instance.
  SmallVector<std::pair<TypeEntity *, ConType>> matched = {
      {&type, cast<ConType>(self)}};
  SmallVector<ConstraintAttr> context;
  llvm::SmallPtrSet<TypeEntity *, 4> seen = {&type};
  for (size_t i = 0; i < matched.size(); ++i) {
    auto [current, target] = matched[i];
    auto op = cast<ClassOp>(ops[current].front());
    SmallVector<Type> arguments = {self};
    llvm::append_range(arguments, target.getArguments());
    if (arguments.size() != op.getParameters().size())
      return;
    Substitution substitution(getNames(op.getParameters()), arguments);
    for (auto [node, super] :
         llvm::zip(TypeDeclaration(current->declaration).bases,
                   op.getSupers().getAsRange<ConstraintAttr>())) {
      ConstraintAttr constraint = substitution.apply(super);
      TypeEntity *base = node->is(NodeKind::Matches)
                             ? program.findHead(*current->unit, node->child(1))
                             : nullptr;
      if (!base || !base->isClass() || base->getForm() != type.getForm() ||
          constraint.getTypes()[0] != self)
        context.push_back(constraint);
      else if (seen.insert(base).second)
        matched.emplace_back(base, cast<ConType>(constraint.getTypes()[1]));
    }
  }

  for (auto [base, target] : matched) {
    StringAttr symbol = makeSymbol(*type.unit, "instance." + type.name->text +
                                                   "." + base->name->text);
    SmallVector<NamedAttribute> methods;
    for (Entity *method : base->members) {
      StringAttr name =
          program.getString(symbol.strref() + "." + method->name->text);
      defineOwnMethod(type, *method, name);
      methods.emplace_back(method->symbol, FlatSymbolRefAttr::get(name));
    }
    createInstance(symbol, type.position,
                   SchemeType::get(program.context, variables, context,
                                   WitnessType::get(
                                       ConstraintAttr::getMatch(self, target))),
                   methods);
  }
}
