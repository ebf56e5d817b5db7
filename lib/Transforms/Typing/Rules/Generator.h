//===- Generator.h - The typing rules ---------------------------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_TYPING_RULES_GENERATOR_H
#define SUBTYPE_TRANSFORMS_TYPING_RULES_GENERATOR_H

#include "lib/Transforms/Typing/Annotations.h"
#include "lib/Transforms/Typing/Errors/Diagnostics.h"
#include "lib/Transforms/Typing/Errors/Doubts.h"
#include "lib/Transforms/Typing/Rules/Effects.h"
#include "lib/Transforms/Typing/Rules/OpRules.h"

#include <deque>

namespace subtype {

/// How much of inference a pass wants done.
struct GeneratorOptions {
  solver::SolverOptions solver;
  /// Fill in `Generator::annotations`.
  bool records = true;
  /// If false, constraints are only collected. A definition then has no scheme
  /// yet, so each use of it gets a fresh variable for its type, and the op of
  /// the use says that this must be an instance of the scheme (after Müller).
  bool solves = true;
  /// The module is about to leave the dialect, so its public types must all be
  /// decided.
  bool isFinal = false;
  /// What the module lacks because of errors that have been reported.
  std::vector<LostDeclaration> lost;
};

/// Walks ops, gives each value a term, and hands the constraints of each op to
/// the solver, which it asks to generalise at each binding.
///
/// Each op makes a value of one type, and each operand may be a subtype of what
/// the op expects. A type that is already written on a value is a supertype of
/// what its op makes. So the same rules serve untyped IR, partly typed IR, and
/// the output of any pass before coercion insertion.
class Generator {
public:
  Generator(Bridge &bridge, const Effects &effects, GeneratorOptions options);

  /// One binding of a group, at the top level or in a `subtype.let`.
  struct Member {
    Binding *binding;
    mlir::Region *region;
    /// The block arguments that are curried parameters.
    mlir::ValueRange parameters;
    /// The variables that the IR already says belong to this binding.
    llvm::ArrayRef<mlir::StringAttr> ownVariables = {};
  };

  /// Starts on a group of top-level ops, of which only the first error is
  /// reported.
  void startGroup(mlir::Location location);
  /// Solves the constraints on the variables that the whole module shares.
  void finishModule(mlir::Location location);
  /// An op at or around the error of this group, if that is known.
  mlir::Operation *getCulprit() const { return culprit; }
  /// The definition or let whose scheme the solver is working on, if any.
  mlir::Operation *getGeneralizedOp() const { return generalizedOp; }
  bool hasFailed() const { return anyFailed; }

  /// Infers the schemes of bindings without signatures. `rules` replaces the
  /// solver's for their own generalisation.
  void inferGroup(llvm::ArrayRef<Member> members, bool isRecursive,
                  std::optional<solver::RuleSet> rules = std::nullopt);
  /// Gives `binding` a written scheme; a signature is also completed. A faulty
  /// one is reported at `op`, and becomes `forall a. a`.
  bool declare(Binding &binding, SchemeType scheme, mlir::Operation *op,
               bool isSignature);
  /// Checks bodies against the schemes that `declare` gave them. Since callers
  /// have to pass a witness for it, an implied bound is added only if needed.
  void checkGroup(llvm::ArrayRef<Member> members);
  /// Solves the constraints of an entry point's scheme, as nobody can pass it
  /// witnesses.
  void groundEntryPoint(Binding &binding);
  /// Checks that the context of an instance proves its superclasses.
  void checkSupers(InstanceOp instance);
  /// Checks a top-level op of another dialect.
  void checkForeignRoot(mlir::Operation *op);

  /// The binding of a top-level symbol, which is empty at first.
  Binding &getBinding(mlir::Operation *symbol);

  // The building blocks of typing rules.

  solver::Origin getOrigin(mlir::Operation *op, int operand = Site::wholeOp);
  /// The type of this use of a value, which is instantiated if it is let-bound.
  solver::Term getType(mlir::OpOperand &operand);
  /// Requires that `operand` coerces to `expected`.
  void flow(mlir::OpOperand &operand, solver::Term expected) {
    flow(operand, getType(operand), expected, /*isProved=*/false);
  }
  /// The same if its type is at hand. `isProved` spares the solver.
  void flow(mlir::OpOperand &operand, solver::Term actual,
            solver::Term expected, bool isProved);
  /// Says that `value` is made with the type `made`.
  void define(mlir::Value value, solver::Term made);
  /// Gives `value` the type that is written on it, with a variable for each
  /// `?`.
  solver::Term defineAsWritten(mlir::Value value);
  /// Instantiates `scheme` for `op`, and records the type arguments.
  solver::Term instantiate(SchemeType scheme, mlir::Operation *op);
  /// The same, and records nothing.
  Annotations::Instance instantiateWritten(SchemeType scheme,
                                           mlir::Operation *op);
  /// Records the instance of `scheme` that an op of another dialect runs at.
  void record(mlir::Operation *op, SchemeType scheme,
              const Annotations::Instance &instance);
  solver::Term lift(mlir::Type type, mlir::Location location);
  /// Reports what is wrong with the form of `type`, if anything is.
  bool isWellFormed(mlir::Type type, mlir::Location location);
  /// Visits the ops of all blocks. Entry arguments must have been defined.
  void visitOps(mlir::Region &region);
  /// Starts an error, which is dropped if the group already has one.
  mlir::InFlightDiagnostic error(mlir::Location location);
  /// Gives a faulty op's results types that cause no further error.
  void giveUp(mlir::Operation *op);
  bool isSolving() const { return solves; }

