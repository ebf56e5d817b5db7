add_subtype_library(SubtypeExecution
  Compile.cpp JIT.cpp Libraries.cpp Link.cpp Optimize.cpp
  NO_PCH LINK SubtypeRuntime SubtypeSupport ${CMAKE_DL_LIBS})
# A library that the JIT loads may call the runtime.
target_link_options(SubtypeExecution INTERFACE
  "LINKER:--export-dynamic-symbol=subtype_*")
set_source_files_properties(Link.cpp PROPERTIES COMPILE_DEFINITIONS
  "SUBTYPE_BUILT_RUNTIME=\"${CMAKE_ARCHIVE_OUTPUT_DIRECTORY}/libSubtypeRuntime.a\"")
