// An alloca lasts until its definition or lambda returns, and no longer. The limit
// on memory leaves the program a stack of 64 MB.
// RUN: subtypec build %s -o %t && sh -c 'ulimit -v 300000; %t' | FileCheck %s --match-full-lines
// RUN: subtypec emit %s | %{run-generic} | FileCheck %s --match-full-lines
// RUN: sh -c 'ulimit -v 300000; %t.exe' | FileCheck %s --match-full-lines

func.func private @subtype_print_i64(i64)

// Overwrites any frame that has been given up, and then calls `f`.
subtype.def private @later(%f, %n: i64) {
  %zero = arith.constant 0 : i64
  %isDone = arith.cmpi eq, %n, %zero : i64
  %r = subtype.if %isDone : i1 {
    %v = subtype.apply %f(%n : i64) : i64
    subtype.yield %v : i64
  } else {
    %one = arith.constant 1 : i64
    %less = arith.subi %n, %one : i64
    %later = subtype.ref @later
    %v = subtype.apply %later(%f, %less : i64) : i64
    %negated = arith.subi %zero, %v : i64
    subtype.yield %negated : i64
  }
  subtype.yield %r
}

subtype.def private @lend(%value: i64) {
  %cell = memref.alloca() : memref<i64>
  memref.store %value, %cell[] : memref<i64>
  %read = subtype.lambda(%unused: i64) {
    %r = memref.load %cell[] : memref<i64>
    subtype.yield %r : i64
  }
  %later = subtype.ref @later
  %depth = arith.constant 20 : i64
  %r = subtype.apply %later(%read, %depth : i64)
  subtype.yield %r
}

// The branch that allocates nothing still makes a tail call.
subtype.def private @countDown(%n: i64) {
  %zero = arith.constant 0 : i64
  %isDone = arith.cmpi eq, %n, %zero : i64
  %r = subtype.if %isDone : i1 {
    %cell = memref.alloca() : memref<i64>
    memref.store %n, %cell[] : memref<i64>
    %v = memref.load %cell[] : memref<i64>
    subtype.yield %v : i64
  } else {
    %one = arith.constant 1 : i64
    %less = arith.subi %n, %one : i64
    %countDown = subtype.ref @countDown
    %v = subtype.apply %countDown(%less : i64)
    subtype.yield %v
  }
  subtype.yield %r
}

// This is small enough to be inlined.
subtype.def private @scratch(%size: index, %value: i64) {
  %buffer = memref.alloca(%size) : memref<?xi64>
  %first = arith.constant 0 : index
  memref.store %value, %buffer[%first] : memref<?xi64>
  %r = memref.load %buffer[%first] : memref<?xi64>
  subtype.yield %r : i64
}

// The cast puts the sizes on the stack, though the program allocates nothing there.
subtype.def private @forgetRank(%size: index) {
  %buffer = memref.alloc(%size) : memref<?xi64>
  %unranked = memref.cast %buffer : memref<?xi64> to memref<*xi64>
  %measure = subtype.lambda(%unused: i64) {
    %first = arith.constant 0 : index
    %length = memref.dim %unranked, %first : memref<*xi64>
    %r = arith.index_cast %length : index to i64
    subtype.yield %r : i64
  }
  %later = subtype.ref @later
  %depth = arith.constant 20 : i64
  %r = subtype.apply %later(%measure, %depth : i64)
  subtype.yield %r
}

func.func @main() {
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %many = arith.constant 10000000 : i64
  %size = arith.constant 1000 : index

  // CHECK: 10000000
  %lend = subtype.ref @lend
  %lent = subtype.apply %lend(%many : i64) : i64
  call @subtype_print_i64(%lent) : (i64) -> ()

  // CHECK-NEXT: 0
  %countDown = subtype.ref @countDown
  %none = subtype.apply %countDown(%many : i64) : i64
  call @subtype_print_i64(%none) : (i64) -> ()

  // CHECK-NEXT: 20000000
  %scratch = subtype.ref @scratch
  %total = scf.for %i = %zero to %many step %one iter_args(%sum = %zero) -> i64 : i64 {
    %a = subtype.apply %scratch(%size : index, %one : i64) : i64
    %b = memref.alloca_scope -> i64 {
      %buffer = memref.alloca(%size) : memref<?xi64>
      %first = arith.constant 0 : index
      memref.store %a, %buffer[%first] : memref<?xi64>
      %v = memref.load %buffer[%first] : memref<?xi64>
      %twice = arith.addi %v, %v : i64
      memref.alloca_scope.return %twice : i64
    }
    %next = arith.addi %sum, %b : i64
    scf.yield %next : i64
  }
  call @subtype_print_i64(%total) : (i64) -> ()

  // CHECK-NEXT: 1000
  %forgetRank = subtype.ref @forgetRank
  %length = subtype.apply %forgetRank(%size : index) : i64
  call @subtype_print_i64(%length) : (i64) -> ()
  return
}
