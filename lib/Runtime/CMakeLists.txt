find_library(SUBTYPE_GC_LIBRARY gc REQUIRED)
find_path(SUBTYPE_GC_INCLUDE_DIR gc/gc.h REQUIRED)

# Programs link this archive with a plain C compiler, whatever this build is
# for, so it is always optimised and never instrumented.
add_library(SubtypeRuntime STATIC
  BFloat.c Collector.c Console.c Limits.c MemRefs.c Objects.c Program.c
  Strings.c)
target_compile_options(SubtypeRuntime PRIVATE -O2 -fno-sanitize=all -fno-lto)
target_compile_definitions(SubtypeRuntime PRIVATE _GNU_SOURCE)
target_include_directories(SubtypeRuntime PRIVATE "${PROJECT_SOURCE_DIR}"
  "${SUBTYPE_GC_INCLUDE_DIR}")
target_include_directories(SubtypeRuntime PUBLIC
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
  $<INSTALL_INTERFACE:include>)
target_link_libraries(SubtypeRuntime PUBLIC "${SUBTYPE_GC_LIBRARY}" m)
set_target_properties(SubtypeRuntime PROPERTIES EXPORT_NAME Runtime)
add_library(Subtype::Runtime ALIAS SubtypeRuntime)
install(TARGETS SubtypeRuntime EXPORT SubtypeTargets ARCHIVE DESTINATION lib)
