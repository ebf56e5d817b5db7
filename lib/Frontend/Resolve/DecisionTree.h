//===- DecisionTree.h - Compiling nested patterns ---------------*- C++ -*-===//
//
// A tree tests each part of the scrutinees at most once, in the order in which
// the first remaining clause needs them. That also finds the values that no
// clause covers, and the clauses that no value reaches.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_FRONTEND_RESOLVE_DECISIONTREE_H
#define SUBTYPE_FRONTEND_RESOLVE_DECISIONTREE_H

#include "lib/Frontend/Resolve/Terms.h"

namespace subtype::frontend {

/// A value that is being matched, or a part of one. The pattern `Just (x, 0)`
/// looks at four places: the whole, its field, and that field's two elements.
struct Place {
  bool isLazy = false;
  /// Every constructor that any clause names here. Together they decide its
  /// type, even where a test needs only some of them.
  llvm::ArrayRef<Entity *> named;
  /// Set during emission.
  mlir::Value value;
};

/// One node of the tree: a test of a place, the clause to run, or failure.
struct Decision {
  enum Kind : uint8_t { NoMatch, Leaf, Test };
  struct Case {
    /// Has the outcome of the test, and the places of the fields.
    TermPattern *pattern;
    Decision *next;
  };

  Kind kind = NoMatch;
  Clause *clause = nullptr;
  Place *place = nullptr;
  llvm::ArrayRef<Case> cases;
  /// For the values that have no case, or for when a leaf's guards fail. Null
  /// if that cannot happen.
  Decision *otherwise = nullptr;
};

/// Whether the variable of `pattern` is rebuilt from its fields, so that it has
/// the constructor's own type and not the wider one of the scrutinee.
bool isNarrowed(const TermPattern &pattern);

/// Fills in the trees, places and message of `match`, and what its clauses
/// bind.
void buildDecisionTrees(TermBuilder &builder, Term &match,
                        llvm::StringRef subject);

} // namespace subtype::frontend

#endif // SUBTYPE_FRONTEND_RESOLVE_DECISIONTREE_H
