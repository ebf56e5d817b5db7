//===- CheckTest.cpp - Inference inside a client's thread -----------------===//

#include "lib/Transforms/Typing/Check.h"
#include "test/Unit/Dialect/DialectTest.h"

#include "llvm/Support/thread.h"

TEST_F(DialectTest, RefusesToOverflowASmallStack) {
  parse("subtype.def @id(%x) { subtype.yield %x }");
  constexpr unsigned stackSize = 200 << 10;
  llvm::thread(std::optional(stackSize), [&] {
    EXPECT_TRUE(failed(subtype::checkModule(*module, {}, llvm::nulls())));
  }).join();
  EXPECT_EQ(errors, "regions nest too deeply here");
}
