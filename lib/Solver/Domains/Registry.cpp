//===- Registry.cpp - The domains of a theory -----------------------------===//

#include "lib/Solver/Domains/Registry.h"

#include "lib/Solver/Domains/Domain.h"

using namespace subtype::solver;

DomainRegistry::DomainRegistry() {
  registerClasses(*this);
  registerColours(*this);
  registerMatching(*this);
  registerRows(*this);
  registerOverloading(*this);
  registerApplications(*this);
}

DomainRegistry::~DomainRegistry() = default;

void DomainRegistry::insert(std::unique_ptr<Domain> domain,
                            ArrayRef<ConstraintKind> kinds) {
  domain->kind = kinds.front();
  for (ConstraintKind kind : kinds) {
    byKind.resize(std::max<size_t>(byKind.size(), toIndex(kind) + 1));
    assert(kind != ConstraintKind::Subtype && !byKind[toIndex(kind)] &&
           "this kind is taken");
    byKind[toIndex(kind)] = domain.get();
  }
  if (domain->ownsApplications())
    applications = domain.get();
  domains.push_back(std::move(domain));
}

Domain *DomainRegistry::getOwner(const TermStore &terms, Term term) const {
  if (terms.isApplied(term))
    return applications;
  std::optional<ConstraintKind> owner =
      terms.getConstructor(terms.getHead(term)).owner;
  return owner ? &get(*owner) : nullptr;
}

Domain *DomainRegistry::getOwner(const TermStore &terms, Term left,
                                 Term right) const {
  Domain *owner = getOwner(terms, left);
  return owner && !terms.isApplied(right) ? owner : getOwner(terms, right);
}
