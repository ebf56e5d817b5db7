// RUN: subtype-opt %s --subtype-simplify="externs statistics rules=max" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} max -

subtype.type @Root
subtype.type @Left
subtype.type @Right
subtype.type @Far
subtype.coercion @c1 : @Root -> @Left
subtype.coercion @c2 : @Root -> @Right
subtype.coercion @c3 : @Left -> @Far

// CHECK: bounded :: (Left <: a, a <: Far) => a -> a
subtype.extern @bounded : (@Left <: a) => a -> a

// CHECK: noGreatest :: (Root <: a) => a -> a
subtype.extern @noGreatest : (@Root <: a) => a -> a
