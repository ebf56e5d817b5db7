//===- SizeDomain.cpp - Widths and dimensions in types --------------------===//

#include "lib/Solver/Domains/Sizes/SizeDomain.h"

#include "lib/Solver/Domains/Sizes/Algebra.h"
#include "lib/Solver/Explain/Printer.h"
#include "lib/Solver/Proof/Prover.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/ADT/Twine.h"

using namespace subtype;
using namespace subtype::solver;
using enum SizeRelation;

SizeDomain::SizeDomain(Theory &theory, Entailment entails)
    : theory(theory), sizes(theory.terms), entails(std::move(entails)) {
  for (auto [index, name] : llvm::enumerate(relations))
    name = theory.terms.intern(getSpelling(SizeRelation(index)));
}

void SizeDomain::addSizedHead(Head head, unsigned numSizes, bool isShaped) {
  theory.terms.setOwner(head, getKind());
  sizedHeads[head] = {numSizes, isShaped};
}

bool SizeDomain::addResizing(Axiom axiom, unsigned tag) {
  Head head = theory.terms.getHead(axiom.lower);
  theory.terms.setOwner(head, getKind());
  theory.hierarchy.markPromoted(head);
  return resizings.try_emplace(head, Resizing{std::move(axiom), tag}).second;
}

bool SizeDomain::isResizable(Term type, unsigned index) const {
  auto found = resizings.find(theory.terms.getHead(type));
  return found != resizings.end() &&
         theory.terms.getArguments(found->second.axiom.lower)[index] !=
             theory.terms.getArguments(found->second.axiom.upper)[index];
}

SmallVector<Graph::PredicateId> SizeDomain::getPredicates(Graph &graph) {
  if (!isUsed)
    return {};
  SmallVector<Graph::PredicateId> ids = graph.getLivePredicates();
  llvm::erase_if(ids, [&](Graph::PredicateId id) {
    return graph.getPredicate(id).kind != getKind();
  });
  return ids;
}

//===----------------------------------------------------------------------===//
// Predicates
//===----------------------------------------------------------------------===//

Conflict SizeDomain::explain(const Constraint &predicate) {
  TermStore &terms = theory.terms;
  Printer printer(theory, Limits::messageWidth, true);
  printer.reserveNames(predicate.arguments);
  Constraint folded = predicate;
  bool hasRigid = false;
  for (Term &side : folded.arguments)
    side = sizes.fold(side);
  terms.walk(folded.arguments, 0,
             [&](Term part) { hasRigid |= terms.isRigid(part); });
  if (hasRigid)
    return Conflict::getWorded(predicate.origin,
                               "the signature does not provide '" +
                                   printer.print(folded) + "' for all sizes");
  std::array<std::string, 2> sides = {printer.print(folded.arguments[0]),
                                      printer.print(folded.arguments[1])};
  static constexpr std::array demands = {
      " must be at most ", " must be equal to ", " cannot be broadcast with "};
  Conflict conflict = Conflict::getWorded(
      predicate.origin,
      (sizes.getList(folded.arguments[0]) ? "the shape " : "the size ") +
          sides[0] + demands[size_t(getRelation(predicate))] + sides[1]);
  conflict.notesBothEnds = true;
  for (const std::string &side : sides)
    conflict.notes.emplace_back(predicate.origin, side + " comes from here");
  return conflict;
}

