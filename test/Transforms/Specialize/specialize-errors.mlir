// RUN: subtype-opt %s --subtype-specialize --verify-diagnostics

// expected-error @below {{specialisation needs explicitly typed IR; run --subtype-insert-coercions first}}
module {
  subtype.def @id(%x) { subtype.yield %x }
}
