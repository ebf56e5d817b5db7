target_sources(SubtypeTransforms PRIVATE
  Annotations.cpp
  BindingRules.cpp
  Bridge.cpp
  Check.cpp
  ClientTheory.cpp
  ComputedOps.cpp
  Diagnostics.cpp
  Doubts.cpp
  Effects.cpp
  ExpressionRules.cpp
  ForeignOps.cpp
  Generator.cpp
  GenericFunctions.cpp
  Groups.cpp
  Inference.cpp
  Lifter.cpp
  Literals.cpp
  NestedModules.cpp
  OpRules.cpp
  PassOptions.cpp
  Recovery.cpp
  SchemePatterns.cpp
  SizeBridge.cpp
  TheoryBuilder.cpp
  TypeWriter.cpp
  WitnessFinder.cpp)
target_link_libraries(SubtypeTransforms PUBLIC SubtypeSolver SubtypeSupport)
