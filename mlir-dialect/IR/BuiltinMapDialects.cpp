//===- BuiltinMapDialects.cpp - What coercions expand to ------------------===//
//
// This is a file by itself because these headers are slow to compile, and so
// that only a program with such a pass links it.
//
//===----------------------------------------------------------------------===//

#include "mlir-dialect/IR/BuiltinConstructors.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/Complex/IR/Complex.h"
#include "mlir/Dialect/Tensor/IR/Tensor.h"
#include "mlir/Dialect/Vector/IR/VectorOps.h"

using namespace mlir;

void subtype::registerBuiltinMapDialects(DialectRegistry &registry) {
  registry.insert<arith::ArithDialect, complex::ComplexDialect,
                  tensor::TensorDialect, vector::VectorDialect>();
}
