add_subtype_library(SubtypeSupport
  Files.cpp
  Stack.cpp
  Suggestion.cpp
  NO_MLIR)
