// RUN: subtype-opt %s --subtype-simplify="externs statistics rules=entailed" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} entailed -

subtype.type @Nat
subtype.type @Int
subtype.type @Float
subtype.coercion @natInt : @Nat -> @Int
subtype.coercion @intFloat : @Int -> @Float
subtype.class @Eq<a>
subtype.class @Ord<a> requires (@Eq<a>)

// CHECK: hierarchy :: (Int <: b, a <: Nat) => (a, b)
subtype.extern @hierarchy : (a <: @Nat, @Int <: b, a <: b) => (a, b)

// CHECK: superclass :: Ord a => a
subtype.extern @superclass : (@Eq<a>, @Ord<a>) => a
