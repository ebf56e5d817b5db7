// A client's program in which each of upstream's passes finds something to change.
!any = !subtype.unknown
subtype.promotion "toy.cast" [i8 <: i32 <: f16 <: f32]
subtype.op "toy.add" : (a <: f32) => (a, a) -> a
subtype.class private @Real<a>
subtype.instance private @single : @Real<f32> {}
subtype.op "toy.sqrt" : (@Real<a>) => a -> a
// This one is pure, so it may go while the record of its instance stays.
subtype.op "arith.muli" : (a <: i32) => (a, a) -> a

func.func private @double(%x: !any, %dead: !any) -> !any {
  %r = "toy.add"(%x, %x) : (!any, !any) -> !any
  return %r : !any
}
func.func private @unused(%x: i8) -> i8 { return %x : i8 }

func.func @main(%c: i1, %n: index, %small: i8, %large: i32, %half: f16) -> f32 {
  %unusedProduct = arith.muli %small, %small : i8
  %product = arith.muli %large, %large : i32
  %again = arith.muli %large, %large : i32
  %a = subtype.ascribe %small : i8 to ?
  %b = subtype.ascribe %product : i32 to ?
  %h = subtype.ascribe %half : f16 to ?
  %doubled = call @double(%a, %b) : (!any, !any) -> !any
  %merged = scf.if %c -> !any { scf.yield %b : !any } else { scf.yield %h : !any }
  %zero = arith.constant 0 : index
  %one = arith.constant 1 : index
  %r:2 = scf.for %i = %zero to %n step %one iter_args(%sum = %doubled, %dead = %a) -> (!any, !any) {
    %next = "toy.add"(%sum, %again) : (!any, i32) -> !any
    scf.yield %next, %dead : !any, !any
  }
  %total = "toy.add"(%r#0, %merged) : (!any, !any) -> !any
  %root = "toy.sqrt"(%total) : (!any) -> f32
  return %root : f32
}
