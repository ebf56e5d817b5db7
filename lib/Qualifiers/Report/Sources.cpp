//===- Sources.cpp - The analysed files, read again -----------------------===//

#include "lib/Qualifiers/Report/Sources.h"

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

Sources::Line Sources::getLine(Id id) {
  const Site &site = program.sites[id];
  unsigned indent = site.column - 1;
  std::optional<StringRef> contents = getContents(site.file);
  if (!contents || site.offset > contents->size() || indent > site.offset)
    return {"", indent};
  StringRef text =
      contents->drop_front(site.offset - indent).take_until([](char c) {
        return c == '\n' || c == '\r';
      });
  constexpr StringLiteral byteOrderMark = "\xEF\xBB\xBF";
  if (indent >= byteOrderMark.size() && text.consume_front(byteOrderMark))
    indent -= byteOrderMark.size();
  return {text, indent};
}

std::optional<StringRef> subtype::qualifiers::getPathBelow(StringRef folder,
                                                           StringRef path) {
  if (path.consume_front(folder.rtrim('/')) &&
      (path.empty() || path.consume_front("/")))
    return path;
  return std::nullopt;
}

StringRef Sources::getRelativePath(Id file) const {
  StringRef path = program.strings[program.files[file].path];
  return getPathBelow(root, path).value_or(path);
}
