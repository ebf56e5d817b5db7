//===- FlowCheck.h - Sinks that get more than they allow --------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_CHECKS_FLOWCHECK_H
#define SUBTYPE_QUALIFIERS_CHECKS_FLOWCHECK_H

#include "lib/Qualifiers/Checks/Checks.h"
#include "lib/Qualifiers/Models/Modelling.h"

namespace subtype::qualifiers {

struct FlowOptions {
  /// The kinds of sources that count for nothing.
  std::vector<std::string> disabledKinds;
  bool wantsSchemes = false;
  /// Name the functions without a body or a model that qualified data enters.
  bool listsUnknown = false;
};

/// Runs the check of each lattice, and appends to `remarks` what is no finding.
std::vector<CheckResult>
checkFlows(const Summary &program, const CallGraph &graph,
           const Modelling &modelling, llvm::ArrayRef<const Lattice *> lattices,
           const FlowOptions &options, std::vector<Finding> &remarks);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_CHECKS_FLOWCHECK_H
