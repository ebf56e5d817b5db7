//===- Signatures.h - Which written types may gain a const ------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_EXTRACT_SIGNATURES_H
#define SUBTYPE_QUALIFIERS_EXTRACT_SIGNATURES_H

#include "clang/AST/Decl.h"

#include <optional>

namespace subtype::qualifiers {

/// Text that makes the pointee of a written type const.
struct Insertion {
  clang::SourceLocation location;
  llvm::StringRef text;
  /// Whether it also applies to the other declarators of the declaration.
  bool isInSpecifiers;
};

/// Whether `type` points or refers to data that is not const.
bool hasMutablePointee(clang::QualType type);

/// Fails if a macro or a typedef hides the pointer, or the type is dependent.
std::optional<Insertion> findInsertion(const clang::TypeSourceInfo *written,
                                       const clang::ASTContext &context);

/// Whether the declarations of `function` show that its type has to stay.
bool isSignatureFixed(const clang::FunctionDecl *function);

/// The overload that a call to `function` would choose if its object, or else
/// its first argument, became const; provided that it does the same job, as the
/// two forms of `operator[]` and of `strchr` do.
const clang::FunctionDecl *findConstTwin(const clang::FunctionDecl *function);

/// Whether `twin` returns a pointer or reference to const where `function`
/// returns one to the same type without it.
bool addsConstToResult(const clang::FunctionDecl *function,
                       const clang::FunctionDecl *twin);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_EXTRACT_SIGNATURES_H
