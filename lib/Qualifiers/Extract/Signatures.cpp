//===- Signatures.cpp - Which written types may gain a const --------------===//

#include "lib/Qualifiers/Extract/Signatures.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/ASTLambda.h"
#include "clang/AST/Attr.h"
#include "clang/AST/ExprCXX.h"
#include "clang/AST/StmtCXX.h"
#include "clang/AST/TypeLoc.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Lex/Lexer.h"

using namespace clang;
using namespace subtype;
using qualifiers::Obstacle;

//===----------------------------------------------------------------------===//
// Spellings
//===----------------------------------------------------------------------===//

bool qualifiers::hasMutablePointee(QualType type) {
  if (!type->isPointerType() && !type->isLValueReferenceType())
    return false;
  QualType pointee = type->getPointeeType();
  return !pointee.isConstQualified() && !pointee->isFunctionType();
}

bool qualifiers::hasMutableObject(const FunctionDecl *function) {
  const auto *method = dyn_cast<CXXMethodDecl>(function);
  return method && method->isImplicitObjectMemberFunction() &&
         !method->isConst() && !method->isImplicit() &&
         !isa<CXXConstructorDecl, CXXDestructorDecl>(method) &&
         !isLambdaCallOperator(method);
}

bool qualifiers::hasMutableOperand(const FunctionDecl *function) {
  return hasMutableObject(function) ||
         llvm::any_of(function->parameters(), [](const ParmVarDecl *parameter) {
           return hasMutablePointee(parameter->getType());
         });
}

static bool isEditable(SourceLocation location, const SourceManager &sources) {
  return location.isValid() && location.isFileID() &&
         !sources.isInSystemHeader(location) &&
         sources.getFileEntryRefForID(sources.getFileID(location));
}

static TypeLoc skipDecoration(TypeLoc type) {
  while (true) {
    type = type.getUnqualifiedLoc();
    if (auto parenthesized = type.getAs<ParenTypeLoc>())
      type = parenthesized.getInnerLoc();
    else if (auto attributed = type.getAs<AttributedTypeLoc>())
      type = attributed.getModifiedLoc();
    else if (auto macro = type.getAs<MacroQualifiedTypeLoc>())
      type = macro.getInnerLoc();
    else
      return type;
  }
}

std::optional<qualifiers::Insertion>
qualifiers::findInsertion(const TypeSourceInfo *written,
                          const ASTContext &context) {
  if (!written || written->getType()->isInstantiationDependentType())
    return std::nullopt;
  const SourceManager &sources = context.getSourceManager();

  TypeLoc type = skipDecoration(written->getTypeLoc());
  if (!type.getAs<PointerTypeLoc>() && !type.getAs<LValueReferenceTypeLoc>() &&
      !type.getAs<ArrayTypeLoc>())
    return std::nullopt;
  if (!isEditable(type.getLocalSourceRange().getBegin(), sources))
    return std::nullopt;

  TypeLoc pointee = skipDecoration(type.getNextTypeLoc());
  if (auto inner = pointee.getAs<PointerTypeLoc>()) {
    if (!isEditable(inner.getStarLoc(), sources))
      return std::nullopt;
    SourceLocation after = inner.getStarLoc().getLocWithOffset(1);
    bool hasSpace = isWhitespace(*sources.getCharacterData(after));
    return Insertion{after, hasSpace ? "const" : "const ", false};
  }
  // Before C23, a pointer to an array does not convert to its const form.
  if (pointee.getType()->isArrayType() ||
      pointee.getType()->isReferenceType() ||
      pointee.getAs<MemberPointerTypeLoc>() ||
      pointee.getAs<BlockPointerTypeLoc>())
    return std::nullopt;

  SourceLocation begin = pointee.getBeginLoc();
  if (begin.isMacroID() && !Lexer::isAtStartOfMacroExpansion(
                               begin, sources, context.getLangOpts(), &begin))
    return std::nullopt;
  if (!isEditable(begin, sources))
    return std::nullopt;
  return Insertion{begin, "const ", true};
}

std::optional<qualifiers::Insertion>
qualifiers::findInsertion(const FunctionDecl *method) {
  FunctionTypeLoc type = method->getFunctionTypeLoc();
  // A template may use its object in ways that no instance shows.
  if (!type || method->isTemplated() || method->isTemplateInstantiation() ||
      !isEditable(type.getRParenLoc(),
                  method->getASTContext().getSourceManager()))
    return std::nullopt;
  return Insertion{type.getRParenLoc().getLocWithOffset(1), " const", false};
}

//===----------------------------------------------------------------------===//
// Fixed signatures
//===----------------------------------------------------------------------===//

static bool isMethodFixed(const CXXMethodDecl *method) {
  if (method->isCopyAssignmentOperator())
    return true;
  if (const auto *constructor = dyn_cast<CXXConstructorDecl>(method))
    return constructor->isCopyConstructor();
  if (!isLambdaCallOperator(method))
    return false;
  return llvm::any_of(method->getParent()->decls(), [](const Decl *member) {
    const FunctionDecl *function = member->getAsFunction();
    return isa_and_nonnull<CXXConversionDecl>(function) &&
           (function != member || function->isReferenced());
  });
}

