//===- IdleConfig.h - Configuration that can have no effect -----*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_MODELS_IDLECONFIG_H
#define SUBTYPE_QUALIFIERS_MODELS_IDLECONFIG_H

#include "lib/Qualifiers/Models/Config.h"
#include "lib/Qualifiers/Summary/Summary.h"

namespace subtype::qualifiers {

/// Returns a warning for each part of the user's configuration that cannot
/// apply to `program`, whose calls must not have been expanded yet.
std::vector<std::string> findIdleConfig(const Summary &program,
                                        const Config &config);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_MODELS_IDLECONFIG_H
