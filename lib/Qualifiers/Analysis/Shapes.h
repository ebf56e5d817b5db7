//===- Shapes.h - Where in memory the qualifiers sit ------------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_ANALYSIS_SHAPES_H
#define SUBTYPE_QUALIFIERS_ANALYSIS_SHAPES_H

#include "lib/Qualifiers/Analysis/Inference.h"

namespace subtype::qualifiers {

/// The qualified type of a value or of a part of an object.
///
/// A pointer has one qualifier for what is read through it, which is covariant,
/// and one for what is written, which is contravariant. So after `p = c ? a :
/// b` what `a` holds can be read through `p`, and still not through `b`. A
/// scalar uses only `read`.
struct Cell {
  Variable read = noVariable, write = noVariable;
  Id shape = noId;
};

/// The skeleton of the types that qualifiers decorate.
///
/// Declared types cannot serve, because casts and unions defeat them and a
/// recursive struct would be unfolded for ever. A *shape* instead has a cell
/// for each field that the code is seen to use, and two shapes are unified when
/// one pointer can point to both, as in Steensgaard's analysis. All that a
/// global shape leads to is global.
class Shapes {
public:
  /// What a shape has a cell for: a field, by its number, or one of these.
  using Key = uint32_t;
  /// The pointer that the object is.
  static constexpr Key pointerKey = UINT32_MAX;
  /// A value in the interface of the function that the object is.
  static Key getPortKey(Value value) { return pointerKey - value; }

  Shapes(const Summary &program, Inference &inference)
      : program(program), inference(inference) {}

  Id addShape();
  Id find(Id shape);
  void unify(Id first, Id second);
  Cell getCell(Id shape, Key key);
  llvm::ArrayRef<std::pair<Key, Cell>> getCells(Id shape) {
    return nodes[find(shape)].cells;
  }
  bool isField(Key key) const { return key < program.fields.size(); }
  bool isLeading(Key key) const {
    return isField(key) && program.fields[key].kind == FieldKind::Leading;
  }
  std::string getLabel(Key key) const;

  bool isGlobal(Id shape) { return nodes[find(shape)].isGlobal; }
  void makeGlobal(Id shape);
  /// Makes `shape` global if it leads to more than `limit` other cells.
  void limitSize(Id shape, size_t limit);

private:
  struct Node {
    Id parent;
    bool isGlobal = false;
    /// Sorted by key.
    llvm::SmallVector<std::pair<Key, Cell>, 0> cells = {};
  };

  const Summary &program;
  Inference &inference;
  std::vector<Node> nodes;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_ANALYSIS_SHAPES_H
