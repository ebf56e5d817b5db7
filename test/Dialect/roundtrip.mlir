// Every op reads back the same from its own syntax, the generic form and bytecode.
// RUN: subtype-opt %s -o %t.mlir
// RUN: FileCheck %s < %t.mlir
// RUN: subtype-opt %t.mlir | diff %t.mlir -
// RUN: subtype-opt %s --mlir-print-op-generic | subtype-opt | diff %t.mlir -
// RUN: subtype-opt %s --mlir-print-debuginfo | subtype-opt | diff %t.mlir -
// RUN: subtype-opt %s --emit-bytecode | subtype-opt | diff %t.mlir -

// CHECK: subtype.type @Nat = i64
subtype.type @Nat = i64
// CHECK: subtype.type private @Table<-a, +b, c>
subtype.type private @Table<-a, +b, c>
// CHECK: subtype.alias @Pair<a> = (a, a)
subtype.alias @Pair<a> = (a, a)

// CHECK: subtype.data @List<a> {
// CHECK-NEXT: subtype.constructor Nil
// CHECK-NEXT: subtype.constructor ":"(a, self)
subtype.data @List<a> {
  subtype.constructor Nil
  subtype.constructor ":"(a, self)
}
// CHECK: subtype.data @Either<a, b> :> @Left<a>, @Right<b>{{$}}
subtype.data @Either<a, b> :> @Left<a>, @Right<b>
// CHECK: subtype.struct @Pixel <: @Point matches @Shown {
// CHECK-NEXT: subtype.selector colour : i32
subtype.struct @Pixel <: @Point matches @Shown {
  subtype.selector colour : i32
}

// CHECK: subtype.class @Ord<a> requires (@Eq<a>, @Nat <: a)
subtype.class @Ord<a> requires (@Eq<a>, @Nat <: a)
// CHECK: subtype.class private variant @State<m, s> requires (m matches @Monad)
subtype.class private variant @State<m, s> requires (m matches @Monad)
// CHECK: subtype.method @unit : (m matches @Monad) => a -> m<a> fallback @twice
subtype.method @unit : forall [m, a] (m matches @Monad) => a -> m<a> fallback @twice
// CHECK: subtype.instance @ordList : (@Ord<a>) => @Ord<@List<a>> {"<" = @less}
// CHECK-SAME: supers [instance @eqList<a>(super 0(param 0 : @Ord<a>) : @Eq<a>) : @Eq<@List<a>>]
subtype.instance @ordList : (@Ord<a>) => @Ord<@List<a>> {"<" = @less}
  supers [instance @eqList<a>(super 0(param 0 : @Ord<a>) : @Eq<a>) : @Eq<@List<a>>]
// CHECK: subtype.overload @size = [@length, @area]
subtype.overload @size = [@length, @area]
// CHECK: subtype.extern pure @root : f64 -> f64 link "sqrt"
subtype.extern pure @root : f64 -> f64 link "sqrt"
// CHECK: subtype.op "toy.add" : (a <: f64) => (a, a) -> a
subtype.op "toy.add" : (a <: f64) => (a, a) -> a

// CHECK: subtype.coercion @widen(%arg0: i32) -> f64 {
subtype.coercion @widen(%x: i32) -> f64 {
  %r = arith.sitofp %x : i32 to f64
  subtype.yield %r : f64
}
// CHECK: subtype.coercion @same : @Nat -> @Int{{$}}
subtype.coercion @same : @Nat -> @Int
// CHECK: subtype.coercion @at(%arg0) : (@Eq<a>) => @Table<a, b, c> -> a -> b {
subtype.coercion @at(%x) : (@Eq<a>) => @Table<a, b, c> -> a -> b {
  subtype.yield %x
}

// CHECK: subtype.def @twice(%arg0, %arg1) {
// CHECK-NEXT: %0 = subtype.apply %arg0(%arg1)
subtype.def @twice(%f, %x) {
  %once = subtype.apply %f(%x)
  %again = subtype.apply %f(%once)
  subtype.yield %again
}

