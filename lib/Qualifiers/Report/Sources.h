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
  Sources(const Summary &program, llvm::StringRef root)
      : program(program), root(root) {}

  std::optional<llvm::StringRef> getContents(Id file);
  struct Line {
    /// Without a byte-order mark or the line's end. Empty if it is unknown.
    llvm::StringRef text;
    /// The bytes before the site.
    unsigned indent;
  };
  Line getLine(Id site);
  /// The path from `root`, or the absolute one for a file outside it.
  llvm::StringRef getRelativePath(Id file) const;

  const Summary &program;
  /// The project's top folder: absolute, and without symbolic links.
  const std::string root;

private:
  llvm::DenseMap<Id, std::unique_ptr<llvm::MemoryBuffer>> buffers;
};

/// The rest of `path`, if it lies in or below `folder`.
std::optional<llvm::StringRef> getPathBelow(llvm::StringRef folder,
                                            llvm::StringRef path);

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_REPORT_SOURCES_H
