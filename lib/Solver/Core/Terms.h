//===- Terms.h - Types as a shared graph ------------------------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_CORE_TERMS_H
#define SUBTYPE_SOLVER_CORE_TERMS_H

#include "lib/Solver/Core/Origins.h"

#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/Allocator.h"

#include <deque>
#include <map>
#include <optional>
#include <string>

namespace subtype::solver {

/// How a constructor is written.
enum class Notation : uint8_t {
  Named,
  Function,
  Tuple,
  List,
  Record,
  /// The arguments take the places of the zero bytes in the name.
  Template,
  /// Its owner prints it.
  Owned
};

/// What is known of a head: its name, and how it varies with each argument.
struct Constructor {
  std::string name;
  SmallVector<Variance, 2> variances;
  Notation notation = Notation::Named;
  /// For a record: its labels, sorted by their text, one for each argument. An
  /// open record has one more argument, the record that it extends.
  SmallVector<Name, 0> labels = {};
  /// It is no type of the program, but stands for the instances that a class
  /// could be given later. Without it, a class with one instance would force
  /// every variable of that class to that instance. It is never chosen.
  bool isHypothetical = false;
  /// The domain that has a say in how its types relate, if any.
  std::optional<ConstraintKind> owner = std::nullopt;
  /// The hierarchy must be finite, but each set of record labels is a head of
  /// its own. So all such heads name one representative, which takes their
  /// place in the hierarchy, and their owner decides how they relate.
  Head representative = Head::None;

  unsigned getArity() const { return variances.size(); }
  bool isOpenRecord() const {
    return notation == Notation::Record && variances.size() > labels.size();
  }
};

enum class TermKind : uint8_t {
  /// An unknown that the solver may bind.
  Variable,
  /// A variable of a signature, which equals only itself.
  Rigid,
  /// A head with all its arguments, or only the first of them.
  Constructed,
  /// A constructor variable with arguments.
  Applied
};

/// Whether any value is known to flow into a variable. One with values takes
/// the least type that holds them, and one without may take the type of its
/// use.
enum class Inflow : uint8_t {
  /// No constraint so far brings it a value.
  NotYet,
  /// The variable is the type of a literal. A constant below it only says which
  /// types the literal can have.
  None,
  /// The type of some value is below it, directly or through other variables.
  Some
};

/// Owns all types of a program, with their constructors, names and origins.
///
/// Types are nodes of one graph, so equal parts can be shared, and a recursive
/// type is a cycle. To *bind* a variable is to link it to its value; every type
/// that contains the variable then contains that value. This is a union-find of
/// its own, since a link also records its origin and can be undone, which
/// LLVM's cannot do.
///
/// The *level* of a variable is the nesting depth of the binding that it
/// belongs to. In `f x = let g y = (x, y) in g`, the type of `y` is one level
/// deeper than that of `x`, and only it is generalised in `g`. The level of any
/// other term is at least that of each variable in it, so a search for one
/// scope's variables skips all terms of lower levels.
///
/// The *rank* of a term is the number of arguments that it lacks: 0 for
/// `Maybe Int`, and 1 for `Maybe`.
class TermStore {
public:
  TermStore();

  Name intern(StringRef text);
  StringRef getText(Name name) const { return texts[toIndex(name)]; }
  /// Variances are interned as one of `+`, `-` and `=` for each argument.
  Name internVariances(ArrayRef<Variance> variances);

  Head addConstructor(Constructor constructor);
  const Constructor &getConstructor(Head head) const {
    return constructors[toIndex(head)];
  }
  void setOwner(Head head, ConstraintKind owner) {
    constructors[toIndex(head)].owner = owner;
  }
  unsigned getNumHeads() const { return constructors.size(); }
  Head getFunctionHead() const { return functionHead; }
  Head getTupleHead(unsigned arity);
  /// The head that stands for `head` in the hierarchy; usually itself.
  Head getRepresentative(Head head) const {
    return hasRepresentative(head) ? getConstructor(head).representative : head;
  }
  /// If so, the hierarchy cannot tell `head` from others with different
  /// arguments, so a `HeadSet` alone is not enough to build a type from it.
  bool hasRepresentative(Head head) const {
    return getConstructor(head).representative != Head::None;
  }

