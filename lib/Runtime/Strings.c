//===- Strings.c - Strings, and showing values as strings -----------------===//

#include "lib/Runtime/Internal.h"

#include <inttypes.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct SubtypeStringData *allocateString(size_t length) {
  struct SubtypeStringData *string =
      subtype_allocate_bytes(sizeof *string + length + 1);
  string->length = (int64_t)length;
  string->bytes[length] = 0;
  return string;
}

SubtypeString subtype_copy_string(const char *bytes, size_t length) {
  struct SubtypeStringData *string = allocateString(length);
  memcpy(string->bytes, bytes, length);
  return string;
}

SubtypeString subtype_string_from_c(const char *bytes) {
  return bytes ? subtype_copy_string(bytes, strlen(bytes)) : allocateString(0);
}

const char *subtype_string_to_c(SubtypeString string) { return string->bytes; }

SubtypeString subtype_string_append(SubtypeString left, SubtypeString right) {
  if (!left->length || !right->length)
    return left->length ? left : right;
  struct SubtypeStringData *string =
      allocateString(left->length + right->length);
  memcpy(string->bytes, left->bytes, left->length);
  memcpy(string->bytes + left->length, right->bytes, right->length);
  return string;
}

int64_t subtype_string_compare(SubtypeString left, SubtypeString right) {
  int64_t common = left->length < right->length ? left->length : right->length;
  int64_t order = memcmp(left->bytes, right->bytes, common);
  if (order == 0)
    order = left->length - right->length;
  return (order > 0) - (order < 0);
}

static bool continuesCodePoint(char byte) { return (byte & 0xC0) == 0x80; }

int64_t subtype_string_length(SubtypeString string) {
  int64_t count = 0;
  for (int64_t i = 0; i < string->length; ++i)
    count += !continuesCodePoint(string->bytes[i]);
  return count;
}

static int64_t skipCodePoints(SubtypeString string, int64_t offset,
                              int64_t count) {
  for (; count > 0 && offset < string->length; --count) {
    ++offset;
    while (continuesCodePoint(string->bytes[offset]))
      ++offset;
  }
  return offset;
}

SubtypeString subtype_string_slice(SubtypeString string, int64_t start,
                                   int64_t count) {
  int64_t begin = skipCodePoints(string, 0, start);
  int64_t end = skipCodePoints(string, begin, count);
  return subtype_copy_string(string->bytes + begin, end - begin);
}

SubtypeString subtype_show_int(int64_t value) {
  char text[24];
  snprintf(text, sizeof text, "%" PRId64, value);
  return subtype_string_from_c(text);
}

static bool readsBack(uint64_t significand, int exponent, double value,
                      bool isSingle) {
  char text[48];
  snprintf(text, sizeof text, "%" PRIu64 "e%d", significand, exponent);
  return (isSingle ? strtof(text, NULL) : strtod(text, NULL)) == value;
}

/// Finds the shortest `significand` that, times ten to the returned power,
/// reads back as `value`, which is finite and not negative.
static int findShortestDigits(double value, bool isSingle,
                              uint64_t *significand) {
  for (int precision = 0;; ++precision) {
    char text[48], *at = text;
    snprintf(text, sizeof text, "%.*e", precision, value);
    for (*significand = 0; *at != 'e'; ++at)
      if (*at >= '0' && *at <= '9')
        *significand = *significand * 10 + (*at - '0');
    int exponent = (int)strtol(at + 1, NULL, 10) - precision;
    // Above a power of two the gap is twice as wide as below, so the next
    // decimal up may read back where the nearest does not.
    if (readsBack(*significand, exponent, value, isSingle) ||
        readsBack(++*significand, exponent, value, isSingle))
      return exponent;
  }
}

SubtypeString subtype_show_real(double value, bool isSingle) {
  if (isnan(value))
    return subtype_string_from_c("NaN");
  if (isinf(value))
    return subtype_string_from_c(value < 0 ? "-Infinity" : "Infinity");

  uint64_t significand;
  int exponent = findShortestDigits(fabs(value), isSingle, &significand);
  char digits[24], text[64];
  int count = snprintf(digits, sizeof digits, "%" PRIu64, significand);
  // How many digits stand before the point.
  int whole = count + exponent;
  const char *sign = signbit(value) ? "-" : "";
  if (whole < 0 || whole > 7)
    snprintf(text, sizeof text, "%s%c.%se%d", sign, digits[0],
             count > 1 ? digits + 1 : "0", whole - 1);
  else if (whole == 0)
    snprintf(text, sizeof text, "%s0.%s", sign, digits);
  else if (whole >= count)
    snprintf(text, sizeof text, "%s%s%.*s.0", sign, digits, whole - count,
             "000000");
  else
    snprintf(text, sizeof text, "%s%.*s.%s", sign, whole, digits,
             digits + whole);
  return subtype_string_from_c(text);
}

SubtypeString subtype_show_float(double value) {
  return subtype_show_real(value, false);
}

/// Writes the escaped form of the byte at `at` and returns its length.
static int escapeByte(const char *at, char text[static 8]) {
  static const char plain[] = "\"\\\n\t\r", escaped[] = "\"\\ntr";
  unsigned char byte = *at;
  const char *found = memchr(plain, byte, sizeof plain - 1);
  if (found)
    return snprintf(text, 8, "\\%c", escaped[found - plain]);
  if (byte < ' ' || byte == 127)
    return snprintf(text, 8, "\\%d%s", byte,
                    at[1] >= '0' && at[1] <= '9' ? "\\&" : "");
  text[0] = *at;
  return 1;
}

SubtypeString subtype_show_string(SubtypeString string) {
  char text[8];
  size_t length = 2;
  for (int64_t i = 0; i < string->length; ++i)
    length += escapeByte(string->bytes + i, text);

  struct SubtypeStringData *result = allocateString(length);
  char *end = result->bytes;
  *end++ = '"';
  for (int64_t i = 0; i < string->length; ++i) {
    int count = escapeByte(string->bytes + i, text);
    memcpy(end, text, count);
    end += count;
  }
  *end = '"';
  return result;
}
