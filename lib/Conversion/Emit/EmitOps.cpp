//===- EmitOps.cpp - Control flow, data and other dialects' ops -----------===//

#include "lib/Conversion/Emit/LLVMEmitter.h"

#include "lib/Runtime/Runtime.h"
#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir/Analysis/TopologicalSortUtils.h"
#include "mlir/IR/IRMapping.h"
#include "mlir/Transforms/RegionUtils.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace subtype;

Type LLVMEmitter::getStorageType(Value value) {
  if (Type type = layout.getStorageType(value.getType()))
    return type;
  hasFailed = true;
  if (reportedTypes.insert(value.getType()).second)
    emitError(value.getLoc())
        << "cannot compile a value of type " << describe(value.getType())
        << ", which has no lowering to LLVM";
  return code.getWordType();
}

/// Constants and closures are made where they are used.
Value LLVMEmitter::lookup(Value value) {
  if (Value known = values.lookup(value))
    return known;
  if (auto found = staticObjects.find(value); found != staticObjects.end())
    return code.materialize(found->second);
  if (Function *function = functions.lookup(value))
    return emitClosure(*function, {});
  Operation *op = value.getDefiningOp();
  if (isOwnOp(op))
    return emitValue(op);
  emitForeignOp(op);
  Value copy = values.lookup(value);
  values.erase(value);
  return copy;
}

LLVMEmitter::Values LLVMEmitter::lookup(ValueRange range) {
  return llvm::map_to_vector(range, [&](Value value) { return lookup(value); });
}

//===----------------------------------------------------------------------===//
// Control flow
//===----------------------------------------------------------------------===//

void LLVMEmitter::emitRegion(Region &region, Block *exit) {
  if (region.hasOneBlock())
    return emitBlock(region.front(), exit);

  blocks[&region.front()] = code.getInsertionBlock();
  for (Block &block : llvm::drop_begin(region)) {
    Block *copy = blocks[&block] = code.addBlock();
    for (BlockArgument argument : block.getArguments())
      values[argument] =
          copy->addArgument(getStorageType(argument), argument.getLoc());
  }
  for (Block *block : getBlocksSortedByDominance(region)) {
    code.setInsertionPointToEnd(blocks.lookup(block));
    emitBlock(*block, exit);
  }
}

void LLVMEmitter::emitBlock(Block &block, Block *exit) {
  Operation *tail = getTailOp(block);
  for (Operation &each : block) {
    Operation *op = &each;
    code.setLoc(op->getLoc());
    if (op->getNumResults() == 1 && isConstant(op->getResult(0), definitions))
      continue;
    if (!isOwnOp(op)) {
      emitForeignOp(op);
      continue;
    }

    Value result;
    if (auto yield = dyn_cast<YieldOp>(op)) {
      Value value = lookup(yield.getValue());
      return exit ? code.jump(exit, value) : emitReturn(value);
    }
    if (auto untuple = dyn_cast<UntupleOp>(op)) {
      Value tuple = code.cast(lookup(untuple.getTuple()), code.getWordType());
      for (OpResult part : op->getResults())
        if (!part.use_empty())
          values[part] =
              code.load(getStorageType(part), tuple, part.getResultNumber());
      continue;
    }
    if (isJoinPoint(op)) {
      emitJoinPoint(cast<LambdaOp>(op), exit);
      continue;
    }
    if (isa<LambdaOp, DelayOp>(op)) {
      if (op->use_empty() || !functions.get(op).hasOwnClosure)
        continue;
      result = emitClosure(functions.get(op), {});
    } else if (isa<IfOp, MatchOp>(op)) {
      if (op == tail)
        return emitBranches(op, exit);
      Block *merge = code.addBlock(getStorageType(op->getResult(0)));
      emitBranches(op, merge);
      code.setInsertionPointToEnd(merge);
      result = merge->getArgument(0);
    } else if (auto apply = dyn_cast<ApplyOp>(op)) {
      if (Block *target = joinPoints.lookup(apply.getCallee()))
        return code.jump(target, lookup(apply.getArguments()));
      result = emitApply(apply, op == tail && !exit);
      if (!result)
        return;
    } else if (emitStaticObject(op)) {
      continue;
    } else {
      result = emitValue(op);
    }
    values[op->getResult(0)] = result;
  }
}

