//===- Overlap.cpp - Types that suit one argument -------------------------===//

#include "lib/Qualifiers/Extract/Slots/Overlap.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/DeclTemplate.h"

using namespace clang;
using namespace subtype;
using namespace subtype::qualifiers;

const CXXRecordDecl *qualifiers::getClass(QualType type) {
  const CXXRecordDecl *record = type->getAsCXXRecordDecl();
  return record ? record->getDefinition() : nullptr;
}

/// Whether `record` or a base of it satisfies `test`, or a base is unknown.
static bool inHierarchy(const CXXRecordDecl *record,
                        llvm::function_ref<bool(const CXXRecordDecl *)> test) {
  return record &&
         (test(record) || !record->forallBases([&](const CXXRecordDecl *base) {
           return !test(base);
         }));
}

/// The class template that `type` is an instance of.
static const Decl *getTemplate(QualType type) {
  const Decl *found = nullptr;
  if (const auto *instance = dyn_cast_or_null<ClassTemplateSpecializationDecl>(
          type->getAsCXXRecordDecl()))
    found = instance->getSpecializedTemplate();
  else if (const auto *written =
               dyn_cast<TemplateSpecializationType>(type.getCanonicalType()))
    found = dyn_cast_or_null<ClassTemplateDecl>(
        written->getTemplateName().getAsTemplateDecl());
  return found ? found->getCanonicalDecl() : nullptr;
}

bool qualifiers::areRelated(QualType first, QualType second,
                            ASTContext &context) {
  if (!first->isDependentType())
    std::swap(first, second);
  if (first->isDependentType()) {
    const Decl *pattern = getTemplate(first);
    if (!pattern || second->isDependentType())
      return true;
    return getTemplate(second) == pattern ||
           inHierarchy(getClass(second), [&](const CXXRecordDecl *each) {
             return getTemplate(context.getCanonicalTagType(each)) == pattern;
           });
  }
  const CXXRecordDecl *one = getClass(first), *other = getClass(second);
  return context.hasSimilarType(first, second) ||
         (one && other &&
          (one->isDerivedFrom(other) || other->isDerivedFrom(one)));
}

/// Whether an argument may reach both types without a user's conversion.
static bool overlapDirectly(QualType first, QualType second,
                            ASTContext &context) {
  first = context.getAdjustedParameterType(first.getNonReferenceType());
  second = context.getAdjustedParameterType(second.getNonReferenceType());
  if (second->isPointerType())
    std::swap(first, second);
  if (!first->isPointerType())
    return areRelated(first, second, context) ||
           (first->isScalarType() && second->isScalarType());
  if (!second->isPointerType())
    return second->isBooleanType() ||
           (second->isDependentType() && !getTemplate(second));
  return first->isVoidPointerType() || second->isVoidPointerType() ||
         areRelated(first->getPointeeType(), second->getPointeeType(), context);
}

const FunctionDecl *qualifiers::getFunction(const NamedDecl *decl) {
  return decl->getUnderlyingDecl()->getAsFunction();
}

bool qualifiers::isConverting(const FunctionDecl *function) {
  const auto *constructor = dyn_cast_or_null<CXXConstructorDecl>(function);
  return constructor && !constructor->isExplicit() &&
         !constructor->isCopyOrMoveConstructor() &&
         constructor->getNumParams() != 0 &&
         constructor->getMinRequiredArguments() <= 1;
}

DeclContext::lookup_result
qualifiers::getConstructors(const CXXRecordDecl *record) {
  ASTContext &context = record->getASTContext();
  return record->lookup(context.DeclarationNames.getCXXConstructorName(
      context.getCanonicalTagType(record)));
}

/// `type`, and the types that it converts to and, if wanted, from.
static SmallVector<QualType> getConvertible(QualType type, bool wantsSources) {
  SmallVector<QualType> types = {type};
  const CXXRecordDecl *record = getClass(type.getNonReferenceType());
  if (!record || record->isDependentContext())
    return types;
  for (const NamedDecl *decl : getConstructors(record))
    if (wantsSources && isConverting(getFunction(decl)))
      types.push_back(getFunction(decl)->getParamDecl(0)->getType());
  for (const NamedDecl *decl : record->getVisibleConversionFunctions())
    if (const auto *conversion =
            dyn_cast_or_null<CXXConversionDecl>(getFunction(decl));
        conversion && !conversion->isExplicit())
      types.push_back(conversion->getConversionType());
  return types;
}

static bool meets(QualType parameter, ArrayRef<QualType> others,
                  ASTContext &context) {
  return llvm::any_of(getConvertible(parameter, true), [&](QualType one) {
    return llvm::any_of(others, [&](QualType other) {
      return overlapDirectly(one, other, context);
    });
  });
}

bool qualifiers::mayOverlap(QualType first, QualType second,
                            ASTContext &context) {
  // A reference to a const number comes to take a 0 that was a null pointer.
  if (first->isReferenceType() && first->getPointeeType()->isArithmeticType() &&
      second.getNonReferenceType()->isPointerType())
    return true;
  return meets(first, getConvertible(second, true), context);
}

bool qualifiers::mayAccept(QualType parameter, QualType argument,
                           ASTContext &context) {
  return meets(parameter, getConvertible(argument, false), context);
}
