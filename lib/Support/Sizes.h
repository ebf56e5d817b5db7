//===- Sizes.h - The functions on sizes and shapes --------------*- C++ -*-===//
//
// A size is a natural number in a type, such as a width or a dimension, and a
// shape is a list of them. The dialect and the solver both evaluate them here.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_SUPPORT_SIZES_H
#define SUBTYPE_SUPPORT_SIZES_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringRef.h"

#include <optional>

namespace subtype {

/// A dimension that is only known at run time. It is above every number, and
/// whatever is computed from it is dynamic too.
constexpr int64_t dynamicSize = INT64_MIN;

enum class SizeFunction : uint8_t {
  Add,
  Subtract,
  Multiply,
  /// Rounds down.
  Divide,
  Max,
  Min,
  Pow2,
  /// Rounds up, so `log2(n)` bits tell `n` values apart.
  Log2,
  /// The shape that has its operands as dimensions.
  List,
  /// NumPy's rule, on two shapes or on two dimensions.
  Broadcast,
  Concat,
  Permute,
  Take,
  Drop,
  Dim,
  Rank,
  /// The product of the dimensions.
  Count
};

/// How a function is written, and what it takes and gives.
struct SizeFunctionInfo {
  llvm::StringLiteral name;
  /// A letter for each operand: `n` for a size, `s` for a shape, and `x` for
  /// whichever the result is. A final `*` repeats the letter before it.
  llvm::StringLiteral operands;
  char result;
  /// How tightly an infix operator binds, or zero.
  unsigned precedence = 0;

  bool accepts(size_t count) const;
  char getOperandSort(size_t position) const;
};

const SizeFunctionInfo &getInfo(SizeFunction function);
std::optional<SizeFunction> findSizeFunction(llvm::StringRef name);

/// The value of a function on numbers, unless it has none or that overflows.
std::optional<int64_t> evaluate(SizeFunction function,
                                llvm::ArrayRef<int64_t> operands);

enum class SizeRelation : uint8_t { AtMost, Equal, Broadcasts };
llvm::StringRef getSpelling(SizeRelation relation);
std::optional<SizeRelation> findSizeRelation(llvm::StringRef spelling);
bool holds(SizeRelation relation, int64_t left, int64_t right);

/// Applies a function to sizes, and works out as much as the known numbers and
/// lists allow: `count([2, 3])` is 6, and `rank([m, n])` is 2. The result is
/// the same whether a variable is replaced before or after, so the verifier can
/// compare types without doing arithmetic.
///
/// The dialect and the solver store sizes differently, which `Builder` hides.
/// It has the type `Size`, the methods `getNumber` and `getList`, which may
/// return nothing, and `makeNumber` and `makeCall`.
template <typename Builder>
class SizeFolder {
public:
  using Size = typename Builder::Size;
  explicit SizeFolder(Builder builder) : builder(builder) {}

  Size apply(SizeFunction function, llvm::ArrayRef<Size> operands) {
    if (function == SizeFunction::List)
      return builder.makeCall(function, operands);
    std::optional<Size> folded = foldNumbers(function, operands);
    if (!folded && function == SizeFunction::Broadcast)
      folded = foldBroadcast(operands[0], operands[1]);
    else if (auto list = builder.getList(operands[0]); !folded && list)
      folded = foldList(function, *list, operands.back());
    return folded ? *folded : builder.makeCall(function, operands);
  }

private:
  using Sizes = llvm::SmallVector<Size, 4>;

  std::optional<Size> foldNumbers(SizeFunction function,
                                  llvm::ArrayRef<Size> operands) {
    llvm::SmallVector<int64_t, 4> numbers;
    for (Size operand : operands) {
      std::optional<int64_t> number = builder.getNumber(operand);
      if (!number)
        return std::nullopt;
      numbers.push_back(*number);
    }
    if (std::optional<int64_t> value = evaluate(function, numbers))
      return builder.makeNumber(*value);
    return std::nullopt;
  }

  std::optional<Size> foldBroadcast(Size left, Size right) {
    auto isNeutral = [&](Size size) {
      auto list = builder.getList(size);
      return list ? list->empty() : builder.getNumber(size) == 1;
    };
    if (left == right || isNeutral(right))
      return left;
    if (isNeutral(left))
      return right;
    auto first = builder.getList(left), second = builder.getList(right);
    if (!first || !second)
      return std::nullopt;
    Sizes result(first->size() < second->size() ? *second : *first);
    for (size_t back = std::min(first->size(), second->size()); back; --back)
      result[result.size() - back] =
          apply(SizeFunction::Broadcast, {(*first)[first->size() - back],
                                          (*second)[second->size() - back]});
    return apply(SizeFunction::List, result);
  }

  /// The value of `size`, if it is a number from zero up to `end`, exclusive.
  std::optional<size_t> getPosition(Size size, size_t end) {
    std::optional<int64_t> number = builder.getNumber(size);
    if (!number || *number < 0 || size_t(*number) >= end)
      return std::nullopt;
    return *number;
  }

  std::optional<Size> permute(llvm::ArrayRef<Size> list, Size permutation) {
    auto order = builder.getList(permutation);
    if (!order || order->size() != list.size())
      return std::nullopt;
    Sizes result;
    llvm::SmallVector<bool> isTaken(list.size());
    for (Size entry : *order) {
      std::optional<size_t> position = getPosition(entry, list.size());
      if (!position || std::exchange(isTaken[*position], true))
        return std::nullopt;
      result.push_back(list[*position]);
    }
    return apply(SizeFunction::List, result);
  }

  std::optional<Size> foldList(SizeFunction function, llvm::ArrayRef<Size> list,
                               Size other) {
    using enum SizeFunction;
    std::optional<size_t> position =
        getPosition(other, list.size() + (function == Dim ? 0 : 1));
    if (function == Dim && position)
      return list[*position];
    if ((function == Take || function == Drop) && position)
      return apply(List, function == Take ? list.take_front(*position)
                                          : list.drop_front(*position));
    if (function == Permute)
      return permute(list, other);
    if (function == Rank)
      return builder.makeNumber(int64_t(list.size()));
    if (function == Count) {
      Size product = list.empty() ? builder.makeNumber(1) : list.front();
      for (Size dimension : list.drop_front(list.empty() ? 0 : 1))
        product = apply(Multiply, {product, dimension});
      return product;
    }
    auto rest = builder.getList(other);
    if (function != Concat || !rest)
      return std::nullopt;
    Sizes result(list);
    result.append(rest->begin(), rest->end());
    return apply(List, result);
  }

  Builder builder;
};

} // namespace subtype

#endif // SUBTYPE_SUPPORT_SIZES_H
