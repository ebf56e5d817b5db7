target_sources(SubtypeTransforms PRIVATE
  Branches.cpp
  CheckedRewrites.cpp
  Threads.cpp)
