target_sources(SubtypeTransforms PRIVATE Simplify.cpp)
