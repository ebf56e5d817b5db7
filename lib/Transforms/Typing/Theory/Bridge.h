//===- Bridge.h - A module, as the solver sees it ---------------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_TYPING_THEORY_BRIDGE_H
#define SUBTYPE_TRANSFORMS_TYPING_THEORY_BRIDGE_H

#include "lib/Solver/Domains/Selection.h"
#include "lib/Solver/Domains/Sizes/SizeDomain.h"
#include "mlir-dialect/Declarations/Declarations.h"

namespace subtype {

class ComputedOps;
struct SizedParts;

/// Connects a module to the solver, which knows nothing of MLIR. It holds the
/// module's declarations in the solver's form, and remembers which type or op
/// each of the solver's heads, axioms and instances came from.
class Bridge {
public:
  /// Expands aliases and builds the theory. Reports what makes the declarations
  /// invalid, and then returns null.
  static std::unique_ptr<Bridge> create(mlir::ModuleOp module);

  /// As `create`, but the module may be explicit.
  static std::unique_ptr<Bridge> createForAnyStage(mlir::ModuleOp module);

  /// What a head stands for: a declared name, or another dialect's type or
  /// constructor. Both are null for functions, tuples and records.
  struct HeadSource {
    mlir::StringAttr name;
    mlir::Type foreign;
    /// How many of the arguments, from the first, are sizes of `foreign`.
    unsigned numSizes = 0;
  };
  HeadSource getSource(solver::Head head) const { return sources.lookup(head); }
  solver::Head getHead(mlir::StringAttr name);
  /// Returns the head of another dialect's type, and fills in its arguments. If
  /// the module computes the sizes of such types, those are the first
  /// arguments.
  solver::Head getForeignHead(mlir::Type type,
                              llvm::SmallVectorImpl<mlir::Type> &arguments);

  /// The constant that stands for an op in a `selects` constraint.
  solver::Head getOpHead(OperationType op);
  /// Lifts the scheme of an op, whose variables select what the op does.
  solver::OpScheme liftOpScheme(SchemeType scheme, bool hasRegions);

  solver::Name getName(mlir::StringAttr name) {
    return name ? theory.terms.intern(name.getValue()) : solver::Name::None;
  }
  mlir::StringAttr getAttr(solver::Name name) const {
    return mlir::StringAttr::get(context, theory.terms.getText(name));
  }

  /// Warns where declaration order chooses between written coercions.
  void warnAboutTies();
  /// Adds to each class the bound that its instances imply.
  void writeImpliedSupers();

  mlir::MLIRContext *context = nullptr;
  std::unique_ptr<Declarations> declarations;
  solver::Theory theory;
  solver::SelectionDomain &selection =
      theory.domains.add<solver::SelectionDomain>(theory);
  solver::SizeDomain &sizes = theory.domains.add<solver::SizeDomain>(
      theory, [this](llvm::ArrayRef<solver::Constraint> assumptions,
                     const solver::Constraint &goal) {
        return entails(assumptions, goal);
      });
  /// The module mentions a size.
  bool hasSizes = false;
  /// The promotion that each tag of a resizing stands for.
  std::vector<PromotionStep> resizings;
  /// Set while ops without a scheme may be asked for their types, which takes a
  /// `selects` constraint of this kind.
  ComputedOps *computed = nullptr;
  std::optional<solver::ConstraintKind> computedKind;
  /// Some op of another dialect has a scheme.
  bool hasOpSchemes = false;
  /// The op that declares each axiom: a coercion, a type or an instance.
  std::vector<mlir::Operation *> axiomOps;
  /// For the axioms that a promotion declares, the scheme of their step.
  llvm::DenseMap<unsigned, SchemeType> promotionSchemes;
  /// The instance or the definition that each instance tag stands for.
  std::vector<mlir::Operation *> instanceOps;
  /// The terms of the types without variables.
  llvm::DenseMap<mlir::Type, solver::Term> groundTerms;
  /// Some term may contain itself.
  bool mayHaveCycles = false;

private:
  friend class TheoryBuilder;
  Bridge() = default;
  mlir::LogicalResult buildTheory(mlir::ModuleOp module);
  solver::Head addSizedHead(const SizedParts &parts);
  bool entails(llvm::ArrayRef<solver::Constraint> assumptions,
               const solver::Constraint &goal);

  llvm::DenseMap<solver::Head, HeadSource> sources;
  llvm::DenseMap<mlir::StringAttr, solver::Head> namedHeads;
  llvm::DenseMap<mlir::Type, solver::Head> foreignConstants,
      foreignConstructors;
  /// By prototype, for the types whose sizes the module computes. The sizes of
  /// any other type are part of its head, and cost nothing.
  llvm::DenseMap<mlir::Type, solver::Head> sizedHeads;
  /// Types such as `tensor<4xf32>` that coercions treat as constants.
  llvm::DenseSet<mlir::Type> opaqueTypes;
  llvm::SmallVector<std::pair<ClassOp, ConstraintAttr>> impliedSupers;
};

/// Turns MLIR types into the solver's terms; `TypeWriter` does the reverse.
class Lifter {
public:
  /// Gives the term for a free variable; for a null name, the term for a `?`.
  using Resolver = std::function<solver::Term(mlir::StringAttr)>;

  /// No term has a variable of a level above `level`. Without a resolver, each
  /// free variable and each `?` becomes a fresh variable.
  Lifter(Bridge &bridge, unsigned level, Resolver resolver = nullptr)
      : bridge(bridge), terms(bridge.theory.terms), level(level),
        resolver(std::move(resolver)) {}

  solver::Term lift(mlir::Type type);
  solver::Constraint lift(ConstraintAttr constraint);
  /// The scheme's variables get this lifter's level, and stay bound in it. A
  /// body that is a witness type is left out.
  solver::Scheme lift(SchemeType scheme);
  solver::Term declare(mlir::StringAttr name);

private:
  solver::Term liftUncached(mlir::Type type);
  llvm::SmallVector<solver::Term, 4> liftAll(llvm::ArrayRef<mlir::Type> types);

  Bridge &bridge;
  solver::TermStore &terms;
  unsigned level;
  Resolver resolver;
  llvm::SmallDenseMap<mlir::StringAttr, solver::Term> variables;
  /// By the innermost `mu` around them, as that decides what `back` means.
  llvm::SmallDenseMap<std::pair<mlir::Type, solver::Term>, solver::Term> cache;
  llvm::SmallVector<solver::Term, 2> recursions;
  /// How many `?`, and how many variables of any kind, have been met. If a
  /// count grows while a type is lifted, the type has one, which limits where
  /// its term may be cached. The term itself cannot show this: `[a]` looks like
  /// `[Int]` while `a` is bound to `Int`, but means something else in the next
  /// definition.
  size_t numHoles = 0, numVariables = 0;
};

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_TYPING_THEORY_BRIDGE_H
