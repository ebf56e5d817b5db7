//===- Declare.cpp - Entering the declarations of a module ----------------===//

#include "lib/Frontend/Resolve/Bindings.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace subtype::frontend {

class Declarer {
public:
  Declarer(Program &program, Unit &unit) : program(program), unit(unit) {}

  void declareType(const Node *node);
  void declareValues();
  void declareOverload(const Node *node);
  void declareFixities(Nodes declarations);
  void linkBases(TypeEntity &type);
  void restrictExports(Nodes items);
  void checkImport(const Import &import);

private:
  bool enter(Entity &entity, Namespace space, Name *name, Position position);
  Entity *addMember(TypeEntity &owner, Entity::Kind kind, Name *name,
                    Position position);
  void declareMembers(TypeEntity &type);

  Program &program;
  Unit &unit;
};

/// Returns false if the name cannot be declared.
bool Declarer::enter(Entity &entity, Namespace space, Name *name,
                     Position position) {
  StringRef text = name->text;
  bool isQualified = isUpper(text.front()) && text.contains('.');
  bool isBuiltIn = text == "[]" || text == ":" || text == "->" ||
                   (text == "MyType" && space == Namespace::Type);
  if (isQualified || (isBuiltIn && &unit != program.units.front().get())) {
    program.error(position, "'" + text + "' cannot be declared");
    return false;
  }
  auto [entry, isNew] = unit.getScope(space).try_emplace(name, &entity);
  if (!isNew) {
    program.error(position, "'" + text + "' is already defined",
                  entry->second->position, "the other definition is here");
    entry->second->isBroken = true;
    return false;
  }
  entity.name = name;
  entity.position = position;
  entity.unit = &unit;
  entity.symbol =
      program.getString(isBuiltIn ? text.str() : unit.qualify(text));
  return true;
}

Entity *Declarer::addMember(TypeEntity &owner, Entity::Kind kind, Name *name,
                            Position position) {
  Entity &member = program.values.emplace_back();
  member.kind = kind;
  member.owner = &owner;
  if (enter(member,
            kind == Entity::Selector ? Namespace::Selector : Namespace::Value,
            name, position))
    owner.members.push_back(&member);
  return &member;
}

void Declarer::declareMembers(TypeEntity &type) {
  Nodes members = TypeDeclaration(type.declaration).members;
  if (type.isClass()) {
    for (Binding &binding :
         groupBindings(program, members, BindingPlace::Class)) {
      if (!binding.signature)
        program.error(binding.position, "the method '" + binding.name->text +
                                            "' needs a signature");
      Entity *method =
          addMember(type, Entity::Method, binding.name, binding.position);
      method->signature = binding.signature;
      method->equations = binding.equations;
    }
    return;
  }
  for (const Node *node : members) {
    if (node->is(NodeKind::Variant)) {
      addMember(type, Entity::Constructor, node->name, node->position)
          ->declaration = node;
      continue;
    }
    for (const Node *name : node->children.drop_front())
      addMember(type, Entity::Selector, name->name, name->position)->signature =
          node->child(0);
  }
}

void Declarer::declareType(const Node *node) {
  TypeEntity &type = program.types.emplace_back();
  type.kind = Entity::Type;
  type.declaration = node;
  type.name = node->name;
  if (node->children.empty())
    program.markFaulty();
  if (enter(type, Namespace::Type, node->name, node->position))
    unit.entities.push_back(&type);
  declareMembers(type);
  type.isBroken |= program.takeFault();
}

void Declarer::declareValues() {
  for (Binding &binding :
       groupBindings(program, unit.declarations, BindingPlace::TopLevel)) {
    Entity &value = program.values.emplace_back();
    value.kind = binding.declaration ? Entity::Extern : Entity::Definition;
    value.declaration = binding.declaration;
    value.signature = binding.signature;
    value.equations = binding.equations;
    value.isFaulty = binding.isFaulty;
    if (enter(value, Namespace::Value, binding.name, binding.position))
      unit.entities.push_back(&value);
    program.takeFault();
  }
}

