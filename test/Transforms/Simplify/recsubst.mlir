// RUN: subtype-opt %s --subtype-simplify="externs statistics rules=recsubst" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} recsubst -

subtype.struct @Stream<a> {
  subtype.selector first : a
  subtype.selector rest : self
}
subtype.struct @Counted<a> <: @Stream<a> {
  subtype.selector position : i32
}

// CHECK: argument :: Stream a -> a
subtype.extern @argument : (z matches @Stream<a>) => z -> a

// CHECK: result :: (a # Stream b) => a -> a
subtype.extern @result : (z matches @Stream<a>) => z -> z
