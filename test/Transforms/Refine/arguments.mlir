// RUN: subtype-opt %s --subtype-refine='entry=model arguments=tensor<8x?xf32>,_ refine-results' \
// RUN:   | FileCheck %s
// CHECK: @model(%arg0: tensor<8x3xf32>, %arg1: i1) -> tensor<3x8xf32>
// CHECK-NEXT: tosa.transpose %arg0
// CHECK: @caller(%arg0: tensor<?x3xf32>, %arg1: i1)
// CHECK-NEXT: tensor.cast %arg0 : tensor<?x3xf32> to tensor<8x3xf32>

// RUN: not subtype-opt %s --subtype-refine='entry=model' 2> %t
// RUN: not subtype-opt %s --subtype-refine='arguments=_,_' 2>> %t
// RUN: not subtype-opt %s --subtype-refine='entry=none arguments=_' 2>> %t
// RUN: not subtype-opt %s --subtype-refine='entry=model arguments=_' 2>> %t
// RUN: not subtype-opt %s --subtype-refine='entry=model arguments=_,tensor<8x' 2>> %t
// RUN: not subtype-opt %s --subtype-refine='entry=model arguments=tensor<8x4xf32>,_' 2>> %t
// RUN: not subtype-opt %s --subtype-refine='entry=model arguments=tensor<8x3xf16>,_' 2>> %t
// RUN: not subtype-opt %s --subtype-refine='entry=named arguments=tensor<8xf32>' 2>> %t
// RUN: FileCheck %s --check-prefix=ERROR < %t
// ERROR: error: 'entry' is of no use without 'arguments'
// ERROR: error: cannot tell which function 'arguments' is for; name it with 'entry'
// ERROR: error: no function with a body is named 'none'
// ERROR: error: 'arguments' has 1 type(s), but 'model' takes 2
// ERROR: error: expected types between commas in 'arguments', at 'tensor<8x'
// ERROR: error: argument #0 has type 'tensor<?x3xf32>', so it cannot be given 'tensor<8x4xf32>'
// ERROR: error: argument #0 has type 'tensor<?x3xf32>', so it cannot be given 'tensor<8x3xf16>'
// ERROR: error: the arguments of 'named' cannot change, since not all its uses are calls

func.func @model(%x: tensor<?x3xf32>, %c: i1) -> tensor<*xf32> {
  %y = tosa.transpose %x {perms = array<i32: 1, 0>} : (tensor<?x3xf32>) -> tensor<*xf32>
  return %y : tensor<*xf32>
}
func.func @caller(%x: tensor<?x3xf32>, %c: i1) {
  %y = call @model(%x, %c) : (tensor<?x3xf32>, i1) -> tensor<*xf32>
  %address = constant @named : (tensor<?xf32>) -> ()
  return
}
func.func @named(%x: tensor<?xf32>) { return }
