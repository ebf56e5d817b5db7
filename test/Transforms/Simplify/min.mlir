// RUN: subtype-opt %s --subtype-simplify="externs statistics rules=min" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} min -

subtype.type @Root
subtype.type @Left
subtype.type @Right
subtype.type @Far
subtype.coercion @c1 : @Left -> @Root
subtype.coercion @c2 : @Right -> @Root
subtype.coercion @c3 : @Far -> @Left

// CHECK: bounded :: (Far <: a, a <: Left) => a -> a
subtype.extern @bounded : (a <: @Left) => a -> a

// CHECK: noLeast :: (a <: Root) => a -> a
subtype.extern @noLeast : (a <: @Root) => a -> a
