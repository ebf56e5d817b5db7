//===- SupportTest.cpp - Decoding and suggestions -------------------------===//

#include "lib/Support/Files.h"
#include "lib/Support/Suggestion.h"

#include "gtest/gtest.h"

using namespace subtype;
using namespace std::string_literals;

/// The decoded text, or else the error.
static std::string decode(const std::string &bytes) {
  BufferOrError text =
      decodeSource(llvm::MemoryBuffer::getMemBufferCopy(bytes, "f"));
  return text ? (*text)->getBuffer().str() : llvm::toString(text.takeError());
}

static std::string suggest(llvm::StringRef unknown,
                           std::initializer_list<llvm::StringRef> candidates) {
  Suggestion suggestion(unknown);
  for (llvm::StringRef candidate : candidates)
    suggestion.consider(candidate);
  return suggestion.getHint();
}

TEST(DecodingTest, EveryFormGivesTheCleanText) {
  EXPECT_EQ(decode(""), "");
  EXPECT_EQ(decode("\xEF\xBB\xBFx\r\ny\rz"), "x\ny\nz");
  EXPECT_EQ(decode("#!/usr/bin/env subtypec\r\nx"), "\nx");
  EXPECT_EQ(decode("#!no line end"), "");
  EXPECT_EQ(decode("\xFF\xFEx\0\xE9\0\x3D\xD8\x00\xDE"s), "x\u00E9\U0001F600");
  EXPECT_EQ(decode("\xFE\xFF\0x\0\r\0\n"s), "x\n");
  EXPECT_EQ(decode("x\0y\0"s), "xy");
  EXPECT_EQ(decode("\xFF\xFE\0\0x\0\0\0"s), "x");
}

TEST(DecodingTest, FaultsAreLocated) {
  EXPECT_EQ(decode("x\ncaf\xE9"),
            "f:2:4: error: byte 0xE9 is not valid UTF-8; the file seems to be "
            "in a legacy encoding such as Windows-1252 or ISO-8859-1 "
            "(Latin-1), so save it as UTF-8");
  EXPECT_EQ(decode("xy\0"s),
            "f:1:3: error: the file contains a zero byte, so it is not text");
  EXPECT_EQ(decode("\xFF\xFEx\0y"s),
            "f:1:2: error: the file is not valid UTF-16");
  EXPECT_EQ(decode("\xFF\xFE\x00\xDC"s),
            "f:1:1: error: the file is not valid UTF-16");
}

TEST(SuggestionTest, NamesOnlyNearMisses) {
  EXPECT_EQ(suggest("distanse", {"instance", "distance"}),
            "; did you mean 'distance'?");
  EXPECT_EQ(suggest("mpa", {"map"}), "; did you mean 'map'?");
  EXPECT_EQ(suggest("ok", {"Ok"}), "; did you mean 'Ok'?");
  EXPECT_EQ(suggest("fold", {"foldr", "foldl"}), "; did you mean 'foldl'?");
  EXPECT_EQ(suggest("x", {"y"}), "");
  EXPECT_EQ(suggest("missing", {"length"}), "");
}
