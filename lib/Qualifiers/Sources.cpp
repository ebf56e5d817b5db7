//===- Sources.cpp - The analysed files, read again -----------------------===//

#include "lib/Qualifiers/Sources.h"

#include "llvm/Support/FileSystem.h"

using namespace llvm;
using namespace subtype::qualifiers;

std::optional<StringRef> Sources::getContents(Id file) {
  auto [entry, isNew] = buffers.try_emplace(file);
  StringRef path = program.strings[program.files[file].path];
  if (isNew && sys::fs::is_regular_file(path)) {
    auto buffer = MemoryBuffer::getFile(path);
    if (buffer &&
        hashContents((*buffer)->getBuffer()) == program.files[file].hash)
      entry->second = std::move(*buffer);
  }
  if (!entry->second)
    return std::nullopt;
  return entry->second->getBuffer();
}

std::optional<StringRef> Sources::getLine(Id id) {
  const Site &site = program.sites[id];
  std::optional<StringRef> contents = getContents(site.file);
  if (!contents || site.offset > contents->size() ||
      site.column - 1 > site.offset)
    return std::nullopt;
  return contents->drop_front(site.offset - (site.column - 1))
      .take_until([](char c) { return c == '\n' || c == '\r'; });
}
