# The shared MLIR lacks the C API. Its archive is named as a file, because the
# target would bring a second, static copy of MLIR.
add_subtype_library(SubtypeCAPI Subtype.cpp
  LINK $<TARGET_FILE:MLIRCAPIIR> SubtypePipeline)
