// RUN: subtype-opt %s --subtype-simplify="externs statistics rules=cycle" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} cycle -

// CHECK: ring :: a -> a -> a
subtype.extern @ring : (a <: b, b <: c, c <: a) => a -> b -> c

// CHECK: constructors :: a b -> a b
subtype.extern @constructors : (f <: g, g <: f) => f<a> -> g<a>
