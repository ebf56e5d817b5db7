// RUN: subtype-opt %s --split-input-file --allow-unregistered-dialect --subtype-refine | grep . > %t
// RUN: FileCheck %s < %t
// RUN: subtype-opt %t --split-input-file --allow-unregistered-dialect --subtype-refine | grep . | diff %t -

!t = tensor<*xf32>
// CHECK-LABEL: @across_dialects(
// CHECK-NEXT: tosa.add {{.*}} -> tensor<2x3xf32>
// CHECK-NEXT: tosa.transpose {{.*}} -> tensor<3x2xf32>
// CHECK-NEXT: math.exp {{.*}} {kept} : tensor<3x2xf32>
// CHECK-NEXT: arith.cmpf {{.*}} : tensor<3x2xf32>
// CHECK-NEXT: arith.select {{.*}} : tensor<3x2xi1>, tensor<3x2xf32>
// CHECK-NEXT: tensor.cast {{.*}} : tensor<3x2xf32> to tensor<*xf32>
// CHECK-NEXT: return
func.func @across_dialects(%a: tensor<2x3xf32>, %b: tensor<1x3xf32>) -> !t {
  %s = tosa.add %a, %b : (tensor<2x3xf32>, tensor<1x3xf32>) -> !t
  %t = tosa.transpose %s {perms = array<i32: 1, 0>} : (!t) -> !t
  %e = math.exp %t {kept} : !t
  %less = arith.cmpf olt, %e, %t : !t
  %r = arith.select %less, %e, %t : tensor<*xi1>, !t
  return %r : !t
}

// Operands of one shape share what is known. Those that a condition picks from are joined.
// CHECK-LABEL: @meet_and_join(
// CHECK-DAG: %[[A:.*]] = tensor.cast %arg0 : tensor<2x?xf32> to tensor<2x3xf32>
// CHECK-DAG: %[[B:.*]] = tensor.cast %arg1 : tensor<?x3xf32> to tensor<2x3xf32>
// CHECK: arith.addf %[[A]], %[[B]] : tensor<2x3xf32>
// CHECK: arith.select %arg2, %{{.*}}, %arg1 : tensor<?x3xf32>
func.func @meet_and_join(%a: tensor<2x?xf32>, %b: tensor<?x3xf32>, %c: i1) -> !t {
  %x = tensor.cast %a : tensor<2x?xf32> to !t
  %y = tensor.cast %b : tensor<?x3xf32> to !t
  %s = arith.addf %x, %y : !t
  %r = arith.select %c, %s, %y : !t
  return %r : !t
}

// CHECK-LABEL: @not_understood(
// CHECK-NEXT: %[[X:.*]] = tosa.abs {{.*}} -> tensor<2x3xf32>
// CHECK-NEXT: %[[CAST:.*]] = tensor.cast %[[X]] : tensor<2x3xf32> to tensor<*xf32>
// CHECK-NEXT: "other.op"(%[[CAST]], %[[CAST]]) ({
// CHECK-NEXT: ^bb0(%{{.*}}: tensor<*xf32>):
// CHECK-NEXT: tosa.abs %[[X]] {{.*}} -> tensor<2x3xf32>
// CHECK: }) : (tensor<*xf32>, tensor<*xf32>) -> tensor<*xf32>
func.func @not_understood(%a: tensor<2x3xf32>) -> !t {
  %x = tosa.abs %a : (tensor<2x3xf32>) -> !t
  %y = "other.op"(%x, %x) ({
  ^bb0(%p: !t):
    %z = tosa.abs %x : (!t) -> !t
    "other.yield"(%z) : (!t) -> ()
  }) : (!t, !t) -> !t
  return %y : !t
}

// Only a cast that asserts something stays.
// CHECK-LABEL: @casts(
// CHECK-NEXT: %[[R:.*]] = tensor.cast %arg0 : tensor<2x?xf32> to tensor<2x3xf32>
// CHECK-NEXT: return %[[R]], %arg0
func.func @casts(%a: tensor<2x?xf32>) -> (tensor<2x3xf32>, tensor<2x?xf32>) {
  %x = tensor.cast %a : tensor<2x?xf32> to !t
  %y = tensor.cast %x : !t to tensor<?x3xf32>
  %z = tensor.cast %y : tensor<?x3xf32> to tensor<2x3xf32>
  %same = tensor.cast %x : !t to tensor<2x?xf32>
  return %z, %same : tensor<2x3xf32>, tensor<2x?xf32>
}

