//===- Locals.h - Following local variables by assignment -------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_EXTRACT_LOCALS_H
#define SUBTYPE_QUALIFIERS_EXTRACT_LOCALS_H

#include "lib/Qualifiers/Extract/BodyBuilder.h"

#include "llvm/ADT/DenseSet.h"

namespace subtype::qualifiers {

/// Puts the locals of one function in SSA form while its statements are walked
/// in order. A *local* is a scalar variable, or a scalar field of a struct
/// variable, that is assigned somewhere and whose address is never taken. Any
/// other variable has one value for good, or lives in memory.
///
/// The walk carries the current value of each local, and joins states where
/// control flow meets. Where control can come back, it first gives a new value
/// to each local that may change, and adds to it at the jump back.
class Locals {
public:
  struct State {
    llvm::SmallVector<Value, 8> values;
    /// The instruction that ran last.
    Id point = 0;
    bool isReachable = false;
  };

  explicit Locals(BodyBuilder &body) : body(body) {
    body.keepPointIn(current.point);
  }

  /// Finds the locals. Call it on all of the function's code before `start`.
  void scan(const clang::Stmt *statement, bool isOnlyRead = false);
  void start();

  bool isInMemory(const clang::VarDecl *variable) const;
  /// Whether `variable` is a parameter or a local that keeps its first value.
  bool isUnchanged(const clang::VarDecl *variable) const;
  /// Whether `variable` is an array of scalars that is only ever read.
  bool isFrozenArray(const clang::VarDecl *variable) const;
  /// The variable, if `expr` is an array's name used as a pointer.
  static const clang::VarDecl *getDecayedArray(const clang::Expr *expr);
  /// Whether control can come to a place that no statement names.
  bool hasHiddenJumps() const { return returnsTwice; }
  /// The number of a local, or `noId`.
  Id find(const clang::VarDecl *variable,
          const clang::FieldDecl *field = nullptr) const;
  /// The fields of `variable` that are locals.
  llvm::SmallVector<const clang::FieldDecl *>
  getFields(const clang::VarDecl *variable) const;
  bool isJumpedBackTo(const clang::LabelDecl *label) const {
    return jumpedBackTo.contains(label);
  }

  /// Adds the paths of `other` to those of `state`.
  void join(State &state, State other);
  /// Joins the current state into `target`; what follows cannot be reached.
  void jump(State &target);
  /// Gives new values to the locals that `loop` assigns, or with no loop to all
  /// locals, and returns them for `closeCycle`.
  State openCycle(const clang::Stmt *loop);
  void closeCycle(const State &header);

  State current;

private:
  using Key = std::pair<const clang::VarDecl *, const clang::FieldDecl *>;

  void scanAssigned(const clang::Expr *target);
  void scanCounted(const clang::Expr *target);

  BodyBuilder &body;
  /// Each assignment in order, and the part of that list that each loop has.
  std::vector<Key> assignments;
  llvm::DenseMap<const clang::Stmt *, std::pair<size_t, size_t>> loops;
  llvm::DenseSet<const clang::VarDecl *> escaped, counted;
  llvm::DenseSet<const clang::LabelDecl *> seenLabels, jumpedBackTo;
  /// Control can leave a `try` block, or come back to `setjmp`, from anywhere.
  unsigned tryDepth = 0;
  bool returnsTwice = false;

  std::vector<Key> keys;
  llvm::DenseMap<Key, Id> numbers;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_EXTRACT_LOCALS_H
