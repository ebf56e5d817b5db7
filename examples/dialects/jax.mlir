// JAX's type promotion. A Python scalar has a *weak* type, which gives way to
// any array of its kind or a higher one.
//
//   subtype-opt jax.mlir --allow-unregistered-dialect --subtype-elaborate

!any = !subtype.unknown

subtype.promotion "jax.convert" [
  i1 <: !jax.int <: ui8 <: ui16 <: ui32 <: ui64 <: !jax.float,
  !jax.int <: si8 <: si16 <: si32 <: si64 <: !jax.float,
  ui8 <: si16, ui16 <: si32, ui32 <: si64,
  !jax.float <: f16 <: f32 <: f64 <: complex<f64>,
  !jax.float <: bf16 <: f32 <: complex<f32>,
  !jax.float <: !jax.complex <: complex<f32> <: complex<f64>]

subtype.op "jax.add" : (a <: complex<f64>) => (a, a) -> a
subtype.op "jax.mul" : (a <: complex<f64>) => (a, a) -> a
subtype.op "jax.where" : (i1, a, a) -> a
subtype.op "jax.less" : (a <: f64) => (a, a) -> i1

// `lambda x, y: 2 * x + y`, for any types.
func.func private @scale_add(%x: !any, %y: !any) -> !any {
  %two = "jax.literal"() {value = 2} : () -> !jax.int
  %twice = "jax.mul"(%two, %x) : (!jax.int, !any) -> !any
  %sum = "jax.add"(%twice, %y) : (!any, !any) -> !any
  return %sum : !any
}

func.func @main(%pixel: ui8, %count: si32, %weight: f32) -> (!any, !any) {
  %0 = subtype.ascribe %pixel : ui8 to ?
  %1 = subtype.ascribe %count : si32 to ?
  %2 = subtype.ascribe %weight : f32 to ?
  // The literal does not widen the pixel.
  %bright = call @scale_add(%0, %0) : (!any, !any) -> !any
  // The count goes straight to f32, and not by way of f16.
  %mean = call @scale_add(%1, %2) : (!any, !any) -> !any
  return %bright, %mean : !any, !any
}
