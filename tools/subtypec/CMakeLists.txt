add_subtype_tool(subtypec subtypec.cpp DiagnosticPrinter.cpp Driver.cpp
  LINK SubtypeExecution SubtypeFrontend SubtypePipeline SubtypeSupport)
set_source_files_properties(subtypec.cpp PROPERTIES SKIP_PRECOMPILE_HEADERS ON
  COMPILE_DEFINITIONS "SUBTYPE_VERSION=\"${PROJECT_VERSION}\"")
