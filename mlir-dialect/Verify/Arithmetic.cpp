//===- Arithmetic.cpp - Deciding constraints on sizes ---------------------===//

#include "mlir-dialect/Verify/Arithmetic.h"

#include "mlir-dialect/IR/SizedTypes.h"
#include "mlir-dialect/IR/TypeUtilities.h"

#include "mlir/Analysis/Presburger/IntegerRelation.h"
#include "mlir/Analysis/Presburger/Simplex.h"

using namespace mlir;
using namespace subtype;
using llvm::DynamicAPInt;

namespace {
/// A sum of unknowns with coefficients. Entry zero is the constant.
using Sum = SmallVector<DynamicAPInt, 4>;

/// Searches for natural numbers that meet some inequalities.
///
/// Each part that is not linear becomes an unknown. `z = max(a, b)` is then
/// `z >= a` and `z >= b`, and the *choice* of `z <= a` or `z <= b`.
class CounterexampleSearch {
public:
  /// Requires `lower + gap <= upper`.
  void require(Type lower, Type upper, int gap = 0) {
    facts.push_back(subtract(linearize(upper), linearize(lower), gap));
  }
  /// True too if the search gives up.
  bool mayBeSatisfiable();

private:
  static Sum add(Sum sum, const Sum &other, const DynamicAPInt &factor);
  static Sum subtract(Sum left, const Sum &right, int gap = 0) {
    return add(add(std::move(left), right, DynamicAPInt(-1)),
               {DynamicAPInt(gap)}, DynamicAPInt(-1));
  }
  Sum makeUnknown();
  Sum linearize(Type size);
  Sum linearizeCall(SizeType call);
  /// `sum` as Presburger wants it: complete, with the constant last.
  Sum toRow(Sum sum) const;
  bool search(const presburger::IntegerPolyhedron &region,
              SmallVector<unsigned> open);

  /// Each of these is not negative.
  SmallVector<Sum> facts;
  /// In each of these lists, some sum is not negative.
  SmallVector<SmallVector<Sum, 2>> choices;
  DenseMap<Type, Sum> sums;
  unsigned numUnknowns = 0;
  /// The problem is NP-hard. docs/limits.md has this number.
  unsigned casesLeft = 10000;
};
} // namespace

Sum CounterexampleSearch::add(Sum sum, const Sum &other,
                              const DynamicAPInt &factor) {
  sum.resize(std::max(sum.size(), other.size()));
  for (auto [total, coefficient] : llvm::zip(sum, other))
    total += factor * coefficient;
  return sum;
}

Sum CounterexampleSearch::makeUnknown() {
  Sum unknown(++numUnknowns + 1);
  unknown.back() = 1;
  return unknown;
}

Sum CounterexampleSearch::linearizeCall(SizeType call) {
  using enum SizeFunction;
  SizeFunction function = getFunction(call);
  SmallVector<Sum, 2> operands;
  if (function <= Pow2)
    for (Type operand : call.getOperands())
      operands.push_back(linearize(operand));
  if (function == Add || function == Subtract)
    return add(operands[0], operands[1],
               DynamicAPInt(function == Add ? 1 : -1));
  if (function == Multiply)
    for (unsigned side : {0, 1})
      if (operands[side].size() == 1)
        return add({}, operands[1 - side], operands[side][0]);

  Sum result = makeUnknown();
  if (function == Max || function == Min) {
    auto &cases = choices.emplace_back();
    for (const Sum &operand : operands) {
      facts.push_back(function == Max ? subtract(result, operand)
                                      : subtract(operand, result));
      cases.push_back(subtract({}, facts.back()));
    }
  } else if (function == Divide && operands[1].size() == 1 &&
             operands[1][0] > 0) {
    Sum remainder = add(operands[0], result, -operands[1][0]);
    facts.append({remainder, subtract(operands[1], remainder, 1)});
  } else {
    facts.push_back(result);
    if (function == Pow2)
      facts.push_back(subtract(result, operands[0], 1));
  }
  return result;
}

Sum CounterexampleSearch::linearize(Type size) {
  if (auto number = dyn_cast<NumberType>(size);
      number && number.getValue() != dynamicSize)
    return {DynamicAPInt(number.getValue())};
  if (auto known = sums.find(size); known != sums.end())
    return known->second;
  auto call = dyn_cast<SizeType>(size);
  Sum sum = call ? linearizeCall(call) : facts.emplace_back(makeUnknown());
  return sums[size] = sum;
}

Sum CounterexampleSearch::toRow(Sum sum) const {
  sum.resize(numUnknowns + 1);
  std::ranges::rotate(sum, sum.begin() + 1);
  return sum;
}

