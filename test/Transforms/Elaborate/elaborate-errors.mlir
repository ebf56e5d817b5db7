// RUN: subtype-opt %s -allow-unregistered-dialect --subtype-elaborate --split-input-file \
// RUN:   --mlir-very-unsafe-disable-verifier-on-parsing --verify-diagnostics=only-expected

!any = !subtype.unknown
subtype.promotion "toy.cast" [i8 <: f16 <: f64, i8 <: bf16 <: f64, i16 <: f16, i16 <: bf16]
subtype.op "toy.add" : (a <: f64) => (a, a) -> a
subtype.op "toy.half" : f16 -> ()
subtype.op "toy.neg" : f16 -> f16
subtype.op "toy.neg" : bf16 -> bf16
subtype.op "toy.fold" : (a, region<a -> a>) -> a
subtype.op "toy.mixed" : i8 -> ()
subtype.op "toy.mixed" : (f16, region<() -> ()>) -> ()
subtype.op "toy.literal" : (a <: f64) => () -> a

func.func @noLeast(%x: i8, %y: i16) {
  // expected-error-re@+1 {{there is no best type here: {{.*}}f16'}}
  %sum = "toy.add"(%x, %y) : (i8, i16) -> !any
  "toy.half"(%sum) : (!any) -> ()
  return
}

func.func @tie(%x: i8) {
  // expected-error@+3 {{several schemes of 'toy.neg' fit 'i8' equally well}}
  // expected-note@+2 {{it could run at 'f16 -> f16'}}
  // expected-note@+1 {{it could run at 'bf16 -> bf16'}}
  %r = "toy.neg"(%x) : (i8) -> !any
  return
}

func.func private @negate(%x: !any) -> !any {
  %r = "toy.neg"(%x) : (!any) -> !any
  return %r : !any
}
func.func @none(%x: f64) {
  // expected-error@+1 {{no scheme of 'toy.neg' fits 'f64'}}
  %r = call @negate(%x) : (f64) -> !any
  return
}

func.func @count(%x: f16) {
  // expected-error@+1 {{which does not fit its scheme 'bf16 -> bf16', and no other fits}}
  %r = "toy.neg"(%x, %x) : (f16, f16) -> !any
  return
}

func.func @noRegion(%x: i8) {
  // expected-error@+1 {{'toy.fold' has 0 region(s), which does not fit}}
  %r = "toy.fold"(%x) : (i8) -> !any
  return
}

func.func @otherRegion(%x: i8) {
  // expected-error@+1 {{'toy.fold' has a region with 0 argument(s) that yields 1 value(s)}}
  %r = "toy.fold"(%x) ({ "toy.yield"(%x) : (i8) -> () }) : (i8) -> !any
  return
}

func.func @twoExits(%x: i8) {
  %r = "toy.fold"(%x) ({
  ^bb0(%a: !any):
    "toy.yield"(%a) : (!any) -> ()
  ^bb1:
    // expected-error@+1 {{this region must yield 1 value(s) on every path}}
    "toy.yield"() : () -> ()
  }) : (i8) -> !any
  return
}

func.func @someRegions(%x: i8) {
  // expected-error@+1 {{'toy.mixed' has regions in only some of its schemes}}
  "toy.mixed"(%x) ({ "toy.yield"() : () -> () }) : (i8) -> ()
  return
}

// With `i8` for `a`, the sum would be at `f16`.
subtype.def private @unnamed(%x, %h: f16) : (a <: f64) => a -> f16 -> f64 {
  // expected-error@+1 {{the type that this runs at depends on the caller, and the signature has no variable for it; add one, or write the type 'f64' here}}
  %sum = "toy.add"(%x, %h) : (!any, f16) -> !any
  subtype.yield %sum
}

// expected-error@+1 {{no call decides the type of parameter 1 of public function 'open'; write it, or make the function private}}
func.func @open(%x: i8, %y: !any) {
  %sum = "toy.add"(%y, %y) : (!any, !any) -> !any
  return
}

// -----

