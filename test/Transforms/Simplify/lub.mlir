// RUN: subtype-opt %s --subtype-simplify="externs statistics rules=lub" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} lub -

subtype.type @Low
subtype.type @Left
subtype.type @Right
subtype.type @High
subtype.coercion @c1 : @Low -> @Left
subtype.coercion @c2 : @Low -> @Right
subtype.coercion @c3 : @Left -> @High
subtype.coercion @c4 : @Right -> @High

// CHECK: constants :: (High <: a, Left <: a, Right <: a) => a -> a
subtype.extern @constants : (@Left <: a, @Right <: a) => a -> a
