//===- Paths.h - Positions within a pointer type ----------------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_FLOW_PATHS_H
#define SUBTYPE_SOLVER_FLOW_PATHS_H

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SmallVector.h"

#include <vector>

namespace subtype::solver {

/// One step from a type to a type within it.
enum class Label : uint32_t {};

enum class LabelKind : uint8_t {
  /// From a pointer to an object to the pointer to one of its fields.
  Field,
  /// A field that is a record at the start of its owner, so that a cast leads
  /// from either to the other.
  Leading,
  /// A field that points to another record like its owner.
  Link,
  /// To all the records that one or more links lead to. With this, a list or a
  /// tree has finitely many paths.
  Linked,
  /// Marks that a `Leading` field stands in for its owner, of which it is only
  /// a part.
  Inside,
  /// From a pointer to a pointer, to what is loaded from it or stored in it.
  Load,
  Store,
  /// From a pointer to a function.
  Parameter,
  Result
};

/// A sequence of labels, outermost first, which ends at the data that the last
/// pointer points to. The empty path is the data of a value itself.
enum class Path : uint32_t { Empty };

/// Makes labels and paths. Equal paths have equal numbers.
///
/// A pointer type has two parts: what can be loaded through it, which is
/// covariant, and what can be stored, which is contravariant. All that ties
/// them together is that what is stored can be loaded. So after
/// `p = c ? a : b`, what `a` holds can be read through `p` and still not
/// through `b`, where unifying the pointers would make them one.
class PathStore {
public:
  static constexpr Label linked{0}, inside{1}, load{2}, store{3}, result{4};

  PathStore();

  /// `owner` is any number that the fields of one record share. For other
  /// labels it is the client's to use.
  Label addLabel(LabelKind kind, uint32_t owner = 0);
  LabelKind getKind(Label label) const { return get(label).kind; }
  uint32_t getOwner(Label label) const { return get(label).owner; }
  bool isField(Label label) const { return getKind(label) <= LabelKind::Link; }

  Path push(Label label, Path rest);
  bool startsWith(Path path, Label label) const {
    return path != Path::Empty && getFirst(path) == label;
  }
  Label getFirst(Path path) const { return get(path).first; }
  Path getRest(Path path) const { return get(path).rest; }
  unsigned getLength(Path path) const { return get(path).length; }
  /// How many pointers the path goes through.
  unsigned getDepth(Path path) const { return get(path).depth; }
  /// Whether the path only selects fields and loads.
  bool isReadable(Path path) const { return get(path).isReadable; }
  /// The part from the first label that leaves the object.
  Path skipFields(Path path) const;

  /// Exchanges `Load` and `Store` where the path first leaves the object.
  Path reverse(Path path);
  /// The paths along which what is seen at `path` can have been put there,
  /// through the same pointer or through one that is loaded from it.
  llvm::SmallVector<Path, 4> getWriters(Path path);

private:
  struct LabelEntry {
    LabelKind kind;
    uint32_t owner;
  };
  struct PathEntry {
    Label first;
    Path rest;
    uint16_t length, depth;
    bool isReadable;
  };
  const LabelEntry &get(Label label) const {
    return labels[static_cast<uint32_t>(label)];
  }
  const PathEntry &get(Path path) const {
    return paths[static_cast<uint32_t>(path)];
  }

  std::vector<LabelEntry> labels;
  std::vector<PathEntry> paths;
  llvm::DenseMap<std::pair<Label, Path>, Path> numbers;
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_FLOW_PATHS_H
