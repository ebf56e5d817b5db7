// RUN: subtype-opt %s --allow-unregistered-dialect --split-input-file --subtype-infer --subtype-insert-coercions --subtype-specialize | FileCheck %s

// Equal uses share a clone, in which the coercion is a call.
// CHECK-LABEL: subtype.def @useTwice
// CHECK: subtype.ref @twice.1 : (f64 -> i32) -> f64 -> i32
// CHECK: subtype.ref @twice.1 : (f64 -> i32) -> f64 -> i32
// CHECK-LABEL: subtype.def private @twice.1(%arg0: f64 -> i32, %arg1: f64)
// CHECK-NOT: subtype.coerce
// CHECK: subtype.ref @widen.1 : i32 -> f64
// CHECK-LABEL: subtype.def private @widen.1(%arg0: i32)
// CHECK-NEXT: arith.sitofp
// CHECK-NOT: @twice.2
subtype.coercion @widen(%x: i32) -> f64 {
  %r = arith.sitofp %x : i32 to f64
  subtype.yield %r : f64
}
subtype.extern @round : f64 -> i32
subtype.def private @twice(%f, %x) {
  %once = subtype.apply %f(%x)
  %again = subtype.apply %f(%once)
  subtype.yield %again
}
subtype.def @useTwice(%x) : f64 -> (i32, i32) {
  %round = subtype.ref @round
  %f = subtype.ref @twice
  %g = subtype.ref @twice
  %a = subtype.apply %f(%round, %x)
  %b = subtype.apply %g(%round, %x)
  %r = subtype.tuple(%a, %b)
  subtype.yield %r
}

// -----

// A method becomes its definition, through a context and a default.
// CHECK-LABEL: subtype.def @useMethod
// CHECK-NEXT: subtype.ref @byDefault.1 : (i1, i1) -> i32
// CHECK-LABEL: subtype.def private @byDefault.1
// CHECK-NEXT: subtype.ref @ofPair.1 : (i1, i1) -> i32
// CHECK-LABEL: subtype.def private @ofPair.1
// CHECK: subtype.ref @ofBit : i1 -> i32
subtype.class @Size<a>
subtype.method @size : (@Size<a>) => a -> i32
subtype.method @weight : (@Size<a>) => a -> i32 fallback @byDefault
subtype.instance @bit : @Size<i1> {size = @ofBit}
subtype.instance @pair : (@Size<a>) => @Size<(a, b)> {size = @ofPair}
subtype.def private @byDefault(%x) {
  %size = subtype.ref @size
  %r = subtype.apply %size(%x)
  subtype.yield %r
}
subtype.def private @ofBit(%x) {
  %one = arith.constant 1 : i32
  subtype.yield %one : i32
}
subtype.def private @ofPair(%pair) {
  %first, %second = subtype.untuple(%pair)
  %size = subtype.ref @size
  %r = subtype.apply %size(%first)
  subtype.yield %r
}
subtype.def @useMethod(%x) : (i1, i1) -> i32 {
  %weight = subtype.ref @weight
  %r = subtype.apply %weight(%x)
  subtype.yield %r
}

// -----

// A local binding gets one copy for each instance, and a client's op its types.
// CHECK-LABEL: subtype.def @useLocal
// CHECK: subtype.let
// CHECK: "toy.negate"(%{{.*}}) : (i32) -> i32
// CHECK: "toy.negate"(%{{.*}}) : (f64) -> f64
// CHECK-NOT: "toy.negate"
subtype.op "toy.negate" : a -> a
subtype.def @useLocal(%whole: i32, %real: f64) {
  %negate = subtype.let {
    %f = subtype.lambda(%x) {
      %r = "toy.negate"(%x) : (!subtype.unknown) -> !subtype.unknown
      subtype.yield %r
    }
    subtype.yield %f
  }
  %a = subtype.apply %negate(%whole : i32)
  %b = subtype.apply %negate(%real : f64)
  %r = subtype.tuple(%a, %b)
  subtype.yield %r
}
