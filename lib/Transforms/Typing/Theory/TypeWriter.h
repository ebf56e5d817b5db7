//===- TypeWriter.h - From terms to types -----------------------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_TYPING_THEORY_TYPEWRITER_H
#define SUBTYPE_TRANSFORMS_TYPING_THEORY_TYPEWRITER_H

#include "lib/Transforms/Typing/Theory/Bridge.h"

namespace subtype {

/// Turns the solver's terms for one definition back into MLIR types.
///
/// Between `enter` and `leave`, the variables of that scheme are written by
/// name. A variable of no entered scheme is one that nothing constrains, such
/// as the element type in `length []`, and gets a default type.
class TypeWriter {
public:
  explicit TypeWriter(Bridge &bridge)
      : bridge(bridge), terms(bridge.theory.terms) {}

  /// Starts on another definition.
  void reset();
  /// Keeps generated names from being `name`.
  void reserve(mlir::StringAttr name) { takenNames.insert(name); }

  /// Writes `variable` as `type` from now on.
  void name(solver::Term variable, mlir::Type type) { cache[variable] = type; }

  /// `defaults` holds the types of variables that belong to other schemes of
  /// the same group. If `isOpen`, the scope adopts every unknown variable of
  /// its level.
  void
  enter(const solver::Scheme &scheme,
        const llvm::DenseMap<solver::Term, solver::Term> *defaults = nullptr,
        bool isOpen = false);
  void leave();
  /// The scheme that was entered last, with the variables that it has adopted.
  SchemeType writeScheme();

  mlir::Type write(solver::Term term);
  llvm::SmallVector<mlir::Type> write(llvm::ArrayRef<solver::Term> list);
  ConstraintAttr write(const solver::Constraint &constraint);

  /// Says why no value can have some type that was written since the last call,
  /// or returns an empty string.
  std::string takeProblem() { return std::exchange(problem, {}); }

private:
  struct Scope {
    const solver::Scheme *scheme;
    const llvm::DenseMap<solver::Term, solver::Term> *defaults;
    bool isOpen;
    llvm::SmallVector<solver::Term> variables;
    /// The cached terms that mention its variables.
    llvm::SmallVector<solver::Term> cached = {};
  };

  mlir::StringAttr getName(solver::Term variable);
  Scope *findScope(unsigned level);
  mlir::Type writeVariable(solver::Term variable);
  mlir::Type writeStructure(solver::Term term);
  bool needsBinder(solver::Term term);

  Bridge &bridge;
  solver::TermStore &terms;
  llvm::SmallVector<Scope> scopes;
  llvm::DenseMap<solver::Term, mlir::Type> cache;
  llvm::DenseMap<solver::Term, mlir::StringAttr> names;
  llvm::DenseSet<mlir::StringAttr> takenNames;
  unsigned numGenerated = 0;
  std::string problem;
  /// The terms whose `mu` is being written, outermost first.
  llvm::SmallVector<solver::Term> recursions;
};

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_TYPING_THEORY_TYPEWRITER_H
