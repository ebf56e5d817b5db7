// RUN: subtype-opt %s --subtype-infer --subtype-insert-coercions --subtype-specialize=to-func --mlir-print-debuginfo --mlir-print-local-scope -o %t.mlir 2>&1 \
// RUN:   | FileCheck %s --check-prefix=WARNING
// RUN: FileCheck %s --implicit-check-not=subtype. --implicit-check-not='loc(unknown)' < %t.mlir

// Stock tools run the result, with no runtime.
// RUN: mlir-opt %t.mlir --convert-scf-to-cf --convert-to-llvm | mlir-runner --entry-point-result=f32 | FileCheck %s --check-prefix=RESULT
// RESULT: 6.450000e+01

subtype.coercion @widen(%x: i32) -> f32 {
  %r = arith.sitofp %x : i32 to f32
  subtype.yield %r : f32
}
subtype.extern private pure @root : f32 -> f32 link "sqrtf"

// It is polymorphic, so only its instances are left.
// WARNING: warning: this is left out: 'twice' is public, and has the polymorphic type
subtype.def @twice(%f, %x) {
  %once = subtype.apply %f(%x)
  %again = subtype.apply %f(%once)
  subtype.yield %again
}

// It returns a function, and is exported with all its parameters.
// CHECK-DAG: func.func @adder(%{{[^:]*}}: f32 {{[^,]*}}, %{{[^:]*}}: f32 {{.*}}) -> f32
subtype.def @adder(%step: f32) {
  %add = subtype.lambda(%x: f32) {
    %r = arith.addf %x, %step : f32
    subtype.yield %r : f32
  }
  subtype.yield %add
}

// A tuple is flattened, and a local recursive function is lifted.
// CHECK-DAG: func.func @sumAndCount(%{{[^:]*}}: i32 {{.*}}) -> (i32, i32)
// CHECK-DAG: scf.if
// CHECK-DAG: arith.addi {{.*}} loc("{{.*}}to-func.mlir":[[# @LINE + 10]]:
subtype.def @sumAndCount(%limit: i32) {
  %one = arith.constant 1 : i32
  %go = subtype.let recursive (%again) {
    %f = subtype.lambda(%n: i32, %total: i32) {
      %isDone = arith.cmpi sgt, %n, %limit : i32
      %r = subtype.if %isDone : i1 {
        %pair = subtype.tuple(%total : i32, %limit : i32)
        subtype.yield %pair
      } else {
        %sum = arith.addi %total, %n : i32
        %next = arith.addi %n, %one : i32
        %rest = subtype.apply %again(%next : i32, %sum : i32)
        subtype.yield %rest
      }
      subtype.yield %r
    }
    subtype.yield %f
  }
  %zero = arith.constant 0 : i32
  %r = subtype.apply %go(%one : i32, %zero : i32)
  subtype.yield %r
}

// CHECK-DAG: func.func @main() -> f32
// CHECK-DAG: func.func private @sqrtf(f32) -> f32
subtype.def @main() {
  %nine = arith.constant 9 : i32
  %sumAndCount = subtype.ref @sumAndCount
  %pair = subtype.apply %sumAndCount(%nine : i32)
  %sum, %count = subtype.untuple(%pair)

  %twice = subtype.ref @twice
  %adder = subtype.ref @adder
  %addNine = subtype.apply %adder(%count)
  %sixtyThree = subtype.apply %twice(%addNine, %sum)

  %twiceAgain = subtype.ref @twice
  %root = subtype.ref @root
  %power = arith.constant 5.0625 : f32
  %base = subtype.apply %twiceAgain(%root, %power : f32)
  %r = subtype.apply %adder(%base, %sixtyThree)
  subtype.yield %r
}
