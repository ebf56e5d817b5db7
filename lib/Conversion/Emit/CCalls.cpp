//===- CCalls.cpp - Calling the C function of an extern -------------------===//

#include "lib/Conversion/Emit/CCalls.h"

#include "lib/Conversion/Target/CConvention.h"
#include "mlir-dialect/IR/TypeUtilities.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"

using namespace mlir;
using namespace subtype;
using LLVM::LLVMDialect;

Value CCalls::reserve(Type type, unsigned alignment) {
  OpBuilder::InsertionGuard guard(code);
  code.setInsertionPointToStart(&code.getBlock()->getParent()->front());
  return LLVM::AllocaOp::create(code, code.getWordType(), type, code.integer(1),
                                alignment);
}

Value CCalls::reinterpret(Value value, Type type, Type larger,
                          unsigned alignment) {
  Value memory = reserve(larger, alignment);
  LLVM::StoreOp::create(code, value, memory);
  return LLVM::LoadOp::create(code, type, memory);
}

/// Appends the numbers and pointers that `value` is made of.
static void flatten(CodeBuilder &code, Value value,
                    SmallVectorImpl<Value> &members) {
  auto record = dyn_cast<LLVM::LLVMStructType>(value.getType());
  auto array = dyn_cast<LLVM::LLVMArrayType>(value.getType());
  if (!record && !array)
    return members.push_back(value);
  for (unsigned index : llvm::seq<unsigned>(record ? record.getBody().size()
                                                   : array.getNumElements()))
    flatten(code, code.unpack(value, index), members);
}

/// C widens what is narrower than an `int`.
static DictionaryAttr getExtension(Builder &builder, Type written) {
  NamedAttrList attributes;
  if (written.isInteger() && written.getIntOrFloatBitWidth() < 32)
    attributes.set(written.isInteger(1) || written.isUnsignedInteger()
                       ? LLVMDialect::getZExtAttrName()
                       : LLVMDialect::getSExtAttrName(),
                   builder.getUnitAttr());
  return attributes.getDictionary(builder.getContext());
}

FailureOr<Value> CCalls::call(StringRef name, FunctionType written, Type result,
                              ValueRange arguments) {
  auto refuse = [&](Type type) -> LogicalResult {
    return code.emitError("cannot call '")
           << name << "': passing " << describe(type)
           << " by C's convention is not supported; pass a pointer to it";
  };
  auto join = [&](ArrayRef<Type> parts) -> Type {
    return LLVM::LLVMStructType::getLiteral(code.getContext(), parts);
  };
  SmallVector<Value> passed;
  SmallVector<Attribute> attributes;
  auto passInMemory = [&](StringRef how, Type type, unsigned alignment) {
    attributes.push_back(
        code.getDictionaryAttr({{how, TypeAttr::get(type)},
                                {LLVMDialect::getAlignAttrName(),
                                 code.getI64IntegerAttr(alignment)}}));
    return passed.emplace_back(reserve(type, alignment));
  };

  CConvention convention(machine, llvmContext);
  // C has a rule for `long double _Complex` alone, and LLVM follows it.
  auto complex = result ? dyn_cast<ComplexType>(written.getResult(0)) : nullptr;
  std::optional<CPassing> back =
      !result || (complex && complex.getElementType().isF80())
          ? CPassing()
          : convention.passResult(result);
  if (!back)
    return refuse(written.getResult(0));
  Type returned = result;
  if (back->kind == CPassing::InMemory) {
    passInMemory(LLVMDialect::getStructRetAttrName(), result, back->alignment);
    returned = nullptr;
  } else if (back->kind == CPassing::Reinterpreted) {
    returned = join(back->parts);
  }

  for (auto [argument, type] :
       llvm::zip_equal(arguments, written.getInputs())) {
    // As in MLIR's own calls, the fields of a memref are separate arguments.
    SmallVector<Value> values;
    if (isa<BaseMemRefType>(type))
      flatten(code, argument, values);
    else
      values.push_back(argument);
    for (Value value : values) {
      std::optional<CPassing> passing =
          convention.passArgument(value.getType());
      if (!passing)
        return refuse(type);
      if (passing->kind == CPassing::InMemory) {
        LLVM::StoreOp::create(code, value,
                              passInMemory(LLVMDialect::getByValAttrName(),
                                           value.getType(),
                                           passing->alignment));
        continue;
      }
      if (passing->kind == CPassing::Direct) {
        passed.push_back(value);
      } else {
        Type parts = join(passing->parts);
        Value bytes = reinterpret(value, parts, parts, passing->alignment);
        for (unsigned index : llvm::seq<unsigned>(passing->parts.size()))
          passed.push_back(code.unpack(bytes, index));
      }
      attributes.resize(passed.size(), getExtension(code, type));
    }
  }

  Value value =
      code.callC(name, returned, passed, code.getArrayAttr(attributes));
  if (back->kind == CPassing::InMemory)
    return Value(LLVM::LoadOp::create(code, result, passed.front()));
  if (back->kind == CPassing::Reinterpreted)
    return reinterpret(value, result, returned, back->alignment);
  return value;
}
