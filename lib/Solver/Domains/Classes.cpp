//===- Classes.cpp - Type classes -----------------------------------------===//
//
// Sulzmann, Odersky and Wehr, sections 6.1 and 6.2.
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Domains/Instances.h"

using namespace subtype::solver;

namespace {
class ClassDomain final : public InstanceDomain {
public:
  bool isSubject(unsigned index) override { return true; }
  bool needsParentheses() override { return false; }

  void addImpliedBounds(Theory &theory, const Constraint &predicate, Side side,
                        SmallVectorImpl<Term> &bounds) override {
    // Such a bound would take the place of one that says that a value flows in.
    if (predicate.arguments.size() != 1 || isDecidedByUse(theory, predicate, 0))
      return;
    const Scheme &supers = theory.getRelation(predicate.name).supers;
    for (const Constraint &super : supers.constraints) {
      if (super.isSubtype() &&
          super.arguments[opposite(side)] == supers.variables.front() &&
          theory.terms.isConstant(super.arguments[side]))
        bounds.push_back(super.arguments[side]);
      else if (super.kind == ConstraintKind::Class &&
               ArrayRef(super.arguments) == ArrayRef(supers.variables))
        addImpliedBounds(theory, super, side, bounds);
    }
  }
};
} // namespace

void subtype::solver::registerClasses(DomainRegistry &registry) {
  registry.insert(std::make_unique<ClassDomain>(), {ConstraintKind::Class});
}
