//===- Signatures.cpp - Which written types may gain a const --------------===//

#include "lib/Qualifiers/Extract/Signatures.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/ASTLambda.h"
#include "clang/AST/Attr.h"
#include "clang/AST/StmtCXX.h"
#include "clang/AST/TypeLoc.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Lex/Lexer.h"

using namespace clang;
using namespace subtype;

//===----------------------------------------------------------------------===//
// Spellings
//===----------------------------------------------------------------------===//

bool qualifiers::hasMutablePointee(QualType type) {
  if (!type->isPointerType() && !type->isLValueReferenceType())
    return false;
  QualType pointee = type->getPointeeType();
  return !pointee.isConstQualified() && !pointee->isFunctionType();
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
  auto isEditable = [&](SourceLocation location) {
    return location.isValid() && location.isFileID() &&
           !sources.isInSystemHeader(location) &&
           sources.getFileEntryRefForID(sources.getFileID(location));
  };

  TypeLoc type = skipDecoration(written->getTypeLoc());
  if (!type.getAs<PointerTypeLoc>() && !type.getAs<LValueReferenceTypeLoc>() &&
      !type.getAs<ArrayTypeLoc>())
    return std::nullopt;
  if (!isEditable(type.getLocalSourceRange().getBegin()))
    return std::nullopt;

  TypeLoc pointee = skipDecoration(type.getNextTypeLoc());
  if (auto inner = pointee.getAs<PointerTypeLoc>()) {
    if (!isEditable(inner.getStarLoc()))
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
  if (!isEditable(begin))
    return std::nullopt;
  return Insertion{begin, "const ", true};
}

//===----------------------------------------------------------------------===//
// Overloads
//===----------------------------------------------------------------------===//

static bool areRelated(QualType first, QualType second, ASTContext &context) {
  if (context.hasSimilarType(first, second))
    return true;
  auto isDerived = [](QualType derived, QualType base) {
    const CXXRecordDecl *derivedClass = derived->getAsCXXRecordDecl();
    const CXXRecordDecl *baseClass = base->getAsCXXRecordDecl();
    return derivedClass && baseClass && derivedClass->hasDefinition() &&
           derivedClass->isDerivedFrom(baseClass);
  };
  return isDerived(first, second) || isDerived(second, first);
}

/// Whether an argument might suit both types, if they pointed to const.
static bool mayAcceptSameArgument(QualType first, QualType second,
                                  ASTContext &context) {
  if (first->isDependentType() || second->isDependentType())
    return true;
  bool bindExactly = qualifiers::hasMutablePointee(first) &&
                     qualifiers::hasMutablePointee(second);
  first = first.getNonReferenceType();
  second = second.getNonReferenceType();
  if (second->isPointerType())
    std::swap(first, second);
  if (!first->isPointerType())
    return areRelated(first, second, context) ||
           (!bindExactly && first->isScalarType() && second->isScalarType());
  if (!second->isPointerType())
    return second->isBooleanType() || !second->isScalarType();
  return first->isVoidPointerType() || second->isVoidPointerType() ||
         areRelated(first->getPointeeType(), second->getPointeeType(), context);
}

/// Whether `function`, with const parameters, might clash with `other` or take
/// over some of its calls.
static bool mayCompete(const FunctionDecl *function,
                       const FunctionDecl *other) {
  if (other->getCanonicalDecl() == function->getCanonicalDecl())
    return false;
  // A copy is never the better way to convert an argument.
  if (const auto *constructor = dyn_cast<CXXConstructorDecl>(other);
      constructor && constructor->isCopyOrMoveConstructor())
    return false;
  unsigned required = std::max(function->getMinRequiredArguments(),
                               other->getMinRequiredArguments());
  for (const FunctionDecl *each : {function, other})
    if (required > each->getNumParams() && !each->isVariadic() &&
        !each->getDescribedFunctionTemplate())
      return false;
  unsigned shared =
      std::min({required, function->getNumParams(), other->getNumParams()});
  return llvm::all_of(llvm::seq(shared), [&](unsigned index) {
    return mayAcceptSameArgument(function->getParamDecl(index)->getType(),
                                 other->getParamDecl(index)->getType(),
                                 function->getASTContext());
  });
}

static bool hasCompetitor(const FunctionDecl *function) {
  auto competesIn = [&](const DeclContext *scope) {
    return llvm::any_of(scope->lookup(function->getDeclName()),
                        [&](const NamedDecl *found) {
                          const FunctionDecl *other =
                              found->getUnderlyingDecl()->getAsFunction();
                          return other && mayCompete(function, other);
                        });
  };
  const DeclContext *scope = function->getDeclContext()->getRedeclContext();
  if (scope->isFunctionOrMethod() || competesIn(scope))
    return true;
  // With another type, a method could come to override one that it now hides.
  const auto *record = dyn_cast<CXXRecordDecl>(scope);
  return record && !record->forallBases([&](const CXXRecordDecl *base) {
    return !competesIn(base);
  });
}

static bool isMethodFixed(const CXXMethodDecl *method) {
  if (method->isVirtual() || method->isCopyAssignmentOperator())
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

bool qualifiers::isSignatureFixed(const FunctionDecl *function) {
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
  // An instance shares the slots of its template, which is checked itself.
  TemplateSpecializationKind kind = function->getTemplateSpecializationKind();
  if (kind != TSK_Undeclared)
    return kind != TSK_ImplicitInstantiation;
  return hasCompetitor(function);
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
        other->getNumParams() != function->getNumParams())
      return false;
    if (const auto *otherMethod = dyn_cast<CXXMethodDecl>(other);
        otherMethod && !otherMethod->isConst())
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
