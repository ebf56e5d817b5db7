//===- InvariantsTest.cpp - What only a builder can get wrong -------------===//

#include "test/Unit/Dialect/DialectTest.h"

#include "mlir/IR/Verifier.h"

using namespace mlir;
using namespace subtype;

TEST_F(DialectTest, RefusesMalformedRecords) {
  auto refuse = [&](ArrayRef<StringAttr> labels, ArrayRef<Type> fields,
                    Type tail) {
    errors.clear();
    EXPECT_TRUE(failed(
        RecordType::verify([&] { return emitError(UnknownLoc::get(&context)); },
                           labels, fields, tail)));
    return errors;
  };
  Type field = type("i32");
  EXPECT_EQ(refuse(name("x"), {}, {}),
            "a record needs one type for each label");
  EXPECT_EQ(refuse({name("y"), name("x")}, {field, field}, {}),
            "the labels of a record must be sorted and distinct");
  EXPECT_EQ(refuse(name("x"), field, type("{y: i32}")),
            "a record must add fields to a tail that is no record");
}

TEST_F(DialectTest, RefusesMalformedConstraints) {
  EXPECT_TRUE(failed(ConstraintAttr::verify(
      [&] { return emitError(UnknownLoc::get(&context)); },
      ConstraintKind::Subtype, {}, type("i32"))));
  EXPECT_EQ(errors, "malformed 'subtype' constraint");
}

TEST_F(DialectTest, RefusesNullOperandsInExplicitIR) {
  parse(R"(module attributes {subtype.explicit} {
    subtype.def @id(%x: i32) : i32 -> i32 { subtype.yield %x : i32 }
  })");
  context.printOpOnDiagnostic(false);
  module->walk([](YieldOp yield) { yield->dropAllReferences(); });
  EXPECT_TRUE(failed(verify(*module)));
  EXPECT_EQ(errors, "null operand found");
}
