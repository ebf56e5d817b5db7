// RUN: subtype-opt %s --subtype-simplify="externs statistics rules=bottom" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} bottom -

subtype.type @Nat
subtype.type @Int
subtype.type @Float
subtype.coercion @natInt : @Nat -> @Int
subtype.coercion @intFloat : @Int -> @Float

// CHECK: bounded :: (Nat <: a, a <: Int) => a -> a
subtype.extern @bounded : (a <: @Int) => a -> a
