// DEFINE: %{opt} = subtype-opt %s -allow-unregistered-dialect
// DEFINE: %{check} = FileCheck %s --implicit-check-not=subtype. --implicit-check-not=toy.cast
// RUN: %{opt} --subtype-elaborate | %{check}
// RUN: %{opt} --subtype-elaborate=rules=none | %{check}
// RUN: %{opt} --subtype-infer | subtype-opt -allow-unregistered-dialect --subtype-insert-coercions \
// RUN:   | subtype-opt -allow-unregistered-dialect --subtype-specialize=to-func | %{check}
// What is typed already comes out unchanged.
// RUN: %{opt} --subtype-elaborate -o %t
// RUN: subtype-opt %t -allow-unregistered-dialect --subtype-elaborate | diff %t -

!any = !subtype.unknown
subtype.promotion "toy.cast" [i8 <: i32 <: f16 <: f32 <: f64]
subtype.op "toy.add" : (a <: f64) => (a, a) -> a
subtype.op "toy.max" : (a <: f64) => (a...) -> a
subtype.op "toy.show" : f64 -> ()
subtype.op "toy.mul" : (a <: f64) => (a, a) -> a
subtype.op "toy.mul" : (!toy.text, i32) -> !toy.text
subtype.op "toy.fold" : (!toy.range, a, region<(a, i32) -> a>) -> a
subtype.op "toy.same" : a -> a
subtype.op "toy.literal" : (a <: f64) => () -> a
subtype.op "toy.real" : (f16 <: a) => () -> a
subtype.class @Real<a>
subtype.instance @single : @Real<f32>
subtype.instance @double : @Real<f64>
subtype.op "toy.sqrt" : (@Real<a>) => a -> a

// CHECK-LABEL: @consumer
func.func @consumer(%x: i8, %f: f32) {
  // CHECK: "toy.add"(%arg0, %arg0) : (i8, i8) -> i8
  // CHECK: "toy.cast"({{.*}}) : (i8) -> f64
  %sum = "toy.add"(%x, %x) : (i8, i8) -> !any
  "toy.show"(%sum) : (!any) -> ()
  // CHECK-COUNT-2: "toy.cast"({{.*}}) : (i8) -> f32
  // CHECK: "toy.max"({{.*}}) : (f32, f32, f32) -> f32
  %most = "toy.max"(%x, %f, %sum) : (i8, f32, !any) -> !any
  // CHECK: "toy.cast"(%arg0) : (i8) -> f32
  // CHECK: "toy.sqrt"({{.*}}) : (f32) -> f32
  %root = "toy.sqrt"(%x) : (i8) -> !any
  // A written type is exact.
  // CHECK-COUNT-2: "toy.cast"(%arg0) : (i8) -> i32
  // CHECK: "toy.add"({{.*}}) : (i32, i32) -> i32
  %wide = "toy.add"(%x, %x) : (i8, i8) -> i32
  return
}

// CHECK-LABEL: @several
func.func @several(%text: !toy.text, %x: i8, %n: index, %f: f32) {
  // CHECK: "toy.cast"(%arg1) : (i8) -> i32
  // CHECK: "toy.mul"({{.*}}) : (!toy.text, i32) -> !toy.text
  %long = "toy.mul"(%text, %x) : (!toy.text, i8) -> !any
  // CHECK: "toy.mul"(%arg1, %arg1) : (i8, i8) -> i8
  %square = "toy.mul"(%x, %x) : (i8, i8) -> !any
  // CHECK: "toy.cast"({{.*}}) : (i8) -> f32
  // CHECK: "toy.mul"({{.*}}) : (f32, f32) -> f32
  %power = scf.for %i = %n to %n step %n iter_args(%soFar = %square) -> !any {
    %next = "toy.mul"(%soFar, %f) : (!any, f32) -> !any
    scf.yield %next : !any
  }
  // CHECK: "toy.literal"() {value = 3 : i32} : () -> i32
  // CHECK: "toy.mul"({{.*}}) : (!toy.text, i32) -> !toy.text
  %three = "toy.literal"() {value = 3} : () -> !any
  %longer = "toy.mul"(%long, %three) : (!any, !any) -> !any
  return
}

