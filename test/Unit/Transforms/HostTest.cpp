//===- HostTest.cpp - Inside someone's pass manager -----------------------===//

#include "lib/Transforms/Host/CheckedRewrites.h"
#include "lib/Transforms/Host/Threads.h"
#include "subtype/Passes.h"
#include "test/Unit/Dialect/DialectTest.h"

#include "mlir/Pass/PassManager.h"

#include <thread>

using namespace mlir;
using namespace subtype;

TEST_F(DialectTest, AHandlerLeavesOtherThreadsAlone) {
  ThreadDiagnosticHandler silence(&context,
                                  [](Diagnostic &) { return success(); });
  emitError(UnknownLoc::get(&context), "mine");
  std::thread([&] { emitError(UnknownLoc::get(&context), "theirs"); }).join();
  EXPECT_EQ(errors, "theirs");
}

TEST_F(DialectTest, SpecialisationDeclaresTheDialectsThatItUses) {
  // Only our own dialect is registered.
  parse(R"(
    subtype.extern pure @extend : f32 -> f64
    subtype.coercion @widen(%x: f32) -> f64 {
      %f = subtype.ref @extend
      %r = subtype.apply %f(%x : f32)
      subtype.yield %r
    }
    subtype.def @all(%x: (complex<f32>, vector<2xf32>, tensor<?xf32>)) {
      %r = subtype.ascribe %x : (complex<f32>, vector<2xf32>, tensor<?xf32>)
                             to (complex<f64>, vector<2xf64>, tensor<?xf64>)
      subtype.yield %r : (complex<f64>, vector<2xf64>, tensor<?xf64>)
    })");
  PassManager passes(&context);
  passes.addPass(createInfer());
  passes.addPass(createInsertCoercions());
  SpecializeOptions options;
  options.toFunc = true;
  passes.addPass(createSpecialize(options));
  EXPECT_TRUE(succeeded(passes.run(*module))) << errors;
}

namespace {
class CheckedRewritesTest : public DialectTest {
protected:
  using Body = std::function<LogicalResult(DefOp, PatternRewriter &)>;

  /// Matches once.
  struct Trial : OpRewritePattern<DefOp> {
    Trial(MLIRContext *context, Body body)
        : OpRewritePattern(context), body(std::move(body)) {
      setDebugName("trial");
    }
    LogicalResult matchAndRewrite(DefOp op,
                                  PatternRewriter &rewriter) const override {
      return body ? std::exchange(body, nullptr)(op, rewriter) : failure();
    }
    mutable Body body;
  };

  /// Returns what is reported about a pattern with this body.
  std::string check(const Body &body) {
    parse(R"(subtype.def @f(%x) {
      %a = subtype.tuple()
      %b = subtype.ref @f
      %c = subtype.lambda(%y) { subtype.yield %y }
      subtype.yield %x
    })");
    errors.clear();
    RewritePatternSet patterns(&context);
    patterns.add<Trial>(&context, body);
    LogicalResult result =
        applyCheckedPatterns(&module->getBody()->front(), std::move(patterns),
                             GreedyRewriteConfig(), /*isChecked=*/true);
    EXPECT_EQ(succeeded(result), errors.empty());
    return errors;
  }

  /// As `check`, for a change that only the definition is announced for.
  std::string checkHidden(const std::function<void(Block &)> &change) {
    return check([&](DefOp op, PatternRewriter &rewriter) {
      rewriter.modifyOpInPlace(op, [&] { change(op.getBody().front()); });
      return success();
    });
  }
};
} // namespace

TEST_F(CheckedRewritesTest, AcceptsAnnouncedChanges) {
  EXPECT_EQ(check([](DefOp op, PatternRewriter &rewriter) {
              Block &body = op.getBody().front();
              rewriter.setInsertionPointToStart(&body);
              Operation *lambda = body.back().getPrevNode();
              rewriter.replaceAllUsesWith(
                  body.getArgument(0), rewriter.clone(*lambda)->getResult(0));
              rewriter.moveOpBefore(lambda->getPrevNode(), &body.front());
              rewriter.eraseOp(lambda);
              return success();
            }),
            "");
}

TEST_F(CheckedRewritesTest, ComparesTheResultWithWhatHappened) {
  EXPECT_EQ(check([](DefOp, PatternRewriter &) { return success(); }),
            "pattern 'trial' succeeded without changing the IR");
  EXPECT_EQ(check([](DefOp op, PatternRewriter &rewriter) {
              rewriter.eraseOp(&op.getBody().front().front());
              return failure();
            }),
            "pattern 'trial' failed after changing the IR");
}

TEST_F(CheckedRewritesTest, FindsHiddenChanges) {
  auto blame = [](const std::string &op) {
    return "pattern 'trial' changed 'subtype." + op +
           "' without telling the rewriter";
  };
  Type index = IndexType::get(&context);
  EXPECT_EQ(checkHidden(
                [&](Block &body) { body.front().getResult(0).setType(index); }),
            blame("tuple"));
  EXPECT_EQ(checkHidden([&](Block &body) {
              body.back().getPrevNode()->getRegion(0).getArgument(0).setType(
                  index);
            }),
            blame("lambda"));
  EXPECT_EQ(checkHidden([](Block &body) { body.front().erase(); }),
            blame("tuple"));
  EXPECT_EQ(
      checkHidden([](Block &body) { body.front().moveBefore(&body.back()); }),
      blame("tuple"));
  EXPECT_EQ(checkHidden([](Block &body) {
              body.push_front(body.front().getNextNode()->clone());
            }),
            blame("ref"));
}
