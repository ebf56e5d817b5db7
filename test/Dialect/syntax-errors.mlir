// RUN: subtype-opt %s --verify-diagnostics --split-input-file

// expected-error@+1 {{expected a type}}
subtype.extern @x : a -> =

// -----

// expected-error@+1 {{'f32' cannot take these arguments}}
subtype.extern @x : f32<a>

// -----

// expected-error@+1 {{a label repeats in this record type}}
subtype.extern @x : {x: a, x: b}

// -----

// expected-error@+1 {{expected a name}}
subtype.extern @x : {r | 3: a}

// -----

// expected-error@+1 {{a recursive type must recur below a constructor}}
subtype.extern @x : mu<mu<back<1>>>

// -----

// expected-error@+1 {{variable 'a' is quantified twice}}
subtype.extern @x : forall [a, a] a

// -----

// expected-error@+1 {{constraints go in parentheses, as in '(a <: b) => a -> b'}}
subtype.extern @x : @Eq<a> => a

// -----

// expected-error@+1 {{expected '<:', 'matches', 'has', 'lacks' or 'varies'}}
subtype.extern @x : (a) => a

// -----

// expected-error@+1 {{only a named type can be matched}}
subtype.extern @x : (a matches b) => a

// -----

// expected-error@+1 {{a variance is '+', '-' or '='}}
subtype.extern @x : (f varies "*") => a

// -----

// expected-error@+1 {{an overloaded name must have a function type}}
subtype.extern @x : (@size :: a) => a

// -----

// expected-error@+1 {{'a' is not a !subtype.fn}}
subtype.extern @x : !subtype.fn<a>

// -----

subtype.def @f(%x) {
  // expected-error@+1 {{expected the name of a proof rule}}
  %0 = subtype.coerce %x : a by magic
  subtype.yield %x
}

// -----

subtype.def @f(%x) {
  // expected-error@+1 {{rule 'coercion' needs a symbol}}
  %0 = subtype.coerce %x : a by coercion
  subtype.yield %x
}

// -----

subtype.def @f(%x) {
  // expected-error@+1 {{rule 'abstract' binds only variables}}
  %0 = subtype.coerce %x : a by abstract<i32>
  subtype.yield %x
}
