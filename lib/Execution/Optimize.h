//===- Optimize.h - Optimising LLVM IR --------------------------*- C++ -*-===//

#ifndef SUBTYPE_EXECUTION_OPTIMIZE_H
#define SUBTYPE_EXECUTION_OPTIMIZE_H

namespace llvm {
class Module;
class TargetMachine;
} // namespace llvm

namespace subtype {

/// Runs LLVM's pipeline for `level`, and then expands the allocations that are
/// left.
void optimizeModule(llvm::Module &module, llvm::TargetMachine &machine,
                    unsigned level);

} // namespace subtype

#endif // SUBTYPE_EXECUTION_OPTIMIZE_H
