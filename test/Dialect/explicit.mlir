// Every op, exactly typed.
// RUN: subtype-opt %s | subtype-opt | FileCheck %s
// CHECK: module attributes {subtype.explicit}

module attributes {subtype.explicit} {
  subtype.type @Nat = i64
  subtype.type @String
  subtype.data @List<a> {
    subtype.constructor Nil
    subtype.constructor Cons(a, self)
  }
  subtype.struct @Cell<a> { subtype.selector content : a }
  subtype.struct @Named<a> <: @Cell<(a, a)> { subtype.selector name : @String }
  subtype.op "arith.addi" : (a <: i64) => (a, a) -> a

  subtype.class @Size<a>
  subtype.method @size : (@Size<a>) => a -> b -> i32
  subtype.instance @listSize : (@Size<b>) => @Size<@List<b>> {size = @length}
  subtype.def @length(%list: @List<x>, %any: y, %w: witness<@Size<x>>)
      inferred (@Size<x>) => @List<x> -> y -> i32 {
    %zero = arith.constant 0 : i32
    %r = subtype.match %list : @List<x>
      case Cons(%head: x, %tail: @List<x>) {
        %size = subtype.ref @size<x, y> with [param 0 : @Size<x>]
          using (%w : witness<@Size<x>>) : x -> y -> i32
        %n = subtype.apply %size : x -> y -> i32 (%head : x, %any : y) : i32
        subtype.yield %n : i32
      }
      default { subtype.yield %zero : i32 } : i32
    subtype.yield %r : i32
  }

  subtype.def @values(%c: i1) : i1 -> @Nat {
    %n = subtype.constant 3 to @Nat
    %bits = subtype.represent @Nat(%n : @Nat) : i64
    %0 = subtype.require [(a <: i64) => (a, a) -> a]<i64> with [identity : i64 <: i64]
      : (i64, i64) -> i64
    %sum = arith.addi %bits, %bits : i64
    %again = arith.addi %sum, %sum : i64
    %m = subtype.represent @Nat(%again : i64) : @Nat
    %s = subtype.constant "text" to @String
    %pair = subtype.tuple(%n : @Nat, %m : @Nat) : (@Nat, @Nat)
    %a, %b = subtype.untuple(%pair : (@Nat, @Nat)) : @Nat, @Nat
    %nil = subtype.construct Nil<@Nat> : @List<@Nat>
    %one = subtype.construct Cons<@Nat, @List<@Nat>>(%a : @Nat, %nil : @List<@Nat>)
      with [declared : @List<@Nat> matches @List<@Nat>] : @List<@Nat>
    %named = subtype.new(name = %s : @String, content = %pair : (@Nat, @Nat)) : @Named<@Nat>
    %cell = subtype.coerce %named : @Named<@Nat> to @Cell<(@Nat, @Nat)> by upcast
    %content = subtype.select content<(@Nat, @Nat)>(%cell : @Cell<(@Nat, @Nat)>) : (@Nat, @Nat)
    %small = subtype.record(y = %b : @Nat) : {y: @Nat}
    %large = subtype.extend x<{y: @Nat}, i1>(%small : {y: @Nat}, %c : i1)
      with [declared : {y: @Nat} lacks x] : {x: i1, y: @Nat}
    %y = subtype.get y<{x: i1, y: @Nat}, @Nat>(%large : {x: i1, y: @Nat})
      with [declared : {x: i1, y: @Nat} has y: @Nat] : @Nat
    %later = subtype.delay { subtype.yield %y : @Nat } : () -> @Nat
    %r = subtype.if %c : i1 { subtype.yield %y : @Nat } else {
      %never = subtype.fail "no"(%s : @String) : @Nat
      subtype.yield %never : @Nat
    } : @Nat
    subtype.yield %r : @Nat
  }

  subtype.def @bindings(%x: a) : a -> a {
    %first = subtype.let recursive (%self: scheme<forall [c] c -> a>) {
      %f = subtype.lambda(%y: b) { subtype.yield %x : a } : b -> a
      subtype.yield %f : b -> a
    } : scheme<forall [b] b -> a>
    %f = subtype.instantiate<a>(%first : scheme<forall [b] b -> a>) : a -> a
    %r = subtype.apply %f : a -> a (%x : a) : a
    subtype.yield %r : a
  }

  subtype.def @unfolded(%f: mu<back<0> -> a>) : mu<back<0> -> a> -> a {
    %r = subtype.apply %f : mu<back<0> -> a> (%f : mu<back<0> -> a>) : a
    subtype.yield %r : a
  }

  subtype.class variant @Monad<m>
  subtype.method @unit : (m matches @Monad) => a -> m<a>
  subtype.class record @Comonad<w>
  subtype.method @extract : (w matches @Comonad) => w<a> -> a
  subtype.def @classes(%package: @Comonad<a>) : @Comonad<a> -> @Monad<a> {
    %v = subtype.open @Comonad %package : @Comonad<a>
        as w(%inner: w<a>, %d: witness<w matches @Comonad>) {
      %f = subtype.ref @extract<w, a> with [param 0 : w matches @Comonad]
        using (%d : witness<w matches @Comonad>) : w<a> -> a
      %r = subtype.apply %f : w<a> -> a (%inner : w<a>) : a
      subtype.yield %r : a
    } : a
    %p = subtype.program @Monad as m(%d: witness<m matches @Monad>) {
      %f = subtype.ref @unit<m, a> with [param 0 : m matches @Monad]
        using (%d : witness<m matches @Monad>) : a -> m<a>
      %r = subtype.apply %f : a -> m<a> (%v : a) : m<a>
      subtype.yield %r : m<a>
    } : @Monad<a>
    subtype.yield %p : @Monad<a>
  }
}
