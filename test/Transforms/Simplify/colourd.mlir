// RUN: subtype-opt %s --subtype-simplify="externs statistics rules=colourd" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} colourd -

subtype.class colour @Basic<a>

// CHECK: shared :: (Basic a, a <: b) => a -> b
subtype.extern @shared : (@Basic<a>, @Basic<b>, a <: b) => a -> b
