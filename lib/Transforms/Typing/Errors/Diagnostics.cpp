//===- Diagnostics.cpp - Conflicts, told in the user's terms --------------===//

#include "lib/Transforms/Typing/Errors/Diagnostics.h"

#include "lib/Solver/Engine/Limits.h"
#include "lib/Solver/Explain/Printer.h"
#include "lib/Support/Names.h"
#include "lib/Transforms/Typing/Errors/ArgumentCounts.h"
#include "llvm/ADT/StringExtras.h"

using namespace mlir;
using namespace subtype;
using solver::Conflict;
using solver::Term;

static Value getOperand(const Site &site) {
  return site.operand == Site::wholeOp ? nullptr
                                       : site.op->getOperand(site.operand);
}

/// The use that completes a conflict is the last one to be evaluated, with two
/// exceptions. What happens inside a let binding that the flow uses is that
/// use's doing. And a call that hands the flow to a function written in place,
/// as each statement of a `do` does, leaves the blame to that function's body.
static const Site *findCulprit(ArrayRef<Site> sites, ArrayRef<uint32_t> flow,
                               size_t firstCurrent) {
  SmallVector<uint32_t> current;
  DenseSet<Region *> usedBindings, visited;
  for (uint32_t index : flow) {
    if (index < firstCurrent)
      continue;
    current.push_back(index);
    Operation *op = sites[index].op;
    for (Value operand : op->getOperands())
      if (auto let = operand.getDefiningOp<LetOp>())
        usedBindings.insert(
            &let.getBindings()[cast<OpResult>(operand).getResultNumber()]);
    for (Region *region = op->getParentRegion();
         region && visited.insert(region).second;)
      region = region->getParentRegion();
  }
  auto isExcused = [&](Operation *op) {
    for (Region *region = op->getParentRegion(); region;
         region = region->getParentRegion())
      if (usedBindings.contains(region))
        return true;
    return isa<ApplyOp>(op) &&
           llvm::any_of(op->getOperands(), [&](Value operand) {
             auto lambda = operand.getDefiningOp<LambdaOp>();
             return lambda && visited.contains(&lambda.getBody());
           });
  };
  llvm::sort(current, std::greater<>());
  for (uint32_t index : current)
    if (!isExcused(sites[index].op))
      return &sites[index];
  return current.empty() ? nullptr : &sites[current.front()];
}

/// A call or a struct may span many lines, so an operand that is written on a
/// later one takes the blame. What a `where` binds is later, but is no part of
/// it.
static Location getBlame(const Site &site) {
  Value operand =
      isa<ApplyOp, ConstructOp, NewOp>(site.op) ? getOperand(site) : nullptr;
  Operation *source = operand ? operand.getDefiningOp() : nullptr;
  if (!source || isa<LetOp, UntupleOp, MatchOp>(source))
    return site.op->getLoc();
  auto whole = dyn_cast<FileLineColLoc>(site.op->getLoc());
  auto part = dyn_cast<FileLineColLoc>(source->getLoc());
  return whole && part && part.getLine() > whole.getLine() ? source->getLoc()
                                                           : site.op->getLoc();
}

namespace {
class Explainer {
public:
  Explainer(Bridge &bridge, const Conflict &conflict)
      : terms(bridge.theory.terms), conflict(conflict),
        printer(bridge.theory, solver::Limits::messageWidth, true) {
    printer.reserveNames(conflict.getTerms());
  }

  std::string getMessage();
  void addNotes(InFlightDiagnostic &diagnostic, ArrayRef<Site> sites,
                const solver::OriginStore::Flow &flow);

private:
  template <typename Subject>
  std::string quote(const Subject &subject) {
    return "'" + printer.print(subject) + "'";
  }
  std::string list(ArrayRef<Term> types);
  std::string describeUnsatisfied();
  void noteWholeTypes(InFlightDiagnostic &diagnostic,
                      const solver::OriginStore::Flow &flow);
  std::string describeAmbiguity();
  std::string getPredicateName() const {
    return getDisplayName(terms.getText(conflict.predicate.name)).str();
  }

