// RUN: subtype-opt %s --verify-diagnostics --split-input-file

// expected-error@+1 {{repeats parameter 'a'}}
subtype.data @T<a, a>

// -----

// expected-error@+1 {{expects one of '+', '-' or '=' for each parameter}}
"subtype.type"() <{sym_name = "T", parameters = ["a"], variances = ""}> : () -> ()

// -----

// expected-error@+1 {{may hold only 'subtype.constructor' ops}}
subtype.data @T { subtype.selector x : i32 }

// -----

// expected-error@+1 {{expects at least one parameter}}
subtype.class @C

// -----

// expected-error@+1 {{expects a first constraint that names its class}}
subtype.method @m : a

// -----

// expected-error@+1 {{expects a symbol for method 'm'}}
subtype.instance @i : @C<i32> {m = 1}

// -----

// expected-error@+1 {{expects a scheme whose body is a witness type}}
"subtype.instance"() <{sym_name = "i", methods = {}, scheme = !subtype.scheme<i32>}> : () -> ()

// -----

// expected-error@+1 {{expects each region to end in 'subtype.yield'}}
subtype.def @f { %0 = subtype.tuple() }

// -----

// expected-error@+1 {{expects a function type from subtype to supertype}}
subtype.coercion @c : i32

// -----

// expected-error@+1 {{expects 1 block argument(s), but has 2}}
subtype.coercion @c(%x, %y) : i32 -> i64 { subtype.yield %x }

// -----

// expected-error@+1 {{expects a function type from operands to results}}
subtype.op "toy.zero" : i32

// -----

// expected-error@+1 {{cannot give a scheme to an op of its own dialect}}
subtype.op "subtype.apply" : a -> a

// -----

subtype.def @f(%x) {
  // expected-error@+1 {{expects a number or a string}}
  %0 = subtype.constant [1] to @T
  subtype.yield %x
}

// -----

subtype.def @f(%x) {
  // expected-error@+1 {{expects 1 operand(s), but has 2}}
  %0 = subtype.select x(%x, %x)
  subtype.yield %x
}

// -----

subtype.def @f(%x) {
  // expected-error@+1 {{has no value, so its result cannot be used}}
  %0 = subtype.require [a -> a]
  %1 = subtype.tuple(%0)
  subtype.yield %x
}

// -----

subtype.def @f(%x) {
  // expected-error@+1 {{expects one or more bindings, and a result for each}}
  %0:2 = subtype.let { subtype.yield %x } : ?, ?
  subtype.yield %x
}

// -----

subtype.def @f(%x) {
  // expected-error@+1 {{expects a scheme or 'unit' for each binding}}
  %0 = subtype.let { subtype.yield %x } attributes {signatures = [i32]}
  subtype.yield %x
}

// -----

subtype.def @f(%x) {
  // expected-error@+1 {{expects 1 block argument(s), but has 0}}
  %0 = subtype.let recursive { subtype.yield %x }
  subtype.yield %x
}

// -----

subtype.def @f(%x) {
  // expected-error@+1 {{expects at least one parameter}}
  %0 = subtype.lambda { subtype.yield %x }
  subtype.yield %x
}

// -----

subtype.def @f(%x) {
  // expected-error@+1 {{repeats constructor 'A'}}
  %0 = subtype.match %x case A { subtype.yield %x } case A { subtype.yield %x }
  subtype.yield %x
}

// -----

subtype.def @f(%x) {
  // expected-error@+1 {{expects a region for each constructor, and at most one more}}
  %0 = "subtype.match"(%x) <{constructors = ["A"]}> : (!subtype.unknown) -> i32
  subtype.yield %x
}

// -----

subtype.def @f(%x) {
  // expected-error@+1 {{repeats selector 'a'}}
  %0 = subtype.new(a = %x, a = %x)
  subtype.yield %x
}

// -----

subtype.def @f(%x) {
  // expected-error@+1 {{repeats label 'a'}}
  %0 = subtype.record(a = %x, a = %x)
  subtype.yield %x
}

// -----

subtype.def @f(%x) {
  // expected-error@+1 {{expects one operand for each label}}
  %0 = "subtype.record"() <{labels = ["a"]}> : () -> i32
  subtype.yield %x
}

// -----

subtype.def @f(%x) {
  // expected-error@+1 {{expects a witness of subtyping}}
  %0 = subtype.coerce %x : a by param 0 : @Eq<a>
  subtype.yield %x
}

// -----

// expected-error@+1 {{expects a parent op of its own dialect}}
func.func @f(%x: i32) { subtype.yield %x : i32 }

// -----

// expected-error@+1 {{expects no block arguments}}
"subtype.data"() <{sym_name = "T", parameters = [], bases = []}> ({
^entry(%x: i32):
}) : () -> ()

// -----

subtype.def @f(%c) {
  // expected-error@+1 {{expects no block arguments}}
  %r = subtype.if %c {
  ^entry(%x: i32):
    subtype.yield %c
  } else {
    subtype.yield %c
  }
  subtype.yield %r
}

// -----

subtype.def @f {
  // expected-error@+1 {{expects one operand for each selector}}
  %r = "subtype.new"() <{selectors = ["x"]}> : () -> !subtype.unknown
  subtype.yield %r
}
