// RUN: subtype-opt %s -allow-unregistered-dialect | FileCheck %s
// RUN: subtype-opt %s -allow-unregistered-dialect --mlir-print-op-generic \
// RUN:   | subtype-opt -allow-unregistered-dialect --emit-bytecode \
// RUN:   | subtype-opt -allow-unregistered-dialect | FileCheck %s
// This file as bytecode of version 2, which every later release must read.
// RUN: subtype-opt %S/Inputs/version-2.mlirbc -allow-unregistered-dialect | FileCheck %s

// CHECK{LITERAL}: subtype.promotion "toy.cast" [i8 <: i32 <: f16 <: f32, i32 <: bf16 <: f32]
subtype.promotion "toy.cast" [i8 <: i32 <: f16 <: f32, i32 <: bf16 <: f32]
// CHECK{LITERAL}: subtype.promotion "hw.pad" (m <= n) => ui<m> <: ui<n>
subtype.promotion "hw.pad" (m <= n) => ui<m> <: ui<n>
// CHECK{LITERAL}: subtype.promotion "sql.wrap" (a <: f32) => a <: tensor<!subtype.var<a>>
subtype.promotion "sql.wrap" (a <: f32) => a <: tensor<[], a>
// CHECK{LITERAL}: subtype.op "toy.max" : (a <: f32) => a... -> a
subtype.op "toy.max" : (a <: f32) => (a...) -> a
// CHECK{LITERAL}: subtype.op "toy.all" : (i1, (i32)...) -> (!toy.text)...
subtype.op "toy.all" : (i1, i32...) -> (!toy.text...)
// CHECK{LITERAL}: subtype.op "toy.fold" : (!toy.range, a, region<(a, i32) -> a>) -> a
subtype.op "toy.fold" : (!toy.range, a, region<(a, i32) -> a>) -> a
// CHECK{LITERAL}: subtype.op "hw.add" : (ui<m>, si<n>) -> i<max(m, n) + 1>
subtype.op "hw.add" : (ui<m>, si<n>) -> i<max(m, n) + 1>
// CHECK{LITERAL}: subtype.op "hw.tail" : (attr<amount> <= m) => ui<m> -> ui<m - attr<amount>>
subtype.op "hw.tail" : (attr<amount> <= m) => ui<m> -> ui<m - attr<amount>>
// CHECK{LITERAL}: subtype.op "hw.odd" : (m == 2 * n, s broadcasts t) => ui<(m + n) * 2> -> ui<m - (n - 1) + pow2(n) / 2>
subtype.op "hw.odd" : (m == 2 * n, s broadcasts t) => ui<(m + n) * 2> -> ui<m - (n - 1) + pow2(n) / 2>
// CHECK{LITERAL}: subtype.op "toy.add" : (tensor<s, a>, memref<[?, n], a>, vector<[4]xf32>) -> vector<broadcast(s, [n, 1]), a>
subtype.op "toy.add" : (tensor<s, a>, memref<[?, n], a>, vector<[4]xf32>) -> vector<broadcast(s, [n, 1]), a>
// CHECK{LITERAL}: subtype.op "toy.encoded" : tensor<1xf32, "dense"><[m, 5], a> -> tensor<2x3xi8>
subtype.op "toy.encoded" : tensor<1xf32, "dense"><[m, 2 + 3], a> -> tensor<[2, 3], i8>
// CHECK{LITERAL}: subtype.extern @choose : ((a, a) selects op<"toy.mul" [(b <: f32) => (b, b) -> b, (i1, i1) -> i1] {k = 1 : i64}> : (b, c) -> d) => a -> d
subtype.extern @choose : ((a, a) selects op<"toy.mul" [(b <: f32) => (b, b) -> b, (i1, i1) -> i1] {k = 1}> : (b, c) -> d) => a -> d
// CHECK{LITERAL}: func.func private @outside(!subtype.sized<ui<n + 1>>, !subtype.scheme<!subtype.sized<ui<n>> -> !subtype.sized<ui<dynamic()>> where (1 at_most n)>, !subtype.fn<"i"<a> -> max>)
func.func private @outside(!subtype.sized<ui<n + 1>>, !subtype.scheme<ui<n> -> ui<dynamic()> where (1 at_most n)>, !subtype.fn<"i"<a> -> max>)
