//===- Frontend.cpp - Loading a program and its imports -------------------===//

#include "lib/Frontend/Frontend.h"

#include "lib/Frontend/Library/Library.h"
#include "lib/Frontend/Lower/Lowering.h"
#include "lib/Frontend/Syntax/Parse.h"
#include "lib/Support/Files.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/SourceMgr.h"

using namespace llvm;
using namespace subtype;
using namespace subtype::frontend;

namespace {

class Loader {
public:
  Loader(Program &program, SourceMgr &sources, const FrontendOptions &options)
      : program(program), sources(sources), options(options) {}

  /// Parses and declares a unit, after those that it imports.
  Unit *load(StringRef name, ArrayRef<unsigned> buffers, bool isShipped);
  /// Returns null if the library has no such module.
  Unit *loadShipped(StringRef name);

private:
  Unit *import(const Node *node, StringRef importer, bool isShipped);
  std::string findFile(StringRef name, StringRef importer);

  Program &program;
  SourceMgr &sources;
  const FrontendOptions &options;
  /// Null while a module is being loaded.
  StringMap<Unit *> modules;
};

} // namespace

Unit *Loader::loadShipped(StringRef name) {
  SmallVector<unsigned> buffers;
  for (const LibraryFile &file : getLibraryFiles())
    if (file.module == name)
      buffers.push_back(sources.AddNewSourceBuffer(
          MemoryBuffer::getMemBuffer(file.text, file.path), SMLoc()));
  return buffers.empty() ? nullptr : load(name, buffers, /*isShipped=*/true);
}

/// Returns the path of module `name`, or nothing.
std::string Loader::findFile(StringRef name, StringRef importer) {
  std::string relative = name.str();
  replace(relative, '.', '/');
  SmallVector<StringRef> folders = {sys::path::parent_path(importer)};
  append_range(folders, options.includeDirectories);
  for (StringRef folder : folders) {
    SmallString<128> path = folder;
    sys::path::append(path, relative + ".sub");
    if (sys::fs::exists(path))
      return path.str().str();
  }
  return "";
}

Unit *Loader::import(const Node *node, StringRef importer, bool isShipped) {
  StringRef name = node->name->text;
  auto fail = [&](const Twine &message) {
    program.error(node->position, message);
    program.takeFault();
    return nullptr;
  };
  if (auto known = modules.find(name); known != modules.end())
    return known->second ? known->second
                         : fail("the module '" + name + "' imports itself");

  std::string path = isShipped ? "" : findFile(name, importer);
  if (path.empty()) {
    Unit *unit = loadShipped(name);
    return unit ? unit
                : fail("cannot find the module '" + name +
                       "' beside this file, under -I or in the library");
  }
  BufferOrError buffer = readSourceFile(path);
  if (!buffer) {
    // That message is a whole diagnostic, about the imported file.
    std::string reason = toString(buffer.takeError());
    return fail("cannot import '" + path +
                "': " + StringRef(reason).rsplit("error: ").second);
  }
  return load(name, sources.AddNewSourceBuffer(std::move(*buffer), SMLoc()),
              /*isShipped=*/false);
}

Unit *Loader::load(StringRef name, ArrayRef<unsigned> buffers, bool isShipped) {
  modules[name] = nullptr;
  auto unit = std::make_unique<Unit>();
  unit->name = name;
  unit->isShipped = isShipped;
  std::optional<std::vector<const Node *>> exports;
  StringRef path;
  for (unsigned id : buffers) {
    const MemoryBuffer *buffer = sources.getMemoryBuffer(id);
    path = buffer->getBufferIdentifier();
    unit->file = program.addFile(path);
    ParsedFile parsed = parseFile(buffer->getBuffer(), unit->file,
                                  program.names, program.syntax);
    for (const SyntaxError &error : parsed.errors) {
      program.error(error.position, error.message);
      program.takeFault();
    }
    unit->hasLostImport |= parsed.lostImport;
    append_range(unit->lostDeclarations, parsed.lostDeclarations);
    append_range(unit->declarations, parsed.declarations);
    if (parsed.exports)
      append_range(exports ? *exports : exports.emplace(),
                   parsed.exports->children);
  }

  Unit *prelude = modules.lookup("Prelude");
  for (const Node *node : unit->declarations) {
    if (!node->is(NodeKind::Import))
      continue;
    Unit *imported = import(node, path, isShipped);
    unit->hasLostImport |= !imported;
    if (imported)
      unit->imports.push_back({imported, node});
    if (imported == prelude)
      prelude = nullptr;
  }
  if (prelude)
    unit->imports.push_back({prelude, nullptr});

  Unit *result = program.units.emplace_back(std::move(unit)).get();
  program.declare(*result,
                  exports ? std::optional<Nodes>(*exports) : std::nullopt);
  return modules[name] = result;
}

/// Type errors quote the function that made a demand. If that is a hidden one,
/// they should quote the syntax that it stands for.
static void nameAfterSyntax(Program &program) {
  static constexpr std::pair<StringLiteral, StringLiteral> names[] = {
      {"perform", "do"},
      {"gather", "<-"},
      {"poke", ":="},
      {"runMain", "main"},
      {"runObjects", "Objects.main"}};
  for (auto [hidden, syntax] : names)
    program.getBuiltin(hidden)->symbol = program.getString("Prelude." + syntax);
}

FrontendResult subtype::lowerProgram(SourceMgr &sources,
                                     mlir::MLIRContext *context,
                                     const FrontendOptions &options) {
  context->loadDialect<SubtypeDialect>();
  Program program(context);
  Loader loader(program, sources, options);
  loader.loadShipped("Prelude");
  nameAfterSyntax(program);
  program.getBuiltin("difference")->isExported = false;
  Unit *root = loader.load("", sources.getMainFileID(), /*isShipped=*/false);
  FrontendResult result;
  result.module =
      mlir::ModuleOp::create(program.getLocation({root->file, 1, 1}));
  Lowering(program, options, *result.module).run();
  result.hasErrors = program.getErrorCount();
  for (auto &unit : program.units)
    for (ArrayRef<Name *> names : unit->lostDeclarations)
      result.lostDeclarations.push_back(program.guessSymbols(*unit, names));
  return result;
}
