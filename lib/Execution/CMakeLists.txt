add_subtype_library(SubtypeExecution Compile.cpp JIT.cpp Link.cpp Optimize.cpp
  NO_PCH LINK SubtypeRuntime SubtypeSupport)
set_source_files_properties(Link.cpp PROPERTIES COMPILE_DEFINITIONS
  "SUBTYPE_BUILT_RUNTIME=\"${CMAKE_ARCHIVE_OUTPUT_DIRECTORY}/libSubtypeRuntime.a\"")
