// RUN: subtype-opt %s --subtype-normalize="externs statistics rules=axiom,decompose" \
// RUN:   --subtype-print-schemes=implied -o /dev/null 2>%t | FileCheck %s --match-full-lines
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} axiom -

subtype.type @List<+a>
subtype.type @Maybe<+a>
subtype.coercion @toList : @Maybe<a> -> @List<a>
subtype.type @Either<+a, +b>
subtype.type @Ok<+a>
subtype.coercion @ok : @Ok<a> -> @Either<a, b>

// CHECK: sameArity :: (a <: b) => a -> b
subtype.extern @sameArity : (@Maybe<a> <: @List<b>) => a -> b

// CHECK: otherArity :: (a <: b) => a -> (b, c)
subtype.extern @otherArity : (@Ok<a> <: @Either<b, c>) => a -> (b, c)
