// RUN: subtype-opt %s --subtype-normalize="externs statistics rules=record2,decompose,axiom" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} record2 -

subtype.struct @Stream<a> {
  subtype.selector first : a
  subtype.selector rest : self
}
subtype.struct @Counted<a> <: @Stream<a> {
  subtype.selector position : i32
}

// CHECK: below :: (a # Stream b, Counted c <: a, c <: b) => (a, b, c)
subtype.extern @below : (z matches @Stream<a>, @Counted<b> <: z) => (z, a, b)
