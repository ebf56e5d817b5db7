add_subtype_library(SubtypeSupport
  Dependencies.cpp
  Files.cpp
  Stack.cpp
  Suggestion.cpp
  NO_MLIR)
