// RUN: subtype-opt %s --subtype-normalize="externs statistics rules=variant1,decompose" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} variant1 -

subtype.data @Chain<a> {
  subtype.constructor Link(a, self)
}
subtype.data @Rope<a> :> @Chain<a> {
  subtype.constructor Join(self, self)
}

// CHECK: below :: (a # Chain b, c <: b) => (a, b, c)
subtype.extern @below : (z matches @Chain<a>, @Chain<b> <: z) => (z, a, b)
