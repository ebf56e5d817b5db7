//===- Subtype.h - The C API of Subtype ---------------------------*- C -*-===//
//
// Enough to load the dialect and to run its passes by name. Ops are built, and
// pipelines parsed, with MLIR's own C API.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_C_SUBTYPE_H
#define SUBTYPE_C_SUBTYPE_H

#include "mlir-c/IR.h"

#ifdef __cplusplus
extern "C" {
#endif

MLIR_DECLARE_CAPI_DIALECT_REGISTRATION(Subtype, subtype);

/// Registers every pass and `subtype-to-llvm-pipeline`.
MLIR_CAPI_EXPORTED void mlirRegisterSubtypePasses(void);

/// Returns `?`, the type that is left to inference. The dialect must be loaded.
MLIR_CAPI_EXPORTED MlirType mlirSubtypeUnknownTypeGet(MlirContext context);

/// Whether `type` is `?`.
MLIR_CAPI_EXPORTED bool mlirTypeIsASubtypeUnknown(MlirType type);

#ifdef __cplusplus
}
#endif

#endif // SUBTYPE_C_SUBTYPE_H