bool SizeDomain::solveEquation(Graph &graph, const Constraint &predicate,
                               Term left, Term right) {
  TermStore &terms = graph.terms;
  bool isComputed = isComputation(terms, left) || isComputation(terms, right);
  if (!isComputed && (terms.isVariable(left) || terms.isVariable(right) ||
                      (sizes.getList(left) && sizes.getList(right)))) {
    graph.postEqual(left, right, predicate.origin);
    return true;
  }
  if (!sizes.getNumber(left) && !sizes.getNumber(right))
    return false;
  // `2 * n + 1 == 7` has one solution.
  Algebra algebra(sizes);
  Algebra::Sum difference = algebra.getSum(left);
  difference.add(algebra.getSum(right), -1);
  Term dynamic = sizes.makeNumber(dynamicSize);
  bool isDynamic = difference.atoms.erase(dynamic) != 0;
  if (difference.atoms.size() != 1 ||
      !terms.isVariable(difference.atoms.begin()->first))
    return false;
  auto [variable, coefficient] = *difference.atoms.begin();
  int64_t value = -difference.constant / coefficient;
  if (!isDynamic && (value < 0 || difference.constant % coefficient != 0))
    graph.report(explain(predicate));
  else
    graph.postEqual(isDynamic ? dynamic : sizes.makeNumber(value), variable,
                    predicate.origin);
  return true;
}

bool SizeDomain::resolve(Graph &graph, const Constraint &predicate) {
  TermStore &terms = graph.terms;
  isUsed = true;
  SizeRelation relation = getRelation(predicate);
  Term left = sizes.fold(predicate.arguments[0]),
       right = sizes.fold(predicate.arguments[1]);
  std::optional<int64_t> first = sizes.getNumber(left),
                         second = sizes.getNumber(right);
  if (left == right || (first && second && holds(relation, *first, *second)))
    return true;
  auto post = [&](Term one, Term other) {
    graph.post(makePredicate(relation, one, other, predicate.origin));
  };

  if (relation == Equal && solveEquation(graph, predicate, left, right))
    return true;
  if (relation == AtMost && sizes.getFunction(right) == SizeFunction::Min) {
    for (Term bound : terms.getChildren(right))
      post(left, bound);
    return true;
  }
  if (relation == Broadcasts) {
    if (auto one = sizes.getList(left), other = sizes.getList(right);
        one && other) {
      for (auto [from, to] :
           llvm::zip(llvm::reverse(*one), llvm::reverse(*other))) {
        // The whole shapes know where they came from.
        std::optional<int64_t> m = sizes.getNumber(from),
                               n = sizes.getNumber(to);
        if (m && n && !holds(relation, *m, *n))
          graph.report(explain(predicate));
        post(from, to);
      }
      return true;
    }
    if (Term folded = sizes.apply(SizeFunction::Broadcast, {left, right});
        folded == left || folded == right)
      return true;
  }

  if (terms.isVariable(left) || terms.isVariable(right) ||
      !graph.isClosed({left, right}))
    return false;
  if ((first && second) ||
      !prove(graph.prover, makePredicate(relation, left, right)))
    graph.report(explain(predicate));
  return true;
}

const Proof *SizeDomain::prove(Prover &prover, const Constraint &goal) {
  Proof proof = {ProofRule::Arithmetic, goal};
  if (entails({}, goal))
    return prover.make(proof);
  SmallVector<Constraint, 0> assumptions;
  for (const Proof *fact : prover.getAllFacts())
    if (fact->conclusion.kind == getKind()) {
      proof.premises.push_back(fact);
      assumptions.push_back(fact->conclusion);
    }
  return !assumptions.empty() && entails(assumptions, goal) ? prover.make(proof)
                                                            : nullptr;
}

//===----------------------------------------------------------------------===//
// Types with sizes
//===----------------------------------------------------------------------===//

bool SizeDomain::isComputation(TermStore &terms, Term type) {
  std::optional<SizeFunction> function = sizes.getFunction(type);
  return function && function != SizeFunction::List;
}

bool SizeDomain::equate(Graph &graph, Term left, Term right, Origin origin) {
  auto one = sizes.getList(left), other = sizes.getList(right);
  if (isComputation(graph.terms, left) || isComputation(graph.terms, right)) {
    graph.post(makePredicate(Equal, left, right, origin));
    return true;
  }
  if (one && other ? one->size() == other->size()
                   : !sizes.getNumber(left) || !sizes.getNumber(right))
    return false;
  graph.report(explain(makePredicate(Equal, left, right, origin)));
  return true;
}

