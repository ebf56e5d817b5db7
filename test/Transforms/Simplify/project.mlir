// RUN: subtype-opt %s --subtype-simplify="externs statistics rules=project" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} project -

// CHECK: internal :: (a <: b) => a -> b
subtype.extern @internal : (a <: h, h <: b) => a -> b
