//===- Overlap.h - Types that suit one argument -----------------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_EXTRACT_SLOTS_OVERLAP_H
#define SUBTYPE_QUALIFIERS_EXTRACT_SLOTS_OVERLAP_H

#include "clang/AST/DeclCXX.h"

namespace subtype::qualifiers {

/// Whether some argument may suit both types, once they point to const.
bool mayOverlap(clang::QualType first, clang::QualType second,
                clang::ASTContext &context);

/// Whether `parameter`, once it points to const, may take an `argument`.
bool mayAccept(clang::QualType parameter, clang::QualType argument,
               clang::ASTContext &context);

/// Whether the two may be alike but for qualifiers, or one derive from the
/// other.
bool areRelated(clang::QualType first, clang::QualType second,
                clang::ASTContext &context);

/// The definition of the class that `type` is, if it has one.
const clang::CXXRecordDecl *getClass(clang::QualType type);

/// The function behind a template or a `using`, if there is one.
const clang::FunctionDecl *getFunction(const clang::NamedDecl *decl);

/// With those that `record` inherits.
clang::DeclContext::lookup_result
getConstructors(const clang::CXXRecordDecl *record);

/// Whether `function` is a constructor that converts its argument implicitly.
bool isConverting(const clang::FunctionDecl *function);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_EXTRACT_SLOTS_OVERLAP_H
