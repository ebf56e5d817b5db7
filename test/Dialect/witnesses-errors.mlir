// A wrong use of each proof rule, close to the valid one in witnesses.mlir.
// RUN: subtype-opt %s --verify-diagnostics

module attributes {subtype.explicit} {
  subtype.type @Nat = i64
  subtype.type @Int = i64
  subtype.type @Real = f64
  subtype.type @Ref<a>
  subtype.type @Box<+a>
  subtype.type @Sink<-a>
  subtype.type @Table<-k, +v>
  subtype.coercion @natInt : @Nat -> @Int
  subtype.coercion @intReal : @Int -> @Real
  subtype.coercion @lookUp : (@Show<k>) => @Table<k, v> -> k -> v
  subtype.struct @Point { subtype.selector x : @Int }
  subtype.struct @Pixel <: @Point { subtype.selector colour : i32 }
  subtype.struct @Voxel <: @Pixel
  subtype.struct @Same { subtype.selector same : self -> i1 }
  subtype.struct @Key matches @Same
  subtype.data @Left<a> { subtype.constructor Left(a) }
  subtype.data @Either<a, b> :> @Left<a> { subtype.constructor Right(b) }
  subtype.data @Tag<a> { subtype.constructor Tag }
  subtype.class @Show<a>
  subtype.method @show : (@Show<a>) => a -> i32
  subtype.class @Zero<a> requires (@Show<a>)
  subtype.method @zero : (@Zero<a>) => a
  subtype.class colour @Basic<a>
  subtype.class @Small<a>
  subtype.instance @smallBox : (@Small<a>) => @Small<@Box<a>>
  subtype.class variant @Monad<m>
  subtype.method @unit : (m matches @Monad) => a -> m<a>
  subtype.class variant @State<m, s> requires (m matches @Monad)
  subtype.overload @size = [@sizeOfInt]
  subtype.def @sizeOfInt(%x: @Int) : @Int -> @Int { subtype.yield %x : @Int }
  subtype.def @other(%x: @Int) : @Int -> @Int { subtype.yield %x : @Int }

  subtype.class @identityGoal<a> requires (@Nat <: @Int)
  // expected-error@+1 {{rule 'identity' does not prove '@Nat <: @Int'}}
  subtype.instance @identity : @identityGoal<i1>
    supers [identity : @Nat <: @Int]

  subtype.class @composeGoal<a> requires (@Int <: @Real)
  // expected-error@+1 {{rule 'compose' does not prove '@Int <: @Real'}}
  subtype.instance @compose : @composeGoal<i1>
    supers [compose(coercion @natInt : @Nat <: @Int, coercion @intReal : @Int <: @Real) : @Int <: @Real]

  subtype.class @coercionGoal<a, b> requires (@Table<a, b> <: b -> a)
  // expected-error@+1 {{rule 'coercion' does not prove '@Table<a, b> <: b -> a'}}
  subtype.instance @coercion : (@Show<a>) => @coercionGoal<a, b>
    supers [coercion @lookUp<a, b>(param 0 : @Show<a>) : @Table<a, b> <: b -> a]

  subtype.class @upcastStructGoal<a> requires (@Point <: @Pixel)
  // expected-error@+1 {{rule 'upcast' does not prove '@Point <: @Pixel'}}
  subtype.instance @upcastStruct : @upcastStructGoal<i1>
    supers [upcast : @Point <: @Pixel]

  subtype.class @upcastOneStepGoal<a> requires (@Voxel <: @Point)
  // expected-error@+1 {{rule 'upcast' does not prove '@Voxel <: @Point'}}
  subtype.instance @upcastOneStep : @upcastOneStepGoal<i1>
    supers [upcast : @Voxel <: @Point]

  subtype.class @upcastDataGoal<a, b> requires (@Left<b> <: @Either<a, b>)
  // expected-error@+1 {{rule 'upcast' does not prove '@Left<b> <: @Either<a, b>'}}
  subtype.instance @upcastData : @upcastDataGoal<a, b>
    supers [upcast : @Left<b> <: @Either<a, b>]

  subtype.class @upcastClassGoal<a, s> requires (@State<s, a> <: @Monad<a>)
  // expected-error@+1 {{rule 'upcast' does not prove '@State<s, a> <: @Monad<a>'}}
  subtype.instance @upcastClass : @upcastClassGoal<a, s>
    supers [upcast : @State<s, a> <: @Monad<a>]

  subtype.class @upcastOnlyMatchedGoal<a> requires (@Key <: @Same)
  // expected-error@+1 {{rule 'upcast' does not prove '@Key <: @Same'}}
  subtype.instance @upcastOnlyMatched : @upcastOnlyMatchedGoal<i1>
    supers [upcast : @Key <: @Same]

