//===- TheoryBuilder.h - From declarations to a theory ----------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_TYPING_THEORY_THEORYBUILDER_H
#define SUBTYPE_TRANSFORMS_TYPING_THEORY_THEORYBUILDER_H

#include "lib/Solver/Explain/Printer.h"
#include "lib/Transforms/Typing/Theory/Bridge.h"

namespace subtype {

/// Checks the declarations of a module, and adds them to its theory.
class TheoryBuilder {
public:
  explicit TheoryBuilder(Bridge &bridge)
      : bridge(bridge), declarations(*bridge.declarations),
        theory(bridge.theory), terms(theory.terms) {}

  mlir::LogicalResult build(mlir::ModuleOp module);

private:
  /// The level of the variables of every declaration.
  static constexpr unsigned declarationLevel = 1;

  void declareHeads();
  void declareClass(const ClassInfo &info);
  void addType(const TypeInfo &type);
  void addOtherInstances(ClassOp op, const solver::Scheme &scheme,
                         solver::Term self);
  void addSupers(const ClassInfo &info);
  /// The body of `scheme` is the function from the subtype to the supertype.
  void addCoercion(solver::Scheme scheme, mlir::Operation *op);
  void addInstance(const ClassInfo &info, InstanceOp op);
  void addInterpretation(const solver::Instance &instance, solver::Name name);
  void addOverload(OverloadOp overload);
  void addAxiom(solver::Axiom axiom, mlir::Operation *op);
  /// Returns false if it overlaps an earlier one.
  bool addToRelation(solver::Name name, solver::Instance instance,
                     mlir::Operation *op);
  void checkTermination(const solver::Instance &instance, mlir::Operation *op);
  void addImpliedSuper(const ClassInfo &info);
  void reportCycle(llvm::ArrayRef<unsigned> cycle);

  // What a client dialect declares: ClientTheory.cpp.
  /// Finds out what the module's ops need of the theory.
  void survey(mlir::ModuleOp module);
  /// The scheme of some op names this class, or a superclass. The op is then a
  /// method of it in all but name, and exists only at the instances.
  bool restrictsAnOp(ClassOp op);
  void findOpaqueTypes();
  void addPromotions();
  void addPromotion(const PromotionStep &step, solver::Scheme scheme);
  /// Adds a step between two sizes of one type.
  void addResizing(const PromotionStep &step, solver::Scheme scheme);
  /// The heads that the constraints of `scheme` let `variable` have, if they
  /// name any.
  std::optional<llvm::SmallVector<solver::Head>>
  getBoundedHeads(const solver::Scheme &scheme, solver::Term variable);

  mlir::InFlightDiagnostic error(mlir::Operation *op) {
    isValid = false;
    return mlir::emitError(op->getLoc());
  }
  std::string quote(solver::Term term) {
    return "'" +
           solver::Printer(theory, solver::Limits::messageWidth, false)
               .print(term) +
           "'";
  }

  Bridge &bridge;
  Declarations &declarations;
  solver::Theory &theory;
  solver::TermStore &terms;
  llvm::DenseMap<std::pair<solver::Head, solver::Head>, mlir::Operation *>
      steps;
  /// For each name, the instances so far by the heads of their subjects.
  std::map<std::pair<solver::Name, std::vector<solver::Head>>,
           mlir::Operation *>
      instanceHeads;
  llvm::DenseSet<solver::Name> hasWildcard;
  /// By rank, and by the side of the classes that it lies on.
  llvm::DenseMap<std::pair<unsigned, unsigned>, solver::Head> hypotheticalHeads;
  llvm::DenseSet<mlir::StringAttr> opClasses;
  bool isValid = true;
};

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_TYPING_THEORY_THEORYBUILDER_H
