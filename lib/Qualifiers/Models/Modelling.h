//===- Modelling.h - Applying models to a program ---------------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_MODELS_MODELLING_H
#define SUBTYPE_QUALIFIERS_MODELS_MODELLING_H

#include "lib/Qualifiers/Models/Config.h"
#include "lib/Qualifiers/Summary/Summary.h"

#include "llvm/ADT/DenseMap.h"

#include <deque>

namespace subtype::qualifiers {

/// What the models say beyond the instructions that they have become.
struct Modelling {
  /// The model of each symbol that has one.
  llvm::DenseMap<Id, const Model *> models;
  struct Use {
    const Model::Endpoint *endpoint;
    /// A sink counts only if this value may be the name of a shell.
    Value program = noValue;
  };
  /// For the site of each source and sink that comes from a model.
  llvm::DenseMap<Id, Use> endpoints;
  /// Whole diagnostics, about configuration that can have no effect.
  std::vector<std::string> warnings;
  std::deque<Model> storage;
};

/// Adds the lattices that the annotations of `program` declare to `config`, and
/// turns what models and annotations say into instructions. Afterwards a call
/// that is left has a body, or is unknown. Fails with a whole diagnostic if an
/// annotation is wrong.
llvm::Expected<Modelling> applyModels(Summary &program, Config &config);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_MODELS_MODELLING_H
