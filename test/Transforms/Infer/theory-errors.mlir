// RUN: subtype-opt %s --split-input-file --subtype-infer -verify-diagnostics

subtype.type @A
subtype.type @B
subtype.type @C
// expected-note @below {{'A' coerces to 'B'}}
subtype.coercion @ab : @A -> @B
// expected-note @below {{'B' coerces to 'C'}}
subtype.coercion @bc : @B -> @C
// expected-error @below {{coercions form a cycle: 'C' and 'A' would be subtypes of each other}}
subtype.coercion @ca : @C -> @A

// -----

subtype.type @A
subtype.type @Box<+a>
// expected-note @below {{the first one is here}}
subtype.coercion @first : @A -> @Box<i32>
// expected-error @below {{a coercion from 'A' to 'Box i1' is already declared}}
subtype.coercion @second : @A -> @Box<i1>
// expected-error-re @below {{cannot declare a coercion from {{.+}}: coercions within one constructor follow from its variance}}
subtype.coercion @within : @Box<i1> -> @Box<i32>
// expected-error @below {{cannot declare a coercion for 'a', which is any type at all}}
subtype.coercion @anything(%x: a) -> @Box<a> {
  %never = subtype.fail "unused"
  subtype.yield %never
}
// expected-error @below {{cannot declare a coercion for '{}', which is an extensible record}}
subtype.coercion @record(%x: {}) -> @A {
  %never = subtype.fail "unused"
  subtype.yield %never
}

// -----

subtype.type @Box<+a>
subtype.class @Eq<a>
// expected-note @below {{this one applies too; only outermost constructors tell instances apart}}
subtype.instance @boxes : @Eq<@Box<a>> {}
// expected-error @below {{overlapping instances of 'Eq' for 'Box i32'}}
subtype.instance @numberBoxes : @Eq<@Box<i32>> {}

subtype.class @Show<a>
// expected-error @below {{resolving this instance might not terminate: its constraint 'Show (Box (Box a))' is not smaller than what it proves}}
subtype.instance @grows : (@Show<@Box<@Box<a>>>) => @Show<@Box<a>> {}

subtype.class variant @Monad<m>
// expected-error @below {{an instance of 'Monad' must be for a type constructor}}
subtype.instance @all : m matches @Monad {}

subtype.overload @size = [@sizeOfAny]
// expected-error @below {{an instance of 'size' must be a function whose first argument names a type, but this one is 'a -> a'}}
subtype.def @sizeOfAny(%x) : a -> a {
  subtype.yield %x
}

// -----

subtype.coercion @left(%x: i8) -> i16 {
  %r = arith.extsi %x : i8 to i16
  subtype.yield %r : i16
}
subtype.coercion @right(%x: i8) -> f32 {
  %r = arith.sitofp %x : i8 to f32
  subtype.yield %r : f32
}
// expected-note @below {{the one that ends here is declared first; declare a direct coercion to choose}}
subtype.coercion @fromLeft(%x: i16) -> f64 {
  %r = arith.sitofp %x : i16 to f64
  subtype.yield %r : f64
}
// expected-warning @below {{two equally short chains of coercions lead from 'i8' to 'f64'; the one that ends here is not used}}
subtype.coercion @fromRight(%x: f32) -> f64 {
  %r = arith.extf %x : f32 to f64
  subtype.yield %r : f64
}
