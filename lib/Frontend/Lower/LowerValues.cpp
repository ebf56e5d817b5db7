//===- LowerValues.cpp - Definitions, externs and overloaded names --------===//

#include "lib/Frontend/Lower/Lowering.h"

#include "mlir-dialect/IR/Marks.h"
#include "mlir-dialect/IR/TypeUtilities.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::frontend;

DefOp Lowering::createDefinition(StringAttr symbol, Position position,
                                 SchemeType signature) {
  return DefOp::create(builder, locate(position), symbol,
                       signature ? TypeAttr::get(signature) : nullptr, nullptr,
                       nullptr, privateName);
}

DefOp Lowering::define(StringAttr symbol, Position position,
                       SchemeType signature, TermMaker makeBody) {
  Term *body = program.isFaulty() ? nullptr : makeBody();
  bool isFaulty = program.takeFault();
  if (isFaulty)
    body = terms.placeholder(position);
  DefOp op = createDefinition(symbol, position, signature);
  if (isFaulty)
    op->setAttr(faultyAttrName, builder.getUnitAttr());
  emitter.emitDefinition(op.getBody(), body);
  scratch.reset();
  return op;
}

FlatSymbolRefAttr Lowering::defineMethod(Unit &unit, StringAttr symbol,
                                         Position position,
                                         TermMaker makeBody) {
  define(symbol, position, {}, [&] {
    return isElided(unit) ? terms.placeholder(position) : makeBody();
  });
  return FlatSymbolRefAttr::get(symbol);
}

static bool isPublic(const Entity &value) {
  return value.unit->name.empty() && !isGeneratedName(value.name);
}

void Lowering::lowerValue(Entity &value) {
  if (value.kind == Entity::Overload)
    return lowerOverload(value);
  Unit &unit = *value.unit;
  SchemeType signature;
  if (value.signature)
    signature = TypeConverter(program, unit).convertScheme(value.signature);
  if (program.isFaulty())
    signature = {};
  if (value.isFaulty || value.isBroken)
    program.markFaulty();

  if (signature && !program.isFaulty()) {
    if (isElided(unit))
      return (void)createExtern(value, signature, "");
    if (value.kind == Entity::Extern)
      return lowerExtern(value, signature);
  }
  bool isSound = false;
  DefOp op = define(value.symbol, value.position, signature, [&] {
    Term *body = Resolver(terms, unit).resolveEquations(value.equations);
    isSound = !program.isFaulty();
    return body;
  });
  if (isSound && isPublic(value))
    op.setSymVisibilityAttr(nullptr);
}

//===----------------------------------------------------------------------===//
// Externs
//===----------------------------------------------------------------------===//

/// The effects of a `.sub` program happen only when a command is run, so no
/// call keeps a `let` from being generalised.
ExternOp Lowering::createExtern(Entity &value, SchemeType scheme,
                                StringRef link) {
  return ExternOp::create(
      builder, locate(value.position), value.symbol, TypeAttr::get(scheme),
      link.empty() ? nullptr : builder.getStringAttr(link),
      builder.getUnitAttr(), isPublic(value) ? nullptr : privateName);
}

/// If a C function takes or returns strings, or is a command, defines `value`
/// as a function that converts around the call. Returns whether it did.
bool Lowering::wrapExtern(Entity &value, SchemeType scheme, StringRef link) {
  auto isBuiltin = [&](const Node *type, StringRef name) {
    return program.findHead(*value.unit, type) ==
           program.getBuiltin(name, Namespace::Type);
  };
  auto isString = [&](const Node *type) { return isBuiltin(type, "String"); };
  SmallVector<const Node *> parameters, commandResult;
  const Node *result = splitArrows(value.signature->child(0), parameters);
  if (isBuiltin(result, "Cmd"))
    getHead(result, &commandResult);
  bool isCommand = commandResult.size() == 1;
  if (isCommand)
    result = commandResult.front();
  if (!isCommand && !isString(result) && llvm::none_of(parameters, isString))
    return false;

  Position position = value.position;
  auto convert = [&](const Node *type) {
    return isString(type) ? getBuiltinType(program, "CString")
                          : TypeConverter(program, *value.unit).convert(type);
  };
  SmallVector<Type> types = llvm::map_to_vector(parameters, convert);
  if (isCommand)
    types.push_back(ProductType::get(program.context, {}));
  Entity function = value;
  function.symbol = makeSymbol(*value.unit, "extern." + value.name->text);
  function.isRequired = true;
  createExtern(function,
               SchemeType::get(program.context, scheme.getVariables(),
                               scheme.getConstraints(),
                               getCurriedType(types, convert(result))),
               link)
      .setSymVisibilityAttr(privateName);

  DefOp op = define(value.symbol, position, scheme, [&] {
    SmallVector<Variable *> variables;
    SmallVector<Term *> arguments;
    for (const Node *parameter : parameters) {
      variables.push_back(terms.makeVariable(position));
      Term *argument = terms.use(variables.back(), position);
      arguments.push_back(isString(parameter)
                              ? terms.builtin("toCString", {argument}, position)
                              : argument);
    }
    if (isCommand)
      arguments.push_back(terms.unit(position));
    Term *call =
        terms.apply(terms.global(&function, position), arguments, position);
    if (isString(result))
      call = terms.builtin("fromCString", {call}, position);
    if (isCommand)
      call = terms.builtin("Cmd", {terms.thunk(call, position)}, position);
    return terms.function(variables, call, position);
  });
  if (isPublic(value))
    op.setSymVisibilityAttr(nullptr);
  return true;
}

void Lowering::lowerExtern(Entity &value, SchemeType scheme) {
  StringRef link = value.declaration->name ? value.declaration->name->text : "";
  if (value.unit->isShipped && link.contains('.'))
    return buildPrimitive(
        program, createDefinition(value.symbol, value.position, scheme), link);
  bool isFunction = !link.empty() || scheme.getVariables().empty();
  if (link.empty() && isFunction)
    link = value.name->text;
  if (isFunction && !value.unit->isShipped &&
      options.goal != FrontendGoal::Check && wrapExtern(value, scheme, link))
    return;
  createExtern(value, scheme,
               link == value.symbol && scheme.getVariables().empty() ? ""
                                                                     : link);
}

//===----------------------------------------------------------------------===//
// Overloading
//===----------------------------------------------------------------------===//

void Lowering::lowerOverload(Entity &name) {
  SmallVector<Attribute> symbols;
  for (Source source : instances.lookup(&name)) {
    Unit &unit = *source.unit;
    const Node *node = source.node;
    SchemeType scheme =
        TypeConverter(program, unit).convertScheme(node->child(0));
    if (!finishRelation(unit, node))
      continue;
    StringAttr symbol = makeSymbol(unit, "overload." + name.name->text);
    symbols.push_back(FlatSymbolRefAttr::get(symbol));
    define(symbol, node->position, scheme, [&] {
      return isElided(unit) ? terms.placeholder(node->position)
                            : Resolver(terms, unit).resolve(node->child(1));
    });
  }
  OverloadOp::create(builder, locate(name.position), name.symbol,
                     builder.getArrayAttr(symbols),
                     isPublic(name) ? nullptr : privateName);
}
