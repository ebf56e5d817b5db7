// The verifier of explicit IR indexes the declarations, as inference does.
// RUN: subtype-opt %s --verify-diagnostics --split-input-file

module attributes {subtype.explicit} {
  subtype.data @Maybe<a> {
    // expected-note@+1 {{the first declaration is here}}
    subtype.constructor Just(a)
  }
  subtype.struct @Point {
    // expected-note@+1 {{the first declaration is here}}
    subtype.selector x : i32
  }
  subtype.data @Fix<f> { subtype.constructor Fix(f<@Fix<f>>) }
  subtype.class @Show<a>
  subtype.class variant @Monad<m>

  subtype.data @Faulty<item> {
    // expected-error@+1 {{constructor 'Just' is declared twice}}
    subtype.constructor Just
    // expected-error@+1 {{type variable 'itme' is not a parameter; did you mean 'item'?}}
    subtype.constructor A(itme)
    // expected-error@+1 {{a declaration cannot leave a type to inference}}
    subtype.constructor B(?)
    // expected-error@+1 {{type 'Maybe' takes 1 argument, but has 0}}
    subtype.constructor C(@Maybe<@Maybe>)
  }
  // expected-error@+1 {{'subtype.tuple' must stand inside a definition or a function}}
  %unit = subtype.tuple() : ()
  subtype.struct @Stray {
    // expected-error@+1 {{'back<2>' has no enclosing 'mu'}}
    subtype.selector stray : mu<mu<(back<1>, back<2>)>>
  }
  subtype.struct @Twice {
    // expected-error@+1 {{selector 'x' is declared twice}}
    subtype.selector x : i32
  }
  // expected-error@+1 {{'Mixed' cannot extend 'Point', which is not a datatype}}
  subtype.data @Mixed :> @Point
  // expected-error@+1 {{unknown type 'Piont'; did you mean 'Point'?}}
  subtype.struct @Lost <: @Piont

  // expected-error@+1 {{type 'Point' takes 0 arguments, but has 1}}
  subtype.extern @tooMany : @Point<i32>
  // expected-error@+1 {{expected a constructor that takes 1 argument, but found 'i32'}}
  subtype.extern @notConstructor : @Fix<i32>
  // expected-error@+1 {{expected a constructor that takes 1 argument, but '@Point' takes 0}}
  subtype.extern @unequal : (@Maybe <: @Point) => i32
  // expected-error@+1 {{type variable 'm' is used both with 1 argument and with 0}}
  subtype.extern @twoArities : m<a> -> m
  // expected-error@+1 {{'self' (MyType) can stand only in a member of a struct or a datatype}}
  subtype.extern @self : self
  // expected-error@+1 {{'back<1>' has no enclosing 'mu'}}
  subtype.extern @back : mu<back<1> -> i32>
  // expected-error@+1 {{a scheme cannot be part of a type}}
  subtype.extern @rankTwo : scheme<a> -> i32
  // expected-error@+1 {{a witness cannot be part of a type}}
  subtype.extern @evidence : witness<i32 <: i1>
  // expected-error@+1 {{'i32' is not a record, so it cannot be extended}}
  subtype.extern @tail : {i32 | x: i32}
  // expected-error@+1 {{'Show' is a class, not a type}}
  subtype.extern @classAsType : @Show<i32>
  // expected-error@+1 {{'Maybe' is a type, not a class}}
  subtype.extern @typeAsClass : (@Maybe<a>) => a
  // expected-error@+1 {{unknown class 'Shwo'; did you mean 'Show'?}}
  subtype.extern @unknownClass : (@Shwo<a>) => a
  // expected-error@+1 {{class 'Show' takes 1 argument, but has 2}}
  subtype.extern @classArguments : (@Show<a, a>) => a
  // expected-error@+1 {{'Monad' is a variant or record class, so it must be matched}}
  subtype.extern @unmatched : (@Monad<m>) => m<i32>
  // expected-error@+1 {{'Show' cannot be matched: it is not a struct, a datatype, or a variant or record class}}
  subtype.extern @matched : (a matches @Show) => a
  // expected-error@+1 {{'tail' is not an overloaded name}}
  subtype.extern @overloaded : (@tail :: a -> b) => a
}

// -----

module attributes {subtype.explicit} {
  subtype.struct @A <: @B
  // expected-error@+1 {{cycle of bases: 'B' extends 'A' extends 'B'}}
  subtype.struct @B <: @A
  subtype.struct @Below <: @A
  // expected-error@+1 {{cycle of bases: 'Loop' extends 'Loop'}}
  subtype.data @Loop :> @Loop
  subtype.class @C<a> requires (@D<a>)
  // expected-error@+1 {{cycle of superclasses: 'D' extends 'C' extends 'D'}}
  subtype.class @D<a> requires (@C<a>)
}

// -----

module attributes {subtype.explicit} {
  subtype.struct @Cell<a> { subtype.selector content : a }
  subtype.struct @Narrow <: @Cell<i32>
  subtype.struct @Wide<a> <: @Cell<a>
  subtype.struct @Agreed <: @Narrow, @Wide<i32>
  // expected-error@+1 {{'Both' extends 'Cell' both as '@Cell<i32>' and as '@Cell<i64>'}}
  subtype.struct @Both <: @Narrow, @Wide<i64>
  subtype.struct @Innocent <: @Both, @Narrow

  subtype.struct @Same { subtype.selector same : self -> i1 }
  subtype.struct @Key matches @Same
  // expected-error@+1 {{'Sub' cannot be a subtype of 'Key', which has a binary method; it can only match it}}
  subtype.struct @Sub <: @Key
}

// -----

module attributes {subtype.explicit} {
  subtype.class @Size<a>
  subtype.method @size : (@Size<a>) => a -> i32
  // expected-error@+1 {{must apply its class to the first variables of its scheme}}
  subtype.method @fixed : (@Size<i32>) => i32
  subtype.def @zero(%x: i32) { subtype.yield %x : i32 }
  // expected-error@+1 {{this instance of 'Size' lacks method 'size'}}
  subtype.instance @empty : @Size<i1>
  // expected-error@+1 {{class 'Size' has no method 'sise'; did you mean 'size'?}}
  subtype.instance @misspelt : @Size<i8> {sise = @zero}
  // expected-error@+1 {{unknown definition 'zreo'; did you mean 'zero'?}}
  subtype.instance @undefined : @Size<i16> {size = @zreo}
  // expected-error@+1 {{only a class can have instances}}
  subtype.instance @subtyping : i32 <: i64

  subtype.class colour @Basic<a>
  // expected-error@+1 {{colour 'Basic' cannot have methods}}
  subtype.method @paint : (@Basic<a>) => a

  subtype.class variant @Monad<m>
  subtype.type @Ref<a>
  // expected-error@+1 {{'Ref' must be covariant to match 'Monad'}}
  subtype.instance @refMonad : @Ref matches @Monad

  // expected-error@+1 {{an instance of overloaded name 'norm' needs a signature with a function type}}
  subtype.def @unsigned(%x: i32) { subtype.yield %x : i32 }
  subtype.overload @norm = [@unsigned]

  subtype.op "toy.add" : a -> a
  // expected-error@+1 {{op 'toy.add' has this scheme already}}
  subtype.op "toy.add" : a -> a
}

// -----

module attributes {subtype.explicit} {
  subtype.class @Show<a>
  // expected-error@+1 {{the first constraint of method 'show' must apply its class to the first variables of its scheme}}
  subtype.method @show : (@Show<(a, a)>) => a -> i1
}
