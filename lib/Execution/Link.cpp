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

/// Runs the C compiler, whose messages go to a file in `folder`.
static Error runCompiler(ArrayRef<std::string> arguments, StringRef folder) {
  Expected<SmallVector<std::string>> compiler = findCompiler();
  if (!compiler)
    return compiler.takeError();
  SmallVector<StringRef> command(compiler->begin(), compiler->end());
  command.append(arguments.begin(), arguments.end());
  std::string log = (folder + "/log").str(), reason;
  if (sys::ExecuteAndWait(command.front(), command, std::nullopt,
                          {StringRef(), StringRef(log), StringRef(log)}, 0, 0,
                          &reason) == 0)
    return Error::success();
  if (auto text = MemoryBuffer::getFile(log))
    reason += (*text)->getBuffer().rtrim();
  return createStringError("'" + command.front() + "' failed" +
                           (reason.empty() ? "" : ": ") + reason);
}

/// Adds the arguments that link `library` so that the program finds it where it
/// is now. The linker records its path only if it has no SONAME.
static Error addLibrary(const Libraries::Library &library, StringRef folder,
                        SmallVectorImpl<std::string> &arguments) {
  StringRef home = sys::path::parent_path(library.path);
  bool hasSoname = !library.soname.empty();
  if (hasSoname && !home.contains(':') &&
      sys::fs::equivalent(home + "/" + library.soname, library.path)) {
    arguments.append({"-Xlinker", "-rpath", "-Xlinker", home.str()});
  } else if (hasSoname) {
    // No search would find it. An empty library whose SONAME is the path makes
    // the loader open that file first, and then know it by its own SONAME too.
    std::string stub = (folder + "/" + Twine(arguments.size()) + ".so").str();
    if (Error error =
            runCompiler({"-shared", "-nostdlib", "-xc", "/dev/null", "-Xlinker",
                         "-soname", "-Xlinker", library.path, "-o", stub},
                        folder))
      return error;
    arguments.push_back(stub);
  }
  arguments.push_back(library.path);
  return Error::success();
}

/// Links in `folder` and returns the bytes of the executable.
static BufferOrError link(const CompiledProgram &program, StringRef folder) {
  Expected<std::string> runtime = findRuntime();
  if (!runtime)
    return runtime.takeError();
  std::string input = (folder + "/program.o").str();
  std::string output = (folder + "/program").str();
  if (Error error = writeToOutput(input, [&](raw_ostream &os) {
        os << program.object;
        return Error::success();
      }))
    return error;

  // A library is loaded even if nothing calls it, as it is under the JIT.
  SmallVector<std::string> arguments = {input, *runtime, "-o", output,
                                        "-Wl,--push-state,--no-as-needed"};
  for (const Libraries::Library &library : program.libraries.getUserLibraries())
    if (Error error = addLibrary(library, folder, arguments))
      return error;
  // The runtime comes again for the sake of libraries that call it.
  arguments.append({"-Wl,--pop-state", *runtime, "-lgc", "-lm"});
  if (Error error = runCompiler(arguments, folder))
    return error;
  return errorOrToExpected(MemoryBuffer::getFile(output));
}

static BufferOrError link(const CompiledProgram &program) {
  SmallString<128> folder;
  if (std::error_code code = sys::fs::createUniqueDirectory("subtype", folder))
    return createStringError("cannot make a temporary folder: " +
                             code.message());
  BufferOrError executable = link(program, folder);
  (void)sys::fs::remove_directories(folder);
  return executable;
}

LogicalResult subtype::buildExecutable(mlir::ModuleOp module, StringRef path,
                                       const ExecutionOptions &options) {
  auto program = compileToObject(module, options, /*forThisMachine=*/false);
  if (failed(program))
    return failure();
  BufferOrError executable = link(*program);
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
