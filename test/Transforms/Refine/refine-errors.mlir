// RUN: subtype-opt %s --split-input-file --subtype-refine --verify-diagnostics

!t = tensor<*xf32>
func.func private @add(%x: !t, %y: !t) -> !t {
  // expected-error @below {{'tosa.add' cannot take 'tensor<3x2xf32>' and 'tensor<2x7xf32>': operands don't have broadcast-compatible shapes}}
  %s = tosa.add %x, %y : (!t, !t) -> !t
  return %s : !t
}
// expected-note @below {{'tensor<2x7xf32>' comes from argument #1}}
func.func @main(%a: tensor<2x3xf32>, %b: tensor<2x7xf32>) -> !t {
  // expected-note @below {{'tensor<3x2xf32>' comes from 'tosa.transpose'}}
  %x = tosa.transpose %a {perms = array<i32: 1, 0>} : (tensor<2x3xf32>) -> !t
  %y = tosa.abs %b : (tensor<2x7xf32>) -> !t
  // expected-note @below {{'tensor<3x2xf32>' is passed here}}
  // expected-note @below {{'tensor<2x7xf32>' is passed here}}
  %s = call @add(%x, %y) : (!t, !t) -> !t
  return %s : !t
}

// -----

!t = tensor<*xf32>
func.func @merged(%c: i1, %a: tensor<2x3xf32>, %b: tensor<5x3xf32>) {
  %x = tensor.cast %a : tensor<2x3xf32> to !t
  %y = tensor.cast %b : tensor<5x3xf32> to !t
  // expected-note @below {{'tensor<?x3xf32>' comes from the values that merge here}}
  %v = scf.if %c -> !t { scf.yield %x : !t } else { scf.yield %y : !t }
  // expected-error @below {{a value of type 'tensor<?x3xf32>' cannot have type 'tensor<?x4xf32>'}}
  // expected-note @below {{'tensor<?x4xf32>' is written here}}
  %w = tensor.cast %v : !t to tensor<?x4xf32>
  return
}

// -----

!t = tensor<*xf32>
// The loop must not widen the fault away.
// expected-note @below {{argument #1}}
// expected-note @below {{argument #2}}
func.func @first_turn(%n: index, %a: tensor<2x3xf32>, %b: tensor<2x7xf32>) {
  %x = tensor.cast %a : tensor<2x3xf32> to !t
  %y = tensor.cast %b : tensor<2x7xf32> to !t
  %r = scf.for %i = %n to %n step %n iter_args(%p = %x) -> !t {
    // expected-error @below {{'arith.addf' cannot take 'tensor<2x3xf32>' and 'tensor<2x7xf32>'}}
    %s = arith.addf %p, %y : !t
    scf.yield %s : !t
  }
  return
}

// -----

// The op's inference would read past the end of this shape.
// expected-note @below {{argument #0}}
func.func @wrong_rank(%a: tensor<3xf32>) {
  %x = tensor.cast %a : tensor<3xf32> to tensor<*xf32>
  // expected-error @below {{'tosa.max_pool2d' cannot take 'tensor<3xf32>': operand #0 must be 4-d}}
  %y = tosa.max_pool2d %x {kernel = array<i64: 2, 2>, pad = array<i64: 0, 0, 0, 0>,
                           stride = array<i64: 1, 1>} : (tensor<*xf32>) -> tensor<*xf32>
  return
}

// -----

!m = tensor<?x?xf32>
// expected-note @below {{argument #0}}
// expected-note @below {{argument #1}}
// expected-note @below {{argument #2}}
func.func @inner_sizes(%a: tensor<2x3xf32>, %b: tensor<4x5xf32>, %out: !m) {
  %x = tensor.cast %a : tensor<2x3xf32> to !m
  %y = tensor.cast %b : tensor<4x5xf32> to !m
  // expected-error @below {{'linalg.matmul' cannot take 'tensor<2x3xf32>', 'tensor<4x5xf32>' and 'tensor<?x?xf32>': inferred}}
  %r = linalg.matmul ins(%x, %y : !m, !m) outs(%out : !m) -> !m
  return
}

// -----

// expected-note @below {{argument #0}}
func.func @written_result(%a: tensor<2x3xf32>) {
  %x = tensor.cast %a : tensor<2x3xf32> to tensor<*xf32>
  // expected-error @below {{result #0 would have type 'tensor<3xi32>', but must have 'tensor<5xi32>'}}
  %y = tosa.argmax %x {axis = 0 : i32} : (tensor<*xf32>) -> tensor<5xi32>
  return
}

// -----

// expected-note @below {{argument #0}}
func.func @element_count(%a: tensor<2x3xf32>) {
  // expected-note @below {{comes from 'arith.constant'}}
  %shape = arith.constant dense<4> : tensor<2xindex>
  // expected-error @below {{should have the same number of elements}}
  %y = tensor.reshape %a(%shape) : (tensor<2x3xf32>, tensor<2xindex>) -> tensor<*xf32>
  return
}

// -----

// expected-note @below {{argument #0}}
func.func @out_of_bounds(%a: tensor<4xf32>) {
  %six = arith.constant 6 : index
  // expected-error @below {{runs out-of-bounds}}
  %y = tensor.extract_slice %a[0] [%six] [1] : tensor<4xf32> to tensor<?xf32>
  return
}

// -----

func.func @negative_size() {
  %two = arith.constant 2 : index
  %zero = arith.constant 0 : index
  %size = arith.subi %zero, %two : index
  // expected-error @below {{'tensor.empty' cannot take these operands for a result of type 'tensor<?xf32>'}}
  %y = tensor.empty(%size) : tensor<?xf32>
  return
}

// -----

!t = tensor<*xf32>
// expected-note @below {{argument #1}}
func.func @yielded(%c: tensor<i1>, %a: tensor<2xf32>) {
  %x = tensor.cast %a : tensor<2xf32> to !t
  // expected-note @below {{'tensor<3xf32>' is written here}}
  %r = tosa.cond_if %c : tensor<i1> -> tensor<3xf32> {
    // expected-error @below {{a value of type 'tensor<2xf32>' cannot have type 'tensor<3xf32>'}}
    tosa.yield %x : !t
  } else {
    tosa.yield %x : !t
  }
  return
}

// -----

func.func @valid_as_written(%a: tensor<2x3xf32>, %shift: tensor<1xi8>) {
  // expected-warning @below {{'tosa.mul' computes other result types than it is written with, and is left as it is}}
  %y = tosa.mul %a, %a, %shift : (tensor<2x3xf32>, tensor<2x3xf32>, tensor<1xi8>) -> tensor<1x1xf32>
  return
}
