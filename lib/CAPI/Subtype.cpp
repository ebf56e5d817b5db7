//===- Subtype.cpp - The C API of Subtype ---------------------------------===//

#include "subtype-c/Subtype.h"
#include "subtype/Dialect.h"
#include "subtype/Passes.h"

#include "mlir/CAPI/Registration.h"

MLIR_DEFINE_CAPI_DIALECT_REGISTRATION(Subtype, subtype, subtype::SubtypeDialect)

void mlirRegisterSubtypePasses() { subtype::registerPasses(); }

MlirType mlirSubtypeUnknownTypeGet(MlirContext context) {
  return wrap(subtype::UnknownType::get(unwrap(context)));
}

bool mlirTypeIsASubtypeUnknown(MlirType type) {
  return mlir::isa<subtype::UnknownType>(unwrap(type));
}
