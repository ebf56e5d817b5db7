//===- LowerCoercions.cpp - Declared coercions ----------------------------===//

#include "lib/Frontend/Lower/Lowering.h"

#include "mlir-dialect/IR/TypeUtilities.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::frontend;

/// How many arguments `type` lacks, if it is a declared constructor.
static size_t countMissing(Program &program, Unit &unit, const Node *type) {
  SmallVector<const Node *> arguments;
  const Node *head = getHead(type, &arguments);
  if (!head->is(NodeKind::TypeName))
    return 0;
  size_t arity = 2;
  if (Entity *entity = program.find(unit, Namespace::Type, head->name))
    arity = TypeDeclaration(entity->declaration).parameters.size();
  return arity - std::min(arity, arguments.size());
}

void Lowering::lowerCoercion(Unit &unit, const Node *node) {
  const Node *scheme = node->child(0), *function = node->child(1);
  Nodes sides = scheme->child(0)->children;
  Position position = node->position;

  // `subtype Table <: (->)` is short for `subtype Table a b <: a -> b`.
  TypeConverter converter(program, unit);
  size_t missing = std::min(countMissing(program, unit, sides[0]),
                            countMissing(program, unit, sides[1]));
  SmallVector<Type> types;
  for (const Node *side : sides) {
    SmallVector<const Node *> parts = {side};
    for (size_t i = 0; i < missing; ++i)
      parts.push_back(createNode(scratch, NodeKind::TypeVariable, position, {},
                                 program.names.get("_" + std::to_string(i))));
    types.push_back(converter.convert(
        missing ? createNode(scratch, NodeKind::TypeApply, position, parts)
                : side));
  }
  SchemeType type = converter.quantify(scheme, FnType::get(types[0], types[1]));
  if (!finishRelation(unit, sides))
    return;

  const Node *from = getHead(sides[0]), *to = getHead(sides[1]);
  StringAttr symbol =
      makeSymbol(unit, "coercion." + (from->name ? from->name->text : "tuple") +
                           "_" + (to->name ? to->name->text : "to"));
  auto op = CoercionOp::create(builder, locate(position), symbol,
                               TypeAttr::get(type), privateName);
  if (!function) {
    TypeEntity *below = program.findHead(unit, sides[0]);
    TypeEntity *above = program.findHead(unit, sides[1]);
    if (below && above) {
      sharers[below].push_back(above);
      sharers[above].push_back(below);
    }
    return;
  }

  Term *body = Resolver(terms, unit).resolve(function);
  if (program.takeFault())
    body = terms.placeholder(position);
  if (body->kind != TermKind::Function || body->variables.size() != 1) {
    Variable *value = terms.makeVariable(position);
    body = terms.function(
        {value},
        terms.apply(body, {terms.use(value, position)}, body->position),
        position);
  }
  emitter.emitDefinition(op.getBody(), body);
  scratch.reset();
}

/// An abstract type is stored as a number if it shares its representation with
/// one, directly or not.
void Lowering::shareRepresentations() {
  auto getNumber = [&](StringRef name) {
    return static_cast<TypeEntity *>(program.getBuiltin(name, Namespace::Type));
  };
  SmallVector<std::pair<TypeEntity *, Type>> queue = {
      {getNumber("Nat"), builder.getI64Type()},
      {getNumber("Int"), builder.getI64Type()},
      {getNumber("Float"), builder.getF64Type()}};
  for (size_t i = 0; i < queue.size(); ++i) {
    auto [type, representation] = queue[i];
    auto op = dyn_cast<AbstractOp>(ops[type].front());
    if (!op || op.getRepresentationAttr() || type == getNumber("String"))
      continue;
    op.setRepresentationAttr(TypeAttr::get(representation));
    for (TypeEntity *sharer : sharers.lookup(type))
      queue.emplace_back(sharer, representation);
  }
}
