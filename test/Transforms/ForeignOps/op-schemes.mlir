// RUN: subtype-opt %s -allow-unregistered-dialect --subtype-infer --subtype-insert-coercions -o %t
// RUN: FileCheck %s < %t
// Inference reads its own output, and the three steps agree with it.
// RUN: subtype-opt %s -allow-unregistered-dialect --subtype-infer --subtype-infer \
// RUN:   --subtype-insert-coercions | FileCheck %s
// RUN: subtype-opt %s -allow-unregistered-dialect --subtype-generate-constraints \
// RUN:   --subtype-normalize --subtype-simplify --subtype-insert-coercions | FileCheck %s
// RUN: subtype-opt %s -allow-unregistered-dialect --subtype-infer --subtype-insert-coercions \
// RUN:   --subtype-specialize=to-func --mlir-print-debuginfo --mlir-print-local-scope \
// RUN:   | FileCheck %s --check-prefix=FUNC --implicit-check-not=subtype. --implicit-check-not='loc(unknown)'

!any = !subtype.unknown

subtype.op "toy.add" : (a <: f64) => (a, a) -> a
subtype.op "toy.zero" : () -> i32
subtype.op "toy.swap" : (a, b) -> (b, a)
subtype.op "toy.print" : f64 -> ()
subtype.op "toy.splat" : a -> vector<2xf32><a>
subtype.coercion @widen(%x: i32) -> f64 {
  %r = arith.sitofp %x : i32 to f64
  subtype.yield %r : f64
}

// CHECK-LABEL: @double
// CHECK-SAME: inferred (a <: f64) => a -> a
// CHECK-NEXT: subtype.require [(a <: f64) => (a, a) -> a]<a> with [param 0 : a <: f64]
// CHECK-NEXT: "toy.add"(%arg0, %arg0) : (!subtype.var<a>, !subtype.var<a>) -> !subtype.var<a>
subtype.def private @double(%x) {
  %r = "toy.add"(%x, %x) : (!any, !any) -> !any
  subtype.yield %r
}

// CHECK-LABEL: func.func @mixed
// FUNC-LABEL: func.func @mixed
func.func @mixed(%real: f64) -> vector<2xf64> {
  // CHECK: "toy.zero"() : () -> i32
  %zero = "toy.zero"() : () -> !any
  // CHECK: "toy.swap"({{.*}}) : (i32, f64) -> (f64, i32)
  %first, %second = "toy.swap"(%zero, %real) : (!any, f64) -> (!any, !any)
  // CHECK: subtype.coerce {{.*}} : i32 to f64 by coercion @widen
  // CHECK: "toy.add"({{.*}}) : (f64, f64) -> f64
  // FUNC: "toy.add"({{.*}}) : (f64, f64) -> f64 loc("{{.*}}op-schemes.mlir":[[@LINE+1]]:
  %sum = "toy.add"(%first, %second) : (!any, !any) -> !any
  // CHECK: subtype.ref @double<i32>
  %double = subtype.ref @double
  %twice = subtype.apply %double(%zero)
  // CHECK: subtype.coerce {{.*}} : i32 to f64
  // CHECK: "toy.print"({{.*}}) : (f64) -> ()
  "toy.print"(%twice) : (!any) -> ()
  // A written type is exact, so the operand is converted.
  // CHECK: subtype.coerce {{.*}} : i32 to f64 by
  // CHECK: "toy.splat"({{.*}}) : (f64) -> vector<2xf64>
  %both = "toy.splat"(%zero) : (!any) -> vector<2xf64>
  return %both : vector<2xf64>
}

// A let-bound function is polymorphic in the instance of an op inside it.
subtype.class @Num<a>
subtype.instance @integers : @Num<i32>
subtype.instance @reals : @Num<f64>
subtype.op "toy.mul" : (@Num<a>) => (a, a) -> a

// CHECK-LABEL: subtype.def @squares
// CHECK: subtype.instantiate<i32>
// CHECK: subtype.instantiate<f64>
subtype.def @squares(%whole: i32, %real: f64) {
  %square = subtype.let {
    %f = subtype.lambda(%x) {
      %y = "toy.mul"(%x, %x) : (!any, !any) -> !any
      subtype.yield %y
    }
    subtype.yield %f
  }
  %a = subtype.apply %square(%whole : i32)
  %b = subtype.apply %square(%real : f64)
  %product = "toy.mul"(%a, %b) : (!any, !any) -> !any
  subtype.yield %product
}
