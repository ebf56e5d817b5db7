// Boxes and buffers are as large as this machine makes their contents.
// RUN: subtypec run %s | FileCheck %s --match-full-lines
// RUN: subtypec emit %s | %{run-generic} | FileCheck %s --match-full-lines
// RUN: subtype-opt %s --subtype-to-llvm-pipeline | mlir-translate --mlir-to-llvmir | FileCheck %s --check-prefix=SIZES

// SIZES: call ptr @subtype_allocate(i64 64)
// SIZES: call ptr @subtype_allocate(i64 0)
!padded = !llvm.struct<(i8, i64, i8, i64, i8, i64, i8, i64)>
subtype.extern @new : a -> !llvm.ptr link "subtype_ref_new"
subtype.extern @read : !llvm.ptr -> a link "subtype_ref_read"

// CHECK: 222
func.func @main() -> i64 {
  %zero = llvm.mlir.zero : !padded
  %one = arith.constant 111 : i64
  %two = arith.constant 222 : i64
  %first = llvm.insertvalue %two, %zero[1] : !padded
  %second = llvm.insertvalue %one, %zero[7] : !padded
  %new = subtype.ref @new
  %kept = subtype.apply %new(%first : !padded) : !llvm.ptr
  %neighbour = subtype.apply %new(%second : !padded) : !llvm.ptr

  %nothing = llvm.mlir.zero : !llvm.struct<()>
  %again = subtype.ref @new
  %empty = subtype.apply %again(%nothing : !llvm.struct<()>) : !llvm.ptr

  %read = subtype.ref @read
  %back = subtype.apply %read(%kept : !llvm.ptr) : !padded
  %r = llvm.extractvalue %back[1] : !padded
  return %r : i64
}
