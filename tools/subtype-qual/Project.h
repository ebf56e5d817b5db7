//===- Project.h - The source tree around a program -------------*- C++ -*-===//

#ifndef SUBTYPE_TOOLS_SUBTYPE_QUAL_PROJECT_H
#define SUBTYPE_TOOLS_SUBTYPE_QUAL_PROJECT_H

#include "lib/Qualifiers/Summary/Summary.h"

#include "llvm/Support/GlobPattern.h"

#include <string>

namespace subtype::qualifiers {

/// The file that sets options and models for the sources below it.
inline constexpr llvm::StringLiteral projectFileName = ".subtype-qual.yaml";

/// The top folder of the project that most of `sources` belong to. All paths
/// are real ones.
std::string findRoot(llvm::ArrayRef<std::string> sources,
                     llvm::ArrayRef<std::string> buildFolders);

/// Whether a build tool made `folder`, and it has no sources of its own.
bool isBuildTree(llvm::StringRef folder);

/// Finds the functions whose signatures the files below `root` rely on, if they
/// are no part of `program`. See `ConstPolicy::namedElsewhere`.
llvm::Expected<llvm::StringMap<std::string>>
scanOtherFiles(llvm::StringRef root, const Summary &program);

/// Globs for files and folders, in the manner of `.gitignore`.
class PathPatterns {
public:
  /// The patterns must be valid, and outlive this.
  PathPatterns(llvm::ArrayRef<std::string> patterns, llvm::StringRef root);

  bool matches(llvm::StringRef path) const;

private:
  /// Those with a slash stand for a path, and the others for one name in it.
  std::vector<llvm::GlobPattern> paths, names;
  std::string root;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_TOOLS_SUBTYPE_QUAL_PROJECT_H
