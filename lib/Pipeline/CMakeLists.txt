add_subtype_library(SubtypePipeline Pipeline.cpp LINK SubtypeDialect
  $<TARGET_NAME_IF_EXISTS:SubtypeTransforms>
  $<TARGET_NAME_IF_EXISTS:SubtypeConversion>)