// CHECK-LABEL: @encodings(
// CHECK-NEXT: math.exp %arg0 : tensor<2x3xf32, "tiled">
// CHECK-NEXT: tosa.abs {{.*}} -> tensor<2x3xf32, "packed">
func.func @encodings(%a: tensor<2x3xf32, "tiled">) {
  %x = tensor.cast %a : tensor<2x3xf32, "tiled"> to tensor<?x3xf32, "tiled">
  %y = math.exp %x : tensor<?x3xf32, "tiled">
  %z = tosa.abs %y : (tensor<?x3xf32, "tiled">) -> tensor<?x?xf32, "packed">
  return
}

// CHECK-LABEL: @reshape_targets(
// CHECK: tensor.reshape {{.*}} -> tensor<3x2xf32>
// CHECK: tensor.reshape {{.*}} -> tensor<?x2xf32>
// CHECK: tosa.reshape {{.*}} -> tensor<1x6xf32>
func.func @reshape_targets(%a: tensor<2x3xf32>, %n: index) {
  %x = tensor.cast %a : tensor<2x3xf32> to !t
  %zero = arith.constant 0 : index
  %one = arith.constant 1 : index
  %rows = tensor.dim %x, %zero : !t
  %more = arith.addi %rows, %one : index
  %whole = tensor.from_elements %more, %rows : tensor<2xindex>
  %y = tensor.reshape %x(%whole) : (!t, tensor<2xindex>) -> !t
  %part = tensor.from_elements %n, %rows : tensor<2xindex>
  %z = tensor.reshape %x(%part) : (!t, tensor<2xindex>) -> !t
  %flat = tosa.const_shape {values = dense<[1, -1]> : tensor<2xindex>} : () -> !tosa.shape<2>
  %w = tosa.reshape %x, %flat : (!t, !tosa.shape<2>) -> !t
  return
}

// An op that needs to see a constant gets one, and what computed it goes.
// CHECK-LABEL: @computed_shape(
// CHECK-NEXT: %[[SHAPE:.*]] = tosa.const_shape {values = dense<[2, 6]>
// CHECK-NEXT: tosa.reshape %arg0, %[[SHAPE]] {{.*}} -> tensor<2x6xf32>
// CHECK-NEXT: return
func.func @computed_shape(%a: tensor<2x2x3xf32>) {
  %x = tensor.cast %a : tensor<2x2x3xf32> to !t
  %batch = tosa.dim %x {axis = 0 : i32} : (!t) -> !tosa.shape<1>
  %rows = tosa.dim %x {axis = 1 : i32} : (!t) -> !tosa.shape<1>
  %columns = tosa.dim %x {axis = 2 : i32} : (!t) -> !tosa.shape<1>
  %size = tosa.mul_shape %rows, %columns : (!tosa.shape<1>, !tosa.shape<1>) -> !tosa.shape<1>
  %shape = tosa.concat_shape %batch, %size : (!tosa.shape<1>, !tosa.shape<1>) -> !tosa.shape<2>
  %y = tosa.reshape %x, %shape : (!t, !tosa.shape<2>) -> !t
  return
}

