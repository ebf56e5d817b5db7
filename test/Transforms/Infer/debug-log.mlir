// REQUIRES: asserts
// RUN: not subtype-opt %s --subtype-infer --debug-only=other,subtype-solver 2>&1 | FileCheck %s
// RUN: not subtypec check --debug-only=subtype-solver %s 2>&1 | FileCheck %s
// RUN: not subtype-opt %s --subtype-infer --debug-only=other 2>&1 | FileCheck %s --check-prefix=OFF
// RUN: not subtype-opt %s --subtype-infer 2>&1 | FileCheck %s --check-prefix=OFF
// OFF-NOT: subtype-solver
// OFF: error:

// CHECK: [subtype-solver {{.*}}] solving level 2: (a <: d -> c, b <: d) => a -> b -> c
// CHECK: ] applied equp
// CHECK: ] solved: (a -> b) -> a -> b
subtype.def @call(%f, %x) {
  %r = subtype.apply %f(%x)
  subtype.yield %r
}

// CHECK: ] solving level 2: (i32 <: f64) => i32 -> f64
// CHECK: ] conflict
subtype.def @wrong(%x: i32) {
  %r = subtype.ascribe %x : i32 to f64
  subtype.yield %r : f64
}
