// What each of upstream's passes would like to change, at each stage.
// RUN: subtypec run %s | FileCheck %s --match-full-lines
// RUN: rm -rf %t && mkdir %t && cd %t
// RUN: %{python} -B %S/../../Properties/Inputs/upstream_passes.py %s %S/../../Conversion/foreign.mlir %S/Inputs/client.mlir \
// RUN:   | FileCheck %s --check-prefix=MATRIX
// MATRIX-COUNT-3: the same after {{[1-9][0-9]+}} changes

// Only what has no use of any kind is dead.
// RUN: subtype-opt %s --symbol-dce | FileCheck %s --check-prefix=DCE --implicit-check-not=@unused
// DCE: subtype.def private @main
subtype.def private @unused(%x) { subtype.yield %x }
subtype.extern private @unusedExtern : i32 -> i32

!any = !subtype.unknown
subtype.extern private @print : f64 -> () link "subtype_print_f64"

// No symbol reference names any of these.
subtype.coercion private @direct(%x: i32) -> f64 { %r = arith.uitofp %x : i32 to f64  subtype.yield %r : f64 }
subtype.coercion @first(%x: i32) -> i64 { %r = arith.extsi %x : i32 to i64  subtype.yield %r : i64 }
subtype.coercion @second(%x: i64) -> f64 { %r = arith.sitofp %x : i64 to f64  subtype.yield %r : f64 }
subtype.alias private @Real = f64
subtype.data private @Box<a> { subtype.constructor Box(a) }
subtype.struct private @Point { subtype.selector x : @Real }
subtype.class private @Size<a>
subtype.method private @size : (@Size<a>) => a -> f64
subtype.instance private @pointSize : @Size<@Point> {size = @across}
subtype.def private @across(%p) { %x = subtype.select x(%p)  subtype.yield %x }

// These become selects.
subtype.def @pick(%c: i1, %a, %b) {
  %r = scf.if %c -> !any { scf.yield %a : !any } else { scf.yield %b : !any }
  subtype.yield %r
}
subtype.def @jump(%c: i1, %a, %b) {
  cf.cond_br %c, ^done(%a : !any), ^done(%b : !any)
^done(%r: !any):
  subtype.yield %r
}

// One of the values that it carries is dead, and becomes poison.
subtype.def @repeat(%n: index, %a, %b) {
  %zero = arith.constant 0 : index
  %one = arith.constant 1 : index
  %r:2 = scf.for %i = %zero to %n step %one iter_args(%kept = %a, %dead = %b) -> (!any, !any) {
    %pair = subtype.tuple(%kept, %b)
    %left, %right = subtype.untuple(%pair)
    scf.yield %right, %dead : !any, !any
  }
  subtype.yield %r#0
}

subtype.def private @last(%a, %b) { subtype.yield %b }

// A parameter is dead, another is constant, and the function is small.
func.func private @scale(%x: f64, %dead: f64, %factor: f64) -> f64 {
  %r = arith.mulf %x, %factor : f64
  return %r : f64
}
// It has ops of ours, and only a lambda calls it.
func.func private @widen(%x: i32, %dead: i32) -> f64 {
  %r = subtype.ascribe %x : i32 to f64
  return %r : f64
}

subtype.def private @main() {
  %print = subtype.ref @print
  %true = arith.constant true
  %seven = arith.constant 7 : i32
  %half = arith.constant 0.5 : f64

  // CHECK: 4.294967295e9
  %allOnes = arith.constant -1 : i32
  %0 = subtype.apply %print(%allOnes : i32)

  // CHECK-NEXT: 7.0
  // CHECK-NEXT: 7.0
  %pick = subtype.ref @pick
  %picked = subtype.apply %pick(%true : i1, %seven : i32, %half : f64)
  %1 = subtype.apply %print(%picked)
  %jump = subtype.ref @jump
  %landed = subtype.apply %jump(%true : i1, %seven : i32, %half : f64)
  %2 = subtype.apply %print(%landed)

  // CHECK-NEXT: 7.0
  %repeat = subtype.ref @repeat
  %twice = arith.constant 2 : index
  %carried = subtype.apply %repeat(%twice : index, %half : f64, %seven : i32)
  %5 = subtype.apply %print(%carried)

  // The binding stays polymorphic if its constant is shared with the one outside.
  // CHECK-NEXT: 0.5
  %identity = subtype.let {
    %again = arith.constant 7 : i32
    %last = subtype.ref @last
    %f = subtype.apply %last(%again : i32)
    subtype.yield %f
  }
  %flag = subtype.apply %identity(%true : i1) : i1
  %same = subtype.apply %identity(%half : f64)
  %3 = subtype.apply %print(%same)

  // CHECK-NEXT: 3.5
  %compute = subtype.lambda(%n: i32) {
    %real = func.call @widen(%n, %seven) : (i32, i32) -> f64
    %r = func.call @scale(%real, %half, %half) : (f64, f64, f64) -> f64
    subtype.yield %r : f64
  }
  %scaled = subtype.apply %compute(%seven : i32)
  %point = subtype.new(x = %scaled)
  %box = subtype.construct Box(%point)
  %inside = subtype.match %box case Box(%p) { subtype.yield %p }
  %size = subtype.ref @size
  %length = subtype.apply %size(%inside)
  %4 = subtype.apply %print(%length)
  subtype.yield %4
}
