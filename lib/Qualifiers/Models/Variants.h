//===- Variants.h - Fortified and builtin forms of library functions *- C++
//-*-===//

#ifndef SUBTYPE_QUALIFIERS_MODELS_VARIANTS_H
#define SUBTYPE_QUALIFIERS_MODELS_VARIANTS_H

#include "lib/Qualifiers/Summary/Summary.h"

namespace subtype::qualifiers {

/// Renames `__builtin_strcpy`, `__strcpy_chk` and the like to the function that
/// the user wrote, and drops the arguments that they insert from their calls.
void undoVariants(Summary &program);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_MODELS_VARIANTS_H
