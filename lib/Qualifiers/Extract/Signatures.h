//===- Signatures.h - Which written types may gain a const ------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_EXTRACT_SIGNATURES_H
#define SUBTYPE_QUALIFIERS_EXTRACT_SIGNATURES_H

#include "lib/Qualifiers/Summary/SlotRecords.h"

#include "clang/AST/Decl.h"

#include <optional>

namespace clang {
class CallExpr;
} // namespace clang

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

/// Whether `function` is a member that `const` could follow.
bool hasMutableObject(const clang::FunctionDecl *function);

/// Whether that, or a parameter, could become const.
bool hasMutableOperand(const clang::FunctionDecl *function);

/// Fails if a macro or a typedef hides the pointer, or the type is dependent.
std::optional<Insertion> findInsertion(const clang::TypeSourceInfo *written,
                                       const clang::ASTContext &context);

/// The insertion that makes a member function const.
std::optional<Insertion> findInsertion(const clang::FunctionDecl *method);

/// What, in the declarations of `function`, shows that its type has to stay.
Obstacle findSignatureObstacle(const clang::FunctionDecl *function);

/// The overload that a call to `function` would choose if its object, or else
/// its first argument, became const; provided that it does the same job, as the
/// two forms of `operator[]` and of `strchr` do.
const clang::FunctionDecl *findConstTwin(const clang::FunctionDecl *function);

/// Whether `twin` has the default arguments that `call` relies on.
bool hasSameDefaults(const clang::CallExpr *call,
                     const clang::FunctionDecl *twin);

/// Whether `twin` returns a pointer or reference to const where `function`
/// returns one to the same type without it.
bool addsConstToResult(const clang::FunctionDecl *function,
                       const clang::FunctionDecl *twin);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_EXTRACT_SIGNATURES_H
