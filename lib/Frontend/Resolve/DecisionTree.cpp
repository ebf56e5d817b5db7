//===- DecisionTree.cpp - Compiling nested patterns -----------------------===//

#include "lib/Frontend/Resolve/DecisionTree.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

using namespace mlir;
using namespace subtype::frontend;

bool subtype::frontend::isNarrowed(const TermPattern &pattern) {
  return pattern.kind == TermPattern::Constructor &&
         !pattern.constructor->owner->extensions.empty();
}

/// Returns the least datatype that has all of `constructors`. If there is none,
/// returns null and leaves it to inference to say why.
static TypeEntity *findLeastDatatype(ArrayRef<Entity *> constructors) {
  llvm::SmallSetVector<TypeEntity *, 4> owners;
  for (Entity *constructor : constructors)
    owners.insert(constructor->owner);
  if (owners.size() == 1)
    return owners.front();

  llvm::MapVector<TypeEntity *, size_t> ownersBelow;
  for (TypeEntity *owner : owners) {
    llvm::SmallSetVector<TypeEntity *, 8> above;
    above.insert(owner);
    for (size_t i = 0; i < above.size(); ++i) {
      ++ownersBelow[above[i]];
      above.insert_range(above[i]->extensions);
    }
  }
  auto hasAll = [&](TypeEntity *type) {
    return ownersBelow.lookup(type) == owners.size();
  };
  for (TypeEntity *type : ownersBelow.keys())
    if (hasAll(type) && llvm::none_of(type->bases, hasAll))
      return type;
  return nullptr;
}

/// Patterns with the same outcome select the same values at their place.
static const void *getOutcome(const TermPattern &pattern) {
  if (pattern.kind != TermPattern::Literal)
    return pattern.constructor;
  Attribute value = pattern.literal->attribute;
  if (auto number = dyn_cast<FloatAttr>(value)) {
    llvm::APSInt integer(64, /*isUnsigned=*/false);
    bool isExact = false;
    number.getValue().convertToInteger(integer, APFloat::rmTowardZero,
                                       &isExact);
    if (isExact)
      value = IntegerAttr::get(value.getContext(), integer);
  } else if (auto integer = dyn_cast<IntegerAttr>(value)) {
    value = IntegerAttr::get(value.getContext(),
                             llvm::APSInt(integer.getValue(), false));
  }
  return value.getAsOpaquePointer();
}

namespace {

/// A clause, with the tests that it has yet to pass.
struct Row {
  Clause *clause;
  SmallVector<TermPattern *, 4> tests;

  bool alwaysMatches() const { return tests.empty() && !clause->canFail; }
};
using Rows = SmallVector<Row, 2>;

struct PlaceInfo {
  /// The first pattern here that is not `Any`.
  TermPattern *shape = nullptr;
  SmallVector<Entity *, 2> named;
  /// All constructors of its type, or none if that is unknown.
  std::vector<Entity *> constructors;
  /// On the path being built: the case taken, or else what no case covers.
  TermPattern *taken = nullptr;
  Entity *missing = nullptr;
};

class TreeBuilder {
public:
  TreeBuilder(TermBuilder &builder, Term &match)
      : builder(builder), program(builder.program), match(match) {}

  void run(StringRef subject);

private:
  void assignPlaces(TermPattern &pattern, Place *place,
                    SmallVectorImpl<TermPattern *> &binders);
  Rows prepare();
  Decision *build(MutableArrayRef<Row> rows, size_t depth);
  Decision *buildTest(MutableArrayRef<Row> rows, size_t depth);
  void describe(Place *place, bool isArgument, std::string &text);

  TermBuilder &builder;
  Program &program;
  Term &match;
  llvm::SmallMapVector<Place *, PlaceInfo, 4> places;
  /// The first pattern with each constructor, or tuple, at each place.
  llvm::SmallDenseMap<std::pair<Place *, Entity *>, TermPattern *, 4> firsts;
  /// Trees can be exponential in the patterns, so their cost is limited.
  int64_t budget = 20000;
  /// Values that no clause covers, if some have been found.
  std::optional<std::string> uncovered;
};

} // namespace