// CHECK-LABEL: @structured(
// CHECK-NOT: tensor.cast
// CHECK: tensor.empty() : tensor<4x6xf32>
// CHECK-NEXT: linalg.fill {{.*}} -> tensor<4x6xf32>
// CHECK-NEXT: linalg.matmul {{.*}} -> tensor<4x6xf32>
// CHECK-NEXT: tensor.extract_slice %{{.*}}[0, 0] [4, 2] [1, 1] : tensor<4x6xf32> to tensor<4x2xf32>
// CHECK-NEXT: tensor.expand_shape {{.*}} output_shape [4, 1, 2] : tensor<4x2xf32> into tensor<4x1x2xf32>
// CHECK-NEXT: tensor.collapse_shape {{.*}} into tensor<8xf32>
// CHECK-NEXT: tensor.concat {{.*}} -> tensor<16xf32>
// CHECK-NEXT: tensor.pad
// CHECK: tensor<16xf32> to tensor<19xf32>
// CHECK-NEXT: return
func.func @structured(%a: tensor<4x3xf32>, %w: tensor<3x6xf32>, %f: f32) {
  %x = tensor.cast %a : tensor<4x3xf32> to tensor<?x3xf32>
  %zero = arith.constant 0 : index
  %n = tensor.dim %x, %zero : tensor<?x3xf32>
  %empty = tensor.empty(%n) : tensor<?x6xf32>
  %filled = linalg.fill ins(%f : f32) outs(%empty : tensor<?x6xf32>) -> tensor<?x6xf32>
  %y = linalg.matmul ins(%x, %w : tensor<?x3xf32>, tensor<3x6xf32>)
                     outs(%filled : tensor<?x6xf32>) -> tensor<?x6xf32>
  %slice = tensor.extract_slice %y[0, 0] [%n, 2] [1, 1] : tensor<?x6xf32> to tensor<?x2xf32>
  %wide = tensor.expand_shape %slice [[0], [1, 2]] output_shape [%n, 1, 2]
      : tensor<?x2xf32> into tensor<?x1x2xf32>
  %flat = tensor.collapse_shape %wide [[0, 1, 2]] : tensor<?x1x2xf32> into tensor<?xf32>
  %twice = tensor.concat dim(0) %flat, %flat : (tensor<?xf32>, tensor<?xf32>) -> tensor<?xf32>
  %padded = tensor.pad %twice low[1] high[2] {
  ^bb0(%i: index):
    tensor.yield %f : f32
  } : tensor<?xf32> to tensor<?xf32>
  return
}

// The source must keep a `?` for its size operand, which is no mismatch.
// CHECK-LABEL: @in_part(
// CHECK: tensor.insert_slice %{{.*}} into %arg1[0] [%arg2] [1] : tensor<?xf32> into tensor<8xf32>
func.func @in_part(%a: tensor<2xf32>, %b: tensor<8xf32>, %n: index) {
  %x = tensor.cast %a : tensor<2xf32> to tensor<?xf32>
  %y = tensor.cast %b : tensor<8xf32> to tensor<?xf32>
  %r = tensor.insert_slice %x into %y[0] [%n] [1] : tensor<?xf32> into tensor<?xf32>
  return
}

// What an op cannot have in its own type is still known after it.
// CHECK-LABEL: @known_afterwards(
// CHECK: scf.forall {{.*}} -> (tensor<?xf32>)
// CHECK: tensor.cast %{{.*}} : tensor<?xf32> to tensor<8xf32>
// CHECK-NEXT: math.exp %{{.*}} : tensor<8xf32>
func.func @known_afterwards(%a: tensor<8xf32>, %part: tensor<1xf32>) {
  %x = tensor.cast %a : tensor<8xf32> to tensor<?xf32>
  %r = scf.forall (%i) in (8) shared_outs(%out = %x) -> tensor<?xf32> {
    scf.forall.in_parallel {
      tensor.parallel_insert_slice %part into %out[%i] [1] [1] : tensor<1xf32> into tensor<?xf32>
    }
  }
  %e = math.exp %r : tensor<?xf32>
  return
}

// -----

// A graph region, with a use before its definition and a cycle.
// CHECK: math.exp %{{.*}} : tensor<2xf32>
// CHECK: tosa.abs {{.*}} -> tensor<2xf32>
// CHECK: tosa.concat {{.*}} : (tensor<?xf32>, tensor<2xf32>) -> tensor<?xf32>
%late = math.exp %early : tensor<*xf32>
%source = "other.source"() : () -> tensor<2xf32>
%early = tosa.abs %source : (tensor<2xf32>) -> tensor<*xf32>
%cycle = tosa.concat %cycle, %late {axis = 0 : i32} : (tensor<?xf32>, tensor<*xf32>) -> tensor<?xf32>
