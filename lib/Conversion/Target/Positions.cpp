//===- Positions.cpp - Where run-time errors are reported -----------------===//

#include "lib/Conversion/Target/Positions.h"

#include "lib/Runtime/Runtime.h"

using namespace mlir;
using namespace subtype;

static constexpr StringLiteral unknownFile = "<unknown>";

Positions::Positions(ModuleOp module) : fileTable(unknownFile.str() + '\0') {
  auto getFile = [](Operation *op) {
    auto position = op->getLoc()->findInstanceOf<FileLineColRange>();
    return position ? position.getFilename() : StringAttr();
  };
  for (DefOp op : module.getOps<DefOp>())
    if (StringAttr file = getFile(op);
        op.isPrivate() && (op.getSymName().starts_with("Prelude.") ||
                           (file && file.strref().starts_with("<library>/"))))
      preludeFiles.insert(file);
  // Printing a module and reading it back may put everything in one file.
  for (DefOp op : module.getOps<DefOp>())
    if (op.isPublic())
      preludeFiles.erase(getFile(op));
}

FileLineColRange Positions::findUserPosition(Location location) const {
  FileLineColRange found;
  location->walk([&](Location part) {
    auto position = dyn_cast<FileLineColRange>(part);
    if (!position || preludeFiles.contains(position.getFilename()))
      return WalkResult::advance();
    found = position;
    return WalkResult::interrupt();
  });
  return found;
}

uint64_t Positions::encode(FileLineColRange position) {
  if (!position)
    return 0;
  auto [entry, isNew] =
      fileOffsets.try_emplace(position.getFilename(), fileTable.size());
  if (isNew)
    fileTable += position.getFilename().str() + '\0';
  auto append = [](uint64_t packed, uint64_t field, unsigned bits) {
    return packed << bits | std::min(field, (uint64_t(1) << bits) - 1);
  };
  return append(append(entry->second, position.getStartLine(), SubtypeLineBits),
                position.getStartColumn(), SubtypeColumnBits);
}

std::string Positions::describe(Location location) const {
  FileLineColRange position = findUserPosition(location);
  if (!position)
    return unknownFile.str();
  return (position.getFilename().strref() + ":" +
          Twine(position.getStartLine()) + ":" +
          Twine(position.getStartColumn()))
      .str();
}