// CHECK: subtype.def private pure @typed(%arg0: a -> b, %arg1: a, %arg2: witness<b <: a>)
// CHECK-SAME: : (a -> a) -> a -> a inferred (b <: a) => (a -> b) -> a -> b {
// CHECK-NEXT: subtype.apply %arg0 : a -> b (%arg1 : a) : b
// CHECK-NEXT: subtype.coerce %0 : b to a by param 0 using (%arg2 : witness<b <: a>)
// CHECK-NEXT: subtype.ref @twice<a, b> with [param 0 : b <: a] using (%arg2 : witness<b <: a>) : a -> b
// CHECK-NEXT: subtype.require [(a <: f64) => a -> a]<f64> with [identity : f64 <: f64] : f64 -> f64
// CHECK: } attributes {note = 1 : i64}
subtype.def private pure @typed(%f: a -> b, %x: a, %w: witness<b <: a>)
    : (a -> a) -> a -> a inferred (b <: a) => (a -> b) -> a -> b {
  %0 = subtype.apply %f : a -> b (%x : a) : b
  %1 = subtype.coerce %0 : b to a by param 0 using (%w : witness<b <: a>)
  %2 = subtype.ref @twice<a, b> with [param 0 : b <: a] using (%w : witness<b <: a>) : a -> b
  %3 = subtype.require [(a <: f64) => a -> a]<f64> with [identity : f64 <: f64] : f64 -> f64
  subtype.yield %0 : b
} attributes {note = 1}

// CHECK-LABEL: subtype.def @values
subtype.def @values(%x, %c: i1) {
  // CHECK: subtype.constant 3 : i64 to @Nat
  %0 = subtype.constant 3 to @Nat
  // CHECK: subtype.constant "two\0Alines" to @String
  %1 = subtype.constant "two\nlines" to @String
  // CHECK: subtype.tuple(%arg0, %0 : @Nat)
  %2 = subtype.tuple(%x, %0 : @Nat)
  // CHECK: %3:2 = subtype.untuple(%2)
  %a, %b = subtype.untuple(%2)
  // CHECK: subtype.construct ":"(%3#0, %3#1)
  %4 = subtype.construct ":"(%a, %b)
  // CHECK: subtype.new(x = %arg0, colour = %arg1 : i1)
  %5 = subtype.new(x = %x, colour = %c : i1)
  // CHECK: subtype.select colour(%5) : i32
  %6 = subtype.select colour(%5) : i32
  // CHECK: subtype.record(y = %arg0, x = %arg0)
  %7 = subtype.record(y = %x, x = %x)
  // CHECK: subtype.extend z(%7, %arg0)
  %8 = subtype.extend z(%7, %x)
  // CHECK: subtype.get z(%8) attributes {seen}
  %9 = subtype.get z(%8) attributes {seen}
  // CHECK: subtype.represent @Nat(%0 : @Nat) : i64
  %10 = subtype.represent @Nat(%0 : @Nat) : i64
  // CHECK: subtype.ascribe %arg0 : i32{{$}}
  %11 = subtype.ascribe %x : i32
  // CHECK: subtype.ascribe %arg1 : i1 to ?
  %12 = subtype.ascribe %c : i1 to ?
  // CHECK: subtype.fail "no"(%1 : @String)
  %13 = subtype.fail "no"(%1 : @String)
  // CHECK: subtype.ref @twice{{$}}
  %14 = subtype.ref @twice
  subtype.yield %14
}

// CHECK-LABEL: subtype.def @regions
subtype.def @regions(%x) {
  // CHECK: subtype.let signature a -> a {
  // CHECK-NEXT: subtype.lambda(%arg1) {
  %id = subtype.let signature a -> a {
    %f = subtype.lambda(%y) { subtype.yield %y }
    subtype.yield %f
  }
  // CHECK: subtype.instantiate<i32>(%0) : i32 -> i32
  %use = subtype.instantiate<i32>(%id) : i32 -> i32
  // CHECK: subtype.let recursive (%arg1, %arg2) {
  // CHECK: }, (%arg1, %arg2) {
  // CHECK: } : ?, scheme<a -> a>
  %even, %odd = subtype.let recursive (%e, %o) { subtype.yield %o },
      (%e, %o) { subtype.yield %e } : ?, scheme<a -> a>
  // CHECK: subtype.delay {
  %later = subtype.delay { subtype.yield %x }
  // CHECK: subtype.if %arg0 {
  // CHECK: } else {
  %if = subtype.if %x { subtype.yield %x } else { subtype.yield %even }
  // CHECK: subtype.match %arg0 also [Red] case Nil {
  // CHECK: } case ":"(%arg1, %arg2) {
  // CHECK: } default {
  %match = subtype.match %x also [Red]
    case Nil { subtype.yield %x }
    case ":"(%head, %tail) { subtype.yield %head }
    default { subtype.yield %x }
  // CHECK: subtype.match %arg0 : ? also [Red] : i32
  %never = subtype.match %x : ? also [Red] : i32
  // CHECK: subtype.program @Monad as m {
  %program = subtype.program @Monad as m { subtype.yield %x }
  // CHECK: subtype.open @Comonad %arg0 as w(%arg1) {
  %opened = subtype.open @Comonad %x as w(%inner) { subtype.yield %inner }
  subtype.yield %opened
}
