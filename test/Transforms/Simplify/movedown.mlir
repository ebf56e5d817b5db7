// RUN: subtype-opt %s --subtype-simplify="externs statistics rules=movedown" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} movedown -

// CHECK: crown :: (a <: c, a <: d, b <: c, b <: d, d <: c) => (a, b, c) -> (a, b, c, d)
subtype.extern @crown : (a <: c, a <: d, b <: c, b <: d) => (a, b, c) -> (a, b, c, d)