void LLVMEmitter::emitJoinPoint(LambdaOp op, Block *exit) {
  Block *target = joinPoints[op] = code.addBlock();
  for (BlockArgument parameter : op.getBody().getArguments())
    values[parameter] =
        target->addArgument(getStorageType(parameter), parameter.getLoc());
  OpBuilder::InsertionGuard guard(code);
  code.setInsertionPointToEnd(target);
  emitRegion(op.getBody(), exit);
}

void LLVMEmitter::emitBranches(Operation *op, Block *exit) {
  Value subject = lookup(op->getOperand(0));
  SmallVector<Block *> targets;
  for (unsigned index = 0; index < op->getNumRegions(); ++index)
    targets.push_back(code.addBlock());

  SmallVector<int64_t> tags;
  Encoding encoding = Encoding::Enumeration;
  if (auto match = dyn_cast<MatchOp>(op)) {
    for (auto name : match.getConstructors().getAsRange<StringAttr>()) {
      tags.push_back(layout.getConstructor(name).tag);
      encoding = layout.getConstructor(name).encoding;
    }
    Value tag = subject;
    if (encoding != Encoding::Enumeration) {
      subject = code.cast(subject, code.getWordType());
      tag = encoding == Encoding::Tagged
                ? code.mask(subject, SubtypeGranuleBytes - 1)
                : code.load(code.getI64Type(), subject, 0);
    }
    code.dispatch(tag, ArrayRef(tags).take_front(targets.size() - 1),
                  ArrayRef(targets).drop_back(), targets.back());
  } else {
    code.branch(subject, targets[0], targets[1]);
  }

  for (auto [index, region] : llvm::enumerate(op->getRegions())) {
    code.setLoc(op->getLoc());
    code.setInsertionPointToEnd(targets[index]);
    bool isHeaded = encoding == Encoding::Headed;
    Value object;
    for (BlockArgument field : region.getArguments()) {
      if (field.use_empty())
        continue;
      if (!object)
        object = isHeaded ? subject : code.offset(subject, -tags[index]);
      values[field] = code.load(getStorageType(field), object,
                                isHeaded + field.getArgNumber());
    }
    emitRegion(region, exit);
  }
}

//===----------------------------------------------------------------------===//
// Data
//===----------------------------------------------------------------------===//

Value LLVMEmitter::emitValue(Operation *op) {
  Value result = op->getResult(0);
  auto getObject = [&] {
    return code.cast(lookup(op->getOperand(0)), code.getWordType());
  };
  return llvm::TypeSwitch<Operation *, Value>(op)
      .Case([&](ConstantOp constant) {
        if (isa<StringAttr>(constant.getValue()))
          return code.materialize(*findStaticWord(result));
        return code.number(getStorageType(result), constant.getValue());
      })
      .Case([&](RefOp) { return emitGlobalValue(*functions.lookup(result)); })
      .Case([&](RepresentOp cast) {
        return code.cast(lookup(cast.getInput()), getStorageType(result));
      })
      .Case<TupleOp, ConstructOp, NewOp, RecordOp>(
          [&](auto) { return emitObject(op); })
      .Case([&](SelectOp select) {
        return code.load(getStorageType(result), getObject(),
                         layout.getOffset(select.getSelectorAttr()));
      })
      .Case([&](GetOp) {
        Value offset = code.cast(lookup(op->getOperand(1)), code.getI64Type());
        return code.load(getStorageType(result),
                         code.offsetByWords(getObject(), offset), 1);
      })
      .Case([&](FailOp fail) {
        Value detail = fail.getDetail();
        code.fail(fail.getMessage(), detail ? lookup(detail) : detail);
        code.setInsertionPointToEnd(code.addBlock());
        return code.poison(getStorageType(result));
      })
      .DefaultUnreachable("erasure leaves no other op");
}

