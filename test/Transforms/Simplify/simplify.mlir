// RUN: subtype-opt %s --subtype-generate-constraints --subtype-normalize --subtype-simplify \
// RUN:   --subtype-print-schemes --subtype-insert-coercions -o %t | FileCheck %s --match-full-lines
// RUN: subtype-opt %s --subtype-infer --subtype-print-schemes -o /dev/null \
// RUN:   | FileCheck %s --match-full-lines
// RUN: subtype-opt %s --subtype-infer --subtype-simplify --subtype-simplify \
// RUN:   --subtype-print-schemes -o /dev/null | FileCheck %s --match-full-lines

// CHECK: twice :: (b <: a) => (a -> b) -> a -> b
subtype.def @twice(%f, %x) {
  %once = subtype.apply %f(%x)
  %again = subtype.apply %f(%once)
  subtype.yield %again
}

// CHECK: fourTimes :: (b <: a) => (a -> b) -> a -> b
subtype.def @fourTimes(%f) {
  %twice = subtype.ref @twice
  %g = subtype.let {
    %h = subtype.apply %twice(%f)
    subtype.yield %h
  }
  %other = subtype.ref @twice
  %r = subtype.apply %other(%g)
  subtype.yield %r
}

// The recursive use follows the scheme as its variables go.
// CHECK: loop :: (a -> a) -> a -> b
subtype.def @loop(%f, %x) {
  %loop = subtype.ref @loop
  %next = subtype.apply %f(%x)
  %r = subtype.apply %loop(%f, %next)
  subtype.yield %r
}
