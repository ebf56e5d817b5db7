//===- Annotations.cpp - What inference found, for the IR -----------------===//

#include "lib/Transforms/Typing/Annotations.h"

#include "lib/Transforms/Typing/Rules/ForeignOps.h"
#include "lib/Transforms/Typing/Rules/Literals.h"
#include "mlir-dialect/IR/OpUtilities.h"

using namespace mlir;
using namespace subtype;
using solver::Term;

namespace {
class Annotator {
public:
  Annotator(const Annotations &annotations, TypeWriter &writer,
            MLIRContext *context, bool isSolved)
      : annotations(annotations), writer(writer), builder(context),
        isSolved(isSolved) {}

  void annotate(Operation *op);
  /// Adds the ascriptions that the types call for, and drops the idle ones.
  void finish();

  bool hasFailed = false;

private:
  void annotateLet(LetOp let);
  /// Returns the scheme of the region, if it has one.
  SchemeType annotate(Region &region);
  void setType(Value value);
  void record(Operation *op, const Annotations::Instance &instance);
  void convertOperand(OpOperand &operand);
  ArrayAttr getTypeArguments(const Annotations::Instance &instance);
  void enter(const Binding &binding) {
    writer.enter(binding.scheme, binding.defaults.get(), !isSolved);
  }

  const Annotations &annotations;
  TypeWriter &writer;
  OpBuilder builder;
  bool isSolved;
  /// The values whose users must see another type. Users come later, possibly
  /// in a block that is written earlier, so they are redirected at the end.
  SmallVector<std::pair<Value, Type>> widened;
  SmallVector<OpOperand *> operands;
  SmallVector<Type> operandTypes;
  SmallVector<AscribeOp> ascriptions;
  /// The foreign ops with a scheme, and the new records of their instances.
  SmallVector<std::pair<Operation *, RequireOp>> records;
  SmallVector<RequireOp> staleRecords;
};
} // namespace

ArrayAttr Annotator::getTypeArguments(const Annotations::Instance &instance) {
  ArrayRef<Term> arguments =
      instance.recursive ? ArrayRef(instance.recursive->scheme.variables)
                         : ArrayRef(instance.typeArguments);
  if (!isSolved || arguments.empty())
    return nullptr;
  return builder.getTypeArrayAttr(writer.write(arguments));
}

void Annotator::setType(Value value) {
  auto found = annotations.values.find(value);
  if (found == annotations.values.end())
    return;
  value.setType(writer.write(found->second.made));
  if (Type seen = writer.write(found->second.seen); seen != value.getType())
    widened.emplace_back(value, seen);
}

void Annotator::record(Operation *op, const Annotations::Instance &instance) {
  builder.setInsertionPoint(op);
  records.emplace_back(
      op,
      RequireOp::create(builder, op->getLoc(), writer.write(instance.type),
                        TypeAttr::get(annotations.foreignSchemes.lookup(op)),
                        ValueRange(), getTypeArguments(instance), nullptr));
}

void Annotator::convertOperand(OpOperand &operand) {
  Operation *user = operand.getOwner();
  if (auto use = annotations.directUses.find(&operand);
      use != annotations.directUses.end()) {
    builder.setInsertionPoint(user);
    operand.set(InstantiateOp::create(
        builder, user->getLoc(), writer.write(use->second.type), operand.get(),
        getTypeArguments(use->second), nullptr));
  }
  if (Term expected = annotations.expected.lookup(&operand);
      expected != Term::None) {
    operands.push_back(&operand);
    operandTypes.push_back(writer.write(expected));
  }
}

SchemeType Annotator::annotate(Region &region) {
  const Binding *binding = annotations.binders.lookup(&region);
  if (binding)
    enter(*binding);
  for (Block &block : region) {
    for (BlockArgument argument : block.getArguments())
      setType(argument);
    for (Operation &op : block)
      annotate(&op);
  }
  if (auto signature = annotations.signatures.find(region.getParentOp());
      signature != annotations.signatures.end())
    setSignature(signature->first, writer.write(signature->second));
  if (!binding)
    return nullptr;
  SchemeType scheme = writer.writeScheme();
  writer.leave();
  return scheme;
}

void Annotator::annotateLet(LetOp let) {
  for (auto [region, result] :
       llvm::zip_equal(let.getBindings(), let.getResults()))
    result.setType(annotate(region));
  for (Region &region : let.getBindings())
    for (auto [argument, result] :
         llvm::zip(region.getArguments(), let.getResults()))
      argument.setType(result.getType());
}

void Annotator::annotate(Operation *op) {
  for (OpOperand &operand : op->getOpOperands())
    convertOperand(operand);
  if (auto let = dyn_cast<LetOp>(op))
    return annotateLet(let);
  SchemeType scheme;
  for (Region &region : op->getRegions())
    scheme = annotate(region);
  for (OpResult result : op->getResults()) {
    Type written = result.getType();
    setType(result);
    if (op->getNumOperands() == 0 && !isOwnOp(op) &&
        written != result.getType())
      hasFailed |= failed(retypeLiteral(op));
  }
  // The ops that use such a type would only repeat the error.
  if (std::string problem = writer.takeProblem();
      !problem.empty() && !std::exchange(hasFailed, true))
    emitError(op->getLoc()) << problem;

  auto instance = annotations.instances.find(op);
  bool isInstance = instance != annotations.instances.end();
  if (auto use = dyn_cast<InstanceOfOpInterface>(op); use && isInstance)
    use.setTypeArgumentsAttr(getTypeArguments(instance->second));
  else if (auto def = dyn_cast<DefOp>(op))
    def.setSchemeAttr(isSolved ? TypeAttr::get(scheme) : nullptr);
  else if (auto program = dyn_cast<ProgramOp>(op))
    program.setVariableAttr(scheme.getVariables().front());
  else if (auto open = dyn_cast<OpenOp>(op))
    open.setVariableAttr(scheme.getVariables().front());
  else if (auto ascription = dyn_cast<AscribeOp>(op))
    ascriptions.push_back(ascription);
  else if (auto require = dyn_cast<RequireOp>(op))
    staleRecords.push_back(require);
  else if (isInstance && isSolved)
    record(op, instance->second);
}

void Annotator::finish() {
  for (auto [value, type] : widened) {
    builder.setInsertionPointAfterValue(value);
    auto ascription = AscribeOp::create(builder, value.getLoc(), type, value);
    value.replaceAllUsesExcept(ascription, ascription);
  }
  for (auto [operand, type] : llvm::zip_equal(operands, operandTypes)) {
    if (operand->get().getType() == type)
      continue;
    builder.setInsertionPoint(operand->getOwner());
    operand->set(AscribeOp::create(builder, operand->getOwner()->getLoc(), type,
                                   operand->get()));
  }
  for (AscribeOp ascription : ascriptions)
    if (ascription.getInput().getType() == ascription.getType()) {
      ascription.replaceAllUsesWith(ascription.getInput());
      ascription.erase();
    }
  for (RequireOp require : staleRecords)
    require.erase();
  for (auto [op, require] : records)
    require->moveBefore(op);
}

LogicalResult Annotations::apply(Operation *root, TypeWriter &writer,
                                 bool isSolved) const {
  writer.reset();
  Annotator annotator(*this, writer, root->getContext(), isSolved);
  annotator.annotate(root);
  annotator.finish();
  return failure(annotator.hasFailed);
}
