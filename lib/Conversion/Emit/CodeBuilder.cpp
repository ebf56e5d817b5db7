//===- CodeBuilder.cpp - Building the LLVM dialect ------------------------===//

#include "lib/Conversion/Emit/CodeBuilder.h"

#include "lib/Conversion/Erase/ErasedIR.h"
#include "lib/Runtime/Runtime.h"
#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"

using namespace mlir;
using namespace subtype;

static constexpr unsigned wordBytes = 8;

static bool isSmallNumber(Type type) {
  return type.isIntOrFloat() && type.getIntOrFloatBitWidth() <= 8 * wordBytes;
}

CodeBuilder::CodeBuilder(ModuleOp module, Positions &positions)
    : ImplicitLocOpBuilder(module.getLoc(), module.getContext()),
      module(module), positions(positions) {
  for (auto symbol : module.getOps<SymbolOpInterface>()) {
    if (!isOwnOp(symbol)) {
      names.insert(symbol.getNameAttr());
      cFunctions.try_emplace(symbol.getName());
      if (!symbol.isDeclaration() && !isa<LLVM::LLVMFuncOp>(*symbol))
        loweredLater.insert(symbol.getName());
    }
  }
}

void CodeBuilder::finish() {
  if (fileTable)
    addBytes(fileTable, positions.getFileTable());

  // Only `func.constant` may name a `func.func`, whose type is now final.
  DenseMap<StringAttr, func::FuncOp> functions;
  for (auto function : module.getOps<func::FuncOp>())
    functions[function.getSymNameAttr()] = function;
  if (functions.empty())
    return;
  module.walk([&](LLVM::AddressOfOp op) {
    func::FuncOp function = functions.lookup(op.getGlobalNameAttr().getAttr());
    if (!function)
      return;
    setInsertionPoint(op);
    setLoc(op.getLoc());
    Value constant = func::ConstantOp::create(*this, function.getFunctionType(),
                                              op.getGlobalNameAttr());
    op->replaceAllUsesWith(
        UnrealizedConversionCastOp::create(*this, getWordType(), constant));
    op.erase();
  });
}

Type CodeBuilder::getWordType(MLIRContext *context) {
  return LLVM::LLVMPointerType::get(context);
}

Type CodeBuilder::getPackType(unsigned size) {
  return LLVM::LLVMStructType::getLiteral(
      getContext(), SmallVector<Type>(size, getWordType()));
}

static LLVM::LLVMFunctionType getSignature(MLIRContext *context, Type result,
                                           TypeRange parameters) {
  return LLVM::LLVMFunctionType::get(result ? result
                                            : LLVM::LLVMVoidType::get(context),
                                     llvm::to_vector(parameters));
}

//===----------------------------------------------------------------------===//
// Symbols
//===----------------------------------------------------------------------===//

StringAttr CodeBuilder::reserveName(const Twine &stem) {
  std::string base = ("subtype." + stem).str();
  // LLVM allows anything in a name but a zero.
  llvm::replace(base, '\0', '_');
  StringAttr name = getStringAttr(base);
  for (size_t number = names.size(); !names.insert(name).second; ++number)
    name = getStringAttr(base + "." + Twine(number));
  return name;
}

/// Returns which parameters do not fit the registers of x86-64. They are passed
/// together in an object, as the last argument, because LLVM 22 miscompiles a
/// `musttail` call that has arguments on the stack.
static SmallVector<bool> findSpilled(TypeRange parameters) {
  constexpr unsigned integerRegisters = 6, floatRegisters = 8;
  SmallVector<bool> spilled;
  for (unsigned reserved : {0, 1}) {
    unsigned integers = reserved, floats = 0;
    spilled = llvm::map_to_vector(parameters, [&](Type type) {
      if (type.isF32() || type.isF64())
        return ++floats > floatRegisters;
      if (isa<LLVM::LLVMPointerType>(type) ||
          (type.isInteger() && isSmallNumber(type)))
        return ++integers > integerRegisters;
      return true;
    });
    if (!llvm::is_contained(spilled, true))
      break;
  }
  return spilled;
}

