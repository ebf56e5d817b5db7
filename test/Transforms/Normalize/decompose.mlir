// RUN: subtype-opt %s --subtype-normalize="externs statistics rules=decompose" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} decompose -

subtype.type @Ref<a>

// CHECK: split :: (b <: d, c <: a) => (a, b, c, d)
subtype.extern @split : (a -> b <: c -> d) => (a, b, c, d)

// CHECK: invariant :: a -> a
subtype.extern @invariant : (@Ref<a> <: @Ref<b>) => a -> b
