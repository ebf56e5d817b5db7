//===- TermEmitter.h - From terms to untyped ops ----------------*- C++ -*-===//

#ifndef SUBTYPE_FRONTEND_LOWER_TERMEMITTER_H
#define SUBTYPE_FRONTEND_LOWER_TERMEMITTER_H

#include "lib/Frontend/Resolve/DecisionTree.h"
#include "subtype/Dialect.h"

namespace subtype::frontend {

/// Builds the ops for a resolved expression. All errors have been found by
/// then, so it cannot fail. Every value that it makes has the type `?`, except
/// literals and annotated expressions.
class TermEmitter {
public:
  explicit TermEmitter(Program &program);

  /// Fills the body of a definition or a coercion. If `term` is a function, its
  /// parameters become those of the body.
  void emitDefinition(mlir::Region &body, Term *term);

private:
  using ValueMaker = llvm::function_ref<mlir::Value()>;

  // TermEmitter.cpp.
  mlir::Location locate(Position position);
  /// Adds a block with these parameters, whose value `emitBody` computes.
  void fill(mlir::Region &region, llvm::ArrayRef<Position> parameters,
            Position result,
            llvm::function_ref<mlir::Value(mlir::ValueRange)> emitBody);
  void fill(mlir::Region &region, llvm::ArrayRef<Variable *> parameters,
            Term *body);
  void bind(Variable *variable, mlir::Value value);
  mlir::Value force(mlir::Value function, Position position);
  mlir::Value reference(Entity *entity, Position position);
  mlir::Value construct(Entity *constructor, mlir::ValueRange fields,
                        Position position);
  mlir::Value branch(mlir::Value condition, Position position,
                     ValueMaker emitThen, Position thenPosition,
                     ValueMaker emitElse, Position elsePosition);
  mlir::Value emit(Term *term);
  mlir::Value emitStrict(Term *root);
  mlir::Value combine(Term *term, llvm::MutableArrayRef<mlir::Value> operands);
  mlir::Value emitLogical(Term *term);
  void emitStep(const Step &step);

  // EmitMatch.cpp.
  /// What to do when a tree finds no clause.
  struct Failure {
    Term *match;
    /// The function that tries the next tree, or null.
    mlir::Value next;
  };
  mlir::Value emitMatch(Term *match);
  void shareClause(Clause *clause, Term *match);
  mlir::Value getBoundValue(TermPattern *pattern);
  mlir::Value emitDecision(Decision *decision, const Failure &failure);
  mlir::Value emitLeaf(Decision *leaf, const Failure &failure);
  mlir::Value emitLiteralTests(Decision *test, size_t first, mlir::Value value,
                               const Failure &failure);
  mlir::Value emitConstructorTest(Decision *test, mlir::Value value,
                                  const Failure &failure);

  Program &program;
  mlir::OpBuilder builder;
  mlir::Type unknown;
  Entity *trueEntity, *falseEntity, *nilEntity, *consEntity;
  mlir::ArrayAttr booleans;
  /// Neighbouring ops often share a position, and uniquing one is not free.
  Position lastPosition;
  mlir::LocationAttr lastLocation;
};

} // namespace subtype::frontend

#endif // SUBTYPE_FRONTEND_LOWER_TERMEMITTER_H