SmallVector<Value> CodeBuilder::beginFunction(StringAttr name, Type result,
                                              TypeRange parameters,
                                              FunctionKind kind) {
  bool isC = kind == FunctionKind::InternalC || kind == FunctionKind::ExportedC;
  bool isExported =
      kind == FunctionKind::Exported || kind == FunctionKind::ExportedC;
  SmallVector<bool> spilled = findSpilled(parameters);
  SmallVector<Type> types;
  for (auto [type, isSpilled] : llvm::zip(parameters, spilled))
    if (!isSpilled)
      types.push_back(type);
  if (types.size() < parameters.size())
    types.push_back(getWordType());

  setInsertionPointToEnd(module.getBody());
  auto function = LLVM::LLVMFuncOp::create(
      *this, name.getValue(), getSignature(getContext(), result, types),
      isExported ? LLVM::Linkage::External : LLVM::Linkage::Internal,
      /*dsoLocal=*/false, isC ? LLVM::CConv::C : LLVM::CConv::Tail);
  function.setNoUnwind(true);
  function.setNoInline(kind == FunctionKind::NotInlined);
  Block *entry = function.addEntryBlock(*this);
  setInsertionPointToEnd(entry);
  SmallVector<Value> values;
  unsigned inRegisters = 0, inObject = 0;
  for (auto [type, isSpilled] : llvm::zip(parameters, spilled))
    values.push_back(isSpilled
                         ? load(type, entry->getArguments().back(), inObject++)
                         : entry->getArgument(inRegisters++));
  return values;
}

void CodeBuilder::addObject(StringAttr name, ArrayRef<StaticWord> words) {
  InsertionGuard guard(*this);
  setInsertionPointToEnd(module.getBody());
  auto type = LLVM::LLVMArrayType::get(getWordType(), words.size());
  auto global = LLVM::GlobalOp::create(*this, type, /*isConstant=*/true,
                                       LLVM::Linkage::Private, name.getValue(),
                                       Attribute(), SubtypeGranuleBytes);
  createBlock(&global.getInitializerRegion());
  Value table = LLVM::ZeroOp::create(*this, type);
  for (auto [index, word] : llvm::enumerate(words))
    if (word.symbol || word.number != 0)
      table = LLVM::InsertValueOp::create(*this, table, materialize(word),
                                          ArrayRef<int64_t>(index));
  returnValue(table);
}

StringAttr CodeBuilder::addVariable(const Twine &stem, Type type) {
  InsertionGuard guard(*this);
  setInsertionPointToEnd(module.getBody());
  StringAttr name = reserveName(stem);
  auto global = LLVM::GlobalOp::create(*this, type, /*isConstant=*/false,
                                       LLVM::Linkage::Internal, name.getValue(),
                                       Attribute(), wordBytes);
  createBlock(&global.getInitializerRegion());
  returnValue(Value(LLVM::ZeroOp::create(*this, type)));
  return name;
}

void CodeBuilder::addBytes(StringAttr name, StringRef contents) {
  InsertionGuard guard(*this);
  setInsertionPointToEnd(module.getBody());
  LLVM::GlobalOp::create(*this,
                         LLVM::LLVMArrayType::get(getI8Type(), contents.size()),
                         /*isConstant=*/true, LLVM::Linkage::Private,
                         name.getValue(), getStringAttr(contents), wordBytes);
}

Value CodeBuilder::addressOf(StringAttr name) {
  return LLVM::AddressOfOp::create(*this, getWordType(),
                                   FlatSymbolRefAttr::get(name));
}

Value CodeBuilder::materialize(StaticWord word) {
  return word.symbol ? offset(addressOf(word.symbol), word.number)
                     : toWord(integer(word.number));
}

