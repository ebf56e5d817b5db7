//===- Lowering.cpp - The order of lowering -------------------------------===//

#include "lib/Frontend/Lower/Lowering.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::frontend;

Lowering::Lowering(Program &program, const FrontendOptions &options,
                   ModuleOp module)
    : program(program), options(options), module(module),
      builder(OpBuilder::atBlockEnd(module.getBody())),
      privateName(builder.getStringAttr("private")), terms(program, scratch),
      emitter(program) {}

StringAttr Lowering::makeSymbol(const Unit &unit, const Twine &name) {
  std::string symbol = unit.qualify(name);
  if (unsigned earlier = generatedSymbols[symbol]++)
    symbol = unit.qualify(Twine(earlier + 1) + "." + name);
  return builder.getStringAttr(symbol);
}

void Lowering::recordLoss(Unit &unit, Nodes head) {
  SmallVector<Name *, 2> &names = unit.lostDeclarations.emplace_back();
  for (SmallVector<const Node *> pending(head); !pending.empty();) {
    const Node *node = pending.pop_back_val();
    if (!node)
      continue;
    if (node->is(NodeKind::TypeName) || node->is(NodeKind::Overload))
      names.push_back(node->name);
    // A context says only when the declaration applies, and a body only how.
    bool hasMore = node->is(NodeKind::Scheme) || node->is(NodeKind::Overload);
    llvm::append_range(pending,
                       hasMore ? node->children.take_front() : node->children);
  }
}

bool Lowering::finishRelation(Unit &unit, Nodes head) {
  if (!program.takeFault())
    return true;
  recordLoss(unit, head);
  return false;
}

/// Files away what is lowered only together with something else.
void Lowering::index(Unit &unit) {
  for (const Node *node : unit.declarations) {
    if (node->is(NodeKind::Overload)) {
      Entity *name = program.find(unit, Namespace::Value, node->name);
      if (!name || name->kind != Entity::Overload)
        continue;
      instances[name].push_back({&unit, node});
      if (!unit.isShipped)
        program.require(name);
    }
    if (!unit.isShipped)
      continue;
    if (node->is(NodeKind::Instance))
      instances[findInstanceClass(unit, node)].push_back({&unit, node});
    if (node->is(NodeKind::Data) || node->is(NodeKind::Struct))
      for (const Node *name : TypeDeclaration(node).derived)
        instances[program.findHead(unit, name)].push_back({&unit, node});
  }
}

void Lowering::lowerRelations(Unit &unit) {
  for (const Node *node : unit.declarations) {
    if (node->is(NodeKind::Coercion))
      lowerCoercion(unit, node);
    else if (node->is(NodeKind::Instance) &&
             (!unit.isShipped ||
              findInstanceClass(unit, node)->isMatchedClass()))
      lowerInstance(unit, node);
  }
  for (Entity *entity : unit.entities) {
    if (entity->kind != Entity::Type || entity->isBroken)
      continue;
    auto &type = static_cast<TypeEntity &>(*entity);
    if (unit.isShipped && !type.isMatchedClass())
      continue;
    if (type.isClass())
      lowerDefaults(type);
    if (type.isMatchedClass())
      lowerOwnInstances(type);
    for (const Node *name : TypeDeclaration(type.declaration).derived)
      lowerDerived(unit, type, name);
  }
}

void Lowering::lowerRequired() {
  while (!program.required.empty()) {
    Entity *entity = program.required.back();
    program.required.pop_back();
    if (entity->kind != Entity::Type) {
      lowerValue(*entity);
      continue;
    }
    auto &type = static_cast<TypeEntity &>(*entity);
    lowerType(type);
    lowerDefaults(type);
    for (auto [unit, node] : instances.lookup(entity)) {
      if (node->is(NodeKind::Instance)) {
        lowerInstance(*unit, node);
        continue;
      }
      auto *subject = static_cast<TypeEntity *>(
          unit->getScope(Namespace::Type).lookup(node->name));
      for (const Node *name : TypeDeclaration(node).derived)
        if (program.findHead(*unit, name) == entity)
          lowerDerived(*unit, *subject, name);
    }
  }
}

void Lowering::lowerEntry() {
  Unit &root = *program.units.back();
  Entity *main =
      root.getScope(Namespace::Value).lookup(program.names.get("main"));
  if (main) {
    Position position = main->position;
    StringRef runner = program.getBuiltin("makeTemplate")->isRequired
                           ? "runObjects"
                           : "runMain";
    define(builder.getStringAttr("subtype.entry"), position, {}, [&] {
      return terms.builtin(runner, {terms.global(main, position)}, position);
    });
  } else if (options.goal == FrontendGoal::Run && !program.getErrorCount()) {
    program.error({root.file, 1, 1}, "there is no 'main' to run");
    program.takeFault();
  }
}

void Lowering::run() {
  for (auto &unit : program.units)
    index(*unit);
  lowerTypes();
  for (auto &unit : program.units) {
    lowerRelations(*unit);
    for (Entity *entity : unit->entities) {
      if (unit->isShipped && options.wholeLibrary)
        program.require(entity);
      else if (!unit->isShipped && entity->kind != Entity::Type)
        lowerValue(*entity);
    }
  }
  shareRepresentations();
  if (options.goal != FrontendGoal::Check)
    lowerEntry();

  // Tuples of any size have instances, but only the sizes in use are made.
  // Making one can require more of the library, and that more tuples.
  llvm::DenseSet<std::pair<Entity *, size_t>> made;
  do {
    lowerRequired();
    for (StringRef name : {"Eq", "Ord", "Show"}) {
      Entity *derived = program.getBuiltin(name, Namespace::Type);
      for (size_t size = 0; size < 64 && derived->isRequired; ++size)
        if (size != 1 && (program.tupleSizes >> size & 1) &&
            made.insert({derived, size}).second)
          lowerTupleInstance(static_cast<TypeEntity &>(*derived), size);
    }
  } while (!program.required.empty());
}
