# What `cmake --install` and CPack ship, besides the targets.

include(CMakePackageConfigHelpers)

install(DIRECTORY include/ "${PROJECT_BINARY_DIR}/include/" DESTINATION include
  FILES_MATCHING PATTERN *.h PATTERN *.h.inc PATTERN *.td
  PATTERN CMakeFiles EXCLUDE)
# subtypec has the library built in. This copy is for reading.
install(DIRECTORY lib/Frontend/Library/ DESTINATION share/subtype/library
  FILES_MATCHING PATTERN *.sub)
install(DIRECTORY docs/ DESTINATION share/doc/subtype)

set(package_folder lib/cmake/Subtype)
install(EXPORT SubtypeTargets NAMESPACE Subtype:: DESTINATION ${package_folder})
configure_package_config_file(cmake/SubtypeConfig.cmake.in
  package/SubtypeConfig.cmake INSTALL_DESTINATION ${package_folder}
  NO_SET_AND_CHECK_MACRO)
write_basic_package_version_file(package/SubtypeConfigVersion.cmake
  COMPATIBILITY SameMinorVersion)
install(DIRECTORY "${PROJECT_BINARY_DIR}/package/" DESTINATION ${package_folder})

if(PROJECT_IS_TOP_LEVEL)
  set(llvm ${LLVM_VERSION_MAJOR})
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_NAME subtype)
  set(CPACK_PACKAGE_CONTACT "The Subtype project")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # `subtypec build` links against libgc with the system's compiler,
  # subtype-qual reads Clang's headers, and the CMake package finds MLIR's.
  # dpkg-shlibdeps does not name LLVM's own libraries on every run.
  string(JOIN ", " CPACK_DEBIAN_PACKAGE_DEPENDS "gcc | c-compiler" libc6-dev
    libgc-dev libclang-common-${llvm}-dev libmlir-${llvm}-dev llvm-${llvm}-dev
    mlir-${llvm}-tools libllvm${llvm} libmlir-${llvm} libclang-cpp${llvm})
  include(CPack)
endif()
