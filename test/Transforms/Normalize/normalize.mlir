// RUN: subtype-opt %s --subtype-generate-constraints --subtype-normalize \
// RUN:   --subtype-print-schemes -o /dev/null | FileCheck %s --match-full-lines
// RUN: subtype-opt %s --subtype-normalize --subtype-insert-coercions | FileCheck %s --check-prefix=IR

// The constraints are atomic, and none is dropped.
// CHECK: call :: (b <: d, c <: e, e <: a) => (a -> b) -> c -> d
// IR-LABEL: subtype.def @call
// IR: subtype.coerce
subtype.def @call(%f, %x) {
  %r = subtype.apply %f(%x)
  subtype.yield %r
}

// A use copies the constraints of the scheme.
// CHECK: alias :: (b <: e, c <: f, e <: h, f <: i, g <: a, h <: d, i <: g) => (a -> b) -> c -> d
subtype.def @alias {
  %f = subtype.ref @call
  subtype.yield %f
}
