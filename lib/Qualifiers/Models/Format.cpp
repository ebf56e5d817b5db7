//===- Format.cpp - The conversions of printf and scanf formats -----------===//

#include "lib/Qualifiers/Models/Format.h"

#include <optional>

using namespace llvm;
using namespace subtype::qualifiers;

/// Consumes the `2$` of `%2$s`.
static std::optional<size_t> consumePosition(StringRef &format) {
  StringRef rest = format;
  size_t position = 0;
  if (rest.consumeInteger(10, position) || !rest.consume_front("$"))
    return std::nullopt;
  format = rest;
  return position - 1;
}

SmallVector<Conversion> subtype::qualifiers::getConversions(StringRef format,
                                                            size_t count,
                                                            bool isScan) {
  SmallVector<std::optional<Conversion>> found(count);
  size_t next = 0;
  auto record = [&](std::optional<size_t> position, Conversion conversion) {
    size_t index = position ? *position : next++;
    if (index < count)
      found[index] = std::max(found[index].value_or(conversion), conversion);
  };

  while (!(format = format.split('%').second).empty()) {
    std::optional<size_t> position = consumePosition(format);
    bool isDiscarded = isScan && format.consume_front("*");
    StringRef modifiers =
        isScan ? "0123456789hljztLm" : "0123456789hljztL-+ #'.";
    while ((format = format.ltrim(modifiers)).consume_front("*"))
      record(consumePosition(format), Conversion::Number);
    if (format.empty())
      break;
    char letter = format.front();
    format = format.drop_front();
    if (letter == '[') {
      format.consume_front("^");
      format = format.substr(1).split(']').second;
    }
    if (letter == '%' || letter == 'm' || isDiscarded)
      continue;
    if (StringRef("diouxXbeEfFgGaAp").contains(letter))
      record(position, Conversion::Number);
    else if (letter == 'n')
      record(position, isScan ? Conversion::Number : Conversion::Count);
    else if (StringRef("scSC[").contains(letter))
      record(position, Conversion::Text);
    else
      break;
  }

  SmallVector<Conversion> conversions;
  for (std::optional<Conversion> conversion : found)
    conversions.push_back(conversion.value_or(Conversion::Text));
  return conversions;
}
