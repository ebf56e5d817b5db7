//===- Shells.cpp - What a shell runs of its command line -----------------===//

#include "lib/Qualifiers/Models/Shells.h"

#include "llvm/ADT/DenseMap.h"

using namespace llvm;
using namespace subtype::qualifiers;

bool subtype::qualifiers::isShell(StringRef path) {
  StringRef name = path.substr(path.rfind('/') + 1);
  // A login shell has a dash before its name.
  name.consume_front("-");
  return is_contained({"sh", "ash", "bash", "dash", "ksh", "mksh", "zsh", "csh",
                       "tcsh", "fish"},
                      name);
}

ArrayRef<Argument>
subtype::qualifiers::getCommandWords(const Summary &program,
                                     ArrayRef<Argument> words) {
  words = words.drop_front(words.empty() ? 0 : 1);
  bool hasCommand = false, isOptionValue = false;
  for (auto [index, word] : enumerate(words)) {
    // An unknown word may be an option, unless it is due to be the command.
    if (word.literal == noId) {
      if (hasCommand && !isOptionValue)
        return words.take_front(index + 1);
      isOptionValue = false;
      continue;
    }
    StringRef text = program.strings[word.literal];
    if (std::exchange(isOptionValue, false))
      continue;
    if (!text.starts_with("-") && !text.starts_with("+")) {
      // Such a command runs its parameters.
      bool forwards = text.contains("eval") || text.starts_with("$") ||
                      text.starts_with("\"$") || text.starts_with("exec \"$");
      return forwards ? words : words.take_front(index);
    }
    bool isShort = !text.starts_with("--");
    hasCommand |= isShort && text.contains('c');
    isOptionValue =
        isShort ? text.ends_with_insensitive("o") : text.ends_with("file");
  }
  return words;
}

std::optional<std::vector<Argument>> subtype::qualifiers::getElements(
    const Body &body, ArrayRef<Instruction> instructions, Value vector,
    function_ref<bool(const Call &)> isHarmless) {
  constexpr Id longestVector = 256;
  DenseMap<Value, Id> literals, indices;
  std::vector<Argument> words;
  bool isLocal = false;
  for (auto [opcode, target, source, detail, site] : instructions) {
    if (opcode == Opcode::Literal) {
      literals[target] = detail;
    } else if (opcode == Opcode::Copy && literals.contains(source)) {
      literals[target] = Id(literals[source]);
    } else if (opcode == Opcode::Object && target == vector) {
      isLocal = true;
    } else if (opcode == Opcode::Offset && source == vector &&
               detail < longestVector) {
      indices[target] = detail;
    } else if (opcode == Opcode::Store && indices.contains(target)) {
      words.resize(std::max<size_t>(words.size(), indices[target] + 1));
      Argument &word = words[indices[target]];
      if (word.value != noValue)
        return std::nullopt;
      word = {source, Passing::ReadOnly, literals.lookup_or(source, noId)};
    } else if (source != noValue && opcode != Opcode::Load &&
               (source == vector || target == vector ||
                indices.contains(source))) {
      return std::nullopt;
    }
  }
  for (const Call &call : body.calls)
    for (const Argument &argument : call.arguments)
      if ((argument.value == vector || indices.contains(argument.value)) &&
          !isHarmless(call))
        return std::nullopt;
  return isLocal ? std::optional(std::move(words)) : std::nullopt;
}
