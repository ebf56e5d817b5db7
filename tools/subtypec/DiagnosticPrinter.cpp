//===- DiagnosticPrinter.cpp - Showing diagnostics to a person ------------===//

#include "tools/subtypec/DiagnosticPrinter.h"

#include "llvm/Support/SourceMgr.h"

using namespace mlir;
using namespace subtype;

static void print(const llvm::SMDiagnostic &diagnostic, void *) {
  constexpr size_t maxLineLength = 400;
  if (diagnostic.getLineContents().size() <= maxLineLength)
    return diagnostic.print(nullptr, llvm::errs());
  std::string place =
      (diagnostic.getFilename() + ":" + Twine(diagnostic.getLineNo()) + ":" +
       Twine(diagnostic.getColumnNo() + 1))
          .str();
  llvm::SMDiagnostic(place, diagnostic.getKind(), diagnostic.getMessage())
      .print(nullptr, llvm::errs());
}

DiagnosticPrinter::DiagnosticPrinter(llvm::SourceMgr &sources,
                                     MLIRContext *context)
    : SourceMgrDiagnosticHandler(sources, context) {
  sources.setDiagHandler(print);
  setHandler([this](Diagnostic &diagnostic) {
    if (isHolding)
      held.push_back(std::move(diagnostic));
    else
      emitDiagnostic(diagnostic);
  });
}

void DiagnosticPrinter::release() {
  // Files keep the order in which they were first mentioned.
  llvm::DenseMap<StringAttr, size_t> files;
  std::vector<std::tuple<size_t, unsigned, size_t>> order;
  for (auto [index, diagnostic] : llvm::enumerate(held)) {
    auto place = diagnostic.getLocation()->findInstanceOf<FileLineColLoc>();
    StringAttr file = place ? place.getFilename() : StringAttr();
    order.emplace_back(files.try_emplace(file, files.size()).first->second,
                       place ? place.getLine() : 0, index);
  }
  llvm::sort(order);
  for (auto [file, line, index] : order)
    emitDiagnostic(held[index]);
  held.clear();
  isHolding = false;
}
