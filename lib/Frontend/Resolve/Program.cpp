//===- Program.cpp - Looking up top-level names ---------------------------===//

#include "lib/Frontend/Resolve/Program.h"

#include "mlir/IR/Diagnostics.h"
#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace subtype::frontend;

std::vector<Entity *> TypeEntity::getAllMembers() const {
  std::vector<Entity *> all;
  SmallPtrSet<const TypeEntity *, 8> seen = {this};
  SmallVector<std::pair<const TypeEntity *, size_t>> path = {{this, 0}};
  while (!path.empty()) {
    auto &[type, next] = path.back();
    if (next == type->bases.size()) {
      append_range(all, type->members);
      path.pop_back();
    } else if (TypeEntity *base = type->bases[next++];
               seen.insert(base).second) {
      path.emplace_back(base, 0);
    }
  }
  return all;
}

//===----------------------------------------------------------------------===//
// Diagnostics
//===----------------------------------------------------------------------===//

uint32_t Program::addFile(StringRef path) {
  files.push_back(getString(path));
  return files.size() - 1;
}

mlir::Location Program::getLocation(Position position) const {
  return mlir::FileLineColLoc::get(files[position.file], position.line,
                                   position.column);
}

void Program::error(Position position, const Twine &message) {
  error(position, message, {}, "");
}

void Program::error(Position position, const Twine &message, Position other,
                    const Twine &note) {
  if (std::exchange(faulty, true))
    return;
  ++errorCount;
  mlir::InFlightDiagnostic diagnostic =
      mlir::emitError(getLocation(position), message);
  if (other.line)
    diagnostic.attachNote(getLocation(other)) << note;
}

void Program::warn(Position position, const Twine &message) {
  if (!faulty)
    mlir::emitWarning(getLocation(position), message);
}

//===----------------------------------------------------------------------===//
// Lookup
//===----------------------------------------------------------------------===//

bool subtype::frontend::isListed(Nodes items, const Entity &entity) {
  return any_of(items, [&](const Node *item) {
    return item->name == entity.name ||
           (item->detail && entity.owner && item->name == entity.owner->name);
  });
}

/// Splits `A.B.name` after its qualifier. An operator may contain dots too.
static std::pair<StringRef, StringRef> splitQualifier(StringRef text) {
  size_t start = 0;
  while (isUpper(text[start])) {
    size_t dot = text.find('.', start);
    if (dot == StringRef::npos || dot + 1 == text.size())
      break;
    start = dot + 1;
  }
  return {text.take_front(start ? start - 1 : 0), text.drop_front(start)};
}

static bool isVisible(const Import &import, const Entity &entity,
                      StringRef qualifier) {
  const Node *node = import.node;
  if (!entity.isExported)
    return false;
  if (!node)
    return qualifier.empty() || qualifier == import.unit->name;
  if (qualifier.empty()
          ? node->detail & ImportQualified
          : qualifier != (node->child(0) ? node->child(0) : node)->name->text)
    return false;
  return !node->child(1) || isListed(node->child(1)->children, entity) !=
                                bool(node->detail & ImportHiding);
}

/// An imported name shadows the prelude's. If two other modules have it, the
/// second meaning goes to `rival`.
Entity *Program::findImported(Unit &unit, Namespace space, Name *name,
                              Entity **rival) {
  Unit *prelude = units.front().get();
  StringRef text = name->text;
  if (text == "[]" || text == ":")
    return prelude->getScope(space).lookup(name);
  auto [qualifier, local] = splitQualifier(text);
  if (!qualifier.empty())
    name = names.get(local);

  Entity *found = nullptr;
  for (const Import &import : unit.imports) {
    Entity *entity = import.unit->getScope(space).lookup(name);
    if (!entity || entity == found || !isVisible(import, *entity, qualifier))
      continue;
    if (!found || found->unit == prelude)
      found = entity;
    else if (entity->unit != prelude && rival)
      *rival = entity;
  }
  return found;
}

Entity *Program::find(Unit &unit, Namespace space, Name *name) {
  Entity *entity = unit.getScope(space).lookup(name);
  return entity ? entity : findImported(unit, space, name, nullptr);
}

