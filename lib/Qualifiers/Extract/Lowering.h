//===- Lowering.h - From a function's AST to its body -----------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_EXTRACT_LOWERING_H
#define SUBTYPE_QUALIFIERS_EXTRACT_LOWERING_H

#include "lib/Qualifiers/Extract/Locals.h"

#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"

namespace subtype::qualifiers {

/// Lowers one function, or the initialisers of a unit's globals.
class Lowering {
public:
  static void lowerFunction(SummaryBuilder &builder,
                            const clang::FunctionDecl *function);
  static void lowerGlobals(SummaryBuilder &builder,
                           llvm::ArrayRef<const clang::VarDecl *> globals);
  /// Whether `expr` is written as the number or the character zero.
  static bool isLiteralZero(const clang::Expr *expr);
  /// The operand of a conversion or a hint that a condition looks through, or
  /// null if `expr` is neither.
  static const clang::Expr *getTestedOperand(const clang::Expr *expr);

private:
  /// What an expression gives: a prvalue, or the address of a glvalue.
  struct Operand {
    Value value = noValue;
    /// The glvalue has no address. It is local number `local`, or else a
    /// variable that has `value` for good.
    bool isDirect = false;
    Id local = noId;
    /// The variable or field that the glvalue is, for its annotations.
    const clang::ValueDecl *decl = nullptr;
  };

  /// Where `break` and `continue` lead, and the `switch` that a `case` is in.
  struct Targets {
    Locals::State *onBreak = nullptr, *onContinue = nullptr;
    const Locals::State *atSwitch = nullptr;
  };

  Lowering(SummaryBuilder &builder, Id symbol, clang::SourceLocation location,
           const clang::FunctionDecl *function);

  // Statements.cpp
  void lower(const clang::Stmt *statement);
  void lowerIf(const clang::IfStmt *statement);
  void lowerSwitch(const clang::SwitchStmt *statement);
  void lowerLoop(const clang::Stmt *loop, const clang::Stmt *declaration,
                 const clang::Expr *condition, const clang::Stmt *repeated,
                 const clang::Expr *increment);
  void lowerLabel(const clang::LabelStmt *label);
  void lowerMemberInitializers(const clang::CXXConstructorDecl *constructor);
  void declare(const clang::VarDecl *variable);
  /// Gives `variable` its first value, which for an aggregate is its address.
  void bind(const clang::VarDecl *variable, Value value, const Note &note);

  // Branches.cpp
  /// Goes on where `condition` holds, and returns the state where it does not.
  Locals::State lowerCondition(const clang::Expr *condition);
  Locals::State lowerComparison(const clang::BinaryOperator *op);
  Operand visitConditional(const clang::AbstractConditionalOperator *op);
  void lowerTry(const clang::CXXTryStmt *statement);
  void lowerThrow(const clang::CXXThrowExpr *expr);
  /// The global that points to all thrown objects that `type` catches.
  Value getExceptions(clang::QualType type, bool isPointer);

  // Settings.cpp
  /// What decides whether `expr` is zero, once it is cut to `width` bits.
  Setting getSetting(const clang::Expr *expr, unsigned width = UINT_MAX);
  /// The parameter that `expr` certainly equals, if it is a pointer, or refers
  /// to the same object as, if it is a glvalue. Otherwise no value.
  Value getParameter(const clang::Expr *expr);
  /// Notes what `condition` says of a flag, both here and where it `fails`.
  Locals::State testFlag(const clang::Expr *condition, Locals::State fails);
  /// Notes the constants that a local struct starts with, or is assigned.
  void setFields(const clang::VarDecl *variable);
  void setField(const clang::BinaryOperator *assignment);
  void setField(const clang::VarDecl *variable, const clang::FieldDecl *field,
                const clang::Expr *source);

  // Expressions.cpp
  Operand visit(const clang::Expr *expr);
  /// The value of a prvalue, or the address of a glvalue.
  Value evaluate(const clang::Expr *expr);
  Value load(const Operand &place, const clang::Expr *expr);
  void store(const Operand &place, Value value, const clang::Expr *target);
  Operand visitMention(const clang::DeclRefExpr *mention);
  Operand visitVariable(const clang::VarDecl *variable,
                        clang::SourceLocation location);
  Operand visitMember(const clang::MemberExpr *member);
  Operand visitCast(const clang::CastExpr *cast);
  Operand visitUnary(const clang::UnaryOperator *op);
  Operand visitBinary(const clang::BinaryOperator *op);
  Operand visitOther(const clang::Expr *expr);
  /// `pointer + index`, which is one value for as long as `index` is unchanged.
  Value getElement(Value pointer, const clang::Expr *index);
  /// Notes that the variable which `target` names, if any, changes.
  void forgetElements(const clang::Expr *target);
  /// Says so if `target = source` leaves nothing of what was at `address`.
  void discardContents(Value address, const clang::Expr *target,
                       const clang::Expr *source);
  /// The glvalue that a variable or field at `address` stands for.
  Operand getPlace(Value address, const clang::ValueDecl *decl,
                   clang::SourceLocation location);
  void applySinks(const clang::ValueDecl *decl, Opcode opcode, Value value,
                  clang::SourceLocation location);
  /// What the lambda being lowered has captured, or else no value.
  Value getCaptured(const clang::ValueDecl *variable,
                    clang::SourceLocation location);
  Value getThis(clang::SourceLocation location);
  Value getFunction(const clang::FunctionDecl *target,
                    clang::SourceLocation location);

  // Objects.cpp
  void initialize(Value address, clang::QualType type, const clang::Expr *init,
                  const Note &note);
  void initializeField(Value object, const clang::FieldDecl *field,
                       const clang::Expr *init);
  void initializeList(Value address, clang::QualType type,
                      llvm::ArrayRef<clang::Expr *> inits,
                      const clang::FieldDecl *unionField, const Note &note);
  void construct(Value address, const clang::Expr *init, const Note &note);
  void constructClosure(Value address, const clang::LambdaExpr *lambda);
  void destroy(Value address, clang::QualType type,
               clang::SourceLocation location);
  Value visitNew(const clang::CXXNewExpr *expr);
  Value visitAtomic(const clang::AtomicExpr *atomic);
  Value visitCall(const clang::CallExpr *expr);
  std::optional<Value> visitBuiltin(const clang::CallExpr *expr);
  Argument getArgument(const clang::Expr *expr);
  Value emitCall(const clang::FunctionDecl *callee, Call call,
                 llvm::ArrayRef<const clang::Expr *> arguments,
                 clang::SourceLocation location, Value pointer = noValue);

  SummaryBuilder &builder;
  const clang::FunctionDecl *function;
  BodyBuilder body;
  Locals locals;
  Targets targets;
  /// The address of each variable in memory, and the value of each that has one
  /// for good.
  llvm::DenseMap<const clang::VarDecl *, Value> variables;
  /// What each array that never changes holds. This keeps the program in
  /// `execvp(list[0], list)` apart from its arguments.
  llvm::DenseMap<const clang::VarDecl *, llvm::SmallVector<Value>> elements;
  /// For each variable, the pointers that it has indexed since it last changed.
  llvm::DenseMap<const clang::Decl *, llvm::SmallDenseMap<Value, Value>>
      indexed;
  /// The label of the handlers of the innermost `try` block.
  Id handlers = noId;
  llvm::DenseMap<const clang::OpaqueValueExpr *, Operand> opaqueValues;
  /// The jumps so far to a label ahead, or the header of a label behind.
  llvm::DenseMap<const clang::LabelDecl *, Locals::State> labelsAhead,
      labelsBehind;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_EXTRACT_LOWERING_H
