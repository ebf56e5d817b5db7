//===- Dialect.h - The subtype dialect --------------------------*- C++ -*-===//
//
// The dialect, with its types, attributes and ops.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_DIALECT_H
#define SUBTYPE_DIALECT_H

#include "mlir/Bytecode/BytecodeOpInterface.h"
#include "mlir/IR/Builders.h"
#include "mlir/IR/BuiltinOps.h"
#include "mlir/IR/Dialect.h"
#include "mlir/IR/OpDefinition.h"
#include "mlir/IR/OpImplementation.h"
#include "mlir/IR/SymbolTable.h"

#include "subtype/SubtypeDialect.h.inc"
#include "subtype/SubtypeEnums.h.inc"

#define GET_ATTRDEF_CLASSES
#include "subtype/SubtypeAttributes.h.inc"

#define GET_TYPEDEF_CLASSES
#include "subtype/SubtypeTypes.h.inc"

#define GET_OP_CLASSES
#include "subtype/SubtypeOps.h.inc"

#endif // SUBTYPE_DIALECT_H
