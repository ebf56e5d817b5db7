//===- InsertCoercions.cpp - Making witnesses explicit --------------------===//
//
// Inference leaves every subsumption in a `subtype.ascribe` and every scheme on
// its binding, so nothing is left to solve. Each obligation is proved from the
// constraints of the enclosing schemes, and the proof is the code (Dekker,
// section 5.7).
//
//===----------------------------------------------------------------------===//

#include "lib/Solver/Domains/Instances.h"
#include "lib/Solver/Explain/Printer.h"
#include "lib/Transforms/Typing/PassOptions.h"
#include "lib/Transforms/Typing/TypeWriter.h"
#include "mlir-dialect/IR/TypeUtilities.h"
#include "subtype/Passes.h"
#include "llvm/ADT/SetVector.h"

namespace subtype {
#define GEN_PASS_DEF_INSERTCOERCIONS
#include "subtype/Passes.h.inc"
} // namespace subtype

using namespace mlir;
using namespace subtype;
using solver::Proof;
using solver::ProofRule;
using solver::Term;

namespace {
class Elaborator {
public:
  explicit Elaborator(Bridge &bridge)
      : bridge(bridge), declarations(*bridge.declarations),
        prover(bridge.theory), writer(bridge), builder(bridge.context) {}

  LogicalResult elaborateRoot(Operation *op);

private:
  LogicalResult elaborate(Operation *op);
  /// Gives `region` a witness parameter for each of `assumptions`.
  LogicalResult elaborate(Region &region, ArrayRef<ConstraintAttr> assumptions);
  LogicalResult elaborateAscription(AscribeOp op);
  LogicalResult elaborateUse(InstanceOfOpInterface op);
  LogicalResult elaborateClassScope(Operation *op, Type classType,
                                    StringAttr className, StringAttr variable);
  LogicalResult elaborateSupers(InstanceOp instance);
  SchemeType getUsedScheme(Operation *op);
  LogicalResult verifyInferred(Type type, Location location);

  void assume(ArrayRef<ConstraintAttr> assumptions);
  /// Returns null after reporting that there is no proof.
  WitnessAttr prove(ConstraintAttr goal, Location location);
  WitnessAttr convert(const Proof *proof);
  WitnessAttr convertAxiom(const Proof *proof, ArrayRef<WitnessAttr> premises);
  /// Returns the witness operands of the proofs since the last call.
  SmallVector<Value> takeOperands();

  Bridge &bridge;
  Declarations &declarations;
  solver::Prover prover;
  TypeWriter writer;
  OpBuilder builder;
  /// Makes each type variable of the current definition an arbitrary type.
  std::optional<Lifter> lifter;
  /// The witness parameter for each assumption; empty for an instance.
  SmallVector<Value> parameters;
  llvm::SetVector<unsigned> usedAssumptions;
  DenseMap<const Proof *, WitnessAttr> converted;
  DenseSet<Type> verifiedTypes;
};
} // namespace

static WitnessKind getKind(ProofRule rule) {
  switch (rule) {
  case ProofRule::Assumption:
    return WitnessKind::Param;
  case ProofRule::Identity:
    return WitnessKind::Identity;
  case ProofRule::Compose:
    return WitnessKind::Compose;
  case ProofRule::Axiom:
    return WitnessKind::Upcast;
  case ProofRule::Map:
    return WitnessKind::Map;
  case ProofRule::MapRow:
    return WitnessKind::MapRow;
  case ProofRule::MapVariable:
    return WitnessKind::MapVariable;
  case ProofRule::Saturate:
    return WitnessKind::Saturate;
  case ProofRule::Abstract:
    return WitnessKind::Abstract;
  case ProofRule::Fix:
    return WitnessKind::Fix;
  case ProofRule::Recur:
    return WitnessKind::Recur;
  case ProofRule::Matched:
    return WitnessKind::Matched;
  case ProofRule::Instance:
    return WitnessKind::Instance;
  case ProofRule::Super:
    return WitnessKind::Super;
  case ProofRule::Transport:
    return WitnessKind::Transport;
  case ProofRule::Declared:
    return WitnessKind::Declared;
  case ProofRule::Inherit:
    return WitnessKind::Inherit;
  case ProofRule::Overload:
    return WitnessKind::Overload;
  }
  llvm_unreachable("unknown rule");
}

