// RUN: subtype-opt %s --subtype-normalize="externs statistics rules=dependent" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} dependent -

subtype.struct @Stream<a> {
  subtype.selector first : a
  subtype.selector rest : self
}
subtype.struct @Counted<a> <: @Stream<a> {
  subtype.selector position : i32
}

// CHECK: match :: (a # Stream b) => a -> (b, b)
subtype.extern @match : (z matches @Stream<a>, z matches @Stream<b>) => z -> (a, b)

// CHECK: field :: (a has x :: b) => a -> (b, b)
subtype.extern @field : (r has x: a, r has x: b) => r -> (a, b)
