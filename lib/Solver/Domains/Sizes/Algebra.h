//===- Algebra.h - Rearranging sizes that have variables --------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_DOMAINS_SIZES_ALGEBRA_H
#define SUBTYPE_SOLVER_DOMAINS_SIZES_ALGEBRA_H

#include "lib/Solver/Domains/Sizes/SizeTerms.h"

namespace subtype::solver {

/// Rearranges sizes into a short form, so that `max(m + 1, n + 1, m) + m - m`
/// becomes `max(m, n) + 1`. It remembers terms, so it must not be used after a
/// variable that it has seen is bound.
class Algebra {
public:
  explicit Algebra(SizeTerms &sizes) : sizes(sizes), terms(sizes.terms) {}

  /// A constant plus multiples of *atoms*: variables, and calls that are not
  /// linear. Equal atoms are the same term.
  struct Sum {
    std::map<Term, int64_t> atoms;
    int64_t constant = 0;

    void add(const Sum &other, int64_t factor);
    bool operator==(const Sum &) const = default;
  };

  Sum getSum(Term size);
  Term getTerm(const Sum &sum);
  /// The greatest of `sums`, in short form.
  Sum getMax(ArrayRef<Sum> sums) { return getExtreme(SizeFunction::Max, sums); }
  /// The sums that `sum` is the greatest of; perhaps only itself.
  SmallVector<Sum, 2> split(const Sum &sum,
                            SizeFunction extreme = SizeFunction::Max);

  /// A quick test that `lower <= upper` for all values. It may miss a true one.
  bool isAtMost(const Sum &lower, const Sum &upper);

  /// `lower <= upper` as a lower bound on one variable, if `upper` grows with
  /// exactly one: `p - s <= q - t` says that `q` is at least `p - s + t`.
  std::optional<std::pair<Term, Sum>> isolate(Term lower, Term upper);

private:
  Sum getExtreme(SizeFunction extreme, ArrayRef<Sum> sums);
  /// The one term for all that are written like `size`.
  Term intern(Term size);
  Term intern(SizeFunction function, ArrayRef<Term> operands);
  bool isNatural(const Sum &sum, unsigned &casesLeft);

  SizeTerms &sizes;
  TermStore &terms;
  DenseMap<Term, Sum> sums;
  DenseMap<Term, Term> interned;
  std::map<std::pair<SizeFunction, SmallVector<Term, 2>>, Term> calls;
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_DOMAINS_SIZES_ALGEBRA_H
