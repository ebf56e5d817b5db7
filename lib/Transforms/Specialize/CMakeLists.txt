target_sources(SubtypeTransforms PRIVATE
  BodyCloner.cpp CloneLets.cpp Shapes.cpp Specialize.cpp
  ToFunc.cpp ToFuncBodies.cpp)
