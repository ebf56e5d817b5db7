target_sources(SubtypeTransforms PRIVATE
  BodyCloner.cpp Shapes.cpp Specialize.cpp ToFunc.cpp ToFuncBodies.cpp)
