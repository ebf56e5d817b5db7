// Properties/c-calls.test runs random signatures. These are the other rules.
// RUN: subtype-opt %s --split-input-file --subtype-to-llvm-pipeline --verify-diagnostics | FileCheck %s

// CHECK: llvm.data_layout = "e-m:e-p270{{.*}}-i64:64-i128:128
// CHECK-DAG: llvm.func @narrow(i8 {llvm.signext}, i8 {llvm.zeroext}, i16 {llvm.zeroext}, i1 {llvm.zeroext})
// CHECK-DAG: llvm.func @fields(!llvm.ptr, !llvm.ptr, i64, i64, i64)
// CHECK-DAG: llvm.call %{{.*}} : !llvm.ptr, (!llvm.struct<(f32, f32)>) -> ()
module attributes {llvm.target_triple = "x86_64-unknown-linux-gnu"} {
  subtype.type @Port = ui16
  subtype.extern @narrow : i8 -> ui8 -> @Port -> i1 -> ()
  subtype.extern @fields : memref<?xf32> -> ()
  // A function of the module is not C's.
  subtype.extern @own : complex<f32> -> () link "here"
  func.func @here(%z: complex<f32>) { return }
  subtype.def @all() {
    %narrow = subtype.ref @narrow
    %fields = subtype.ref @fields
    %own = subtype.ref @own
    %all = subtype.tuple(%narrow, %fields, %own)
    subtype.yield %all
  }
}

// -----

// CHECK: llvm.func @conjf(!llvm.array<2 x f32>) -> !llvm.struct<(array<2 x f32>)>
module attributes {llvm.target_triple = "aarch64-unknown-linux-gnu"} {
  subtype.extern @conjf : complex<f32> -> complex<f32>
  subtype.def @use() { %f = subtype.ref @conjf  subtype.yield %f }
}

// -----

module attributes {llvm.target_triple = "aarch64-unknown-linux-gnu"} {
  // expected-error @below {{cannot call 'f': passing !llvm.struct<(i32, i32)> by C's convention is not supported; pass a pointer to it}}
  subtype.extern @f : i32 -> !llvm.struct<(i32, i32)>
  subtype.def @use() { %f = subtype.ref @f  subtype.yield %f }
}

// -----

// Where it goes would depend on the processor.
// expected-error @below {{cannot call 'f': passing vector<8xf32> by C's convention is not supported}}
subtype.extern @f : vector<8xf32> -> ()
subtype.def @use() { %f = subtype.ref @f  subtype.yield %f }

// -----

// expected-error @below {{cannot call 'f': passing !llvm.struct<packed (i8, i32)> by C's convention is not supported}}
subtype.extern @f : !llvm.struct<packed (i8, i32)> -> ()
subtype.def @use() { %f = subtype.ref @f  subtype.yield %f }

// -----

// expected-error @below {{cannot compile for 'i686-unknown-linux-gnu': only little-endian machines with 64-bit pointers are supported}}
module attributes {llvm.target_triple = "i686-unknown-linux-gnu"} {}
