//===- Algebra.cpp - Rearranging sizes that have variables ----------------===//

#include "lib/Solver/Domains/Sizes/Algebra.h"

#include "lib/Solver/Engine/Limits.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace subtype;
using namespace subtype::solver;
using Sum = Algebra::Sum;
using enum SizeFunction;

/// Coefficients stay below this, so that one step cannot overflow. A size with
/// greater ones is an atom.
static constexpr int64_t largeNumber = int64_t{1} << 30U;

void Sum::add(const Sum &other, int64_t factor) {
  constant += factor * other.constant;
  for (auto [atom, coefficient] : other.atoms)
    if ((atoms[atom] += factor * coefficient) == 0)
      atoms.erase(atom);
}

static bool isSmall(const Sum &sum) {
  return std::abs(sum.constant) < largeNumber &&
         llvm::all_of(
             sum.atoms,
             [](auto entry) { return std::abs(entry.second) < largeNumber; });
}

static Sum getAtom(Term atom) { return {{{atom, 1}}}; }

Term Algebra::intern(SizeFunction function, ArrayRef<Term> operands) {
  Term &call = calls[{function, SmallVector<Term, 2>(operands)}];
  if (call == Term::None)
    call = sizes.apply(function, operands);
  return call;
}

Term Algebra::intern(Term size) {
  size = terms.find(size);
  std::optional<SizeFunction> function = sizes.getFunction(size);
  if (!function)
    return size;
  if (auto [entry, isNew] = interned.try_emplace(size, size); !isNew)
    return entry->second;
  Term result =
      intern(*function,
             llvm::map_to_vector(terms.getChildren(size),
                                 [&](Term child) { return intern(child); }));
  return interned[size] = result;
}

Sum Algebra::getSum(Term size) {
  size = intern(size);
  if (std::optional<int64_t> number = sizes.getNumber(size);
      number && *number != dynamicSize && std::abs(*number) < largeNumber)
    return {{}, *number};
  std::optional<SizeFunction> function = sizes.getFunction(size);
  if (!function ||
      !llvm::is_contained({Add, Subtract, Multiply, Max, Min}, *function))
    return getAtom(size);
  if (auto [entry, isNew] = sums.try_emplace(size, getAtom(size)); !isNew)
    return entry->second;

  auto operands = llvm::map_to_vector<2>(
      terms.getChildren(size), [&](Term child) { return getSum(child); });
  Sum sum;
  if (function == Max || function == Min) {
    sum = getExtreme(*function, operands);
  } else if (function != Multiply) {
    sum = operands[0];
    sum.add(operands[1], function == Add ? 1 : -1);
  } else if (operands[0].atoms.empty() || operands[1].atoms.empty()) {
    unsigned factor = operands[0].atoms.empty() ? 0 : 1;
    sum.add(operands[1 - factor], operands[factor].constant);
  } else {
    sum = getAtom(size);
  }
  return sums[size] = isSmall(sum) ? sum : getAtom(size);
}

Term Algebra::getTerm(const Sum &sum) {
  Term result = Term::None;
  auto append = [&](Term part, bool isPositive) {
    if (result == Term::None && isPositive)
      result = part;
    else
      result =
          intern(isPositive ? Add : Subtract,
                 {result == Term::None ? sizes.makeNumber(0) : result, part});
  };
  for (bool isPositive : {true, false}) {
    for (auto [atom, coefficient] : sum.atoms)
      if ((coefficient > 0) == isPositive)
        append(std::abs(coefficient) == 1
                   ? atom
                   : intern(Multiply,
                            {sizes.makeNumber(std::abs(coefficient)), atom}),
               isPositive);
    // The constant goes last, unless all else is subtracted from it.
    if (isPositive && result == Term::None)
      result = sizes.makeNumber(sum.constant);
    else if (!isPositive && sum.constant != 0 &&
             llvm::any_of(sum.atoms,
                          [](auto entry) { return entry.second > 0; }))
      append(sizes.makeNumber(std::abs(sum.constant)), sum.constant > 0);
  }
  return result;
}

