// Inference for another dialect's ops, with no C++: the ops are unregistered.
!any = !subtype.unknown

subtype.op "toy.add" : (a <: f64) => (a, a) -> a

subtype.coercion @widen(%x: i32) -> f64 {
  %r = "toy.cast"(%x) : (i32) -> f64
  subtype.yield %r : f64
}

subtype.def private @double(%x) {
  %r = "toy.add"(%x, %x) : (!any, !any) -> !any
  subtype.yield %r
}

func.func @main() -> f64 {
  %three = arith.constant 3 : i32
  %half = arith.constant 0.5 : f64
  %double = subtype.ref @double
  %six = subtype.apply %double(%three : i32)
  %sum = "toy.add"(%six, %half) : (!any, f64) -> f64
  return %sum : f64
}
