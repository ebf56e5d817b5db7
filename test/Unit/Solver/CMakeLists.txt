add_subtype_unittest(SubtypeSolverTests
  DomainTest.cpp
  FlowTest.cpp
  HierarchyTest.cpp
  MonotoneSystemTest.cpp
  OracleTest.cpp
  Problem.cpp
  PropagationTest.cpp
  SolverTest.cpp
  NO_MLIR LINK SubtypeSolver)
