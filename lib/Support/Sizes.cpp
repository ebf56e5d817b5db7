//===- Sizes.cpp - The functions on sizes and shapes ----------------------===//

#include "lib/Support/Sizes.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/CheckedArithmetic.h"
#include "llvm/Support/MathExtras.h"

using namespace subtype;
using llvm::StringRef;

/// In the order of `SizeFunction`.
static constexpr SizeFunctionInfo functions[] = {
    {"+", "nn", 'n', 1},      {"-", "nn", 'n', 1},   {"*", "nn", 'n', 2},
    {"/", "nn", 'n', 2},      {"max", "nn*", 'n'},   {"min", "nn*", 'n'},
    {"pow2", "n", 'n'},       {"log2", "n", 'n'},    {"[]", "n*", 's'},
    {"broadcast", "xx", 'x'}, {"concat", "ss", 's'}, {"permute", "ss", 's'},
    {"take", "sn", 's'},      {"drop", "sn", 's'},   {"dim", "sn", 'n'},
    {"rank", "s", 'n'},       {"count", "s", 'n'}};

/// In the order of `SizeRelation`.
static constexpr llvm::StringLiteral relations[] = {"<=", "==", "broadcasts"};

bool SizeFunctionInfo::accepts(size_t count) const {
  return operands.ends_with("*") ? count + 2 >= operands.size()
                                 : count == operands.size();
}

char SizeFunctionInfo::getOperandSort(size_t position) const {
  StringRef letters = operands.rtrim('*');
  return letters[std::min(position, letters.size() - 1)];
}

const SizeFunctionInfo &subtype::getInfo(SizeFunction function) {
  return functions[size_t(function)];
}

std::optional<SizeFunction> subtype::findSizeFunction(StringRef name) {
  for (auto [index, info] : llvm::enumerate(functions))
    if (info.name == name)
      return SizeFunction(index);
  return std::nullopt;
}

StringRef subtype::getSpelling(SizeRelation relation) {
  return relations[size_t(relation)];
}

std::optional<SizeRelation> subtype::findSizeRelation(StringRef spelling) {
  for (auto [index, known] : llvm::enumerate(relations))
    if (known == spelling)
      return SizeRelation(index);
  return std::nullopt;
}

static std::optional<int64_t> evaluateStatic(SizeFunction function,
                                             llvm::ArrayRef<int64_t> operands) {
  int64_t left = operands.front(), right = operands.back();
  switch (function) {
  case SizeFunction::Add:
    return llvm::checkedAdd(left, right);
  case SizeFunction::Subtract:
    return llvm::checkedSub(left, right);
  case SizeFunction::Multiply:
    return llvm::checkedMul(left, right);
  case SizeFunction::Divide:
    if (right <= 0)
      return std::nullopt;
    return llvm::divideFloorSigned(left, right);
  case SizeFunction::Max:
    return *llvm::max_element(operands);
  case SizeFunction::Min:
    return *llvm::min_element(operands);
  case SizeFunction::Pow2:
    if (left < 0 || left >= std::numeric_limits<int64_t>::digits)
      return std::nullopt;
    return int64_t{1} << left;
  case SizeFunction::Log2:
    return left <= 1 ? 0 : llvm::Log2_64_Ceil(left);
  case SizeFunction::Broadcast:
    if (!holds(SizeRelation::Broadcasts, left, right))
      return std::nullopt;
    return left == 1 ? right : left;
  default:
    return std::nullopt;
  }
}

std::optional<int64_t> subtype::evaluate(SizeFunction function,
                                         llvm::ArrayRef<int64_t> operands) {
  if (function == SizeFunction::List || getInfo(function).operands[0] == 's')
    return std::nullopt;
  if (llvm::is_contained(operands, dynamicSize))
    return dynamicSize;
  std::optional<int64_t> value = evaluateStatic(function, operands);
  return value == dynamicSize ? std::nullopt : value;
}

bool subtype::holds(SizeRelation relation, int64_t left, int64_t right) {
  if (left == right || relation == SizeRelation::Equal)
    return left == right;
  if (relation == SizeRelation::AtMost)
    return right == dynamicSize || (left != dynamicSize && left <= right);
  return left == 1 || right == 1 || left == dynamicSize || right == dynamicSize;
}
