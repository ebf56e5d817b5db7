//===- Borrows.cpp - References that outlive the call ---------------------===//

#include "lib/Qualifiers/Extract/Slots/Borrows.h"

#include "lib/Qualifiers/Extract/Signatures.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/Attr.h"
#include "clang/AST/ExprCXX.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/ADT/SmallPtrSet.h"

using namespace clang;
using namespace subtype::qualifiers;

namespace {
/// Follows one parameter through one function.
class BorrowFinder {
public:
  /// Whether a callee stores a parameter. It does not while it is being read.
  using Verdicts = llvm::DenseMap<const ParmVarDecl *, bool>;

  BorrowFinder(const ParmVarDecl *parameter, Verdicts &verdicts, bool isCallee)
      : verdicts(verdicts), isCallee(isCallee), borrowers({parameter}) {}

  /// Where the function lets it out, if anywhere.
  SourceLocation run(const FunctionDecl *function);

private:
  bool canBorrow(QualType type);
  bool borrows(const Expr *expr);
  bool lends(const Expr *argument, QualType receiver);
  void keepIn(const Expr *target, const Expr *at);
  std::optional<bool> storesArgument(const CallExpr *call);
  void visitCall(const CallExpr *call);
  void visit(const Stmt *statement, bool isInLambda);

  Verdicts &verdicts;
  /// The caller follows a callee's result by itself.
  bool isCallee;
  /// The parameter, and the locals that point into it.
  llvm::SmallPtrSet<const Decl *, 4> borrowers;
  llvm::DenseMap<const Decl *, bool> classes;
  SourceLocation escape;
};
} // namespace

/// Whether a value of `type` can point into an object that it does not own.
bool BorrowFinder::canBorrow(QualType type) {
  if (type->isPointerOrReferenceType() || type->isDependentType())
    return true;
  const CXXRecordDecl *record =
      type->getBaseElementTypeUnsafe()->getAsCXXRecordDecl();
  if (!record || !(record = record->getDefinition()))
    return type->getBaseElementTypeUnsafe()->isPointerType();
  if (auto [entry, isNew] = classes.try_emplace(record, false); !isNew)
    return entry->second;

  // A class of the library with a destructor owns what it points to.
  bool isOwner = record->getASTContext().getSourceManager().isInSystemHeader(
                     record->getLocation()) &&
                 !record->hasTrivialDestructor();
  bool result = false;
  if (!isOwner) {
    for (const FieldDecl *field : record->fields())
      result |= canBorrow(field->getType());
    for (const CXXBaseSpecifier &base : record->bases())
      result |= canBorrow(base.getType());
  } else if (const auto *instance =
                 dyn_cast<ClassTemplateSpecializationDecl>(record)) {
    for (const TemplateArgument &argument :
         instance->getTemplateArgs().asArray())
      for (const TemplateArgument &each :
           argument.getKind() == TemplateArgument::Pack
               ? argument.pack_elements()
               : ArrayRef(argument))
        // With a function type it is a `std::function`, or the like.
        result |=
            each.getKind() == TemplateArgument::Type &&
            (each.getAsType()->isFunctionType() || canBorrow(each.getAsType()));
  }
  return classes[record] = result;
}

/// Whether a callee may leave a pointer into `argument` in a `receiver`.
bool BorrowFinder::lends(const Expr *argument, QualType receiver) {
  // `stream << text` returns the stream, and never the constant text.
  QualType type = argument->getType();
  bool isConstant = (type->isPointerType() ? type->getPointeeType() : type)
                        .isConstQualified();
  return !(isConstant && hasMutablePointee(receiver) &&
           !canBorrow(receiver->getPointeeType())) &&
         borrows(argument);
}

/// Whether `expr` is a part of the parameter's object, or points into it.
bool BorrowFinder::borrows(const Expr *expr) {
  if (!expr || expr->getType().isNull() ||
      (!expr->isGLValue() && !canBorrow(expr->getType())))
    return false;
  expr = expr->IgnoreParens();
  if (const auto *mention = dyn_cast<DeclRefExpr>(expr))
    return borrowers.contains(mention->getDecl());

  // A copy of a part points where that part does, which is somewhere else.
  const Expr *copied = nullptr;
  const auto *cast = dyn_cast<CastExpr>(expr);
  const auto *construction = dyn_cast<CXXConstructExpr>(expr);
  if (cast && cast->getCastKind() == CK_LValueToRValue)
    copied = cast->getSubExpr();
  else if (construction &&
           construction->getConstructor()->isCopyOrMoveConstructor())
    copied = construction->getArg(0);
  while (copied) {
    copied = copied->IgnoreParenImpCasts();
    if (const auto *mention = dyn_cast<DeclRefExpr>(copied))
      return !mention->getDecl()->getType()->isReferenceType() &&
             borrows(mention);
    const auto *member = dyn_cast<MemberExpr>(copied);
    if (!member)
      break;
    if (member->isArrow())
      return false;
    copied = member->getBase();
  }

  if (const auto *lambda = dyn_cast<LambdaExpr>(expr))
    return llvm::any_of(lambda->capture_inits(),
                        [&](const Expr *init) { return borrows(init); });
  if (const auto *call = dyn_cast<CallExpr>(expr)) {
    QualType result = call->getDirectCallee()
                          ? call->getDirectCallee()->getReturnType()
                          : call->getType();
    const auto *member =
        dyn_cast<MemberExpr>(call->getCallee()->IgnoreParens());
    return (member && borrows(member->getBase())) ||
           llvm::any_of(call->arguments(), [&](const Expr *argument) {
             return lends(argument, result);
           });
  }
  return llvm::any_of(expr->children(), [&](const Stmt *child) {
    return borrows(dyn_cast_or_null<Expr>(child));
  });
}

