// One valid use of each proof rule. Each class requires one constraint, which its
// instance proves from its own context.
// RUN: subtype-opt %s | FileCheck %s
// CHECK: module attributes {subtype.explicit}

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

  subtype.class @identityGoal<a> requires (mu<(@Nat, back<0>)> <: (@Nat, mu<(@Nat, back<0>)>))
  subtype.instance @identity : @identityGoal<i1>
    supers [identity : mu<(@Nat, back<0>)> <: (@Nat, mu<(@Nat, back<0>)>)]

  subtype.class @composeGoal<a> requires (@Nat <: @Real)
  subtype.instance @compose : @composeGoal<i1>
    supers [compose(coercion @natInt : @Nat <: @Int, coercion @intReal : @Int <: @Real) : @Nat <: @Real]

  subtype.class @coercionGoal<a, b> requires (@Table<a, b> <: a -> b)
  subtype.instance @coercion : (@Show<a>) => @coercionGoal<a, b>
    supers [coercion @lookUp<a, b>(param 0 : @Show<a>) : @Table<a, b> <: a -> b]

  subtype.class @upcastStructGoal<a> requires (@Pixel <: @Point)
  subtype.instance @upcastStruct : @upcastStructGoal<i1>
    supers [upcast : @Pixel <: @Point]

  subtype.class @upcastOneStepGoal<a> requires (@Voxel <: @Pixel)
  subtype.instance @upcastOneStep : @upcastOneStepGoal<i1>
    supers [upcast : @Voxel <: @Pixel]

  subtype.class @upcastDataGoal<a, b> requires (@Left<a> <: @Either<a, b>)
  subtype.instance @upcastData : @upcastDataGoal<a, b>
    supers [upcast : @Left<a> <: @Either<a, b>]

  subtype.class @upcastClassGoal<a, s> requires (@Monad<a> <: @State<s, a>)
  subtype.instance @upcastClass : @upcastClassGoal<a, s>
    supers [upcast : @Monad<a> <: @State<s, a>]

  subtype.class @mapFunctionGoal<a> requires (@Int -> @Nat <: @Nat -> @Int)
  subtype.instance @mapFunction : @mapFunctionGoal<i1>
    supers [map(coercion @natInt : @Nat <: @Int, coercion @natInt : @Nat <: @Int) : @Int -> @Nat <: @Nat -> @Int]

  subtype.class @mapNamedGoal<a> requires (@Box<@Nat> <: @Box<@Int>)
  subtype.instance @mapNamed : @mapNamedGoal<i1>
    supers [map(coercion @natInt : @Nat <: @Int) : @Box<@Nat> <: @Box<@Int>]

  subtype.class @mapUnusedGoal<a, b> requires (@Tag<a> <: @Tag<b>)
  subtype.instance @mapUnused : @mapUnusedGoal<a, b>
    supers [map(identity : a <: a) : @Tag<a> <: @Tag<b>]

  subtype.class @mapRecordGoal<a> requires ({x: @Nat} <: {x: @Int})
  subtype.instance @mapRecord : @mapRecordGoal<i1>
    supers [map(coercion @natInt : @Nat <: @Int) : {x: @Nat} <: {x: @Int}]

  subtype.class @mapForeignGoal<a> requires (complex<a> <: complex<f64>)
  subtype.instance @mapForeign : (a <: f64) => @mapForeignGoal<a>
    supers [map(param 0 : a <: f64) : complex<a> <: complex<f64>]

  subtype.class @mapRowGoal<q, r> requires ({r | x: @Nat} <: {q | x: @Int})
  subtype.instance @mapRow : (r <: q, r lacks x) => @mapRowGoal<q, r>
    supers [map_row(param 0 : r <: q, coercion @natInt : @Nat <: @Int, param 1 : r lacks x) : {r | x: @Nat} <: {q | x: @Int}]

  subtype.class @mapVariableGoal<f> requires (f<@Int> <: f<@Nat>)
  subtype.instance @mapVariable : (f varies "-") => @mapVariableGoal<f>
    supers [map_variable(param 0 : f varies "-", coercion @natInt : @Nat <: @Int) : f<@Int> <: f<@Nat>]

  subtype.class @mapSubstitutedGoal<a> requires (@Box<@Nat> <: @Box<@Int>)
  subtype.instance @mapSubstituted : @mapSubstitutedGoal<i1>
    supers [map_variable(declared : @Box varies "+", coercion @natInt : @Nat <: @Int) : @Box<@Nat> <: @Box<@Int>]

  subtype.class @saturateGoal<a, b, f> requires (f<b> <: a -> b)
  subtype.instance @saturate : (f <: @"->"<a>) => @saturateGoal<a, b, f>
    supers [saturate(param 0 : f <: @"->"<a>) : f<b> <: a -> b]

  subtype.class @abstractGoal<a> requires (@Table<a> <: @"->"<a>)
  subtype.instance @abstract : (@Show<a>) => @abstractGoal<a>
    supers [abstract<x>(coercion @lookUp<a, x>(param 0 : @Show<a>) : @Table<a, x> <: a -> x) : @Table<a> <: @"->"<a>]

  subtype.class @fixGoal<a> requires (mu<(@Nat, back<0>)> <: mu<(@Int, back<0>)>)
  subtype.instance @fix : @fixGoal<i1>
    supers [fix(map(coercion @natInt : @Nat <: @Int, recur : mu<(@Nat, back<0>)> <: mu<(@Int, back<0>)>) : mu<(@Nat, back<0>)> <: mu<(@Int, back<0>)>) : mu<(@Nat, back<0>)> <: mu<(@Int, back<0>)>]

  subtype.class @matchedStructGoal<z> requires (z <: @Point)
  subtype.instance @matchedStruct : (z matches @Point) => @matchedStructGoal<z>
    supers [matched(param 0 : z matches @Point) : z <: @Point]

  subtype.class @matchedDataGoal<a, z> requires (@Left<a> <: z)
  subtype.instance @matchedData : (z matches @Left<a>) => @matchedDataGoal<a, z>
    supers [matched(param 0 : z matches @Left<a>) : @Left<a> <: z]

  subtype.class @matchedClassGoal<m, s> requires (@State<s> <: m)
  subtype.instance @matchedClass : (m matches @State<s>) => @matchedClassGoal<m, s>
    supers [matched(param 0 : m matches @State<s>) : @State<s> <: m]

  subtype.class @instanceGoal<a> requires (@Small<@Box<a>>)
  subtype.instance @instance : (@Small<a>) => @instanceGoal<a>
    supers [instance @smallBox<a>(param 0 : @Small<a>) : @Small<@Box<a>>]

  subtype.class @superGoal<a> requires (@Show<a>)
  subtype.instance @super : (@Zero<a>) => @superGoal<a>
    supers [super 0(param 0 : @Zero<a>) : @Show<a>]

  subtype.class @superMatchGoal<m, s> requires (m matches @Monad)
  subtype.instance @superMatch : (m matches @State<s>) => @superMatchGoal<m, s>
    supers [super 0(param 0 : m matches @State<s>) : m matches @Monad]

  subtype.class @transportGoal<a> requires (@Show<@Nat>)
  subtype.instance @transport : (@Show<@Int>) => @transportGoal<i1>
    supers [transport 0(param 0 : @Show<@Int>, coercion @natInt : @Nat <: @Int) : @Show<@Nat>]

  subtype.class @transportColourGoal<a> requires (@Basic<@Int>)
  subtype.instance @transportColour : (@Basic<@Nat>) => @transportColourGoal<i1>
    supers [transport 0(param 0 : @Basic<@Nat>, coercion @natInt : @Nat <: @Int) : @Basic<@Int>]

  subtype.class @declaredMatchGoal<a> requires (@Voxel matches @Point)
  subtype.instance @declaredMatch : @declaredMatchGoal<i1>
    supers [declared : @Voxel matches @Point]

  subtype.class @declaredHasGoal<a> requires ({x: a} has x: a)
  subtype.instance @declaredHas : @declaredHasGoal<a>
    supers [declared : {x: a} has x: a]

  subtype.class @declaredLacksGoal<a> requires ({x: a} lacks y)
  subtype.instance @declaredLacks : @declaredLacksGoal<a>
    supers [declared : {x: a} lacks y]

  subtype.class @declaredVariesGoal<a> requires (@Table varies "-=")
  subtype.instance @declaredVaries : @declaredVariesGoal<i1>
    supers [declared : @Table varies "-="]

  subtype.class @inheritMatchGoal<a, b, z> requires (z matches @Left<a>)
  subtype.instance @inheritMatch : (z matches @Either<a, b>) => @inheritMatchGoal<a, b, z>
    supers [inherit(param 0 : z matches @Either<a, b>) : z matches @Left<a>]

  subtype.class @inheritVariesGoal<m, s> requires (m varies "+")
  subtype.instance @inheritVaries : (m matches @State<s>) => @inheritVariesGoal<m, s>
    supers [inherit(param 0 : m matches @State<s>) : m varies "+"]

  subtype.class @inheritHasGoal<a, b, r> requires ({r | y: b} has x: a)
  subtype.instance @inheritHas : (r has x: a) => @inheritHasGoal<a, b, r>
    supers [inherit(param 0 : r has x: a) : {r | y: b} has x: a]

  subtype.class @inheritAddedGoal<b, r> requires ({r | x: b} has x: b)
  subtype.instance @inheritAdded : (r lacks x) => @inheritAddedGoal<b, r>
    supers [inherit(param 0 : r lacks x) : {r | x: b} has x: b]

  subtype.class @overloadGoal<a> requires (@size :: @Nat -> @Real)
  subtype.instance @overload : @overloadGoal<i1>
    supers [overload @sizeOfInt(map(coercion @natInt : @Nat <: @Int, coercion @intReal : @Int <: @Real) : @Int -> @Int <: @Nat -> @Real) : @size :: @Nat -> @Real]
}
