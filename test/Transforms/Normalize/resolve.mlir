// RUN: subtype-opt %s --subtype-normalize="externs statistics rules=resolve" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} resolve -

subtype.type @List<+a>
subtype.class @Eq<a>
subtype.instance @eqList : (@Eq<a>) => @Eq<@List<a>> {}

// CHECK: instance :: Eq a => a
subtype.extern @instance : (@Eq<@List<@List<a>>>) => a

// CHECK: field :: (a has y :: c) => (a, b, c)
subtype.extern @field : ({r | x: a} has y: b) => (r, a, b)
