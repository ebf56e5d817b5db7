// RUN: subtype-opt %s --subtype-infer="mode=local recursive-types statistics" \
// RUN:   --subtype-print-schemes --subtype-insert-coercions -o /dev/null 2>%t \
// RUN:   | FileCheck %s --match-full-lines --check-prefix=LOCAL
// RUN: FileCheck %s --check-prefix=FIRED --input-file=%t
// FIRED: (S) {{ *[1-9][0-9]*}} approximate -
// RUN: subtype-opt %s --subtype-infer=recursive-types --subtype-print-schemes \
// RUN:   --subtype-insert-coercions -o /dev/null | FileCheck %s --match-full-lines
// RUN: not subtype-opt %s --subtype-infer=mode=fast 2>&1 | FileCheck %s --check-prefix=MODE
// MODE: error: unknown mode 'fast'; expected 'principal' or 'local'

// CHECK: twice :: (b <: a) => (a -> b) -> a -> b
// LOCAL: twice :: (a -> a) -> a -> a
subtype.def @twice(%f, %x) {
  %once = subtype.apply %f(%x)
  %again = subtype.apply %f(%once)
  subtype.yield %again
}

// CHECK: selfApply :: (a <: a -> b) => a -> b
// LOCAL: selfApply :: mu a. a -> b
subtype.def @selfApply(%f) {
  %r = subtype.apply %f(%f)
  subtype.yield %r
}

// CHECK: hungry :: mu a. b -> a
// LOCAL: hungry :: mu a. b -> a
subtype.def @hungry(%x) {
  %self = subtype.ref @hungry
  subtype.yield %self
}