void TreeBuilder::assignPlaces(TermPattern &pattern, Place *place,
                               SmallVectorImpl<TermPattern *> &binders) {
  budget += 50;
  pattern.place = place;
  if (pattern.variable && pattern.variable->isUsed) {
    pattern.variable->isLazy = place->isLazy && !isNarrowed(pattern);
    binders.push_back(&pattern);
  }
  if (pattern.kind == TermPattern::Any)
    return;

  PlaceInfo &info = places[place];
  if (!info.shape)
    info.shape = &pattern;
  if (info.shape->kind != pattern.kind ||
      (pattern.kind == TermPattern::Tuple &&
       info.shape->elements.size() != pattern.elements.size()))
    return program.error(pattern.position,
                         "this pattern has another shape than an earlier one "
                         "for the same value",
                         info.shape->position, "the earlier pattern is here");
  if (pattern.kind == TermPattern::Literal)
    return;

  auto [entry, isFirst] =
      firsts.try_emplace({place, pattern.constructor}, &pattern);
  TermPattern *first = entry->second;
  if (isFirst && pattern.constructor)
    info.named.push_back(pattern.constructor);
  for (auto [index, element] : llvm::enumerate(pattern.elements)) {
    Place *inner = first->elements[index]->place;
    if (isFirst) {
      inner = builder.arena.create(Place{});
      inner->isLazy =
          pattern.constructor && pattern.constructor->isLazyField(index);
    }
    assignPlaces(*element, inner, binders);
  }
}

static void insertTests(Row &row, size_t index,
                        ArrayRef<TermPattern *> patterns) {
  auto tests = llvm::make_filter_range(patterns, [](TermPattern *pattern) {
    return pattern->kind != TermPattern::Any;
  });
  row.tests.insert(row.tests.begin() + index, tests.begin(), tests.end());
}

Rows TreeBuilder::prepare() {
  SmallVector<Place *> roots;
  for (size_t i = 0; i < match.operands.size(); ++i)
    roots.push_back(builder.arena.create(Place{}));
  match.places = builder.arena.copy(ArrayRef(roots));

  Rows rows;
  for (Clause *clause : match.clauses) {
    SmallVector<TermPattern *> binders;
    for (auto [pattern, root] : llvm::zip_equal(clause->patterns, roots))
      assignPlaces(*pattern, root, binders);
    clause->binders = builder.arena.copy(ArrayRef(binders));
    rows.push_back({clause, {}});
    insertTests(rows.back(), 0, clause->patterns);
  }
  for (auto &[place, info] : places) {
    if (info.named.empty())
      continue;
    place->named = builder.arena.copy(ArrayRef(info.named));
    if (TypeEntity *type = findLeastDatatype(info.named))
      info.constructors = type->getAllMembers();
  }
  return rows;
}

/// Appends a pattern for the values that reach the current node.
void TreeBuilder::describe(Place *place, bool isArgument, std::string &text) {
  constexpr size_t maxLength = 200;
  auto *entry = places.find(place);
  TermPattern *taken = entry == places.end() ? nullptr : entry->second.taken;
  Entity *constructor = taken                   ? taken->constructor
                        : entry == places.end() ? nullptr
                                                : entry->second.missing;
  if (text.size() > maxLength || (!taken && !constructor) ||
      (taken && taken->kind == TermPattern::Literal)) {
    text += '_';
    return;
  }

  size_t count =
      constructor ? constructor->getFieldCount() : taken->elements.size();
  bool isInfix = constructor && constructor->declaration->detail;
  bool isEnclosed = !constructor || (isArgument && count);
  text += isEnclosed ? "(" : "";
  if (constructor && !isInfix)
    text += constructor->name->text;
  for (size_t i = 0; i < count; ++i) {
    if (!constructor)
      text += i ? ", " : "";
    else if (!isInfix)
      text += " ";
    else if (i)
      text += (" " + constructor->name->text + " ").str();
    describe(taken ? taken->elements[i]->place : nullptr, constructor, text);
  }
  text += isEnclosed ? ")" : "";
}

