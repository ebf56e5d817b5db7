//===- Types.h - From written types to those of the dialect -----*- C++ -*-===//

#ifndef SUBTYPE_FRONTEND_RESOLVE_TYPES_H
#define SUBTYPE_FRONTEND_RESOLVE_TYPES_H

#include "lib/Frontend/Resolve/Program.h"
#include "subtype/Dialect.h"
#include "llvm/ADT/SetVector.h"

namespace subtype::frontend {

/// Converts the types of one declaration or signature, and collects their
/// variables. After a fault its results are mere placeholders.
class TypeConverter {
public:
  TypeConverter(Program &program, Unit &unit) : program(program), unit(unit) {}

  /// Brings the parameters of `type` into scope, and records that it depends on
  /// every type that is mentioned from now on.
  void enterDeclaration(TypeEntity &type);
  /// Makes it an error to mention a variable that is not yet in scope.
  void close() { isClosed = true; }
  void allowSelf() { isSelfAllowed = true; }

  mlir::Type convert(const Node *type);
  /// Like `convert`, where a constructor must have all its arguments.
  mlir::Type convertProper(const Node *type);
  ConstraintAttr convertConstraint(const Node *constraint);
  /// Quantifies every variable seen so far. `first` precedes the constraints.
  SchemeType convertScheme(const Node *scheme, ConstraintAttr first = {});
  /// Like `convertScheme`, with another body.
  SchemeType quantify(const Node *scheme, mlir::Type body,
                      ConstraintAttr first = {});
  /// Converts a scheme that must have no variables, except those in scope, and
  /// no context.
  mlir::Type convertPlain(const Node *scheme);

  llvm::ArrayRef<mlir::StringAttr> getVariables() const {
    return variables.getArrayRef();
  }

private:
  mlir::Type fail(const Node *node, const llvm::Twine &message);
  TypeEntity *lookup(const Node *name);
  mlir::Type convertVariable(const Node *variable);
  mlir::Type convertApplication(const Node *type, bool isProper);
  mlir::Type convertRecord(const Node *type);
  llvm::SmallVector<mlir::Type> convertAll(Nodes types);
  size_t countOmittedArguments(const Node *constraint);
  void fixArguments(const Node *scheme);
  llvm::SmallVector<mlir::Type> convertShortMatch(const Node *match,
                                                  size_t numOmitted);

  Program &program;
  Unit &unit;
  TypeEntity *declared = nullptr;
  llvm::SmallSetVector<mlir::StringAttr, 4> variables;
  /// The variables of the enclosing `mu` types, innermost last.
  llvm::SmallVector<Name *> recursive;
  /// Under `m # State`, where the class is declared over `m s`, maps `m` to
  /// `s`. The dialect's variable `m` then stands for all of `m s`, and the
  /// constraint becomes `m # State s`.
  llvm::SmallDenseMap<Name *, llvm::SmallVector<mlir::Type>, 2> fixed;
  bool isClosed = false;
  bool isSelfAllowed = false;
};

/// Returns the constraint that a class puts on its own parameters.
ConstraintAttr getClassConstraint(Program &program, const TypeEntity &type);

/// Returns the type of the prelude that has this name and no parameters.
mlir::Type getBuiltinType(Program &program, llvm::StringRef name);

/// Splits `a -> b -> r` as it is written, and returns `r`.
const Node *splitArrows(const Node *type,
                        llvm::SmallVectorImpl<const Node *> &parameters);

/// Returns `T` of `T a b`, and adds the arguments if that is wanted.
const Node *getHead(const Node *type,
                    llvm::SmallVectorImpl<const Node *> *arguments = nullptr);

} // namespace subtype::frontend

#endif // SUBTYPE_FRONTEND_RESOLVE_TYPES_H
