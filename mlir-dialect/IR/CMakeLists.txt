subtype_tablegen(SubtypeOps.td
  SubtypeDialect.h.inc "-gen-dialect-decls -dialect subtype"
  SubtypeDialect.cpp.inc "-gen-dialect-defs -dialect subtype"
  SubtypeEnums.h.inc -gen-enum-decls
  SubtypeEnums.cpp.inc -gen-enum-defs
  SubtypeAttributes.h.inc "-gen-attrdef-decls -attrdefs-dialect subtype"
  SubtypeAttributes.cpp.inc "-gen-attrdef-defs -attrdefs-dialect subtype"
  SubtypeTypes.h.inc "-gen-typedef-decls -typedefs-dialect subtype"
  SubtypeTypes.cpp.inc "-gen-typedef-defs -typedefs-dialect subtype"
  SubtypeOps.h.inc -gen-op-decls
  SubtypeOps.cpp.inc -gen-op-defs)
subtype_tablegen(SubtypeInterfaces.td
  SubtypeOpInterfaces.h.inc -gen-op-interface-decls
  SubtypeOpInterfaces.cpp.inc -gen-op-interface-defs
  SubtypeTypeInterfaces.h.inc -gen-type-interface-decls
  SubtypeTypeInterfaces.cpp.inc -gen-type-interface-defs)

# A client includes these as subtype/*.td, from a build tree or an installation.
file(GLOB definitions *.td)
foreach(definition IN LISTS definitions)
  configure_file("${definition}" "${PROJECT_BINARY_DIR}/include/subtype" COPYONLY)
endforeach()
