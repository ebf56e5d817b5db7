// IR that a front end builds in memory need not verify before the passes.
// RUN: subtype-opt %s --mlir-very-unsafe-disable-verifier-on-parsing --subtype-elaborate \
// RUN:   | FileCheck %s --implicit-check-not=subtype.

!any = !subtype.unknown
subtype.promotion "arith.extsi" [i8 <: i32 <: i64]

// CHECK-LABEL: @widen
// CHECK-NEXT: %[[R:.*]] = arith.extsi %arg0 : i32 to i64
// CHECK-NEXT: return %[[R]]
func.func @widen(%x: i32) -> i64 { return %x : i32 }

// CHECK-LABEL: @mixed
func.func @mixed(%x: i8, %y: i32) -> i64 {
  // CHECK: arith.extsi %arg0 : i8 to i32
  // CHECK: call @widen({{.*}}) : (i32) -> i64
  %wide = call @widen(%x) : (i8) -> !any
  // CHECK: arith.addi %arg0, %arg0 : i8
  %small = "arith.addi"(%x, %x) : (i8, i8) -> !any
  // CHECK: arith.muli {{.*}} : i32
  %product = "arith.muli"(%small, %y) : (!any, i32) -> !any
  // CHECK: arith.cmpi eq, {{.*}} : i64
  %same = "arith.cmpi"(%product, %wide) {predicate = 0 : i64} : (!any, !any) -> i1
  // CHECK: arith.subi {{.*}} : i64
  %written = "arith.subi"(%x, %y) : (i8, i32) -> i64
  // CHECK: arith.extsi {{.*}} : i32 to i64
  return %product : !any
}

// A generic function of another dialect stays one, and so do its calls.
// CHECK-LABEL: func.func @outer
// CHECK: emitc.call @[[INNER:.*]](%arg0) : (i8) -> i8
// CHECK: emitc.func private @[[INNER]](%arg0: i8) -> i8
// CHECK-NEXT: arith.addi %arg0, %arg0 : i8
func.func @outer(%x: i8) {
  %r = emitc.call @inner(%x) : (i8) -> !any
  return
}
emitc.func private @inner(%x: !any) -> !any {
  %r = arith.addi %x, %x : !any
  emitc.return %r : !any
}
