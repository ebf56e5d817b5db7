// Upstream ops that have no direct lowering to LLVM. Operands are parameters, so that
// nothing is folded first.
// RUN: subtypec run %s | FileCheck %s --match-full-lines
// RUN: subtypec emit %s | %{run-generic} | FileCheck %s --match-full-lines

func.func private @subtype_print_f64(f64)
func.func @show(%x: f64) {
  call @subtype_print_f64(%x) : (f64) -> ()
  return
}

memref.global "private" @grid : memref<3x3xf64> = dense<[[1., 2., 3.], [4., 5., 6.], [7., 8., 9.]]>
memref.global "private" constant @nine : memref<1xindex> = dense<9>

func.func @buffers(%zero: index, %one: index) {
  %grid = memref.get_global @grid : memref<3x3xf64>
  // CHECK: 6.0
  %corner = memref.subview %grid[%one, 1][2, 2][1, 1] : memref<3x3xf64> to memref<2x2xf64, strided<[3, 1], offset: ?>>
  %a = memref.load %corner[%zero, %one] : memref<2x2xf64, strided<[3, 1], offset: ?>>
  call @show(%a) : (f64) -> ()
  // CHECK-NEXT: 8.0
  %copy = memref.alloc() : memref<2x2xf64>
  memref.copy %corner, %copy : memref<2x2xf64, strided<[3, 1], offset: ?>> to memref<2x2xf64>
  %flat = memref.collapse_shape %copy [[0, 1]] : memref<2x2xf64> into memref<4xf64>
  %longer = memref.realloc %flat : memref<4xf64> to memref<8xf64>
  %rows = memref.expand_shape %longer [[0, 1]] output_shape [4, 2] : memref<8xf64> into memref<4x2xf64>
  %b = memref.load %rows[%one, %zero] : memref<4x2xf64>
  call @show(%b) : (f64) -> ()
  // CHECK-NEXT: 2.0
  %shape = memref.get_global @nine : memref<1xindex>
  %line = memref.reshape %grid(%shape) : (memref<3x3xf64>, memref<1xindex>) -> memref<?xf64>
  %c = memref.load %line[%one] : memref<?xf64>
  call @show(%c) : (f64) -> ()
  // CHECK-NEXT: 49.0
  %cell = memref.alloca() : memref<1xi32>
  %seven = arith.constant 7 : i32
  memref.store %seven, %cell[%zero] : memref<1xi32>
  %old = memref.generic_atomic_rmw %cell[%zero] : memref<1xi32> {
  ^bb0(%now: i32):
    %product = arith.muli %now, %seven : i32
    memref.atomic_yield %product : i32
  }
  %new = memref.load %cell[%zero] : memref<1xi32>
  %d = arith.sitofp %new : i32 to f64
  call @show(%d) : (f64) -> ()
  return
}

func.func @vectors(%one: index, %half: f64) {
  %grid = memref.get_global @grid : memref<3x3xf64>
  // CHECK-NEXT: 30.5
  %v = vector.transfer_read %grid[%one, %one], %half : memref<3x3xf64>, vector<3x3xf64>
  %none = arith.constant 0.0 : f64
  %a = vector.multi_reduction <add>, %v, %none [0, 1] : vector<3x3xf64> to f64
  call @show(%a) : (f64) -> ()
  // CHECK-NEXT: 61.25
  %zeros = arith.constant dense<0.0> : vector<3x3xf64>
  %across = vector.transpose %v, [1, 0] : vector<3x3xf64> to vector<3x3xf64>
  %square = vector.contract {
      indexing_maps = [affine_map<(i, j, k) -> (i, k)>, affine_map<(i, j, k) -> (k, j)>, affine_map<(i, j, k) -> (i, j)>],
      iterator_types = ["parallel", "parallel", "reduction"]}
    %v, %across, %zeros : vector<3x3xf64>, vector<3x3xf64> into vector<3x3xf64>
  %b = vector.extract %square[0, 0] : f64 from vector<3x3xf64>
  call @show(%b) : (f64) -> ()
  // CHECK-NEXT: 11.0
  %start = arith.constant dense<0.0> : vector<3xf64>
  %sums, %last = vector.scan <add>, %v, %start {inclusive = true, reduction_dim = 1} : vector<3x3xf64>, vector<3xf64>
  %c = vector.extract %sums[0, 1] : f64 from vector<3x3xf64>
  call @show(%c) : (f64) -> ()
  // CHECK-NEXT: 8.0
  %row = vector.extract %v[1] : vector<3xf64> from vector<3x3xf64>
  %mask = vector.create_mask %one : vector<3xi1>
  %d = vector.mask %mask { vector.reduction <add>, %row : vector<3xf64> into f64 } : vector<3xi1> -> f64
  call @show(%d) : (f64) -> ()
  // CHECK-NEXT: 2.0
  %roots = math.cbrt %row : vector<3xf64>
  vector.mask %mask { vector.transfer_write %roots, %grid[%one, %one] : vector<3xf64>, memref<3x3xf64> } : vector<3xi1>
  %e = memref.load %grid[%one, %one] : memref<3x3xf64>
  call @show(%e) : (f64) -> ()
  return
}

