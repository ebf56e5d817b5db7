// RUN: subtype-opt %s -allow-unregistered-dialect --subtype-elaborate \
// RUN:   | FileCheck %s --implicit-check-not=subtype. --implicit-check-not=@unused
// RUN: subtype-opt %s -allow-unregistered-dialect --subtype-infer=generic-functions \
// RUN:   | subtype-opt -allow-unregistered-dialect --subtype-insert-coercions \
// RUN:     --subtype-specialize=to-func | FileCheck %s --implicit-check-not=subtype.

!any = !subtype.unknown
subtype.promotion "toy.cast" [i8 <: i32 <: f32]
subtype.op "toy.add" : (a <: f32) => (a, a) -> a
subtype.op "toy.mul" : (a <: f32) => (a, a) -> a
subtype.op "toy.mul" : (!toy.text, i32) -> !toy.text
subtype.op "toy.literal" : (a <: f32) => () -> a

func.func private @unused(%x: !any) -> !any { return %x : !any }

func.func private @increment(%x: !any {toy.hot}) -> !any attributes {toy.inline} {
  %one = "toy.literal"() {value = 1} : () -> !any
  %r = "toy.add"(%x, %one) : (!any, !any) -> !any
  return {toy.last} %r : !any
}

func.func private @pair(%x: !any, %n: i32) -> (!any, i32) {
  %r = "toy.mul"(%x, %n) : (!any, i32) -> !any
  return %r, %n : !any, i32
}

func.func private @one() -> !any {
  %one = "toy.literal"() {value = 1} : () -> !any
  return %one : !any
}

// CHECK-LABEL: func.func @main
func.func @main(%i: i8, %f: f32, %text: !toy.text, %n: i32) {
  %a = subtype.ascribe %i : i8 to ?
  %b = subtype.ascribe %f : f32 to ?
  %c = subtype.ascribe %text : !toy.text to ?
  // CHECK-NEXT: call @[[BYTE:.*]](%arg0) {toy.first} : (i8) -> i8
  // CHECK-NEXT: call @[[REAL:.*]](%arg1) : (f32) -> f32
  // CHECK-NEXT: call @[[BYTE]]
  %x = call @increment(%a) {toy.first} : (!any) -> !any
  %y = call @increment(%b) : (!any) -> !any
  %z = call @increment(%x) : (!any) -> !any
  // CHECK-NEXT: : (!toy.text, i32) -> (!toy.text, i32)
  // CHECK-NEXT: : (i8, i32) -> (i32, i32)
  %p:2 = call @pair(%c, %n) : (!any, i32) -> (!any, i32)
  %q:2 = call @pair(%a, %n) : (!any, i32) -> (!any, i32)
  // CHECK-NEXT: call @one{{.*}}() : () -> f32
  %one = call @one() : () -> !any
  %sum = "toy.add"(%y, %one) : (!any, !any) -> !any
  return
}

// CHECK: func.func private @[[BYTE]](%arg0: i8 {toy.hot}) -> i8 attributes {toy.inline}
// CHECK-NEXT: {value = 1 : i8} : () -> i8
// CHECK: return {toy.last}
// CHECK: func.func private @[[REAL]](%arg0: f32 {toy.hot}) -> f32
// CHECK-NEXT: {value = 1.000000e+00 : f32} : () -> f32
