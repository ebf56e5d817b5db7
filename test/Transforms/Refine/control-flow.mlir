// RUN: subtype-opt %s --subtype-refine -o %t
// RUN: FileCheck %s < %t
// RUN: subtype-opt %t --subtype-refine | diff %t -

!t = tensor<*xf32>

// CHECK-LABEL: @branches(
// CHECK: scf.if %arg0 -> (tensor<?x3xf32>, tensor<2x3xf32>, tensor<*xf32>)
func.func @branches(%c: i1, %a: tensor<2x3xf32>, %b: tensor<5x3xf32>, %v: tensor<3xf32>) {
  %x = tensor.cast %a : tensor<2x3xf32> to !t
  %y = tensor.cast %b : tensor<5x3xf32> to !t
  %z = tensor.cast %v : tensor<3xf32> to !t
  %r:3 = scf.if %c -> (!t, !t, !t) {
    scf.yield %x, %x, %x : !t, !t, !t
  } else {
    scf.yield %y, %x, %z : !t, !t, !t
  }
  return
}

// The loop says that it never enters its body, which must verify all the same.
// CHECK-LABEL: @loop(
// CHECK: scf.for {{.*}} -> (tensor<?x3xf32>, tensor<2x3xf32>)
func.func @loop(%n: index, %a: tensor<2x3xf32>) {
  %x = tensor.cast %a : tensor<2x3xf32> to !t
  %r:2 = scf.for %i = %n to %n step %n iter_args(%grows = %x, %stays = %x) -> (!t, !t) {
    %longer = tosa.concat %grows, %stays {axis = 0 : i32} : (!t, !t) -> !t
    %same = math.exp %stays : !t
    scf.yield %longer, %same : !t, !t
  }
  return
}

// CHECK-LABEL: @while(
// CHECK: scf.while {{.*}} : (tensor<?x3xf32>) -> tensor<1x3xf32>
func.func @while(%c: i1, %a: tensor<2x3xf32>) {
  %x = tensor.cast %a : tensor<2x3xf32> to !t
  %r = scf.while (%p = %x) : (!t) -> !t {
    %sum = tosa.reduce_sum %p {axis = 0 : i32} : (!t) -> !t
    scf.condition(%c) %sum : !t
  } do {
  ^bb0(%q: !t):
    scf.yield %q : !t
  }
  return
}

// CHECK-LABEL: @blocks(
// CHECK: ^bb1(%{{.*}}: tensor<?x?xf32>):
// CHECK: ^bb2(%{{.*}}: tensor<2x3xf32>):
// CHECK: ^bb3(%{{.*}}: tensor<*xf32>):
func.func @blocks(%c: i1, %a: tensor<2x3xf32>) {
  %x = tensor.cast %a : tensor<2x3xf32> to !t
  cf.br ^head(%x : !t)
^head(%p: !t):
  %turned = tosa.transpose %p {perms = array<i32: 1, 0>} : (!t) -> !t
  cf.cond_br %c, ^head(%turned : !t), ^exit(%x : !t)
^exit(%r: !t):
  return
^unreachable(%q: !t):
  %early = math.exp %late : !t
  %late = math.exp %x : !t
  cf.br ^unreachable(%early : !t)
}

// CHECK-LABEL: @tosa(
// CHECK: tosa.cond_if {{.*}} -> tensor<?x3xf32>
// CHECK: tosa.while_loop {{.*}} -> tensor<2x3xf32>
func.func @tosa(%c: tensor<i1>, %a: tensor<2x3xf32>, %b: tensor<5x3xf32>) {
  %r = tosa.cond_if %c : tensor<i1> -> !t {
    tosa.yield %a : tensor<2x3xf32>
  } else {
    tosa.yield %b : tensor<5x3xf32>
  }
  %s = tosa.while_loop (%p = %a) : (tensor<2x3xf32>) -> !t {
    tosa.yield %c : tensor<i1>
  } do {
  ^bb0(%p: tensor<2x3xf32>):
    %next = tosa.abs %p : (tensor<2x3xf32>) -> !t
    tosa.yield %next : !t
  }
  return
}

// Code that tests a shape before it relies on it has no mismatch.
// CHECK-LABEL: @guarded(
// CHECK: tensor.cast %{{.*}} : tensor<*xf32> to tensor<5xf32>
// CHECK: tosa.add {{.*}} : (tensor<*xf32>, tensor<2x7xf32>) -> tensor<*xf32>
func.func @guarded(%a: tensor<2x3xf32>, %b: tensor<2x7xf32>) {
  %x = tensor.cast %a : tensor<2x3xf32> to !t
  %one = arith.constant 1 : index
  %rank = tensor.rank %x : !t
  %isVector = arith.cmpi eq, %rank, %one : index
  scf.if %isVector {
    %vector = tensor.cast %x : !t to tensor<5xf32>
  }
  cf.cond_br %isVector, ^never, ^exit
^never:
  %s = tosa.add %x, %b : (!t, tensor<2x7xf32>) -> !t
  cf.br ^exit
^exit:
  return
}

// An op that wraps what it forwards is left alone.
// CHECK-LABEL: @wrapped(
// CHECK: async.execute -> !async.value<tensor<*xf32>>
// CHECK-NEXT: math.exp %arg0 : tensor<2xf32>
func.func @wrapped(%a: tensor<2xf32>) {
  %x = tensor.cast %a : tensor<2xf32> to !t
  %token, %r = async.execute -> !async.value<!t> {
    %y = math.exp %x : !t
    async.yield %y : !t
  }
  return
}
