//===- Link.cpp - Writing a native executable -----------------------------===//

#include "lib/Execution/Compile.h"
#include "lib/Support/Files.h"
#include "mlir/IR/Diagnostics.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"
#include "llvm/Support/Program.h"

using namespace llvm;
using namespace subtype;

/// Looks beside this tool, which covers a build tree and a moved installation,
/// and then where the archive was built.
static Expected<std::string> findRuntime() {
  std::string tool =
      sys::fs::getMainExecutable("", reinterpret_cast<void *>(&findRuntime));
  SmallString<128> path(sys::path::parent_path(sys::path::parent_path(tool)));
  sys::path::append(path, "lib", sys::path::filename(SUBTYPE_BUILT_RUNTIME));
  for (StringRef candidate : {path.str(), StringRef(SUBTYPE_BUILT_RUNTIME)})
    if (sys::fs::exists(candidate))
      return candidate.str();
  return createStringError("the runtime '" + path + "' is missing");
}

/// Returns the C compiler's path, followed by any flags that `CC` gives it.
static Expected<SmallVector<std::string>> findCompiler() {
  std::string chosen = sys::Process::GetEnv("CC").value_or("");
  SmallVector<StringRef> words;
  SplitString(chosen, words);
  SmallVector<std::string> command(words.begin(), words.end());
  SmallVector<StringRef> names = {"cc", "clang-22", "clang", "gcc"};
  if (words.empty())
    command.emplace_back();
  else
    names = {words.front()};
  for (StringRef name : names) {
    if (ErrorOr<std::string> path = sys::findProgramByName(name)) {
      command.front() = *path;
      return command;
    }
  }
  return createStringError("the C compiler '" + names.front() +
                           "', which links programs, was not found");
}

static std::string getAbsolutePath(StringRef path) {
  SmallString<128> absolute(path);
  (void)sys::fs::make_absolute(absolute);
  return std::string(absolute);
}

/// Links in `folder` and returns the bytes of the executable.
static BufferOrError link(StringRef object, StringRef folder,
                          const ExecutionOptions &options) {
  Expected<std::string> runtime = findRuntime();
  if (!runtime)
    return runtime.takeError();
  Expected<SmallVector<std::string>> command = findCompiler();
  if (!command)
    return command.takeError();

  std::string input = (folder + "/program.o").str();
  std::string output = (folder + "/program").str();
  std::string log = (folder + "/log").str();
  if (Error error = writeToOutput(input, [&](raw_ostream &os) {
        os << object;
        return Error::success();
      }))
    return error;

  command->append({input, *runtime, "-o", output});
  for (const std::string &library : options.libraries)
    command->push_back(getAbsolutePath(library));
  command->append({"-lgc", "-lm"});
  SmallVector<StringRef> arguments(command->begin(), command->end());
  std::string reason;
  if (sys::ExecuteAndWait(arguments.front(), arguments, std::nullopt,
                          {StringRef(), StringRef(log), StringRef(log)}, 0, 0,
                          &reason) != 0) {
    if (auto text = MemoryBuffer::getFile(log))
      reason += (*text)->getBuffer().rtrim();
    return createStringError("'" + arguments.front() + "' failed" +
                             (reason.empty() ? "" : ": ") + reason);
  }
  return errorOrToExpected(MemoryBuffer::getFile(output));
}

static BufferOrError link(StringRef object, const ExecutionOptions &options) {
  SmallString<128> folder;
  if (std::error_code code = sys::fs::createUniqueDirectory("subtype", folder))
    return createStringError("cannot make a temporary folder: " +
                             code.message());
  BufferOrError executable = link(object, folder, options);
  (void)sys::fs::remove_directories(folder);
  return executable;
}

LogicalResult subtype::buildExecutable(mlir::ModuleOp module, StringRef path,
                                       const ExecutionOptions &options) {
  auto object = compileToObject(module, options, /*forThisMachine=*/false);
  if (failed(object))
    return failure();
  BufferOrError executable = link({object->data(), object->size()}, options);
  if (!executable) {
    // As for any other output, the file takes the place of a source position.
    errs() << path << ": error: cannot link the program: "
           << toString(executable.takeError()) << '\n';
    return failure();
  }
  auto write = [&](raw_ostream &os) {
    os << (*executable)->getBuffer();
    return success();
  };
  return writeFileAtomically(path, write, /*isExecutable=*/true);
}
