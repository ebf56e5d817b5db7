//===- OpUtilities.cpp - Questions that every stage asks of ops -----------===//

#include "mlir-dialect/IR/OpUtilities.h"

using namespace mlir;
using namespace subtype;

bool subtype::isConstructorClass(Operation *op) {
  auto classOp = dyn_cast_if_present<ClassOp>(op);
  return classOp && (classOp.getKind() == ClassKind::Variant ||
                     classOp.getKind() == ClassKind::Record);
}

SmallVector<StringAttr, 2> subtype::getNames(ArrayAttr names) {
  if (!names)
    return {};
  return llvm::to_vector<2>(names.getAsRange<StringAttr>());
}

ValueRange subtype::dropWitnesses(ValueRange values) {
  while (!values.empty() && isa<WitnessType>(values.back().getType()))
    values = values.drop_back();
  return values;
}

ValueRange subtype::takeWitnesses(ValueRange values) {
  return values.drop_front(dropWitnesses(values).size());
}

Operation *subtype::findEntryPoint(ModuleOp module) {
  for (StringRef name : {"subtype.entry", "main"}) {
    Operation *op = SymbolTable::lookupSymbolIn(module, name);
    if (op && op->getNumRegions() == 1 && !op->getRegion(0).empty() &&
        !isa<DataOp, StructOp, CoercionOp, ModuleOp>(op))
      return op;
  }
  return nullptr;
}

void subtype::eraseContents(Region &region) {
  region.dropAllReferences();
  region.walk([](Operation *op) { op->erase(); });
}
