//===- Eraser.cpp - Erasing the ops of a program --------------------------===//

#include "lib/Conversion/Erase/Eraser.h"
#include "lib/Support/Names.h"
#include "mlir-dialect/IR/OpUtilities.h"

#include "mlir/IR/IRMapping.h"
#include "mlir/IR/PatternMatch.h"
#include "mlir/Transforms/RegionUtils.h"

using namespace mlir;
using namespace subtype;

InFlightDiagnostic Eraser::reportError(Location location) {
  hasFailed = true;
  return emitError(location);
}

FailureOr<Definitions> Eraser::run(ArrayRef<Operation *> roots) {
  for (Operation *root : roots) {
    if (auto definition = dyn_cast<DefOp>(root))
      reach(definition);
    else
      pending.push_back(root);
  }
  while (!pending.empty())
    eraseBody(pending.pop_back_val());
  if (hasFailed)
    return failure();
  return std::move(definitions);
}

void Eraser::reach(DefOp definition) {
  if (definitions.insert({definition.getSymNameAttr(), definition}).second)
    pending.push_back(definition);
}

DefOp Eraser::define(Location location, const Twine &name) {
  OpBuilder builder = OpBuilder::atBlockEnd(module.getBody());
  StringAttr unique = builder.getStringAttr(name);
  for (size_t number = definitions.size();
       declarations.lookupSymbol(unique) || definitions.contains(unique);
       ++number)
    unique = builder.getStringAttr(name + "." + Twine(number));
  return DefOp::create(builder, location, unique, TypeAttr(), TypeAttr(),
                       UnitAttr(), builder.getStringAttr("private"));
}

Value Eraser::generate(ErasedBuilder &builder, const void *key,
                       const Twine &name, TypeRange parameters,
                       ErasedBuilder::BodyBuilder buildBody) {
  StringAttr symbol = generated.lookup(key);
  if (!symbol) {
    DefOp definition = define(builder.getLoc(), name);
    symbol = generated[key] = definition.getSymNameAttr();
    definitions[symbol] = definition;
    builder.fill(definition.getBody(), parameters, buildBody);
  }
  return builder.ref(symbol);
}

/// Makes the trailing witness parameters of `region` the leading ones.
static void moveWitnessesFirst(Region &region) {
  Block &block = region.front();
  unsigned count = takeWitnesses(block.getArguments()).size();
  for (unsigned moved = 0; moved < count; ++moved) {
    BlockArgument last = block.getArguments().back();
    last.replaceAllUsesWith(
        block.insertArgument(0U, last.getType(), last.getLoc()));
    block.eraseArgument(last.getArgNumber());
  }
}

void Eraser::eraseBody(Operation *owner) {
  // In these, a value need not be defined before it is used.
  IRRewriter rewriter(owner->getContext());
  (void)eraseUnreachableBlocks(rewriter, owner->getRegions());

  // Inner ops come first, so a region is finished by the time that it moves.
  SmallVector<Operation *> ops;
  for (Region &region : owner->getRegions())
    region.walk([&](Operation *op) { ops.push_back(op); });
  functionBindings.clear();
  for (Operation *op : ops)
    if (auto let = dyn_cast<LetOp>(op))
      for (Region &binding : let.getBindings())
        if (isFunctionBinding(binding))
          functionBindings.insert(&binding);
  for (Operation *op : ops)
    eraseOp(op);
  if (isa<DefOp>(owner))
    moveWitnessesFirst(owner->getRegion(0));
}

/// Makes an `scf.if` with one result a `subtype.if`, which passes on its tail
/// position to its branches.
static Value adoptConditional(Operation *op, ErasedBuilder &builder) {
  if (op->getName().getStringRef() != "scf.if" || op->getNumResults() != 1)
    return {};
  auto adopted =
      IfOp::create(builder, op->getResult(0).getType(), op->getOperand(0));
  for (auto [from, to] : llvm::zip(op->getRegions(), adopted->getRegions())) {
    to.takeBody(from);
    Operation *yield = &to.front().back();
    OpBuilder before(yield);
    YieldOp::create(before, yield->getLoc(), yield->getOperand(0));
    yield->erase();
  }
  return adopted;
}

