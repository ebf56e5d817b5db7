cmake_minimum_required(VERSION 3.25)

if(CMAKE_SOURCE_DIR STREQUAL CMAKE_CURRENT_SOURCE_DIR)
  include(cmake/DefaultToolchain.cmake)
endif()

project(Subtype VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Type inference with subtyping and implicit coercions for MLIR")

option(SUBTYPE_ENABLE_ASSERTIONS "Keep assertions in every build type" OFF)
option(SUBTYPE_ENABLE_WERROR "Treat warnings as errors" OFF)
option(SUBTYPE_ENABLE_CCACHE "Compile through ccache if it is installed" ON)
option(SUBTYPE_INCLUDE_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
set(SUBTYPE_SANITIZERS "" CACHE STRING "Value for -fsanitize=, if any")

# A project that embeds this one sees MLIR's targets too.
set(CMAKE_FIND_PACKAGE_TARGETS_GLOBAL ON)
# MLIR_DIR selects another installation. The hint is where Debian puts it.
find_package(MLIR 22.1 REQUIRED CONFIG HINTS /usr/lib/llvm-22/lib/cmake/mlir)
message(STATUS "Using MLIR ${LLVM_PACKAGE_VERSION} from ${MLIR_DIR}")

include(cmake/CompilerOptions.cmake)
include(cmake/AddSubtype.cmake)

add_subdirectory(include/subtype)
add_subdirectory(mlir-dialect)
add_subdirectory(lib)
add_subdirectory(tools)
include(cmake/Package.cmake)

if(SUBTYPE_INCLUDE_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()
