// A tour of Subtype. No definition here has a type, and no conversion is ever
// written at a use: inference finds both.
//
//   subtypec check examples/tour.mlir                the schemes
//   subtypec emit --stage=typed examples/tour.mlir   the explicit coercions
//   subtypec run examples/tour.mlir                  the numbers at the end

// i32 <: i64 <: f64. That i32 <: f64 follows.
subtype.coercion @extend(%x: i32) -> i64 {
  %r = arith.extsi %x : i32 to i64
  subtype.yield %r : i64
}
subtype.coercion @convert(%x: i64) -> f64 {
  %r = arith.sitofp %x : i64 to f64
  subtype.yield %r : f64
}

subtype.extern private @printInteger : i64 -> () link "subtype_print_i64"
subtype.extern private @printReal : f64 -> () link "subtype_print_f64"

// The result of `f` need not be its argument type, only a subtype of it:
// (b <: a) => (a -> b) -> a -> b
subtype.def @twice(%f, %x) {
  %once = subtype.apply %f(%x)
  %again = subtype.apply %f(%once)
  subtype.yield %again
}

// Another dialect's op needs concrete types, and `ascribe` is the boundary.
subtype.def @square(%x) {
  %n = subtype.ascribe %x : i64
  %r = arith.muli %n, %n : i64
  subtype.yield %r : i64
}

subtype.def @wholeRoot(%x) {
  %real = subtype.ascribe %x : f64
  %root = math.sqrt %real : f64
  %r = arith.fptosi %root : f64 to i32
  subtype.yield %r : i32
}

// The branches are an i32 and an f64, so the result is their join.
subtype.def @oneOrHalf(%condition) {
  %r = subtype.if %condition {
    %one = arith.constant 1 : i32
    subtype.yield %one : i32
  } else {
    %half = arith.constant 0.5 : f64
    subtype.yield %half : f64
  }
  subtype.yield %r
}

// It wants an i32 -> f64, and will be given an i64 -> i64.
subtype.def @quarterAtThree(%f) {
  %three = arith.constant 3 : i32
  %y = subtype.apply %f(%three : i32)
  %real = subtype.ascribe %y : f64
  %four = arith.constant 4.0 : f64
  %r = arith.divf %real, %four : f64
  subtype.yield %r : f64
}

// It returns a closure over `step`.
subtype.def @adder(%step) {
  %amount = subtype.ascribe %step : f64
  %add = subtype.lambda(%x) {
    %real = subtype.ascribe %x : f64
    %r = arith.addf %real, %amount : f64
    subtype.yield %r : f64
  }
  subtype.yield %add
}

// The base case is an i32, and the other an i64.
subtype.def @factorial(%x) {
  %n = subtype.ascribe %x : i32
  %one = arith.constant 1 : i32
  %isSmall = arith.cmpi sle, %n, %one : i32
  %r = subtype.if %isSmall : i1 {
    subtype.yield %one : i32
  } else {
    %previous = arith.subi %n, %one : i32
    %self = subtype.ref @factorial
    %rest = subtype.apply %self(%previous : i32)
    %left = subtype.ascribe %n : i32 to i64
    %right = subtype.ascribe %rest : i64
    %product = arith.muli %left, %right : i64
    subtype.yield %product : i64
  }
  subtype.yield %r
}

subtype.def @main() {
  %integer = subtype.ref @printInteger
  %real = subtype.ref @printReal
  %twice = subtype.ref @twice
  %square = subtype.ref @square
  %three = arith.constant 3 : i32
  %twenty = arith.constant 20 : i32

  // Prints 81.
  %fourthPower = subtype.apply %twice(%square, %three : i32)
  %0 = subtype.apply %integer(%fourthPower)

  // Prints 10. The i32 of the first call is converted to an f64 for the second.
  %twiceAgain = subtype.ref @twice
  %wholeRoot = subtype.ref @wholeRoot
  %large = arith.constant 10500.5 : f64
  %fourthRoot = subtype.apply %twiceAgain(%wholeRoot, %large : f64)
  %1 = subtype.apply %integer(%fourthRoot)

  // Prints 1.0.
  %oneOrHalf = subtype.ref @oneOrHalf
  %true = arith.constant true
  %joined = subtype.apply %oneOrHalf(%true : i1)
  %2 = subtype.apply %real(%joined)

  // Prints 2.25.
  %quarterAtThree = subtype.ref @quarterAtThree
  %quarter = subtype.apply %quarterAtThree(%square)
  %3 = subtype.apply %real(%quarter)

  // Prints 22.25.
  %adder = subtype.ref @adder
  %addTwenty = subtype.apply %adder(%twenty : i32)
  %sum = subtype.apply %addTwenty(%quarter)
  %4 = subtype.apply %real(%sum)

  // Prints 2432902008176640000.
  %factorial = subtype.ref @factorial
  %product = subtype.apply %factorial(%twenty : i32)
  %5 = subtype.apply %integer(%product)
  subtype.yield %5
}
