# Clang's own package file would insist on its static libraries.
find_library(SUBTYPE_CLANG_LIBRARY clang-cpp REQUIRED HINTS "${LLVM_LIBRARY_DIR}")

# Summaries: all that the plugin and the checks share.
add_subtype_library(SubtypeSummary
  Bytecode.cpp
  Link.cpp
  Liveness.cpp
  Summary.cpp
  Suppressions.cpp
  NO_PCH LINK SubtypeSupport)

# All that depends on Clang's AST.
add_subtype_library(SubtypeExtract
  Extract/Emitter.cpp
  Extract/Expressions.cpp
  Extract/Extract.cpp
  Extract/Locals.cpp
  Extract/Objects.cpp
  Extract/Signatures.cpp
  Extract/SlotDemands.cpp
  Extract/Slots.cpp
  Extract/Statements.cpp
  Extract/SummaryBuilder.cpp
  NO_MLIR LINK SubtypeSummary "${SUBTYPE_CLANG_LIBRARY}")

add_subtype_library(SubtypeQualifiers
  CallGraph.cpp
  Config.cpp
  ConfigYAML.cpp
  ConstCheck.cpp
  EmitSchemes.cpp
  Fixes.cpp
  FlowCheck.cpp
  Flows.cpp
  Format.cpp
  Inference.cpp
  Interface.cpp
  ModelExpander.cpp
  Modelling.cpp
  Report.cpp
  Sarif.cpp
  Shapes.cpp
  Sources.cpp
  Writes.cpp
  NO_PCH LINK SubtypeDialect SubtypeSolver SubtypeSummary
              "${SUBTYPE_CLANG_LIBRARY}")

# The models are compiled in, so that the tool runs wherever it is copied to.
set(models "")
foreach(name IN ITEMS libc.yaml posix.yaml std.yaml)
  file(READ Models/${name} text)
  string(APPEND models "{\"${name}\", R\"yaml(${text})yaml\"},\n")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Models/${name})
  install(FILES Models/${name} DESTINATION share/subtype/models)
endforeach()
file(CONFIGURE OUTPUT ShippedModels.inc CONTENT "@models@" @ONLY)
target_include_directories(SubtypeQualifiers PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
