// RUN: subtype-opt %s --subtype-normalize="externs statistics rules=record1,decompose" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} record1 -

subtype.struct @Stream<a> {
  subtype.selector first : a
  subtype.selector rest : self
}
subtype.struct @Counted<a> <: @Stream<a> {
  subtype.selector position : i32
}

// CHECK: above :: (a # Stream b, b <: c) => a -> (b, c)
subtype.extern @above : (z matches @Stream<a>, z <: @Stream<b>) => z -> (a, b)
