!any = !subtype.unknown

// These have no bodies, because the toy dialect supplies its own cast.
subtype.coercion @extend : i32 -> i64
subtype.coercion @convert : i64 -> f64

// Polymorphic, and specialised for each use.
subtype.def private @total(%pair) {
  %first, %second = toy.unpack %pair : (!any) -> (!any, !any)
  %sum = toy.add %first, %second : (!any, !any) -> !any
  subtype.yield %sum
}

func.func @main() -> f64 {
  %one = arith.constant 1 : i32
  %half = arith.constant 0.5 : f64
  %total = subtype.ref @total
  %ones = toy.pack %one, %one : (i32, i32) -> !any
  %two = subtype.apply %total(%ones)

  // The pair of integers meets a pair of floats, so the loop carries floats.
  %start = arith.constant 0 : index
  %step = arith.constant 1 : index
  %end = arith.constant 3 : index
  %last = scf.for %i = %start to %end step %step iter_args(%pair = %ones) -> !any {
    %first, %second = toy.unpack %pair : (!any) -> (!any, !any)
    %sum = toy.add %first, %half : (!any, f64) -> !any
    %next = toy.pack %sum, %two : (!any, !any) -> !any
    scf.yield %next : !any
  }

  %totalAgain = subtype.ref @total
  %sum = subtype.apply %totalAgain(%last) : f64
  return %sum : f64
}
