// RUN: subtype-opt %s --subtype-normalize="externs statistics rules=shape,consistency,decompose" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} shape -

subtype.type @List<+a>
subtype.type @Maybe<+a>
subtype.coercion @toList : @Maybe<a> -> @List<a>

// CHECK: onlyHead :: (a <: c, b <: d) => (a, b) -> (c, d)
subtype.extern @onlyHead : (a <: (b, c)) => a -> (b, c)

// CHECK: severalHeads :: (a <: List b) => a -> b
subtype.extern @severalHeads : (a <: @List<b>) => a -> b
