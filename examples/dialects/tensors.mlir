// A tensor language like that of MLIR's Toy tutorial. Its functions are generic
// in their shapes, and are specialised for each call.
//
//   subtype-opt tensors.mlir --allow-unregistered-dialect --subtype-elaborate

!any = !subtype.unknown

subtype.promotion "toy.cast" [i32 <: f32 <: f64]

subtype.op "toy.add" : (tensor<s, a>, tensor<t, a>) -> tensor<broadcast(s, t), a>
subtype.op "toy.mul" : (tensor<s, a>, tensor<s, a>) -> tensor<s, a>
subtype.op "toy.matmul" : (tensor<[m, k], a>, tensor<[k, n], a>) -> tensor<[m, n], a>
subtype.op "toy.transpose" : tensor<[m, n], a> -> tensor<[n, m], a>
subtype.op "toy.permute" : tensor<s, a> -> tensor<permute(s, attr<order>), a>
subtype.op "toy.reshape" : (count(s) == count(attr<shape>)) => tensor<s, a> -> tensor<attr<shape>, a>
subtype.op "toy.flatten" : tensor<s, a> -> tensor<[count(s)], a>
subtype.op "toy.sum" : tensor<s, a> -> tensor<concat(take(s, attr<axis>), drop(s, attr<axis> + 1)), a>
subtype.op "toy.print" : tensor<s, a> -> ()

func.func private @multiply_transpose(%a: !any, %b: !any) -> !any {
  %0 = "toy.transpose"(%a) : (!any) -> !any
  %1 = "toy.transpose"(%b) : (!any) -> !any
  %2 = "toy.mul"(%0, %1) : (!any, !any) -> !any
  return %2 : !any
}

func.func private @gram(%x: !any) -> !any {
  %0 = "toy.transpose"(%x) : (!any) -> !any
  %1 = "toy.matmul"(%x, %0) : (!any, !any) -> !any
  return %1 : !any
}

func.func private @layer(%input: !any, %weights: !any, %bias: !any) -> !any {
  %0 = "toy.matmul"(%input, %weights) : (!any, !any) -> !any
  %1 = "toy.add"(%0, %bias) : (!any, !any) -> !any
  return %1 : !any
}

func.func @main(%list: tensor<6xf64>, %bias: tensor<2xi32>, %batch: tensor<?x3xf32>) {
  %a = "toy.reshape"(%list) {shape = [2, 3]} : (tensor<6xf64>) -> !any
  %c = call @multiply_transpose(%a, %a) : (!any, !any) -> !any
  %d = call @multiply_transpose(%c, %c) : (!any, !any) -> !any
  %g = call @gram(%d) : (!any) -> !any
  "toy.print"(%g) : (!any) -> ()

  %0 = subtype.ascribe %batch : tensor<?x3xf32> to ?
  %1 = subtype.ascribe %bias : tensor<2xi32> to ?
  %out = call @layer(%0, %c, %1) : (!any, !any, !any) -> !any
  %columns = "toy.permute"(%out) {order = [1, 0]} : (!any) -> !any
  %totals = "toy.sum"(%columns) {axis = 1} : (!any) -> !any
  "toy.print"(%totals) : (!any) -> ()
  %flat = "toy.flatten"(%g) : (!any) -> !any
  "toy.print"(%flat) : (!any) -> ()
  return
}
