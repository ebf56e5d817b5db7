// RUN: subtype-opt %s --subtype-print-schemes -verify-diagnostics
// RUN: not subtype-opt %s --subtype-print-schemes=format=svg 2>&1 | FileCheck %s
// CHECK: error: unknown format 'svg'; expected 'text' or 'dot'

// expected-error @below {{'untyped' has no scheme yet; run --subtype-infer first}}
subtype.def @untyped(%x) {
  subtype.yield %x
}