bool CounterexampleSearch::search(const presburger::IntegerPolyhedron &region,
                                  SmallVector<unsigned> open) {
  if (casesLeft == 0)
    return true;
  --casesLeft;
  auto point = presburger::Simplex(region).getRationalSample();
  if (!point)
    return false;
  if (open.empty())
    return !region.isIntegerEmpty();

  // A choice that some solution so far breaks is the likeliest to end them all.
  auto isMet = [&](const Sum &sum) {
    presburger::Fraction value(sum[0], DynamicAPInt(1));
    for (auto [coefficient, coordinate] :
         llvm::zip(llvm::drop_begin(sum), *point))
      value += presburger::Fraction(coefficient, DynamicAPInt(1)) * coordinate;
    return value >= 0;
  };
  auto *next = llvm::find_if(open, [&](unsigned choice) {
    return llvm::none_of(choices[choice], isMet);
  });
  if (next != open.end())
    std::swap(*next, open.back());
  return llvm::any_of(choices[open.pop_back_val()], [&](const Sum &sum) {
    presburger::IntegerPolyhedron part = region;
    part.addInequality(toRow(sum));
    return search(part, open);
  });
}

bool CounterexampleSearch::mayBeSatisfiable() {
  presburger::IntegerPolyhedron region(
      presburger::PresburgerSpace::getSetSpace(numUnknowns));
  for (const Sum &fact : facts)
    region.addInequality(toRow(fact));
  return search(region, llvm::to_vector(llvm::seq<unsigned>(choices.size())));
}

static bool isShape(Type size) {
  auto call = dyn_cast<SizeType>(size);
  return call && getInfo(getFunction(call)).result == 's';
}

static bool entailsAtMost(ArrayRef<ConstraintAttr> assumptions, Type lower,
                          Type upper) {
  if (upper == NumberType::get(upper.getContext(), dynamicSize))
    return true;
  CounterexampleSearch search;
  search.require(upper, lower, 1);
  for (ConstraintAttr assumption : assumptions) {
    ArrayRef<Type> sides = assumption.getTypes();
    if (assumption.getKind() != ConstraintKind::Size ||
        getRelation(assumption) == SizeRelation::Broadcasts)
      continue;
    search.require(sides[0], sides[1]);
    if (getRelation(assumption) == SizeRelation::Equal)
      search.require(sides[1], sides[0]);
  }
  return !search.mayBeSatisfiable();
}

bool subtype::entails(ArrayRef<ConstraintAttr> assumptions,
                      ConstraintAttr goal) {
  SizeRelation relation = getRelation(goal);
  Type left = goal.getTypes()[0], right = goal.getTypes()[1];
  if (isa<NumberType>(left) && isa<NumberType>(right))
    return holds(relation, cast<NumberType>(left).getValue(),
                 cast<NumberType>(right).getValue());
  if (left == right || llvm::is_contained(assumptions, goal))
    return true;
  if (relation == SizeRelation::AtMost)
    return entailsAtMost(assumptions, left, right);
  if (llvm::is_contained(assumptions, getSizeConstraint(relation, right, left)))
    return true;

  auto proves = [&](SizeRelation wanted, Type first, Type second) {
    return entails(assumptions, getSizeConstraint(wanted, first, second));
  };
  auto first = getDimensions(left), second = getDimensions(right);
  if (first && second)
    return (relation == SizeRelation::Broadcasts ||
            first->size() == second->size()) &&
           llvm::all_of(
               llvm::zip(llvm::reverse(*first), llvm::reverse(*second)),
               [&](auto pair) {
                 return proves(relation, std::get<0>(pair), std::get<1>(pair));
               });
  if (relation == SizeRelation::Equal)
    return !isShape(left) && !isShape(right) &&
           entailsAtMost(assumptions, left, right) &&
           entailsAtMost(assumptions, right, left); // NOLINT(*-call-argument)

  MLIRContext *context = goal.getContext();
  return proves(SizeRelation::Equal, left, right) ||
         llvm::any_of(goal.getTypes(), [&](Type side) {
           return side == getShape(context, {}) ||
                  side == NumberType::get(context, dynamicSize) ||
                  proves(SizeRelation::Equal, side,
                         NumberType::get(context, 1));
         });
}

bool subtype::areEqualGiven(ArrayRef<ConstraintAttr> equations, Type left,
                            Type right) {
  llvm::SetVector<std::pair<Type, Type>> pairs;
  pairs.insert({left, right});
  for (size_t next = 0; next < pairs.size(); ++next) {
    std::tie(left, right) = pairs[next];
    if (areEquivalent(left, right) ||
        llvm::is_contained(equations,
                           getSizeConstraint(SizeRelation::Equal, left, right)))
      continue;
    SmallVector<Type, 4> leftParts = getChildren(left),
                         rightParts = getChildren(right);
    auto first = splitSizedType(left), second = splitSizedType(right);
    if (first && second && first->prototype == second->prototype) {
      leftParts = llvm::to_vector<4>(
          llvm::concat<Type>(first->sizes, first->arguments));
      rightParts = llvm::to_vector<4>(
          llvm::concat<Type>(second->sizes, second->arguments));
    } else if (leftParts.size() != rightParts.size() ||
               !haveSameHead(left, right)) {
      return false;
    }
    for (auto [leftPart, rightPart] : llvm::zip_equal(leftParts, rightParts))
      pairs.insert({leftPart, rightPart});
  }
  return true;
}
