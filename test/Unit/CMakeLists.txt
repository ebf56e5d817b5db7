# If libc++abi is installed, LLVM's include folder has a <cxxabi.h> that does not
# fit libstdc++. GoogleTest only wants it for nicer type names.
add_compile_definitions(GTEST_HAS_CXXABI_H_=0)

add_subtype_subdirectories()
