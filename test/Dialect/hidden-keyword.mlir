// The first release could name a variable like a type that now takes a size.
// RUN: subtype-opt %s | subtype-opt | FileCheck %s

subtype.class @Container<f>

// A variable that a constraint names hides the keyword.
// CHECK: subtype.extern @hidden : (@Container<"i">) => "i"<a> -> ui<n>
subtype.extern @hidden : (@Container<i>) => i<a> -> ui<n>

// It does so before that place too, and in the body.
// CHECK: subtype.def @first(%{{.*}}: "si"<a>) : (@Container<"si">) => "si"<a> -> "si"<a>
// CHECK: subtype.yield %{{.*}} : "si"<a>
subtype.def @first(%x: si<a>) : (@Container<si>) => si<a> -> si<a> {
  subtype.yield %x : si<a>
}

// So does a parameter.
// CHECK: subtype.constructor Wrap("attr"<a>)
subtype.data @Wrapped<attr, a> {
  subtype.constructor Wrap(attr<a>)
}

// It hides nothing in the next op.
// CHECK: subtype.extern @visible : i<n> -> si<n>
subtype.extern @visible : i<n> -> si<n>

// Outside an op, only a scheme shows which variables there are.
// CHECK: @outside(!subtype.fn<"i"<a> -> a>, !subtype.scheme<!subtype.sized<i<n>> -> a>, !subtype.scheme<"i"<a> -> a where (@Container<"i">)>)
func.func private @outside(!subtype.fn<i<a> -> a>, !subtype.scheme<i<n> -> a>, !subtype.scheme<i<a> -> a where (@Container<i>)>)
