//===- Specialize.cpp - Which clones to make ------------------------------===//

#include "lib/Transforms/Remarks/Copies.h"
#include "lib/Transforms/Specialize/Specializer.h"
#include "lib/Transforms/Typing/NestedModules.h"
#include "mlir-dialect/IR/OpUtilities.h"
#include "subtype/Passes.h"

namespace subtype {
#define GEN_PASS_DEF_SPECIALIZE
#include "subtype/Passes.h.inc"
} // namespace subtype

using namespace mlir;
using namespace subtype;

/// A larger type or witness, counted as a tree, is not worth a clone.
static constexpr unsigned maxArgumentSize = 512;

/// Polymorphic recursion asks for ever larger types. Ordinary code does so only
/// a few times on its way from the entry point to a leaf.
static constexpr unsigned maxGrowth = 24;

Attribute SchemeArguments::getKey(MLIRContext *context) const {
  SmallVector<Attribute> parts(witnesses.begin(), witnesses.end());
  for (Type type : types)
    parts.push_back(TypeAttr::get(type));
  return ArrayAttr::get(context, parts);
}

/// The size of `type` as a tree, which saturates, as it does for a variable.
unsigned Specializer::getOpenSize(Type type) {
  if (unsigned known = typeSizes.lookup(type))
    return known;
  unsigned size = isa<VarType>(type) ? UINT_MAX : 1;
  for (Type child : getChildren(type))
    size = llvm::SaturatingAdd(size, getOpenSize(child));
  return typeSizes[type] = size;
}

bool Specializer::isKnown(Type type) {
  return getOpenSize(type) <= maxArgumentSize;
}

bool Specializer::isKnown(WitnessAttr witness) {
  return witnesses.isClosed(witness) &&
         witnesses.getSize(witness) <= maxArgumentSize &&
         llvm::all_of(witness.getConclusion().getTypes(),
                      [&](Type type) { return isKnown(type); });
}

bool Specializer::isKnown(const SchemeArguments &arguments) {
  auto known = [&](auto part) { return isKnown(part); };
  return llvm::all_of(arguments.types, known) &&
         llvm::all_of(arguments.witnesses, known);
}

WitnessAttr Specializer::normalize(WitnessAttr witness) {
  witness = witnesses.reduce(witness);
  if (declarations.getPromotions().empty() || !isConversion(witness))
    return witness;
  WitnessAttr &result = normalized[witness];
  if (!result && witnesses.isClosed(witness) && isKnown(getSource(witness)) &&
      isKnown(getTarget(witness)) && hasPromotion(witness)) {
    result = finder.prove(witness.getConclusion(), current->original->getLoc());
    hasFailed |= !result;
  }
  return result ? result : result = witness;
}

bool Specializer::charge(Region &body) {
  // The first clone is free: it usually replaces the original.
  auto [entry, isFirst] = regionSizes.try_emplace(&body, 0);
  unsigned &size = entry->second;
  if (isFirst) {
    body.walk([&](Operation *) { ++size; });
  } else if (size <= budget) {
    budget -= size;
  } else {
    ++numRefused;
    return false;
  }
  ++numClones;
  return true;
}

static SchemeType getScheme(const Declarations &declarations, Operation *op) {
  auto coercion = dyn_cast<CoercionOp>(op);
  return coercion ? coercion.getScheme() : declarations.getSymbolScheme(op);
}

StringAttr Specializer::requestClone(Operation *symbol,
                                     const SchemeArguments &arguments) {
  MLIRContext *context = module.getContext();
  std::pair key(symbol, arguments.getKey(context));
  if (StringAttr known = clones.lookup(key))
    return known;

  Job job{symbol, nullptr, arguments};
  for (Type type : arguments.types)
    job.size = std::max(job.size, getOpenSize(type));
  for (WitnessAttr witness : arguments.witnesses)
    job.size = std::max(job.size, witnesses.getSize(witness));
  job.growth = current->growth + (job.size > current->size);
  if (job.growth > maxGrowth && cloneCounts.lookup(symbol)) {
    ++numRefused;
    return {};
  }
  if (!charge(symbol->getRegion(0)))
    return {};

  StringAttr name;
  do
    name =
        StringAttr::get(context, SymbolTable::getSymbolName(symbol).strref() +
                                     "." + Twine(++cloneCounts[symbol]));
  while (declarations.lookupSymbol(name));

  SchemeType scheme = getScheme(declarations, symbol);
  Type type = Substitution(scheme.getVariables(), arguments.types)
                  .apply(scheme.getBody());
  OpBuilder builder = OpBuilder::atBlockEnd(module.getBody());
  auto original = dyn_cast<DefOp>(symbol);
  job.clone =
      DefOp::create(builder, symbol->getLoc(), name, TypeAttr(),
                    TypeAttr::get(SchemeType::get(context, {}, {}, type)),
                    original ? original.getPureAttr() : UnitAttr(),
                    builder.getStringAttr("private"));
  job.clone->setDiscardableAttrs(symbol->getDiscardableAttrDictionary());
  jobs.push_back(std::move(job));
  return clones[key] = name;
}

