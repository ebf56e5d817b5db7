// The rules that inference seldom writes, with their premises known and passed.
// RUN: cat %s | %{run-generic} | FileCheck %s --match-full-lines
// RUN: subtype-opt %s --subtype-specialize | %{run-generic} | FileCheck %s --match-full-lines

module attributes {subtype.explicit} {
  subtype.extern @print : f64 -> () link "subtype_print_f64"
  subtype.coercion @widen(%x: i32) -> f64 {
    %r = arith.sitofp %x : i32 to f64
    subtype.yield %r : f64
  }
  subtype.def private @show(%x: f64) : f64 -> () {
    %print = subtype.ref @print : f64 -> ()
    %r = subtype.apply %print : f64 -> () (%x : f64) : ()
    subtype.yield %r : ()
  }

  // fix and recur: an endless stream.
  subtype.def private @from(%n: i32) : i32 -> mu<(i32, () -> back<0>)> {
    %rest = subtype.delay {
      %one = arith.constant 1 : i32
      %next = arith.addi %n, %one : i32
      %from = subtype.ref @from : i32 -> mu<(i32, () -> back<0>)>
      %r = subtype.apply %from : i32 -> mu<(i32, () -> back<0>)> (%next : i32) : mu<(i32, () -> back<0>)>
      subtype.yield %r : mu<(i32, () -> back<0>)>
    } : () -> mu<(i32, () -> back<0>)>
    %r = subtype.tuple(%n : i32, %rest : () -> mu<(i32, () -> back<0>)>) : mu<(i32, () -> back<0>)>
    subtype.yield %r : mu<(i32, () -> back<0>)>
  }
  subtype.def private @second(%s: mu<(a, () -> back<0>)>, %w: witness<a <: b>)
      : (a <: b) => mu<(a, () -> back<0>)> -> b {
    %t = subtype.coerce %s : mu<(a, () -> back<0>)> to mu<(b, () -> back<0>)>
      by fix(map(param 0 : a <: b,
                 map(identity : () <: (), recur : mu<(a, () -> back<0>)> <: mu<(b, () -> back<0>)>)
                   : () -> mu<(a, () -> back<0>)> <: () -> mu<(b, () -> back<0>)>)
               : mu<(a, () -> back<0>)> <: mu<(b, () -> back<0>)>)
      using (%w : witness<a <: b>)
    %first, %rest = subtype.untuple(%t : mu<(b, () -> back<0>)>) : b, () -> mu<(b, () -> back<0>)>
    %unit = subtype.tuple() : ()
    %u = subtype.apply %rest : () -> mu<(b, () -> back<0>)> (%unit : ()) : mu<(b, () -> back<0>)>
    %second, %more = subtype.untuple(%u : mu<(b, () -> back<0>)>) : b, () -> mu<(b, () -> back<0>)>
    subtype.yield %second : b
  }

  // map_row, with a conversion both in the field and in the tail.
  subtype.def private @row(%r: {r | m: i32}, %w: witness<r <: q>, %l: witness<r lacks m>)
      : (r <: q, r lacks m) => {r | m: i32} -> {q | m: f64} {
    %c = subtype.coerce %r : {r | m: i32} to {q | m: f64}
      by map_row(param 0 : r <: q, coercion @widen : i32 <: f64, param 1 : r lacks m)
      using (%w : witness<r <: q>, %l : witness<r lacks m>)
    subtype.yield %c : {q | m: f64}
  }

  // map_variable and saturate, given declared and abstract.
  subtype.data @Box<a> { subtype.constructor Box(i1, a) }
  subtype.coercion @constantly(%box: @Box<a>) : @Box<a> -> () -> a {
    %f = subtype.lambda(%unit: ()) {
      %r = subtype.match %box : @Box<a> case Box(%flag: i1, %v: a) { subtype.yield %v : a } : a
      subtype.yield %r : a
    } : () -> a
    subtype.yield %f : () -> a
  }
  subtype.def private @content(%x: f<i32>, %v: witness<f varies "+">, %w: witness<f <: @"->"<()>>)
      : (f varies "+", f <: @"->"<()>) => f<i32> -> f64 {
    %y = subtype.coerce %x : f<i32> to f<f64>
      by map_variable(param 0 : f varies "+", coercion @widen : i32 <: f64)
      using (%v : witness<f varies "+">)
    %z = subtype.coerce %y : f<f64> to () -> f64 by saturate(param 0 : f <: @"->"<()>)
      using (%w : witness<f <: @"->"<()>>)
    %unit = subtype.tuple() : ()
    %r = subtype.apply %z : () -> f64 (%unit : ()) : f64
    subtype.yield %r : f64
  }