StringAttr CodeBuilder::getBytes(StringRef contents) {
  StringAttr &name = constants[contents];
  if (!name) {
    name = reserveName("bytes");
    addBytes(name, contents.str() + '\0');
  }
  return name;
}

Value CodeBuilder::bytes(StringRef contents) {
  return addressOf(getBytes(contents));
}

StringAttr CodeBuilder::getWordAndBytes(int64_t word, StringRef rest) {
  return getBytes(std::string(reinterpret_cast<char *>(&word), wordBytes) +
                  rest.str());
}

//===----------------------------------------------------------------------===//
// Values
//===----------------------------------------------------------------------===//

Value CodeBuilder::integer(int64_t value) {
  return number(getI64Type(), getI64IntegerAttr(value));
}

Value CodeBuilder::number(Type type, Attribute value) {
  if (auto whole = dyn_cast<IntegerAttr>(value))
    value = getIntegerAttr(type, whole.getValue());
  return LLVM::ConstantOp::create(*this, type, value);
}

Value CodeBuilder::null() { return LLVM::ZeroOp::create(*this, getWordType()); }

Value CodeBuilder::poison(Type type) {
  return LLVM::PoisonOp::create(*this, type);
}

Value CodeBuilder::toWord(Value value) {
  Type type = value.getType();
  if (type == getWordType())
    return value;
  if (!isSmallNumber(type)) {
    Value end = LLVM::GEPOp::create(*this, getWordType(), type, null(),
                                    ArrayRef<LLVM::GEPArg>{1});
    Value box =
        callC("subtype_allocate", getWordType(), cast(end, getI64Type()));
    LLVM::StoreOp::create(*this, value, box, wordBytes);
    return box;
  }
  unsigned width = type.getIntOrFloatBitWidth();
  if (isa<FloatType>(type))
    value = LLVM::BitcastOp::create(*this, getIntegerType(width), value);
  if (width == 1)
    value = LLVM::ZExtOp::create(*this, getI64Type(), value);
  else if (width < 64)
    value = LLVM::SExtOp::create(*this, getI64Type(), value);
  return LLVM::IntToPtrOp::create(*this, getWordType(), value);
}

Value CodeBuilder::fromWord(Value word, Type type) {
  if (type == getWordType())
    return word;
  if (!isSmallNumber(type))
    return LLVM::LoadOp::create(*this, type, word, wordBytes);
  Value bits = LLVM::PtrToIntOp::create(
      *this, getIntegerType(type.getIntOrFloatBitWidth()), word);
  return isa<FloatType>(type) ? LLVM::BitcastOp::create(*this, type, bits)
                              : bits;
}

Value CodeBuilder::cast(Value value, Type type) {
  return value.getType() == type ? value : fromWord(toWord(value), type);
}

Value CodeBuilder::isNonZero(Value value) {
  if (value.getType().isInteger(1))
    return value;
  Value zero = LLVM::ZeroOp::create(*this, value.getType());
  return LLVM::ICmpOp::create(*this, LLVM::ICmpPredicate::ne, value, zero);
}

Value CodeBuilder::mask(Value value, int64_t bits) {
  Value whole = cast(value, getI64Type());
  return LLVM::AndOp::create(*this, whole, integer(bits));
}

Value CodeBuilder::widenFloat(Value value) {
  return LLVM::FPExtOp::create(*this, getF32Type(), value);
}

Value CodeBuilder::pack(ValueRange words) {
  Value result = poison(getPackType(words.size()));
  for (auto [index, word] : llvm::enumerate(words))
    result = LLVM::InsertValueOp::create(*this, result, word,
                                         ArrayRef<int64_t>(index));
  return result;
}

Value CodeBuilder::unpack(Value pack, unsigned index) {
  return LLVM::ExtractValueOp::create(*this, pack, ArrayRef<int64_t>(index));
}

