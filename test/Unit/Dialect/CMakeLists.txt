add_subtype_unittest(DialectTests DeclarationsTest.cpp HierarchyTest.cpp
  TypeUtilitiesTest.cpp LINK SubtypeDialect)
