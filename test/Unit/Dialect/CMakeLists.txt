add_subtype_unittest(DialectTests DeclarationsTest.cpp HierarchyTest.cpp
  InvariantsTest.cpp
  TypeUtilitiesTest.cpp LINK SubtypeDialect)
