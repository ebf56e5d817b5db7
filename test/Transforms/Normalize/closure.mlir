// RUN: subtype-opt %s --subtype-normalize="externs statistics rules=closure,decompose,axiom" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} closure -

subtype.type @List<+a>
subtype.type @Maybe<+a>
subtype.coercion @toList : @Maybe<a> -> @List<a>

// CHECK: through :: (Maybe a <: c, a <: b, c <: List b) => (a, b, c)
subtype.extern @through : (@Maybe<a> <: v, v <: @List<b>) => (a, b, v)
