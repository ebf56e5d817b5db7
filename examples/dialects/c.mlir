// C's usual arithmetic conversions, for a target whose `long` has 64 bits.
// Nothing narrows unless a cast says so.
//
//   subtype-opt c.mlir --allow-unregistered-dialect --subtype-elaborate

!any = !subtype.unknown

subtype.promotion "c.convert" [
  i1 <: si8 <: si16 <: si32, i1 <: ui8 <: ui16 <: si32, ui8 <: si16,
  si32 <: ui32 <: si64 <: ui64 <: f32 <: f64 <: f80]

// The bound `si32 <: a` is the integer promotion: nothing computes below `int`.
subtype.op "c.add" : (si32 <: a) => (a, a) -> a
subtype.op "c.div" : (si32 <: a) => (a, a) -> a
subtype.op "c.rem" : (si32 <: a, a <: ui64) => (a, a) -> a
subtype.op "c.neg" : (si32 <: a) => a -> a
subtype.op "c.less" : (si32 <: a) => (a, a) -> si32
subtype.op "c.choose" : (si32 <: a) => (si32, a, a) -> a
// Each operand of a shift is promoted on its own.
subtype.op "c.shl" : (si32 <: a, a <: ui64, si32 <: b, b <: ui64) => (a, b) -> a
// A cast has its result type written.
subtype.op "c.cast" : (a <: f80, b <: f80) => a -> b

// unsigned char average(unsigned char x, unsigned char y) {
//   return (unsigned char)((x + y) / 2);
// }
func.func @average(%x: ui8, %y: ui8) -> ui8 {
  %two = "c.literal"() {value = 2} : () -> si32
  %sum = "c.add"(%x, %y) : (ui8, ui8) -> !any
  %half = "c.div"(%sum, %two) : (!any, si32) -> !any
  %narrow = "c.cast"(%half) : (!any) -> ui8
  return %narrow : ui8
}

// double ratio(int x, unsigned y) { return x / y; }
// It divides as `unsigned`, although the result is used as a `double`.
func.func @ratio(%x: si32, %y: ui32) -> f64 {
  %quotient = "c.div"(%x, %y) : (si32, ui32) -> !any
  %result = subtype.ascribe %quotient : ? to f64
  return %result : f64
}
