//===- Overwrites.h - Where data stops being what it was --------*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_ANALYSIS_OVERWRITES_H
#define SUBTYPE_QUALIFIERS_ANALYSIS_OVERWRITES_H

#include "lib/Qualifiers/Analysis/ControlFlow.h"
#include "lib/Qualifiers/Analysis/FlowConstraints.h"
#include "lib/Qualifiers/Analysis/Places.h"
#include "lib/Qualifiers/Models/Config.h"

#include "llvm/ADT/MapVector.h"

namespace subtype::qualifiers {

/// Finds the points of a body after which a place holds nothing of what it held
/// before, as far as one check is concerned: it is overwritten there, found
/// valid, or passed to a function that does either on all of its paths.
class Overwrites {
public:
  Overwrites(const FlowConstraints &flows, const Lattice &lattice)
      : flows(flows), lattice(lattice), bodies(flows.program.bodies.size()) {}

  ControlFlow &getControlFlow(Id body) { return get(body).control; }
  /// The points that discard the data at `path` of `node`. `b[0] = 0` empties
  /// the text at `b` but not that at `b + 1`, so such a point counts only if
  /// `node` itself `isRead`.
  llvm::SmallVector<Id> find(FlowConstraints::Node node, solver::Path path,
                             bool isRead);
  /// Whether `node` points to the same object all through one call.
  bool isInvariant(FlowConstraints::Node node);

private:
  enum Extent : uint8_t {
    Whole,
    /// One pointer, which may be the first of an array.
    Pointer,
    /// The text that starts there.
    Text
  };
  struct Overwrite {
    Id point;
    Extent extent;
    /// The load that gave the pointer which it goes through, or `noId`.
    Id load;
  };
  /// What a function has overwritten whenever it returns.
  struct Effect {
    Value parameter;
    /// From the place up to the parameter.
    llvm::SmallVector<Id, 2> steps;
    Extent extent;
  };
  struct Facts {
    Facts(const Summary &program, const Body &body)
        : body(body), control(body), places(program, body) {}

    /// Whether loading again at `point` would give what `load` has given. After
    /// `old = r->text; r->text = other` it would not.
    bool isCurrent(Id load, Id point);
    bool replaces(const Instruction &instruction, Id cell) const;

    const Body &body;
    ControlFlow control;
    Places places;
    llvm::MapVector<Id, llvm::SmallVector<Overwrite, 1>> overwrites;
    /// Empty while the facts are worked out, which ends recursion.
    std::vector<Effect> effects;
    llvm::DenseMap<std::pair<Id, Id>, bool> currentLoads;
  };

  Facts &get(Id body);
  void addCall(Facts &facts, const Body &body, Id point);
  static void findEffects(Facts &facts, const Body &body);

  const FlowConstraints &flows;
  const Lattice &lattice;
  std::vector<std::unique_ptr<Facts>> bodies;
};

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_ANALYSIS_OVERWRITES_H
