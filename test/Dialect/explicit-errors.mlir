// RUN: subtype-opt %s --verify-diagnostics --split-input-file

module attributes {subtype.explicit} {
  subtype.type @Nat = i64
  subtype.data @Maybe<a> {
    subtype.constructor Nothing
    subtype.constructor Just(a)
  }
  subtype.data @Other { subtype.constructor Other }
  subtype.struct @Point {
    subtype.selector x : i32
    subtype.selector y : i32
  }
  subtype.struct @Named { subtype.selector name : i32 }
  subtype.class variant @Monad<m>
  subtype.class record @Comonad<w>
  subtype.extern @narrow : (a <: i32) => a -> i32
  subtype.op "arith.addi" : (i64, i64) -> i64

  // expected-error@+1 {{'subtype.def' needs a scheme}}
  subtype.def @noScheme(%x: i32) { subtype.yield %x : i32 }

  // expected-error@+1 {{parameter 0 has type 'i64', but must have 'i32'}}
  subtype.def @parameter(%x: i64) : i32 -> i64 { subtype.yield %x : i64 }

  // expected-error@+1 {{has more parameters than its type}}
  subtype.def @extra(%x: i32) : i32 { subtype.yield %x : i32 }

  // expected-error@+1 {{'subtype.yield' operand has type 'a', but must have 'b'}}
  subtype.def @cast(%x: a) : a -> b { subtype.yield %x : a }

  // expected-error@+1 {{needs 1 witness parameter(s), but has 0}}
  subtype.def @noWitness(%x: a) : (a <: i32) => a -> a { subtype.yield %x : a }

  // expected-error@+1 {{witness parameter 0 has type 'witness<i32 <: a>', but must have 'witness<a <: i32>'}}
  subtype.def @turned(%x: a, %w: witness<i32 <: a>) : (a <: i32) => a -> a {
    subtype.yield %x : a
  }

  // expected-error@+1 {{operand has type 'i32', but must have 'f64'}}
  subtype.coercion @lazy(%x: i32) -> f64 { subtype.yield %x : i32 }

