//===- ErasedVerifierTest.cpp - Faults in the erased program --------------===//

#include "lib/Conversion/Erase/ErasedIR.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Parser/Parser.h"
#include "gtest/gtest.h"

using namespace mlir;
using namespace subtype;

/// Returns the last error for a definition `@f(%x)` with this body. In it, `!w`
/// is a word.
static std::string findError(const std::string &body) {
  MLIRContext context(MLIRContext::Threading::DISABLED);
  context.loadDialect<SubtypeDialect, arith::ArithDialect>();
  std::string error;
  ScopedDiagnosticHandler handler(
      &context, [&](Diagnostic &diagnostic) { error = diagnostic.str(); });
  auto module = parseSourceString<ModuleOp>(
      "!w = !subtype.unknown subtype.def @f(%x) {" + body + "}",
      ParserConfig(&context, /*verifyAfterParse=*/false));
  if (!module)
    return error;
  auto definition = cast<DefOp>(module->getBody()->front());
  Definitions definitions;
  definitions[definition.getSymNameAttr()] = definition;
  return succeeded(verifyErased(definition, definitions)) ? "" : error;
}

static void expectFault(const std::string &ops, const std::string &fault) {
  EXPECT_EQ(findError(ops + " subtype.yield %x"),
            "internal error: after erasure, '" + fault);
}

TEST(ErasedVerifierTest, AcceptsWhatOnlyErasedIRAllows) {
  EXPECT_EQ(findError(R"(
    %even = subtype.lambda(%a) { subtype.yield %odd } attributes {subtype.recursive}
    %odd = subtype.lambda(%a) { subtype.yield %even } attributes {subtype.recursive}
    %self = subtype.ref @f
    %field = "subtype.get"(%x, %self) {label = ""} : (!w, !w) -> !w
    subtype.yield %field)"),
            "");
}

TEST(ErasedVerifierTest, RefusesWhatErasureShouldHaveRemoved) {
  expectFault("%y = subtype.let { subtype.yield %x }",
              "subtype.let' is still there");
  expectFault("%y = subtype.get a(%x)",
              "subtype.get' has the wrong number of operands");
  expectFault("%y = subtype.ref @g", "subtype.ref' names no erased definition");
}

TEST(ErasedVerifierTest, RefusesBrokenStructure) {
  expectFault(
      "%y = subtype.lambda(%a) { subtype.yield %z } %z = subtype.tuple()",
      "subtype.yield' uses a value that is not defined there");
  expectFault("%y = subtype.delay { %z = subtype.tuple() }",
              "subtype.delay' has a region that does not yield");
  expectFault(R"(%y = "subtype.lambda"() ({ subtype.yield %x }) : () -> !w)",
              "subtype.lambda' has the wrong regions or parameters");
  expectFault("subtype.yield %x",
              "subtype.yield' does not end one of our regions");
  expectFault(R"(%y = "arith.addi"(%x, %x) : (!w, !w) -> i64)",
              "arith.addi' is no longer valid");
}
