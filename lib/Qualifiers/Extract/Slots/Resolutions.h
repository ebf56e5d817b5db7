//===- Resolutions.h - What each call resolves to ---------------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_EXTRACT_SLOTS_RESOLUTIONS_H
#define SUBTYPE_QUALIFIERS_EXTRACT_SLOTS_RESOLUTIONS_H

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLFunctionalExtras.h"

#include <optional>
#include <string>
#include <vector>

namespace clang {
class ASTContext;
} // namespace clang

namespace subtype::qualifiers {

/// The choices that the compiler made in one unit: the function of each call
/// and conversion, and the answer of each trait. It covers the user's code, and
/// the instances of library templates that this code leads to.
class Resolutions {
public:
  Resolutions() = default;
  explicit Resolutions(clang::ASTContext &context);

  /// Leads from an offset in an edited file to the one before the edits.
  using Unedit = llvm::function_ref<unsigned(llvm::StringRef path, unsigned)>;

  /// Says where `edited`, the same unit with more const, first chooses
  /// otherwise. The const twin of an accessor is the same choice.
  std::optional<std::string> findChange(clang::ASTContext &edited,
                                        Unedit unedit) const;

private:
  /// The hashes of the choices in order, by the hash of their declaration.
  llvm::DenseMap<uint64_t, std::vector<uint32_t>> choices;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_EXTRACT_SLOTS_RESOLUTIONS_H
