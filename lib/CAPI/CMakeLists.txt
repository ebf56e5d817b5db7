# The shared MLIR lacks the C API. Its archive is named as a file, because the
# target would bring a second, static copy of MLIR.
add_subtype_library(SubtypeCAPI Subtype.cpp
  LINK $<TARGET_FILE:MLIRCAPIIR> SubtypePipeline)

# The same for hosts that load it at run time, such as Python's ctypes. They cannot
# link MLIR's C API themselves, so it is in here too.
add_library(SubtypeCAPIShared SHARED)
subtype_configure_target(SubtypeCAPIShared Subtype.cpp)
target_link_libraries(SubtypeCAPIShared PRIVATE SubtypePipeline)
foreach(part IN ITEMS IR RegisterEverything Transforms)
  target_link_libraries(SubtypeCAPIShared PRIVATE
    "$<LINK_LIBRARY:WHOLE_ARCHIVE,${LLVM_LIBRARY_DIR}/libMLIRCAPI${part}.a>")
endforeach()
if(NOT SUBTYPE_SANITIZERS)
  target_link_options(SubtypeCAPIShared PRIVATE LINKER:--no-undefined)
endif()
set_target_properties(SubtypeCAPIShared PROPERTIES OUTPUT_NAME SubtypeCAPI
  DEFINE_SYMBOL "" POSITION_INDEPENDENT_CODE OFF)
subtype_export_target(SubtypeCAPIShared)