void Eraser::eraseOp(Operation *op) {
  ErasedBuilder builder(op->getLoc(), op);
  // A binding's value, which stands first, may by now be any value at all.
  Site site(builder, takeWitnesses(
                         op->getOperands().drop_front(isa<InstantiateOp>(op))));
  auto evaluateWitnesses = [&] {
    SmallVector<Value> values;
    for (WitnessAttr witness :
         unpackWitnesses(cast<InstanceOfOpInterface>(op).getWitnessesAttr()))
      values.push_back(evaluate(site, analysis.reduce(witness)));
    return values;
  };

  Value result;
  if (auto ref = dyn_cast<RefOp>(op)) {
    result =
        reference(builder, ref.getSymbolAttr().getAttr(), evaluateWitnesses());
  } else if (isa<InstantiateOp>(op)) {
    result = builder.apply(op->getOperand(0), evaluateWitnesses());
  } else if (auto coerce = dyn_cast<CoerceOp>(op)) {
    result =
        convert(site, coerce.getInput(), analysis.reduce(coerce.getWitness()));
  } else if (isa<GetOp>(op)) {
    result = builder.getField(op->getOperand(0), evaluateWitnesses()[0]);
  } else if (isa<ExtendOp>(op)) {
    Type word = builder.getWordType();
    result = builder.callC(
        "subtype_record_insert", word,
        {op->getOperand(0),
         builder.cast(evaluateWitnesses()[0], builder.getI64Type()),
         builder.cast(op->getOperand(1), word)});
  } else if (auto program = dyn_cast<ProgramOp>(op)) {
    result = builder.lambda(program.getBody());
  } else if (auto open = dyn_cast<OpenOp>(op)) {
    ValueRange parts = builder.untuple(open.getPackage(), 2);
    result = spliceRegion(open.getBody(), {parts[1], parts[0]}, op);
  } else if (isa<ConstructOp, SelectOp>(op)) {
    op->eraseOperands(op->getNumOperands() - site.operands.size(),
                      site.operands.size());
  } else if (auto match = dyn_cast<MatchOp>(op)) {
    completeMatch(match);
  } else if (auto let = dyn_cast<LetOp>(op)) {
    eraseLet(let, builder);
  } else if (isa<RequireOp>(op)) {
    op->erase();
  } else {
    result = adoptConditional(op, builder);
  }
  if (result) {
    replaceValue(op->getResult(0), result, op);
    op->erase();
  }
}

void Eraser::completeMatch(MatchOp op) {
  ArrayAttr named = op.getConstructors();
  if (op.getCases().size() > named.size())
    return;
  auto type = cast<ConType>(unfold(op.getScrutinee().getType()));
  SmallVector<ConstructorOp> all =
      declarations.getConstructors(*declarations.lookupType(type.getName()));
  if (all.size() == named.size() && !named.empty())
    return;

  ErasedBuilder builder(op.getLoc(), op);
  auto complete = MatchOp::create(builder, op.getType(), op.getScrutinee(),
                                  named, ArrayAttr(), named.size() + 1);
  for (auto [from, to] : llvm::zip(op.getCases(), complete.getCases()))
    to.takeBody(from);
  builder.fill(complete.getCases().back(), {}, [&](ValueRange) {
    return builder.fail("no pattern matches this value");
  });
  op.replaceAllUsesWith(complete.getResult());
  op.erase();
}

//===----------------------------------------------------------------------===//
// Local bindings
//===----------------------------------------------------------------------===//

void Eraser::eraseLet(LetOp op, ErasedBuilder &builder) {
  if (op.getRecursive()) {
    eraseRecursiveLet(op, builder);
  } else {
    // The `instantiate` ops that are still to come do not look at this type.
    for (auto [result, body] : llvm::zip(op.getResults(), op.getBindings()))
      result.replaceAllUsesWith(body.getNumArguments()
                                    ? builder.lambda(body)
                                    : spliceRegion(body, {}, op));
  }
  op.erase();
}