// CHECK-LABEL: @literals
func.func @literals(%x: i8, %f: f32) {
  // CHECK: "toy.literal"() {value = 2.000000e+00 : f32} : () -> f32
  %two = "toy.literal"() {value = 2} : () -> !any
  %sum = "toy.add"(%f, %two) : (f32, !any) -> !any
  // CHECK: "toy.real"() {value = 1.000000e-01 : f32} : () -> f32
  %tenth = "toy.real"() {value = 0.1} : () -> !any
  %more = "toy.add"(%sum, %tenth) : (!any, !any) -> !any
  // A literal that cannot have the type of its use takes the least that it can.
  // CHECK: "toy.real"() {value = 5.000000e-01 : f16} : () -> f16
  // CHECK: "toy.cast"(%arg0) : (i8) -> f16
  %half = "toy.real"() {value = 0.5} : () -> !any
  %mixed = "toy.add"(%x, %half) : (i8, !any) -> !any
  // CHECK: "toy.add"({{.*}}) : (f64, f64) -> f64
  // CHECK-NEXT: "toy.show"
  %one = "toy.literal"() : () -> !any
  %both = "toy.add"(%one, %one) : (!any, !any) -> !any
  "toy.show"(%both) : (!any) -> ()
  return
}

// CHECK-LABEL: @regions
func.func @regions(%range: !toy.range, %x: i8, %f: f32) {
  // CHECK: "toy.cast"(%arg1) : (i8) -> i32
  // CHECK: ^bb0(%{{.*}}: i32, %{{.*}}: i32)
  %sum = "toy.fold"(%range, %x) ({
  ^bb0(%soFar: !any, %item: !any):
    %next = "toy.add"(%soFar, %item) : (!any, !any) -> !any
    "toy.yield"(%next) : (!any) -> ()
  }) : (!toy.range, i8) -> !any
  // CHECK: %[[OLD:.*]] = "toy.same"(%[[NEW:.*]]) : (f32) -> f32
  // CHECK: %[[NEW]] = "toy.add"(%[[OLD]], %arg2)
  "toy.graph"() ({
    %old = "toy.same"(%new) : (!any) -> !any
    %new = "toy.add"(%old, %f) : (!any, f32) -> !any
  }) : () -> ()
  // The op has no edge back into a loop of one round.
  // CHECK: "toy.cast"(%arg1) : (i8) -> f32
  // CHECK: affine.for {{.*}} -> (f32)
  %start = subtype.ascribe %x : i8 to ?
  %last = affine.for %k = 0 to 1 iter_args(%v = %start) -> !any {
    %next = "toy.add"(%v, %f) : (!any, f32) -> !any
    affine.yield %next : !any
  }
  return
}

// CHECK-LABEL: module @inner
// CHECK: "toy.cast"(%arg0) : (i8) -> f32
// CHECK: "toy.add"({{.*}}) : (f32, f32) -> f32
// CHECK: module @innermost
// CHECK: "toy.add"(%arg0, %arg0) : (i8, i8) -> i8
module @inner {
  func.func @sum(%x: i8, %f: f32) {
    %sum = "toy.add"(%x, %f) : (i8, f32) -> !any
    return
  }
  module @innermost {
    func.func @twice(%x: i8) {
      %twice = subtype.ref @twice_
      %r = subtype.apply %twice(%x : i8)
      return
    }
  }
}
subtype.def private @twice_(%x) {
  %r = "toy.add"(%x, %x) : (!any, !any) -> !any
  subtype.yield %r
}

// The merge is at f16, wherever it stands and whoever uses it.
// CHECK-LABEL: func.func @merges
// CHECK: call @pick
// CHECK: "toy.cast"({{.*}}) : (f16) -> f64
func.func @merges(%c: i1, %i: i32, %h: f16) {
  %pick = subtype.ref @pick
  %r = subtype.apply %pick(%c : i1, %i : i32, %h : f16)
  "toy.show"(%r) : (!any) -> ()
  %feedback = subtype.ref @feedback
  %s = subtype.apply %feedback(%i : i32)
  return
}
// CHECK: func.func private @pick
// CHECK-SAME: attributes {toy.inline}
// CHECK: "toy.cast"({{.*}}) : (i32) -> f16
subtype.def private @pick(%c, %a, %b) {
  %r = subtype.if %c { subtype.yield %a } else { subtype.yield %b }
  subtype.yield %r
} attributes {toy.inline}

// CHECK: func.func private @feedback
// CHECK: %[[OLD:.*]] = "toy.same"(%[[NEW:.*]]) : (i32) -> i32
// CHECK: %[[NEW]] = "toy.add"(%[[OLD]], %arg0)
// CHECK: ^bb1
// CHECK: "toy.same"(%[[LATER:.*]]) : (i32) -> i32
// CHECK: %[[LATER]] = "toy.same"(%arg0)
subtype.def private @feedback(%x) {
  "toy.graph"() ({
    %old = "toy.same"(%new) : (!any) -> !any
    %new = "toy.add"(%old, %x) : (!any, !any) -> !any
  }) : () -> ()
  subtype.yield %x
^unreachable:
  %early = "toy.same"(%later) : (!any) -> !any
  subtype.yield %early
^before:
  %later = "toy.same"(%x) : (!any) -> !any
  cf.br ^unreachable
}
