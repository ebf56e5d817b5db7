// RUN: subtype-opt %s --subtype-normalize="externs rules=consistency,decompose,axiom" \
// RUN:   -verify-diagnostics -o /dev/null
// RUN: subtype-opt %s --subtype-normalize="externs rules=decompose,axiom" \
// RUN:   --subtype-print-schemes -o /dev/null | FileCheck %s --match-full-lines

subtype.coercion @widen(%x: i32) -> f64 {
  %r = arith.sitofp %x : i32 to f64
  subtype.yield %r : f64
}

// CHECK: narrowing :: (a <: i32, f64 <: a) => a
// expected-error @below {{cannot coerce 'f64' to 'i32'}}
subtype.extern @narrowing : (f64 <: a, a <: i32) => a

// CHECK: unrelated :: (i1 <: a, i32 <: a) => a
// expected-error @below {{'i32' and 'i1' have no common supertype}}
subtype.extern @unrelated : (i32 <: a, i1 <: a) => a
