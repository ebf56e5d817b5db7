//===- SizeBridge.cpp - Sizes between a module and the solver -------------===//

#include "lib/Transforms/Typing/Theory/Bridge.h"

#include "mlir-dialect/IR/SizedTypes.h"
#include "mlir-dialect/IR/TypeUtilities.h"
#include "mlir-dialect/Verify/Arithmetic.h"

using namespace mlir;
using namespace subtype;
using solver::Head;
using solver::Term;

/// Spells a type with a zero byte in the place of each argument.
static std::string makeTemplate(const SizedParts &parts) {
  MLIRContext *context = parts.prototype.getContext();
  constexpr StringLiteral hole = "subtype_hole";
  Type variable = VarType::get(StringAttr::get(context, hole));
  std::string text = describe(SizedType::get(
      context, parts.prototype, SmallVector<Type>(parts.sizes.size(), variable),
      SmallVector<Type>(parts.arguments.size(), variable)));
  for (size_t position = 0;
       (position = text.find(hole, position)) != std::string::npos;)
    text.replace(position, hole.size(), 1, '\0');
  return text;
}

Head Bridge::addSizedHead(const SizedParts &parts) {
  unsigned numSizes = parts.sizes.size();
  solver::Constructor constructor = {
      makeTemplate(parts),
      SmallVector<solver::Variance, 2>(numSizes, solver::Variance::Invariant),
      solver::Notation::Owned};
  for (unsigned index = 0; index < parts.arguments.size(); ++index)
    constructor.variances.push_back(
        solver::Variance(parts.prototype.getVariance(index)));
  Head head = theory.terms.addConstructor(std::move(constructor));
  sizes.addSizedHead(head, numSizes, parts.prototype.hasShapeArgument());
  sources[head] = {nullptr, parts.prototype, numSizes};
  return head;
}

/// The verifier decides, so whatever inference accepts it accepts too.
bool Bridge::entails(ArrayRef<solver::Constraint> assumptions,
                     const solver::Constraint &goal) {
  solver::SizeTerms &sizeTerms = sizes.getSizes();
  DenseMap<Term, Type> written;
  auto write = [&](auto &self, Term size) -> Type {
    size = theory.terms.resolve(size);
    if (std::optional<int64_t> number = sizeTerms.getNumber(size))
      return NumberType::get(context, *number);
    // A size that is part of itself stays this variable there.
    auto [entry, isNew] = written.try_emplace(size);
    if (!isNew)
      return entry->second;
    Type type = entry->second =
        VarType::get(StringAttr::get(context, "n" + Twine(written.size())));
    std::optional<SizeFunction> function = sizeTerms.getFunction(size);
    if (!function)
      return type;
    SmallVector<Type> operands;
    for (Term operand : theory.terms.getChildren(size))
      operands.push_back(self(self, operand));
    return written[size] = getSize(context, *function, operands);
  };
  auto writePredicate = [&](const solver::Constraint &predicate) {
    Type left = write(write, predicate.arguments[0]);
    return getSizeConstraint(sizes.getRelation(predicate), left,
                             write(write, predicate.arguments[1]));
  };
  SmallVector<ConstraintAttr> given =
      llvm::map_to_vector(assumptions, writePredicate);
  return subtype::entails(given, writePredicate(goal));
}
