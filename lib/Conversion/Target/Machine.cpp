//===- Machine.cpp - The machine that code is made for --------------------===//

#include "lib/Conversion/Target/Machine.h"

#include "llvm/Support/Error.h"
#include "llvm/TargetParser/Host.h"

using namespace mlir;
using namespace subtype;

static constexpr StringLiteral tripleName = "llvm.target_triple";
static constexpr StringLiteral layoutName = "llvm.data_layout";

/// Returns the attribute `name`, which is set to `fallback` if it says nothing.
static StringRef settleAttribute(ModuleOp module, StringRef name,
                                 StringRef fallback) {
  auto text = module->getAttrOfType<StringAttr>(name);
  if (!text || text.empty()) {
    text = StringAttr::get(module.getContext(), fallback);
    module->setAttr(name, text);
  }
  return text;
}

FailureOr<Machine> Machine::settle(ModuleOp module) {
  llvm::Triple triple(
      settleAttribute(module, tripleName, llvm::sys::getProcessTriple()));
  if (triple.isArch64Bit()) {
    llvm::Expected<llvm::DataLayout> layout = llvm::DataLayout::parse(
        settleAttribute(module, layoutName, triple.computeDataLayout()));
    if (!layout)
      return emitError(module.getLoc()) << toString(layout.takeError());
    if (layout->getPointerSizeInBits() == 64 && layout->isLittleEndian())
      return Machine{triple, *layout};
  }
  return emitError(module.getLoc())
         << "cannot compile for '" << triple.str()
         << "': only little-endian machines with 64-bit pointers are supported";
}
