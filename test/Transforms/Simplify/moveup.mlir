// RUN: subtype-opt %s --subtype-simplify="externs statistics rules=moveup" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} moveup -

// CHECK: crown :: (a <: c, a <: d, b <: a, b <: c, b <: d) => (a, b, c, d) -> (b, c, d)
subtype.extern @crown : (a <: c, a <: d, b <: c, b <: d) => (a, b, c, d) -> (b, c, d)