  solver::TermStore &terms;
  const Conflict &conflict;
  solver::Printer printer;
};
} // namespace

std::string Explainer::describeUnsatisfied() {
  using Kind = solver::ConstraintKind;
  const solver::Constraint &predicate = conflict.predicate;
  bool isAboutSignature = llvm::any_of(predicate.arguments, [&](Term argument) {
    return terms.isRigid(terms.resolve(argument));
  });
  if (isAboutSignature && predicate.kind != Kind::Varies)
    return "the signature does not provide " + quote(predicate);
  std::string name = getPredicateName();
  std::string subject =
      predicate.arguments.empty() ? "" : quote(predicate.arguments.front());
  switch (predicate.kind) {
  case Kind::Colour:
    return subject + " does not have the colour '" + name + "'";
  case Kind::Match:
    return subject + " does not match '" + name + "'";
  case Kind::Has:
  case Kind::Lacks:
    if (!terms.isRecord(terms.resolve(predicate.arguments.front())))
      return subject +
             " is not an extensible record, so it cannot have the field '" +
             name + "'";
    return subject +
           (predicate.kind == Kind::Has ? " has no" : " already has a") +
           " field '" + name + "'";
  case Kind::Overload:
    return "no instance of '" + name + "' takes " + subject;
  case Kind::Varies:
    return "coercions do not lift through " + subject + " as this use needs";
  default:
    return "no instance for " + quote(predicate);
  }
}

std::string Explainer::list(ArrayRef<Term> types) {
  std::string text;
  for (auto [index, type] :
       llvm::enumerate(types.take_front(solver::Limits::listedTypes))) {
    if (index != 0)
      text += index + 1 == types.size() ? " and " : ", ";
    text += quote(type);
  }
  return types.size() > solver::Limits::listedTypes ? text + " and others"
                                                    : text;
}

std::string Explainer::describeAmbiguity() {
  SmallVector<Term> candidates;
  for (solver::Head head : conflict.candidates)
    candidates.push_back(terms.makeConstructed(head));
  std::string choice =
      conflict.predicate.isSubtype()
          ? "there is no best type here"
          : "the instance of '" + getPredicateName() + "' is ambiguous";
  return choice + ": " + list(candidates) +
         " fit equally well; state which type is meant";
}

std::string Explainer::getMessage() {
  auto both = [&] {
    std::string first = quote(conflict.first);
    return first + " and " + quote(conflict.second);
  };
  switch (conflict.kind) {
  case Conflict::Mismatch: {
    std::string first = quote(conflict.first);
    return "cannot coerce " + first + " to " + quote(conflict.second);
  }
  case Conflict::Unequal:
    return both() + " must be the same type, since their position is invariant";
  case Conflict::NoSupertype:
    return both() + " have no common supertype";
  case Conflict::NoSubtype:
    return both() + " have no common subtype, so no value can be both";
  case Conflict::NothingBetween: {
    std::string lower = list(conflict.bounds[solver::Lower]);
    return "no one type is a supertype of " + lower + " and a subtype of " +
           list(conflict.bounds[solver::Upper]);
  }
  case Conflict::Unrelated:
    return "no choice of types connects " + both() + " as this needs";
  case Conflict::Infinite:
    if (StringRef(printer.print(conflict.first)).starts_with("mu "))
      return "this needs the infinite type " + quote(conflict.first);
    return "this needs an infinite type: " + quote(conflict.first) +
           " would have to contain itself";
  case Conflict::Escape:
    return "the signature's variable " + quote(conflict.first) +
           " would escape to the enclosing definition";
  case Conflict::Unsatisfied:
    return describeUnsatisfied();
  case Conflict::Circular:
    return "the instance for " + quote(conflict.predicate) + " needs itself";
  case Conflict::Contradiction:
    return "a record must both have and lack the field '" +
           terms.getText(conflict.predicate.name).str() + "'";
  case Conflict::Ambiguous:
    return describeAmbiguity();
  case Conflict::Unnamed:
    return "the type that this runs at depends on the caller, and the "
           "signature has no variable for it; add one, or write the type " +
           quote(conflict.first) + " here";
  case Conflict::Worded:
    return conflict.message;
  case Conflict::Endless: {
    std::string limit = " (the limit is a depth of " +
                        std::to_string(solver::Limits::choiceDepth) +
                        ", with " +
                        std::to_string(solver::Limits::choicePredicates) +
                        " constraints on a type)";
    if (conflict.predicate.isSubtype())
      return "the search for a type here does not end: each one that fits must "
             "contain another" +
             limit;
    return "the search for an instance of '" + getPredicateName() +
           "' does not end: each one that fits needs another" + limit;
  }
  case Conflict::Undecided:
    return "the search for the types here has reached its limit of " +
           std::to_string(solver::Limits::searchAttempts) +
           " attempts; state which types are meant";
  case Conflict::TooLarge:
    return "the types here are too large: the limit is " +
           std::to_string(solver::Limits::schemeSize) +
           " distinct parts in a scheme, and " +
           std::to_string(solver::Limits::scopeSize) + " while solving";
  }
  llvm_unreachable("unknown conflict");
}

