// RUN: subtype-opt %s --subtype-infer --subtype-insert-coercions | FileCheck %s
// RUN: subtype-opt %s --subtype-generate-constraints --subtype-normalize --subtype-simplify \
// RUN:   --subtype-insert-coercions | FileCheck %s
// RUN: subtype-opt %s --subtype-infer=mode=local --subtype-insert-coercions | FileCheck %s
// RUN: subtypec run %s | FileCheck %s --check-prefix=RESULT

!any = !subtype.unknown

subtype.coercion @extend(%x: i32) -> i64 {
  %r = arith.extsi %x : i32 to i64
  subtype.yield %r : i64
}
subtype.coercion @convert(%x: i64) -> f64 {
  %r = arith.sitofp %x : i64 to f64
  subtype.yield %r : f64
}

// CHECK-LABEL: func.func @branches(%arg0: i1, %arg1: i32, %arg2: i64) -> i64
// CHECK: scf.if %arg0 -> (i64) {
// CHECK-NEXT: subtype.coerce %arg1 : i32 to i64
func.func @branches(%c: i1, %small: i32, %large: i64) -> !any {
  %a = subtype.ascribe %small : i32 to ?
  %b = subtype.ascribe %large : i64 to ?
  %r = scf.if %c -> !any {
    scf.yield %a : !any
  } else {
    scf.yield %b : !any
  }
  return %r : !any
}

// CHECK-LABEL: func.func @counted
// CHECK: %[[START:.*]] = subtype.coerce %arg0 : i32 to f64
// CHECK: scf.for {{.*}} iter_args(%{{.*}} = %[[START]]) -> (f64)
func.func @counted(%start: i32) -> f64 {
  %c0 = arith.constant 0 : index
  %c1 = arith.constant 1 : index
  %c3 = arith.constant 3 : index
  %half = arith.constant 0.5 : f64
  %first = subtype.ascribe %start : i32 to ?
  %r = scf.for %i = %c0 to %c3 step %c1 iter_args(%x = %first) -> !any {
    %real = subtype.ascribe %x : f64
    %sum = arith.addf %real, %half : f64
    %next = subtype.ascribe %sum : f64 to ?
    scf.yield %next : !any
  }
  %result = subtype.ascribe %r : f64
  return %result : f64
}

// CHECK-LABEL: func.func @doubled(%arg0: i32) -> i64
// CHECK: scf.while (%{{.*}}) : (i64) -> i64
func.func @doubled(%start: !any) -> !any {
  %limit = arith.constant 100 : i64
  %r = scf.while (%x = %start) : (!any) -> !any {
    %n = subtype.ascribe %x : i64
    %more = arith.cmpi slt, %n, %limit : i64
    scf.condition(%more) %x : !any
  } do {
  ^bb0(%y: !any):
    %n = subtype.ascribe %y : i64
    %sum = arith.addi %n, %n : i64
    %next = subtype.ascribe %sum : i64 to ?
    scf.yield %next : !any
  }
  return %r : !any
}

// Blocks may stand in a polymorphic definition.
// CHECK-LABEL: subtype.def private @pick
// CHECK-SAME: inferred i1 -> a -> a -> a
// CHECK: ^bb1(%{{.*}}: !subtype.var<a>):
subtype.def private @pick(%c: i1, %x, %y) {
  cf.cond_br %c, ^merge(%x : !any), ^merge(%y : !any)
^merge(%r: !any):
  subtype.yield %r
}

// A function has one type, which fits all its calls.
// CHECK-LABEL: func.func @same(%arg0: i64) -> i64
func.func @same(%x: !any) -> !any {
  return %x : !any
}

// CHECK-LABEL: subtype.def @main
// CHECK-SAME: inferred f64
subtype.def @main {
  %true = arith.constant true
  %three = arith.constant 3 : i32
  %four = arith.constant 4 : i64
  %small = subtype.ascribe %three : i32 to ?
  %0 = func.call @branches(%true, %three, %four) : (i1, i32, i64) -> !any
  %1 = func.call @doubled(%small) : (!any) -> !any
  %2 = func.call @same(%small) : (!any) -> !any
  %3 = func.call @same(%1) : (!any) -> !any
  %4 = func.call @counted(%three) : (i32) -> f64
  %pick = subtype.ref @pick
  %5 = subtype.apply %pick(%true : i1, %3, %4 : f64) : f64
  %6 = subtype.ascribe %0 : f64
  %7 = arith.addf %5, %6 : f64
  %8 = arith.addf %7, %4 : f64
  // RESULT: 199.5
  subtype.yield %8 : f64
}
