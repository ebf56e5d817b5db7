//===- Libraries.h - Where the C symbols of a program are -------*- C++ -*-===//

#ifndef SUBTYPE_EXECUTION_LIBRARIES_H
#define SUBTYPE_EXECUTION_LIBRARIES_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/Error.h"

#include <string>
#include <vector>

namespace subtype {

/// The shared libraries of a program, loaded into this process for good. Names
/// are looked up as the linker would: in the runtime, in the user's libraries
/// in order, and then in the system's. What only the compiler links, such as
/// zlib, is not found, so a program means the same whether it is run or built.
class Libraries {
public:
  struct Library {
    void *handle;
    /// An absolute path.
    std::string path;
    /// The name that a program linked with it asks the loader for, if any.
    std::string soname;
  };

  /// Each name is a file, or else a library that the loader can find.
  static llvm::Expected<Libraries> load(llvm::ArrayRef<std::string> names);

  llvm::ArrayRef<Library> getUserLibraries() const { return user; }

  /// Each returns null if there is no such symbol.
  const void *lookup(llvm::StringRef name) const;
  const void *lookupInUserLibraries(llvm::StringRef name) const;

private:
  std::vector<Library> user;
  std::vector<void *> system;
};

} // namespace subtype

#endif // SUBTYPE_EXECUTION_LIBRARIES_H
