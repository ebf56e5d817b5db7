//===- SubtypeDialect.cpp - The subtype dialect ---------------------------===//

#include "subtype/Dialect.h"

#include "subtype/SubtypeEnums.cpp.inc"
