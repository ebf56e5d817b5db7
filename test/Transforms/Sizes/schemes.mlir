// RUN: subtype-opt %s -allow-unregistered-dialect --subtype-infer -o %t
// RUN: subtype-opt %t -allow-unregistered-dialect --subtype-print-schemes -o /dev/null 2>&1 | FileCheck %s
// The verifier rechecks the sizes, and text and bytecode keep them.
// RUN: subtype-opt %t -allow-unregistered-dialect --subtype-insert-coercions -o %t.explicit
// RUN: subtype-opt %t.explicit -allow-unregistered-dialect --emit-bytecode \
// RUN:   | subtype-opt -allow-unregistered-dialect | diff %t.explicit -
// Inference reads its own output.
// RUN: subtype-opt %t -allow-unregistered-dialect --subtype-infer --subtype-insert-coercions \
// RUN:   --subtype-specialize=to-func 2>/dev/null | FileCheck %s --check-prefix=FUNC

!any = !subtype.unknown

subtype.promotion "hw.pad" (m <= n) => ui<m> <: ui<n>
subtype.op "hw.add" : (ui<m>, ui<n>) -> ui<max(m, n) + 1>
subtype.op "hw.cat" : (ui<m>, ui<n>) -> ui<m + n>
subtype.op "hw.mux" : (ui<n>, ui<n>) -> ui<n>
subtype.op "hw.tail" : (attr<amount> <= m) => ui<m> -> ui<m - attr<amount>>
subtype.op "toy.matmul" : (tensor<[m, k], a>, tensor<[k, n], a>) -> tensor<[m, n], a>
subtype.op "toy.transpose" : tensor<[m, n], a> -> tensor<[n, m], a>
subtype.op "toy.stack" : (tensor<[m, k], a>, tensor<[n, k], a>) -> tensor<[m + n, k], a>
subtype.op "toy.add" : (tensor<s, a>, tensor<t, a>) -> tensor<broadcast(s, t), a>

// CHECK: gram :: tensor<[m, n], a> -> tensor<[m, m], a>
subtype.def @gram(%x) {
  %t = "toy.transpose"(%x) : (!any) -> !any
  %g = "toy.matmul"(%x, %t) : (!any, !any) -> !any
  subtype.yield %g
}

// CHECK: thrice :: tensor<[m, n], a> -> tensor<[3 * m, n], a>
subtype.def @thrice(%x) {
  %a = "toy.stack"(%x, %x) : (!any, !any) -> !any
  %b = "toy.stack"(%a, %x) : (!any, !any) -> !any
  subtype.yield %b
}

// CHECK: plus :: (s broadcasts t, a <: c, b <: c) => tensor<s, a> -> tensor<t, b> -> tensor<broadcast(s, t), c>
subtype.def @plus(%x, %y) {
  %a = "toy.add"(%x, %y) : (!any, !any) -> !any
  subtype.yield %a
}

// CHECK: wrapping :: ui<m> -> ui<n> -> ui<max(m, n)>
subtype.def @wrapping(%x, %y) {
  %a = "hw.add"(%x, %y) : (!any, !any) -> !any
  %b = "hw.tail"(%a) {amount = 1} : (!any) -> !any
  subtype.yield %b
}

// CHECK: either :: ui<m> -> ui<n> -> ui<max(2 * m, n)>
subtype.def @either(%x, %y) {
  %a = "hw.cat"(%x, %x) : (!any, !any) -> !any
  %b = "hw.mux"(%a, %y) : (!any, !any) -> !any
  subtype.yield %b
}

// A signature may write a size in another way, and may assume constraints.
subtype.def @swapped(%x, %y) : tensor<[m, k], a> -> tensor<[n, k], a> -> tensor<[n + m, k], a> {
  %a = "toy.stack"(%x, %y) : (!any, !any) -> !any
  subtype.yield %a
}

subtype.def @roomy(%x, %y) : (m <= n, n + 1 <= k) => ui<m> -> ui<n> -> ui<k> {
  %a = "hw.add"(%x, %y) : (!any, !any) -> !any
  subtype.yield %a
}

// FUNC: func.func @main({{.*}}) -> (tensor<4x3xf32>, ui9, ui6, tensor<6x3xf32>)
func.func @main(%p: tensor<2x3xf32>, %a: ui3, %b: ui5) -> (!any, ui9, !any, !any) {
  %swapped = subtype.ref @swapped
  %0 = subtype.apply %swapped(%p : tensor<2x3xf32>, %p : tensor<2x3xf32>)
  %roomy = subtype.ref @roomy
  %1 = subtype.apply %roomy(%a : ui3, %b : ui5) : ui9
  %either = subtype.ref @either
  %2 = subtype.apply %either(%a : ui3, %b : ui5)
  %thrice = subtype.ref @thrice
  %3 = subtype.apply %thrice(%p : tensor<2x3xf32>)
  return %0, %1, %2, %3 : !any, ui9, !any, !any
}
