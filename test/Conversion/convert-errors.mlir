// RUN: subtype-opt %s --split-input-file --allow-unregistered-dialect --convert-subtype-to-llvm --verify-diagnostics

// expected-error @below {{lowering needs explicitly typed IR; run --subtype-insert-coercions first}}
module {
  subtype.def @id(%x) { subtype.yield %x }
}

// -----

module attributes {subtype.explicit} {
  // expected-error @below {{'main' must not have parameters}}
  subtype.def @main(%x: i32) : i32 -> i32 { subtype.yield %x : i32 }
}

// -----

module attributes {subtype.explicit} {
  // expected-error @below {{the type of 'main' must not have constraints}}
  subtype.def @main(%w: witness<i32 <: a>) : (i32 <: a) => a {
    %r = subtype.fail "no" : a
    subtype.yield %r : a
  }
}

// -----

// expected-error @below {{'main' must be a function with at most one result}}
func.func @main() -> (i1, i1) {
  %true = arith.constant true
  return %true, %true : i1, i1
}

// -----

module attributes {subtype.explicit} {
  // expected-note @below {{declared here}}
  subtype.extern @any : a
  subtype.def private @unreached() : i32 {
    %r = subtype.ref @any<i32> : i32
    subtype.yield %r : i32
  }
  subtype.def @main() : i32 {
    // expected-error @below {{cannot compile a use of 'any': a polymorphic extern has no code}}
    %r = subtype.ref @any<i32> : i32
    subtype.yield %r : i32
  }
}

// -----

module attributes {subtype.explicit} {
  // expected-error @below {{this coercion needs a body, since i32 and f64 do not share a representation}}
  subtype.coercion @widen : i32 -> f64
  subtype.def @real(%x: i32) : i32 -> f64 {
    %r = subtype.coerce %x : i32 to f64 by coercion @widen
    subtype.yield %r : f64
  }
}

// -----

module attributes {subtype.explicit} {
  subtype.type @Box<+a>
  subtype.coercion @widen(%x: i32) -> f64 {
    %r = arith.sitofp %x : i32 to f64
    subtype.yield %r : f64
  }
  subtype.def @real(%x: @Box<i32>) : @Box<i32> -> @Box<f64> {
    // expected-error @below {{cannot compile the conversion from @Box<i32> to @Box<f64>: the contents of an abstract type cannot be converted}}
    %r = subtype.coerce %x : @Box<i32> to @Box<f64> by map(coercion @widen : i32 <: f64)
    subtype.yield %r : @Box<f64>
  }
}

// -----

module attributes {subtype.explicit} {
  // expected-error @below {{cannot compile a value of type tensor<2xf32>, which has no lowering to LLVM}}
  subtype.def @same(%x: tensor<2xf32>) : tensor<2xf32> -> tensor<2xf32> { subtype.yield %x : tensor<2xf32> }
}

// -----

module attributes {subtype.explicit} {
  subtype.def @client(%x: i32) : i32 -> i32 {
    // expected-error @below {{cannot compile 'toy.negate', which has no lowering to LLVM}}
    %r = "toy.negate"(%x) : (i32) -> i32
    subtype.yield %r : i32
  }
}

// -----

module attributes {subtype.explicit} {
  subtype.def @loop(%x: i32) : i32 -> i32 {
    // expected-error @below {{cannot compile 'affine.for': lower it to scf or cf first}}
    affine.for %i = 0 to 3 { %never = subtype.fail "no" : i32 }
    subtype.yield %x : i32
  }
}

// -----

// The representation does not vary as the type claims to.
module attributes {subtype.explicit} {
  subtype.coercion @widen(%x: i32) -> f64 {
    %r = arith.sitofp %x : i32 to f64
    subtype.yield %r : f64
  }
  subtype.type @Test<+a> = a -> i1
  subtype.def @convert(%t: @Test<i32>) : @Test<i32> -> @Test<f64> {
    // expected-error @below {{cannot compile a conversion inside a -> i1}}
    %r = subtype.coerce %t : @Test<i32> to @Test<f64> by map(coercion @widen : i32 <: f64)
    subtype.yield %r : @Test<f64>
  }
}
