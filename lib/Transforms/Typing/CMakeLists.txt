target_sources(SubtypeTransforms PRIVATE
  Annotations.cpp
  BindingRules.cpp
  Bridge.cpp
  Check.cpp
  Diagnostics.cpp
  Doubts.cpp
  Effects.cpp
  ExpressionRules.cpp
  ForeignOps.cpp
  Generator.cpp
  Groups.cpp
  Inference.cpp
  Lifter.cpp
  PassOptions.cpp
  Recovery.cpp
  SchemePatterns.cpp
  TheoryBuilder.cpp
  TypeWriter.cpp)
target_link_libraries(SubtypeTransforms PUBLIC SubtypeSolver SubtypeSupport)