WitnessAttr Elaborator::convertAxiom(const Proof *proof,
                                     ArrayRef<WitnessAttr> premises) {
  MLIRContext *context = bridge.context;
  Operation *declaration = bridge.axiomOps[proof->index];
  ConstraintAttr conclusion = writer.write(proof->conclusion);
  if (auto coercion = dyn_cast<CoercionOp>(declaration))
    return WitnessAttr::get(context, WitnessKind::Coercion, conclusion,
                            premises, coercion.getSymNameAttr(),
                            writer.write(proof->typeArguments), 0);
  if (!isa<InstanceOp>(declaration))
    return WitnessAttr::get(context, WitnessKind::Upcast, conclusion, {},
                            nullptr, {}, 0);

  // An instance of a variant or record class relates constructors.
  ArrayRef<Type> match = premises.front().getConclusion().getTypes();
  bool isVariant =
      ClassOp(declarations.lookupClass(cast<ConType>(match[1]).getName())->op)
          .getKind() == ClassKind::Variant;
  auto matched =
      WitnessAttr::get(context, WitnessKind::Matched,
                       ConstraintAttr::getSubtype(match[isVariant ? 1 : 0],
                                                  match[isVariant ? 0 : 1]),
                       premises, nullptr, {}, 0);
  if (matched.getConclusion() == conclusion)
    return matched;
  return WitnessAttr::get(context, WitnessKind::Saturate, conclusion, matched,
                          nullptr, {}, 0);
}

WitnessAttr Elaborator::convert(const Proof *proof) {
  if (WitnessAttr known = converted.lookup(proof))
    return known;
  SmallVector<WitnessAttr> premises;
  for (const Proof *premise : proof->premises)
    premises.push_back(convert(premise));
  if (proof->rule == ProofRule::Axiom)
    return converted[proof] = convertAxiom(proof, premises);

  unsigned index = proof->index;
  StringAttr symbol;
  if (proof->rule == ProofRule::Assumption && !parameters.empty()) {
    usedAssumptions.insert(index);
    index = llvm::find(usedAssumptions, index) - usedAssumptions.begin();
  } else if (proof->rule == ProofRule::Instance ||
             proof->rule == ProofRule::Overload) {
    symbol =
        SymbolTable::getSymbolName(bridge.instanceOps[std::exchange(index, 0)]);
  }
  return converted[proof] =
             WitnessAttr::get(bridge.context, getKind(proof->rule),
                              writer.write(proof->conclusion), premises, symbol,
                              writer.write(proof->typeArguments), index);
}

WitnessAttr Elaborator::prove(ConstraintAttr goal, Location location) {
  solver::Constraint lifted = lifter->lift(goal);
  if (const Proof *proof = prover.prove(lifted))
    return convert(proof);
  std::string text =
      solver::Printer(bridge.theory, solver::Printer::messageWidth, true)
          .print(lifted);
  if (prover.hasReachedLimit())
    emitError(location) << "the witness for '" << text
                        << "' is too large: the limit is a depth of "
                        << solver::Limits::witnessDepth;
  else
    emitError(location) << "found no witness for '" << text
                        << "' among the constraints in scope";
  return nullptr;
}

SmallVector<Value> Elaborator::takeOperands() {
  SmallVector<Value> operands;
  for (unsigned index : usedAssumptions)
    operands.push_back(parameters[index]);
  usedAssumptions.clear();
  converted.clear();
  return operands;
}

void Elaborator::assume(ArrayRef<ConstraintAttr> assumptions) {
  SmallVector<solver::Constraint, 0> lifted;
  for (ConstraintAttr assumption : assumptions)
    lifted.push_back(lifter->lift(assumption));
  prover.push(lifted);
}

LogicalResult Elaborator::verifyInferred(Type type, Location location) {
  if (isa<UnknownType>(type))
    return emitError(location)
           << "this has no type yet; run --subtype-infer first";
  if (!verifiedTypes.insert(type).second)
    return success();
  return isa<SchemeType>(type)
             ? declarations.verifyType(type, location)
             : declarations.verifyTypeArgument(type, location);
}

