//===- SizeTerms.h - Sizes as terms of the solver ---------------*- C++ -*-===//

#ifndef SUBTYPE_SOLVER_DOMAINS_SIZES_SIZETERMS_H
#define SUBTYPE_SOLVER_DOMAINS_SIZES_SIZETERMS_H

#include "lib/Solver/Core/Terms.h"
#include "lib/Support/Sizes.h"

#include <unordered_map>

namespace subtype::solver {

/// Makes and takes apart the terms that are sizes. Each number is a constant,
/// and each function has a head for each number of operands. So sizes are
/// copied, bound and generalised like any other part of a type.
class SizeTerms {
public:
  explicit SizeTerms(TermStore &terms) : terms(terms) {}

  Term makeNumber(int64_t value);
  /// `function` of `operands`, worked out as far as they are known.
  Term apply(SizeFunction function, ArrayRef<Term> operands);
  /// `size` with all worked out that the bindings so far allow.
  Term fold(Term size);

  // Each of these gives nothing for any other term.
  std::optional<int64_t> getNumber(Term size) const;
  std::optional<SizeFunction> getFunction(Term size) const;
  std::optional<ArrayRef<Term>> getList(Term shape) const;

  TermStore &terms;
  /// The domain that owns the heads.
  ConstraintKind owner = ConstraintKind::Subtype;

private:
  struct Builder;
  struct Meaning {
    bool isSize = false;
    /// Without one, it is the number `value`.
    std::optional<SizeFunction> function;
    int64_t value = 0;
  };

  const Meaning *getMeaning(Term size) const;
  Head addHead(std::string name, size_t arity, Meaning meaning);
  Term makeCall(SizeFunction function, ArrayRef<Term> operands);
  Term fold(Term size, llvm::SmallDenseMap<Term, Term, 8> &folded);

  /// By head.
  std::vector<Meaning> meanings;
  std::unordered_map<int64_t, Term> numbers;
  DenseMap<std::pair<unsigned, unsigned>, Head> functions;
};

} // namespace subtype::solver

#endif // SUBTYPE_SOLVER_DOMAINS_SIZES_SIZETERMS_H
