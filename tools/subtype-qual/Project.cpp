//===- Project.cpp - The source tree around a program ---------------------===//

#include "tools/subtype-qual/Project.h"

#include "lib/Qualifiers/Extract/RawTokens.h"
#include "lib/Qualifiers/Extract/Slots/TextUses.h"
#include "lib/Qualifiers/Report/Sources.h"
#include "lib/Support/Files.h"
#include "tools/subtype-qual/Plan.h"

#include "llvm/ADT/StringSet.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

#include <map>

using namespace llvm;
using namespace subtype;
using namespace subtype::qualifiers;
namespace fs = llvm::sys::fs;
namespace path = llvm::sys::path;

//===----------------------------------------------------------------------===//
// The root
//===----------------------------------------------------------------------===//

static bool hasAny(StringRef folder, std::initializer_list<StringRef> names) {
  return any_of(
      names, [&](StringRef name) { return fs::exists(folder + "/" + name); });
}

static bool hasBuildScript(StringRef folder) {
  return hasAny(folder, {"CMakeLists.txt", "meson.build", "configure",
                         "configure.ac", "MODULE.bazel"});
}

bool qualifiers::isBuildTree(StringRef folder) {
  return hasAny(folder, {"CMakeCache.txt", "meson-info", "config.status"}) &&
         !hasAny(folder, {"CMakeLists.txt", "meson.build", "configure"});
}

/// The nearest folder from `start` up that looks like the top of a project.
static StringRef findTop(StringRef start, ArrayRef<std::string> buildFolders) {
  for (StringRef folder = start; !folder.empty();
       folder = path::parent_path(folder))
    if (hasAny(folder, {projectFileName}))
      return folder;
  // Unrelated projects and builds lie side by side in these.
  SmallString<128> home, temporaries;
  path::home_directory(home);
  path::system_temp_directory(/*erasedOnReboot=*/true, temporaries);
  auto holdsBuilds = [&](StringRef folder) {
    return folder != home && folder != temporaries && !buildFolders.empty() &&
           all_of(buildFolders, [&](StringRef build) {
             return getPathBelow(folder, build).has_value();
           });
  };
  for (StringRef folder = start; path::has_parent_path(folder);
       folder = path::parent_path(folder))
    if (hasAny(folder, {".git", ".hg", ".svn"}) || holdsBuilds(folder) ||
        (hasBuildScript(folder) && !hasBuildScript(path::parent_path(folder))))
      return folder;
  return "";
}

std::string qualifiers::findRoot(ArrayRef<std::string> sources,
                                 ArrayRef<std::string> buildFolders) {
  if (sources.empty())
    return getRealPath(".");
  // A few sources may be a dependency's, or generated.
  std::map<StringRef, size_t> folders, votes;
  for (StringRef source : sources)
    ++folders[path::parent_path(source)];
  for (auto [folder, count] : folders)
    votes[findTop(folder, buildFolders)] += count;
  StringRef root = max_element(votes, less_second())->first;
  if (!root.empty())
    return root.str();
  root = folders.begin()->first;
  while (path::has_parent_path(root) &&
         !getPathBelow(root, folders.rbegin()->first))
    root = path::parent_path(root);
  return (path::has_parent_path(root)
              ? root
              : max_element(folders, less_second())->first)
      .str();
}

//===----------------------------------------------------------------------===//
// Files that no unit reads
//===----------------------------------------------------------------------===//

static void scanFile(StringRef file, StringRef text,
                     StringMap<std::string> &found) {
  size_t line = 1;
  const char *counted = text.begin();
  findSignatureUses(lexRaw(text), [&](StringRef scope, StringRef name) {
    auto [entry, isNew] =
        found.try_emplace((scope + (scope.empty() ? "" : "::") + name).str());
    if (!isNew)
      return;
    const char *start = (name == "*" ? scope : name).begin();
    line += std::count(std::exchange(counted, start), start, '\n');
    entry->second = (getShortPath(file) + ":" + Twine(line)).str();
  });
}

static bool isCode(StringRef file) {
  return is_contained({".c", ".cc", ".cpp", ".cxx", ".c++", ".m", ".mm", ".cu",
                       ".h", ".hh", ".hpp", ".hxx", ".h++", ".inc", ".inl",
                       ".ipp", ".tcc"},
                      StringRef(path::extension(file).lower()));
}

/// What cannot be read is no part of any build of this user's, so it only
/// warns.
static void findCode(StringRef folder, std::vector<std::string> &files) {
  std::error_code error;
  for (fs::directory_iterator entry(folder, error, /*follow_symlinks=*/false),
       end;
       entry != end && !error; entry.increment(error)) {
    StringRef name = entry->path();
    if (path::filename(name).starts_with("."))
      continue;
    if (entry->type() == fs::file_type::regular_file && isCode(name))
      files.push_back(name.str());
    // CMake writes probes of its own there.
    else if (entry->type() == fs::file_type::directory_file &&
             !isBuildTree(name) && path::filename(name) != "CMakeFiles")
      findCode(name, files);
  }
  if (error)
    errs() << getShortPath(folder)
           << ": warning: cannot look for other configurations here: "
           << error.message() << '\n';
}

Expected<StringMap<std::string>>
qualifiers::scanOtherFiles(StringRef root, const Summary &program) {
  std::vector<std::string> files;
  findCode(root, files);
  sort(files);
  StringSet<> known;
  for (const File &file : program.files)
    known.insert(program.strings[file.path]);
  StringMap<std::string> found;
  for (const std::string &file : files) {
    if (known.contains(file))
      continue;
    // Sources for Windows may be in UTF-16. Any other encoding lexes as bytes.
    BufferOrError buffer = readSourceFile(file);
    if (!buffer) {
      consumeError(buffer.takeError());
      buffer = readBytes(file);
    }
    if (!buffer)
      return buffer.takeError();
    scanFile(file, (*buffer)->getBuffer(), found);
  }
  return found;
}

//===----------------------------------------------------------------------===//
// Patterns
//===----------------------------------------------------------------------===//

PathPatterns::PathPatterns(ArrayRef<std::string> patterns, StringRef root)
    : root(root) {
  for (StringRef pattern : patterns) {
    bool isPath = pattern.rtrim('/').contains('/');
    pattern.consume_front("./");
    // A `*` matches slashes too, so only the case of no folder is left.
    if (StringRef rest = pattern; rest.consume_front("**/"))
      paths.push_back(cantFail(GlobPattern::create(rest.rtrim('/'))));
    (isPath ? paths : names)
        .push_back(cantFail(GlobPattern::create(pattern.rtrim('/'))));
  }
}

bool PathPatterns::matches(StringRef file) const {
  auto anyMatches = [](ArrayRef<GlobPattern> patterns, StringRef text) {
    return any_of(patterns,
                  [&](const GlobPattern &each) { return each.match(text); });
  };
  // The folders above the root are not the project's to name.
  for (; path::has_parent_path(file) && !getPathBelow(file, root);
       file = path::parent_path(file))
    if (anyMatches(names, path::filename(file)) || anyMatches(paths, file) ||
        anyMatches(paths, getPathBelow(root, file).value_or(file)) ||
        anyMatches(paths, getShortPath(file)))
      return true;
  return false;
}
