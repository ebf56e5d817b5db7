//===- Copies.cpp - Conversions that copy a data structure ----------------===//

#include "lib/Transforms/Remarks/Copies.h"

#include "mlir-dialect/Witnesses/WitnessRewriting.h"
#include "mlir/IR/Remarks.h"
#include "llvm/ADT/SetVector.h"

using namespace mlir;
using namespace subtype;

namespace {
class CopyFinder {
public:
  explicit CopyFinder(const Declarations &declarations)
      : declarations(declarations), analysis(declarations) {}

  /// Reports the outermost copies that `witness` makes at `location`.
  void visit(WitnessAttr witness, Location location);

private:
  /// Whether the values of the declared type `name` have no bound on their
  /// size.
  bool isUnbounded(StringAttr name);
  SmallVector<Type> getContents(const TypeInfo &info) const;

  const Declarations &declarations;
  WitnessAnalysis analysis;
  DenseMap<StringAttr, bool> unbounded;
  /// Clones of one definition share its locations.
  DenseSet<std::pair<Location, WitnessAttr>> visited;
};
} // namespace

SmallVector<Type> CopyFinder::getContents(const TypeInfo &info) const {
  SmallVector<Type> parameters, contents;
  for (StringAttr parameter : info.parameters)
    parameters.push_back(VarType::get(parameter));
  auto self = ConType::get(info.name, parameters);
  if (isa<DataOp>(info.op))
    for (ConstructorOp constructor : declarations.getConstructors(info))
      contents.append(declarations.getFieldTypes(constructor, self));
  else if (isa<StructOp>(info.op))
    for (SelectorOp selector : declarations.getSelectors(info))
      contents.push_back(declarations.getFieldType(selector, self));
  else if (auto abstract = dyn_cast<AbstractOp>(info.op);
           abstract && abstract.getRepresentation())
    contents.push_back(*abstract.getRepresentation());
  return contents;
}

bool CopyFinder::isUnbounded(StringAttr name) {
  // The entry is true meanwhile, so a type that leads back to itself counts.
  auto [entry, isNew] = unbounded.try_emplace(name, true);
  if (!isNew)
    return entry->second;
  const TypeInfo *info = declarations.lookupType(name);
  // A function is wrapped and not copied, and a part without variables is kept.
  auto visitPart = [&](Type part) {
    auto named = dyn_cast<ConType>(part);
    if (isa<FnType>(part) ||
        !part.walk([](VarType) { return WalkResult::interrupt(); })
             .wasInterrupted())
      return WalkResult::skip();
    return named && isUnbounded(named.getName()) ? WalkResult::interrupt()
                                                 : WalkResult::advance();
  };
  bool result =
      info && llvm::any_of(getContents(*info), [&](Type content) {
        return content.walk<WalkOrder::PreOrder>(visitPart).wasInterrupted();
      });
  return unbounded[name] = result;
}

void CopyFinder::visit(WitnessAttr witness, Location location) {
  if (!visited.insert({location, witness}).second)
    return;
  auto named = witness.getKind() == WitnessKind::Map
                   ? dyn_cast<ConType>(unfold(getSource(witness)))
                   : nullptr;
  if ((witness.getKind() == WitnessKind::Fix ||
       (named && isUnbounded(named.getName()))) &&
      analysis.alwaysConverts(witness)) {
    remark::analysis(
        location, remark::RemarkOpts::name("copy").category(copyRemarkCategory))
        << "coercing '" + describe(getSource(witness)) + "' to '" +
               describe(getTarget(witness)) + "' copies the whole structure";
    return;
  }
  for (WitnessAttr premise : witness.getPremises())
    visit(premise, location);
}

void subtype::remarkOnCopies(ModuleOp module,
                             const Declarations &declarations) {
  if (!module.getContext()->getRemarkEngine())
    return;
  CopyFinder finder(declarations);
  module.walk([&](Operation *op) {
    if (auto coerce = dyn_cast<CoerceOp>(op))
      finder.visit(coerce.getWitness(), op->getLoc());
    else if (auto use = dyn_cast<InstanceOfOpInterface>(op))
      for (WitnessAttr witness : unpackWitnesses(use.getWitnessesAttr()))
        finder.visit(witness, op->getLoc());
  });
}
