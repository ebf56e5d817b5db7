//===- ArgumentCounts.cpp - Calls with too many or too few arguments ------===//

#include "lib/Transforms/Typing/Errors/ArgumentCounts.h"

#include "lib/Support/Names.h"

using namespace mlir;
using namespace subtype;
using solver::Conflict;
using solver::Term;

/// How many parameters `type` is known to have. A recursive type may have no
/// last one, and then each counts once.
static size_t countParameters(solver::TermStore &terms, Term type) {
  llvm::SmallDenseSet<Term> seen;
  SmallVector<Term> parameters;
  while (type != Term::None && seen.insert(terms.resolve(type)).second)
    type = terms.dropParameters(type, 1, parameters);
  return parameters.size();
}

/// The name that a front end has put on the function that a let binds.
static StringRef findLocalName(Value value) {
  auto let = value.getDefiningOp<LetOp>();
  unsigned index = 0;
  if (let) {
    index = cast<OpResult>(value).getResultNumber();
  } else if (auto argument = dyn_cast<BlockArgument>(value)) {
    let = dyn_cast<LetOp>(argument.getOwner()->getParentOp());
    index = argument.getArgNumber();
  }
  if (!let)
    return "";
  auto name =
      dyn_cast<NameLoc>(let.getBindings()[index].front().front().getLoc());
  return name ? name.getName().getValue() : "";
}

namespace {
/// A named function, with the arguments of all the calls directly around it.
struct Call {
  Call(solver::TermStore &terms, Value value, TypeLookup getType);

  std::string describe() const {
    return ("'" + name + "' takes " + Twine(numParameters) +
            (numParameters == 1 ? " argument" : " arguments") +
            ", but is given " +
            (numArguments == 0 ? "none" : std::to_string(numArguments)))
        .str();
  }

  /// Empty if the callee has none.
  StringRef name;
  size_t numParameters = 0, numArguments = 0;
};
} // namespace

Call::Call(solver::TermStore &terms, Value value, TypeLookup getType) {
  while (isa_and_nonnull<ApplyOp, AscribeOp>(value.getDefiningOp())) {
    numArguments += value.getDefiningOp()->getNumOperands() - 1;
    value = value.getDefiningOp()->getOperand(0);
  }
  // A constructor that lacks fields is a function that only applies it.
  size_t numMissing = 0;
  if (auto lambda = value.getDefiningOp<LambdaOp>()) {
    Operation &first = lambda.getBody().front().front();
    if (isa<ConstructOp>(first) && first.getLoc() == lambda.getLoc()) {
      numMissing = lambda.getBody().getNumArguments();
      value = first.getResult(0);
    }
  }
  if (auto construct = value.getDefiningOp<ConstructOp>()) {
    name = getDisplayName(construct.getConstructor());
    numParameters = construct->getNumOperands();
    numArguments += numParameters - numMissing;
    return;
  }
  auto ref = value.getDefiningOp<RefOp>();
  name = ref ? getDisplayName(ref.getSymbol()) : findLocalName(value);
  numParameters = countParameters(terms, getType(value));
}

std::string subtype::describeArgumentCount(solver::TermStore &terms,
                                           const Conflict &conflict,
                                           ArrayRef<Site> sites,
                                           TypeLookup getType) {
  Term function = conflict.first, other = conflict.second;
  solver::Origin origin = conflict.firstOrigin;
  if (conflict.kind == Conflict::Unsatisfied &&
      !conflict.predicate.arguments.empty()) {
    function = conflict.predicate.arguments.front();
  } else if (conflict.kind != Conflict::Infinite &&
             countParameters(terms, function) == 0) {
    std::swap(function, other);
    origin = conflict.secondOrigin;
  }
  size_t numLeft = countParameters(terms, function);
  if (!getType || numLeft == 0 || countParameters(terms, other) != 0)
    return "";

  // Too few: the function that does not fit is what is left of the call.
  bool isDemanded =
      conflict.kind == Conflict::NoSubtype ||
      (conflict.kind == Conflict::Mismatch && function == conflict.second);
  for (uint32_t index :
       terms.origins
           .getFlow(origin == solver::Origin::None ? conflict.origin : origin)
           .sites) {
    const Site &site = sites[index];
    if (site.operand == Site::wholeOp)
      continue;
    Call call(terms, site.op->getOperand(site.operand), getType);
    if (!isDemanded && !call.name.empty() &&
        call.numParameters == call.numArguments + numLeft &&
        !(isa<ApplyOp>(site.op) && site.operand == 0))
      return call.describe();
    break;
  }

  // Too many: it is the demand of a call that the result be a function.
  for (uint32_t index : terms.origins.getFlow(conflict.origin).sites)
    if (const Site &site = sites[index];
        isa<ApplyOp>(site.op) && site.operand == 0)
      if (Call call(terms, site.op->getResult(0), getType);
          !call.name.empty() && call.numArguments > call.numParameters)
        return call.describe();
  return "";
}
