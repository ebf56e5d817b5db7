// RUN: subtype-opt %s --subtype-normalize="externs statistics rules=variant2,decompose,axiom" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} variant2 -

subtype.data @Chain<a> {
  subtype.constructor Link(a, self)
}
subtype.data @Rope<a> :> @Chain<a> {
  subtype.constructor Join(self, self)
}

// CHECK: above :: (a # Chain b, a <: Rope c, b <: c) => (a, b, c)
subtype.extern @above : (z matches @Chain<a>, z <: @Rope<b>) => (z, a, b)