LLVMEmitter::Object LLVMEmitter::describeObject(Operation *op) {
  Object object{std::nullopt, op->getOperands()};
  if (auto construct = dyn_cast<ConstructOp>(op)) {
    auto [encoding, tag] =
        layout.getConstructor(construct.getConstructorAttr());
    if (encoding == Encoding::Headed)
      object.header = tag;
    else
      object.tag = tag;
  } else if (auto instance = dyn_cast<NewOp>(op)) {
    object.fields.clear();
    for (auto [selector, field] :
         llvm::zip(instance.getSelectors().getAsRange<StringAttr>(),
                   op->getOperands())) {
      unsigned offset = layout.getOffset(selector);
      object.fields.resize(std::max<size_t>(object.fields.size(), offset + 1));
      object.fields[offset] = field;
    }
  } else if (auto record = dyn_cast<RecordOp>(op)) {
    SmallVector<std::pair<StringRef, Value>> sorted;
    for (auto [label, field] :
         llvm::zip(record.getLabels().getAsValueRange<StringAttr>(),
                   op->getOperands()))
      sorted.emplace_back(label, field);
    llvm::sort(sorted, llvm::less_first());
    object.header = sorted.size();
    object.fields = llvm::to_vector(llvm::make_second_range(sorted));
  }
  return object;
}

Value LLVMEmitter::emitObject(Operation *op) {
  Value result = op->getResult(0);
  if (op->getNumOperands() == 0) {
    StaticWord word = *findStaticWord(result);
    return word.symbol
               ? code.materialize(word)
               : code.cast(code.integer(word.number), getStorageType(result));
  }
  Object object = describeObject(op);
  Values words;
  if (object.header)
    words.push_back(code.integer(*object.header));
  for (Value field : object.fields)
    words.push_back(field ? lookup(field) : field);
  return code.offset(code.buildObject(words), object.tag);
}

std::optional<StaticWord> LLVMEmitter::findStaticWord(Value value) {
  if (auto found = staticObjects.find(value); found != staticObjects.end())
    return found->second;
  // Narrower numbers are rare enough to be left to `CodeBuilder::cast`.
  TypedAttr number = getNumber(value);
  if (number && number.getType().isInteger(64))
    return StaticWord{{}, cast<IntegerAttr>(number).getValue().getSExtValue()};
  if (number && number.getType().isF64())
    return StaticWord{
        {}, cast<FloatAttr>(number).getValue().bitcastToAPInt().getSExtValue()};
  if (auto constant = value.getDefiningOp<ConstantOp>())
    if (auto text = dyn_cast<StringAttr>(constant.getValue()))
      return StaticWord{code.getWordAndBytes(text.size(), text)};

  Operation *op = value.getDefiningOp();
  if (!isa_and_present<TupleOp, ConstructOp, NewOp, RecordOp>(op) ||
      op->getNumOperands() != 0)
    return std::nullopt;
  Object object = describeObject(op);
  return StaticWord{object.header ? code.getWordAndBytes(*object.header, "")
                                  : StringAttr(),
                    object.tag};
}

bool LLVMEmitter::emitStaticObject(Operation *op) {
  if (!isa<TupleOp, ConstructOp, NewOp, RecordOp>(op) ||
      op->getNumOperands() == 0)
    return false;
  Object object = describeObject(op);
  SmallVector<StaticWord> words;
  if (object.header)
    words.push_back({{}, *object.header});
  for (Value field : object.fields) {
    std::optional<StaticWord> word =
        field ? findStaticWord(field) : StaticWord();
    if (!word)
      return false;
    words.push_back(*word);
  }
  StringAttr name = code.reserveName("object");
  code.addObject(name, words);
  staticObjects[op->getResult(0)] = {name, object.tag};
  return true;
}

//===----------------------------------------------------------------------===//
// Other dialects
//===----------------------------------------------------------------------===//