void BorrowFinder::keepIn(const Expr *target, const Expr *at) {
  target = target->IgnoreParenImpCasts();
  const auto *member = dyn_cast<MemberExpr>(target);
  const auto *op = dyn_cast<UnaryOperator>(target);
  if (member && !member->isArrow())
    return keepIn(member->getBase(), at);
  if (op && op->getOpcode() == UO_AddrOf)
    return keepIn(op->getSubExpr(), at);
  const auto *mention = dyn_cast<DeclRefExpr>(target);
  const auto *variable =
      mention ? dyn_cast<VarDecl>(mention->getDecl()) : nullptr;
  if (variable && variable->hasLocalStorage() &&
      !variable->getType()->isReferenceType())
    borrowers.insert(variable);
  else if (!target->isPRValue() || target->getType()->isPointerType())
    escape = at->getExprLoc();
}

/// Whether the callee stores an argument that borrows, if its body can tell.
std::optional<bool> BorrowFinder::storesArgument(const CallExpr *call) {
  const FunctionDecl *callee = call->getDirectCallee();
  const auto *method = dyn_cast_or_null<CXXMethodDecl>(callee);
  const auto *member = dyn_cast<CXXMemberCallExpr>(call);
  callee = callee ? callee->getDefinition() : nullptr;
  if (!callee || !callee->getBody() ||
      callee->getNumParams() != call->getNumArgs() ||
      (method && method->isVirtual()) ||
      (member && borrows(member->getImplicitObjectArgument())) ||
      callee->getASTContext().getSourceManager().isInSystemHeader(
          callee->getLocation()))
    return std::nullopt;
  return llvm::any_of(llvm::seq(call->getNumArgs()), [&](unsigned index) {
    if (!borrows(call->getArg(index)))
      return false;
    const ParmVarDecl *parameter = callee->getParamDecl(index);
    if (verdicts.try_emplace(parameter, false).second) {
      bool stores =
          BorrowFinder(parameter, verdicts, true).run(callee).isValid();
      verdicts[parameter] = stores;
    }
    return verdicts[parameter];
  });
}

/// An unknown callee may store one operand in any other that it can write to.
void BorrowFinder::visitCall(const CallExpr *call) {
  if (std::optional<bool> stores = storesArgument(call)) {
    escape = *stores ? call->getExprLoc() : escape;
    return;
  }
  SmallVector<const Expr *> operands(call->arguments());
  if (const auto *member = dyn_cast<CXXMemberCallExpr>(call))
    if (const Expr *object = member->getImplicitObjectArgument())
      operands.push_back(object);
  for (const Expr *target : operands) {
    QualType type = target->getType();
    if (type.isNull())
      continue;
    bool isPointer = type->isPointerType();
    if (!isPointer && !target->isLValue())
      continue;
    type = isPointer ? type->getPointeeType() : type;
    if (type.isConstQualified() || !canBorrow(type) ||
        llvm::none_of(operands, [&](const Expr *operand) {
          return operand != target && borrows(operand);
        }))
      continue;
    if (isPointer && isa<DeclRefExpr>(target->IgnoreParenImpCasts()))
      escape = call->getExprLoc();
    else
      keepIn(target, call);
  }
}

void BorrowFinder::visit(const Stmt *statement, bool isInLambda) {
  if (!statement)
    return;
  if (const auto *exit = dyn_cast<ReturnStmt>(statement)) {
    if (!isInLambda && !isCallee && borrows(exit->getRetValue()))
      escape = exit->getReturnLoc();
  } else if (const auto *group = dyn_cast<DeclStmt>(statement)) {
    for (const Decl *decl : group->decls()) {
      const auto *variable = dyn_cast<VarDecl>(decl);
      if (!variable || !borrows(variable->getInit()))
        continue;
      borrowers.insert(variable);
      if (!variable->hasLocalStorage())
        escape = variable->getLocation();
    }
  } else if (const auto *op = dyn_cast<BinaryOperator>(statement)) {
    if (op->isAssignmentOp() && borrows(op->getRHS()))
      keepIn(op->getLHS(), op);
  } else if (const auto *call = dyn_cast<CallExpr>(statement)) {
    visitCall(call);
  }
  for (const Stmt *child : statement->children())
    visit(child, isInLambda || isa<LambdaExpr>(statement));
}

SourceLocation BorrowFinder::run(const FunctionDecl *function) {
  if (const auto *constructor = dyn_cast<CXXConstructorDecl>(function))
    for (const CXXCtorInitializer *initializer : constructor->inits())
      if (borrows(initializer->getInit()))
        return initializer->getSourceLocation();
  // A loop may use a local before the statement that makes it a borrower.
  for (size_t known = 0; known != borrowers.size() && escape.isInvalid();) {
    known = borrowers.size();
    visit(function->getBody(), /*isInLambda=*/false);
  }
  return escape;
}

void subtype::qualifiers::findKeptReferences(
    const FunctionDecl *function,
    llvm::function_ref<void(const ParmVarDecl *, SourceLocation)> report) {
  // The instances of a template have the types that this goes by.
  if (function->isDependentContext())
    return;
  BorrowFinder::Verdicts verdicts;
  for (const ParmVarDecl *parameter : function->parameters())
    if (parameter->getType()->isReferenceType() &&
        hasMutablePointee(parameter->getType()))
      if (SourceLocation escape =
              BorrowFinder(parameter, verdicts, false).run(function);
          escape.isValid())
        report(parameter, escape);
}
