// RUN: subtype-opt %s --split-input-file --subtype-insert-coercions -verify-diagnostics

// expected-error @below {{this has no type yet; run --subtype-infer first}}
subtype.def @untyped(%x) {
  subtype.yield %x
}

// -----

subtype.extern pure @identity : a -> a
subtype.def @uninstantiated inferred i32 -> i32 {
  // expected-error @below {{this use is not instantiated yet; run --subtype-infer first}}
  %f = subtype.ref @identity : i32 -> i32
  subtype.yield %f : i32 -> i32
}

// -----

subtype.def @unproved(%x: a) inferred a -> b {
  // expected-error @below {{found no witness for 'a <: b' among the constraints in scope}}
  %y = subtype.ascribe %x : a to b
  subtype.yield %y : b
}

// -----

subtype.class variant @Monad<m>
subtype.def @wrongClass(%x: i32) inferred i32 -> i32 {
  // expected-error @below {{expected the type of class 'Monad', but found 'i32'}}
  %p = subtype.program @Monad as m { subtype.yield %x : i32 } : i32
  subtype.yield %p : i32
}

// -----

// expected-error @below {{this module already has explicit coercions}}
module attributes {subtype.explicit} {
}
