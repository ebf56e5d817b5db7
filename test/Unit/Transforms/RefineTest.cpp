//===- RefineTest.cpp - Refining a client's own types ---------------------===//

#include "subtype/Passes.h"
#include "test/Unit/Dialect/DialectTest.h"
#include "test/Unit/Transforms/OwnTypes.h"

#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/Pass/PassManager.h"

using namespace mlir;

namespace {
class RefineTest : public DialectTest {
protected:
  RefineTest() {
    context.allowUnregisteredDialects();
    context.loadDialect<own::OwnDialect, func::FuncDialect, scf::SCFDialect>();
  }

  /// The name and result type of each op, or else the errors.
  std::string run(std::unique_ptr<Pass> pass = subtype::createRefine()) {
    PassManager manager(&context);
    manager.addPass(std::move(pass));
    if (failed(manager.run(*module)))
      return errors;
    std::string text;
    llvm::raw_string_ostream os(text);
    module->walk([&](Operation *op) {
      for (Type type : op->getResultTypes())
        os << op->getName().stripDialect() << ":" << type << " ";
    });
    return text;
  }

  /// Elaborates the same loop with unknown types, which does not verify.
  std::string elaborateLoop(const std::string &op, const std::string &start) {
    module = parseSourceString<ModuleOp>(
        "!any = !subtype.unknown func.func @main(%n: index, %a: " + start +
            R"() {
      %x = subtype.ascribe %a : )" +
            start + R"( to ?
      %r = scf.for %i = %n to %n step %n iter_args(%p = %x) -> !any {
        %q = ")" +
            op + R"("(%p) : (!any) -> !any
        scf.yield %q : !any
      }
      return
    })",
        ParserConfig(&context, /*verifyAfterParse=*/false));
    return module ? run(subtype::createElaborate()) : errors;
  }

  /// Refines a loop that applies `op` to a value that starts at type `start`.
  std::string runLoop(const std::string &op, const std::string &start) {
    parse("func.func @main(%n: index, %a: " + start + R"() {
      %x = "other.resize"(%a) : ()" +
          start + R"() -> ui64
      %r = scf.for %i = %n to %n step %n iter_args(%p = %x) -> ui64 {
        %q = ")" +
          op + R"("(%p) : (ui64) -> ui64
        scf.yield %q : ui64
      }
      return
    })");
    std::string first = run();
    if (errors.empty())
      EXPECT_EQ(run(), first);
    return first;
  }
};
} // namespace

TEST_F(RefineTest, ComputesJoinsAndCasts) {
  parse(R"(func.func @main(%c: i1, %a: ui3) -> ui64 {
    %x = "other.resize"(%a) : (ui3) -> ui64
    %y = "own.add"(%x, %x) : (ui64, ui64) -> ui64
    %z = scf.if %c -> ui64 { scf.yield %x : ui64 } else { scf.yield %y : ui64 }
    return %z : ui64
  })");
  EXPECT_EQ(run(), "resize:ui4 add:ui4 if:ui4 resize:ui64 ");
}

TEST_F(RefineTest, WidensALoopThatGrows) {
  EXPECT_EQ(runLoop("own.add", "ui1"), "resize:ui64 add:ui64 for:ui64 ");
}

// Once the op runs at ui14, a later round finds that the loop holds only ui2.
TEST_F(RefineTest, SettlesWithAnOpThatIsNotMonotone) {
  EXPECT_EQ(runLoop("own.mirror", "ui2"), "resize:ui14 mirror:ui2 for:ui2 ");
}

TEST_F(RefineTest, ReportsTheClientsMessage) {
  EXPECT_EQ(runLoop("own.mirror", "ui3"),
            "'own.mirror' cannot take 'ui13': unlucky width");
}

TEST_F(RefineTest, ElaboratesWithAnOpThatIsNotMonotone) {
  EXPECT_EQ(elaborateLoop("own.mirror", "ui2"),
            "resize:ui14 mirror:ui2 resize:ui14 for:ui14 ");
}

TEST_F(RefineTest, RefusesToElaborateALoopThatGrows) {
  EXPECT_EQ(elaborateLoop("own.add", "ui1"),
            "this type keeps growing, from 'ui9' to 'ui10', and has no written "
            "type to widen to");
}
