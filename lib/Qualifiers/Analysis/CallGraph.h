//===- CallGraph.h - The order in which functions are inferred --*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_ANALYSIS_CALLGRAPH_H
#define SUBTYPE_QUALIFIERS_ANALYSIS_CALLGRAPH_H

#include "lib/Qualifiers/Summary/Summary.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SmallVector.h"

namespace subtype::qualifiers {

/// Relates bodies, by their numbers. Taking a function's address counts as a
/// call, since that is where its scheme is instantiated.
class CallGraph {
public:
  explicit CallGraph(const Summary &program);

  /// The bodies that a call in `caller` may run. Where several programs define
  /// one name, a unit means its own definition if it has one, or else any.
  llvm::SmallVector<Id, 1> getTargets(const Body &caller, Id symbol,
                                      bool isVirtual = false) const;

  /// The sets of mutually recursive bodies that code outside system headers can
  /// reach, callees first.
  std::vector<llvm::SmallVector<Id, 1>> groups;

private:
  const Summary &program;
  std::vector<llvm::SmallVector<Id, 1>> definitions;
  llvm::DenseMap<Id, llvm::SmallVector<Id, 1>> overriders;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_ANALYSIS_CALLGRAPH_H