  // transport, of a method and of a superclass.
  subtype.class @Half<a>
  subtype.class @Marked<a> requires (@Half<a>)
  subtype.method @half : (@Half<a>) => a -> f64
  subtype.instance @halfReal : @Half<f64> {half = @halve}
  subtype.instance @markedReal : @Marked<f64> supers [instance @halfReal : @Half<f64>]
  subtype.def private @halve(%x: f64) : f64 -> f64 {
    %half = arith.constant 0.5 : f64
    %r = arith.mulf %x, %half : f64
    subtype.yield %r : f64
  }
  subtype.def private @marked(%x: a, %d: witness<@Marked<b>>, %w: witness<a <: b>)
      : (@Marked<b>, a <: b) => a -> f64 {
    %half = subtype.ref @half<a>
      with [super 0(transport 0(param 0 : @Marked<b>, param 1 : a <: b) : @Marked<a>) : @Half<a>]
      using (%d : witness<@Marked<b>>, %w : witness<a <: b>) : a -> f64
    %r = subtype.apply %half : a -> f64 (%x : a) : f64
    subtype.yield %r : f64
  }

  subtype.def @main() : () {
    %show = subtype.ref @show : f64 -> ()
    %three = arith.constant 3 : i32
    %five = arith.constant 5 : i32

    // CHECK: 4.0
    %from = subtype.ref @from : i32 -> mu<(i32, () -> back<0>)>
    %stream = subtype.apply %from : i32 -> mu<(i32, () -> back<0>)> (%three : i32) : mu<(i32, () -> back<0>)>
    %second = subtype.ref @second<i32, f64> with [coercion @widen : i32 <: f64] : mu<(i32, () -> back<0>)> -> f64
    %0 = subtype.apply %second : mu<(i32, () -> back<0>)> -> f64 (%stream : mu<(i32, () -> back<0>)>) : f64
    %1 = subtype.apply %show : f64 -> () (%0 : f64) : ()

    // CHECK-NEXT: 3.0
    // CHECK-NEXT: 5.0
    %record = subtype.record(z = %five : i32, m = %three : i32, a = %0 : f64) : {a: f64, m: i32, z: i32}
    %row = subtype.ref @row<{a: f64, z: i32}, {a: f64, z: f64}>
      with [map(identity : f64 <: f64, coercion @widen : i32 <: f64) : {a: f64, z: i32} <: {a: f64, z: f64},
            declared : {a: f64, z: i32} lacks m]
      : {a: f64, m: i32, z: i32} -> {a: f64, m: f64, z: f64}
    %real = subtype.apply %row : {a: f64, m: i32, z: i32} -> {a: f64, m: f64, z: f64}
      (%record : {a: f64, m: i32, z: i32}) : {a: f64, m: f64, z: f64}
    %m = subtype.get m<{a: f64, m: f64, z: f64}, f64>(%real : {a: f64, m: f64, z: f64})
      with [declared : {a: f64, m: f64, z: f64} has m: f64] : f64
    %z = subtype.get z<{a: f64, m: f64, z: f64}, f64>(%real : {a: f64, m: f64, z: f64})
      with [declared : {a: f64, m: f64, z: f64} has z: f64] : f64
    %2 = subtype.apply %show : f64 -> () (%m : f64) : ()
    %3 = subtype.apply %show : f64 -> () (%z : f64) : ()

    // CHECK-NEXT: 5.0
    %true = arith.constant true
    %box = subtype.construct Box<i32>(%true : i1, %five : i32) : @Box<i32>
    %content = subtype.ref @content<@Box>
      with [declared : @Box varies "+",
            abstract<x>(coercion @constantly<x> : @Box<x> <: () -> x) : @Box <: @"->"<()>]
      : @Box<i32> -> f64
    %4 = subtype.apply %content : @Box<i32> -> f64 (%box : @Box<i32>) : f64
    %5 = subtype.apply %show : f64 -> () (%4 : f64) : ()

    // CHECK-NEXT: 1.5
    %marked = subtype.ref @marked<i32, f64>
      with [instance @markedReal : @Marked<f64>, coercion @widen : i32 <: f64] : i32 -> f64
    %6 = subtype.apply %marked : i32 -> f64 (%three : i32) : f64
    %7 = subtype.apply %show : f64 -> () (%6 : f64) : ()

    // A map through another dialect's type, which is too large for a word.
    // CHECK-NEXT: 9.0
    %whole = arith.constant dense<[7, 8, 9]> : vector<3xi32>
    %reals = subtype.coerce %whole : vector<3xi32> to vector<3xf64> by map(coercion @widen : i32 <: f64)
    %boxed = subtype.construct Box<vector<3xf64>>(%true : i1, %reals : vector<3xf64>) : @Box<vector<3xf64>>
    %last = subtype.match %boxed : @Box<vector<3xf64>> case Box(%flag: i1, %v: vector<3xf64>) {
      %element = vector.extract %v[2] : f64 from vector<3xf64>
      subtype.yield %element : f64
    } : f64
    %8 = subtype.apply %show : f64 -> () (%last : f64) : ()
    subtype.yield %8 : ()
  }
}
