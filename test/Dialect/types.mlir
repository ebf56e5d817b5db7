// RUN: subtype-opt %s -o %t.mlir
// RUN: FileCheck %s < %t.mlir
// RUN: subtype-opt %t.mlir | diff %t.mlir -
// RUN: subtype-opt %s --mlir-print-op-generic | subtype-opt | diff %t.mlir -
// RUN: subtype-opt %s --emit-bytecode | subtype-opt | diff %t.mlir -

// CHECK: @arrows : (a -> b) -> a -> b
subtype.extern @arrows : ((a -> b)) -> (a -> b)
// CHECK: @tuples : ((), (a,), (a, b))
subtype.extern @tuples : ((), (a,), (a, b))
// CHECK: @named : @"[]"<a> -> @"->"<a> -> m<a, ?> -> a -> b
subtype.extern @named : @"[]"<a> -> @"->"<a> -> m<a, ?> -> @"->"<a, b>
// CHECK: @records : {} -> {x: a, y: b} -> {r | "a b": a, z: b}
subtype.extern @records : {} -> {y: b, x: a} -> {{r | z: b} | "a b": a}
// CHECK: @recursive : mu<back<0> -> mu<(back<0>, back<1>)>>
subtype.extern @recursive : mu<back<0> -> mu<(back<0>, back<1>)>>
// CHECK: @reserved : "i32" -> "self" -> "f8E5M2" -> "x'" -> to -> i32
subtype.extern @reserved : "i32" -> "self" -> "f8E5M2" -> "x'" -> to -> i32
// CHECK: @foreign : tensor<4xf32> -> builtin<(i32) -> i32> -> !llvm.ptr
subtype.extern @foreign : tensor<4xf32> -> builtin<(i32) -> i32> -> !llvm.ptr
// CHECK: @applied : complex<a> -> complex<f64> -> vector<4x!subtype.var<a>> -> tensor<2xf32><tuple<>>
subtype.extern @applied
  : complex<a> -> complex<f64> -> vector<4xi8><a> -> tensor<2xi1><tuple<>>
// CHECK: @listed : forall [b, a, unused] a -> b
subtype.extern @listed : forall [b, a, unused] a -> b
// CHECK: @unlisted : a -> b
subtype.extern @unlisted : forall [a, b] a -> b
// CHECK: @constraints : (a <: b, @Less<a, b>, z matches @Stream<a>, r has x: a, r lacks y, @size :: (a -> a) -> b, f varies "+=") => a
subtype.extern @constraints : (a <: b, // a comment with a stray )
    @Less<a, b>, z matches @Stream<a>, r has x: a, r lacks y,
    @size :: (a -> a) -> b, f varies "+=") => a
// CHECK: @balanced : (b <: a) => a -> b
subtype.extern @balanced : a -> b where (b to a)

// CHECK: func.func private @outside(
// CHECK-SAME: !subtype.unknown, !subtype.self, !subtype.var<a>, !subtype.fn<a -> b>,
// CHECK-SAME: !subtype.tuple<>, !subtype.tuple<a, i32>, !subtype.con<@List<a>>,
// CHECK-SAME: !subtype.app<m<a>>, !subtype.record<>, !subtype.record<r | x: a>,
// CHECK-SAME: !subtype.mu<back<0> -> a>, !subtype.back<1>,
// CHECK-SAME: !subtype.scheme<a -> b where (b to a)>, !subtype.witness<a to b>)
// CHECK-SAME: c = #subtype.constraint<r has x: a>
// CHECK-SAME: w = #subtype.witness<compose(param 0 : a to b, upcast : b to c) : a to c>
func.func private @outside(
  !subtype.unknown, !subtype.self, !subtype.var<a>, !subtype.fn<a -> b>,
  !subtype.tuple<>, !subtype.tuple<a, i32>, !subtype.con<@List<a>>,
  !subtype.app<m<a>>, !subtype.record<>, !subtype.record<r | x: a>,
  !subtype.mu<back<0> -> a>, !subtype.back<1>,
  !subtype.scheme<a -> b where (b to a)>, !subtype.witness<a to b>)
  attributes {c = #subtype.constraint<r has x: a>,
    w = #subtype.witness<compose(param 0 : a to b, upcast : b to c) : a to c>}
