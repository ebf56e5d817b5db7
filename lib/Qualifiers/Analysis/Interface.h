//===- Interface.h - The shapes in a function's scheme ----------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_ANALYSIS_INTERFACE_H
#define SUBTYPE_QUALIFIERS_ANALYSIS_INTERFACE_H

#include "lib/Qualifiers/Analysis/Shapes.h"

namespace subtype::qualifiers {

/// The cells that a function shares with its callers: those of its parameters
/// and result, and all that these lead to, as far as they are not global. It
/// tells which variable of a caller belongs to which port of the scheme.
class Interface {
public:
  /// Lists the cells that `values`, indexed by value, lead to, and appends a
  /// port for each of their variables.
  void record(llvm::ArrayRef<Cell> values, Shapes &shapes,
              std::vector<Port> &ports);
  /// Keeps only the cells that make a difference to a caller.
  void attach(Id scheme, size_t portCount, const Inference &inference);

  bool isReady() const { return scheme != noId; }
  Id getScheme() const { return scheme; }
  /// The parts that a caller has to supply for `value` are not `noId`.
  const Cell &getNeeds(Value value) const { return roots[value]; }

  /// Instantiates the scheme for a caller's cells, indexed by value.
  void instantiate(llvm::ArrayRef<Cell> values, Id site, Shapes &shapes,
                   Inference &inference) const;

  FunctionScheme::Part describe(Value value, const Shapes &shapes) const;

private:
  /// In these cells, variables are ports and shapes are indices into `nodes`.
  struct Member {
    Id owner;
    Shapes::Key key;
    Cell cell;
  };
  struct Node {
    Id global = noId;
    unsigned references = 0;
  };

  std::vector<Cell> roots;
  /// An owner is always reached before its members.
  std::vector<Member> members;
  std::vector<Node> nodes;
  Id scheme = noId;
  size_t portCount = 0;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_ANALYSIS_INTERFACE_H
