// RUN: subtype-opt %s --subtype-simplify="externs statistics rules=cbottom" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} cbottom -

subtype.type @Nat
subtype.type @Int
subtype.type @Float
subtype.coercion @natInt : @Nat -> @Int
subtype.coercion @intFloat : @Int -> @Float
subtype.class colour @Basic<a>
subtype.instance @basicInt : @Basic<@Int> {}

// CHECK: decided :: (Nat <: a) => a -> a
subtype.extern @decided : (@Basic<a>, @Nat <: a) => a -> a
