// RUN: subtype-opt %s --subtype-infer --subtype-print-schemes --subtype-insert-coercions \
// RUN:   -o /dev/null | FileCheck %s --match-full-lines

subtype.data @Ok<a> { subtype.constructor Ok(a) }
subtype.data @Failed<e> { subtype.constructor Failed(e) }
subtype.data @Result<a, e> :> @Ok<a>, @Failed<e> {}

// CHECK: either :: i1 -> a -> b -> Result a b
subtype.def @either(%c, %value, %error) {
  %r = subtype.if %c {
    %ok = subtype.construct Ok(%value)
    subtype.yield %ok
  } else {
    %failed = subtype.construct Failed(%error)
    subtype.yield %failed
  }
  subtype.yield %r
}

subtype.struct @Point { subtype.selector x : f64 }
subtype.struct @Pixel <: @Point { subtype.selector depth : i32 }
subtype.class @Size<a>
subtype.method @size : (@Size<a>) => a -> f64
subtype.instance @pointSize : @Size<@Point> {size = @pointSizeImpl}
subtype.def private @pointSizeImpl(%p) {
  %x = subtype.select x(%p)
  subtype.yield %x
}

// An instance for a supertype serves its subtypes.
// CHECK: sizeOfPixel :: Pixel -> f64
subtype.def @sizeOfPixel(%p: @Pixel) {
  %size = subtype.ref @size
  %r = subtype.apply %size(%p : @Pixel)
  subtype.yield %r
}

// CHECK: sizeOfAny :: Size a => a -> f64
subtype.def @sizeOfAny(%v) {
  %size = subtype.ref @size
  %r = subtype.apply %size(%v)
  subtype.yield %r
}

subtype.struct @Stream<a> {
  subtype.selector first : a
  subtype.selector rest : self
}
// CHECK: skipTwo :: (a # Stream b) => a -> a
subtype.def @skipTwo(%s) {
  %a = subtype.select rest(%s)
  %b = subtype.select rest(%a)
  subtype.yield %b
}

// CHECK: copyField :: (a has x :: b, a lacks y) => a -> {a | y :: b}
subtype.def @copyField(%r) {
  %x = subtype.get x(%r)
  %larger = subtype.extend y(%r, %x)
  subtype.yield %larger
}

subtype.overload @norm = [@pointSizeOverload]
subtype.def private @pointSizeOverload(%p) : @Point -> f64 {
  %x = subtype.select x(%p)
  subtype.yield %x
}
// CHECK: normOfAny :: (norm :: a -> b) => a -> b
subtype.def @normOfAny(%v) {
  %norm = subtype.ref @norm
  %r = subtype.apply %norm(%v)
  subtype.yield %r
}

subtype.class colour @Plain<a>
subtype.instance @plainPixel : @Plain<@Pixel> {}
subtype.extern private pure @same : (@Plain<a>) => a -> a -> i1
// The whole family has the colour.
// CHECK: samePoint :: Point -> i1
subtype.def @samePoint(%p: @Point) {
  %same = subtype.ref @same
  %r = subtype.apply %same(%p : @Point, %p : @Point)
  subtype.yield %r
}

// CHECK: depth :: a -> i32
subtype.def @depth(%v) : a -> i32 {
  %self = subtype.ref @depth
  %pair = subtype.tuple(%v, %v)
  %r = subtype.apply %self(%pair)
  subtype.yield %r
}
