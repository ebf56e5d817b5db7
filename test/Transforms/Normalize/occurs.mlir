// RUN: subtype-opt %s --subtype-normalize="externs rules=occurs" -verify-diagnostics -o /dev/null
// RUN: subtype-opt %s --subtype-normalize="externs recursive-types" --subtype-print-schemes \
// RUN:   -o /dev/null | FileCheck %s --match-full-lines

// No bound of `a` contains `a`, but `b` has the shape of both.
// CHECK: shapes :: ((a, a) <: b, a <: b) => a -> b
// expected-error @below {{this needs an infinite type: '(a, a)' would have to contain itself}}
subtype.extern @shapes : (a <: b, (a, a) <: b) => a -> b
