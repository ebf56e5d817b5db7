// RUN: subtype-opt %s --split-input-file --subtype-specialize=to-func --verify-diagnostics

// expected-error @below {{specialisation needs explicitly typed IR; run --subtype-insert-coercions first}}
module {
  subtype.def @id(%x) { subtype.yield %x }
}

// -----

module attributes {subtype.explicit} {
  module @inner {
    // expected-error @below {{cannot leave the subtype dialect: declarations in a nested module are not supported}}
    subtype.def @id(%x) { subtype.yield %x }
  }
}
