//===- SlotExtractor.h - What has to stay mutable ---------------*- C++ -*-===//
//
// Each expression is visited with what its context demands of it. A construct
// that is not listed here demands that nothing changes, and so does a mention
// that the walk never reaches, such as one in `typeof`. An omission therefore
// loses a finding, and never breaks a build.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_QUALIFIERS_EXTRACT_SLOTEXTRACTOR_H
#define SUBTYPE_QUALIFIERS_EXTRACT_SLOTEXTRACTOR_H

#include "lib/Qualifiers/Extract/Slots.h"

#include "clang/AST/StmtVisitor.h"

namespace subtype::qualifiers {

/// What follows if something becomes const: a slot has to as well, or else one
/// of the two constants.
using Demand = Id;
inline constexpr Demand anything = noId - 1;
inline constexpr Demand unchanged = noId;

struct Demands {
  /// On a glvalue itself, or on the pointee of a prvalue.
  Demand object = unchanged;
  /// On the pointee of the pointer that a glvalue holds.
  Demand held = unchanged;
};
inline constexpr Demands ignored = {anything, anything};

class SlotExtractor
    : public clang::ConstStmtVisitor<SlotExtractor, void, Demands> {
public:
  explicit SlotExtractor(SummaryBuilder &builder)
      : builder(builder), slots(builder.summary.slots) {}

  void run(const Inventory &inventory);

  void VisitStmt(const clang::Stmt *statement, Demands);
  void VisitDeclStmt(const clang::DeclStmt *statement, Demands);
  void VisitCXXForRangeStmt(const clang::CXXForRangeStmt *loop, Demands);
  void VisitDeclRefExpr(const clang::DeclRefExpr *mention, Demands demands);
  void VisitCastExpr(const clang::CastExpr *cast, Demands demands);
  void VisitUnaryOperator(const clang::UnaryOperator *op, Demands demands);
  void VisitBinaryOperator(const clang::BinaryOperator *op, Demands demands);
  void VisitMemberExpr(const clang::MemberExpr *member, Demands demands);
  void VisitCallExpr(const clang::CallExpr *call, Demands demands);
  void VisitLambdaExpr(const clang::LambdaExpr *lambda, Demands);
  void VisitAtomicExpr(const clang::AtomicExpr *atomic, Demands);
  void VisitStmtExpr(const clang::StmtExpr *expr, Demands demands);
  void VisitParenExpr(const clang::ParenExpr *expr, Demands demands) {
    walk(expr->getSubExpr(), demands);
  }
  void VisitFullExpr(const clang::FullExpr *expr, Demands demands) {
    walk(expr->getSubExpr(), demands);
  }
  void VisitArraySubscriptExpr(const clang::ArraySubscriptExpr *expr,
                               Demands demands) {
    walk(expr->getBase(),
         {expr->isTypeDependent() ? unchanged : demands.object});
    walk(expr->getIdx());
  }
  void VisitConditionalOperator(const clang::ConditionalOperator *op,
                                Demands demands) {
    walk(op->getCond(), op->isTypeDependent() ? Demands() : ignored);
    walk(op->getTrueExpr(), demands);
    walk(op->getFalseExpr(), demands);
  }
  void VisitCXXConstructExpr(const clang::CXXConstructExpr *expr, Demands) {
    walkArguments(expr->getConstructor(),
                  {expr->getArgs(), expr->getNumArgs()});
  }
  void
  VisitUnaryExprOrTypeTraitExpr(const clang::UnaryExprOrTypeTraitExpr *expr,
                                Demands) {
    if (!expr->isArgumentType())
      walk(expr->getArgumentExpr(), ignored);
  }

private:
  void walk(const clang::Stmt *statement, Demands demands = {});
  void walkArguments(const clang::FunctionDecl *callee,
                     llvm::ArrayRef<const clang::Expr *> arguments,
                     unsigned first = 0);
  void walkVariable(const clang::VarDecl *variable);

  void require(Demand slot, Demand demand);
  Demand addSlot(Slot slot, const clang::TypeSourceInfo *written);
  Demand getSlot(const clang::ValueDecl *decl) const {
    return variables.lookup_or(decl, unchanged);
  }
  Demand declare(const clang::VarDecl *variable);
  void declareParameters(const clang::FunctionDecl *function);
  void fixParameters(const clang::FunctionDecl *function);
  void fixSharedSpecifiers(llvm::ArrayRef<const clang::Decl *> group);
  void fixSkippedNames(const clang::FunctionDecl *function, size_t firstLocal,
                       llvm::ArrayRef<clang::SourceRange> skipped);

  SummaryBuilder &builder;
  std::vector<Slot> &slots;
  llvm::DenseMap<const clang::Decl *, Demand> variables;
  llvm::DenseSet<const clang::DeclRefExpr *> walked;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_EXTRACT_SLOTEXTRACTOR_H
