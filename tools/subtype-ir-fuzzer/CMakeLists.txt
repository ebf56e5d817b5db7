add_subtype_fuzzer(subtype-ir-fuzzer subtype-ir-fuzzer.cpp LINK SubtypeTransforms)
