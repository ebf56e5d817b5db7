target_sources(SubtypeTransforms PRIVATE Normalize.cpp)
