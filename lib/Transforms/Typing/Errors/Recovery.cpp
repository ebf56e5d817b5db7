//===- Recovery.cpp - Going on after faulty declarations ------------------===//
//
// Nothing can be checked against declarations that contradict each other. So a
// copy of the module loses each declaration that an error points at, and each
// that mentions a lost one, until the rest are sound. A definition that
// mentions a lost one only loses its body, so that its callers are still
// checked.
//
//===----------------------------------------------------------------------===//

#include "lib/Transforms/Typing/Errors/Recovery.h"

#include "lib/Transforms/Host/Threads.h"
#include "lib/Transforms/Typing/Inference.h"
#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir-dialect/Witnesses/WitnessRewriting.h"

using namespace mlir;
using namespace subtype;

using Mentions = llvm::SetVector<Attribute>;

/// Adds what `op` itself mentions, in the form of a `LostDeclaration`.
static void addMentions(Operation *op, Mentions &mentions) {
  AttrTypeWalker walker;
  walker.addWalk([&](Type type) {
    if (auto named = dyn_cast<ConType>(type))
      mentions.insert(named.getName());
    else if (isForeign(type))
      mentions.insert(TypeAttr::get(type));
  });
  walker.addWalk([&](SymbolRefAttr symbol) {
    mentions.insert(symbol.getRootReference());
  });
  walker.addWalk([&](ConstraintAttr constraint) {
    if (constraint.getKind() == ConstraintKind::Class ||
        constraint.getKind() == ConstraintKind::Overload)
      mentions.insert(constraint.getName());
  });
  walker.walk(op->getAttrDictionary());
  for (Type type : op->getResultTypes())
    walker.walk(type);
  for (Region &region : op->getRegions())
    for (Block &block : region)
      for (Type type : block.getArgumentTypes())
        walker.walk(type);

  if (auto instance = dyn_cast<InstanceOp>(op))
    for (NamedAttribute method : instance.getMethods())
      mentions.insert(method.getName());
  if (!isOwnOp(op))
    mentions.insert(op->getName().getIdentifier());
}

static Mentions getAllMentions(Operation *root) {
  Mentions mentions;
  root->walk([&](Operation *op) { addMentions(op, mentions); });
  return mentions;
}

/// The name by which other ops mention `op`, or null.
static StringAttr getDeclaredName(Operation *op) {
  if (auto scheme = dyn_cast<OpSchemeOp>(op))
    return scheme.getOpNameAttr();
  return op->getAttrOfType<StringAttr>(SymbolTable::getSymbolAttrName());
}

/// Records what definitions may have used of `op` without naming it.
static void recordLoss(Operation *op, std::vector<LostDeclaration> &lost) {
  if (!isa<InstanceOp, CoercionOp, DataOp, StructOp>(op))
    return;
  Mentions head;
  addMentions(op, head);
  if (auto instance = dyn_cast<InstanceOp>(op)) {
    for (NamedAttribute method : instance.getMethods()) {
      head.remove(method.getName());
      head.remove(cast<FlatSymbolRefAttr>(method.getValue()).getAttr());
    }
  }
  lost.emplace_back(head.getArrayRef());
  LostDeclaration &members = lost.emplace_back();
  op->walk([&](Operation *member) {
    if (isa<ConstructorOp, SelectorOp>(member))
      members.push_back(member->getAttr("name"));
  });
}

static void dropBody(DefOp def) {
  Region &body = def.getBody();
  eraseContents(body);
  body.getBlocks().clear();
  OpBuilder builder = OpBuilder::atBlockEnd(&body.emplaceBlock());
  YieldOp::create(builder, def.getLoc(),
                  FailOp::create(builder, def.getLoc(),
                                 UnknownType::get(def.getContext()), "",
                                 Value()));
}

/// Removes what `errors` point at, and all that depends on it. Fails if an
/// error has no op that can be removed.
static LogicalResult prune(ModuleOp module, const DenseSet<Location> &errors,
                           std::vector<LostDeclaration> &lost) {
  llvm::SetVector<Operation *> removed;
  DenseSet<Location> found;
  DenseMap<Attribute, SmallVector<Operation *, 2>> users;
  for (Operation &root : module.getOps()) {
    root.walk([&](Operation *op) {
      if (errors.contains(op->getLoc())) {
        found.insert(op->getLoc());
        removed.insert(&root);
      }
    });
    Mentions mentions = isa<DefOp>(root) ? Mentions() : getAllMentions(&root);
    addMentions(&root, mentions);
    for (Attribute mention : mentions)
      users[mention].push_back(&root);
  }
  if (removed.empty() || found.size() != errors.size())
    return failure();

  DenseSet<Attribute> removedNames, orphans;
  // The list grows as it is read.
  for (size_t index = 0; index < removed.size(); ++index) {
    Operation *op = removed[index];
    if (!op->use_empty())
      return failure();
    removedNames.insert(getDeclaredName(op));
    removed.insert_range(users.lookup(getDeclaredName(op)));
    // The definition of a method has no scheme of its own to be checked
    // against.
    if (isa<InstanceOp, MethodOp>(op))
      op->getAttrDictionary().walk([&](SymbolRefAttr symbol) {
        orphans.insert(symbol.getRootReference());
      });
  }
  for (Operation *op : removed) {
    recordLoss(op, lost);
    op->erase();
  }
  for (auto def : module.getOps<DefOp>())
    if (orphans.contains(def.getSymNameAttr()) ||
        llvm::any_of(getAllMentions(def), [&](Attribute mention) {
          return removedNames.contains(mention);
        }))
      dropBody(def);
  return success();
}

/// As `Bridge::create`, and notes where it reports errors.
static std::unique_ptr<Bridge> createBridge(ModuleOp module,
                                            DenseSet<Location> &errors) {
  errors.clear();
  ThreadDiagnosticHandler observer(module.getContext(),
                                   [&](Diagnostic &diagnostic) {
                                     errors.insert(diagnostic.getLocation());
                                     return failure();
                                   });
  return Bridge::create(module);
}

std::unique_ptr<Bridge> subtype::prepareInference(ModuleOp module,
                                                  GeneratorOptions options) {
  DenseSet<Location> errors;
  if (std::unique_ptr<Bridge> bridge = createBridge(module, errors)) {
    bridge->warnAboutTies();
    return bridge;
  }
  if (module->hasAttr(SubtypeDialect::explicitAttrName))
    return nullptr;

  // Aliases, declarations and the hierarchy each hide the errors of the next.
  OwningOpRef<ModuleOp> rest = module.clone();
  for (unsigned round = 0; round < solver::Limits::recoveryRounds &&
                           succeeded(prune(*rest, errors, options.lost));
       ++round) {
    if (std::unique_ptr<Bridge> bridge = createBridge(*rest, errors)) {
      options.records = false;
      (void)Inference(*rest, *bridge, options).run();
      break;
    }
  }
  eraseContents(rest->getBodyRegion());
  return nullptr;
}
