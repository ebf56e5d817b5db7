cmake_minimum_required(VERSION 3.25)
project(Toy LANGUAGES C CXX)

if(SUBTYPE_GIT_URL)
  include(FetchContent)
  FetchContent_Declare(Subtype GIT_REPOSITORY "${SUBTYPE_GIT_URL}"
    GIT_TAG "${SUBTYPE_GIT_TAG}")
  FetchContent_MakeAvailable(Subtype)
else()
  find_package(Subtype 0.1 REQUIRED)
endif()

# Either way, MLIR's targets are there too.
set(includes "$<TARGET_PROPERTY:Subtype::MLIR,INTERFACE_INCLUDE_DIRECTORIES>")
foreach(kind IN ITEMS dialect-decls dialect-defs typedef-decls typedef-defs
                      op-decls op-defs)
  add_custom_command(OUTPUT ${kind}.inc DEPENDS Toy.td COMMAND_EXPAND_LISTS
    COMMAND mlir-tblgen -gen-${kind} "-I$<JOIN:${includes},;-I>"
            "${CMAKE_CURRENT_SOURCE_DIR}/Toy.td" -o ${kind}.inc VERBATIM)
  list(APPEND generated ${kind}.inc)
endforeach()

add_executable(toy Toy.cpp ${generated})
target_include_directories(toy PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(toy PRIVATE Subtype::Pipeline MLIRExecutionEngineShared)
