// RUN: subtype-opt %s --split-input-file --subtype-elaborate \
// RUN:   --mlir-very-unsafe-disable-verifier-on-parsing --verify-diagnostics

!any = !subtype.unknown
// expected-note @below {{operand #1 has its type 'tensor<2x7xf32>' from here}}
func.func @direct(%a: tensor<2x3xf32>, %b: tensor<2x7xf32>) {
  // expected-note @below {{operand #0 has its type 'tensor<2x3xf32>' from here}}
  %x = tosa.abs %a : (tensor<2x3xf32>) -> !any
  // expected-error @below {{'tosa.add' has no result for its operands: operands don't have broadcast-compatible shapes}}
  %s = tosa.add %x, %b : (!any, tensor<2x7xf32>) -> !any
  return
}

// -----

!any = !subtype.unknown
func.func private @sum(%x: !any) -> !any {
  %y = tosa.reduce_sum %x {axis = 1 : i32} : (!any) -> !any
  return %y : !any
}
func.func @at_a_use(%a: tensor<2xf32>) {
  // expected-note @below {{operand #0 has its type 'tensor<2xf32>' from here}}
  %x = tosa.abs %a : (tensor<2xf32>) -> !any
  // expected-error @below {{'tosa.reduce_sum' has no result for its operands: expect input tensor rank}}
  %y = call @sum(%x) : (!any) -> !any
  return
}

// -----

!any = !subtype.unknown
// expected-note @below {{operand #0}}
func.func @no_inference(%a: i32) {
  // expected-error @below {{it does not say what type they give}}
  %x = "arith.bitcast"(%a) : (i32) -> !any
  return
}

// -----

!any = !subtype.unknown
subtype.def private @open(%x) : a -> a {
  // expected-error @below {{'tosa.abs' computes its types from concrete ones, and the signature leaves them open; leave the signature out}}
  %y = tosa.abs %x : (!any) -> !any
  subtype.yield %x
}

// -----

!any = !subtype.unknown
func.func @no_entry() {
  return
^cycle(%x: !any):
  // expected-error @below {{nothing gives a type to the operands of 'tosa.abs'}}
  %y = tosa.abs %x : (!any) -> !any
  cf.br ^cycle(%y : !any)
}
