// RUN: subtype-opt %s --split-input-file --subtype-generate-constraints -verify-diagnostics

subtype.def @length(%x) {
  // expected-error @below {{unknown symbol 'lenght'; did you mean 'length'?}}
  %f = subtype.ref @lenght
  subtype.yield %f
}

// -----

// expected-error @below {{this module already has explicit coercions}}
module attributes {subtype.explicit} {
}
