# Helpers that declare this project's targets. Each takes
#
#   name source... [NO_MLIR] [NO_PCH] [LINK library...]
#
# A target links the shared MLIR and LLVM and reuses the precompiled header,
# unless it is NO_MLIR (only LLVM, no header) or NO_PCH.

# MLIR's own macros would link static archives, which duplicates TypeIDs.
add_library(SubtypeLLVM INTERFACE)
target_include_directories(SubtypeLLVM SYSTEM INTERFACE
  "$<BUILD_INTERFACE:${LLVM_INCLUDE_DIRS}>")
target_link_libraries(SubtypeLLVM INTERFACE LLVM)
target_compile_features(SubtypeLLVM INTERFACE cxx_std_20)
# The targets of a project that embeds this one lack our CMAKE_BUILD_RPATH.
if(NOT PROJECT_IS_TOP_LEVEL
   AND LLVM_LIBRARY_DIR IN_LIST CMAKE_CXX_IMPLICIT_LINK_DIRECTORIES)
  target_link_options(SubtypeLLVM INTERFACE
    "$<BUILD_INTERFACE:LINKER:-rpath,${LLVM_LIBRARY_DIR}>")
endif()

add_library(SubtypeMLIR INTERFACE)
target_include_directories(SubtypeMLIR SYSTEM INTERFACE
  "$<BUILD_INTERFACE:${MLIR_INCLUDE_DIRS}>"
  "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>")
target_include_directories(SubtypeMLIR INTERFACE
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
  $<INSTALL_INTERFACE:include>)
target_link_libraries(SubtypeMLIR INTERFACE MLIR SubtypeLLVM)

# Lets other projects know the target `SubtypeFoo` as `Subtype::Foo`.
function(subtype_export_target name)
  string(REGEX REPLACE "^Subtype" "" short "${name}")
  set_target_properties(${name} PROPERTIES EXPORT_NAME ${short})
  get_target_property(type ${name} TYPE)
  if(type STREQUAL "EXECUTABLE")
    add_executable(Subtype::${short} ALIAS ${name})
  else()
    add_library(Subtype::${short} ALIAS ${name})
  endif()
  install(TARGETS ${name} EXPORT SubtypeTargets RUNTIME DESTINATION bin
    ARCHIVE DESTINATION lib LIBRARY DESTINATION lib)
endfunction()

subtype_export_target(SubtypeLLVM)
subtype_export_target(SubtypeMLIR)

add_custom_target(SubtypeGeneratedHeaders)

# Runs mlir-tblgen on `source` for each pair of an output and its options.
function(subtype_tablegen source)
  file(GLOB definitions "${CMAKE_CURRENT_SOURCE_DIR}/*.td")
  set(outputs)
  while(ARGN)
    list(POP_FRONT ARGN name options)
    separate_arguments(options)
    set(output "${PROJECT_BINARY_DIR}/include/subtype/${name}")
    add_custom_command(OUTPUT "${output}"
      COMMAND mlir-tblgen ${options} --write-if-changed -I . -I
              "$<JOIN:${MLIR_INCLUDE_DIRS},;-I;>" ${source} -o "${output}"
      WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
      DEPENDS ${definitions} COMMENT "Generating ${name}"
      COMMAND_EXPAND_LISTS VERBATIM)
    list(APPEND outputs "${output}")
  endwhile()
  get_filename_component(stem "${source}" NAME_WE)
  add_custom_target(Subtype${stem}IncGen DEPENDS ${outputs})
  add_dependencies(SubtypeGeneratedHeaders Subtype${stem}IncGen)
endfunction()
file(MAKE_DIRECTORY "${PROJECT_BINARY_DIR}/include/subtype")

function(subtype_configure_target name)
  cmake_parse_arguments(ARG "NO_MLIR;NO_PCH" "" "LINK" ${ARGN})
  target_sources(${name} PRIVATE ${ARG_UNPARSED_ARGUMENTS})
  target_include_directories(${name} PRIVATE "${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name} PUBLIC ${ARG_LINK})
  if(ARG_NO_MLIR)
    target_link_libraries(${name} PUBLIC SubtypeLLVM)
    return()
  endif()
  target_link_libraries(${name} PUBLIC SubtypeMLIR)
  add_dependencies(${name} SubtypeGeneratedHeaders)
  if(NOT ARG_NO_PCH)
    target_precompile_headers(${name} REUSE_FROM SubtypePCH)
  endif()
endfunction()

# A static library.
function(add_subtype_library name)
  add_library(${name} STATIC)
  subtype_configure_target(${name} ${ARGN})
  subtype_export_target(${name})
endfunction()

# A program in bin/.
function(add_subtype_tool name)
  add_executable(${name})
  subtype_configure_target(${name} ${ARGN})
  subtype_export_target(${name})
endfunction()

# A loadable lib/`name`.so.
function(add_subtype_plugin name)
  add_library(${name} MODULE)
  subtype_configure_target(${name} ${ARGN})
  set_target_properties(${name} PROPERTIES PREFIX "" DEFINE_SYMBOL ""
    POSITION_INDEPENDENT_CODE OFF)
  subtype_export_target(${name})
endfunction()

# A libFuzzer program in bin/. Outside the `fuzz` preset it only replays the
# files on its command line, which is how the tests use it.
function(add_subtype_fuzzer name)
  add_executable(${name})
  subtype_configure_target(${name} ${ARGN})
  if(SUBTYPE_SANITIZERS MATCHES "fuzzer")
    target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  else()
    target_sources(${name} PRIVATE "${PROJECT_SOURCE_DIR}/tools/ReplayMain.cpp")
  endif()
endfunction()

# A GoogleTest program in unittests/, which ctest runs.
function(add_subtype_unittest name)
  add_executable(${name})
  subtype_configure_target(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE GTest::gtest_main)
  set_target_properties(${name} PROPERTIES
    RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/unittests")
  add_test(NAME ${name} COMMAND ${name})
endfunction()

# Adds every folder below the current one that has a CMakeLists.txt.
function(add_subtype_subdirectories)
  file(GLOB lists CONFIGURE_DEPENDS "*/CMakeLists.txt")
  foreach(list IN LISTS lists)
    get_filename_component(folder "${list}" DIRECTORY)
    add_subdirectory("${folder}")
  endforeach()
endfunction()

set(precompiled_headers
  <subtype/Dialect.h> <mlir/IR/IRMapping.h> <mlir/IR/PatternMatch.h>
  <mlir/Pass/Pass.h> <llvm/ADT/SetVector.h> <llvm/ADT/StringExtras.h>
  <llvm/ADT/StringSet.h> <llvm/ADT/TypeSwitch.h>)
file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/Precompiled.cpp" CONTENT "")
add_library(SubtypePCH OBJECT "${PROJECT_BINARY_DIR}/Precompiled.cpp")
subtype_configure_target(SubtypePCH NO_PCH)
target_precompile_headers(SubtypePCH PRIVATE ${precompiled_headers})
set_target_properties(SubtypePCH PROPERTIES CXX_COMPILER_LAUNCHER "")

# ccache hashes this file in place of the header's image. It can be constant,
# because each object's dependency file lists the headers inside the image.
foreach(suffix IN ITEMS pch gch)
  file(CONFIGURE CONTENT "${precompiled_headers}\n" OUTPUT
    "${PROJECT_BINARY_DIR}/CMakeFiles/SubtypePCH.dir/cmake_pch.hxx.${suffix}.sum")
endforeach()