Entity *Program::lookup(Unit &unit, Namespace space, const Node *use) {
  Entity *rival = nullptr;
  Entity *entity = unit.getScope(space).lookup(use->name);
  if (!entity)
    entity = findImported(unit, space, use->name, &rival);
  if (!entity) {
    reportUnknown(unit, space, use);
    return nullptr;
  }
  if (rival) {
    error(use->position, "'" + use->name->text + "' is ambiguous: both '" +
                             entity->unit->name + "' and '" +
                             rival->unit->name + "' define it");
    return nullptr;
  }
  if (entity->isBroken || (entity->owner && entity->owner->isBroken)) {
    markFaulty();
    return nullptr;
  }
  return entity;
}

void Program::reportUnknown(Unit &unit, Namespace space, const Node *use) {
  if (faulty || use->name->isSuspect || unit.hasLostImport)
    return markFaulty();
  StringRef text = use->name->text;
  bool isConstructor = use->is(NodeKind::Constructor);
  StringRef what = space == Namespace::Type       ? "type or class"
                   : space == Namespace::Selector ? "selector"
                   : isConstructor                ? "constructor"
                                                  : "name";
  std::string message = ("unknown " + what + " '" + text + "'").str();

  if (space == Namespace::Value && find(unit, Namespace::Selector, use->name))
    return error(use->position, message + "; the selector is written 'value." +
                                    text + "' or '(." + text + ")'");
  if (use->is(NodeKind::Select) &&
      (use->name->local || find(unit, Namespace::Value, use->name)))
    return error(use->position,
                 message + "; to compose functions, put spaces around the '.'");
  if (isConstructor && find(unit, Namespace::Type, use->name))
    return error(use->position, message + "; that is the name of a type");

  error(use->position, message + suggest(unit, space, text).getHint());
}

subtype::Suggestion Program::suggest(Unit &unit, Namespace space,
                                     StringRef text) {
  // Each search reads every name, so a flood of errors must not make many.
  constexpr unsigned maxSuggestions = 100;
  Suggestion suggestion(text);
  if (text.empty() || errorCount >= maxSuggestions)
    return suggestion;
  for (auto &entry : names) {
    Name *name = &entry.second;
    if (name->text.empty() || isDigit(name->text.front()) ||
        isAlpha(name->text.front()) != isAlpha(text.front()))
      continue;
    if ((space == Namespace::Value && name->local) ||
        unit.getScope(space).contains(name) ||
        (!name->text.contains('.') && find(unit, space, name)))
      suggestion.consider(name->text);
  }
  return suggestion;
}

SmallVector<mlir::Attribute, 2>
Program::guessSymbols(Unit &unit, ArrayRef<Name *> mentioned) {
  SmallVector<mlir::Attribute, 2> symbols;
  for (Name *name : mentioned) {
    if (name->text.empty())
      continue;
    Entity *entity = find(unit, Namespace::Type, name);
    if (Entity *value = find(unit, Namespace::Value, name);
        value && value->kind == Entity::Overload)
      entity = value;
    if (!entity) {
      Suggestion suggestion = suggest(unit, Namespace::Type, name->text);
      if (!suggestion.getBest().empty())
        entity = find(unit, Namespace::Type, names.get(suggestion.getBest()));
    }
    // Types are compared with their aliases expanded.
    if (entity && entity->kind == Entity::Type &&
        entity->declaration->is(NodeKind::Alias))
      entity = findHead(*entity->unit,
                        TypeDeclaration(entity->declaration).bases.front());
    if (entity)
      symbols.push_back(entity->symbol);
  }
  return symbols;
}

Entity *Program::getBuiltin(StringRef name, Namespace space) {
  Entity *entity = units.front()->getScope(space).lookup(names.get(name));
  assert(entity && "the prelude lacks a name that the front end relies on");
  return entity;
}

TypeEntity *Program::findHead(Unit &unit, const Node *type) {
  Unit *scope = &unit;
  SmallPtrSet<TypeEntity *, 4> aliases;
  while (true) {
    while (type->is(NodeKind::TypeApply))
      type = type->child(0);
    if (!type->is(NodeKind::TypeName))
      return nullptr;
    auto *head =
        static_cast<TypeEntity *>(find(*scope, Namespace::Type, type->name));
    if (!head || !head->declaration->is(NodeKind::Alias))
      return head;
    if (!aliases.insert(head).second)
      return nullptr;
    scope = head->unit;
    type = TypeDeclaration(head->declaration).bases.front();
  }
}

void Program::require(Entity *entity) {
  if (entity->kind == Entity::Method)
    entity = entity->owner;
  if (!std::exchange(entity->isRequired, true) && entity->unit->isShipped)
    required.push_back(entity);
}

void Program::requireTuple(size_t size) {
  if (size < 64)
    tupleSizes |= uint64_t(1) << size;
}
