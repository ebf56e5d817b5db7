//===- Modelling.h - Applying models to a program ---------------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_MODELS_MODELLING_H
#define SUBTYPE_QUALIFIERS_MODELS_MODELLING_H

#include "lib/Qualifiers/Models/Config.h"
#include "lib/Qualifiers/Summary/Summary.h"

namespace subtype::qualifiers {

/// Adds the lattices that the annotations of `program` declare to `config`, and
/// turns what models and annotations say into instructions. Afterwards no check
/// needs a model: a call that is left has a body, or is unknown. Fails with a
/// whole diagnostic if an annotation is wrong.
llvm::Error applyModels(Summary &program, Config &config);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_MODELS_MODELLING_H
