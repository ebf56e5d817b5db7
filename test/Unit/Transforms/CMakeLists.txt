add_subtype_unittest(TransformsTests CheckTest.cpp ClientTest.cpp
  HostTest.cpp RefineTest.cpp
  LINK SubtypeTransforms)
