// RUN: subtype-opt %s -allow-unregistered-dialect --split-input-file --subtype-elaborate --verify-diagnostics

!any = !subtype.unknown
subtype.op "hw.add" : (ui<m>, ui<n>) -> ui<max(m, n) + 1>
subtype.op "hw.shl" : ui<m> -> ui<m + attr<amount>>
subtype.op "hw.shr" : ui<m> -> ui<m - attr<amount>>
subtype.op "hw.reg" : ui<n> -> ui<n>
subtype.promotion "hw.pad" (m <= n) => ui<m> <: ui<n>
func.func @grows(%one: ui1) {
  "hw.body"() ({
    // expected-note @below {{this passes it on}}
    %r = "hw.reg"(%c) : (!any) -> !any
    // expected-note @below {{this adds 1}}
    %a = "hw.add"(%r, %one) : (!any, ui1) -> !any
    // expected-note @below {{this adds 3}}
    %b = "hw.shl"(%a) {amount = 3} : (!any) -> !any
    // expected-error @below {{this size has no solution: it grows on each round of its feedback}}
    // expected-note @below {{this subtracts 2}}
    %c = "hw.shr"(%b) {amount = 2} : (!any) -> !any
  }) : () -> ()
  return
}

// -----

!any = !subtype.unknown
subtype.op "toy.matmul" : (tensor<[m, k], a>, tensor<[k, n], a>) -> tensor<[m, n], a>
func.func @differ() {
  // expected-note @below {{3 comes from here}}
  %p = "toy.load"() : () -> tensor<2x3xf32>
  // expected-note @below {{7 comes from here}}
  %q = "toy.load"() : () -> tensor<7x2xf32>
  // expected-error @below {{the size 7 must be equal to 3}}
  %r = "toy.matmul"(%p, %q) : (tensor<2x3xf32>, tensor<7x2xf32>) -> !any
  return
}

// -----

!any = !subtype.unknown
subtype.op "toy.add" : (tensor<s, a>, tensor<t, a>) -> tensor<broadcast(s, t), a>
func.func @no_broadcast() {
  // expected-note @below {{[2, 3] comes from here}}
  %p = "toy.load"() : () -> tensor<2x3xf32>
  // expected-note @below {{[4] comes from here}}
  %q = "toy.load"() : () -> tensor<4xf32>
  // expected-error @below {{the shape [2, 3] cannot be broadcast with [4]}}
  %r = "toy.add"(%p, %q) : (tensor<2x3xf32>, tensor<4xf32>) -> !any
  return
}

// -----

!any = !subtype.unknown
subtype.op "hw.add" : (ui<m>, ui<n>) -> ui<max(m, n) + 1>
subtype.promotion "hw.pad" (m <= n) => ui<m> <: ui<n>
subtype.def private @too_narrow(%x, %y) : ui<m> -> ui<n> -> ui<m + 1> {
  %a = "hw.add"(%x, %y) : (!any, !any) -> !any
  // expected-error @below {{the signature does not provide 'max(m, n) + 1 <= m + 1' for all sizes}}
  subtype.yield %a
}

// -----

!any = !subtype.unknown
subtype.op "hw.twice" : ui<m> -> ui<2 * m>
func.func @too_wide(%x: ui16000000) {
  // expected-error @below {{the type 'ui<32000000>' does not exist: it cannot hold that size}}
  %a = "hw.twice"(%x) : (ui16000000) -> !any
  return
}

// -----

!any = !subtype.unknown
subtype.op "hw.twice" : ui<m> -> ui<2 * m>
func.func private @quadruple(%x: !any) {
  %a = "hw.twice"(%x) : (!any) -> !any
  // expected-error @below {{the type 'ui<32000000>' does not exist: it cannot hold that size}}
  %b = "hw.twice"(%a) : (!any) -> !any
  return
}
func.func @too_wide_in_a_clone(%x: ui8000000) {
  %0 = subtype.ascribe %x : ui8000000 to ?
  call @quadruple(%0) : (!any) -> ()
  return
}

// -----

!any = !subtype.unknown
subtype.op "hw.shr" : ui<m> -> ui<m - attr<amount>>
func.func @negative(%x: ui2) {
  // expected-error @below {{the type 'ui<-1>' does not exist: its size has no value}}
  %a = "hw.shr"(%x) {amount = 3} : (ui2) -> !any
  return
}

// -----

!any = !subtype.unknown
subtype.op "hw.wire" : () -> ui<n>
func.func @open() {
  // expected-error @below {{a size here stays open: nothing decides it; write the type}}
  %a = "hw.wire"() : () -> !any
  return
}

// -----

!any = !subtype.unknown
subtype.op "hw.tail" : (attr<amount> <= m) => ui<m> -> ui<m - attr<amount>>
// expected-note @below {{2 comes from here}}
func.func @too_short(%x: ui2) {
  // expected-error @below {{the size 3 must be at most 2}}
  // expected-note @below {{3 comes from here}}
  %a = "hw.tail"(%x) {amount = 3} : (ui2) -> !any
  return
}

// -----

!any = !subtype.unknown
subtype.op "hw.halve" : ui<m> -> ui<100 - m>
subtype.op "hw.reg" : (a, a) -> a
subtype.promotion "hw.pad" (m <= n) => ui<m> <: ui<n>
func.func @shrinks(%one: ui1) {
  "hw.body"() ({
    %r = "hw.reg"(%a, %one) : (!any, ui1) -> !any
    // expected-error @below {{feedback through the size '(100 - m)' cannot be solved; it must grow with what it is computed from}}
    %a = "hw.halve"(%r) : (!any) -> !any
  }) : () -> ()
  return
}

// -----

// expected-error @below {{a promotion within one type needs a variable of its own for each argument, and no other; relate them by constraints, as in '(m <= n) => ui<m> <: ui<n>'}}
subtype.promotion "hw.pad" ui<m> <: ui<m + 1>

// -----

// expected-error @below {{a promotion within one type must allow equal sizes, but 'm + 1 <= n' does not}}
subtype.promotion "hw.pad" (m + 1 <= n) => ui<m> <: ui<n>

// -----

subtype.promotion "hw.pad" (m <= n) => ui<m> <: ui<n>
// expected-error @below {{a promotion between the sizes of 'ui<m>' is already declared}}
subtype.promotion "hw.grow" (m <= n) => ui<m> <: ui<n>

// -----

!any = !subtype.unknown
subtype.op "toy.permute" : tensor<s, a> -> tensor<permute(s, attr<order>), a>
func.func @no_permutation(%x: tensor<2x3xf32>) {
  // expected-error @below {{the type 'tensor<permute([2, 3], [1, 1]), f32>' does not exist: its size has no value}}
  %a = "toy.permute"(%x) {order = [1, 1]} : (tensor<2x3xf32>) -> !any
  return
}

// -----

!any = !subtype.unknown
subtype.op "toy.transpose" : tensor<[m, n], a> -> tensor<[n, m], a>
// expected-note @below {{[2, 3, 4] comes from here}}
func.func @other_rank(%x: tensor<2x3x4xf32>) {
  // expected-error @below {{the shape [2, 3, 4] must be equal to [m, n]}}
  // expected-note @below {{[m, n] comes from here}}
  %a = "toy.transpose"(%x) : (tensor<2x3x4xf32>) -> !any
  return
}