SmallVector<Constraint, 0> SizeDomain::getContext(const Resizing &resizing,
                                                  Term lower, Term upper,
                                                  Origin origin) {
  TermStore &terms = theory.terms;
  const Axiom &axiom = resizing.axiom;
  Replacer replacer(terms, axiom.scheme.level, axiom.scheme.level);
  for (auto [pattern, type] :
       {std::pair(axiom.lower, lower), std::pair(axiom.upper, upper)})
    for (auto [variable, argument] :
         llvm::zip_equal(terms.getArguments(pattern), terms.getArguments(type)))
      replacer.map(variable, argument);
  SmallVector<Constraint, 0> context;
  for (const Constraint &constraint : axiom.scheme.constraints) {
    context.push_back(constraint.replace(replacer));
    context.back().origin = origin;
  }
  return context;
}

bool SizeDomain::relate(Graph &graph, Term lower, Term upper, Origin origin) {
  TermStore &terms = graph.terms;
  auto found = resizings.find(terms.getHead(lower));
  if (found == resizings.end() ||
      terms.getHead(lower) != terms.getHead(upper) || terms.getRank(lower) != 0)
    return false;
  for (auto [index, from, to] :
       llvm::enumerate(terms.getArguments(lower), terms.getArguments(upper)))
    if (!isResizable(lower, index))
      graph.postRelated(from, to, terms.getChildVariance(lower, index), origin);
  for (Constraint &needed : getContext(found->second, lower, upper, origin))
    graph.post(std::move(needed));
  return true;
}

/// Proves that two types differ only in how their sizes are written.
const Proof *SizeDomain::proveResize(Prover &prover, Term lower, Term upper) {
  TermStore &terms = prover.terms;
  if (terms.areEqual(lower, upper))
    return prover.makeIdentity(lower);
  Proof proof = {ProofRule::Resize, Constraint::getSubtype(lower, upper)};
  llvm::SetVector<std::pair<Term, Term>> pairs;
  pairs.insert({lower, upper});
  for (size_t next = 0; next < pairs.size(); ++next) {
    Term left = terms.resolve(pairs[next].first),
         right = terms.resolve(pairs[next].second);
    if (terms.areEqual(left, right))
      continue;
    if (terms.isConstructed(left) &&
        terms.getHead(left) == terms.getHead(right) &&
        !isComputation(terms, left)) {
      for (auto [from, to] :
           llvm::zip(terms.getChildren(left), terms.getChildren(right)))
        pairs.insert({from, to});
      continue;
    }
    auto maySize = [&](Term term) {
      return terms.isLeaf(term) || sizes.getNumber(term) ||
             sizes.getFunction(term);
    };
    if (!maySize(left) || !maySize(right) ||
        !prover.proveAll(makePredicate(Equal, left, right), proof.premises))
      return nullptr;
  }
  return prover.make(proof);
}

/// The elements are converted first, then the sizes that only look different
/// are rewritten, and then the value is resized.
std::optional<const Proof *> SizeDomain::proveSubtype(Prover &prover,
                                                      Term lower, Term upper) {
  TermStore &terms = prover.terms;
  if (terms.getHead(lower) != terms.getHead(upper) ||
      terms.getRank(lower) != 0 || terms.getRank(upper) != 0)
    return std::nullopt;
  ArrayRef<Term> from = terms.getArguments(lower),
                 to = terms.getArguments(upper);
  SmallVector<Term, 4> converted(from), rewritten(to);
  for (unsigned index = 0; index < from.size(); ++index) {
    if (terms.getChildVariance(lower, index) != Variance::Invariant)
      converted[index] = to[index];
    else if (isResizable(lower, index))
      rewritten[index] = from[index];
  }
  Term first = terms.makeLike(lower, converted),
       second = terms.makeLike(lower, rewritten);
  const Proof *proof =
      prover.compose(prover.proveArguments(lower, first, nullptr),
                     proveResize(prover, first, second));
  if (!proof || terms.areEqual(second, upper))
    return proof;
  const Resizing &resizing = resizings.at(terms.getHead(lower));
  Proof step = {ProofRule::Promotion,
                Constraint::getSubtype(second, upper),
                {},
                {},
                resizing.tag};
  if (!prover.proveAll(getContext(resizing, second, upper, Origin::None),
                       step.premises))
    return nullptr;
  return prover.compose(proof, prover.make(step));
}

