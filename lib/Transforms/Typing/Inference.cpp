//===- Inference.cpp - Typing a whole module ------------------------------===//

#include "lib/Transforms/Typing/Inference.h"

#include "lib/Transforms/Typing/Groups.h"
#include "lib/Transforms/Typing/Rules/ForeignOps.h"
#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir-dialect/IR/TypeUtilities.h"
#include "mlir/Interfaces/FunctionInterfaces.h"

using namespace mlir;
using namespace subtype;

Inference::Inference(ModuleOp module, Bridge &bridge,
                     const GeneratorOptions &options)
    : module(module), entryPoint(findEntryPoint(module)), bridge(bridge),
      effects(module, *bridge.declarations),
      generator(bridge, effects, options), writer(bridge),
      records(options.records), solves(options.solves),
      isFinal(options.isFinal) {}

void Inference::declareImplementation(Operation *owner,
                                      FlatSymbolRefAttr symbol,
                                      SchemeType scheme) {
  auto def = dyn_cast_if_present<DefOp>(
      bridge.declarations->lookupSymbol(symbol.getAttr()));
  if (!def)
    return;
  generator.startGroup(def.getLoc());
  if (declared.contains(def) ||
      (def.getSignature() && *def.getSignature() != scheme)) {
    generator.error(owner->getLoc())
        << "'" << def.getSymName()
        << "' implements a method, which gives it the scheme '"
        << describe(scheme)
        << "'; it cannot have another use or signature that says otherwise";
    return;
  }
  declared[def] =
      generator.declare(generator.getBinding(def), scheme, def, false);
}

void Inference::declareSchemes() {
  Declarations &declarations = *bridge.declarations;
  for (const ClassInfo &info : declarations.getClasses())
    for (MethodOp method : info.methods) {
      if (FlatSymbolRefAttr fallback = method.getFallbackAttr())
        declareImplementation(method, fallback, method.getScheme());
      for (InstanceOp instance : info.instances)
        if (auto symbol = instance.getMethods().getAs<FlatSymbolRefAttr>(
                method.getSymNameAttr()))
          declareImplementation(
              instance, symbol,
              declarations.getImplementationScheme(instance, method));
    }
  for (auto def : module.getOps<DefOp>()) {
    if (!def.getSignature() || declared.contains(def))
      continue;
    generator.startGroup(def.getLoc());
    declared[def] = generator.declare(generator.getBinding(def),
                                      *def.getSignature(), def, true);
  }
}

bool Inference::isEntryPoint(DefOp def) const {
  return def == entryPoint && def.getBody().getNumArguments() == 0;
}

void Inference::inferGroup(ArrayRef<DefOp> group, bool isRecursive) {
  DefOp first = group.front();
  generator.startGroup(first.getLoc());
  if (beforeRoots)
    beforeRoots(SmallVector<Operation *>(group));
  SmallVector<Generator::Member, 1> members;
  for (DefOp def : group) {
    members.push_back(getMember(def));
    hasSharedVariables |= members.back().parameters.empty() && !def.getPure() &&
                          effects.mayHaveEffects(def.getBody());
  }
  std::optional<solver::RuleSet> rules;
  // Whether a public definition has one type must not depend on the rules.
  if (isFinal && llvm::any_of(group, [](DefOp def) { return def.isPublic(); }))
    rules = solver::RuleSet::getAll();
  generator.inferGroup(members, isRecursive, rules);
  if (Operation *culprit = generator.getCulprit();
      culprit && group.size() > 1) {
    // The others may be sound, or have errors of their own.
    SmallVector<DefOp> others(group);
    llvm::erase_if(others, [&](DefOp def) { return def->isAncestor(culprit); });
    if (others.size() < group.size() && solves)
      visitGroups(others);
    return;
  }
  if (solves && group.size() == 1 && isEntryPoint(first) &&
      generator.solver.options.rules.contains(solver::Rule::Satisfy))
    generator.groundEntryPoint(*members.front().binding);
  llvm::append_range(unwritten, group);
}

void Inference::checkRoot(Operation *op) {
  generator.startGroup(op->getLoc());
  if (beforeRoots)
    beforeRoots({});
  if (auto instance = dyn_cast<InstanceOp>(op))
    return generator.checkSupers(instance);
  auto coercion = dyn_cast<CoercionOp>(op);
  if (coercion && !coercion.getBody().empty()) {
    if (!generator.declare(generator.getBinding(op), coercion.getScheme(), op,
                           false))
      return;
  } else if (!declared.lookup(op)) {
    if (!isOwnOp(op) && needsInference(generator, op)) {
      generator.checkForeignRoot(op);
      unwritten.push_back(op);
    }
    return;
  }

  checkGroup(op);
}

Generator::Member Inference::getMember(Operation *op) {
  Region &body = op->getRegion(0);
  return {&generator.getBinding(op), &body, body.getArguments()};
}

void Inference::checkGroup(ArrayRef<Operation *> group) {
  generator.startGroup(group.front()->getLoc());
  if (beforeRoots)
    beforeRoots(group);
  SmallVector<Generator::Member, 1> members;
  for (Operation *op : group) {
    members.push_back(getMember(op));
    declared[op] = false;
  }
  generator.checkGroup(members);
  llvm::append_range(unwritten, group);
}

void Inference::visitGroups(ArrayRef<DefOp> defs) {
  forEachGroup(defs, [&](ArrayRef<DefOp> group, bool isRecursive) {
    SmallVector<DefOp> inferred;
    for (DefOp def : group)
      if (!declared.contains(def))
        inferred.push_back(def);
    if (inferred.size() == group.size())
      return inferGroup(group, isRecursive);
    if (inferred.empty())
      return checkGroup(SmallVector<Operation *>(group));
    for (DefOp def : group)
      generator.getBinding(def).assumeImplied();
    visitGroups(inferred);
  });
}

void Inference::reportOpenParameters() {
  for (auto function : module.getOps<FunctionOpInterface>()) {
    const Type *open = llvm::find_if(function.getArgumentTypes(), isOpen);
    if (!function.isPublic() || open == function.getArgumentTypes().end() ||
        generator.called.contains(function))
      continue;
    generator.startGroup(function.getLoc());
    (isFinal ? generator.error(function.getLoc())
             : emitWarning(function.getLoc()))
        << "no call decides the type of parameter "
        << open - function.getArgumentTypes().begin() << " of public function '"
        << function.getName() << "'; write it, or make the function private";
  }
}

LogicalResult Inference::run() {
  declareSchemes();
  hasSharedVariables = llvm::any_of(module.getOps(), isOpenFunction);
  // A use has to wait for the bodies that decide a scheme: those without a
  // signature, and those that may need a bound that theirs implies.
  SmallVector<DefOp> undecided;
  for (auto def : module.getOps<DefOp>())
    if (!declared.contains(def) || !generator.getBinding(def).implied.empty())
      undecided.push_back(def);
  visitGroups(undecided);
  for (Operation &op : module.getOps())
    checkRoot(&op);
  if (beforeRoots)
    beforeRoots({});
  if (solves)
    reportOpenParameters();
  generator.finishModule(module.getLoc());
  if (generator.hasFailed())
    return failure();
  if (!records)
    return success();

  for (Operation *root : unwritten)
    if (failed(generator.annotations.apply(root, writer, solves)))
      return failure();
  if (solves)
    bridge.writeImpliedSupers();
  return success();
}
