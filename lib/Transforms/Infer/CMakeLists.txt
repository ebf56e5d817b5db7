target_sources(SubtypeTransforms PRIVATE Infer.cpp)
