// Coercions lift through builtin containers, and become their own dialects' ops.
// RUN: subtype-opt %s --subtype-infer --subtype-insert-coercions --subtype-specialize=to-func \
// RUN:   | FileCheck %s --implicit-check-not=subtype.

subtype.coercion @extend(%x: f32) -> f64 {
  %r = arith.extf %x : f32 to f64
  subtype.yield %r : f64
}

// CHECK-LABEL: func.func @complex
// CHECK: complex.re
// CHECK: complex.im
// CHECK: complex.create {{.*}} : complex<f64>
func.func @complex(%x: complex<f32>) -> complex<f64> {
  %r = subtype.ascribe %x : complex<f32> to complex<f64>
  return %r : complex<f64>
}

// CHECK-LABEL: func.func @vector
// CHECK: vector.to_elements %arg0 : vector<2x2xf32>
// CHECK: vector.from_elements {{.*}} : vector<2x2xf64>
func.func @vector(%x: vector<2x2xf32>) -> vector<2x2xf64> {
  %r = subtype.ascribe %x : vector<2x2xf32> to vector<2x2xf64>
  return %r : vector<2x2xf64>
}

// CHECK-LABEL: func.func @tensor
// CHECK: %[[SIZE:.*]] = tensor.dim %arg0
// CHECK: tensor.generate %[[SIZE]]
// CHECK: tensor.extract %arg0
// CHECK: } : tensor<3x?xf64>
func.func @tensor(%x: tensor<3x?xf32>) -> tensor<3x?xf64> {
  %r = subtype.ascribe %x : tensor<3x?xf32> to tensor<3x?xf64>
  return %r : tensor<3x?xf64>
}

subtype.def private @first(%x, %y) : tuple<!subtype.var<a>> -> complex<a> -> tuple<!subtype.var<a>> {
  subtype.yield %x
}

// CHECK-LABEL: func.func @polymorphic
// CHECK: call {{.*}} : (tuple<f64>, complex<f64>) -> tuple<f64>
func.func @polymorphic(%x: tuple<f64>, %y: complex<f32>) -> !subtype.unknown {
  %first = subtype.ref @first
  %r = subtype.apply %first(%x : tuple<f64>, %y : complex<f32>)
  return %r : !subtype.unknown
}

// An alias may stand in a function's type.
subtype.alias @Real = f64
// CHECK-LABEL: func.func @aliased(%arg0: f64) -> f64
func.func @aliased(%x: !subtype.con<@Real>) -> !subtype.con<@Real> {
  return %x : !subtype.con<@Real>
}
