target_sources(SubtypeTransforms PRIVATE
  BodyCloner.cpp CloneLets.cpp ShapeUniquer.cpp Specialize.cpp
  ToFunc.cpp ToFuncBodies.cpp)
