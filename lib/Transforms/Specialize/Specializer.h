//===- Specializer.h - Cloning for known types and witnesses ----*- C++ -*-===//
//
// Specialisation is partial evaluation of everything that is static in explicit
// IR. A use is *known* if its type arguments have no variables and its
// witnesses no operands. The `Specializer` gives each known use of a definition
// a clone; a `BodyCloner` fills one body, and does the same for `subtype.let`.
//
// Originals stay in the module, for the uses that are not known or are refused.
// Clones are always made from the bodies that the pass was given.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_TRANSFORMS_SPECIALIZE_SPECIALIZER_H
#define SUBTYPE_TRANSFORMS_SPECIALIZE_SPECIALIZER_H

#include "lib/Transforms/Typing/Theory/WitnessFinder.h"
#include "mlir-dialect/Witnesses/WitnessRewriting.h"
#include "llvm/ADT/DenseSet.h"

#include <deque>

namespace subtype {

/// What a use supplies for the variables and constraints of a scheme.
struct SchemeArguments {
  llvm::SmallVector<mlir::Type> types;
  llvm::SmallVector<WitnessAttr> witnesses;

  bool empty() const { return types.empty() && witnesses.empty(); }
  /// An attribute that is the same for equal arguments.
  mlir::Attribute getKey(mlir::MLIRContext *context) const;
};

/// Decides which clones a module gets within the budget, and makes each once:
/// all uses of `@twice` at the same types and witnesses share one.
class Specializer {
public:
  /// `isTotal` prepares for `convertToFunc`: even conversions that do nothing
  /// are taken apart, and no `subtype.delay` is made.
  Specializer(mlir::ModuleOp module, Bridge &bridge, unsigned budget,
              bool isTotal)
      : declarations(*bridge.declarations), witnesses(declarations),
        isTotal(isTotal), module(module), finder(bridge), budget(budget) {}

  mlir::LogicalResult run();

  /// Removes the detours from `witness`. Promotions need not commute, so a
  /// known conversion with one is proved afresh: it then takes the same way,
  /// whichever witnesses it was put together from.
  WitnessAttr normalize(WitnessAttr witness);

  bool isKnown(mlir::Type type);
  bool isKnown(WitnessAttr witness);
  bool isKnown(const SchemeArguments &arguments);

  /// Returns the clone of a definition or a coercion for a known use, or null
  /// if that is beyond the budget.
  mlir::StringAttr requestClone(mlir::Operation *symbol,
                                const SchemeArguments &arguments);
  /// Pays for one more clone of `body`, if the budget allows.
  bool charge(mlir::Region &body);
  /// Notes that an original is still used, so its own body gets specialised.
  void keep(mlir::Operation *symbol);
  void keep(WitnessAttr witness);

  const Declarations &declarations;
  WitnessAnalysis witnesses;
  const bool isTotal;
  unsigned numClones = 0, numRefused = 0;
  bool hasFailed = false;

private:
  /// A body that is waiting to be copied.
  struct Job {
    mlir::Operation *original;
    /// Null if the original itself gets the new body.
    DefOp clone;
    SchemeArguments arguments;
    /// How often the arguments grew along the chain of clones that asked for
    /// this one. Polymorphic recursion would let them grow for ever.
    unsigned growth = 0;
    /// The size of `arguments` as trees.
    unsigned size = 0;
  };
  void drain();
  unsigned getOpenSize(mlir::Type type);

  mlir::ModuleOp module;
  WitnessFinder finder;
  unsigned budget;
  std::deque<Job> jobs;
  const Job *current = nullptr;
  llvm::DenseMap<std::pair<mlir::Operation *, mlir::Attribute>,
                 mlir::StringAttr>
      clones;
  llvm::DenseMap<mlir::Operation *, unsigned> cloneCounts;
  llvm::DenseMap<mlir::Region *, unsigned> regionSizes;
  llvm::DenseMap<mlir::Type, unsigned> typeSizes;
  llvm::DenseMap<WitnessAttr, WitnessAttr> normalized;
  llvm::DenseSet<const void *> kept;
  llvm::SmallVector<std::pair<mlir::Region *, std::unique_ptr<mlir::Region>>>
      newBodies;
};

/// Fills `target` with a specialised copy of `source`. Unless `arguments` is
/// empty, it replaces `variables` and the witness parameters of `source`.
void cloneBody(Specializer &specializer, mlir::Region &source,
               mlir::Region &target, llvm::ArrayRef<mlir::StringAttr> variables,
               const SchemeArguments &arguments);

/// Specialises an op of another dialect without copying it, if it holds nothing
/// of ours but coercions and their like. Returns whether it does.
bool specializeInPlace(Specializer &specializer, mlir::Operation *root);

/// Where specialisation takes a module.
enum class Destination : uint8_t {
  /// It stays in the dialect.
  Explicit,
  /// To `func` and `scf`. A program with an entry point does not need its other
  /// public definitions, so one that cannot go is only warned about.
  Func,
  /// The same, with every public definition.
  WholeFunc
};

/// How many clones were made, and how many uses were refused one.
struct SpecializeCounts {
  unsigned clones = 0, refused = 0;
};

/// The work of `--subtype-specialize`, without nested modules.
mlir::FailureOr<SpecializeCounts> specializeModule(mlir::ModuleOp module,
                                                   unsigned budget,
                                                   Destination destination);

/// Replaces the definitions of a specialised module by `func.func` ops, and
/// erases its declarations.
mlir::LogicalResult convertToFunc(mlir::ModuleOp module,
                                  Destination destination);
void registerToFuncDialects(mlir::DialectRegistry &registry);

} // namespace subtype

#endif // SUBTYPE_TRANSFORMS_SPECIALIZE_SPECIALIZER_H