/// An imported name that is overloaded gains instances and is not shadowed.
void Declarer::declareOverload(const Node *node) {
  Entity *known = program.find(unit, Namespace::Value, node->name);
  if (known && known->kind == Entity::Overload)
    return;
  // The other instances may be in the module that is missing.
  if (unit.hasLostImport)
    unit.lostDeclarations.push_back({node->name});
  Entity &value = program.values.emplace_back();
  value.kind = Entity::Overload;
  if (enter(value, Namespace::Value, node->name, node->position))
    unit.entities.push_back(&value);
  program.takeFault();
}

void Declarer::declareFixities(Nodes declarations) {
  for (const Node *node : declarations) {
    if (node->is(NodeKind::Class))
      declareFixities(TypeDeclaration(node).members);
    if (!node->is(NodeKind::Fixity))
      continue;
    for (const Node *op : node->children) {
      if (Entity *entity = unit.getScope(Namespace::Value).lookup(op->name))
        entity->fixity = Fixity::unpack(node->detail);
      else if (!op->name->isSuspect)
        program.error(op->position, "'" + op->name->text +
                                        "' has a fixity but no definition");
    }
    program.takeFault();
  }
}

void Declarer::linkBases(TypeEntity &type) {
  NodeKind kind = type.declaration->kind;
  if (kind != NodeKind::Data && kind != NodeKind::Struct)
    return;
  TypeDeclaration parts(type.declaration);
  for (const Node *node :
       concat<const Node *const>(parts.bases, parts.matches)) {
    TypeEntity *base = program.findHead(unit, node);
    if (!base || !base->declaration->is(kind))
      continue;
    type.bases.push_back(base);
    base->extensions.push_back(&type);
  }
}

static Entity *findInAnyScope(Unit &unit, Name *name) {
  for (auto &scope : unit.scopes)
    if (Entity *entity = scope.lookup(name))
      return entity;
  return nullptr;
}

void Declarer::restrictExports(Nodes items) {
  for (auto &scope : unit.scopes)
    for (auto &entry : scope)
      entry.second->isExported = false;
  for (const Node *item : items) {
    Entity *entity = findInAnyScope(unit, item->name);
    // A type and its constructor may share a name; the item means the type.
    if (Entity *type = unit.getScope(Namespace::Type).lookup(item->name))
      entity = type;
    if (!entity) {
      if (!item->name->isSuspect)
        program.error(item->position,
                      "this module does not define '" + item->name->text + "'");
      program.takeFault();
      continue;
    }
    // A second mention of that name, as in `T(T)`, means the constructor.
    if (entity->isExported)
      entity = findInAnyScope(unit, item->name);
    entity->isExported = true;
    if (item->detail && entity->kind == Entity::Type)
      for (Entity *member : static_cast<TypeEntity *>(entity)->members)
        member->isExported = true;
  }
}

void Declarer::checkImport(const Import &import) {
  if (!import.node || !import.node->child(1) ||
      (import.node->detail & ImportHiding))
    return;
  for (const Node *item : import.node->child(1)->children) {
    bool isExported = any_of(import.unit->scopes, [&](auto &scope) {
      Entity *entity = scope.lookup(item->name);
      return entity && entity->isExported;
    });
    if (isExported || item->name->isSuspect)
      continue;
    program.error(item->position, "'" + import.unit->name +
                                      "' does not export '" + item->name->text +
                                      "'");
    item->name->isSuspect = true;
  }
  program.takeFault();
}

void Program::declare(Unit &unit, std::optional<Nodes> exports) {
  Declarer declarer(*this, unit);
  for (const Import &import : unit.imports)
    declarer.checkImport(import);
  for (const Node *node : unit.declarations)
    if (node->kind >= NodeKind::Abstract && node->kind <= NodeKind::Class)
      declarer.declareType(node);
  for (Entity *type : unit.entities)
    declarer.linkBases(*static_cast<TypeEntity *>(type));
  declarer.declareValues();
  for (const Node *node : unit.declarations)
    if (node->is(NodeKind::Overload))
      declarer.declareOverload(node);
  declarer.declareFixities(unit.declarations);
  if (exports)
    declarer.restrictExports(*exports);
}

} // namespace subtype::frontend
