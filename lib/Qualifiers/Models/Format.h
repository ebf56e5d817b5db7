//===- Format.h - The conversions of printf and scanf formats ---*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_MODELS_FORMAT_H
#define SUBTYPE_QUALIFIERS_MODELS_FORMAT_H

#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringRef.h"

namespace subtype::qualifiers {

/// What a format does with an argument. The later kinds let more through.
enum class Conversion : uint8_t { Number, Text, Count };

/// Classifies each of the `count` arguments that follow `format`. One that the
/// format does not clearly account for is text.
llvm::SmallVector<Conversion> getConversions(llvm::StringRef format,
                                             size_t count, bool isScan);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_MODELS_FORMAT_H
