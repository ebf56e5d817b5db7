// RUN: subtype-opt %s --subtype-simplify="externs statistics rules=merge" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} merge -

subtype.type @Person
subtype.type @Wine
subtype.type @Named
subtype.type @Aged
subtype.coercion @c1 : @Person -> @Named
subtype.coercion @c2 : @Person -> @Aged
subtype.coercion @c3 : @Wine -> @Named
subtype.coercion @c4 : @Wine -> @Aged
subtype.type @Nat
subtype.type @Int
subtype.type @Float
subtype.coercion @natInt : @Nat -> @Int
subtype.coercion @intFloat : @Int -> @Float

// CHECK: results :: (Nat <: a, a <: c, b <: c) => (a, b) -> (a, b, c, c)
subtype.extern @results : (a <: c, a <: d, b <: c, b <: d, @Nat <: a) => (a, b) -> (a, b, c, d)

// CHECK: noJoin :: (Person <: a, Person <: b, Wine <: a, Wine <: b) => (a, b)
subtype.extern @noJoin : (@Person <: c, @Person <: d, @Wine <: c, @Wine <: d) => (c, d)