/// Where the value that passes `site` is made.
static Location getSource(const Site &site) {
  Value operand = getOperand(site);
  return operand ? operand.getLoc() : site.op->getLoc();
}

/// Who makes the demand at `site`, and where.
static std::pair<std::string, Location> getDemand(const Site &site) {
  Operation *op = site.op;
  auto name = [](StringRef symbol) {
    return "'" + getDisplayName(symbol).str() + "'";
  };
  if (auto apply = dyn_cast<ApplyOp>(op)) {
    if (site.operand == 0)
      return {"this call", op->getLoc()};
    while (auto inner = apply.getCallee().getDefiningOp<ApplyOp>())
      apply = inner;
    if (auto ref = apply.getCallee().getDefiningOp<RefOp>())
      op = ref;
  }
  if (auto ref = dyn_cast<RefOp>(op))
    return {name(ref.getSymbol()), op->getLoc()};
  if (auto select = dyn_cast<SelectOp>(op))
    return {"the selector " + name(select.getSelector()), op->getLoc()};
  if (auto construct = dyn_cast<ConstructOp>(op))
    return {"the constructor " + name(construct.getConstructor()),
            op->getLoc()};
  if (isa<MatchOp>(op))
    return {"this match", op->getLoc()};
  if (auto def = dyn_cast_if_present<DefOp>(op->getParentOp());
      def && isa<YieldOp>(op) && def.getSignature())
    return {"the signature of " + name(def.getSymName()), def.getLoc()};
  return {"this use", op->getLoc()};
}

/// Names the outermost pair of types that has the two conflicting ones as its
/// parts. In the others, variables have since been bound to one or the other.
void Explainer::noteWholeTypes(InFlightDiagnostic &diagnostic,
                               const solver::OriginStore::Flow &flow) {
  auto hasPart = [&](Term whole, Term part) {
    bool found = false;
    terms.walk(terms.getChildren(terms.resolve(whole)), 0,
               [&](Term term) { found |= term == part; });
    return found;
  };
  for (auto [lower, upper] :
       ArrayRef(flow.decomposed)
           .take_front(solver::Limits::explainedCoercions)) {
    if (terms.areEqual(lower, upper) ||
        !((hasPart(lower, conflict.first) && hasPart(upper, conflict.second)) ||
          (hasPart(lower, conflict.second) && hasPart(upper, conflict.first))))
      continue;
    std::string from = quote(lower);
    diagnostic.attachNote()
        << "this is part of coercing " << from << " to " << quote(upper);
    return;
  }
}

