//===- Decoding.cpp - From bytes to text that is safe to parse ------------===//

#include "lib/Support/Files.h"
#include "lib/Support/Stack.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"

using namespace llvm;
using namespace subtype;

/// Returns an error at the position in file `name` that follows `before`.
static Error makeError(StringRef name, StringRef before, const Twine &message) {
  size_t column = before.size() - (before.rfind('\n') + 1) + 1;
  return createStringError(name + ":" + Twine(before.count('\n') + 1) + ":" +
                           Twine(column) + ": error: " + message);
}

namespace {
struct Encoding {
  unsigned unitSize = 1;
  bool bigEndian = false;
};
} // namespace

/// Finds the encoding, and drops a byte-order mark from `bytes`.
static Encoding detectEncoding(StringRef &bytes) {
  if (bytes.consume_front(StringRef("\xFF\xFE\0\0", 4)))
    return {4, false};
  if (bytes.consume_front(StringRef("\0\0\xFE\xFF", 4)))
    return {4, true};
  if (bytes.consume_front("\xFF\xFE"))
    return {2, false};
  if (bytes.consume_front("\xFE\xFF"))
    return {2, true};
  if (bytes.consume_front("\xEF\xBB\xBF"))
    return {};
  // Without a mark, UTF-16 shows in the zero bytes of ASCII characters.
  if (bytes.size() >= 4 && !bytes[0] == !bytes[2] && !bytes[1] == !bytes[3] &&
      !bytes[0] != !bytes[1])
    return {2, !bytes[0]};
  return {};
}

/// Appends UTF-16 or UTF-32 `bytes` to `text`, up to the first faulty unit.
static bool convertToUTF8(StringRef bytes, Encoding encoding,
                          std::string &text) {
  auto takeUnit = [&] {
    uint32_t unit = 0;
    for (unsigned i = 0; i < encoding.unitSize; ++i)
      unit = unit << 8 |
             uint8_t(bytes[encoding.bigEndian ? i : encoding.unitSize - 1 - i]);
    bytes = bytes.drop_front(encoding.unitSize);
    return unit;
  };
  while (bytes.size() >= encoding.unitSize) {
    uint32_t point = takeUnit();
    if (encoding.unitSize == 2 && (point & 0xFC00) == 0xD800 &&
        bytes.size() >= 2) {
      uint32_t low = takeUnit();
      if ((low & 0xFC00) != 0xDC00)
        return false;
      point = 0x10000 + ((point & 0x3FF) << 10) + (low & 0x3FF);
    }
    char encoded[UNI_MAX_UTF8_BYTES_PER_CODE_POINT];
    char *end = encoded;
    if (!ConvertCodePointToUTF8(point, end))
      return false;
    text.append(encoded, end);
  }
  return bytes.empty();
}

static Error checkUTF8(StringRef name, StringRef text) {
  size_t zero = text.find('\0');
  const UTF8 *position = text.bytes_begin();
  if (zero != StringRef::npos)
    return makeError(name, text.take_front(zero),
                     "the file contains a zero byte, so it is not text");
  if (isASCII(text) || isLegalUTF8String(&position, text.bytes_end()))
    return Error::success();
  return makeError(name, text.take_front(position - text.bytes_begin()),
                   "byte 0x" + utohexstr(*position) +
                       " is not valid UTF-8; the file seems to be in a legacy "
                       "encoding such as Windows-1252 or ISO-8859-1 (Latin-1), "
                       "so save it as UTF-8");
}

BufferOrError subtype::decodeSource(std::unique_ptr<MemoryBuffer> buffer) {
  StringRef name = buffer->getBufferIdentifier();
  StringRef text = buffer->getBuffer();
  Encoding encoding = detectEncoding(text);

  std::string converted;
  if (encoding.unitSize > 1) {
    if (!convertToUTF8(text, encoding, converted))
      return makeError(name, converted,
                       "the file is not valid UTF-" +
                           Twine(encoding.unitSize * 8));
    text = converted;
  }

  std::string unixText;
  if (text.contains('\r')) {
    unixText.reserve(text.size());
    for (size_t i = 0; i < text.size(); ++i)
      if (!text.substr(i).starts_with("\r\n"))
        unixText += text[i] == '\r' ? '\n' : text[i];
    text = unixText;
  }

  if (text.starts_with("#!"))
    text = text.substr(text.find('\n'));
  if (Error error = checkUTF8(name, text))
    return error;
  if (text.data() == buffer->getBufferStart())
    return buffer;
  return MemoryBuffer::getMemBufferCopy(text, name);
}

/// Checks the depth of brackets outside strings and comments.
static Error checkNesting(const MemoryBuffer &buffer) {
  StringRef text = buffer.getBuffer();
  SmallVector<char> open;
  for (size_t i = 0; i < text.size(); ++i) {
    // The buffer ends in a zero, so there is always a next character.
    char current = text[i], next = text.data()[i + 1];
    switch (current) {
    case '"':
      for (++i; i < text.size() && text[i] != '"' && text[i] != '\n'; ++i)
        i += text[i] == '\\';
      break;
    case '/':
      if (next == '/')
        i = std::min(text.find('\n', i), text.size());
      break;
    case '-':
    case '=':
    case ':':
      i += next == '>';
      break;
    case '<':
    case '(':
    case '[':
    case '{':
      if (current != '<' || next != ':')
        open.push_back(current);
      if (open.size() > maxIRNesting)
        return makeError(buffer.getBufferIdentifier(), text.take_front(i),
                         "nesting is deeper than the limit of " +
                             Twine(maxIRNesting));
      break;
    case '>':
      if (!open.empty() && open.back() == '<')
        open.pop_back();
      break;
    case ')':
    case ']':
    case '}':
      // A `<` that is still open was a comparison, as in an affine set.
      while (!open.empty() && open.pop_back_val() == '<')
        ;
      break;
    default:
      break;
    }
  }
  return Error::success();
}

BufferOrError subtype::decodeIR(std::unique_ptr<MemoryBuffer> buffer) {
  constexpr StringLiteral bytecodeMagic = "ML\xEFR";
  if (buffer->getBuffer().starts_with(bytecodeMagic))
    return std::move(buffer);
  BufferOrError text = decodeSource(std::move(buffer));
  if (!text)
    return text;
  if (Error error = checkNesting(**text))
    return error;
  return text;
}
