//===- CConvention.cpp - How C passes arguments and results ---------------===//

#include "lib/Conversion/Target/CConvention.h"

#include "mlir/Dialect/LLVMIR/LLVMTypes.h"
#include "llvm/IR/DerivedTypes.h"

using namespace mlir;
using namespace subtype;

static constexpr unsigned registerBytes = 8;

/// Whether LLVM and C agree about `type` with no help. A wider vector would go
/// in other registers on a processor that has them.
static bool isScalar(Type type) {
  if (auto vector = dyn_cast<VectorType>(type)) {
    if (vector.isScalable() || !vector.getElementType().isIntOrFloat())
      return false;
    int64_t count = vector.getNumElements();
    int64_t width = vector.getElementTypeBitWidth();
    return count > 1 && width >= 8 &&
           (count * width == 64 || count * width == 128);
  }
  if (auto integer = dyn_cast<IntegerType>(type))
    return integer.getWidth() <= 64 || integer.getWidth() == 128;
  return isa<FloatType, LLVM::LLVMPointerType>(type);
}

/// Returns the type of both parts if `type` is stored as a complex number is.
static Type getComplexPart(Type type) {
  auto pair = dyn_cast<LLVM::LLVMStructType>(type);
  ArrayRef<Type> parts = pair ? pair.getBody() : ArrayRef<Type>();
  return parts.size() == 2 && parts[0] == parts[1] && isa<FloatType>(parts[0])
             ? parts[0]
             : Type();
}

/// Sets `holdsInteger` for each 8 bytes in which a member of `type`, at
/// `offset`, is not a float. Fails for a member that needs other rules.
static bool findIntegers(const llvm::DataLayout &layout, llvm::Type *type,
                         uint64_t offset, MutableArrayRef<bool> holdsInteger) {
  uint64_t size = layout.getTypeAllocSize(type);
  if (size == 0)
    return true;
  if (auto *members = dyn_cast<llvm::StructType>(type))
    return llvm::all_of(llvm::seq(members->getNumElements()), [&](unsigned i) {
      return findIntegers(
          layout, members->getElementType(i),
          offset + layout.getStructLayout(members)->getElementOffset(i),
          holdsInteger);
    });
  if (auto *array = dyn_cast<llvm::ArrayType>(type))
    return llvm::all_of(llvm::seq(array->getNumElements()), [&](uint64_t i) {
      return findIntegers(layout, array->getElementType(),
                          offset + i * (size / array->getNumElements()),
                          holdsInteger);
    });
  if (size > registerBytes || offset % size != 0 || type->isVectorTy())
    return false;
  holdsInteger[offset / registerBytes] |= !type->isFloatingPointTy();
  return true;
}

/// Says how `type` travels if there are registers for it.
std::optional<CPassing> CConvention::classify(Type type) {
  if (isScalar(type))
    return CPassing();
  if (!isa<LLVM::LLVMStructType, LLVM::LLVMArrayType>(type))
    return std::nullopt;
  llvm::Type *translated = translator.translateType(type);
  if (!translated->isSized() || translated->isScalableTy())
    return std::nullopt;
  const llvm::DataLayout &layout = machine.dataLayout;
  CPassing passing{CPassing::Reinterpreted};
  passing.alignment = std::max<uint64_t>(
      registerBytes, layout.getABITypeAlign(translated).value());

  // There, an array of floats takes consecutive registers, or none.
  if (Type part = getComplexPart(type); part && machine.triple.isAArch64()) {
    passing.parts = {LLVM::LLVMArrayType::get(part, 2)};
    return passing;
  }
  if (machine.triple.getArch() != llvm::Triple::x86_64 ||
      machine.triple.isOSWindows())
    return std::nullopt;

  uint64_t size = layout.getTypeAllocSize(translated);
  if (size > 2 * registerBytes) {
    passing.kind = CPassing::InMemory;
    return passing;
  }
  // Each 8 bytes take one register: a float register if they hold only floats.
  SmallVector<bool> holdsInteger(llvm::divideCeil(size, registerBytes));
  if (size == 0 || !findIntegers(layout, translated, 0, holdsInteger))
    return std::nullopt;
  MLIRContext *context = type.getContext();
  for (bool isInteger : holdsInteger)
    passing.parts.push_back(isInteger ? Type(IntegerType::get(context, 64))
                                      : Float64Type::get(context));
  return passing;
}

/// Takes registers for all of `parts`, or else for none.
bool CConvention::takeRegisters(TypeRange parts) {
  unsigned integers = 0, floats = 0;
  for (Type part : parts) {
    if (isa<IntegerType, LLVM::LLVMPointerType>(part))
      integers += part.isInteger(128) ? 2 : 1;
    else if (isa<FloatType, VectorType>(part) && !part.isF80())
      ++floats;
  }
  if (integers > integerRegisters || floats > floatRegisters)
    return false;
  integerRegisters -= integers;
  floatRegisters -= floats;
  return true;
}

std::optional<CPassing> CConvention::passResult(Type type) {
  std::optional<CPassing> passing = classify(type);
  if (passing && passing->kind == CPassing::InMemory)
    --integerRegisters;
  return passing;
}

std::optional<CPassing> CConvention::passArgument(Type type) {
  std::optional<CPassing> passing = classify(type);
  if (!passing)
    return passing;
  if (passing->kind == CPassing::Direct)
    takeRegisters(type);
  else if (!takeRegisters(passing->parts))
    passing->kind = CPassing::InMemory;
  return passing;
}