  subtype.class @mapFunctionGoal<a> requires (@Nat -> @Nat <: @Int -> @Int)
  // expected-error@+1 {{rule 'map' does not prove '@Nat -> @Nat <: @Int -> @Int'}}
  subtype.instance @mapFunction : @mapFunctionGoal<i1>
    supers [map(coercion @natInt : @Nat <: @Int, coercion @natInt : @Nat <: @Int) : @Nat -> @Nat <: @Int -> @Int]

  subtype.class @mapNamedGoal<a> requires (@Ref<@Nat> <: @Ref<@Int>)
  // expected-error@+1 {{rule 'map' does not prove '@Ref<@Nat> <: @Ref<@Int>'}}
  subtype.instance @mapNamed : @mapNamedGoal<i1>
    supers [map(coercion @natInt : @Nat <: @Int) : @Ref<@Nat> <: @Ref<@Int>]

  subtype.class @mapUnusedGoal<a, b> requires (@Ref<a> <: @Ref<b>)
  // expected-error@+1 {{rule 'map' does not prove '@Ref<a> <: @Ref<b>'}}
  subtype.instance @mapUnused : @mapUnusedGoal<a, b>
    supers [map(identity : a <: a) : @Ref<a> <: @Ref<b>]

  subtype.class @mapRecordGoal<a> requires ({x: @Nat} <: {y: @Int})
  // expected-error@+1 {{rule 'map' does not prove}}
  subtype.instance @mapRecord : @mapRecordGoal<i1>
    supers [map(coercion @natInt : @Nat <: @Int) : {x: @Nat} <: {y: @Int}]

  subtype.class @mapForeignGoal<a> requires (vector<2xf32><a> <: vector<4xf64>)
  // expected-error@+1 {{rule 'map' does not prove}}
  subtype.instance @mapForeign : (a <: f64) => @mapForeignGoal<a>
    supers [map(param 0 : a <: f64) : vector<2xf32><a> <: vector<4xf64>]

  subtype.class @mapRowGoal<q, r> requires ({r | y: @Nat} <: {q | y: @Int})
  // expected-error@+1 {{rule 'map_row' does not prove}}
  subtype.instance @mapRow : (r <: q, r lacks x) => @mapRowGoal<q, r>
    supers [map_row(param 0 : r <: q, coercion @natInt : @Nat <: @Int, param 1 : r lacks x) : {r | y: @Nat} <: {q | y: @Int}]

  subtype.class @mapVariableGoal<f> requires (f<@Nat> <: f<@Int>)
  // expected-error@+1 {{rule 'map_variable' does not prove 'f<@Nat> <: f<@Int>'}}
  subtype.instance @mapVariable : (f varies "-") => @mapVariableGoal<f>
    supers [map_variable(param 0 : f varies "-", coercion @natInt : @Nat <: @Int) : f<@Nat> <: f<@Int>]

  subtype.class @mapSubstitutedGoal<a> requires (@Ref<@Nat> <: @Ref<@Int>)
  // expected-error@+1 {{rule 'map_variable' does not prove '@Ref<@Nat> <: @Ref<@Int>'}}
  subtype.instance @mapSubstituted : @mapSubstitutedGoal<i1>
    supers [map_variable(declared : @Box varies "+", coercion @natInt : @Nat <: @Int) : @Ref<@Nat> <: @Ref<@Int>]

  subtype.class @saturateGoal<a, b, f> requires (f<b> <: b -> b)
  // expected-error@+1 {{rule 'saturate' does not prove 'f<b> <: b -> b'}}
  subtype.instance @saturate : (f <: @"->"<a>) => @saturateGoal<a, b, f>
    supers [saturate(param 0 : f <: @"->"<a>) : f<b> <: b -> b]

  subtype.class @abstractGoal<a, b> requires (@Table<b> <: @"->"<b>)
  // expected-error@+1 {{rule 'abstract' does not prove '@Table<b> <: @"->"<b>'}}
  subtype.instance @abstract : (@Show<a>) => @abstractGoal<a, b>
    supers [abstract<x>(coercion @lookUp<a, x>(param 0 : @Show<a>) : @Table<a, x> <: a -> x) : @Table<b> <: @"->"<b>]

  subtype.class @fixGoal<a> requires (mu<(@Int, back<0>)> <: mu<(@Nat, back<0>)>)
  // expected-error@+1 {{rule 'fix' does not prove 'mu<(@Int, back<0>)> <: mu<(@Nat, back<0>)>'}}
  subtype.instance @fix : @fixGoal<i1>
    supers [fix(map(coercion @natInt : @Nat <: @Int, recur : mu<(@Nat, back<0>)> <: mu<(@Int, back<0>)>) : mu<(@Nat, back<0>)> <: mu<(@Int, back<0>)>) : mu<(@Int, back<0>)> <: mu<(@Nat, back<0>)>]

