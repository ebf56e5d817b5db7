add_subtype_tool(subtype-qual subtype-qual.cpp Command.cpp Driver.cpp Inputs.cpp
  Options.cpp Parse.cpp Plan.cpp Project.cpp Verify.cpp
  NO_PCH LINK SubtypeExtract SubtypeQualifiers ${CMAKE_DL_LIBS})
set_property(SOURCE Parse.cpp PROPERTY COMPILE_DEFINITIONS
  SUBTYPE_CLANG_MAJOR_VERSION="${LLVM_VERSION_MAJOR}"
  SUBTYPE_CLANG_RESOURCE_DIR="${LLVM_LIBRARY_DIR}/clang/${LLVM_VERSION_MAJOR}")

add_subtype_plugin(SubtypeQualPlugin Plugin.cpp NO_PCH LINK SubtypeExtract)
