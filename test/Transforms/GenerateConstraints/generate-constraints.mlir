// RUN: subtype-opt %s --subtype-generate-constraints | subtype-opt | FileCheck %s
// RUN: subtype-opt %s --subtype-generate-constraints --canonicalize --cse | FileCheck %s

// CHECK-LABEL: subtype.def @call(
// CHECK-SAME: %[[F:.*]]: a, %[[X:.*]]: b) {
// CHECK: %[[FUNCTION:.*]] = subtype.ascribe %[[F]] : a to c -> d
// CHECK: %[[ARGUMENT:.*]] = subtype.ascribe %[[X]] : b to c
// CHECK: subtype.apply %[[FUNCTION]] : c -> d (%[[ARGUMENT]] : c) : d
subtype.def @call(%f, %x) {
  %r = subtype.apply %f(%x)
  subtype.yield %r
}

// A use is an instance constraint, and an unused constraint is not dead code.
// CHECK-LABEL: subtype.def @uses
// CHECK: %[[CALL:.*]] = subtype.ref @call : a
// CHECK: subtype.ascribe %[[CALL]] : a to i32
// CHECK: %[[LET:.*]] = subtype.let
// CHECK: subtype.instantiate(%[[LET]] : scheme<b -> b>) : c
subtype.def @uses {
  %call = subtype.ref @call
  %unused = subtype.ascribe %call : i32
  %id = subtype.let {
    %f = subtype.lambda(%v) { subtype.yield %v }
    subtype.yield %f
  }
  subtype.yield %id
}
