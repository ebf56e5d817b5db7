// RUN: subtype-opt %s -allow-unregistered-dialect --subtype-infer \
// RUN:   --verify-diagnostics=only-expected

!any = !subtype.unknown
subtype.op "toy.add" : (a <: f64) => (a, a) -> a

subtype.def @tooMany(%x) {
  // expected-error@+1 {{'toy.add' has 3 operand(s) and 1 result(s), which does not fit its scheme '(a <: f64) => (a, a) -> a'}}
  %r = "toy.add"(%x, %x, %x) : (!any, !any, !any) -> !any
  subtype.yield %r
}

subtype.def @outOfBounds(%x: i1) {
  // expected-error-re@+1 {{{{.*}}i1{{.*}}f64}}
  %r = "toy.add"(%x, %x) : (i1, i1) -> !any
  subtype.yield %r
}

subtype.def @operand(%x) {
  // expected-error@+1 {{'toy.use' needs operands of known types; use 'subtype.ascribe', or give it a scheme with 'subtype.op'}}
  "toy.use"(%x) : (!any) -> ()
  subtype.yield %x
}

subtype.def @result {
  // expected-error@+1 {{'toy.make' needs results of known types; give it a scheme with 'subtype.op'}}
  %r = "toy.make"() : () -> !any
  subtype.yield %r
}

func.func @noJoin(%c: i1, %x: i32, %y: f32) {
  %a = subtype.ascribe %x : i32 to ?
  %b = subtype.ascribe %y : f32 to ?
  %r = scf.if %c -> !any {
    scf.yield %a : !any
  } else {
    // expected-error-re@+1 {{{{.*}}f32}}
    scf.yield %b : !any
  }
  return
}

// expected-error@+1 {{a value outside any definition or function needs a known type}}
%global = "toy.make"() : () -> !any

// expected-warning@+1 {{no call decides the type of parameter 0 of public function 'open'}}
func.func @open(%x: !any) { return }
