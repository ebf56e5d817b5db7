//===- Overloading.cpp - Names chosen by their first argument -------------===//
//
// System O: Sulzmann, Odersky and Wehr, section 6.3.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Domains/Instances.h"
#include "lib/Solver/Explain/Printer.h"

using namespace subtype::solver;

namespace {
class OverloadDomain final : public InstanceDomain {
public:
  bool resolve(Graph &graph, const Constraint &predicate) override {
    Constraint concrete = promote(graph.prover, predicate);
    Selection selection = selectInstance(graph.theory, concrete);
    if (!selection.instance)
      return reportSelection(graph, predicate, selection);
    Fitter fitter(graph.theory, graph.getLevel());
    Fitter::Opened opened =
        openInstance(graph.theory, fitter, *selection.instance, concrete);
    // The witness reads the arguments that are still open off the result, and
    // has to prove the context for those very types.
    Term result =
        graph.terms.getArguments(graph.terms.resolve(opened.parts.back()))
            .back();
    if (!opened.context.empty() &&
        llvm::any_of(opened.typeArguments,
                     [&](Term argument) { return fitter.isOpen(argument); })) {
      graph.postEqual(result, predicate.arguments[1], predicate.origin);
      fillAllBut(graph.prover, fitter, opened, result);
    }
    graph.post(opened.parts.back(), getWantedType(graph.terms, predicate),
               predicate.origin);
    graph.postContext(opened, predicate.origin);
    return true;
  }

  bool allowsMove(Graph &graph, const Constraint &predicate, unsigned index,
                  Side side, Term target) override {
    if (side == Upper || target == Term::None || !graph.terms.isRigid(target))
      return side == Lower;
    return llvm::any_of(graph.prover.getFacts(predicate),
                        [&](const Proof *fact) {
                          return fact->conclusion.arguments.front() == target;
                        });
  }

  /// The instance decides the result even if there is no argument to give it.
  bool dependsOnChoice(Theory &theory, const Constraint &predicate,
                       Term subject, ArrayRef<Head> candidates,
                       bool hasValues) override {
    return InstanceDomain::dependsOnChoice(theory, predicate, subject,
                                           candidates, true);
  }

  const Proof *prove(Prover &prover, const Constraint &goal) override {
    Constraint concrete = promote(prover, goal);
    const Instance *instance = selectInstance(prover.theory, concrete).instance;
    if (!instance)
      return nullptr;
    Fitter fitter = prover.getFitter();
    Fitter::Opened opened =
        openInstance(prover.theory, fitter, *instance, concrete);
    Term wanted = getWantedType(prover.terms, goal);
    fitter.fit(opened.parts.back(), wanted);
    fillOpenArguments(prover, fitter, opened);
    opened.context.push_back(
        Constraint::getSubtype(opened.parts.back(), wanted));
    Proof proof = {ProofRule::Overload,
                   goal,
                   {},
                   SmallVector<Term, 0>(ArrayRef(opened.typeArguments)),
                   instance->tag};
    return prover.proveAll(opened.context, proof.premises) ? prover.make(proof)
                                                           : nullptr;
  }

  void print(Printer &printer, const Constraint &predicate) override {
    printer.append(getValueName(printer.terms.getText(predicate.name)) +
                   " :: ");
    printer.append(predicate.arguments[0], Printer::Operand);
    printer.append(" -> ");
    printer.append(predicate.arguments[1], Printer::Top);
  }

private:
  static Term getWantedType(TermStore &terms, const Constraint &predicate) {
    return terms.makeFunction(predicate.arguments[0], predicate.arguments[1]);
  }

  /// Fills the open arguments that `result` does not mention.
  static void fillAllBut(Prover &prover, Fitter &fitter,
                         const Fitter::Opened &opened, Term result) {
    TermStore &terms = prover.terms;
    for (Term argument : opened.typeArguments)
      if (Term hole = terms.find(argument);
          fitter.isOpen(hole) && terms.occursIn(hole, result))
        terms.bind(hole, terms.makeVariable(terms.getLevel(hole),
                                            terms.getRank(hole)));
    fillOpenArguments(prover, fitter, opened);
  }

  /// A rigid variable uses the instance of its nearest constructed bound.
  static Constraint promote(Prover &prover, Constraint predicate) {
    Term &subject = predicate.arguments.front();
    if (prover.terms.isRigid(subject))
      for (auto [bound, proof] : prover.getBounds(subject, Upper))
        if (prover.terms.isConstructed(bound)) {
          subject = bound;
          break;
        }
    return predicate;
  }
};
} // namespace

void subtype::solver::registerOverloading(DomainRegistry &registry) {
  registry.insert(std::make_unique<OverloadDomain>(),
                  {ConstraintKind::Overload});
}
