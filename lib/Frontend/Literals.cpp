//===- Literals.cpp - Integer literals that a Float cannot hold -----------===//

#include "lib/Frontend/Literals.h"

#include "subtype/Dialect.h"
#include "llvm/ADT/APFloat.h"
#include "llvm/ADT/SetVector.h"

using namespace mlir;
using namespace subtype;

/// The prelude's coercion. The names of its clones start with this.
static constexpr StringLiteral toFloat = "Prelude.coercion.Int_Float";

static bool isIntegerType(ConType type) {
  return type &&
         (type.getName() == "Prelude.Nat" || type.getName() == "Prelude.Int");
}

/// The nearest `Float`, if `constant` is an integer literal that it differs
/// from.
static std::optional<APFloat> getRounded(ConstantOp constant) {
  auto integer = dyn_cast<IntegerAttr>(constant.getValue());
  if (!integer || !isIntegerType(dyn_cast<ConType>(constant.getType())))
    return std::nullopt;
  APFloat rounded(APFloat::IEEEdouble());
  if (rounded.convertFromAPInt(integer.getValue(), /*IsSigned=*/true,
                               APFloat::rmNearestTiesToEven) == APFloat::opOK)
    return std::nullopt;
  return rounded;
}

/// Whether `coerce` turns every integer inside its operand into a `Float`.
static bool convertsAllIntegers(CoerceOp coerce) {
  auto findIntegers = [](ConType type) {
    return isIntegerType(type) ? WalkResult::interrupt()
                               : WalkResult::advance();
  };
  auto findCoercion = [](WitnessAttr step) {
    return step.getSymbol() && step.getSymbol() == toFloat
               ? WalkResult::interrupt()
               : WalkResult::advance();
  };
  return !coerce.getType().walk(findIntegers).wasInterrupted() &&
         coerce.getWitness().walk(findCoercion).wasInterrupted();
}

namespace {
/// Follows a literal through bindings, branches and calls, and into data. It
/// does not follow what is taken out of data again.
class LiteralFlow {
public:
  explicit LiteralFlow(ModuleOp module) : symbols(module) {
    module.walk([&](RefOp ref) { references[ref.getSymbol()].push_back(ref); });
  }

  /// Returns the op that converts `literal` to `Float`, or null.
  Operation *findConversion(Value literal);

private:
  void followYield(YieldOp yield);
  /// Returns whether the callee is the coercion.
  bool followArgument(ApplyOp call, unsigned index);

  SymbolTable symbols;
  llvm::StringMap<SmallVector<RefOp>> references;
  /// The values that are the literal, or hold it.
  llvm::SetVector<Value> holders;
};
} // namespace

void LiteralFlow::followYield(YieldOp yield) {
  Operation *parent = yield->getParentOp();
  if (isa<LetOp>(parent))
    holders.insert(
        parent->getResult(yield->getParentRegion()->getRegionNumber()));
  else if (isa<MatchOp, IfOp>(parent))
    holders.insert(parent->getResult(0));
  else if (auto def = dyn_cast<DefOp>(parent);
           def && def.getBody().getNumArguments() == 0)
    for (RefOp ref : references.lookup(def.getSymName()))
      holders.insert(ref);
}

bool LiteralFlow::followArgument(ApplyOp call, unsigned index) {
  auto callee = call.getCallee().getDefiningOp<RefOp>();
  if (!callee)
    return false;
  if (callee.getSymbol().starts_with(toFloat))
    return true;
  if (auto def = symbols.lookup<DefOp>(callee.getSymbol());
      def && index < def.getBody().getNumArguments())
    holders.insert(def.getBody().getArgument(index));
  return false;
}

Operation *LiteralFlow::findConversion(Value literal) {
  holders.clear();
  holders.insert(literal);
  for (unsigned next = 0; next < holders.size(); ++next)
    for (OpOperand &use : holders[next].getUses()) {
      Operation *user = use.getOwner();
      auto call = dyn_cast<ApplyOp>(user);
      auto coerce = dyn_cast<CoerceOp>(user);
      if ((coerce && convertsAllIntegers(coerce)) ||
          (call && use.getOperandNumber() != 0 &&
           followArgument(call, use.getOperandNumber() - 1)))
        return user;
      if (auto yield = dyn_cast<YieldOp>(user))
        followYield(yield);
      else if (isa<CoerceOp, InstantiateOp, ConstructOp, TupleOp, NewOp,
                   RecordOp>(user))
        holders.insert(user->getResult(0));
    }
  return nullptr;
}

bool subtype::hasInexactLiteral(ModuleOp module) {
  return module
      .walk([](ConstantOp constant) {
        return getRounded(constant) ? WalkResult::interrupt()
                                    : WalkResult::advance();
      })
      .wasInterrupted();
}

void subtype::warnAboutRoundedLiterals(ModuleOp module) {
  LiteralFlow flow(module);
  DenseSet<Location> reported;
  module.walk([&](ConstantOp constant) {
    std::optional<APFloat> rounded = getRounded(constant);
    Operation *conversion = rounded ? flow.findConversion(constant) : nullptr;
    if (!conversion || !reported.insert(constant.getLoc()).second)
      return;
    SmallString<32> digits;
    rounded->toString(digits, /*FormatPrecision=*/20, /*FormatMaxPadding=*/20);
    InFlightDiagnostic warning = emitWarning(constant.getLoc());
    warning << "this integer becomes " << digits
            << " when it is coerced to 'Float'";
    warning.attachNote(conversion->getLoc()) << "it is coerced here";
  });
}
