//===- Flows.h - How qualified data reaches sinks ---------------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_ANALYSIS_FLOWS_H
#define SUBTYPE_QUALIFIERS_ANALYSIS_FLOWS_H

#include "lib/Qualifiers/Analysis/Interface.h"

namespace subtype::qualifiers {

/// Turns bodies into the constraints of one lattice.
///
/// A function pointer points to an object with a cell for each parameter and
/// for the result. Taking a function's address instantiates its scheme on those
/// cells, and an indirect call passes its arguments to them. No call graph for
/// pointers is needed, and a function that takes a callback is polymorphic too.
class FlowInference {
public:
  FlowInference(const Summary &program, const CallGraph &graph,
                const Lattice &lattice);

  void inferGroup(llvm::ArrayRef<Id> group);
  FunctionScheme describe(Id index);

  struct Sink {
    Variable variable;
    unsigned allowed;
    Id site;
    bool isDereference;
  };

  Inference inference;
  std::vector<Sink> sinks;

private:
  /// A parameter that leads to more cells than this is treated as a global, so
  /// that the cost of a call is bounded.
  static constexpr size_t maxInterfaceCells = 96;

  struct Function {
    /// The cells of its interface, for calls within its own group.
    std::vector<Cell> values;
    Interface interface;
  };

  // Each part of a value is made when it is first needed.
  Variable getRead(Cell &cell);
  Variable getWrite(Cell &cell);
  Id getShape(Cell &cell);
  Cell addObject();
  void assign(Cell &target, Cell &source, bool isPointer, Id site = noId);
  void select(Cell &target, Cell &owner, Shapes::Key key);
  void addSink(Variable variable, unsigned allowed, Id site,
               bool isDereference);

  void inferBody(Id index);
  void inferInstruction(const Body &body, const Instruction &instruction);
  void checkDereference(const Instruction &instruction);
  void inferCall(const Body &body, const Instruction &instruction,
                 bool isResultUsed);
  void inferAddress(const Body &body, const Instruction &instruction);

  /// What a call passes for one value of the callee's interface.
  struct Actual {
    Value formal;
    Cell *cell;
    bool isPointer;
  };
  void connect(Id target, llvm::ArrayRef<Actual> actuals, Id site);

  const Summary &program;
  const CallGraph &graph;
  const Lattice &lattice;
  Shapes shapes;
  std::vector<Function> functions;
  llvm::DenseMap<Id, Cell> globals;
  /// Of the current body.
  std::vector<Cell> values;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_ANALYSIS_FLOWS_H
