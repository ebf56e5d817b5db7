//===- Summary.cpp - Locations and hashes in a summary --------------------===//

#include "lib/Qualifiers/Summary/Summary.h"

#include "llvm/ADT/SmallString.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/xxhash.h"

#include <array>

using namespace subtype::qualifiers;

uint32_t subtype::qualifiers::hashContents(llvm::StringRef contents) {
  return static_cast<uint32_t>(llvm::xxh3_64bits(contents));
}

llvm::StringRef subtype::qualifiers::getShortPath(llvm::StringRef path) {
  static const std::string prefix = [] {
    llvm::SmallString<128> directory;
    return llvm::sys::fs::real_path(".", directory) ? std::string()
                                                    : (directory + "/").str();
  }();
  path.consume_front(prefix);
  return path;
}

size_t Summary::getSize(Table table) const {
  std::array<size_t, tableCount> sizes = {strings.size(), files.size(),
                                          sites.size(),   symbols.size(),
                                          fields.size(),  slots.size()};
  return sizes[static_cast<size_t>(table)];
}

std::string Summary::getLocation(Id site) const {
  return (getShortPath(getPath(site)) + ":" + llvm::Twine(sites[site].line) +
          ":" + llvm::Twine(sites[site].column))
      .str();
}