  Term makeVariable(unsigned level, unsigned rank = 0);
  /// A fresh variable with the rank, the pin and the inflow of `model`.
  Term makeVariableLike(Term model, unsigned level);
  Term makeRigid(unsigned level, Name name, unsigned rank = 0);
  Term makeConstructed(Head head, ArrayRef<Term> arguments = {});
  /// `variances` tells how the application varies; none means invariant.
  Term makeApplied(Term head, ArrayRef<Term> arguments,
                   Name variances = Name::None);
  Term makeFunction(Term argument, Term result) {
    return makeConstructed(functionHead, {argument, result});
  }
  /// A curried function, or `result` itself if there are no parameters.
  Term makeFunction(ArrayRef<Term> parameters, Term result) {
    for (size_t index = parameters.size(); index-- > 0;)
      result = makeFunction(parameters[index], result);
    return result;
  }
  Term makeTuple(ArrayRef<Term> elements) {
    return makeConstructed(getTupleHead(elements.size()), elements);
  }
  /// The fields may be in any order, and `tail` may be none.
  Term makeRecord(ArrayRef<std::pair<Name, Term>> fields, Term tail);
  /// A term like `model` with other children.
  Term makeLike(Term model, ArrayRef<Term> children);
  /// The type for a variable that nothing constrains, such as that of the
  /// elements in `length []`.
  Term makeDefault(unsigned rank);

  TermKind getKind(Term term) const { return get(term).kind; }
  bool isVariable(Term term) const {
    return getKind(term) == TermKind::Variable;
  }
  bool isRigid(Term term) const { return getKind(term) == TermKind::Rigid; }
  bool isConstructed(Term term) const {
    return getKind(term) == TermKind::Constructed;
  }
  bool isApplied(Term term) const { return getKind(term) == TermKind::Applied; }
  /// A variable, rigid or not.
  bool isLeaf(Term term) const { return isVariable(term) || isRigid(term); }
  /// A head without arguments.
  bool isConstant(Term term) const {
    return isConstructed(term) && get(term).numChildren == 0;
  }
  bool isRecord(Term term) const {
    return isConstructed(term) &&
           getConstructor(getHead(term)).notation == Notation::Record;
  }

  Head getHead(Term term) const {
    return isConstructed(term) ? Head(get(term).payload) : Head::None;
  }
  /// The arguments, after the head variable if `term` is applied. The array
  /// lives as long as the store.
  ArrayRef<Term> getChildren(Term term) const {
    return {get(term).children, get(term).numChildren};
  }
  ArrayRef<Term> getArguments(Term term) const {
    return getChildren(term).drop_front(isApplied(term) ? 1 : 0);
  }
  Variance getChildVariance(Term term, unsigned index) const;
  /// The name of a rigid variable, or the variances of an application.
  Name getName(Term term) const { return Name(get(term).payload); }
  void setName(Term term, Name name) { get(term).payload = toIndex(name); }
  unsigned getLevel(Term term) const { return get(term).level; }
  unsigned getRank(Term term) const;
  void setRank(Term variable, unsigned rank) { edit(variable).rank = rank; }
  /// Marks the variables in `term` as choosing the type that a client's op runs
  /// at. They must take their least solution, since an `i8` addition would
  /// compute something else at `f32`. Whatever they are bound to is pinned in
  /// turn.
  void pin(Term term);
  bool isPinned(Term variable) const { return get(variable).isPinned; }
  Inflow getInflow(Term variable) const { return get(variable).inflow; }
  void setInflow(Term variable, Inflow inflow) {
    edit(variable).inflow = inflow;
  }
  /// Turns a variable into a rigid one.
  void freeze(Term variable) { get(variable).kind = TermKind::Rigid; }

  /// Makes the unbound `variable` stand for `value`. The constraints that
  /// justify this disappear, so `origin` keeps their places for error messages.
  void bind(Term variable, Term value, Origin origin = Origin::None);
  /// Follows bindings.
  Term find(Term term) {
    const Node &node = get(term);
    if (!node.isBound())
      return term;
    return get(node.link).isBound() ? findBound(term) : node.link;
  }
  /// Follows bindings, and flattens an application or an open record whose
  /// variable has been bound.
  Term resolve(Term term) {
    term = find(term);
    return get(term).numChildren == 0 ? term : flatten(term);
  }
  /// Resolves `term`, the `side` end of a constraint that came from `origin`,
  /// and extends `origin` by the origins of the bindings that it follows.
  Term resolve(Term term, Side side, Origin &origin);

  /// Takes up to `count` parameters off a function, as far as `type` is known
  /// to be one, and returns the rest.
  Term dropParameters(Term type, size_t count,
                      SmallVectorImpl<Term> &parameters);

  /// Whether two types are the same. Recursive ones are if writing them out for
  /// ever would give the same text.
  bool areEqual(Term left, Term right);

