// RUN: subtype-opt %s --allow-unregistered-dialect --subtype-infer --verify-diagnostics

// Only the faulty declarations and the one faulty definition are reported.

// expected-error @below {{unknown type 'Absent'}}
subtype.extern @broken : @Absent -> i1
subtype.def @usesExtern(%x) {
  %f = subtype.ref @broken
  %r = subtype.apply %f(%x)
  subtype.yield %r
}

// expected-error @below {{unknown type 'Absent'}}
subtype.op "toy.make" : () -> @Absent
subtype.def @usesOp {
  %r = "toy.make"() : () -> !subtype.unknown
  subtype.yield %r
}

subtype.data @Shape {
  // expected-error @below {{unknown type 'Absent'}}
  subtype.constructor Blob(@Absent)
  subtype.constructor Dot
}
subtype.def @usesConstructor {
  %r = subtype.construct Dot
  subtype.yield %r
}

// expected-note @below {{'i8' coerces to 'i16'}}
subtype.coercion @up : i8 -> i16
// expected-error @below {{coercions form a cycle}}
subtype.coercion @down : i16 -> i8
subtype.def @usesCoercion(%x) : i16 -> i8 { subtype.yield %x }

subtype.def @guilty {
  // expected-error @below {{unknown constructor 'Stranger'}}
  %r = subtype.construct Stranger
  subtype.yield %r
}
