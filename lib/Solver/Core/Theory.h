//===- Theory.h - Everything that a program declares ------------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_CORE_THEORY_H
#define SUBTYPE_SOLVER_CORE_THEORY_H

#include "lib/Solver/Core/Passages.h"
#include "lib/Solver/Domains/Registry.h"
#include "llvm/ADT/STLExtras.h"

namespace subtype::solver {

/// An instance of a class or an overloaded name, or the fact that a struct or
/// datatype matches another.
struct Instance {
  /// Its variables and context. An overload's body is its function type.
  Scheme scheme;
  /// What it proves the predicate for.
  SmallVector<Term, 2> arguments;
  /// The client's number for it.
  unsigned tag = 0;
};

/// A name that predicates use: a class, a colour, an overloaded name, or a
/// struct, datatype or class that can be matched.
struct Relation {
  ConstraintKind kind = ConstraintKind::Class;
  /// Its parameters, and the constraints on them that it implies. No body.
  Scheme supers;
  /// For each parameter, an instance also serves the subtypes of the argument.
  SmallVector<bool, 2> servesSubtypes;
  /// For each parameter, some method can be called without a value of that
  /// type, as `unit :: a` and `kind :: Maybe a -> String` can.
  SmallVector<bool, 2> runsWithoutValues;
  std::vector<Instance> instances;
  /// For a class of one parameter, an instance for any type that has no other.
  std::optional<Instance> fallback;

  bool serves(unsigned index) const {
    return index < servesSubtypes.size() && servesSubtypes[index];
  }

  // For a `Match` relation alone.

  /// The type of the same name.
  Head head = Head::None;
  /// Where that type lies as seen from those that match it: above for a struct
  /// or record class, below for a datatype or variant class.
  Side headSide = Upper;
  /// Whatever matches it is also related to it by subtyping.
  bool impliesSubtyping = true;
  /// For a class, the hypothetical head that matches it too.
  Head otherInstances = Head::None;
  /// It is a variant or record class. Otherwise `instances` are the types that
  /// match it directly, and matching is reflexive and transitive.
  bool isClass = false;
};

/// All that a program declares about its types: constructors, subtype axioms,
/// classes and instances. The solver assumes that there are no others. Declare
/// them, call `hierarchy.close()`, and then hand the theory to any number of
/// solvers, one after the other.
class Theory {
public:
  Theory() : hierarchy(terms) {}
  Theory(const Theory &) = delete;
  Theory &operator=(const Theory &) = delete;

  /// Declares a type without arguments.
  Term addConstant(StringRef name) {
    return terms.makeConstructed(terms.addConstructor({name.str(), {}}));
  }
  /// Declares `lower <: upper` for two types without variables.
  unsigned addAxiom(Term lower, Term upper) {
    return hierarchy.addAxiom({{}, lower, upper});
  }

  /// The hierarchy must have been closed.
  Passages &getPassages() {
    return passages ? *passages : passages.emplace(terms, hierarchy);
  }

  /// Declares the relation if it is new.
  Relation &getRelation(Name name) { return entries[name].relation; }

  /// The instances of `name` whose argument `index` has the head `head`; with
  /// no head, those where it is a variable.
  ArrayRef<const Instance *> getInstances(Name name, unsigned index, Head head);
  /// The heads that argument `index` has in the instances of `name`; for a
  /// struct or datatype, all heads that match it.
  HeadSet getInstanceHeads(Name name, unsigned index);
  /// The structs or datatypes that `head` matches directly.
  ArrayRef<std::pair<Name, const Instance *>> getMatchedBy(Head head);

  TermStore terms;
  Hierarchy hierarchy;
  DomainRegistry domains;

private:
  /// A relation, with its instances by the position and head of an argument.
  struct Entry {
    Relation relation;
    DenseMap<std::pair<unsigned, Head>, SmallVector<const Instance *, 1>> index;
    SmallVector<std::optional<HeadSet>, 2> heads;
  };
  void buildIndex();
  /// The heads that the context of a fallback instance leaves possible.
  HeadSet getFallbackHeads(const Instance &fallback);

  std::map<Name, Entry> entries;
  DenseMap<Head, SmallVector<std::pair<Name, const Instance *>, 1>> matchedBy;
  DenseMap<Head, Name> matchTargets;
  bool isIndexed = false;
  std::optional<Passages> passages;
};

/// Finds the types at which an instance or an axiom is used. Fitting the
/// instance `Eq a => Eq [a]` to `Eq [Int]` fills in `Int` for `a`, which leaves
/// `Eq Int` to be shown.
///
/// Their variables become *holes*. `fit` fills holes by comparing structure,
/// and ignores every mismatch: the caller then requires, or proves, that the
/// filled-in types are in the right relation. Inference and the search for
/// witnesses both go through this class, so they choose alike.
class Fitter {
public:
  /// Holes are variables of level `level`.
  Fitter(Theory &theory, unsigned level) : theory(theory), level(level) {}

  /// A scheme whose variables have become holes.
  struct Opened {
    SmallVector<Term, 2> typeArguments;
    SmallVector<Constraint, 0> context;
    SmallVector<Term, 2> parts;
  };
  Opened open(const Scheme &scheme, ArrayRef<Term> parts);
  void fit(Term left, Term right);

  /// Opens each axiom from `lower` up to `upper`, with its two sides as parts.
  /// What remains is to relate neighbours, which have the same head.
  SmallVector<Opened, 1> openPath(Term lower, Term upper);

  bool isOpen(Term term) const {
    return llvm::binary_search(holes, theory.terms.find(term));
  }
  /// Gives the holes that nothing has filled a default type.
  void fillRest();

private:
  Theory &theory;
  unsigned level;
  SmallVector<Term, 4> holes;
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_CORE_THEORY_H
