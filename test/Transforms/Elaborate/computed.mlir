// Ops without schemes get their result types from their own code.
// RUN: subtype-opt %s --split-input-file --allow-unregistered-dialect --subtype-elaborate \
// RUN:   --mlir-very-unsafe-disable-verifier-on-parsing | FileCheck %s --implicit-check-not=subtype.
// RUN: subtype-opt %s --split-input-file --allow-unregistered-dialect --subtype-elaborate=rules=none \
// RUN:   --mlir-very-unsafe-disable-verifier-on-parsing | FileCheck %s --implicit-check-not=subtype.
// RUN: subtype-opt %s --split-input-file --allow-unregistered-dialect --subtype-elaborate=mode=local \
// RUN:   --mlir-very-unsafe-disable-verifier-on-parsing | FileCheck %s --implicit-check-not=subtype.

!any = !subtype.unknown
// CHECK-LABEL: @straight
// CHECK-NEXT: tosa.transpose {{.*}} -> tensor<3x2xf32>
// CHECK-NEXT: tosa.transpose {{.*}} -> tensor<2x3xf32>
// CHECK-NEXT: tosa.equal {{.*}} -> tensor<2x3xi1>
// CHECK-NEXT: arith.cmpf {{.*}} : tensor<2x3xf32>
// CHECK: tosa.reshape {{.*}} -> tensor<6xf32>
// CHECK: tensor.extract {{.*}} : tensor<6xf32>
// CHECK-NEXT: tensor.cast {{.*}} : tensor<6xf32> to tensor<*xf32>
func.func @straight(%a: tensor<2x3xf32>, %i: index) -> (tensor<*xf32>, f32) {
  %b = tosa.transpose %a {perms = array<i32: 1, 0>} : (tensor<2x3xf32>) -> !any
  %c = tosa.transpose %b {perms = array<i32: 1, 0>} : (!any) -> !any
  %d = tosa.equal %c, %a : (!any, tensor<2x3xf32>) -> !any
  %e = "arith.cmpf"(%c, %c) <{predicate = 1}> : (!any, !any) -> !any
  %shape = tosa.const_shape {values = dense<-1> : tensor<1xindex>} : () -> !tosa.shape<1>
  %f = tosa.reshape %c, %shape : (!any, !tosa.shape<1>) -> !any
  %g = "tensor.extract"(%f, %i) : (!any, index) -> !any
  return %f, %g : !any, !any
}

// -----

// The constraint waits in the scheme, and is decided for each use.
// CHECK-LABEL: module @generic
// CHECK-DAG: (%arg0: tensor<2x3xf32>) -> tensor<6x2xf32>
// CHECK-DAG: (%arg0: tensor<6x2xf32>) -> tensor<4x6xf32>
// CHECK-DAG: (%arg0: tensor<4x6xf32>) -> tensor<1x6xf32>
!any = !subtype.unknown
module @generic {
  func.func private @stack(%x: !any) -> !any {
    %y = tosa.transpose %x {perms = array<i32: 1, 0>} : (!any) -> !any
    %z = tosa.concat %y, %y {axis = 0 : i32} : (!any, !any) -> !any
    return %z : !any
  }
  subtype.def private @total(%x) {
    %y = tosa.reduce_sum %x {axis = 0 : i32} : (!any) -> !any
    subtype.yield %y
  }
  func.func @main(%a: tensor<2x3xf32>) {
    %x = subtype.ascribe %a : tensor<2x3xf32> to ?
    %y = call @stack(%x) : (!any) -> !any
    %z = call @stack(%y) : (!any) -> !any
    %total = subtype.ref @total
    %w = subtype.apply %total(%z)
    %kept = tosa.abs %w : (!any) -> tensor<1x6xf32>
    "other.use"(%kept) : (tensor<1x6xf32>) -> ()
    return
  }
}

// -----

!any = !subtype.unknown
// CHECK-LABEL: @merges
// CHECK: scf.for {{.*}} -> (tensor<?x3xf32>, tensor<2x3xf32>)
// CHECK: tosa.concat {{.*}} : (tensor<?x3xf32>, tensor<2x3xf32>) -> tensor<?x3xf32>
// CHECK: scf.if {{.*}} -> (tensor<?x?xf32>)
// CHECK: tosa.reduce_sum {{.*}} -> tensor<1x?xf32>
func.func @merges(%n: index, %c: i1, %a: tensor<2x3xf32>) {
  %x = tosa.abs %a : (tensor<2x3xf32>) -> !any
  %r:2 = scf.for %i = %n to %n step %n iter_args(%grows = %x, %stays = %x) -> (!any, !any) {
    %longer = tosa.concat %grows, %stays {axis = 0 : i32} : (!any, !any) -> !any
    %same = tosa.abs %stays : (!any) -> !any
    scf.yield %longer, %same : !any, !any
  }
  %turned = tosa.transpose %r#0 {perms = array<i32: 1, 0>} : (!any) -> !any
  %v = scf.if %c -> !any { scf.yield %turned : !any } else { scf.yield %x : !any }
  %w = tosa.reduce_sum %v {axis = 0 : i32} : (!any) -> !any
  return
}

// -----

// CHECK-LABEL: module @recursion
// CHECK: tosa.concat {{.*}} : (tensor<?x3xf32>, tensor<?x3xf32>) -> tensor<?x3xf32>
!any = !subtype.unknown
module @recursion {
  func.func private @grow(%c: i1, %x: !any) -> !any {
    %r = scf.if %c -> !any {
      %y = tosa.concat %x, %x {axis = 0 : i32} : (!any, !any) -> !any
      %z = func.call @grow(%c, %y) : (i1, !any) -> !any
      scf.yield %z : !any
    } else {
      scf.yield %x : !any
    }
    return %r : !any
  }
  func.func @main(%c: i1, %a: tensor<2x3xf32>) {
    %x = tosa.abs %a : (tensor<2x3xf32>) -> !any
    %v = call @grow(%c, %x) : (i1, !any) -> !any
    return
  }
}

// -----

// A cycle through an op that computes and one that chooses among schemes.
// CHECK-LABEL: @mixed
// CHECK: scf.for {{.*}} -> (f32)
// CHECK: "toy.pick"(%{{.*}}) : (i1) -> f32
!any = !subtype.unknown
subtype.promotion "toy.cast" [f16 <: f32]
subtype.op "toy.pick" : i1 -> f32
subtype.op "toy.pick" : !toy.text -> f16
func.func @mixed(%n: index, %a: f16) {
  %x = subtype.ascribe %a : f16 to ?
  %r = scf.for %i = %n to %n step %n iter_args(%p = %x) -> !any {
    %less = "arith.cmpf"(%p, %p) <{predicate = 1}> : (!any, !any) -> !any
    %next = "toy.pick"(%less) : (!any) -> !any
    scf.yield %next : !any
  }
  return
}
