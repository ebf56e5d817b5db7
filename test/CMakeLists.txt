find_program(SUBTYPE_LIT NAMES lit llvm-lit REQUIRED NAMES_PER_DIR
  HINTS "${LLVM_TOOLS_BINARY_DIR}")
configure_file(lit.site.cfg.py.in lit.site.cfg.py @ONLY)
add_test(NAME lit COMMAND "${SUBTYPE_LIT}" -sv "${CMAKE_CURRENT_BINARY_DIR}")

find_package(GTest CONFIG)
if(GTest_FOUND)
  add_subdirectory(Unit)
else()
  message(WARNING "GoogleTest is not installed, so unit tests are left out")
endif()