  subtype.class @matchedStructGoal<z> requires (@Point <: z)
  // expected-error@+1 {{rule 'matched' does not prove '@Point <: z'}}
  subtype.instance @matchedStruct : (z matches @Point) => @matchedStructGoal<z>
    supers [matched(param 0 : z matches @Point) : @Point <: z]

  subtype.class @matchedDataGoal<a, z> requires (z <: @Left<a>)
  // expected-error@+1 {{rule 'matched' does not prove 'z <: @Left<a>'}}
  subtype.instance @matchedData : (z matches @Left<a>) => @matchedDataGoal<a, z>
    supers [matched(param 0 : z matches @Left<a>) : z <: @Left<a>]

  subtype.class @matchedClassGoal<m, s> requires (m <: @State<s>)
  // expected-error@+1 {{rule 'matched' does not prove 'm <: @State<s>'}}
  subtype.instance @matchedClass : (m matches @State<s>) => @matchedClassGoal<m, s>
    supers [matched(param 0 : m matches @State<s>) : m <: @State<s>]

  subtype.class @matchedBinaryGoal<z> requires (z <: @Same)
  // expected-error@+1 {{rule 'matched' does not prove 'z <: @Same'}}
  subtype.instance @matchedBinary : (z matches @Same) => @matchedBinaryGoal<z>
    supers [matched(param 0 : z matches @Same) : z <: @Same]

  subtype.class @instanceGoal<a> requires (@Small<@Ref<a>>)
  // expected-error@+1 {{rule 'instance' does not prove '@Small<@Ref<a>>'}}
  subtype.instance @instance : (@Small<a>) => @instanceGoal<a>
    supers [instance @smallBox<a>(param 0 : @Small<a>) : @Small<@Ref<a>>]

  subtype.class @superGoal<a> requires (@Small<a>)
  // expected-error@+1 {{rule 'super' does not prove '@Small<a>'}}
  subtype.instance @super : (@Zero<a>) => @superGoal<a>
    supers [super 0(param 0 : @Zero<a>) : @Small<a>]

  subtype.class @superMatchGoal<m, s> requires (m matches @State<s>)
  // expected-error@+1 {{rule 'super' does not prove 'm matches @State<s>'}}
  subtype.instance @superMatch : (m matches @State<s>) => @superMatchGoal<m, s>
    supers [super 0(param 0 : m matches @State<s>) : m matches @State<s>]

  subtype.class @transportGoal<a> requires (@Show<@Real>)
  // expected-error@+1 {{rule 'transport' does not prove '@Show<@Real>'}}
  subtype.instance @transport : (@Show<@Int>) => @transportGoal<i1>
    supers [transport 0(param 0 : @Show<@Int>, coercion @natInt : @Nat <: @Int) : @Show<@Real>]

  subtype.class @transportProducerGoal<a> requires (@Zero<@Nat>)
  // expected-error@+1 {{rule 'transport' does not prove '@Zero<@Nat>'}}
  subtype.instance @transportProducer : (@Zero<@Int>) => @transportProducerGoal<i1>
    supers [transport 0(param 0 : @Zero<@Int>, coercion @natInt : @Nat <: @Int) : @Zero<@Nat>]

  subtype.class @transportColourGoal<a> requires (@Basic<@Real>)
  // expected-error@+1 {{rule 'transport' does not prove '@Basic<@Real>'}}
  subtype.instance @transportColour : (@Basic<@Nat>) => @transportColourGoal<i1>
    supers [transport 0(param 0 : @Basic<@Nat>, coercion @natInt : @Nat <: @Int) : @Basic<@Real>]

  subtype.class @declaredMatchGoal<a> requires (@Key matches @Point)
  // expected-error@+1 {{rule 'declared' does not prove '@Key matches @Point'}}
  subtype.instance @declaredMatch : @declaredMatchGoal<i1>
    supers [declared : @Key matches @Point]

  subtype.class @declaredHasGoal<a, b> requires ({x: a} has x: b)
  // expected-error@+1 {{rule 'declared' does not prove}}
  subtype.instance @declaredHas : @declaredHasGoal<a, b>
    supers [declared : {x: a} has x: b]

  subtype.class @declaredLacksGoal<a, r> requires ({r | x: a} lacks y)
  // expected-error@+1 {{rule 'declared' does not prove}}
  subtype.instance @declaredLacks : @declaredLacksGoal<a, r>
    supers [declared : {r | x: a} lacks y]

