//===- Registry.h - The domains of a theory ---------------------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_DOMAINS_REGISTRY_H
#define SUBTYPE_SOLVER_DOMAINS_REGISTRY_H

#include "lib/Solver/Core/Scheme.h"

#include <memory>

namespace subtype::solver {

class Domain;

/// Owns the domains of one theory, and finds the one for a constraint or a
/// type. It starts with the built-in ones, which Registry.cpp lists. A client
/// adds its own before it solves anything:
///
///   auto &sizes = theory.domains.add<SizeDomain>(oracle);
///   solver.require({sizes.getKind(), Name::None, {width, limit}, origin});
class DomainRegistry {
public:
  DomainRegistry();
  ~DomainRegistry();

  /// Makes a domain, and gives it a new kind of constraint.
  template <typename ConcreteDomain, typename... Arguments>
  ConcreteDomain &add(Arguments &&...arguments) {
    auto domain =
        std::make_unique<ConcreteDomain>(std::forward<Arguments>(arguments)...);
    ConcreteDomain &added = *domain;
    insert(std::move(domain), {ConstraintKind(byKind.size())});
    return added;
  }
  /// Registers `domain` for `kinds`, which no other may have.
  void insert(std::unique_ptr<Domain> domain, ArrayRef<ConstraintKind> kinds);

  Domain &get(ConstraintKind kind) const {
    assert(byKind[toIndex(kind)] && "subtype constraints are edges");
    return *byKind[toIndex(kind)];
  }
  Domain &get(const Constraint &predicate) const { return get(predicate.kind); }
  /// The domain that has a say in how the resolved `term` relates, or null.
  Domain *getOwner(const TermStore &terms, Term term) const;
  /// The same for two terms. An application may stand for any other type, so
  /// its owner comes first.
  Domain *getOwner(const TermStore &terms, Term left, Term right) const;
  /// In order of registration.
  ArrayRef<std::unique_ptr<Domain>> getAll() const { return domains; }

private:
  SmallVector<std::unique_ptr<Domain>, 0> domains;
  SmallVector<Domain *> byKind;
  Domain *applications = nullptr;
};

// Each of these is all that its file exports.
void registerClasses(DomainRegistry &registry);
void registerColours(DomainRegistry &registry);
void registerMatching(DomainRegistry &registry);
void registerRows(DomainRegistry &registry);
void registerOverloading(DomainRegistry &registry);
void registerApplications(DomainRegistry &registry);

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_DOMAINS_REGISTRY_H