func.func @numbers(%zero: f64, %three: i32, %nearTie: f64) {
  // CHECK-NEXT: 1.0
  %origin = complex.create %zero, %zero : complex<f64>
  %unit = complex.exp %origin : complex<f64>
  %root = complex.sqrt %unit : complex<f64>
  %a = complex.re %root : complex<f64>
  call @show(%a) : (f64) -> ()
  // CHECK-NEXT: 19683.0
  %cube = math.ipowi %three, %three : i32
  %real = arith.sitofp %cube : i32 to f64
  %wide = arith.extsi %three : i32 to i64
  %b = math.fpowi %real, %wide : f64, i64
  call @show(%b) : (f64) -> ()
  // CHECK-NEXT: 27.0
  %c = math.clampf %b to [%zero, %real] : f64
  call @show(%c) : (f64) -> ()
  // Rounding by way of f32 would give 1.0.
  // CHECK-NEXT: 1.0078125
  %short = arith.truncf %nearTie : f64 to bf16
  %d = arith.extf %short : bf16 to f64
  call @show(%d) : (f64) -> ()
  // CHECK-NEXT: 1.015625
  %product = arith.mulf %short, %short : bf16
  %e = arith.extf %product : bf16 to f64
  call @show(%e) : (f64) -> ()
  return
}

// Each bit of a result stands for one element, the first lowest.
func.func @classes(%v: vector<8xf32>, %bits: i64) {
  // CHECK-NEXT: 3.0
  %infinite = math.isinf %v : vector<8xf32>
  %a = vector.bitcast %infinite : vector<8xi1> to vector<1xi8>
  %a0 = vector.extract %a[0] : i8 from vector<1xi8>
  %a1 = arith.uitofp %a0 : i8 to f64
  call @show(%a1) : (f64) -> ()
  // CHECK-NEXT: 224.0
  %normal = math.isnormal %v : vector<8xf32>
  %b = vector.bitcast %normal : vector<8xi1> to vector<1xi8>
  %b0 = vector.extract %b[0] : i8 from vector<1xi8>
  %b1 = arith.uitofp %b0 : i8 to f64
  call @show(%b1) : (f64) -> ()
  // CHECK-NEXT: 2.0
  %z = complex.bitcast %bits : i64 to complex<f32>
  %c = complex.im %z : complex<f32>
  %c1 = arith.extf %c : f32 to f64
  call @show(%c1) : (f64) -> ()
  // CHECK-NEXT: -2.0
  %low = complex.re %z : complex<f32>
  %high = arith.negf %c : f32
  %w = complex.create %low, %high : complex<f32>
  %d = complex.bitcast %w : complex<f32> to f64
  call @show(%d) : (f64) -> ()
  return
}

subtype.def @main() {
  %zero = arith.constant 0 : index
  %one = arith.constant 1 : index
  %half = arith.constant 0.5 : f64
  func.call @buffers(%zero, %one) : (index, index) -> ()
  func.call @vectors(%one, %half) : (index, f64) -> ()
  %none = arith.constant 0.0 : f64
  %three = arith.constant 3 : i32
  %nearTie = arith.constant 1.00390625000001 : f64
  func.call @numbers(%none, %three, %nearTie) : (f64, i32, f64) -> ()
  // Both infinities, NaN, zero and the largest subnormal; the least normal, -1 and the largest.
  %kinds = arith.constant dense<[0x7F800000, 0xFF800000, 0x7FC00000, 0.0, 0x007FFFFF, 0x00800000, -1.0, 0x7F7FFFFF]> : vector<8xf32>
  %twoI = arith.constant 0x4000000000000000 : i64
  func.call @classes(%kinds, %twoI) : (vector<8xf32>, i64) -> ()
  %unit = subtype.tuple()
  subtype.yield %unit
}