void Eraser::eraseRecursiveLet(LetOp op, ErasedBuilder &builder) {
  Type word = builder.getWordType();
  unsigned count = op.getNumResults();
  // Each binding is a lambda, or else a cell that holds its delayed value.
  SmallVector<Value> cells(count);
  for (auto [number, body] : llvm::enumerate(op.getBindings()))
    if (body.getNumArguments() == count && !functionBindings.contains(&body))
      cells[number] = builder.callC("subtype_ref_new", word, builder.null());
  auto force = [&](Value cell, ErasedBuilder &at) {
    Value delayed = at.callC("subtype_ref_read", word, cell);
    return at.apply(delayed, at.null());
  };

  SmallVector<LambdaOp> lambdas;
  for (unsigned number = 0; number < count; ++number) {
    lambdas.push_back(LambdaOp::create(builder, word));
    lambdas.back()->setAttr(recursiveMark, builder.getUnitAttr());
  }
  for (auto [body, lambda, cell] :
       llvm::zip(op.getBindings(), lambdas, cells)) {
    for (unsigned number = 0; number < count; ++number) {
      BlockArgument bound = body.getArgument(number);
      for (OpOperand &use : llvm::make_early_inc_range(bound.getUses())) {
        ErasedBuilder at(use.getOwner()->getLoc(), use.getOwner());
        use.set(cells[number] ? force(cells[number], at) : lambdas[number]);
      }
    }
    body.front().eraseArguments(0, count);
    if (body.getNumArguments() == 0) {
      Value parameter = body.addArgument(word, op.getLoc());
      Operation *yield = &body.front().back();
      if (!cell)
        yield->setOperand(0, ErasedBuilder(op.getLoc(), yield)
                                 .apply(yield->getOperand(0), parameter));
    }
    lambda.getBody().takeBody(body);
  }

  for (auto [lambda, cell] : llvm::zip(lambdas, cells)) {
    if (!cell)
      continue;
    auto delay = DelayOp::create(builder, word);
    builder.fill(delay.getBody(), {}, [&, function = lambda](ValueRange) {
      return builder.apply(LambdaOp(function), builder.null());
    });
    builder.callC("subtype_ref_write", {}, {cell, delay});
  }
  for (auto [result, lambda, cell] : llvm::zip(op.getResults(), lambdas, cells))
    result.replaceAllUsesWith(cell ? force(cell, builder) : lambda);
}

//===----------------------------------------------------------------------===//
// Symbols
//===----------------------------------------------------------------------===//

Value Eraser::reference(ErasedBuilder &builder, StringAttr name,
                        ValueRange witnesses) {
  Operation *symbol = declarations.lookupSymbol(name);
  if (auto method = dyn_cast<MethodOp>(symbol))
    return selectMethod(builder, method, witnesses);
  if (isa<OverloadOp>(symbol))
    return witnesses.front();
  if (auto external = dyn_cast<ExternOp>(symbol))
    return referenceExtern(builder, external);

  if (auto definition = dyn_cast<DefOp>(symbol)) {
    reach(definition);
  } else if (StringAttr known = generated.lookup(symbol)) {
    name = known;
  } else {
    // A coercion keeps its body, which `WitnessAnalysis` asks about.
    definition = define(symbol->getLoc(), name.strref() + ".body");
    IRMapping mapping;
    symbol->getRegion(0).cloneInto(&definition.getBody(), mapping);
    name = generated[symbol] = definition.getSymNameAttr();
    reach(definition);
  }
  return builder.apply(builder.ref(name), witnesses);
}

static bool isUnit(Type type) {
  auto tuple = dyn_cast<ProductType>(type);
  return tuple && tuple.getElements().empty();
}

Value Eraser::referenceExtern(ErasedBuilder &builder, ExternOp op) {
  SchemeType scheme = op.getScheme();
  if (!scheme.getVariables().empty() && !op.getLinkName()) {
    reportError(builder.getLoc())
        .append("cannot compile a use of '",
                getDisplayName(op.getSymNameAttr()),
                "': a polymorphic extern has no code")
        .attachNote(op.getLoc())
        .append("declared here");
    return builder.null();
  }

  SmallVector<Type> parameters;
  Type result = scheme.getBody();
  for (; auto function = dyn_cast<FnType>(result);
       result = function.getResult())
    parameters.push_back(function.getArgument());
  // C returns a `bool` or an `int` where we keep a whole word.
  if (unsigned size = layout.getEnumerationSize(result))
    result = builder.getIntegerType(size == 2 ? 8 : 32);
  auto buildCall = [&](ValueRange values) {
    SmallVector<Value> arguments = llvm::filter_to_vector(
        values, [](Value value) { return !isUnit(value.getType()); });
    Location use = builder.getLoc();
    builder.setLoc(op.getLoc());
    Value value = builder.callC(op.getLinkName().value_or(op.getSymName()),
                                isUnit(result) ? Type() : result, arguments);
    builder.setLoc(use);
    return value;
  };
  if (parameters.empty())
    return buildCall({});
  return generate(builder, op.getOperation(), op.getSymName() + ".call",
                  parameters, buildCall);
}
