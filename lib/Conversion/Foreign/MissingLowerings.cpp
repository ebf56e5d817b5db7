//===- MissingLowerings.cpp - Ops that upstream cannot lower --------------===//

#include "lib/Conversion/Foreign/MissingLowerings.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/Complex/IR/Complex.h"
#include "mlir/Dialect/Math/IR/Math.h"
#include "mlir/IR/TypeUtilities.h"

using namespace mlir;
using arith::CmpFPredicate;

/// Compares the magnitude of `value`, a float or a vector, with one of the
/// limits of its type.
static Value
compareMagnitude(OpBuilder &builder, Value value, CmpFPredicate predicate,
                 APFloat (*getLimit)(const llvm::fltSemantics &, bool)) {
  auto element = cast<FloatType>(getElementTypeOrSelf(value));
  TypedAttr limit = builder.getFloatAttr(
      element, getLimit(element.getFloatSemantics(), /*Negative=*/false));
  if (auto vector = dyn_cast<ShapedType>(value.getType()))
    limit = DenseElementsAttr::get(vector, limit);
  Location location = value.getLoc();
  Value magnitude = math::AbsFOp::create(builder, location, value);
  return arith::CmpFOp::create(
      builder, location, predicate, magnitude,
      arith::ConstantOp::create(builder, location, limit));
}

static LogicalResult expandIsInf(math::IsInfOp op, PatternRewriter &rewriter) {
  rewriter.replaceOp(op,
                     compareMagnitude(rewriter, op.getOperand(),
                                      CmpFPredicate::OGT, APFloat::getLargest));
  return success();
}

static LogicalResult expandIsNormal(math::IsNormalOp op,
                                    PatternRewriter &rewriter) {
  Value isFinite = compareMagnitude(rewriter, op.getOperand(),
                                    CmpFPredicate::OLE, APFloat::getLargest);
  Value isLargeEnough =
      compareMagnitude(rewriter, op.getOperand(), CmpFPredicate::OGE,
                       APFloat::getSmallestNormalized);
  rewriter.replaceOpWithNewOp<arith::AndIOp>(op, isFinite, isLargeEnough);
  return success();
}

/// The real part is the low half, as it is in memory.
static LogicalResult expandBitcast(complex::BitcastOp op,
                                   PatternRewriter &rewriter) {
  Value input = op.getOperand();
  auto from = dyn_cast<ComplexType>(input.getType());
  auto to = dyn_cast<ComplexType>(op.getType());
  if (!from == !to)
    return rewriter.notifyMatchFailure(op, "exactly one side must be complex");
  Type part = (from ? from : to).getElementType();
  unsigned width = part.getIntOrFloatBitWidth();
  Type half = rewriter.getIntegerType(width);
  Type whole = rewriter.getIntegerType(2 * width);
  Location location = op.getLoc();
  auto bitcast = [&](Value value, Type type) -> Value {
    return arith::BitcastOp::create(rewriter, location, type, value);
  };
  Value shift = arith::ConstantIntOp::create(rewriter, location, whole, width);

  if (from) {
    auto widen = [&](Value value) -> Value {
      return arith::ExtUIOp::create(rewriter, location, whole,
                                    bitcast(value, half));
    };
    Value low = widen(complex::ReOp::create(rewriter, location, input));
    Value high = arith::ShLIOp::create(
        rewriter, location,
        widen(complex::ImOp::create(rewriter, location, input)), shift);
    rewriter.replaceOp(
        op, bitcast(arith::OrIOp::create(rewriter, location, low, high),
                    op.getType()));
    return success();
  }
  auto narrow = [&](Value value) {
    return bitcast(arith::TruncIOp::create(rewriter, location, half, value),
                   part);
  };
  Value bits = bitcast(input, whole), real = narrow(bits);
  Value imaginary =
      narrow(arith::ShRUIOp::create(rewriter, location, bits, shift));
  rewriter.replaceOpWithNewOp<complex::CreateOp>(op, to, real, imaginary);
  return success();
}

void subtype::populateMissingLowerings(RewritePatternSet &patterns) {
  patterns.add(expandIsInf);
  patterns.add(expandIsNormal);
  patterns.add(expandBitcast);
}
