// RUN: subtype-opt %s | subtype-opt | FileCheck %s

// A variable that a constraint names hides the keyword.
// CHECK: subtype.extern @hidden : (@Container<i>) => "i"<a> -> ui<n>
subtype.class @Container<f>
subtype.extern @hidden : (@Container<i>) => i<a> -> ui<n>