LogicalResult Elaborator::elaborateAscription(AscribeOp op) {
  Value result = op.getInput();
  if (failed(verifyInferred(result.getType(), op.getLoc())) ||
      failed(verifyInferred(op.getType(), op.getLoc())))
    return failure();
  WitnessAttr witness = prove(
      ConstraintAttr::getSubtype(result.getType(), op.getType()), op.getLoc());
  if (!witness)
    return failure();
  SmallVector<Value> operands = takeOperands();
  // Two spellings of a recursive type still need an op between them.
  if (result.getType() != op.getType()) {
    builder.setInsertionPoint(op);
    result = CoerceOp::create(builder, op.getLoc(), op.getType(), result,
                              witness, operands);
  }
  op.replaceAllUsesWith(result);
  op.erase();
  return success();
}

SchemeType Elaborator::getUsedScheme(Operation *op) {
  if (auto ref = dyn_cast<RefOp>(op)) {
    Operation *symbol =
        declarations.lookupSymbol(ref.getSymbolAttr().getAttr());
    return symbol ? declarations.getSymbolScheme(symbol) : nullptr;
  }
  if (isa<InstantiateOp>(op))
    return dyn_cast<SchemeType>(op->getOperand(0).getType());
  return declarations.getMemberScheme(op);
}

LogicalResult Elaborator::elaborateUse(InstanceOfOpInterface op) {
  SchemeType scheme = getUsedScheme(op);
  SmallVector<Type> arguments;
  if (ArrayAttr written = op.getTypeArgumentsAttr())
    llvm::append_range(arguments, written.getAsValueRange<TypeAttr>());
  if (!scheme || scheme.getVariables().size() != arguments.size())
    return emitError(op.getLoc())
           << "this use is not instantiated yet; run --subtype-infer first";
  if (scheme.getConstraints().empty())
    return success();
  if (failed(verifyInferred(scheme, op.getLoc())) ||
      llvm::any_of(arguments, [&](Type type) {
        return failed(verifyInferred(type, op.getLoc()));
      }))
    return failure();
  Substitution substitution(scheme.getVariables(), arguments);
  SmallVector<Attribute> witnesses;
  for (ConstraintAttr constraint : scheme.getConstraints())
    if (!witnesses.emplace_back(
            prove(substitution.apply(constraint), op.getLoc())))
      return failure();
  op.setWitnessesAttr(builder.getArrayAttr(witnesses));
  op->insertOperands(op->getNumOperands(), takeOperands());
  return success();
}

LogicalResult Elaborator::elaborateClassScope(Operation *op, Type classType,
                                              StringAttr className,
                                              StringAttr variable) {
  const ClassInfo *info = declarations.lookupClass(className);
  auto named = dyn_cast<ConType>(classType);
  if (failed(verifyInferred(classType, op->getLoc())))
    return failure();
  if (!info || !named || named.getName() != className)
    return emitError(op->getLoc())
           << "expected the type of class '" << className.getValue()
           << "', but found '" << describe(classType) << "'";
  return elaborate(
      op->getRegion(0),
      ConstraintAttr::getMatch(
          VarType::get(variable),
          ConType::get(className, named.getArguments().take_front(
                                      info->variances.size() - 1))));
}

LogicalResult Elaborator::elaborate(Region &region,
                                    ArrayRef<ConstraintAttr> assumptions) {
  size_t numOuter = parameters.size();
  for (ConstraintAttr assumption : assumptions)
    parameters.push_back(
        region.addArgument(WitnessType::get(assumption), region.getLoc()));
  assume(assumptions);
  bool succeeds = true;
  for (Block &block : region)
    for (Operation &op : llvm::make_early_inc_range(block))
      succeeds = succeeds && succeeded(elaborate(&op));
  prover.pop();
  parameters.truncate(numOuter);
  return success(succeeds);
}

