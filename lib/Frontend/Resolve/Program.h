//===- Program.h - Modules and the names that they declare ------*- C++ -*-===//
//
// A `Unit` is one module: the file being compiled, an import, or the prelude.
// An `Entity` is something that a unit declares at its top level.
//
// Errors are counted by declaration. The first one is reported and makes the
// declaration *faulty*; work on it goes on silently, and its result is dropped.
// A faulty type or class is *broken*, and makes whatever mentions it faulty
// without a word.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_FRONTEND_RESOLVE_PROGRAM_H
#define SUBTYPE_FRONTEND_RESOLVE_PROGRAM_H

#include "lib/Frontend/Syntax/Tree.h"
#include "lib/Support/Suggestion.h"
#include "mlir/IR/BuiltinAttributes.h"
#include "mlir/IR/Location.h"

#include <deque>
#include <optional>

namespace subtype::frontend {

struct TypeEntity;
struct Unit;

enum class Namespace : uint8_t { Value, Type, Selector };

/// What a top-level name stands for: a value, a member of a type, or a type.
struct Entity {
  enum Kind : uint8_t {
    Definition,
    Extern,
    Method,
    Overload,
    Constructor,
    Selector,
    Type
  };
  Kind kind = Definition;
  Fixity fixity;
  bool isExported = true;
  bool isBroken = false;
  /// A definition whose equations cannot be used. It keeps its signature.
  bool isFaulty = false;
  /// It has been lowered, or is waiting to be.
  bool isRequired = false;
  Position position;
  Name *name = nullptr;
  Unit *unit = nullptr;
  mlir::StringAttr symbol;
  /// Null for a definition.
  const Node *declaration = nullptr;
  /// The `Scheme` of a value or a selector, if it has one.
  const Node *signature = nullptr;
  Nodes equations;
  /// The type or class of a constructor, selector or method.
  TypeEntity *owner = nullptr;

  bool isLazySelector() const {
    return signature->child(0)->is(NodeKind::Lazy);
  }
  size_t getFieldCount() const { return declaration->children.size(); }
  bool isLazyField(size_t index) const {
    return declaration->child(index)->is(NodeKind::Lazy);
  }
};

/// A type, an alias or a class.
struct TypeEntity : Entity {
  std::vector<Entity *> members;
  /// The datatypes or structs whose members it inherits, and the reverse.
  std::vector<TypeEntity *> bases, extensions;
  /// The types and classes whose declarations mention it.
  std::vector<TypeEntity *> dependents;

  bool isClass() const { return declaration->is(NodeKind::Class); }
  ClassForm getForm() const { return ClassForm(declaration->detail); }
  /// A variant or record class, whose name is also a type.
  bool isMatchedClass() const {
    return isClass() &&
           (getForm() == ClassForm::Variant || getForm() == ClassForm::Record);
  }
  /// Inherited members come first.
  std::vector<Entity *> getAllMembers() const;
};

/// One module that a unit imports, and the declaration that says so.
struct Import {
  Unit *unit;
  /// Null for the implicit import of the prelude.
  const Node *node;
};

/// One module of the program, with the names that it declares.
struct Unit {
  /// Qualifies its symbols. It is empty for the file being compiled.
  std::string name;
  /// The number of its file, or of the last of them.
  uint32_t file = 0;
  /// Built into the tool and trusted, so that it is lowered only as needed.
  bool isShipped = false;
  std::vector<const Node *> declarations;
  std::vector<Import> imports;
  /// An import failed, so any unknown name may be one of its own.
  bool hasLostImport = false;
  /// For each declaration that was dropped, the names that it relates.
  std::vector<llvm::SmallVector<Name *, 2>> lostDeclarations;
  /// Types come first, and then values in source order.
  std::vector<Entity *> entities;
  llvm::DenseMap<Name *, Entity *> scopes[3];

  llvm::DenseMap<Name *, Entity *> &getScope(Namespace space) {
    return scopes[size_t(space)];
  }
  std::string qualify(const llvm::Twine &local) const {
    return name.empty() ? local.str() : (name + "." + local).str();
  }
};

/// Owns all modules of one compilation, looks names up in them, and reports the
/// front end's errors.
class Program {
public:
  explicit Program(mlir::MLIRContext *context) : context(context) {}

  /// Returns the number that positions in this file have.
  uint32_t addFile(llvm::StringRef path);
  mlir::Location getLocation(Position position) const;
  mlir::StringAttr getString(const llvm::Twine &text) const {
    return mlir::StringAttr::get(context, text);
  }

  /// Makes the current declaration faulty, and reports unless it already was.
  void error(Position position, const llvm::Twine &message);
  void error(Position position, const llvm::Twine &message, Position other,
             const llvm::Twine &note);
  void warn(Position position, const llvm::Twine &message);
  void markFaulty() { faulty = true; }
  bool isFaulty() const { return faulty; }
  /// Ends the current declaration, and returns whether it was faulty.
  bool takeFault() { return std::exchange(faulty, false); }
  unsigned getErrorCount() const { return errorCount; }

  /// Enters everything that `unit` declares into its scopes. Its imports must
  /// have been declared. `exports` holds the `Item`s of its header, if any.
  void declare(Unit &unit, std::optional<Nodes> exports);

  /// Returns what `name` means in `unit`, or null. It reports nothing.
  Entity *find(Unit &unit, Namespace space, Name *name);
  /// Like `find`, but an unknown, ambiguous or broken name is a fault.
  Entity *lookup(Unit &unit, Namespace space, const Node *use);
  /// The types, classes and overloaded names that a faulty declaration means by
  /// `mentioned`, even where it misspells them.
  llvm::SmallVector<mlir::Attribute, 2>
  guessSymbols(Unit &unit, llvm::ArrayRef<Name *> mentioned);
  /// Returns an entity of the prelude, even if it is hidden or shadowed.
  Entity *getBuiltin(llvm::StringRef name, Namespace space = Namespace::Value);
  /// The type or class at the head of `type`, seen through aliases, or null.
  TypeEntity *findHead(Unit &unit, const Node *type);

  /// Notes that the IR mentions `entity`, which must therefore be lowered.
  void require(Entity *entity);
  /// Notes that tuples of this size occur, and so may need instances.
  void requireTuple(size_t size);

  mlir::MLIRContext *context;
  NameTable names;
  Arena syntax;
  /// Each unit comes after those that it imports.
  std::vector<std::unique_ptr<Unit>> units;
  /// Entities of shipped units that are waiting to be lowered.
  std::vector<Entity *> required;
  /// Bit n is set if tuples of size n occur. Commands make `()` unseen.
  uint64_t tupleSizes = 1;

private:
  friend class Declarer;
  Entity *findImported(Unit &unit, Namespace space, Name *name, Entity **rival);
  Suggestion suggest(Unit &unit, Namespace space, llvm::StringRef text);
  void reportUnknown(Unit &unit, Namespace space, const Node *use);

  std::vector<mlir::StringAttr> files;
  std::deque<Entity> values;
  std::deque<TypeEntity> types;
  unsigned errorCount = 0;
  bool faulty = false;
};

/// Whether an import or export list covers `entity`.
bool isListed(Nodes items, const Entity &entity);

} // namespace subtype::frontend

#endif // SUBTYPE_FRONTEND_RESOLVE_PROGRAM_H