  /// Calls `visit` once on each resolved term of level `level` or more that
  /// `roots` reach, in order of appearance.
  void walk(ArrayRef<Term> roots, unsigned level,
            llvm::function_ref<void(Term)> visit);
  bool occursIn(Term variable, Term term);
  /// `term`, written out as a tree, has more than `size` parts.
  bool isLargerThan(Term term, size_t size);
  /// The number of terms that `walk` visits.
  size_t countParts(ArrayRef<Term> roots, unsigned level);
  /// Returns a term of level `level` or more that contains itself, or none, and
  /// adds the bindings on the cycle to `origin`.
  Term findCycle(ArrayRef<Term> roots, unsigned level, Origin &origin);
  /// Binding a variable leaves the terms around it with levels that may be too
  /// high. Recomputes those of `level` or more, so that walks can skip them.
  void tightenLevels(ArrayRef<Term> roots, unsigned level);
  /// Some term applies a constructor variable.
  bool hasApplications() const { return madeApplication; }

  /// A state of the bindings that the store can return to.
  struct Checkpoint {
    size_t numSaved, outerNumProtected;
  };
  /// Each checkpoint is ended by one of the two methods below, innermost first.
  Checkpoint makeCheckpoint() {
    return {saved.size(), std::exchange(numProtected, nodes.size())};
  }
  /// Undoes the bindings since `checkpoint`. Younger terms must not be used.
  void rollBack(Checkpoint checkpoint);
  /// Keeps them.
  void commit(Checkpoint checkpoint);

  /// A number that the graph being solved may keep with `term`, to find its own
  /// data on it without a hash table.
  uint32_t &getSlot(Term term) { return get(term).slot; }
  unsigned size() const { return nodes.size(); }

  OriginStore origins;

private:
  struct Node {
    TermKind kind = TermKind::Variable;
    bool isPinned : 1 = false;
    Inflow inflow : 2 = Inflow::NotYet;
    uint16_t rank = 0;
    uint32_t level = 0;
    uint32_t payload = 0;
    uint32_t numChildren = 0;
    const Term *children = nullptr;
    /// The value of a variable, or the flattened form of another term.
    Term link = Term::None;
    Origin linkOrigin = Origin::None;
    uint32_t slot = 0;
    /// The last traversal that came here.
    uint32_t visit = 0;

    bool isBound() const {
      return kind == TermKind::Variable && link != Term::None;
    }
  };

  Node &get(Term term) { return nodes[toIndex(term)]; }
  const Node &get(Term term) const { return nodes[toIndex(term)]; }
  /// The node, for a change that `rollBack` has to undo.
  Node &edit(Term term) {
    if (toIndex(term) < numProtected)
      saved.emplace_back(term, get(term));
    return get(term);
  }
  Term add(TermKind kind, uint32_t payload, ArrayRef<Term> children);
  /// `resolve`, for a term with children.
  Term flatten(Term term);
  Term findBound(Term variable);
  Term flattenApplication(Term term);
  Term flattenRecord(Term term);
  unsigned tighten(Term term, unsigned level);

  SmallVector<Node, 0> nodes;
  llvm::BumpPtrAllocator allocator;
  uint32_t currentVisit = 0;
  bool madeApplication = false;
  /// The terms that are older than the innermost checkpoint, and what they were
  /// before each change.
  size_t numProtected = 0;
  std::vector<std::pair<Term, Node>> saved;

  std::deque<Constructor> constructors;
  /// For each head, its one term without arguments.
  std::vector<Term> constants;
  Head functionHead, emptyRecordHead = Head::None;
  DenseMap<unsigned, Head> tupleHeads;
  /// By labels; those of an open record end in `Name::None`.
  std::map<std::vector<Name>, Head> recordHeads;

  llvm::StringMap<Name> names;
  std::vector<StringRef> texts = {""};
};

/// Copies terms with some variables replaced. Older terms and unchanged ones
/// are shared, and cycles are kept.
class Replacer {
public:
  /// Only variables of level `fromLevel` or more are replaced, by terms of
  /// level `toLevel` or less.
  Replacer(TermStore &terms, unsigned fromLevel, unsigned toLevel)
      : terms(terms), fromLevel(fromLevel), toLevel(toLevel) {}

  void map(Term variable, Term value) { copies[variable] = value; }
  Term apply(Term term);

private:
  Term copy(Term term);

  TermStore &terms;
  unsigned fromLevel, toLevel;
  llvm::SmallDenseMap<Term, Term, 16> copies;
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_CORE_TERMS_H
