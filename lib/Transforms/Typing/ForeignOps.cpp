//===- ForeignOps.cpp - Typing the ops of other dialects ------------------===//

#include "lib/Transforms/Typing/ForeignOps.h"

using namespace mlir;
using namespace subtype;

void subtype::visitForeignOp(Generator &generator, Operation *op) {
  for (OpOperand &operand : op->getOpOperands()) {
    if (isa<UnknownType, SchemeType>(operand.get().getType()))
      generator.error(op->getLoc())
          << "'" << op->getName()
          << "' needs operands of known types; use 'subtype.ascribe'";
    generator.getType(operand);
  }
  for (OpResult result : op->getResults())
    generator.defineAsWritten(result);
  for (Region &region : op->getRegions()) {
    for (BlockArgument argument : region.getArguments())
      generator.defineAsWritten(argument);
    generator.visitOps(region);
  }
}