LogicalResult Elaborator::elaborate(Operation *op) {
  if (auto ascription = dyn_cast<AscribeOp>(op))
    return elaborateAscription(ascription);
  if (auto use = dyn_cast<InstanceOfOpInterface>(op))
    return elaborateUse(use);
  if (auto program = dyn_cast<ProgramOp>(op))
    return elaborateClassScope(op, program.getType(),
                               program.getClassNameAttr().getAttr(),
                               program.getVariableAttr());
  if (auto open = dyn_cast<OpenOp>(op))
    return elaborateClassScope(op, open.getPackage().getType(),
                               open.getClassNameAttr().getAttr(),
                               open.getVariableAttr());
  for (auto [index, region] : llvm::enumerate(op->getRegions())) {
    if (region.empty())
      continue;
    Type bound;
    if (isa<LetOp>(op))
      bound = op->getResult(index).getType();
    else if (auto coercion = dyn_cast<CoercionOp>(op))
      bound = coercion.getScheme();
    else if (auto def = dyn_cast<DefOp>(op))
      bound = def.getScheme() ? Type(*def.getScheme())
                              : UnknownType::get(bridge.context);
    if (bound && failed(verifyInferred(bound, op->getLoc())))
      return failure();
    auto scheme = dyn_cast_if_present<SchemeType>(bound);
    if (failed(elaborate(region, scheme ? scheme.getConstraints()
                                        : ArrayRef<ConstraintAttr>())))
      return failure();
  }
  return success();
}

LogicalResult Elaborator::elaborateSupers(InstanceOp instance) {
  SchemeType scheme = instance.getScheme();
  assume(scheme.getConstraints());
  SmallVector<Attribute> witnesses;
  for (const solver::Constraint &super : solver::getSupers(
           bridge.theory,
           lifter->lift(cast<WitnessType>(scheme.getBody()).getConstraint())))
    witnesses.push_back(prove(writer.write(super), instance.getLoc()));
  prover.pop();
  takeOperands();
  if (llvm::is_contained(witnesses, Attribute()))
    return failure();
  if (!witnesses.empty())
    instance.setSupersAttr(builder.getArrayAttr(witnesses));
  return success();
}

LogicalResult Elaborator::elaborateRoot(Operation *op) {
  if (isa<ModuleOp>(op))
    return success();
  solver::TermStore &terms = bridge.theory.terms;
  DenseMap<StringAttr, Term> variables;
  lifter.emplace(bridge, 1, [&](StringAttr name) {
    Term &variable = variables[name];
    if (variable == Term::None) {
      variable = terms.makeRigid(1, bridge.getName(name));
      writer.name(variable, name ? Type(VarType::get(name))
                                 : UnknownType::get(bridge.context));
    }
    return variable;
  });
  writer.reset();
  if (auto instance = dyn_cast<InstanceOp>(op))
    return elaborateSupers(instance);
  return elaborate(op);
}

/// Rewrites a call of a coerced function to coerce the arguments and the result
/// instead, which is what the wrapper would do.
static void callDirectly(ApplyOp call) {
  auto wrapper = call.getCallee().getDefiningOp<AscribeOp>();
  if (!wrapper)
    return;
  SmallVector<Type> parameters;
  Type result = wrapper.getInput().getType();
  while (parameters.size() < call.getArguments().size()) {
    auto function = dyn_cast<FnType>(unfold(result));
    if (!function)
      return;
    parameters.push_back(function.getArgument());
    result = function.getResult();
  }
  OpBuilder builder(call);
  for (auto [argument, type] :
       llvm::zip_equal(call.getArgumentsMutable(), parameters))
    argument.set(
        AscribeOp::create(builder, call.getLoc(), type, argument.get()));
  call.getCalleeMutable().set(wrapper.getInput());
  builder.setInsertionPointAfter(call);
  auto converted =
      AscribeOp::create(builder, call.getLoc(), call.getType(), call);
  call.getResult().replaceAllUsesExcept(converted, converted);
  call.getResult().setType(result);
  if (wrapper.use_empty())
    wrapper.erase();
  callDirectly(call);
}

namespace {
struct InsertCoercionsPass
    : subtype::impl::InsertCoercionsBase<InsertCoercionsPass> {
  void runOnOperation() override {
    if (failed(runWithRoom([&] { return insert(getOperation()); })))
      signalPassFailure();
  }

  static LogicalResult insert(ModuleOp module) {
    std::unique_ptr<Bridge> bridge = Bridge::create(module);
    if (!bridge)
      return failure();
    bridge->writeImpliedSupers();
    SmallVector<ApplyOp> calls;
    module.walk([&](ApplyOp call) { calls.push_back(call); });
    llvm::for_each(calls, callDirectly);
    Elaborator elaborator(*bridge);
    for (Operation &op : module.getOps())
      if (failed(elaborator.elaborateRoot(&op)))
        return failure();
    module->setAttr(SubtypeDialect::explicitAttrName,
                    UnitAttr::get(module.getContext()));
    return success();
  }
};
} // namespace
