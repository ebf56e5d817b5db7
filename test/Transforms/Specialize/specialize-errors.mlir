// RUN: subtype-opt %s --split-input-file --subtype-specialize=to-func --verify-diagnostics

// expected-error @below {{specialisation needs explicitly typed IR; run --subtype-insert-coercions first}}
module {
  subtype.def @id(%x) { subtype.yield %x }
}

// -----

module attributes {subtype.explicit} {
  // expected-error @below {{specialisation needs explicitly typed IR}}
  module @inner {
    subtype.def @id(%x) { subtype.yield %x }
  }
}

// -----

module attributes {subtype.explicit} {
  func.func @outer() {
    builtin.module {
      // expected-error @below {{cannot leave the subtype dialect: this declaration stands inside another op}}
      subtype.type @T
    }
    return
  }
}
