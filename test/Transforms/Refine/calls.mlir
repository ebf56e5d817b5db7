// RUN: subtype-opt %s --split-input-file --subtype-refine | grep . > %t
// RUN: FileCheck %s < %t
// RUN: subtype-opt %t --split-input-file --subtype-refine | grep . | diff %t -
// RUN: subtype-opt %s --split-input-file --subtype-refine=budget=1 | grep . > %t
// RUN: FileCheck %s --check-prefix=JOINED < %t
// RUN: subtype-opt %t --split-input-file --subtype-refine=budget=1 | grep . | diff %t -
// RUN: subtype-opt %s --split-input-file --subtype-refine=refine-results \
// RUN:   | FileCheck %s --check-prefix=RESULTS

!t = tensor<*xf32>
// CHECK: private @stack(%arg0: tensor<2x3xf32> {my.argument}) -> tensor<4x3xf32> attributes {kept}
// CHECK: private @stack_0(%arg0: tensor<4x3xf32> {my.argument}) -> tensor<8x3xf32> attributes {kept}
// CHECK-NOT: private
// CHECK: @main(%arg0: tensor<2x3xf32>) -> tensor<*xf32>
// CHECK-NEXT: call @stack(
// CHECK-NEXT: call @stack(
// CHECK-NEXT: call @stack_0(
// JOINED: private @stack(%arg0: tensor<?x3xf32> {my.argument}) -> tensor<?x3xf32>
// JOINED-NOT: @stack_0
// RESULTS: @main(%arg0: tensor<2x3xf32>) -> tensor<8x3xf32>
func.func private @stack(%x: !t {my.argument}) -> !t attributes {kept} {
  %y = tosa.concat %x, %x {axis = 0 : i32} : (!t, !t) -> !t
  return %y : !t
}
func.func @main(%a: tensor<2x3xf32>) -> !t {
  %x = tensor.cast %a : tensor<2x3xf32> to !t
  %y = call @stack(%x) : (!t) -> !t
  %again = call @stack(%x) : (!t) -> !t
  %z = call @stack(%y) : (!t) -> !t
  return %z : !t
}

// -----

!t = tensor<*xf32>
// A recursion that grows is widened, for each caller apart. One that settles is not.
// CHECK-LABEL: module @recursion
// CHECK: private @grow(%arg0: i1, %arg1: tensor<?x3xf32>) -> tensor<?x3xf32>
// CHECK: private @grow_{{.}}(%arg0: i1, %arg1: tensor<?x5xf32>) -> tensor<?x5xf32>
// CHECK-NOT: private @grow
// CHECK: private @turn(%arg0: i1, %arg1: tensor<2x3xf32>) -> tensor<?x?xf32>
// CHECK: private @turn_{{.}}(%arg0: i1, %arg1: tensor<3x2xf32>) -> tensor<?x?xf32>
// CHECK: private @forever(%arg0: tensor<2x3xf32>) -> tensor<*xf32>
module @recursion {
  func.func private @grow(%c: i1, %x: !t) -> !t {
    %r = scf.if %c -> !t {
      %y = tosa.concat %x, %x {axis = 0 : i32} : (!t, !t) -> !t
      %z = func.call @grow(%c, %y) : (i1, !t) -> !t
      scf.yield %z : !t
    } else {
      scf.yield %x : !t
    }
    return %r : !t
  }
  func.func private @turn(%c: i1, %x: !t) -> !t {
    cf.cond_br %c, ^again, ^done
  ^again:
    %y = tosa.transpose %x {perms = array<i32: 1, 0>} : (!t) -> !t
    %z = call @turn(%c, %y) : (i1, !t) -> !t
    return %z : !t
  ^done:
    return %x : !t
  }
  func.func private @forever(%x: !t) -> !t {
    %y = call @forever(%x) : (!t) -> !t
    return %y : !t
  }
  func.func @main(%c: i1, %a: tensor<2x3xf32>, %b: tensor<2x5xf32>) {
    %x = tensor.cast %a : tensor<2x3xf32> to !t
    %y = tensor.cast %b : tensor<2x5xf32> to !t
    %0 = call @grow(%c, %x) : (i1, !t) -> !t
    %1 = call @grow(%c, %y) : (i1, !t) -> !t
    %2 = call @turn(%c, %x) : (i1, !t) -> !t
    %3 = call @forever(%x) : (!t) -> !t
    return
  }
}