//===----------------------------------------------------------------------===//
// Printing
//===----------------------------------------------------------------------===//

void SizeDomain::printSize(Printer &printer, Term size, char sort) {
  TermStore &terms = theory.terms;
  size = terms.resolve(size);
  std::optional<SizeFunction> function = sizes.getFunction(size);
  if (!function) {
    printer.suggestName(size, sort == 's' ? "stuvw" : "mnkpq");
    return sizes.getNumber(size)
               ? printer.append(terms.getConstructor(terms.getHead(size)).name)
               : printer.append(size, Printer::Argument);
  }
  if (printer.isFull())
    return printer.append("...");
  const SizeFunctionInfo &info = getInfo(*function);
  bool isList = function == SizeFunction::List;
  if (info.precedence == 0)
    printer.append(isList ? "[" : (info.name + "(").str());
  for (auto [position, operand] : llvm::enumerate(terms.getChildren(size))) {
    if (position != 0)
      printer.append(info.precedence == 0 ? ", "
                                          : (" " + info.name + " ").str());
    // Operators group to the left.
    std::optional<SizeFunction> inner = sizes.getFunction(operand);
    unsigned precedence =
        inner && info.precedence != 0 ? getInfo(*inner).precedence : 0;
    bool isLooser = precedence != 0 && precedence < info.precedence + position;
    char wanted = info.getOperandSort(position);
    printer.append(isLooser ? "(" : "");
    printSize(printer, operand, wanted == 'x' ? sort : wanted);
    printer.append(isLooser ? ")" : "");
  }
  if (info.precedence == 0)
    printer.append(isList ? "]" : ")");
}

/// `size` with each dimension in its shortest form.
static Term shorten(SizeTerms &sizes, Term size) {
  size = sizes.fold(size);
  if (auto list = sizes.getList(size))
    return sizes.apply(SizeFunction::List,
                       llvm::map_to_vector(*list, [&](Term dimension) {
                         return shorten(sizes, dimension);
                       }));
  Algebra algebra(sizes);
  return algebra.getTerm(algebra.getSum(size));
}

void SizeDomain::printType(Printer &printer, Term type) {
  TermStore &terms = theory.terms;
  auto sized = sizedHeads.find(terms.getHead(type));
  if (sized == sizedHeads.end()) {
    // It is an argument of a declared type.
    Term size = shorten(sizes, type);
    std::optional<SizeFunction> function = sizes.getFunction(size);
    bool isInfix = function && getInfo(*function).precedence != 0;
    printer.append(isInfix ? "(" : "");
    printSize(printer, size, 'n');
    return printer.append(isInfix ? ")" : "");
  }
  auto [numSizes, isShaped] = sized->second;
  StringRef text = terms.getConstructor(terms.getHead(type)).name;
  for (auto [index, argument] : llvm::enumerate(terms.getArguments(type))) {
    auto [before, after] = text.split('\0');
    printer.append(before);
    text = after;
    if (index < numSizes)
      printSize(printer, shorten(sizes, argument), isShaped ? 's' : 'n');
    else
      printer.append(argument, Printer::Operand);
  }
  printer.append(text);
}

void SizeDomain::print(Printer &printer, const Constraint &predicate) {
  printSize(printer, shorten(sizes, predicate.arguments[0]), 'n');
  printer.append((" " + getSpelling(getRelation(predicate)) + " ").str());
  printSize(printer, shorten(sizes, predicate.arguments[1]), 'n');
}
