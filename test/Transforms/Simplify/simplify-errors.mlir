// RUN: not subtype-opt %s --subtype-simplify=rules=eqdwn 2>&1 | FileCheck %s --check-prefix=RULE
// RULE: error: this pass has no rule named 'eqdwn'; did you mean 'eqdown'?
// RUN: subtype-opt %s --subtype-infer --subtype-insert-coercions -o %t
// RUN: not subtype-opt %t --subtype-simplify 2>&1 | FileCheck %s --check-prefix=LATE
// LATE: error: this module already has explicit coercions

subtype.def @identity(%x) {
  subtype.yield %x
}