  subtype.class @declaredVariesGoal<a> requires (@Table varies "++")
  // expected-error@+1 {{rule 'declared' does not prove '@Table varies "++"'}}
  subtype.instance @declaredVaries : @declaredVariesGoal<i1>
    supers [declared : @Table varies "++"]

  subtype.class @inheritMatchGoal<a, b, z> requires (z matches @Left<b>)
  // expected-error@+1 {{rule 'inherit' does not prove 'z matches @Left<b>'}}
  subtype.instance @inheritMatch : (z matches @Either<a, b>) => @inheritMatchGoal<a, b, z>
    supers [inherit(param 0 : z matches @Either<a, b>) : z matches @Left<b>]

  subtype.class @inheritVariesGoal<m, s> requires (m varies "-")
  // expected-error@+1 {{rule 'inherit' does not prove 'm varies "-"'}}
  subtype.instance @inheritVaries : (m matches @State<s>) => @inheritVariesGoal<m, s>
    supers [inherit(param 0 : m matches @State<s>) : m varies "-"]

  subtype.class @inheritHasGoal<a, b, q, r> requires ({q | y: b} has x: a)
  // expected-error@+1 {{rule 'inherit' does not prove}}
  subtype.instance @inheritHas : (r has x: a) => @inheritHasGoal<a, b, q, r>
    supers [inherit(param 0 : r has x: a) : {q | y: b} has x: a]

  subtype.class @inheritAddedGoal<b, r> requires ({r | x: b} lacks x)
  // expected-error@+1 {{rule 'inherit' does not prove}}
  subtype.instance @inheritAdded : (r lacks x) => @inheritAddedGoal<b, r>
    supers [inherit(param 0 : r lacks x) : {r | x: b} lacks x]

  subtype.class @overloadGoal<a> requires (@size :: @Nat -> @Nat)
  // expected-error@+1 {{rule 'overload' does not prove '@size :: @Nat -> @Nat'}}
  subtype.instance @overload : @overloadGoal<i1>
    supers [overload @sizeOfInt(map(coercion @natInt : @Nat <: @Int, coercion @intReal : @Int <: @Real) : @Int -> @Int <: @Nat -> @Real) : @size :: @Nat -> @Nat]

  subtype.class @overloadStrangerGoal<a> requires (@size :: @Int -> @Int)
  // expected-error@+1 {{rule 'overload' does not prove '@size :: @Int -> @Int'}}
  subtype.instance @overloadStranger : @overloadStrangerGoal<i1>
    supers [overload @other(identity : @Int -> @Int <: @Int -> @Int) : @size :: @Int -> @Int]

  subtype.class @unguardedGoal<a> requires (@Int <: @Nat)
  // expected-error@+1 {{'recur' must stand below a 'map' in its 'fix'}}
  subtype.instance @unguarded : @unguardedGoal<i1>
    supers [fix(recur : @Int <: @Nat) : @Int <: @Nat]

  subtype.class @unboundGoal<a> requires (@Box<@Int> <: @Box<@Nat>)
  // expected-error@+1 {{no enclosing 'fix' concludes '@Int <: @Nat'}}
  subtype.instance @unbound : @unboundGoal<i1>
    supers [map(recur : @Int <: @Nat) : @Box<@Int> <: @Box<@Nat>]

  subtype.class @noParameterGoal<a> requires (@Int <: @Nat)
  // expected-error@+1 {{there is no parameter 0 that proves '@Int <: @Nat'}}
  subtype.instance @noParameter : @noParameterGoal<i1>
    supers [param 0 : @Int <: @Nat]

  subtype.class @otherParameterGoal<a> requires (@Int <: @Nat)
  // expected-error@+1 {{there is no parameter 0 that proves '@Int <: @Nat'}}
  subtype.instance @otherParameter : (@Nat <: @Int) => @otherParameterGoal<i1>
    supers [param 0 : @Int <: @Nat]

  subtype.class @deepGoal<a> requires (@Real <: @Int)
  // expected-error@+1 {{rule 'identity' does not prove '@Real <: @Nat'}}
  subtype.instance @deep : @deepGoal<i1>
    supers [compose(identity : @Real <: @Nat, coercion @natInt : @Nat <: @Int) : @Real <: @Int]

  subtype.class @notFreshGoal<a> requires (@Table<a> <: @Table<a>)
  // expected-error@+1 {{rule 'abstract' does not prove}}
  subtype.instance @notFresh : @notFreshGoal<a>
    supers [abstract<a>(identity : @Table<a, a> <: @Table<a, a>) : @Table<a> <: @Table<a>]
}
