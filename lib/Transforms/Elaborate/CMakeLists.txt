target_sources(SubtypeTransforms PRIVATE Elaborate.cpp)
