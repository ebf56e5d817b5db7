subtype_tablegen(Passes.td Passes.h.inc "-gen-pass-decls -name Subtype")
subtype_tablegen(Refinable.td
  Refinable.h.inc -gen-type-interface-decls
  Refinable.cpp.inc -gen-type-interface-defs)
