// RUN: subtype-opt %s -allow-unregistered-dialect --subtype-elaborate --split-input-file \
// RUN:   | FileCheck %s --implicit-check-not=subtype. --implicit-check-not=toy.cast

!any = !subtype.unknown
subtype.promotion "toy.cast" [i8 <: i32 <: f16 <: f32]
subtype.op "toy.add" : (a, a) -> a
subtype.op "toy.load" : memref<4xf32><a> -> a
subtype.op "toy.store" : (a, memref<*xf32><a>) -> ()

// CHECK-LABEL: @whole
func.func @whole(%a: tensor<4xi8>, %b: tensor<4xf32>, %c: tensor<*xi32>, %d: tensor<*xf32>,
                 %v: vector<2xi8>, %w: vector<2xi32>) {
  // CHECK: "toy.cast"(%arg0) : (tensor<4xi8>) -> tensor<4xf32>
  %0 = "toy.add"(%a, %b) : (tensor<4xi8>, tensor<4xf32>) -> !any
  // CHECK: "toy.cast"(%arg2) : (tensor<*xi32>) -> tensor<*xf32>
  %1 = "toy.add"(%c, %d) : (tensor<*xi32>, tensor<*xf32>) -> !any
  // CHECK: "toy.cast"(%arg4) : (vector<2xi8>) -> vector<2xi32>
  %2 = "toy.add"(%v, %w) : (vector<2xi8>, vector<2xi32>) -> !any
  return
}

// CHECK-LABEL: @memory
func.func @memory(%from: memref<4xi8>, %to: memref<*xf32>) {
  // CHECK: "toy.load"(%arg0) : (memref<4xi8>) -> i8
  // CHECK: "toy.cast"({{.*}}) : (i8) -> f32
  %x = "toy.load"(%from) : (memref<4xi8>) -> !any
  "toy.store"(%x, %to) : (!any, memref<*xf32>) -> ()
  return
}

// -----

!any = !subtype.unknown
subtype.promotion "toy.cast" [i8 <: i32 <: f32]
subtype.promotion "toy.splat" (a <: f32) => a <: tensor<4xf32><a>
subtype.op "toy.add" : (a, a) -> a

// CHECK-LABEL: @scalar
func.func @scalar(%x: i8, %f: f32, %t: tensor<4xi32>) {
  // CHECK: "toy.cast"(%arg0) : (i8) -> i32
  // CHECK: "toy.splat"({{.*}}) : (i32) -> tensor<4xi32>
  %0 = "toy.add"(%x, %t) : (i8, tensor<4xi32>) -> !any
  // CHECK: "toy.cast"(%arg2) : (tensor<4xi32>) -> tensor<4xf32>
  // CHECK: "toy.splat"(%arg1) : (f32) -> tensor<4xf32>
  %1 = "toy.add"(%t, %f) : (tensor<4xi32>, f32) -> !any
  // CHECK: "toy.add"(%arg0, %arg0) : (i8, i8) -> i8
  %2 = "toy.add"(%x, %x) : (i8, i8) -> !any
  return
}
