add_subtype_fuzzer(subtype-sub-fuzzer subtype-sub-fuzzer.cpp
  LINK SubtypeFrontend SubtypeSupport SubtypeTransforms)
