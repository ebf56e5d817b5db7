//===- OpRules.h - Typing an op that has a scheme ---------------*- C++ -*-===//

#ifndef SUBTYPE_TRANSFORMS_TYPING_RULES_OPRULES_H
#define SUBTYPE_TRANSFORMS_TYPING_RULES_OPRULES_H

#include "lib/Transforms/Typing/Annotations.h"

namespace subtype {

class Generator;

/// Types the ops of other dialects that have schemes.
///
/// If the types of the operands are known, the op's instance is found at once,
/// before any use can have a say, and is remembered for the next such op.
/// Otherwise the scheme is instantiated with pinned variables, which the solver
/// keeps at their least solution.
class OpRules {
public:
  explicit OpRules(Generator &generator) : generator(generator) {}

  void visit(mlir::Operation *op, const OpSchemes &schemes);
  /// Starts on other definitions. They cannot share the `subtype.require` ops
  /// of the earlier ones, so each known instance is recorded again when next
  /// used.
  void startGroup() { ++group; }

private:
  using Terms = llvm::SmallVector<solver::Term, 4>;

  /// The schemes of one kind of op, in the solver's form.
  struct Lifted {
    llvm::SmallVector<solver::OpScheme, 1> schemes;
    /// Each variable is decided by the operands.
    bool followsOperands = true;
  };
  /// The scheme and the types that an op runs at, for given operand types.
  struct Known {
    SchemeType scheme;
    Annotations::Instance instance;
    unsigned lastGroup = 0;
  };

  const Lifted *lift(const OpSchemes &schemes, mlir::Location location);
  /// `written` has the type of each result that must be exact, or none. Returns
  /// null if the op has no one instance.
  Known *findKnown(mlir::Operation *op, const OpSchemes &schemes,
                   const Lifted &lifted, const Terms &operands,
                   const Terms &written);
  solver::Term instantiate(mlir::Operation *op, const OpSchemes &schemes,
                           const Lifted &lifted, const Terms &operands,
                           const Terms &written);
  void visitRegion(mlir::Region &region, solver::Term type);

  Generator &generator;
  llvm::DenseMap<const OpSchemes *, std::unique_ptr<Lifted>> liftedSchemes;
  /// By the schemes, the operands and the written results. The keys live in
  /// `allocator`.
  llvm::DenseMap<std::pair<const OpSchemes *, llvm::ArrayRef<solver::Term>>,
                 Known>
      known;
  llvm::BumpPtrAllocator allocator;
  unsigned group = 1;
};

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_TYPING_RULES_OPRULES_H
