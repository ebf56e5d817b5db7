// RUN: subtype-opt %s --split-input-file --subtype-infer --subtype-insert-coercions --subtype-specialize=to-func --verify-diagnostics

subtype.data @Box { subtype.constructor Box(i32) }
subtype.def @heap(%x: i32) {
  // expected-error @below {{cannot leave the subtype dialect: 'subtype.construct' needs the runtime}}
  %box = subtype.construct Box(%x : i32)
  subtype.yield %x : i32
}

// -----

subtype.extern @up : i32 -> i32
subtype.extern @down : i32 -> i32
subtype.def @choose(%c: i1) {
  // expected-error @below {{which function this is depends on a condition}}
  %f = subtype.if %c : i1 {
    %up = subtype.ref @up
    subtype.yield %up
  } else {
    %down = subtype.ref @down
    subtype.yield %down
  }
  subtype.yield %f
}

// -----

subtype.extern @up : i32 -> i32
subtype.extern @down : i32 -> i32
subtype.def @branch(%c: i1) {
  cf.cond_br %c, ^up, ^down
^up:
  %up = subtype.ref @up
  // expected-error @below {{which function this is depends on the path taken}}
  subtype.yield %up
^down:
  %down = subtype.ref @down
  subtype.yield %down
}

// -----

subtype.extern @any : a -> i32
subtype.def @unspecialised(%x: i32) {
  // expected-error @below {{this use of 'any' was not specialised}}
  %any = subtype.ref @any
  %r = subtype.apply %any(%x : i32)
  subtype.yield %r
}

// -----

subtype.extern @tick : () -> i32
subtype.def private @start() {
  %tick = subtype.ref @tick
  %unit = subtype.tuple()
  %r = subtype.apply %tick(%unit)
  subtype.yield %r
}
subtype.def @once(%x: i32) {
  // expected-error @below {{'start' may have effects, which must happen only once}}
  %start = subtype.ref @start
  subtype.yield %start
}

// -----

subtype.extern @up : i32 -> i32
subtype.def private @wrap(%f, %x) : (i32 -> i32) -> i32 -> i32 {
  %wrap = subtype.ref @wrap
  // expected-error @below {{this value is too large to pass in pieces}}
  %pair = subtype.tuple(%f, %f)
  %g = subtype.lambda(%y) {
    %first, %second = subtype.untuple(%pair)
    %r = subtype.apply %first(%y)
    subtype.yield %r
  }
  %r = subtype.apply %wrap(%g, %x)
  subtype.yield %r
}
subtype.def @grow(%x: i32) {
  %wrap = subtype.ref @wrap
  %up = subtype.ref @up
  %r = subtype.apply %wrap(%up, %x : i32)
  subtype.yield %r
}

// -----

subtype.def @endless(%x) : i32 -> i32 -> i32 {
  %self = subtype.ref @endless
  // expected-error @below {{a recursive function returns a function}}
  %r = subtype.apply %self(%x)
  subtype.yield %r
}

// -----

subtype.extern @each : (i32 -> i32) -> i32
subtype.extern @up : i32 -> i32
subtype.def @callback(%x: i32) {
  %each = subtype.ref @each
  %up = subtype.ref @up
  // expected-error @below {{'each' does not have one first-order type}}
  %r = subtype.apply %each(%up)
  subtype.yield %r
}

// -----

subtype.data @Box { subtype.constructor Box(i32) }
// expected-error @below {{the type of the entry point is not first-order}}
subtype.def @main() {
  %one = arith.constant 1 : i32
  %box = subtype.construct Box(%one : i32)
  subtype.yield %box
}

// -----

subtype.def @cyclic(%x: i32) {
  // expected-error @below {{a recursive value needs the heap}}
  %v = subtype.let recursive (%self) {
    %r = subtype.ascribe %self : i32
    subtype.yield %r : i32
  }
  subtype.yield %x : i32
}

// -----

// expected-error @below {{this function has a value of type (i32, i32)}}
func.func private @pair(!subtype.tuple<i32, i32>)

// -----

// expected-error @below {{another dialect's op or block has a value of type (i32, i32)}}
subtype.def @select(%c: i1, %x: (i32, i32)) {
  %r = arith.select %c, %x, %x : !subtype.tuple<i32, i32>
  subtype.yield %r : (i32, i32)
}

// -----

subtype.coercion @widen : i32 -> i64
subtype.def @inside(%x) : tuple<i32> -> tuple<i64> {
  // expected-error @below {{there is no op for the conversion from tuple<i32> to tuple<i64>}}
  subtype.yield %x
}

// -----

subtype.def private @branch(%f: i32 -> i32, %x: i32) : (i32 -> i32) -> i32 -> i32 {
  %left = subtype.lambda(%y: i32) {
    %r = subtype.apply %f : i32 -> i32 (%y : i32) : i32
    subtype.yield %r : i32
  }
  %right = subtype.lambda(%y: i32) {
    %r = subtype.apply %f : i32 -> i32 (%y : i32) : i32
    subtype.yield %r : i32
  }
  %self = subtype.ref @branch
  %a = subtype.apply %self(%left, %x : i32)
  // expected-error @below {{this function is called with too many different ones}}
  %b = subtype.apply %self(%right, %a)
  subtype.yield %b
}
subtype.def @start(%x: i32) {
  %id = subtype.lambda(%y: i32) { subtype.yield %y : i32 }
  %branch = subtype.ref @branch
  %r = subtype.apply %branch(%id, %x : i32)
  subtype.yield %r
}

// -----

subtype.def @growing(%x: i32) {
  // expected-error @below {{this binding was not specialised}}
  %f = subtype.let recursive (%again) signature (a <: b) => a -> b -> i32 {
    %g = subtype.lambda(%u, %v) {
      %us = subtype.tuple(%u, %u)
      %vs = subtype.tuple(%v, %v)
      %r = subtype.apply %again(%us, %vs)
      subtype.yield %r
    }
    subtype.yield %g
  }
  %r = subtype.apply %f(%x : i32, %x : i32)
  subtype.yield %r
}