void Explainer::addNotes(InFlightDiagnostic &diagnostic, ArrayRef<Site> sites,
                         const solver::OriginStore::Flow &flow) {
  for (const auto &[origin, text] : conflict.notes) {
    SmallVector<uint32_t> path = terms.origins.getFlow(origin).sites;
    // A flow of one step ends at the op that makes the demand.
    if (conflict.notesBothEnds && &text == &conflict.notes.back().second)
      path.erase(path.begin(), path.end() - (path.size() > 1 ? 1 : 0));
    (path.empty() ? diagnostic.attachNote()
                  : diagnostic.attachNote(getSource(sites[path.front()])))
        << text;
  }
  if (conflict.kind == Conflict::Worded || conflict.kind == Conflict::Unnamed)
    return;
  if (conflict.kind == Conflict::TooLarge || flow.sites.empty())
    return;
  const Site &first = sites[flow.sites.front()],
             &last = sites[flow.sites.back()];
  auto note = [&](Location location) -> Diagnostic & {
    return diagnostic.attachNote(location);
  };
  auto noteDemand = [&](const Site &site, const std::string &what) {
    auto [who, location] = getDemand(site);
    note(location) << who << " needs " << what;
  };

  Term value = conflict.first;
  if (conflict.kind == Conflict::Unsatisfied &&
      !conflict.predicate.arguments.empty())
    value = terms.resolve(conflict.predicate.arguments.front());
  if (conflict.kind == Conflict::NoSubtype &&
      conflict.firstOrigin != solver::Origin::None)
    noteDemand(sites[terms.origins.getFlow(conflict.firstOrigin).sites.back()],
               quote(value));
  else if (conflict.kind == Conflict::Contradiction)
    noteDemand(first, quote(conflict.predicate));
  else if (value != Term::None && !terms.isVariable(value) &&
           conflict.kind != Conflict::Infinite)
    note(getSource(first)) << quote(value) << " comes from here";

  // One note for each line is enough to follow, and the ends matter most.
  SmallVector<Location> steps;
  DenseSet<std::pair<Attribute, unsigned>> lines;
  auto isNewLine = [&](Location location) {
    auto position = location->findInstanceOf<FileLineColLoc>();
    return position &&
           lines.insert({position.getFilename(), position.getLine()}).second;
  };
  isNewLine(diagnostic.getUnderlyingDiagnostic()->getLocation());
  isNewLine(getSource(first));
  isNewLine(getDemand(last).second);
  for (uint32_t index : flow.sites)
    if (Location location = sites[index].op->getLoc(); isNewLine(location))
      steps.push_back(location);
  for (auto [index, location] : llvm::enumerate(steps))
    if (index < solver::Limits::listedSteps ||
        index + solver::Limits::listedSteps >= steps.size())
      note(location) << "it passes through here";

  if (conflict.kind == Conflict::NoSupertype &&
      conflict.secondOrigin != solver::Origin::None)
    note(getSource(
        sites[terms.origins.getFlow(conflict.secondOrigin).sites.front()]))
        << quote(conflict.second) << " comes from here";
  else if (conflict.second != Term::None)
    noteDemand(last, quote(conflict.second));
  else if (conflict.kind == Conflict::Contradiction)
    noteDemand(last, quote(conflict.other));
  else if (conflict.kind == Conflict::Unsatisfied)
    noteDemand(last, quote(conflict.predicate));

  if (conflict.kind == Conflict::Mismatch || conflict.kind == Conflict::Unequal)
    noteWholeTypes(diagnostic, flow);
}

Operation *subtype::reportConflict(Bridge &bridge, const Conflict &conflict,
                                   ArrayRef<Site> sites, size_t firstCurrent,
                                   Location fallback, TypeLookup getType) {
  solver::OriginStore::Flow flow =
      bridge.theory.terms.origins.getFlow(conflict.origin);
  const Site *culprit = findCulprit(sites, flow.sites, firstCurrent);
  Explainer explainer(bridge, conflict);
  InFlightDiagnostic diagnostic =
      emitError(culprit ? getBlame(*culprit) : fallback);
  diagnostic << explainer.getMessage();
  if (std::string count =
          describeArgumentCount(bridge.theory.terms, conflict, sites, getType);
      !count.empty())
    diagnostic << ": " << count;
  explainer.addNotes(diagnostic, sites, flow);
  return culprit ? culprit->op : nullptr;
}
