//===- Refinable.h - Types that can be made precise -------------*- C++ -*-===//
//
// The interface by which a dialect's own types take part in --subtype-refine.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_REFINABLE_H
#define SUBTYPE_REFINABLE_H

#include "mlir/IR/Builders.h"

#include "subtype/Refinable.h.inc"

#endif // SUBTYPE_REFINABLE_H
