# Clang's own package file would insist on its static libraries.
find_library(SUBTYPE_CLANG_LIBRARY clang-cpp REQUIRED HINTS "${LLVM_LIBRARY_DIR}")

# Summaries: all that the plugin and the checks share.
add_subtype_library(SubtypeSummary
  Summary/Bytecode.cpp
  Summary/Link.cpp
  Summary/Liveness.cpp
  Summary/Summary.cpp
  Summary/Suppressions.cpp
  NO_PCH LINK SubtypeSupport)

# All that depends on Clang's AST.
add_subtype_library(SubtypeExtract
  Extract/BodyBuilder.cpp
  Extract/Branches.cpp
  Extract/Expressions.cpp
  Extract/Extract.cpp
  Extract/Locals.cpp
  Extract/Objects.cpp
  Extract/RawTokens.cpp
  Extract/Settings.cpp
  Extract/Signatures.cpp
  Extract/Slots/Borrows.cpp
  Extract/Slots/HiddenText.cpp
  Extract/Slots/Overlap.cpp
  Extract/Slots/Overloads.cpp
  Extract/Slots/Resolutions.cpp
  Extract/Slots/SlotDemands.cpp
  Extract/Slots/Slots.cpp
  Extract/Slots/TextUses.cpp
  Extract/Statements.cpp
  Extract/SummaryBuilder.cpp
  NO_MLIR LINK SubtypeSummary "${SUBTYPE_CLANG_LIBRARY}")

add_subtype_library(SubtypeQualifiers
  Analysis/CallGraph.cpp
  Analysis/ControlFlow.cpp
  Analysis/Dispatch.cpp
  Analysis/Executables.cpp
  Analysis/FlagFilter.cpp
  Analysis/Flags.cpp
  Analysis/FlowConstraints.cpp
  Analysis/Inference.cpp
  Analysis/Overwrites.cpp
  Analysis/Places.cpp
  Analysis/Returns.cpp
  Analysis/Timeline.cpp
  Analysis/Writes.cpp
  Checks/ConstCheck.cpp
  Checks/FlowCheck.cpp
  Checks/FlowNotes.cpp
  Checks/FlowSchemes.cpp
  Checks/FlowSearch.cpp
  Checks/Obstacles.cpp
  Checks/PossibleFlows.cpp
  Models/Config.cpp
  Models/ConfigYAML.cpp
  Models/Format.cpp
  Models/IdleConfig.cpp
  Models/ModelExpander.cpp
  Models/Modelling.cpp
  Models/Shells.cpp
  Models/Variants.cpp
  Report/Baseline.cpp
  Report/EmitSchemes.cpp
  Report/Fingerprints.cpp
  Report/Fixes.cpp
  Report/Report.cpp
  Report/Sarif.cpp
  Report/Sources.cpp
  NO_PCH LINK SubtypeDialect SubtypeSolver SubtypeSummary
              "${SUBTYPE_CLANG_LIBRARY}")

# The models are compiled in, so that the tool runs wherever it is copied to.
set(models "")
foreach(name IN ITEMS libc.yaml posix.yaml std.yaml libraries.yaml)
  file(READ Models/${name} text)
  string(APPEND models "{\"${name}\", R\"yaml(${text})yaml\"},\n")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Models/${name})
  install(FILES Models/${name} DESTINATION share/subtype/models)
endforeach()
file(CONFIGURE OUTPUT ShippedModels.inc CONTENT "@models@" @ONLY)
target_include_directories(SubtypeQualifiers PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
