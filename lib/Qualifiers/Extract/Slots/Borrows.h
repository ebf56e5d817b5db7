//===- Borrows.h - References that outlive the call -------------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_EXTRACT_SLOTS_BORROWS_H
#define SUBTYPE_QUALIFIERS_EXTRACT_SLOTS_BORROWS_H

#include "clang/AST/Decl.h"

namespace subtype::qualifiers {

/// Reports each reference parameter of `function` whose address, or a view of
/// which, may be stored or returned. A reference to const would accept a
/// temporary, which is gone by the time that is used.
void findKeptReferences(
    const clang::FunctionDecl *function,
    llvm::function_ref<void(const clang::ParmVarDecl *, clang::SourceLocation)>
        report);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_EXTRACT_SLOTS_BORROWS_H
