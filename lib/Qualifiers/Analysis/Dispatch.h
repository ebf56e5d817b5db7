//===- Dispatch.h - The overrides that a virtual call can reach -*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_ANALYSIS_DISPATCH_H
#define SUBTYPE_QUALIFIERS_ANALYSIS_DISPATCH_H

#include "lib/Qualifiers/Analysis/CallGraph.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringSet.h"

namespace subtype::qualifiers {

/// Narrows virtual calls to the classes that the program makes objects of.
///
/// A class with virtual methods has no trivial constructor, so the calls of
/// constructors show both which classes are made and which are their bases.
class Dispatch {
public:
  Dispatch(const Summary &program, const CallGraph &graph);

  /// The bodies that a call may run. If no class that has one is ever made, the
  /// objects come from outside, and any of them may run.
  llvm::SmallVector<Id, 1> getTargets(const Body &caller,
                                      const Call &call) const;

private:
  void addCall(const Body &caller, const Call &call);
  bool isInherited(Id method) const;

  const Summary &program;
  const CallGraph &graph;
  /// Classes go by their names, so all instances of a template are one.
  llvm::StringSet<> made;
  llvm::StringMap<llvm::StringSet<>> derived;
  /// For each method, the classes that override it.
  llvm::DenseMap<Id, llvm::StringSet<>> overriding;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_ANALYSIS_DISPATCH_H
