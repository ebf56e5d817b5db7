// RUN: subtype-opt %s --split-input-file --subtype-infer -verify-diagnostics=only-expected

subtype.def @unknown {
  // expected-error @below {{unknown symbol 'missing'}}
  %f = subtype.ref @missing
  subtype.yield %f
}

subtype.type @Token
subtype.def @notAValue {
  // expected-error @below {{'Token' is a 'subtype.type', not a value}}
  %f = subtype.ref @Token
  subtype.yield %f
}

subtype.def @notBound(%x) {
  // expected-error @below {{only a value that 'subtype.let' binds can be instantiated}}
  %y = subtype.instantiate(%x)
  subtype.yield %y
}

// expected-error @below {{this definition has 2 parameters, more than its type 'i32 -> i32' takes}}
subtype.def @tooMany(%x, %y) : i32 -> i32 {
  subtype.yield %x
}

// expected-error @below {{a signature cannot leave a type to inference}}
subtype.def @hole(%x) : ? -> i32 {
  subtype.yield %x
}

subtype.def @tooGeneral(%x) : a -> b {
  // expected-error @below {{cannot coerce 'a' to 'b'}}
  subtype.yield %x
}

subtype.def @escapes(%outer) {
  %f = subtype.let signature a -> a {
    %g = subtype.lambda(%x) { subtype.yield %outer }
    // expected-error @below {{the signature's variable 'a' would escape to the enclosing definition}}
    subtype.yield %g
  }
  subtype.yield %f
}

subtype.def @coerces(%x: i32) {
  // expected-error @below {{'subtype.coerce' cannot stand in a body before coercion insertion}}
  %y = subtype.coerce %x : i32 to i32 by identity
  subtype.yield %y : i32
}

// expected-error @below {{only a value that 'subtype.let' binds has a scheme, and only explicit IR has witnesses}}
subtype.def @takesScheme(%f: scheme<a -> a>) {
  subtype.yield %f : scheme<a -> a>
}

// -----

subtype.data @Box<a> { subtype.constructor Box(a) }
subtype.type @Handle
subtype.type @Count = i64
subtype.class @Plain<a>

subtype.def @fewFields {
  // expected-error @below {{constructor 'Box' has 1 fields, but is given 0}}
  %box = subtype.construct Box
  subtype.yield %box
}

subtype.def @manyFields(%box) {
  // expected-error @below {{constructor 'Box' has 1 fields, but its case takes 2}}
  %r = subtype.match %box case Box(%a, %b) { subtype.yield %a }
  subtype.yield %r
}

subtype.def @noRepresentation(%x) {
  // expected-error @below {{'@Handle' is not an abstract type with a representation}}
  %r = subtype.represent @Handle(%x) : i64
  subtype.yield %r : i64
}

subtype.def @otherRepresentation(%x) {
  // expected-error @below {{the result must be '@Count' or its representation 'i64'}}
  %r = subtype.represent @Count(%x) : f64
  subtype.yield %r : f64
}

subtype.def @notVariant(%x) {
  // expected-error @below {{'Plain' is not a variant class}}
  %r = subtype.program @Plain as m { subtype.yield %x }
  subtype.yield %r
}

// -----

subtype.class @Zero<a>
subtype.method @zero : (@Zero<a>) => a
subtype.instance @first : @Zero<i32> {zero = @shared}
// expected-error @below {{'shared' implements a method, which gives it the scheme 'i64'; it cannot have another use or signature that says otherwise}}
subtype.instance @second : @Zero<i64> {zero = @shared}
subtype.def @shared {
  %zero = arith.constant 0 : i32
  subtype.yield %zero : i32
}

// -----

subtype.class @Eq<a>
subtype.class @Ord<a> requires (@Eq<a>)
// expected-error @below {{no instance for 'Eq i32'}}
subtype.instance @orphan : @Ord<i32> {}

// -----

subtype.type @Cell<a>
subtype.extern pure @lift : (f varies "+") => f<i32> -> f<i32>
subtype.def @invariant(%cell: @Cell<i32>) {
  %lift = subtype.ref @lift
  // expected-error @below {{coercions do not lift through 'Cell' as this use needs}}
  %r = subtype.apply %lift(%cell : @Cell<i32>)
  subtype.yield %r
}
