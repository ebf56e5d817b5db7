//===- Lowering.h - From declarations to a module ---------------*- C++ -*-===//

#ifndef SUBTYPE_FRONTEND_LOWER_LOWERING_H
#define SUBTYPE_FRONTEND_LOWER_LOWERING_H

#include "lib/Frontend/Frontend.h"
#include "lib/Frontend/Lower/TermEmitter.h"
#include "lib/Frontend/Resolve/Bindings.h"
#include "lib/Frontend/Resolve/Resolver.h"
#include "lib/Frontend/Resolve/Types.h"

namespace subtype::frontend {

/// Turns the declarations of a program into a module. It lowers everything that
/// the user wrote. Of the built-in libraries it lowers the types and coercions,
/// and of the rest only what the program turns out to mention.
class Lowering {
public:
  Lowering(Program &program, const FrontendOptions &options,
           mlir::ModuleOp module);

  void run();

private:
  using TermMaker = llvm::function_ref<Term *()>;
  struct Source {
    Unit *unit;
    const Node *node;
  };

  mlir::Location locate(Position position) const {
    return program.getLocation(position);
  }
  /// Whether to leave out the bodies of `unit`, because nothing will run.
  bool isElided(const Unit &unit) const {
    return unit.isShipped && options.goal == FrontendGoal::Check;
  }
  /// Returns `name`, or a variation if an earlier call returned that.
  mlir::StringAttr makeSymbol(const Unit &unit, const llvm::Twine &name);
  /// Ends a declaration that definitions use without naming it. Returns whether
  /// it is sound.
  bool finishRelation(Unit &unit, Nodes head);
  /// Notes that a declaration with this head has been dropped.
  static void recordLoss(Unit &unit, Nodes head);

  // Lowering.cpp.
  void index(Unit &unit);
  void lowerRelations(Unit &unit);
  void lowerRequired();
  void lowerEntry();

  // LowerValues.cpp.
  DefOp createDefinition(mlir::StringAttr symbol, Position position,
                         SchemeType signature);
  /// Ends the current declaration. If it is faulty, the body just fails.
  DefOp define(mlir::StringAttr symbol, Position position, SchemeType signature,
               TermMaker makeBody);
  /// Defines a method of an instance, or a default.
  mlir::FlatSymbolRefAttr defineMethod(Unit &unit, mlir::StringAttr symbol,
                                       Position position, TermMaker makeBody);
  void lowerValue(Entity &value);
  ExternOp createExtern(Entity &value, SchemeType scheme, llvm::StringRef link);
  void lowerExtern(Entity &value, SchemeType scheme);
  bool wrapExtern(Entity &value, SchemeType scheme, llvm::StringRef link);
  void lowerOverload(Entity &name);

  // LowerTypes.cpp.
  void lowerTypes();
  void lowerType(TypeEntity &type);
  mlir::ArrayAttr convertBases(TypeConverter &converter, Nodes bases);
  void lowerMembers(TypeEntity &type, TypeConverter &converter,
                    mlir::Region &body);

  // LowerCoercions.cpp.
  void lowerCoercion(Unit &unit, const Node *node);
  void shareRepresentations();

  // LowerClasses.cpp.
  void lowerClass(TypeEntity &type, TypeConverter &converter,
                  mlir::ArrayAttr parameters, mlir::StringAttr visibility);
  void lowerDefaults(TypeEntity &type);
  void createInstance(mlir::StringAttr symbol, Position position,
                      SchemeType scheme,
                      llvm::ArrayRef<mlir::NamedAttribute> methods);
  TypeEntity *findInstanceClass(Unit &unit, const Node *instance);
  void lowerInstance(Unit &unit, const Node *node);
  /// Makes the instance of `Minus` for an instance of `Num` that defines `-`.
  /// Returns the definition of the method `difference`, or null for its
  /// default.
  mlir::FlatSymbolRefAttr lowerMinus(Unit &unit, const Binding &binding,
                                     mlir::StringAttr symbol,
                                     SchemeType scheme);
  void lowerOwnInstances(TypeEntity &type);
  void defineOwnMethod(TypeEntity &type, Entity &method,
                       mlir::StringAttr symbol);

  // Deriving.cpp.
  void lowerDerived(Unit &unit, TypeEntity &type, const Node *className);
  void lowerTupleInstance(TypeEntity &derived, size_t size);
  void derive(Unit &unit, TypeEntity &derived, TypeEntity *type,
              mlir::Type subject, llvm::ArrayRef<mlir::StringAttr> variables,
              llvm::ArrayRef<mlir::StringAttr> constrained, Position position);

  Program &program;
  const FrontendOptions &options;
  mlir::ModuleOp module;
  mlir::OpBuilder builder;
  mlir::StringAttr privateName;
  Arena scratch;
  TermBuilder terms;
  TermEmitter emitter;
  /// The ops of each type or class, to erase should it turn out to be broken.
  llvm::DenseMap<TypeEntity *, llvm::SmallVector<mlir::Operation *, 1>> ops;
  /// The instances of each overloaded name, and those that shipped units have
  /// for each shipped class: an `Instance`, or a type that derives it.
  llvm::DenseMap<Entity *, llvm::SmallVector<Source>> instances;
  /// The pairs of types that a coercion without a function connects.
  llvm::DenseMap<TypeEntity *, llvm::SmallVector<TypeEntity *, 2>> sharers;
  llvm::StringMap<unsigned> generatedSymbols;
};

/// Builds the body of a library function that is one op of another dialect.
/// `description` is its name, and then a predicate if it needs one.
void buildPrimitive(Program &program, DefOp definition,
                    llvm::StringRef description);

} // namespace subtype::frontend

#endif // SUBTYPE_FRONTEND_LOWER_LOWERING_H
