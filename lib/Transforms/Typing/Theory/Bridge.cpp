//===- Bridge.cpp - Between a module and the solver -----------------------===//

#include "lib/Transforms/Typing/Theory/Bridge.h"

#include "lib/Solver/Explain/Printer.h"
#include "mlir-dialect/IR/SizedTypes.h"
#include "mlir-dialect/IR/TypeUtilities.h"

using namespace mlir;
using namespace subtype;
using solver::Head;

std::unique_ptr<Bridge> Bridge::create(ModuleOp module) {
  if (module->hasAttr(SubtypeDialect::explicitAttrName)) {
    emitError(module.getLoc()) << "this module already has explicit coercions";
    return nullptr;
  }
  return createForAnyStage(module);
}

std::unique_ptr<Bridge> Bridge::createForAnyStage(ModuleOp module) {
  if (failed(expandAliases(module)))
    return nullptr;
  std::unique_ptr<Bridge> bridge(new Bridge());
  bridge->context = module.getContext();
  bridge->declarations = Declarations::build(module);
  if (!bridge->declarations || failed(bridge->buildTheory(module)))
    return nullptr;
  return bridge;
}

void Bridge::warnAboutTies() {
  for (const solver::Hierarchy::Tie &tie : theory.hierarchy.findTies()) {
    auto getName = [&](Head head) {
      return solver::Printer(theory, solver::Limits::messageWidth, false)
          .print(theory.terms.makeConstructed(head));
    };
    InFlightDiagnostic warning = emitWarning(axiomOps[tie.rejected]->getLoc());
    warning << "two equally short chains of coercions lead from '"
            << getName(tie.lower) << "' to '" << getName(tie.upper)
            << "'; the one that ends here is not used";
    warning.attachNote(axiomOps[tie.chosen]->getLoc())
        << "the one that ends here is declared first; declare a direct "
           "coercion "
           "to choose";
  }
}

void Bridge::writeImpliedSupers() {
  for (auto [op, super] : std::exchange(impliedSupers, {})) {
    SmallVector<Attribute> supers(op.getSupers().getValue());
    supers.push_back(super);
    op.setSupersAttr(ArrayAttr::get(context, supers));
  }
}

/// Spells a constructor with a zero byte in the place of each argument.
static bool makeTemplate(TypeConstructorInterface constructor, size_t arity,
                         std::string &text) {
  std::string result = text,
              placeholder = describe(constructor.getPlaceholder());
  for (; arity != 0; --arity) {
    size_t position = result.rfind(placeholder);
    if (position == std::string::npos)
      return false;
    result.replace(position, placeholder.size(), 1, '\0');
  }
  text = std::move(result);
  return true;
}

solver::Head Bridge::getHead(StringAttr name) {
  solver::Head head = namedHeads.lookup(name);
  if (size_t arity = getTupleArity(name); arity && head == solver::Head::None)
    return theory.terms.getTupleHead(arity);
  return head;
}

solver::Head Bridge::getForeignHead(Type type,
                                    SmallVectorImpl<Type> &arguments) {
  bool isOpaque = opaqueTypes.contains(type);
  if (auto parts = hasSizes && !isOpaque ? splitSizedType(type) : std::nullopt;
      parts && sizedHeads.contains(parts->prototype)) {
    arguments.assign(parts->sizes);
    arguments.append(parts->arguments);
    Head &head = sizedHeads[parts->prototype];
    return head == Head::None ? head = addSizedHead(*parts) : head;
  }

  TypeConstructorInterface constructor;
  if (!isOpaque)
    constructor = getForeignConstructor(type, arguments);
  Type key = constructor ? Type(constructor) : type;
  // A constructor is named by one of its own instances, which may be opaque.
  solver::Head &head =
      (constructor ? foreignConstructors : foreignConstants)[key];
  if (head != solver::Head::None)
    return head;
  solver::Constructor result = {describe(key), {}};
  for (unsigned index = 0; index < arguments.size(); ++index)
    result.variances.push_back(
        solver::Variance(constructor.getVariance(index)));
  if (constructor && makeTemplate(constructor, arguments.size(), result.name))
    result.notation = solver::Notation::Template;
  head = theory.terms.addConstructor(std::move(result));
  sources[head] = {nullptr, key};
  return head;
}

Head Bridge::getOpHead(OperationType op) {
  if (Head known = foreignConstants.lookup(op); known != Head::None)
    return known;
  Head head = theory.terms.addConstructor({op.getOpName().str(), {}});
  foreignConstants[op] = head;
  sources[head] = {nullptr, op};
  bool hasRegions = op.getAttributes().contains(regionsMark);
  selection.declare(
      head, llvm::map_to_vector<2>(op.getSchemes(), [&](SchemeType scheme) {
        return liftOpScheme(scheme, hasRegions);
      }));
  return head;
}

solver::OpScheme Bridge::liftOpScheme(SchemeType scheme, bool hasRegions) {
  solver::OpScheme op = {Lifter(*this, 1).lift(scheme), hasRegions};
  llvm::SetVector<StringAttr> given = getOperandVariables(scheme);
  for (auto [name, variable] :
       llvm::zip_equal(scheme.getVariables(), op.scheme.variables)) {
    theory.terms.pin(variable);
    if (!given.contains(name))
      theory.terms.setInflow(variable, solver::Inflow::None);
  }
  return op;
}