Decision *TreeBuilder::build(MutableArrayRef<Row> rows, size_t depth) {
  if (depth > maxNesting)
    program.error(match.position,
                  "these patterns need more than the limit of " +
                      Twine(maxNesting) + " nested tests");
  if (--budget < 0 || program.isFaulty())
    return nullptr;
  if (!rows.empty() && !rows.front().tests.empty())
    return buildTest(rows, depth);

  Decision *decision = builder.arena.create(Decision{});
  if (!rows.empty()) {
    decision->kind = Decision::Leaf;
    decision->clause = rows.front().clause;
    ++decision->clause->uses;
    if (decision->clause->canFail)
      decision->otherwise = build(rows.drop_front(), depth + 1);
  } else if (!uncovered) {
    uncovered.emplace();
    for (Place *root : match.places) {
      *uncovered += uncovered->empty() ? "" : " ";
      describe(root, match.places.size() > 1, *uncovered);
    }
  }
  return decision;
}

Decision *TreeBuilder::buildTest(MutableArrayRef<Row> rows, size_t depth) {
  Place *place = rows.front().tests.front()->place;
  struct Branch {
    TermPattern *pattern;
    Rows rows;
  };
  llvm::SmallMapVector<const void *, Branch, 2> branches;
  Rows rest;
  for (Row &row : rows) {
    auto *test = llvm::find_if(row.tests, [&](TermPattern *pattern) {
      return pattern->place == place;
    });
    if (test == row.tests.end()) {
      for (auto &entry : branches)
        entry.second.rows.push_back(row);
      rest.push_back(row);
      budget -= branches.size();
      if (row.alwaysMatches() || budget < 0)
        break;
      continue;
    }
    TermPattern *pattern = *test;
    size_t index = test - row.tests.begin();
    row.tests.erase(test);
    insertTests(row, index, pattern->elements);
    auto [entry, isNew] = branches.try_emplace(getOutcome(*pattern));
    if (isNew) {
      entry->second = {pattern, rest};
      budget -= rest.size();
    }
    entry->second.rows.push_back(std::move(row));
    if (--budget < 0)
      break;
  }

  PlaceInfo &info = places[place];
  // Literals are compared one after another.
  depth += info.shape->kind == TermPattern::Literal ? branches.size() : 1;
  SmallVector<Decision::Case> cases;
  for (auto &[outcome, branch] : branches) {
    info.taken = branch.pattern;
    cases.push_back({branch.pattern, build(branch.rows, depth)});
  }
  info.taken = nullptr;

  Decision *decision = builder.arena.create(Decision{});
  decision->kind = Decision::Test;
  decision->place = place;
  decision->cases = builder.arena.copy(ArrayRef(cases));
  auto missing = llvm::find_if(info.constructors, [&](Entity *constructor) {
    return !branches.contains(constructor);
  });
  if (missing != info.constructors.end()) {
    info.missing = *missing;
    decision->otherwise = build(rest, depth);
    info.missing = nullptr;
  } else if (info.shape->kind == TermPattern::Literal ||
             (info.constructors.empty() && !rest.empty() &&
              info.shape->kind == TermPattern::Constructor)) {
    decision->otherwise = build(rest, depth);
  }
  return decision;
}

void TreeBuilder::run(StringRef subject) {
  Rows rows = prepare();
  Rows consumed = rows;
  SmallVector<Decision *> attempts = {build(consumed, 0)};
  bool isOneTree = budget >= 0;
  if (!isOneTree) {
    // Clause by clause the code is linear, though it may repeat tests.
    attempts.clear();
    budget = std::numeric_limits<int64_t>::max();
    for (Row &row : rows) {
      row.clause->uses = 0;
      attempts.push_back(build(row, 0));
    }
  }
  match.attempts = builder.arena.copy(ArrayRef(attempts));
  if (uncovered)
    match.attribute = program.getString("no match in " + subject);
  if (subject.empty() && !match.clauses.back()->uses)
    match.clauses = match.clauses.drop_back();
  if (subject.empty() || !isOneTree)
    return;

  if (uncovered) {
    bool isInformative =
        uncovered->find_first_not_of("_ ") != std::string::npos;
    program.warn(match.position,
                 "non-exhaustive match in " + subject +
                     (isInformative ? ": '" + *uncovered + "' is not covered"
                                    : std::string()));
  }
  for (Clause *clause : match.clauses)
    if (!clause->uses)
      program.warn(clause->position, "this clause is never reached");
}

void subtype::frontend::buildDecisionTrees(TermBuilder &builder, Term &match,
                                           StringRef subject) {
  TreeBuilder(builder, match).run(subject);
}
