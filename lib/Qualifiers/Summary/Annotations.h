//===- Annotations.h - The text of our annotate attributes ------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_SUMMARY_ANNOTATIONS_H
#define SUBTYPE_QUALIFIERS_SUMMARY_ANNOTATIONS_H

#include "llvm/ADT/StringSwitch.h"
#include "llvm/ADT/Twine.h"

#include <optional>

namespace subtype::qualifiers {

inline constexpr llvm::StringLiteral annotationPrefix = "subtype.";

enum class AnnotationKind : uint8_t { Check, Source, Sink, Sanitizer };

struct ParsedAnnotation {
  AnnotationKind kind;
  llvm::StringRef argument;
};

/// Parses `subtype.kind(argument)`.
inline std::optional<ParsedAnnotation> parseAnnotation(llvm::StringRef text) {
  if (!text.consume_front(annotationPrefix) || !text.consume_back(")"))
    return std::nullopt;
  auto [name, argument] = text.split('(');
  auto kind = llvm::StringSwitch<std::optional<AnnotationKind>>(name)
                  .Case("check", AnnotationKind::Check)
                  .Case("source", AnnotationKind::Source)
                  .Case("sink", AnnotationKind::Sink)
                  .Case("sanitizer", AnnotationKind::Sanitizer)
                  .Default(std::nullopt);
  if (!kind)
    return std::nullopt;
  return ParsedAnnotation{*kind, argument.trim()};
}

/// A name as messages write it.
inline std::string quote(const llvm::Twine &name) {
  return ("'" + name + "'").str();
}

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_SUMMARY_ANNOTATIONS_H
