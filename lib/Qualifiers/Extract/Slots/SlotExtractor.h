//===- SlotExtractor.h - What has to stay mutable ---------------*- C++ -*-===//
//
// Each expression is visited with what its context demands of it. A construct
// that is not listed here demands that nothing changes, and so does a mention
// that the walk never reaches, such as one in `typeof`. An omission therefore
// loses a finding, and never breaks a build.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_QUALIFIERS_EXTRACT_SLOTS_SLOTEXTRACTOR_H
#define SUBTYPE_QUALIFIERS_EXTRACT_SLOTS_SLOTEXTRACTOR_H

#include "lib/Qualifiers/Extract/Signatures.h"
#include "lib/Qualifiers/Extract/Slots/Slots.h"

#include "clang/AST/StmtVisitor.h"

namespace subtype::qualifiers {

/// What it takes for an expression to become const. In `char *q = p` the demand
/// on `p` is the slot of `q`, which would have to change too. The two constants
/// below stand for "nothing" and for "it cannot".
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
  SlotExtractor(SummaryBuilder &builder, const HiddenText &hidden)
      : builder(builder), hidden(hidden), slots(builder.summary.slots) {}

  void run(const Inventory &inventory);

  void VisitStmt(const clang::Stmt *statement, Demands);
  void VisitDeclStmt(const clang::DeclStmt *statement, Demands);
  void VisitCXXForRangeStmt(const clang::CXXForRangeStmt *loop, Demands);
  void VisitDeclRefExpr(const clang::DeclRefExpr *mention, Demands demands);
  void VisitCXXThisExpr(const clang::CXXThisExpr *mention, Demands demands);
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
    if (op->isTypeDependent())
      walk(op->getCond());
    else
      walkTested(op->getCond());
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
  // SlotDemands.cpp
  void walk(const clang::Stmt *statement, Demands demands = {});
  /// For a value that is only tested for null, or discarded.
  void walkTested(const clang::Stmt *statement);
  void walkComparison(const clang::BinaryOperator *op);
  void walkArguments(const clang::FunctionDecl *callee,
                     llvm::ArrayRef<const clang::Expr *> arguments,
                     unsigned first = 0, Demand onResult = anything);
  /// Handles an argument that `callee` takes as const, and may give back
  /// without the const. Returns how many arguments it has dealt with.
  unsigned walkLaundered(const clang::FunctionDecl *callee,
                         llvm::ArrayRef<const clang::Expr *> arguments,
                         unsigned index, Demand onResult);
  /// Handles an argument that another configuration passes to something else
  /// of the callee's name. Returns whether it is one.
  bool walkRedirected(const clang::FunctionDecl *callee,
                      const clang::Expr *argument, unsigned index);
  /// A slot that stands for `argument`, without an edit of its own.
  Demand addArgument(const clang::FunctionDecl *callee,
                     const clang::Expr *argument);
  void walkVariable(const clang::VarDecl *variable);
  /// The parameter whose array `expr` points into, if that is plain to see.
  const clang::VarDecl *findOrigin(const clang::Expr *expr) const;

  // Slots.cpp
  void require(Demand slot, Demand demand, clang::SourceLocation cause);
  void fix(Demand slot, Obstacle obstacle, clang::SourceLocation cause = {});
  /// Makes two slots change together or not at all.
  void tie(Demand first, Demand second, clang::SourceLocation cause);
  Demand addSlot(clang::SourceLocation location, llvm::StringRef name = "");
  void setEdit(Demand slot, std::optional<Insertion> insertion);
  /// That of a variable, or of the object of a member function.
  Demand getSlot(const clang::Decl *decl) const {
    return variables.lookup_or(decl, unchanged);
  }
  llvm::SmallVector<Demand>
  getOperands(const clang::FunctionDecl *function) const;
  Demand declare(const clang::VarDecl *variable);
  void declareOperands(const clang::FunctionDecl *function);
  void walkFunction(const clang::FunctionDecl *function);
  void fixOperands(const clang::FunctionDecl *function, unsigned parameter,
                   Obstacle obstacle, clang::SourceLocation cause = {});
  void fixSharedSpecifiers(llvm::ArrayRef<const clang::Decl *> group);
  void fixHiddenNames(const clang::FunctionDecl *function, size_t firstLocal);
  void fixUnseenObject(const clang::FunctionDecl *method);
  void tieRanges();
  void followEndPointers();

  /// Two parameters that a comparison relates.
  struct Comparison {
    const clang::VarDecl *left, *right;
    const clang::BinaryOperator *op;
  };
  /// The `&end` of `strtol(text, &end, 10)`, and a slot that stands for `text`.
  struct EndPointer {
    Demand text, end;
    clang::SourceLocation location;
  };

  SummaryBuilder &builder;
  const HiddenText &hidden;
  std::vector<Slot> &slots;
  llvm::DenseMap<const clang::Decl *, Demand> variables;
  /// The mentions that the walk has reached.
  llvm::DenseSet<const clang::Expr *> walked;
  /// The slots with a mention other than `(void)name` or a test for null.
  llvm::DenseSet<size_t> used;
  /// The slot of `this` in the current function.
  Demand object = unchanged;
  /// For a local, the parameter that it was first set from.
  llvm::DenseMap<const clang::Decl *, const clang::VarDecl *> origins;
  /// The parameters that something steps forward or back from.
  llvm::DenseSet<const clang::VarDecl *> stepped;
  std::vector<Comparison> comparisons;
  std::vector<EndPointer> endPointers;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_EXTRACT_SLOTS_SLOTEXTRACTOR_H
