add_subtype_library(SubtypeSyntax NO_MLIR
  Syntax/Lexer.cpp
  Syntax/ParseDeclarations.cpp
  Syntax/ParseExpressions.cpp
  Syntax/ParseTypes.cpp
  Syntax/Parser.cpp)

set(library
  Prelude/Basics.sub
  Prelude/Numbers.sub
  Prelude/Lists.sub
  Prelude/Text.sub
  Prelude/Commands.sub
  Prelude/Objects.sub
  Index.sub
  Db.sub
  Form.sub
  State.sub)
list(TRANSFORM library PREPEND Library/ OUTPUT_VARIABLE library_paths)
set(embedded "${CMAKE_CURRENT_BINARY_DIR}/LibraryFiles.cpp")
add_custom_command(OUTPUT "${embedded}"
  COMMAND "${CMAKE_COMMAND}" "-DFILES=${library}" "-DOUTPUT=${embedded}"
          -P "${CMAKE_CURRENT_SOURCE_DIR}/Library/Embed.cmake"
  DEPENDS ${library_paths} Library/Embed.cmake
  COMMENT "Embedding the .sub library" VERBATIM)
set_source_files_properties("${embedded}" PROPERTIES SKIP_PRECOMPILE_HEADERS ON)

add_subtype_library(SubtypeFrontend
  Frontend.cpp
  Literals.cpp
  Lower/Deriving.cpp
  Lower/EmitMatch.cpp
  Lower/LowerClasses.cpp
  Lower/LowerCoercions.cpp
  Lower/LowerTypes.cpp
  Lower/LowerValues.cpp
  Lower/Lowering.cpp
  Lower/Primitives.cpp
  Lower/TermEmitter.cpp
  Resolve/Bindings.cpp
  Resolve/DecisionTree.cpp
  Resolve/Declare.cpp
  Resolve/Monadic.cpp
  Resolve/Operators.cpp
  Resolve/Program.cpp
  Resolve/ResolveBindings.cpp
  Resolve/ResolveCommands.cpp
  Resolve/ResolveExpressions.cpp
  Resolve/ResolveLets.cpp
  Resolve/Terms.cpp
  Resolve/Types.cpp
  "${embedded}"
  LINK SubtypeDialect SubtypeSupport SubtypeSyntax)
