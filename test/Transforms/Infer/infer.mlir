// RUN: subtype-opt %s --subtype-infer --subtype-print-schemes --subtype-insert-coercions \
// RUN:   -o /dev/null | FileCheck %s --match-full-lines
// RUN: subtypec check %s | FileCheck %s --match-full-lines

subtype.coercion @extend(%x: i32) -> i64 {
  %r = arith.extsi %x : i32 to i64
  subtype.yield %r : i64
}
subtype.coercion @widen(%x: i64) -> f64 {
  %r = arith.sitofp %x : i64 to f64
  subtype.yield %r : f64
}
subtype.extern private pure @root : f64 -> f64
subtype.extern private pure @count : i32 -> i32

// CHECK: join :: i1 -> f64
subtype.def @join(%c) {
  %r = subtype.if %c {
    %small = arith.constant 1 : i32
    subtype.yield %small : i32
  } else {
    %large = arith.constant 1.0 : f64
    subtype.yield %large : f64
  }
  subtype.yield %r
}

// CHECK: meet :: i32 -> (f64, i32)
subtype.def @meet(%x) {
  %root = subtype.ref @root
  %count = subtype.ref @count
  %a = subtype.apply %root(%x)
  %b = subtype.apply %count(%x)
  %r = subtype.tuple(%a, %b)
  subtype.yield %r
}

// CHECK: contravariant :: i32 -> f64
subtype.def @contravariant : i32 -> f64 {
  %root = subtype.ref @root
  subtype.yield %root
}

// CHECK: polymorphicLet :: a -> ((a, i32), (a, i1))
subtype.def @polymorphicLet(%v) {
  %tag = subtype.let {
    %f = subtype.lambda(%w) {
      %pair = subtype.tuple(%v, %w)
      subtype.yield %pair
    }
    subtype.yield %f
  }
  %number = arith.constant 1 : i32
  %truth = arith.constant true
  %a = subtype.apply %tag(%number : i32)
  %b = subtype.apply %tag(%truth : i1)
  %r = subtype.tuple(%a, %b)
  subtype.yield %r
}

// CHECK: unusedLet :: f64 -> ()
subtype.def @unusedLet(%v) {
  %unused = subtype.let {
    %root = subtype.ref @root
    %r = subtype.apply %root(%v)
    subtype.yield %r
  }
  %unit = subtype.tuple()
  subtype.yield %unit
}

// CHECK: ping :: i1 -> a -> a
// CHECK: pong :: i1 -> a -> a
subtype.def @ping(%c, %x) {
  %pong = subtype.ref @pong
  %r = subtype.if %c { subtype.yield %x } else {
    %next = subtype.apply %pong(%c, %x)
    subtype.yield %next
  }
  subtype.yield %r
}
subtype.def @pong(%c, %x) {
  %ping = subtype.ref @ping
  %r = subtype.apply %ping(%c, %x)
  subtype.yield %r
}

// A named variable is one type throughout its definition.
// CHECK: named :: a -> a -> a
subtype.def @named(%x: t, %y: t) {
  %r = subtype.ascribe %x : t to t
  %unused = subtype.tuple(%y : t)
  subtype.yield %r : t
}

// Two coercions between one pair of constructors make their types constants.
subtype.coercion private @widenTensor(%x: tensor<4xf32>) -> tensor<4xf64> {
  %r = arith.extf %x : tensor<4xf32> to tensor<4xf64>
  subtype.yield %r : tensor<4xf64>
}
// CHECK: tensors :: tensor<4xf32> -> tensor<4xf64>
subtype.def @tensors(%x) : tensor<4xf32> -> tensor<4xf64> {
  subtype.yield %x
}
