// RUN: subtype-opt %s --split-input-file --subtype-infer --subtype-print-schemes \
// RUN:   --subtype-insert-coercions -verify-diagnostics=only-expected -o /dev/null | FileCheck %s

subtype.type @Cell<a>
subtype.extern private @newCell : () -> @Cell<a> link "new_cell"
subtype.extern private @store : @Cell<a> -> a -> () link "store"

// The cell has one type, which all its users decide together.
// CHECK: shared :: Cell i32
subtype.def @shared {
  %new = subtype.ref @newCell
  %unit = subtype.tuple()
  %cell = subtype.apply %new(%unit)
  subtype.yield %cell
}
// CHECK: fill :: i32 -> ()
subtype.def @fill(%x: i32) {
  %store = subtype.ref @store
  %cell = subtype.ref @shared
  %r = subtype.apply %store(%cell, %x : i32)
  subtype.yield %r
}

// A function makes a new cell at each call.
// CHECK: fresh :: () -> Cell a
subtype.def @fresh(%unit) {
  %new = subtype.ref @newCell
  %cell = subtype.apply %new(%unit)
  subtype.yield %cell
}

// -----

func.func private @log()

subtype.def @local(%number: i32, %truth: i1) {
  %id = subtype.let {
    func.call @log() : () -> ()
    %f = subtype.lambda(%v) { subtype.yield %v }
    subtype.yield %f
  }
  %a = subtype.apply %id(%number : i32)
  // expected-error @below {{'i32' and 'i1' have no common supertype}}
  %b = subtype.apply %id(%truth : i1)
  subtype.yield %b
}

// -----

func.func private @log()

// expected-error @below {{a value with side effects cannot have a polymorphic signature}}
subtype.def @promised : a -> a {
  func.call @log() : () -> ()
  %f = subtype.lambda(%v) { subtype.yield %v }
  subtype.yield %f
}
