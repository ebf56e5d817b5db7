//===- Overloads.h - Signatures that decide a choice ------------*- C++ -*-===//
//
// A const parameter suits more arguments, and suits its old ones a little less.
// So a function may lose calls to another of its name, or win that one's calls.
// Lookup by argument, `using` and templates bring together functions from any
// two scopes, so all of one name count as rivals once either is called.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_QUALIFIERS_EXTRACT_SLOTS_OVERLOADS_H
#define SUBTYPE_QUALIFIERS_EXTRACT_SLOTS_OVERLOADS_H

#include "lib/Qualifiers/Summary/SlotRecords.h"

#include "clang/AST/Decl.h"

namespace subtype::qualifiers {

/// Receives a function, one of its parameters or `noId` for all of them and the
/// object, the reason, and the place of the rival if there is one.
using ContestHandler = llvm::function_ref<void(
    const clang::FunctionDecl *, unsigned, Obstacle, clang::SourceLocation)>;

/// Reports the parameters of `functions` whose change might alter which
/// overload is chosen, which conversions exist, or what a trait says.
void findContestedParameters(
    clang::ASTContext &context,
    llvm::ArrayRef<const clang::FunctionDecl *> functions,
    ContestHandler report);

/// Whether `function` is a comparison that C++20 also tries with its operands
/// reversed, and that would then compete with itself unless both change alike.
bool competesWhenReversed(const clang::FunctionDecl *function);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_EXTRACT_SLOTS_OVERLOADS_H
