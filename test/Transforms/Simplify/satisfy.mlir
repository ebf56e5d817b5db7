// RUN: subtype-opt %s --subtype-simplify="externs statistics rules=satisfy" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} satisfy -

subtype.type @Nat
subtype.type @Int
subtype.type @Float
subtype.coercion @natInt : @Nat -> @Int
subtype.coercion @intFloat : @Int -> @Float

// CHECK: unmentioned :: a -> a
subtype.extern @unmentioned : (@Nat <: h, h <: @Float) => a -> a

// CHECK: connected :: (a <: c, b <: c) => (a, b) -> (a, b)
subtype.extern @connected : (a <: h, b <: h) => (a, b) -> (a, b)
