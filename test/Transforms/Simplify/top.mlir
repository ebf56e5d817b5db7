// RUN: subtype-opt %s --subtype-simplify="externs statistics rules=top" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} top -

subtype.type @Nat
subtype.type @Int
subtype.type @Float
subtype.coercion @natInt : @Nat -> @Int
subtype.coercion @intFloat : @Int -> @Float
subtype.type @Table<-k, +v>
subtype.coercion @lookUp : @Table<k, v> -> k -> v

// CHECK: bounded :: (Int <: a, a <: Float) => a -> a
subtype.extern @bounded : (@Int <: a) => a -> a

// CHECK: constructor :: (Table <: a, a <: (->)) => a b c -> a b c
subtype.extern @constructor : (@Table <: f) => f<a, b> -> f<a, b>