SmallVector<Sum, 2> Algebra::split(const Sum &sum, SizeFunction extreme) {
  auto isExtreme = [&](auto entry) {
    return entry.second > 0 && sizes.getFunction(entry.first) == extreme;
  };
  // With two, the cases would multiply.
  if (llvm::count_if(sum.atoms, isExtreme) != 1)
    return {sum};
  auto [atom, coefficient] = *llvm::find_if(sum.atoms, isExtreme);
  SmallVector<Sum, 2> cases;
  for (Term operand : terms.getChildren(atom)) {
    cases.push_back(sum);
    cases.back().atoms.erase(atom);
    cases.back().add(getSum(operand), coefficient);
    if (!isSmall(cases.back()))
      return {sum};
  }
  return cases;
}

Sum Algebra::getExtreme(SizeFunction extreme, ArrayRef<Sum> operands) {
  auto hides = [&](const Sum &winner, const Sum &loser) {
    return extreme == Max ? isAtMost(loser, winner) : isAtMost(winner, loser);
  };
  SmallVector<Sum, 4> cases;
  for (const Sum &operand : operands)
    for (Sum &next : split(operand, extreme)) {
      if (llvm::any_of(cases,
                       [&](const Sum &known) { return hides(known, next); }))
        continue;
      llvm::erase_if(cases,
                     [&](const Sum &known) { return hides(next, known); });
      cases.push_back(std::move(next));
    }
  if (cases.size() == 1)
    return cases.front();

  // What all cases add goes outside.
  Sum common = cases.front();
  for (const Sum &other : cases) {
    common.constant =
        std::max<int64_t>(0, std::min(common.constant, other.constant));
    std::erase_if(common.atoms, [&](auto entry) {
      auto found = other.atoms.find(entry.first);
      return found == other.atoms.end() || found->second != entry.second;
    });
  }
  for (Sum &each : cases)
    each.add(common, -1);
  llvm::sort(cases, [](const Sum &left, const Sum &right) {
    return std::tuple(left.atoms.empty(), left.atoms, left.constant) <
           std::tuple(right.atoms.empty(), right.atoms, right.constant);
  });
  common.add(getAtom(intern(extreme, llvm::map_to_vector(cases,
                                                         [&](const Sum &each) {
                                                           return getTerm(each);
                                                         }))),
             1);
  return common;
}

bool Algebra::isNatural(const Sum &sum, unsigned &casesLeft) {
  // First a part that is at its worst in any one case, since all must then
  // hold.
  for (bool needsAll : {true, false})
    for (auto [atom, coefficient] : sum.atoms) {
      std::optional<SizeFunction> function = sizes.getFunction(atom);
      if ((function != Max && function != Min) ||
          ((function == Max) == (coefficient < 0)) != needsAll)
        continue;
      auto holdsFor = [&, atom = atom,
                       coefficient = coefficient](Term operand) {
        Sum part = sum;
        part.atoms.erase(atom);
        part.add(getSum(operand), coefficient);
        return casesLeft != 0 && --casesLeft != 0 && isSmall(part) &&
               isNatural(part, casesLeft);
      };
      return needsAll ? llvm::all_of(terms.getChildren(atom), holdsFor)
                      : llvm::any_of(terms.getChildren(atom), holdsFor);
    }
  return sum.constant >= 0 && llvm::all_of(sum.atoms, [&](auto entry) {
           return entry.second > 0 && (terms.isLeaf(entry.first) ||
                                       sizes.getFunction(entry.first) == Pow2);
         });
}

bool Algebra::isAtMost(const Sum &lower, const Sum &upper) {
  Sum difference = upper;
  difference.add(lower, -1);
  unsigned casesLeft = Limits::sizeCases;
  return isNatural(difference, casesLeft);
}

std::optional<std::pair<Term, Sum>> Algebra::isolate(Term lower, Term upper) {
  Sum rest = getSum(upper);
  auto grows = [](auto entry) { return entry.second > 0; };
  if (llvm::count_if(rest.atoms, grows) != 1)
    return std::nullopt;
  auto [variable, coefficient] = *llvm::find_if(rest.atoms, grows);
  if (!terms.isVariable(variable))
    return std::nullopt;
  rest.atoms.erase(variable);
  Sum bound = getSum(lower);
  bound.add(rest, -1);
  if (coefficient == 1)
    return std::pair(variable, bound);
  bound.constant += coefficient - 1;
  return std::pair(
      variable,
      getSum(intern(Divide, {getTerm(bound), sizes.makeNumber(coefficient)})));
}
