// RUN: subtype-opt %s --subtype-print-schemes -o /dev/null \
// RUN:   | FileCheck %s --match-full-lines --implicit-check-not=hidden
// RUN: subtype-opt %s --subtype-print-schemes=format=dot -o /dev/null | FileCheck %s --check-prefix=DOT

subtype.type @Prelude.Nat
subtype.type @Prelude.Int
subtype.type @"[]"<+a>
subtype.coercion @include : @Prelude.Nat -> @Prelude.Int
subtype.class @Eq<a>
subtype.extern private @hidden : i32

// CHECK: (<+>) :: Eq a => [a] -> (tensor<4xa>, {b | x :: a}) -> mu c. () -> c
subtype.extern @"<+>" : (@Eq<t>) => @"[]"<t> -> (tensor<4xf32><t>, {r | x: t}) -> mu<() -> back<0>>

// An inferred scheme leaves out what the hierarchy implies.
// CHECK: bounded :: (a <: Int) => a -> a
// DOT: digraph "bounded" {
// DOT: label="bounded :: a -> a";
// DOT: n0 [label="a", shape=circle];
// DOT: n1 [label="Int", shape=box];
// DOT: n0 -> n1;
subtype.def @bounded(%x: t) inferred (@Prelude.Nat <: t, t <: @Prelude.Int) => t -> t {
  subtype.yield %x : t
}

// CHECK: say "hi"\ :: i1
// DOT: digraph "say \"hi\"\\" {
subtype.extern @"say \"hi\"\\" : i1
