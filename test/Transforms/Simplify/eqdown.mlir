// RUN: subtype-opt %s --subtype-simplify="externs statistics rules=eqdown" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} eqdown -

subtype.type @Nat
subtype.type @Int
subtype.type @Float
subtype.coercion @natInt : @Nat -> @Int
subtype.coercion @intFloat : @Int -> @Float
subtype.type @Table<-k, +v>
subtype.coercion @lookUp : @Table<k, v> -> k -> v

// CHECK: result :: Int
subtype.extern @result : (@Int <: a) => a

// CHECK: argument :: (Int <: a) => a -> a
subtype.extern @argument : (@Int <: a) => a -> a

// CHECK: constructor :: Table a b
subtype.extern @constructor : (@Table <: f) => f<a, b>
