target_sources(SubtypeTransforms PRIVATE
  Analysis.cpp
  Entry.cpp
  Implied.cpp
  KnownOps.cpp
  Liveness.cpp
  Mismatches.cpp
  Precision.cpp
  Program.cpp
  Refine.cpp
  Rewrite.cpp
  Trial.cpp
  Typing.cpp
  TypingCache.cpp
  Unknowns.cpp)
