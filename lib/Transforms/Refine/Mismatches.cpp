//===- Mismatches.cpp - Errors for shapes that cannot fit -----------------===//

#include "lib/Transforms/Refine/Mismatches.h"

#include "lib/Transforms/Refine/Liveness.h"

using namespace subtype;
using namespace subtype::refine;

/// Follows the type of a slot back to where it first appears, and notes that
/// place and the calls on the way.
static void showFlow(InFlightDiagnostic &error, const Analysis &analysis,
                     const Version *version, Slot slot) {
  Type type = analysis.getType(*version, slot);
  SmallVector<Operation *> calls;
  Value origin;
  bool isJoin = false;
  DenseSet<std::pair<const Version *, Slot>> seen;
  while (seen.insert({version, slot}).second) {
    if (Value value = version->body->slots[slot].value)
      origin = value;
    auto [owner, step] = analysis.getCause(*version, slot);
    if (!step)
      break;

    SmallVector<Slot> sources;
    Body &body = *owner->body;
    bool isParameter = slot < version->body->numParameters;
    if (step->kind == Step::Edge) {
      sources = {body.inputs[step->firstInput].slot};
    } else if (step->kind != Step::Call) {
      for (const Body::Input &input : body.getInputs(*step))
        sources.push_back(input.slot);
    } else if (isParameter) {
      sources = {body.getInputs(*step)[getFirstArgument(step->op) + slot].slot};
    } else {
      sources = {step->callee->numParameters + slot - step->firstResult};
      owner = owner->steps[step - body.steps.data()].callee;
    }
    auto *same = llvm::find_if(sources, [&](Slot source) {
      return analysis.getType(*owner, source) == type;
    });
    if (same == sources.end()) {
      isJoin = step->kind == Step::Edge || isParameter;
      break;
    }
    if (isParameter)
      calls.push_back(step->op);
    version = owner;
    slot = *same;
  }

  Diagnostic &note = error.attachNote(origin.getLoc());
  note << type << " comes from ";
  if (isJoin)
    note << "the values that merge here";
  else if (Operation *op = origin.getDefiningOp())
    note << "'" << op->getName() << "'";
  else
    note << "argument #" << cast<BlockArgument>(origin).getArgNumber();
  for (Operation *call : llvm::reverse(calls))
    error.attachNote(call->getLoc()) << type << " is passed here";
}

/// For a cast or an edge, whose target is written with another type.
static void reportConversion(const Analysis &analysis, const Version &version,
                             const Step &step) {
  const Body::Input &input = version.body->inputs[step.firstInput];
  const Body::SlotInfo &target = version.body->slots[step.firstResult];
  InFlightDiagnostic error = emitError(input.use->getOwner()->getLoc());
  error << "a value of type " << analysis.getType(version, input.slot)
        << " cannot have type " << target.written;
  showFlow(error, analysis, &version, input.slot);
  error.attachNote(target.value.getLoc())
      << target.written << " is written here";
}

static void reportOp(const Analysis &analysis, const Version &version,
                     const Step &step, StringRef problem) {
  SmallVector<Slot> slots;
  for (const Body::Input &input : version.body->getInputs(step))
    if (isRefinable(analysis.getType(version, input.slot)))
      slots.push_back(input.slot);

  InFlightDiagnostic error = emitError(step.op->getLoc());
  error << "'" << step.op->getName() << "' cannot take ";
  if (slots.empty())
    error << "these operands";
  for (auto [index, slot] : llvm::enumerate(slots))
    error << (index == 0                  ? ""
              : index + 1 == slots.size() ? " and "
                                          : ", ")
          << analysis.getType(version, slot);
  if (problem.empty())
    error << " for a result of type " << step.op->getResultTypes();
  else
    error << ": " << withoutOpName(problem, step.op).str();
  for (Slot slot : SetVector<Slot>(slots.begin(), slots.end()))
    showFlow(error, analysis, &version, slot);
}

LogicalResult refine::reportMismatches(const Analysis &analysis,
                                       ArrayRef<Version *> versions) {
  Liveness liveness(analysis);
  DenseSet<Operation *> reported;
  for (const Version *version : versions) {
    const Body &body = *version->body;
    for (auto [step, state] : llvm::zip_equal(body.steps, version->steps)) {
      bool isFailing = state.isFailing;
      if (step.kind == Step::Edge && !step.isExact) {
        Type type =
            analysis.getType(*version, body.inputs[step.firstInput].slot);
        isFailing = type && !narrow(body.slots[step.firstResult].written, type);
      }
      if (!isFailing || !liveness.mayRun(*version, step) ||
          !reported.insert(step.op).second)
        continue;
      if (state.typing)
        reportOp(analysis, *version, step, *state.typing->problem);
      else
        reportConversion(analysis, *version, step);
    }
  }
  return success(reported.empty());
}

void refine::reportDoubts(const Analysis &analysis) {
  DenseSet<Operation *> reported;
  for (const Version *version : analysis.getUsedVersions())
    for (auto [step, state] :
         llvm::zip_equal(version->body->steps, version->steps))
      if (state.typing && state.typing->contradictsItself &&
          reported.insert(step.op).second)
        emitWarning(step.op->getLoc())
            << "'" << step.op->getName()
            << "' computes other result types than it is written with, and is "
               "left as it is";
}
