// RUN: subtype-opt %s --subtype-simplify="externs statistics rules=glb" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} glb -

subtype.type @Low
subtype.type @Left
subtype.type @Right
subtype.type @High
subtype.coercion @c1 : @Low -> @Left
subtype.coercion @c2 : @Low -> @Right
subtype.coercion @c3 : @Left -> @High
subtype.coercion @c4 : @Right -> @High
subtype.type @List<+a>
subtype.type @Maybe<+a>
subtype.coercion @toList : @Maybe<a> -> @List<a>

// CHECK: constants :: (a <: Left, a <: Low, a <: Right) => a -> a
subtype.extern @constants : (a <: @Left, a <: @Right) => a -> a

// CHECK: constructed :: (a <: List d, d <: b, d <: c) => a -> (a, b, c)
subtype.extern @constructed : (v <: @List<a>, v <: @List<b>) => v -> (v, a, b)
