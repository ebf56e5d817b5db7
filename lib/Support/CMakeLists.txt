add_subtype_library(SubtypeSupport
  Decoding.cpp
  Dependencies.cpp
  Files.cpp
  Probe.cpp
  Stack.cpp
  Suggestion.cpp
  NO_MLIR)
