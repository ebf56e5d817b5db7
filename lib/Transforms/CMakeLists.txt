# Each folder adds its files with target_sources(SubtypeTransforms PRIVATE ...).
add_subtype_library(SubtypeTransforms LINK SubtypeDialect)
add_subtype_subdirectories()
