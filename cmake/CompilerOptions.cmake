# Options for every target of this project, and none of a project that embeds it.

include(CheckLinkerFlag)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
# CMake leaves out a folder that the compiler searches by itself, as Clang does
# LLVM's once libc++ is installed there. The loader does not search it.
list(APPEND CMAKE_BUILD_RPATH "${LLVM_LIBRARY_DIR}")
set(CMAKE_INSTALL_RPATH "$ORIGIN/../lib" "${LLVM_LIBRARY_DIR}")

# CMake would give executables -fPIE, which the precompiled header rejects.
set(CMAKE_POSITION_INDEPENDENT_CODE OFF)
add_compile_options(-fPIC -Wall -Wextra -Wno-unused-parameter
  -Wno-missing-field-initializers
  "$<$<COMPILE_LANGUAGE:CXX>:-fno-exceptions;-fvisibility-inlines-hidden>")
if(NOT LLVM_ENABLE_RTTI)
  add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-fno-rtti>)
endif()
if(SUBTYPE_ENABLE_ASSERTIONS)
  add_compile_options(-UNDEBUG)
endif()
if(SUBTYPE_ENABLE_WERROR)
  add_compile_options(-Werror)
endif()
if(SUBTYPE_SANITIZERS)
  add_compile_options(-fsanitize=${SUBTYPE_SANITIZERS}
    -fno-sanitize-recover=all -fno-sanitize=vptr -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${SUBTYPE_SANITIZERS})
endif()

check_linker_flag(CXX -fuse-ld=lld SUBTYPE_HAVE_LLD)
if(SUBTYPE_HAVE_LLD)
  add_link_options(-fuse-ld=lld)
endif()

# Checkouts in different places share objects: paths are made relative, and the
# precompiled header, which holds absolute ones, is known by a checksum instead.
find_program(SUBTYPE_CCACHE ccache)
if(SUBTYPE_ENABLE_CCACHE AND SUBTYPE_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER env
    "CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}" CCACHE_DEPEND=1 CCACHE_PCH_EXTSUM=1
    CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime
    "${SUBTYPE_CCACHE}")
  set(CMAKE_C_COMPILER_LAUNCHER ${CMAKE_CXX_COMPILER_LAUNCHER})
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  # CMake would also name the header's source, by a path that stays absolute.
  set(CMAKE_CXX_COMPILE_OPTIONS_USE_PCH -Xclang -include-pch -Xclang <PCH_FILE>)
endif()
