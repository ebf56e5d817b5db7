add_subtype_library(SubtypePipeline Pipeline.cpp
  LINK SubtypeConversion SubtypeTransforms)
