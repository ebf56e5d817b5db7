target_sources(SubtypeTransforms PRIVATE CheckedRewrites.cpp Threads.cpp)