Value CodeBuilder::allocate(unsigned words) {
  return callC("subtype_allocate", getWordType(), integer(words * wordBytes));
}

Value CodeBuilder::buildObject(ArrayRef<Value> fields) {
  if (fields.empty())
    return null();
  Value object = allocate(fields.size());
  for (auto [index, field] : llvm::enumerate(fields))
    if (field || index == 0)
      store(field ? field : null(), object, index);
  return object;
}

Value CodeBuilder::moveDescriptorToHeap(Value unranked) {
  // Two pointers and an offset, then a size and a stride for each dimension.
  Value rank = unpack(unranked, 0);
  Value dimensions = LLVM::MulOp::create(*this, rank, integer(2 * wordBytes));
  Value size = LLVM::AddOp::create(*this, dimensions, integer(3 * wordBytes));
  Value copy = callC("subtype_allocate", getWordType(), size);
  LLVM::MemcpyOp::create(*this, copy, unpack(unranked, 1), size,
                         /*isVolatile=*/false);
  return LLVM::InsertValueOp::create(*this, unranked, copy,
                                     ArrayRef<int64_t>(1));
}

Value CodeBuilder::offset(Value address, int64_t bytes) {
  if (bytes == 0)
    return address;
  return LLVM::GEPOp::create(*this, getWordType(), getI8Type(), address,
                             ArrayRef<LLVM::GEPArg>{int32_t(bytes)});
}

Value CodeBuilder::offsetByWords(Value address, Value words) {
  return LLVM::GEPOp::create(*this, getWordType(), getWordType(), address,
                             ValueRange(words));
}

static bool fillsWord(Type type) { return type.isInteger(64) || type.isF64(); }

// An immutable word is in an invariant group, so LLVM may forward what was
// stored in it across any call. That is how it finds the code of a closure.
Value CodeBuilder::load(Type type, Value object, unsigned index,
                        Mutability mutability) {
  Value address = offset(object, index * wordBytes);
  auto op = LLVM::LoadOp::create(*this, fillsWord(type) ? type : getWordType(),
                                 address, wordBytes);
  op.setInvariantGroup(mutability == Mutability::Immutable);
  return cast(op, type);
}

void CodeBuilder::store(Value value, Value object, unsigned index,
                        Mutability mutability) {
  if (!fillsWord(value.getType()))
    value = toWord(value);
  Value address = offset(object, index * wordBytes);
  LLVM::StoreOp::create(*this, value, address, wordBytes)
      .setInvariantGroup(mutability == Mutability::Immutable);
}

void CodeBuilder::copyWords(Value to, Value from, unsigned count) {
  LLVM::MemcpyOp::create(*this, to, from, integer(count * wordBytes),
                         /*isVolatile=*/false);
}

//===----------------------------------------------------------------------===//
// Control
//===----------------------------------------------------------------------===//

Block *CodeBuilder::addBlock(TypeRange arguments) {
  InsertionGuard guard(*this);
  return createBlock(getInsertionBlock()->getParent(), {}, arguments,
                     SmallVector<Location>(arguments.size(), getLoc()));
}

void CodeBuilder::jump(Block *target, ValueRange arguments) {
  SmallVector<Value> operands;
  for (auto [argument, type] : llvm::zip(arguments, target->getArgumentTypes()))
    operands.push_back(cast(argument, type));
  LLVM::BrOp::create(*this, operands, target);
}

void CodeBuilder::branch(Value condition, Block *ifTrue, Block *ifFalse) {
  LLVM::CondBrOp::create(*this, isNonZero(condition), ifTrue, ifFalse);
}

void CodeBuilder::dispatch(Value value, ArrayRef<int64_t> cases,
                           ArrayRef<Block *> targets, Block *otherwise) {
  if (cases.empty())
    return jump(otherwise);
  SmallVector<APInt> values;
  for (int64_t number : cases)
    values.emplace_back(64, number);
  LLVM::SwitchOp::create(*this, cast(value, getI64Type()), otherwise,
                         ValueRange(), ArrayRef(values), targets,
                         SmallVector<ValueRange>(cases.size()));
}