!any = !subtype.unknown
subtype.promotion "toy.cast" [i8 <: f32]
subtype.op "toy.add" : (a <: f32) => (a, a) -> a
subtype.op "toy.literal" : (a <: f32) => () -> a
func.func @large(%x: i8) {
  // expected-error@+1 {{the literal 300 : i64 does not fit the type 'i8' that its use gives it}}
  %n = "toy.literal"() {value = 300} : () -> !any
  %sum = "toy.add"(%x, %n) : (i8, !any) -> !any
  return
}

// -----

// expected-error@+1 {{inference cannot look inside '!toy.box<!subtype.var<a>>'; make it a constructor, with 'subtype.type' or with TypeConstructorInterface}}
subtype.op "toy.box" : a -> !toy.box<!subtype.var<a>>
// expected-error@+1 {{inference cannot look inside '!toy.box<a>'}}
subtype.op "toy.bare" : a -> !toy.box<a>
// expected-error@+1 {{regions must follow all the operands}}
subtype.op "toy.order" : (region<() -> ()>, a) -> a
// expected-error@+1 {{only one entry of a list can be repeated with '...'}}
subtype.op "toy.twice" : (a..., b...) -> a
// expected-error@+1 {{'a...' is no type of a value, so it cannot stand here}}
subtype.extern @many : a... -> a
// expected-error@+1 {{no loaded dialect has the op 'arith.widen'}}
subtype.promotion "arith.widen" [i8 <: i32]

// -----

// expected-error@+1 {{cannot declare a coercion for 'a', which is any type at all}}
subtype.promotion "toy.wrap" a <: tensor<4xf32><a>

// -----

subtype.type @Box<+a> = !toy.box<a>
// expected-error@+1 {{the arguments of '!toy.box<=>' are not types or sizes}}
func.func private @odd(!toy.box<=>)

// -----

// expected-error@+1 {{'id' is public, and has the polymorphic type a -> a; make it private, or give it a signature}}
subtype.def @id(%x) { subtype.yield %x }

// -----

// expected-error@+1 {{the type of this public definition is not first-order}}
subtype.def @call(%f, %x) : (i8 -> i8) -> i8 -> i8 {
  %r = subtype.apply %f(%x)
  subtype.yield %r
}

// -----

subtype.def private @buffer() {
  %m = memref.alloc() : memref<i64>
  subtype.yield %m : memref<i64>
}
func.func @allocation() {
  // expected-error@+1 {{'buffer' may have effects, which must happen only once; give it a parameter, or mark it 'pure'}}
  %a = subtype.ref @buffer : memref<i64>
  return
}

// -----

subtype.def private @input() {
  %x = "toy.read"() : () -> i8
  subtype.yield %x : i8
}
func.func @unknownEffects() {
  // expected-error@+1 {{'input' may have effects}}
  %a = subtype.ref @input : i8
  return
}

// -----

func.func @attribute() {
  // expected-error@+1 {{an attribute of this op holds one of its types}}
  "toy.sizeof"() {type = !subtype.unknown} : () -> ()
  return
}

// -----

func.func private @id(%x: !subtype.unknown) { return }
func.func @address() {
  // expected-error@+1 {{generic function 'id' can only be called}}
  "toy.address"() {function = @id} : () -> ()
  return
}

// -----

func.func private @id(%x: !subtype.unknown) { return }
func.func @arguments() {
  // expected-error@+1 {{'id' takes 1 argument(s) and gives 0 result(s)}}
  call @id() : () -> ()
  return
}

// -----

func.func private @id(%x: !subtype.unknown) -> i8 {
  // expected-error@+1 {{a generic function must end by returning its 1 result(s)}}
  return
}

// -----

func.func @early() {
  "toy.graph"() ({
    %r = subtype.apply %f(%r : i8) : i8
    // expected-error@+1 {{this function is used before it is defined}}
    %f = subtype.lambda(%x: i8) { subtype.yield %x : i8 }
  }) : () -> ()
  return
}

// -----

// expected-error@+1 {{this does not stand for a function}}
subtype.def @id(%x: i8) { subtype.yield %x : i8 } attributes {subtype.original = ["toy.id", {}]}

// -----

subtype.def private @id(%x) { subtype.yield %x }
func.func @call(%x: i8) {
  %id = subtype.ref @id
  // expected-error@+1 {{this does not stand for a call}}
  %r = subtype.apply %id(%x : i8) attributes {subtype.original = ["toy.call", {}]}
  return
}
