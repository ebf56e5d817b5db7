// RUN: subtype-opt %s --subtype-simplify="externs statistics rules=subsume" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} subsume -

// CHECK: twin :: (a <: c, b <: c) => (a, b) -> c
subtype.extern @twin : (a <: h, b <: h, a <: c, b <: c) => (a, b) -> c
