target_sources(SubtypeTransforms PRIVATE Copies.cpp)
