add_subtype_unittest(TransformsTests CheckTest.cpp HostTest.cpp
  LINK SubtypeTransforms)
