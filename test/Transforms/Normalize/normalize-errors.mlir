// RUN: subtype-opt %s --split-input-file --subtype-generate-constraints --subtype-normalize \
// RUN:   -verify-diagnostics=only-expected -o /dev/null
// RUN: not subtype-opt %s --subtype-normalize=rules=equp 2>&1 | FileCheck %s
// CHECK: error: this pass has no rule named 'equp'

subtype.extern pure @halve : i32 -> i32
subtype.def @wrong {
  %halve = subtype.ref @halve
  %x = arith.constant 2.5 : f64
  // expected-error @below {{cannot coerce 'f64' to 'i32'}}
  %r = subtype.apply %halve(%x : f64)
  subtype.yield %r
}

// -----

subtype.def @selfApply(%f) {
  // expected-error @below {{this needs an infinite type}}
  %r = subtype.apply %f(%f)
  subtype.yield %r
}
