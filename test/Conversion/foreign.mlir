// Our ops inside other dialects' control flow and functions, and theirs inside ours.
// RUN: subtypec run %s | FileCheck %s --match-full-lines
// RUN: subtypec emit %s | %{run-generic} | FileCheck %s --match-full-lines

// RUN: subtype-opt %s --subtype-to-llvm-pipeline --mlir-print-debuginfo --mlir-print-local-scope | FileCheck %s --check-prefix=LOCATIONS

subtype.coercion @widen(%x: i32) -> f64 {
  %r = arith.sitofp %x : i32 to f64
  subtype.yield %r : f64
}
subtype.extern @print : f64 -> () link "subtype_print_f64"
func.func private @subtype_print_i32(i32)

subtype.def @identity(%x) { subtype.yield %x }

// The loop carries a closure.
subtype.def @iterate(%count: index) {
  %zero = index.constant 0
  %one = index.constant 1
  %identity = subtype.ref @identity
  %start = subtype.ascribe %identity : f64 -> f64
  %r = scf.for %i = %zero to %count step %one iter_args(%f = %start) -> !subtype.fn<f64 -> f64> {
    %g = subtype.lambda(%x: f64) {
      %whole = arith.index_cast %i : index to i32
      %real = subtype.ascribe %whole : i32 to f64
      %y = subtype.apply %f : f64 -> f64 (%x : f64) : f64
      // LOCATIONS: llvm.fadd {{.*}} loc("{{.*}}foreign.mlir":[[# @LINE + 1]]:
      %sum = arith.addf %y, %real : f64
      subtype.yield %sum : f64
    } : f64 -> f64
    scf.yield %g : !subtype.fn<f64 -> f64>
  }
  subtype.yield %r : f64 -> f64
}

// A call in an `scf.if` is a tail call too.
subtype.def @countDown(%n: i32) {
  %zero = arith.constant 0 : i32
  %isDone = arith.cmpi eq, %n, %zero : i32
  %r = scf.if %isDone -> i32 {
    scf.yield %n : i32
  } else {
    %one = arith.constant 1 : i32
    %less = arith.subi %n, %one : i32
    %self = subtype.ref @countDown
    %rest = subtype.apply %self(%less : i32) : i32
    scf.yield %rest : i32
  }
  subtype.yield %r : i32
}

subtype.def @magnitude(%x: f64) {
  %zero = arith.constant 0.0 : f64
  %isNegative = arith.cmpf olt, %x, %zero : f64
  cf.cond_br %isNegative, ^negate, ^done(%x : f64)
^done(%r: f64):
  subtype.yield %r : f64
^negate:
  %opposite = arith.negf %x : f64
  cf.br ^done(%opposite : f64)
}

func.func @main() -> f32 {
  %print = subtype.ref @print
  %half = arith.constant -0.5 : f64

  // CHECK: 9.5
  %five = index.constant 5
  %iterate = subtype.ref @iterate
  %sum = subtype.apply %iterate(%five : index, %half : f64)
  %0 = subtype.apply %print(%sum)

  // CHECK-NEXT: 0
  %many = arith.constant 200000000 : i32
  %countDown = subtype.ref @countDown
  %none = subtype.apply %countDown(%many : i32) : i32
  func.call @subtype_print_i32(%none) : (i32) -> ()

  // CHECK-NEXT: 0.5
  %magnitude = subtype.ref @magnitude
  %size = subtype.apply %magnitude(%half : f64)
  %1 = subtype.apply %print(%size)

  // A memref is larger than a word, and `math.cbrt` is a call to libm.
  // CHECK-NEXT: 1.5
  %buffer = memref.alloc() : memref<f32>
  %cube = arith.constant 3.375 : f32
  memref.store %cube, %buffer[] : memref<f32>
  %identity = subtype.ref @identity
  %same = subtype.apply %identity(%buffer : memref<f32>) : memref<f32>
  %loaded = memref.load %same[] : memref<f32>
  %root = math.cbrt %loaded : f32
  return %root : f32
}
