//===- Inference.h - Qualifier constraints, for the solver ------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_ANALYSIS_INFERENCE_H
#define SUBTYPE_QUALIFIERS_ANALYSIS_INFERENCE_H

#include "lib/Qualifiers/Checks/Checks.h"
#include "lib/Solver/Engine/Solver.h"
#include "lib/Solver/Rules/AtomicBounds.h"

#include "llvm/ADT/IntEqClasses.h"

namespace subtype::qualifiers {

/// A qualifier that is to be inferred.
using Variable = uint32_t;
inline constexpr Variable noVariable = noId;

/// A variable that a function shares with its callers, such as the one for what
/// is written through its first parameter.
struct Port {
  Variable variable;
  bool isInput, isOutput;
};

/// Finds which qualifiers reach which variables, with a scheme for each group
/// of mutually recursive functions. The const check uses it to learn that `void
/// clear(char *p) { fill(p, 0); }` writes through `p` because `fill` does.
///
/// The caller adds the flows of one group, callees first, and ends the group
/// with `generalize`. Each call then gets a copy of the callee's scheme, so two
/// calls of one function do not mix. A *global* variable is never copied: it
/// belongs to the solver's outermost scope, and only it can be asked about.
class Inference {
public:
  /// Bigger groups of recursive functions are not generalised: each call would
  /// have to copy the constraints of the whole group.
  static constexpr size_t maxPolymorphicGroup = 16;

  explicit Inference(const Lattice &lattice);

  Variable addVariable();
  Variable addGlobal();
  Variable find(Variable variable);
  void unify(Variable first, Variable second);

  void addFlow(Variable from, Variable to, Id site = noId);
  void addSource(unsigned qualifier, Variable to, Id site = noId);

  /// Ends the current group, and returns the number of its scheme.
  Id generalize(llvm::ArrayRef<Port> ports);
  /// Whether anything depends on, or comes out of, a port.
  bool isUsed(Id scheme, Id port) const;
  /// Connects each port to its variable in `actuals`, where it has one.
  void instantiate(Id scheme, llvm::ArrayRef<Variable> actuals, Id site);
  /// Returns a global with the qualifiers that the function itself gives a
  /// port, as opposed to those that a caller passes in.
  Variable observe(Id scheme, Id port);

  /// Solves the outermost scope. The methods below are for use after this.
  void solve();
  /// A qualifier that reaches `global` and is not below `allowed`.
  std::optional<unsigned> findExcess(Variable global, unsigned allowed);
  /// The sites along a shortest way by which `qualifier` reaches `global`.
  llvm::SmallVector<Id> getPath(Variable global, unsigned qualifier);
  /// Fills in the ports and constraints of a scheme, with each global replaced
  /// by the qualifiers that bound it.
  void describe(Id scheme, FunctionScheme &description);

private:
  struct Entry {
    solver::Term term = solver::Term::None;
    bool isGlobal = false;
  };
  struct Flow {
    Variable from, to;
    Id site;
  };
  struct Use {
    Id scheme, site;
    size_t firstActual;
  };
  /// Where a port's input and output are in the tuple that is a scheme's type.
  /// One that no constraint mentions is left out.
  struct Places {
    Id input = noId, output = noId;
  };
  struct Generalized {
    /// Its body is a tuple.
    solver::Scheme scheme;
    std::vector<Places> ports;
    /// The body's elements, in an instance that no caller touches.
    llvm::ArrayRef<solver::Term> instance;
  };
  /// The variables that stand for a port's two directions, where it has them.
  using PortTerms = std::pair<solver::Term, solver::Term>;

  solver::Term getTerm(Variable variable);
  /// Requires the group's constraints in the current scope.
  std::vector<PortTerms> requireGroup(llvm::ArrayRef<Port> ports);
  Generalized keepUsedPorts(solver::Scheme scheme,
                            llvm::ArrayRef<PortTerms> ports);

  const Lattice &lattice;
  solver::Theory theory;
  std::optional<solver::Solver> solver;
  std::optional<solver::AtomicBounds> bounds;
  /// The first variables stand for the qualifiers themselves.
  std::vector<Entry> entries;
  /// The variables that were unified. The oldest of each class stands for it.
  llvm::IntEqClasses classes;
  std::vector<Generalized> schemes;

  // The current group.
  Variable firstVariable = 0;
  std::vector<Flow> flows;
  std::vector<Use> uses;
  std::vector<Variable> actuals;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_ANALYSIS_INFERENCE_H
