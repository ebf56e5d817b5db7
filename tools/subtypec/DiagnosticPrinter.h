//===- DiagnosticPrinter.h - Showing diagnostics to a person ----*- C++ -*-===//

#ifndef SUBTYPE_TOOLS_SUBTYPEC_DIAGNOSTICPRINTER_H
#define SUBTYPE_TOOLS_SUBTYPEC_DIAGNOSTICPRINTER_H

#include "mlir/IR/Diagnostics.h"

#include <vector>

namespace subtype {

/// Prints each diagnostic with its line of source, unless that is too long to
/// be of use, and in colour on a terminal. Phases find errors in an order of
/// their own, so at first it holds them back.
class DiagnosticPrinter : public mlir::SourceMgrDiagnosticHandler {
public:
  DiagnosticPrinter(llvm::SourceMgr &sources, mlir::MLIRContext *context);

  /// Prints what is held, by file and line, and from then on prints at once.
  void release();

private:
  std::vector<mlir::Diagnostic> held;
  bool isHolding = true;
};

} // namespace subtype

#endif // SUBTYPE_TOOLS_SUBTYPEC_DIAGNOSTICPRINTER_H
