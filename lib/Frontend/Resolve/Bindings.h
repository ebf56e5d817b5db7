//===- Bindings.h - Grouping equations and signatures by name ---*- C++ -*-===//

#ifndef SUBTYPE_FRONTEND_RESOLVE_BINDINGS_H
#define SUBTYPE_FRONTEND_RESOLVE_BINDINGS_H

#include "lib/Frontend/Resolve/Program.h"

namespace subtype::frontend {

/// The declarations of one name, or else one binding of a pattern.
struct Binding {
  Name *name = nullptr;
  Position position;
  /// A `Scheme`, or null.
  const Node *signature = nullptr;
  Nodes equations;
  /// An `Extern` or a `PatternBinding`, in place of equations.
  const Node *declaration = nullptr;
  bool isFaulty = false;
};

/// Where declarations stand, which decides what they may be.
enum class BindingPlace : uint8_t {
  /// Each binding has a name, and is a declaration of its own for errors.
  TopLevel,
  /// A pattern stays a pattern unless one of its variables has a signature.
  Local,
  /// In a class a signature needs no equations.
  Class,
  /// In an instance or a struct.
  Members,
};

/// Returns the bindings in the order of their equations, and ignores other
/// kinds of declaration. Reports duplicates and stray signatures.
llvm::SmallVector<Binding, 2>
groupBindings(Program &program, Nodes declarations, BindingPlace place);

/// Whether the front end made `name` up.
bool isGeneratedName(const Name *name);

} // namespace subtype::frontend

#endif // SUBTYPE_FRONTEND_RESOLVE_BINDINGS_H
