// RUN: subtype-opt %s -allow-unregistered-dialect --split-input-file --subtype-infer --verify-diagnostics

// expected-error @below {{'n' is used both as a size and as a type}}
subtype.op "toy.a" : (ui<n>, n) -> ()

// -----

// expected-error @below {{only the scheme of an op can read an attribute}}
subtype.extern @f : ui<attr<amount>> -> ()

// -----

// expected-error @below {{expected a type, but found the size '3'}}
subtype.op "toy.a" : 3 -> ()

// -----

subtype.op "toy.a" : () -> ui<attr<width>>
func.func @f() {
  // expected-error @below {{'toy.a' has no integer or array of integers named 'width', which does not fit its scheme '() -> ui<attr<width>>'}}
  %0 = "toy.a"() {width = "wide"} : () -> !subtype.unknown
  return
}

// -----

// expected-error @below {{custom op 'subtype.op' there is no function 'pow2' of 2 size(s)}}
subtype.op "toy.a" : () -> ui<pow2(1, 2)>

// -----

// expected-error @below {{'subtype.original' must hold the name and the attributes of an op}}
subtype.def @f(%x) {
  subtype.yield %x
} attributes {subtype.original = 1}

// -----

// expected-error @below {{expects steps of the form 's <: t'}}
"subtype.promotion"() <{constraints = [], op_name = "toy.cast", steps = [#subtype.constraint<m at_most n>]}> : () -> ()

// -----

// expected-error @below {{'subtype.promotion' op expects the name of an op of another dialect}}
subtype.promotion "cast" [i8 <: i16]