// -----

!t = tensor<*xf32>
// CHECK-LABEL: module @signatures
// CHECK: private @external(tensor<*xf32>) -> tensor<*xf32>
// CHECK: func @public(%arg0: tensor<*xf32>) -> tensor<*xf32>
// CHECK: private @named(%arg0: tensor<*xf32>) -> tensor<*xf32>
// CHECK: private @named_0(%arg0: tensor<2xf32>) -> tensor<2xf32>
// CHECK: private @uncalled(%arg0: tensor<5xf32>) -> tensor<5xf32>
// CHECK: private @sized(%arg0: index) -> tensor<7xf32>
// CHECK: constant @named :
// CHECK: math.exp %{{.*}} : tensor<3xf32>
// RESULTS-LABEL: module @signatures
// RESULTS: func @public(%arg0: tensor<*xf32>) -> tensor<3xf32>
// RESULTS: private @named(%arg0: tensor<*xf32>) -> tensor<*xf32>
module @signatures {
  func.func private @external(!t) -> !t
  func.func @public(%x: !t) -> !t {
    %y = tensor.cast %x : !t to tensor<3xf32>
    %z = tosa.abs %y : (tensor<3xf32>) -> !t
    return %z : !t
  }
  func.func private @named(%x: !t) -> !t { return %x : !t }
  func.func private @uncalled(%x: tensor<5xf32>) -> !t {
    %y = tosa.abs %x : (tensor<5xf32>) -> !t
    return %y : !t
  }
  func.func private @sized(%n: index) -> tensor<?xf32> {
    %y = tensor.empty(%n) : tensor<?xf32>
    return %y : tensor<?xf32>
  }
  func.func @main(%a: tensor<2xf32>) {
    %x = tensor.cast %a : tensor<2xf32> to !t
    %address = constant @named : (!t) -> !t
    %0 = call_indirect %address(%x) : (!t) -> !t
    %1 = call @named(%x) : (!t) -> !t
    %2 = call @external(%1) : (!t) -> !t
    %3 = call @public(%2) : (!t) -> !t
    %4 = math.exp %3 : !t
    %seven = arith.constant 7 : index
    %5 = call @sized(%seven) : (index) -> tensor<?xf32>
    return
  }
}

// -----

// CHECK-LABEL: module @outer
// CHECK: private @inner(%arg0: tensor<2xf32>) -> tensor<2xf32>
module @outer {
  module @nested {
    func.func private @inner(%x: tensor<?xf32>) -> tensor<?xf32> { return %x : tensor<?xf32> }
    func.func @main(%a: tensor<2xf32>) {
      %x = tensor.cast %a : tensor<2xf32> to tensor<?xf32>
      %y = call @inner(%x) : (tensor<?xf32>) -> tensor<?xf32>
      return
    }
  }
}

// -----

// The third turn could not run, but nothing says that there is one.
// CHECK-LABEL: module @shrinking
// CHECK: private @pool(%arg0: i1, %arg1: tensor<1x?x?x1xf32>) -> tensor<1x?x?x1xf32>
// CHECK-NOT: private
!t = tensor<*xf32>
module @shrinking {
  func.func private @pool(%c: i1, %x: !t) -> !t {
    cf.cond_br %c, ^again, ^done
  ^again:
    %y = tosa.max_pool2d %x {kernel = array<i64: 3, 3>, pad = array<i64: 0, 0, 0, 0>,
                             stride = array<i64: 1, 1>} : (!t) -> !t
    %z = call @pool(%c, %y) : (i1, !t) -> !t
    return %z : !t
  ^done:
    return %x : !t
  }
  func.func @main(%c: i1, %a: tensor<1x5x5x1xf32>) {
    %x = tensor.cast %a : tensor<1x5x5x1xf32> to !t
    %y = call @pool(%c, %x) : (i1, !t) -> !t
    return
  }
}
