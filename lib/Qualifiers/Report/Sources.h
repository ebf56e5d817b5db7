//===- Sources.h - The analysed files, read again ---------------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_REPORT_SOURCES_H
#define SUBTYPE_QUALIFIERS_REPORT_SOURCES_H

#include "lib/Qualifiers/Summary/Summary.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/Support/MemoryBuffer.h"

namespace subtype::qualifiers {

/// Gives the bytes of the files that sites are in. A file that is gone, or has
/// changed since it was summarised, has none.
class Sources {
public:
  explicit Sources(const Summary &program) : program(program) {}

  std::optional<llvm::StringRef> getContents(Id file);
  struct Line {
    /// Without a byte-order mark or the line's end. Empty if it is unknown.
    llvm::StringRef text;
    /// The bytes before the site.
    unsigned indent;
  };
  Line getLine(Id site);

  const Summary &program;

private:
  llvm::DenseMap<Id, std::unique_ptr<llvm::MemoryBuffer>> buffers;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_REPORT_SOURCES_H
