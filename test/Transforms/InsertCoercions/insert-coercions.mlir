// RUN: subtype-opt %s --subtype-infer --subtype-insert-coercions --mlir-print-local-scope \
// RUN:   | FileCheck %s --implicit-check-not=subtype.ascribe

// CHECK: module attributes {subtype.explicit}
subtype.coercion @extend(%x: i32) -> i64 {
  %r = arith.extsi %x : i32 to i64
  subtype.yield %r : i64
}
subtype.coercion @widen(%x: i64) -> f64 {
  %r = arith.sitofp %x : i64 to f64
  subtype.yield %r : f64
}

// CHECK-LABEL: subtype.def @twice(
// CHECK-SAME: %[[W:[a-z0-9]+]]: witness<b <: a>)
// CHECK-NEXT: %[[ONCE:.*]] = subtype.apply
// CHECK-NEXT: %[[BACK:.*]] = subtype.coerce %[[ONCE]] : b to a by param 0 using (%[[W]] : witness<b <: a>)
// CHECK-NEXT: subtype.apply %{{.*}} (%[[BACK]] : a)
// CHECK-NEXT: subtype.yield
subtype.def @twice(%f, %x) {
  %once = subtype.apply %f(%x)
  %again = subtype.apply %f(%once)
  subtype.yield %again
}

// CHECK-LABEL: subtype.def @transitive
// CHECK: subtype.ref @twice<f64, i32> with [compose(coercion @extend : i32 <: i64, coercion @widen : i64 <: f64) : i32 <: f64]
subtype.def @transitive(%f: f64 -> i32) {
  %twice = subtype.ref @twice
  %r = subtype.apply %twice(%f : f64 -> i32)
  subtype.yield %r
}

// CHECK-LABEL: subtype.def @derived
// CHECK: subtype.coerce %{{.*}} by map(coercion @extend : i32 <: i64, map(identity : i1 <: i1, coercion @widen : i64 <: f64) : (i1, i64) <: (i1, f64))
subtype.def @derived(%f) : (i64 -> (i1, i64)) -> i32 -> (i1, f64) {
  subtype.yield %f
}

// The signature gains the bound that the hierarchy implies.
// CHECK-LABEL: subtype.def @implied(
// CHECK-SAME: witness<a <: i64>, %[[LOW:[a-z0-9]+]]: witness<i32 <: a>)
// CHECK: subtype.coerce %{{.*}} : i32 to a by param 0 using (%[[LOW]] :
subtype.def @implied(%x) : (a <: i64) => a -> a {
  %one = arith.constant 1 : i32
  subtype.yield %one : i32
}

subtype.class @Eq<a>
subtype.class @Ord<a> requires (@Eq<a>)
subtype.extern pure @same : (@Eq<a>) => a -> i1
subtype.instance @eqWide : @Eq<i64> {}
// CHECK: subtype.instance @ordWide {{.*}}[instance @eqWide : @Eq<i64>]
subtype.instance @ordWide : @Ord<i64> {}

// CHECK-LABEL: subtype.def @dictionaries
// CHECK: subtype.ref @same<a> with [super 0(param 0 : @Ord<a>) : @Eq<a>]
// CHECK: subtype.ref @same<i32> with [transport 0(instance @eqWide : @Eq<i64>, coercion @extend : i32 <: i64) : @Eq<i32>]
subtype.def @dictionaries(%x, %y) : (@Ord<a>) => a -> i32 -> i1 {
  %first = subtype.ref @same
  %a = subtype.apply %first(%x)
  %second = subtype.ref @same
  %b = subtype.apply %second(%y)
  subtype.yield %b
}

// CHECK-LABEL: subtype.def @recursive
// CHECK: subtype.coerce %{{.*}} by fix(map({{.*}}coercion @extend{{.*}}recur
subtype.def @recursive(%x) : mu<(i32, () -> back<0>)> -> mu<(i64, () -> back<0>)> {
  subtype.yield %x
}
