add_subtype_library(SubtypeConversion
  Closures.cpp CodeBuilder.cpp Conversions.cpp EmitFunctions.cpp EmitOps.cpp
  ErasedIR.cpp Eraser.cpp Evidence.cpp Foreign.cpp Functions.cpp Inliner.cpp
  Layout.cpp Positions.cpp SubtypeToLLVM.cpp
  LINK SubtypeDialect)
