add_subtype_unittest(ConversionTests ErasedVerifierTest.cpp
  LINK SubtypeConversion)
