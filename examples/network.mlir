// A small network, written once for tensors of any shape. Upstream's lowering needs ranks, so it
// cannot compile this until --subtype-refine has found them. docs/refine.md has the commands.

!t = tensor<*xf32>

func.func private @dense(%x: !t, %weights: !t, %bias: !t) -> !t {
  %zero = "tosa.const"() <{values = dense<0.0> : tensor<1xf32>}> : () -> tensor<1xf32>
  %product = tosa.matmul %x, %weights, %zero, %zero : (!t, !t, tensor<1xf32>, tensor<1xf32>) -> !t
  %sum = tosa.add %product, %bias : (!t, !t) -> !t
  return %sum : !t
}

func.func private @relu(%x: !t) -> !t {
  %y = tosa.clamp %x {min_val = 0.0 : f32, max_val = 3.0e38 : f32} : (!t) -> !t
  return %y : !t
}

// Adds a layer's output to its input, `depth` times over.
func.func private @residual(%x: !t, %weights: !t, %bias: !t, %depth: index) -> !t {
  %zero = arith.constant 0 : index
  %one = arith.constant 1 : index
  %deep = scf.for %layer = %zero to %depth step %one iter_args(%state = %x) -> !t {
    %mixed = func.call @dense(%state, %weights, %bias) : (!t, !t, !t) -> !t
    %active = func.call @relu(%mixed) : (!t) -> !t
    %next = arith.addf %state, %active : !t
    scf.yield %next : !t
  }
  return %deep : !t
}

// From two features to three, through the residual layers, and down to one.
func.func private @network(%batch: !t) -> !t {
  %w1_values = arith.constant dense<[[[1.0, -1.0, 2.0], [0.0, 1.0, -1.0]]]> : tensor<1x2x3xf32>
  %w1 = tensor.cast %w1_values : tensor<1x2x3xf32> to !t
  %w2_values = arith.constant dense<[[[1.0, 0.0, -1.0], [0.0, 1.0, 1.0], [-1.0, 1.0, 0.0]]]> : tensor<1x3x3xf32>
  %w2 = tensor.cast %w2_values : tensor<1x3x3xf32> to !t
  %w3_values = arith.constant dense<[[[1.0], [0.5], [-2.0]]]> : tensor<1x3x1xf32>
  %w3 = tensor.cast %w3_values : tensor<1x3x1xf32> to !t
  %b1_values = arith.constant dense<[[[0.0, 1.0, -1.0]]]> : tensor<1x1x3xf32>
  %b1 = tensor.cast %b1_values : tensor<1x1x3xf32> to !t
  %b3_values = arith.constant dense<0.25> : tensor<1x1x1xf32>
  %b3 = tensor.cast %b3_values : tensor<1x1x1xf32> to !t
  %depth = arith.constant 3 : index
  %wide = call @dense(%batch, %w1, %b1) : (!t, !t, !t) -> !t
  %active = call @relu(%wide) : (!t) -> !t
  %deep = call @residual(%active, %w2, %b1, %depth) : (!t, !t, !t, index) -> !t
  %scores = call @dense(%deep, %w3, %b3) : (!t, !t, !t) -> !t
  return %scores : !t
}

func.func private @printMemrefF32(!t)

func.func @main() {
  %samples = arith.constant dense<[[[1.0, 2.0], [3.0, -1.0], [0.0, 0.5], [-2.0, 1.0]]]> : tensor<1x4x2xf32>
  %batch = tensor.cast %samples : tensor<1x4x2xf32> to !t
  %scores = call @network(%batch) : (!t) -> !t
  call @printMemrefF32(%scores) : (!t) -> ()
  return
}