  Bridge &bridge;
  solver::TermStore &terms;
  solver::Solver solver;
  Annotations annotations;
  OpRules opRules;
  /// The functions of other dialects that some other function calls.
  llvm::DenseSet<mlir::Operation *> called;
  /// For the symbol tables of other dialects.
  mlir::SymbolTableCollection innerSymbols;

private:
  /// Limits how long names of type variables, such as the `a` of a signature,
  /// are visible: those declared while this object lives end with it. With
  /// `ownsUnlisted`, so do the names that are used without being declared.
  class NameScope {
  public:
    NameScope(Generator &generator, bool ownsUnlisted);
    NameScope(const NameScope &) = delete;
    NameScope &operator=(const NameScope &) = delete;
    ~NameScope();

  private:
    Generator &generator;
    size_t numHidden, numUnlisted;
    unsigned outerLevel;
    bool ownsUnlisted;
  };

  void visit(mlir::Operation *op);
  void visitOp(ConstantOp op);
  void visitOp(RefOp op);
  void visitOp(InstantiateOp op);
  void visitOp(LetOp op);
  void visitOp(LambdaOp op);
  void visitOp(DelayOp op);
  void visitOp(ApplyOp op);
  void visitOp(TupleOp op);
  void visitOp(UntupleOp op);
  void visitOp(IfOp op);
  void visitOp(MatchOp op);
  void visitOp(NewOp op);
  void visitOp(RecordOp op);
  void visitOp(ProgramOp op);
  void visitOp(OpenOp op);
  void visitOp(RepresentOp op);
  void visitOp(FailOp op);
  void visitOp(AscribeOp op);
  void visitOp(YieldOp op);
  void visitMember(mlir::Operation *op);

  /// Visits a region whose yields flow to `result`. Without one, returns the
  /// type that it yields.
  solver::Term visitBody(mlir::Region &region,
                         solver::Term result = solver::Term::None);
  Annotations::Instance use(const Binding &binding, solver::Origin origin);
  /// Makes the result of `op` an instance of `binding`.
  void defineAsUse(mlir::Operation *op, const Binding &binding);
  /// Opens the scope of a `subtype.program` or `subtype.open`. Returns its
  /// constructor variable applied to the last arguments of `classType`, which
  /// it sets, or none after an error.
  solver::Term enterClassScope(mlir::Operation *op, mlir::StringAttr className,
                               mlir::StringAttr variable, ClassKind kind,
                               solver::Term &classType);
  void checkMember(const Member &member);
  /// Checks the members, reports nothing, and returns whether they pass.
  bool tryMembers(llvm::ArrayRef<Member> members);
  /// Drops the types of the values in `region`, so that it can be walked again.
  void forget(mlir::Region &region);
  bool isQuiet() const { return groupFailed || trialDepth != 0; }
  void leaveCheckedScope();
  void bindNames(llvm::ArrayRef<solver::Term> variables);
  void declareOwnVariables(llvm::ArrayRef<mlir::StringAttr> names);

  solver::Term resolveVariable(mlir::StringAttr name);
  void markFailed() { groupFailed = anyFailed = true; }
  /// Runs a check that reports its own errors, quietly if the group has one
  /// or they are excused.
  bool check(llvm::function_ref<bool()> body, bool isExcused = false);

  const Effects &effects;
  Declarations &declarations;
  Doubts doubts;
  bool records, solves;

  std::deque<Binding> bindings;
  llvm::DenseMap<mlir::Operation *, Binding *> symbols;
  llvm::DenseMap<mlir::Type, solver::Scheme> liftedSchemes;

  // The state of the current group.

  llvm::DenseMap<mlir::Value, solver::Term> types;
  llvm::DenseMap<mlir::Value, Binding *> letBound;
  /// The named type variables in scope, and what each declaration hid.
  llvm::DenseMap<mlir::StringAttr, solver::Term> variables;
  llvm::SmallVector<std::pair<mlir::StringAttr, solver::Term>> hiddenVariables;
  /// The named variables that no binding lists, and their level.
  llvm::SmallVector<mlir::StringAttr> unlistedVariables;
  unsigned variableLevel = 1;
  /// Where the innermost region's yields go.
  solver::Term yieldType = solver::Term::None;

  std::vector<Site> sites;
  size_t firstSite = 0;
  mlir::Location groupLocation;
  mlir::Operation *culprit = nullptr, *generalizedOp = nullptr;
  bool groupFailed = false, anyFailed = false;
  unsigned trialDepth = 0;
};

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_TYPING_RULES_GENERATOR_H