  subtype.def @unknown(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{explicit IR cannot have the type '?'}}
    %0 = subtype.fail "" : @Maybe<?>
    subtype.yield %x : i32
  }

  subtype.def @unbound(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{type variable 'a' is not in scope}}
    %0 = subtype.fail "" : a
    subtype.yield %x : i32
  }

  subtype.def @undeclared(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{unknown type 'Mabye'; did you mean 'Maybe'?}}
    %0 = subtype.fail "" : @Mabye<i32>
    subtype.yield %x : i32
  }

  subtype.def @forged(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{cannot make a witness}}
    %0 = subtype.fail "" : witness<f64 <: i32>
    subtype.yield %x : i32
  }

  subtype.def @polymorphic(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{cannot give a value a scheme}}
    %0 = subtype.fail "" : scheme<a>
    subtype.yield %x : i32
  }

  subtype.def @ascribe(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{'subtype.ascribe' cannot stand in explicit IR}}
    %0 = subtype.ascribe %x : i32 to i32
    subtype.yield %x : i32
  }

  subtype.def @coerce(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{expected a witness of 'i32 <: f64', but found one of 'i32 <: i32'}}
    %0 = subtype.coerce %x : i32 to f64 by identity : i32 <: i32
    subtype.yield %x : i32
  }

  subtype.def @inWitness(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{type variable 'a' is not in scope}}
    %0 = subtype.coerce %x : i32 to i32 by compose(param 0 : i32 <: a, param 1 : a <: i32)
    subtype.yield %x : i32
  }

  subtype.def @symbol(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{names 'missing', which has no scheme}}
    %0 = subtype.ref @missing : i32
    subtype.yield %x : i32
  }

  subtype.def @typeArguments(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{needs 1 type argument(s), but has 0}}
    %0 = subtype.ref @narrow : i32 -> i32
    subtype.yield %x : i32
  }

  subtype.def @witnesses(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{needs 1 witness(s), but has 0}}
    %0 = subtype.ref @narrow<i32> : i32 -> i32
    subtype.yield %x : i32
  }

  subtype.def @instance(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{result has type 'f64 -> i32', but must have 'i32 -> i32'}}
    %0 = subtype.ref @narrow<i32> with [identity : i32 <: i32] : f64 -> i32
    subtype.yield %x : i32
  }

  subtype.def @notFunction(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{applies 'i32', which is not a function}}
    %0 = subtype.apply %x : i32 (%x : i32) : i32
    subtype.yield %x : i32
  }

  subtype.def @argument(%x: i32 -> i32) : (i32 -> i32) -> i32 -> i32 {
    // expected-error@+1 {{argument 0 has type 'i32 -> i32', but must have 'i32'}}
    %0 = subtype.apply %x : i32 -> i32 (%x : i32 -> i32) : i32
    subtype.yield %x : i32 -> i32
  }

  subtype.def @lambda(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{parameter 0 has type 'i32', but must have 'i64'}}
    %0 = subtype.lambda(%y: i32) { subtype.yield %y : i32 } : i64 -> i32
    subtype.yield %x : i32
  }

  subtype.def @delay(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{must give a function from '()'}}
    %0 = subtype.delay { subtype.yield %x : i32 } : i32 -> i32
    subtype.yield %x : i32
  }

  subtype.def @tuple(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{result has type '(i32, i64)', but must have '(i32, i32)'}}
    %0 = subtype.tuple(%x : i32, %x : i32) : (i32, i64)
    subtype.yield %x : i32
  }

  subtype.def @untuple(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{operand has type 'i32', but must have '(i32, i32)'}}
    %0:2 = subtype.untuple(%x : i32) : i32, i32
    subtype.yield %x : i32
  }

  subtype.def @record(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{result has type}}
    %0 = subtype.record(a = %x : i32) : {b: i32}
    subtype.yield %x : i32
  }

  subtype.def @condition(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{condition has type 'i32', but must have 'i1'}}
    %0 = subtype.if %x : i32 { subtype.yield %x : i32 } else { subtype.yield %x : i32 } : i32
    subtype.yield %x : i32
  }

  subtype.def @branch(%x: i1) : i1 -> i1 {
    // expected-error@+1 {{operand has type 'i1', but must have 'i32'}}
    %0 = subtype.if %x : i1 { subtype.yield %x : i1 } else { subtype.yield %x : i1 } : i32
    subtype.yield %x : i1
  }

  subtype.def @constant(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{has a number that does not represent '@Nat'}}
    %0 = subtype.constant 1.0 to @Nat
    subtype.yield %x : i32
  }

  subtype.def @string(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{needs an abstract type, but has '@Point'}}
    %0 = subtype.constant "" to @Point
    subtype.yield %x : i32
  }

  subtype.def @represent(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{operand has type 'i32', but must have 'i64'}}
    %0 = subtype.represent @Nat(%x : i32) : @Nat
    subtype.yield %x : i32
  }

  subtype.def @detail(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{needs an abstract type, but has 'i32'}}
    %0 = subtype.fail ""(%x : i32) : i32
    subtype.yield %x : i32
  }

  subtype.def @constructor(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{unknown constructor 'Jsut'; did you mean 'Just'?}}
    %0 = subtype.construct Jsut<i32>(%x : i32) : @Maybe<i32>
    subtype.yield %x : i32
  }

  subtype.def @fields(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{needs 1 field(s), but has 0}}
    %0 = subtype.construct Just<i32> : i32 -> @Maybe<i32>
    subtype.yield %x : i32
  }

  subtype.def @select(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{operand 0 has type 'i32', but must have '@Point'}}
    %0 = subtype.select x(%x : i32) : i32
    subtype.yield %x : i32
  }

  subtype.def @selector(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{unknown selector 'nmae'; did you mean 'name'?}}
    %0 = subtype.select nmae(%x : i32) : i32
    subtype.yield %x : i32
  }

  subtype.def @scrutinee(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{needs a datatype, but has 'i32'}}
    %0 = subtype.match %x : i32 default { subtype.yield %x : i32 } : i32
    subtype.yield %x : i32
  }

  subtype.def @case(%x: @Other) : @Other -> @Other {
    // expected-error@+1 {{has a case 'Nothing' that '@Other' lacks}}
    %0 = subtype.match %x : @Other case Nothing { subtype.yield %x : @Other } : @Other
    subtype.yield %x : @Other
  }

  subtype.def @field(%x: @Maybe<i32>) : @Maybe<i32> -> @Maybe<i32> {
    // expected-error@+1 {{field 0 has type 'i1', but must have 'i32'}}
    %0 = subtype.match %x : @Maybe<i32> case Just(%y: i1) { subtype.yield %y : i1 } : i1
    subtype.yield %x : @Maybe<i32>
  }

  subtype.def @tooFew(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{needs 2 selector(s), but has 1}}
    %0 = subtype.new(x = %x : i32) : @Point
    subtype.yield %x : i32
  }

  subtype.def @stranger(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{has a selector 'name' that '@Point' lacks}}
    %0 = subtype.new(x = %x : i32, name = %x : i32) : @Point
    subtype.yield %x : i32
  }

  subtype.def @monomorphic(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{needs a scheme as the type of each result}}
    %0 = subtype.let { subtype.yield %x : i32 } : i32
    subtype.yield %x : i32
  }

  subtype.def @shadow(%x: a) : a -> a {
    // expected-error@+1 {{type variable 'a' is already in scope}}
    %0 = subtype.let { subtype.yield %x : a } : scheme<a>
    subtype.yield %x : a
  }

  subtype.def @direct(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{binds a value that only 'subtype.instantiate' may use}}
    %0 = subtype.let { subtype.yield %x : i32 } : scheme<i32>
    %1 = subtype.fail ""(%0 : scheme<i32>) : i32
    subtype.yield %x : i32
  }

  subtype.def @recursive(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{recursive argument 0 has type 'a', but must have 'i32'}}
    %0 = subtype.let recursive (%s: scheme<a>) { subtype.yield %x : i32 } : scheme<i32>
    subtype.yield %x : i32
  }

  subtype.def @instantiate(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{needs a value that 'subtype.let' binds}}
    %0 = subtype.instantiate(%x : i32) : i32
    subtype.yield %x : i32
  }

  subtype.def @expired(%x: i32) : i32 -> i32 {
    %0 = subtype.let {
      %1 = subtype.fail "" : @Maybe<b>
      subtype.yield %1 : @Maybe<b>
    } : scheme<@Maybe<b>>
    // expected-error@+1 {{type variable 'b' is not in scope}}
    %2 = subtype.fail "" : @Maybe<b>
    subtype.yield %x : i32
  }

  subtype.def @program(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{needs the type of its variant class, but has '@Comonad<i32>'}}
    %0 = subtype.program @Comonad as m { subtype.yield %x : i32 } : @Comonad<i32>
    subtype.yield %x : i32
  }

  subtype.def @escape(%x: @Comonad<i32>) : @Comonad<i32> -> @Comonad<i32> {
    // expected-error@+1 {{type variable 'w' is not in scope}}
    %0 = subtype.open @Comonad %x : @Comonad<i32> as w(%y: w<i32>, %d: witness<w matches @Comonad>) {
      subtype.yield %y : w<i32>
    } : w<i32>
    subtype.yield %x : @Comonad<i32>
  }

  subtype.def @foreign(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{op has type '(i32, i32) -> i32', but must have '(i64, i64) -> i64'}}
    %0 = arith.addi %x, %x : i32
    subtype.yield %x : i32
  }

  subtype.class @Size<a>
  subtype.class @Large<a> requires (@Size<a>)
  subtype.def @one(%x: i32) : i32 -> i32 { subtype.yield %x : i32 }

  // expected-error@+1 {{definition @one has type 'i32 -> i32', but must have '(@Size<a>) => a -> i32'}}
  subtype.method @size : (@Size<a>) => a -> i32 fallback @one

  // expected-error@+1 {{definition @one has type 'i32 -> i32', but must have 'i64 -> i32'}}
  subtype.instance @wide : @Size<i64> {size = @one}

  // expected-error@+1 {{needs 1 superclass witness(s), but has 0}}
  subtype.instance @large : @Large<i64>
}

// -----

// Structure is checked first, though MLIR visits a module before its contents.
module attributes {subtype.explicit} {
  // expected-error@+1 {{requires attribute 'scheme'}}
  "subtype.extern"() <{sym_name = "bare"}> : () -> ()
}

// -----

// expected-error@+1 {{'subtype.explicit' must be a unit attribute of a module}}
func.func private @f() attributes {subtype.explicit}

// -----

// expected-error@+1 {{unknown attribute 'subtype.typed'}}
module attributes {subtype.typed} {}

// -----

module attributes {subtype.explicit} {
  subtype.type @Handle
  subtype.def @f(%x: i32) : i32 -> @Handle {
    // expected-error@+1 {{needs a type with a representation, but has '@Handle'}}
    %r = subtype.represent @Handle(%x : i32) : @Handle
    subtype.yield %r : @Handle
  }
}

// -----

module attributes {subtype.explicit} {
  subtype.class record @Comonad<w>
  subtype.def @f(%x: i32) : i32 -> i32 {
    // expected-error@+1 {{needs the type of its record class, but has 'i32'}}
    %r = subtype.open @Comonad %x : i32 as w(%inside: i32) {
      subtype.yield %x : i32
    } : i32
    subtype.yield %r : i32
  }
}
