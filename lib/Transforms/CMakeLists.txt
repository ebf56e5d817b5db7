# Each folder adds its files with target_sources(SubtypeTransforms PRIVATE ...).
file(GLOB folders CONFIGURE_DEPENDS "*/CMakeLists.txt")
if(folders)
  add_subtype_library(SubtypeTransforms LINK SubtypeDialect)
  add_subtype_subdirectories()
endif()
