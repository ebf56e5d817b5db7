add_subtype_library(SubtypeConversion
  Emit/Closures.cpp
  Emit/CodeBuilder.cpp
  Emit/EmitFunctions.cpp
  Emit/EmitOps.cpp
  Emit/Functions.cpp
  Erase/Conversions.cpp
  Erase/ErasedIR.cpp
  Erase/Eraser.cpp
  Erase/Evidence.cpp
  Erase/Inliner.cpp
  Foreign/Lowering.cpp
  SubtypeToLLVM.cpp
  Target/Layout.cpp
  Target/Positions.cpp
  LINK SubtypeDialect)
