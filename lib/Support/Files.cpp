//===- Files.cpp - Reading input and writing output -----------------------===//

#include "lib/Support/Files.h"

#include "llvm/ADT/ScopeExit.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Signals.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;
using namespace subtype;

BufferOrError subtype::readBytes(StringRef path) {
  auto buffer = MemoryBuffer::getFileOrSTDIN(path);
  if (!buffer)
    return createStringError(
        path + ": error: cannot read the file: " + buffer.getError().message());
  return std::move(*buffer);
}

BufferOrError subtype::readSourceFile(StringRef path) {
  BufferOrError buffer = readBytes(path);
  if (!buffer)
    return buffer;
  return decodeSource(std::move(*buffer));
}

BufferOrError subtype::readIRFile(StringRef path) {
  BufferOrError buffer = readBytes(path);
  if (!buffer)
    return buffer;
  return decodeIR(std::move(*buffer));
}

LogicalResult
subtype::writeFileAtomically(StringRef path,
                             function_ref<LogicalResult(raw_ostream &)> write,
                             bool isExecutable) {
  auto refuse = [&](const Twine &reason) {
    errs() << (path == "-" ? "<stdout>" : path)
           << ": error: cannot write the file: " << reason << "\n";
    return failure();
  };
  auto fill = [&](raw_fd_ostream &os) {
    LogicalResult result = write(os);
    os.flush();
    std::error_code error = os.error();
    os.clear_error();
    return error ? refuse(error.message()) : result;
  };
  if (path == "-")
    return fill(outs());

  // A device or a pipe cannot be replaced.
  sys::fs::file_status status;
  bool exists = !sys::fs::status(path, status);
  if (exists && !sys::fs::is_regular_file(status)) {
    std::error_code error;
    raw_fd_ostream os(path, error);
    return error ? refuse(error.message()) : fill(os);
  }

  // Replace what a symbolic link points to, rather than the link.
  SmallString<128> target(path);
  if (exists) {
    if (std::error_code error =
            sys::fs::access(path, sys::fs::AccessMode::Write))
      return refuse(error.message());
    if (std::error_code error = sys::fs::real_path(path, target))
      return refuse(error.message());
  }
  // sys::fs::TempFile would replace each `%` in the path, even in a folder.
  SmallString<128> temporary;
  int descriptor = -1;
  std::error_code error;
  for (unsigned attempt = 0;; ++attempt) {
    temporary = target;
    temporary += ".tmp" + utostr(attempt);
    error = sys::fs::openFileForWrite(
        temporary, descriptor, sys::fs::CD_CreateNew, sys::fs::OF_None,
        isExecutable ? sys::fs::all_all
                     : sys::fs::all_read | sys::fs::all_write);
    if (error != std::errc::file_exists)
      break;
  }
  if (error)
    return refuse(error.message());
  sys::RemoveFileOnSignal(temporary);
  llvm::scope_exit cleanUp([&] {
    // After the rename there is nothing left to remove.
    std::ignore = sys::fs::remove(temporary);
    sys::DontRemoveFileOnSignal(temporary);
  });

  raw_fd_ostream os(descriptor, /*shouldClose=*/true);
  if (failed(fill(os)))
    return failure();
  if (exists && !isExecutable)
    error = sys::fs::setPermissions(descriptor, status.permissions());
  if (!error)
    error = sys::fs::rename(temporary, target);
  return error ? refuse(error.message()) : success();
}
