// RUN: subtype-opt %s --subtype-simplify="externs statistics rules=transitive" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} transitive -

// CHECK: shortcut :: (a <: b, b <: c, c <: d) => (a, b, c, d)
subtype.extern @shortcut : (a <: b, b <: c, c <: d, a <: d) => (a, b, c, d)