Value LLVMEmitter::emitCCall(Operation *op) {
  StringRef name = op->getAttrOfType<FlatSymbolRefAttr>("callee").getValue();
  Values arguments;
  for (Value operand : op->getOperands())
    arguments.push_back(code.cast(lookup(operand), getStorageType(operand)));
  Type result = op->getNumResults() ? getStorageType(op->getResult(0)) : Type();

  // These are too small to be worth a call.
  bool takesRef =
      !arguments.empty() && arguments[0].getType() == code.getWordType();
  if (name == "subtype_ref_read" && takesRef && result)
    return code.load(result, arguments[0], 0, Mutability::Mutable);
  if (name == "subtype_ref_write" && takesRef && arguments.size() == 2 &&
      !result) {
    code.store(arguments[1], arguments[0], 0, Mutability::Mutable);
    return {};
  }
  if (code.isLoweredLater(name))
    return code.callC(name, result, arguments);

  auto unwrap = [&](TypeRange types) {
    return llvm::map_to_vector(types,
                               [&](Type type) { return layout.unwrap(type); });
  };
  FailureOr<Value> value =
      cCalls.call(name,
                  code.getFunctionType(unwrap(op->getOperandTypes()),
                                       unwrap(op->getResultTypes())),
                  result, arguments);
  if (succeeded(value))
    return *value;
  hasFailed = true;
  return result ? code.poison(result) : Value();
}

Type LLVMEmitter::getVisibleType(Value value) {
  return isForeign(value.getType()) ? value.getType() : getStorageType(value);
}

/// Casts between a foreign type and the type that it is lowered to.
Value LLVMEmitter::bridge(Value value, Type type) {
  if (value.getType() == type)
    return value;
  return UnrealizedConversionCastOp::create(code, type, value).getResult(0);
}

/// Whether a region of `op` holds anything that only this emitter can compile.
static bool holdsErasedOps(Operation *op) {
  return op
      ->walk([](Operation *inner) {
        return isOwnOp(inner) || inner->hasAttr(callsCMark)
                   ? WalkResult::interrupt()
                   : WalkResult::advance();
      })
      .wasInterrupted();
}

void LLVMEmitter::emitForeignOp(Operation *op) {
  if (op->hasAttr(callsCMark)) {
    if (Value result = emitCCall(op))
      values[op->getResult(0)] = result;
    return;
  }
  if (op->getName().getStringRef() == "cf.assert") {
    Block *passed = code.addBlock(), *failed = code.addBlock();
    code.branch(lookup(op->getOperand(0)), passed, failed);
    code.setInsertionPointToEnd(failed);
    code.fail(op->getAttrOfType<StringAttr>("msg"));
    return code.setInsertionPointToEnd(passed);
  }
  bool copiesRegions = !holdsErasedOps(op);
  if (!copiesRegions) {
    hasFailed = true;
    emitError(op->getLoc()) << "cannot compile '" << op->getName()
                            << "': lower it to scf or cf first";
  }

  auto getStored = [&](Value value) {
    return code.cast(lookup(value), getStorageType(value));
  };
  auto getVisible = [&](Value value) {
    return bridge(getStored(value), getVisibleType(value));
  };
  // The arguments of a block have storage types.
  Values operands;
  for (Value operand : op->getOperands())
    operands.push_back(op->hasSuccessors() ? getStored(operand)
                                           : getVisible(operand));
  IRMapping mapping;
  if (copiesRegions)
    visitUsedValuesDefinedAbove(op->getRegions(), [&](OpOperand *use) {
      mapping.map(use->get(), getVisible(use->get()));
    });
  for (Block *successor : op->getSuccessors())
    mapping.map(successor, blocks.lookup(successor));
  Operation *copy =
      code.insert(op->clone(mapping, Operation::CloneOptions()
                                         .cloneRegions(copiesRegions)
                                         .cloneOperands(false)));
  copy->setOperands(operands);
  for (auto [old, result] : llvm::zip(op->getResults(), copy->getResults())) {
    result.setType(getVisibleType(old));
    Value stored = bridge(result, getStorageType(old));
    // Only our own functions give up their frames early. Poison has no sizes.
    if (current && isa<UnrankedMemRefType>(old.getType()) &&
        !op->hasTrait<OpTrait::ConstantLike>())
      stored = code.moveDescriptorToHeap(stored);
    values[old] = stored;
  }
}
