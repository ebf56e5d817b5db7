//===- Obstacles.cpp - What keeps one slot from changing ------------------===//

#include "lib/Qualifiers/Checks/Obstacles.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using namespace subtype::qualifiers;

static StringRef describe(Obstacle obstacle) {
  switch (obstacle) {
  case Obstacle::None:
  case Obstacle::Unknown:
    return "its summary says so, in a format that gives no reason";
  case Obstacle::Use:
    return "this use needs it without const";
  case Obstacle::Inspected:
    return "its type is looked at here";
  case Obstacle::Unused:
    return "the function does not use it";
  case Obstacle::Laundered:
    return "it would come back without the const";
  case Obstacle::Borrowed:
    return "it outlives the call here, and const would let a temporary in";
  case Obstacle::Spelling:
    return "a typedef, a macro or a template has a part in its type";
  case Obstacle::SharedSpecifiers:
    return "another variable is declared with it";
  case Obstacle::Dropped:
    return "a macro drops this mention, which another configuration may keep";
  case Obstacle::Output:
    return "this attribute says that it is written";
  case Obstacle::Signature:
    return "the language, the linker or a library fixes the signature";
  case Obstacle::Virtual:
    return "the function is virtual";
  case Obstacle::Address:
    return "the function's address is taken, or it is specialised";
  case Obstacle::Overload:
    return "calls might move to or from this overload";
  case Obstacle::Conversion:
    return "it would change which conversions apply";
  case Obstacle::Trait:
    return "a template asks whether such a call is valid";
  }
  llvm_unreachable("unknown obstacle");
}

Obstacles::Obstacles(const Summary &program, const ConstPolicy &policy)
    : program(program), policy(policy),
      suppressed(program, getReportedName(constCheckName)),
      units(program.files.size()) {
  for (const Symbol &symbol : program.symbols)
    if (symbol.overloadKey != noId)
      ++overloads[symbol.overloadKey];
  for (const Compilation &compilation : program.compilations)
    for (auto [file] : compilation.inclusions)
      units[file].push_back(compilation.unit);

  // Text that any inclusion compiles has been analysed like the rest.
  DenseMap<std::pair<Id, uint32_t>, size_t> skips;
  for (const Omission &omission : program.omissions)
    ++skips[program.getPosition(omission.site)];
  DenseSet<std::pair<Id, uint32_t>> seen;
  for (const auto &[site, slots] : program.omissions) {
    auto position = program.getPosition(site);
    if (skips[position] < units[position.first].size())
      continue;
    for (auto [slot] : slots)
      omittedSlots.try_emplace(slot, site);
    if (seen.insert(position).second)
      for (StringRef name : split(program.getSubject(site), ' '))
        omittedNames[name].push_back(site);
  }
}

bool Obstacles::shareUnit(Id firstFile, Id secondFile) const {
  return any_of(units[firstFile], [&](uint32_t unit) {
    return binary_search(units[secondFile], unit);
  });
}

std::optional<Remark> Obstacles::findInFunction(const Slot &slot) const {
  const Symbol &symbol = program.symbols[slot.function];
  if (slot.parameter == objectParameter && !policy.wantsMethods)
    return Remark{slot.site, "member functions change only with --methods"};
  if (slot.parameter == objectParameter && slot.returnsMutable)
    return Remark{slot.site, "a const object would give out what is not const"};
  if (slot.kind == SlotKind::Defined && slot.isExported && policy.keepsExported)
    return Remark{slot.site, "the function is exported"};
  if (symbol.overloadKey != noId && overloads.lookup(symbol.overloadKey) > 1)
    return Remark{slot.site, "an overload differs from it only in const"};

  SmallVector<StringRef> parts(split(program.getName(slot.function), "::"));
  StringRef name = parts.back();
  StringRef word = name.take_while(
      [](char c) { return isAlnum(c) || c == '_' || c == '$' || !isASCII(c); });
  Id file = program.sites[slot.site].file;
  bool isExternal = symbol.linkName != noId;
  if (auto found = omittedNames.find(word); found != omittedNames.end())
    for (Id site : found->second)
      if (isExternal || shareUnit(file, program.sites[site].file))
        return Remark{
            site, "this text, which no unit compiles, relies on the signature"};

  // Other files can define a static function only if a header declares it.
  if (!isExternal &&
      (slot.kind == SlotKind::Defined ||
       any_of(program.compilations,
              [&](const Compilation &each) { return each.source == file; })))
    return std::nullopt;
  SmallVector<std::string> keys;
  if (parts.size() == 1 || symbol.overloadKey != noId)
    keys.push_back(word.str());
  if (parts.size() > 1)
    append_values(keys, (parts.end()[-2] + "::" + word).str(),
                  (parts.end()[-2] + "::*").str());
  for (const std::string &key : keys)
    if (auto found = policy.namedElsewhere.find(key);
        found != policy.namedElsewhere.end())
      return Remark{slot.site,
                    found->second +
                        ", which no unit compiles, relies on the signature"};
  return std::nullopt;
}

std::optional<Remark> Obstacles::find(Id id) const {
  const Slot &slot = program.slots[id];
  if (slot.obstacle != Obstacle::None)
    return Remark{slot.cause == noId ? slot.site : slot.cause,
                  describe(slot.obstacle).str()};
  if (auto found = omittedSlots.find(id); found != omittedSlots.end())
    return Remark{found->second,
                  "this text, which no unit compiles, may use it"};
  if (slot.kind == SlotKind::Argument)
    return std::nullopt;
  if (suppressed.contains(slot.site))
    return Remark{slot.site, "a NOLINT comment covers it"};
  Id file = program.sites[slot.edit == noId ? slot.site : slot.edit].file;
  if (program.files[file].isGenerated)
    return Remark{slot.site, "this file is generated"};
  if (file < policy.frozenFiles.size() && !policy.frozenFiles[file].empty())
    return Remark{slot.site, policy.frozenFiles[file].str()};
  return slot.isParameter() ? findInFunction(slot) : std::nullopt;
}
