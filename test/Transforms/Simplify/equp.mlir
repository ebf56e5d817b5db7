// RUN: subtype-opt %s --subtype-simplify="externs statistics rules=equp" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} equp -

subtype.type @Nat
subtype.type @Int
subtype.type @Float
subtype.coercion @natInt : @Nat -> @Int
subtype.coercion @intFloat : @Int -> @Float
subtype.class @Zero<a>
subtype.method @zero : (@Zero<a>) => a
subtype.type @Table<-k, +v>
subtype.coercion @lookUp : @Table<k, v> -> k -> v

// CHECK: argument :: Int -> ()
subtype.extern @argument : (a <: @Int) => a -> ()

// CHECK: result :: (a <: Int) => a -> a
subtype.extern @result : (a <: @Int) => a -> a

// CHECK: selectsCode :: (Zero a, a <: b) => a -> b
subtype.extern @selectsCode : (@Zero<a>, a <: b) => a -> b

// CHECK: constructor :: (a -> b) -> ()
subtype.extern @constructor : (f <: @"->") => f<a, b> -> ()