void Specializer::keep(Operation *symbol) {
  if (!kept.insert(symbol).second)
    return;
  if (auto instance = dyn_cast<InstanceOp>(symbol)) {
    for (NamedAttribute method : instance.getMethods())
      keep(declarations.lookupSymbol(
          cast<FlatSymbolRefAttr>(method.getValue()).getAttr()));
    for (WitnessAttr super : unpackWitnesses(instance.getSupersAttr()))
      keep(super);
  } else if (auto method = dyn_cast<MethodOp>(symbol)) {
    if (FlatSymbolRefAttr fallback = method.getFallbackAttr())
      keep(declarations.lookupSymbol(fallback.getAttr()));
  } else if (!isa<DataOp, StructOp, ModuleOp>(symbol)) {
    jobs.push_back({symbol, nullptr, {}});
  }
}

void Specializer::keep(WitnessAttr witness) {
  if (!kept.insert(witness.getAsOpaquePointer()).second)
    return;
  if (StringAttr symbol = witness.getSymbol();
      symbol && witness.getKind() != WitnessKind::Promotion)
    keep(declarations.lookupSymbol(symbol));
  for (WitnessAttr premise : witness.getPremises())
    keep(premise);
}

/// Goes breadth first, so that the budget is not all spent on one deep chain.
void Specializer::drain() {
  for (; !jobs.empty(); jobs.pop_front()) {
    Job &job = jobs.front();
    current = &job;
    if (job.clone) {
      cloneBody(*this, job.original->getRegion(0), job.clone.getBody(),
                getScheme(declarations, job.original).getVariables(),
                job.arguments);
      continue;
    }
    if (specializeInPlace(*this, job.original))
      continue;
    for (Region &body : job.original->getRegions()) {
      auto copy = std::make_unique<Region>();
      cloneBody(*this, body, *copy, {}, {});
      newBodies.emplace_back(&body, std::move(copy));
    }
  }
}

LogicalResult Specializer::run() {
  SmallVector<Operation *> roots;
  for (Operation &op : *module.getBody()) {
    auto definition = dyn_cast<DefOp>(op);
    if (definition ? definition.isPublic() : !isOwnOp(&op))
      roots.push_back(&op);
  }
  if (Operation *entry = findEntryPoint(module)) {
    keep(entry);
    drain();
  }
  for (Operation *root : roots)
    keep(root);
  drain();
  for (auto &[body, copy] : newBodies) {
    eraseContents(*body);
    body->takeBody(*copy);
  }
  return failure(hasFailed);
}

FailureOr<SpecializeCounts> subtype::specializeModule(ModuleOp module,
                                                      unsigned budget,
                                                      Destination destination) {
  bool toFunc = destination != Destination::Explicit;
  if (!module->hasAttr(SubtypeDialect::explicitAttrName))
    return emitError(module.getLoc())
           << "specialisation needs explicitly typed IR; run "
              "--subtype-insert-coercions first";
  std::unique_ptr<Bridge> bridge = Bridge::createForAnyStage(module);
  if (!bridge)
    return failure();
  Specializer specializer(module, *bridge, budget, toFunc);
  if (failed(specializer.run()))
    return failure();
  remarkOnCopies(module, *bridge->declarations);
  if (toFunc && failed(convertToFunc(module, destination)))
    return failure();
  return SpecializeCounts{specializer.numClones, specializer.numRefused};
}

namespace {
struct SpecializePass : subtype::impl::SpecializeBase<SpecializePass> {
  using SpecializeBase::SpecializeBase;

  void getDependentDialects(DialectRegistry &registry) const override {
    SpecializeBase::getDependentDialects(registry);
    registerToFuncDialects(registry);
  }

  void runOnOperation() override {
    auto specialize = [&](ModuleOp module) -> LogicalResult {
      FailureOr<SpecializeCounts> counts = specializeModule(
          module, budget, toFunc ? Destination::Func : Destination::Explicit);
      numClones += counts.value_or(SpecializeCounts()).clones;
      numRefused += counts.value_or(SpecializeCounts()).refused;
      return counts;
    };
    if (failed(forEachModule(getOperation(), Stage::Explicit, specialize)))
      signalPassFailure();
  }
};
} // namespace
