//===- Effects.cpp - Which bindings have side effects ---------------------===//

#include "lib/Transforms/Typing/Rules/Effects.h"
#include "mlir-dialect/IR/OpUtilities.h"

#include "mlir/Interfaces/SideEffectInterfaces.h"

using namespace mlir;
using namespace subtype;

bool subtype::isForeignEffect(Operation *op) {
  return !isOwnOp(op) && !op->hasTrait<OpTrait::HasRecursiveMemoryEffects>() &&
         !op->hasTrait<OpTrait::IsTerminator>() && !isMemoryEffectFree(op);
}

/// A number, for one, cannot. So it makes no difference to a binding whether it
/// has its own constant or shares one, which `--cse` may change.
static bool mayHoldFunction(Type type) {
  return type
      .walk([](Type part) {
        return isa<SubtypeDialect>(part.getDialect()) ? WalkResult::interrupt()
                                                      : WalkResult::advance();
      })
      .wasInterrupted();
}

Effects::Effects(ModuleOp module, const Declarations &declarations)
    : declarations(declarations) {
  SmallVector<Operation *> pending;
  for (Operation &op : module.getOps()) {
    auto def = dyn_cast<DefOp>(op);
    auto external = dyn_cast<ExternOp>(op);
    if ((external && !external.getPure()) ||
        (!(def && def.getPure()) && op.walk([&](Operation *inner) {
                                        return inner != &op &&
                                                       isForeignEffect(inner)
                                                   ? WalkResult::interrupt()
                                                   : WalkResult::advance();
                                      }).wasInterrupted()))
      pending.push_back(&op);
  }
  if (pending.empty())
    return;

  DenseMap<StringAttr, SmallVector<Operation *>> users;
  for (auto def : module.getOps<DefOp>())
    if (!def.getPure())
      def.walk([&](RefOp ref) {
        StringAttr name = ref.getSymbolAttr().getAttr();
        // Any instance may stand behind a method or an overloaded name.
        if (isa_and_nonnull<MethodOp, OverloadOp>(
                declarations.lookupSymbol(name)))
          pending.push_back(def);
        users[name].push_back(def);
      });
  while (!pending.empty())
    if (Operation *op = pending.pop_back_val(); impure.insert(op).second)
      if (auto name =
              op->getAttrOfType<StringAttr>(SymbolTable::getSymbolAttrName()))
        pending.append(users.lookup(name));
}

/// Some function that `region` can get hold of may have an effect.
bool Effects::mayReachEffects(Region &region) const {
  return region
      .walk([&](Operation *op) {
        bool captures = llvm::any_of(op->getOperands(), [&](Value operand) {
          return !region.isAncestor(operand.getParentRegion()) &&
                 mayHoldFunction(operand.getType());
        });
        bool isImpure = isForeignEffect(op);
        if (auto ref = dyn_cast<RefOp>(op)) {
          Operation *symbol =
              declarations.lookupSymbol(ref.getSymbolAttr().getAttr());
          isImpure = impure.contains(symbol) ||
                     isa_and_nonnull<MethodOp, OverloadOp>(symbol);
        }
        return captures || isImpure ? WalkResult::interrupt()
                                    : WalkResult::advance();
      })
      .wasInterrupted();
}

bool Effects::mayHaveEffects(Region &region) const {
  if (impure.empty())
    return false;
  bool hasCall = false;
  WalkResult result = region.walk<WalkOrder::PreOrder>([&](Operation *op) {
    if (isa<LambdaOp>(op))
      return WalkResult::skip();
    hasCall |= isa<ApplyOp>(op);
    return isForeignEffect(op) ? WalkResult::interrupt()
                               : WalkResult::advance();
  });
  return result.wasInterrupted() || (hasCall && mayReachEffects(region));
}

bool subtype::isValue(Region &region) {
  return llvm::all_of(region.getOps(), [](Operation &op) {
    return isa<LambdaOp, RefOp, InstantiateOp, AscribeOp, YieldOp>(op);
  });
}
