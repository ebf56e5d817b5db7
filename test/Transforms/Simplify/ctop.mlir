// RUN: subtype-opt %s --subtype-simplify="externs statistics rules=ctop" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} ctop -

subtype.type @Nat
subtype.type @Int
subtype.type @Float
subtype.coercion @natInt : @Nat -> @Int
subtype.coercion @intFloat : @Int -> @Float
subtype.class colour @Basic<a>
subtype.instance @basicInt : @Basic<@Int> {}

// CHECK: decided :: (a <: Float) => a -> a
subtype.extern @decided : (@Basic<a>, a <: @Float) => a -> a