static bool isSignatureFixed(const FunctionDecl *function) {
  if (function->isMain() || function->isMSVCRTEntryPoint() ||
      function->getBuiltinID() || function->isDefaulted() ||
      function->isDeleted() || function->getLiteralIdentifier() ||
      function->getDeclName().isAnyOperatorNewOrDelete() ||
      isa_and_nonnull<CoroutineBodyStmt>(function->getBody()))
    return true;
  const SourceManager &sources = function->getASTContext().getSourceManager();
  for (const FunctionDecl *declaration : function->redecls())
    if (sources.isInSystemHeader(declaration->getLocation()) ||
        declaration->hasAttr<WeakAttr>() || declaration->hasAttr<NakedAttr>() ||
        declaration->hasAttr<OverloadableAttr>() ||
        declaration->hasDefiningAttr())
      return true;
  if (!function->getASTContext().getLangOpts().CPlusPlus)
    return false;

  if (const auto *method = dyn_cast<CXXMethodDecl>(function);
      method && isMethodFixed(method))
    return true;
  TemplateSpecializationKind kind = function->getTemplateSpecializationKind();
  return kind != TSK_Undeclared && kind != TSK_ImplicitInstantiation;
}

Obstacle qualifiers::findSignatureObstacle(const FunctionDecl *function) {
  if (const auto *method = dyn_cast<CXXMethodDecl>(function);
      method && method->isVirtual())
    return Obstacle::Virtual;
  return isSignatureFixed(function) ? Obstacle::Signature : Obstacle::None;
}

//===----------------------------------------------------------------------===//
// Twins
//===----------------------------------------------------------------------===//

static bool addsConst(QualType plain, QualType other,
                      const ASTContext &context) {
  return qualifiers::hasMutablePointee(plain) &&
         other->isPointerOrReferenceType() &&
         plain->isPointerType() == other->isPointerType() &&
         context.hasSameType(plain->getPointeeType().withConst(),
                             other->getPointeeType());
}

bool qualifiers::addsConstToResult(const FunctionDecl *function,
                                   const FunctionDecl *twin) {
  return addsConst(function->getReturnType(), twin->getReturnType(),
                   function->getASTContext());
}

bool qualifiers::hasSameDefaults(const CallExpr *call,
                                 const FunctionDecl *twin) {
  auto describe = [&](const ParmVarDecl *parameter) {
    llvm::FoldingSetNodeID description;
    if (parameter->hasDefaultArg())
      (parameter->hasUninstantiatedDefaultArg()
           ? parameter->getUninstantiatedDefaultArg()
           : parameter->getDefaultArg())
          ->IgnoreUnlessSpelledInSource()
          ->Profile(description, twin->getASTContext(), /*Canonical=*/true);
    return description;
  };
  return llvm::all_of(call->arguments(), [&](const Expr *argument) {
    const auto *omitted = dyn_cast<CXXDefaultArgExpr>(argument);
    return !omitted || describe(omitted->getParam()) ==
                           describe(twin->getParamDecl(
                               omitted->getParam()->getFunctionScopeIndex()));
  });
}

const FunctionDecl *qualifiers::findConstTwin(const FunctionDecl *function) {
  const ASTContext &context = function->getASTContext();
  const auto *method = dyn_cast<CXXMethodDecl>(function);
  bool isSystem =
      context.getSourceManager().isInSystemHeader(function->getLocation());
  if (!context.getLangOpts().CPlusPlus || function->getPrimaryTemplate() ||
      (method ? method->isConst() || method->isStatic() || method->isVirtual()
              : !isSystem || function->param_empty()))
    return nullptr;

  auto isTwin = [&](const FunctionDecl *other) {
    if (other == function || other->isDeleted() ||
        other->getAccess() != function->getAccess() ||
        other->isVariadic() != function->isVariadic() ||
        (!isSystem && (other->getTrailingRequiresClause() ||
                       other->hasAttr<DeprecatedAttr>() ||
                       other->hasAttr<UnavailableAttr>())) ||
        other->getNumParams() != function->getNumParams())
      return false;
    if (const auto *otherMethod = dyn_cast<CXXMethodDecl>(other);
        otherMethod &&
        (!otherMethod->isConst() || !method || otherMethod->isVirtual() ||
         otherMethod->isVolatile() != method->isVolatile() ||
         otherMethod->getRefQualifier() != method->getRefQualifier()))
      return false;
    for (unsigned index = 0; index < function->getNumParams(); ++index) {
      QualType plain = function->getParamDecl(index)->getType();
      QualType type = other->getParamDecl(index)->getType();
      if (!method && index == 0 ? !addsConst(plain, type, context)
                                : !context.hasSameUnqualifiedType(plain, type))
        return false;
    }
    // Of a user's overloads, only accessors are trusted to behave alike.
    return isSystem || addsConstToResult(function, other);
  };
  const DeclContext *scope = function->getDeclContext()->getRedeclContext();
  if (scope->isFunctionOrMethod())
    return nullptr;
  for (const NamedDecl *found : scope->lookup(function->getDeclName()))
    if (const auto *other = dyn_cast<FunctionDecl>(found);
        other && isTwin(other))
      return other;
  return nullptr;
}
