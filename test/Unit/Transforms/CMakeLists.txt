add_subtype_unittest(TransformsTests CheckTest.cpp HostTest.cpp RefineTest.cpp
  LINK SubtypeTransforms)