void CodeBuilder::returnValue(ValueRange value) {
  LLVM::ReturnOp::create(*this, value);
}

Operation *CodeBuilder::buildCall(Callee callee, Type result,
                                  ValueRange arguments) {
  auto type = getSignature(getContext(), result, arguments.getTypes());
  if (auto name = dyn_cast<StringAttr>(callee))
    return LLVM::CallOp::create(*this, type, name, arguments);
  SmallVector<Value> operands = {llvm::cast<Value>(callee)};
  llvm::append_range(operands, arguments);
  return LLVM::CallOp::create(*this, type, operands);
}

Value CodeBuilder::call(Callee callee, Type result, ValueRange arguments) {
  SmallVector<Value> passed, spilled;
  for (auto [argument, isSpilled] :
       llvm::zip(arguments, findSpilled(arguments.getTypes())))
    (isSpilled ? spilled : passed).push_back(argument);
  if (!spilled.empty())
    passed.push_back(buildObject(spilled));
  auto op = llvm::cast<LLVM::CallOp>(buildCall(callee, result, passed));
  op.setCConv(LLVM::CConv::Tail);
  return op.getResult();
}

void CodeBuilder::tailCall(Callee callee, Type result, ValueRange arguments) {
  Value value = call(callee, result, arguments);
  value.getDefiningOp<LLVM::CallOp>().setTailCallKind(
      LLVM::TailCallKind::MustTail);
  returnValue(value);
}

Value CodeBuilder::callC(StringRef name, Type result, ValueRange arguments,
                         ArrayAttr attributes) {
  if (attributes &&
      llvm::all_of(attributes.getAsRange<DictionaryAttr>(),
                   [](DictionaryAttr each) { return each.empty(); }))
    attributes = nullptr;
  auto type = getSignature(getContext(), result, arguments.getTypes());
  auto [declared, isNew] = cFunctions.try_emplace(name, type, attributes);
  if (isNew) {
    InsertionGuard guard(*this);
    setInsertionPointToEnd(module.getBody());
    auto function = LLVM::LLVMFuncOp::create(*this, name, type);
    if (name == "subtype_fail")
      function.setPassthroughAttr(getStrArrayAttr({"noreturn", "cold"}));
    function.setArgAttrsAttr(attributes);
  }
  // A call by address need not agree with the declaration.
  Callee callee = getStringAttr(name);
  if (declared->second != std::pair<Type, ArrayAttr>(type, attributes))
    callee = addressOf(getStringAttr(name));
  Operation *op = buildCall(callee, result, arguments);
  llvm::cast<LLVM::CallOp>(op).setArgAttrsAttr(attributes);
  return result ? op->getResult(0) : Value();
}

Value CodeBuilder::getPositionAddress() {
  if (!position)
    position = addVariable("position", getI64Type());
  return addressOf(position);
}

void CodeBuilder::fail(StringRef message, Value detail) {
  if (!fileTable)
    fileTable = reserveName("files");
  FileLineColRange place = positions.findUserPosition(getLoc());
  Value packed =
      place || !positions.hasPrelude()
          ? integer(positions.encode(place))
          : load(getI64Type(), getPositionAddress(), 0, Mutability::Mutable);
  callC("subtype_fail", {},
        {addressOf(fileTable), packed, bytes(message),
         detail ? toWord(detail) : null()});
  LLVM::UnreachableOp::create(*this);
}

void CodeBuilder::notePosition() {
  if (!positions.hasPrelude())
    return;
  if (FileLineColRange place = positions.findUserPosition(getLoc())) {
    Value packed = integer(positions.encode(place));
    store(packed, getPositionAddress(), 0, Mutability::Mutable);
  }
}
