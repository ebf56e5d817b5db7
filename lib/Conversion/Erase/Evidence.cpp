//===- Evidence.cpp - Dictionaries, offsets and overloads -----------------===//

#include "lib/Conversion/Erase/Eraser.h"
#include "mlir-dialect/IR/OpUtilities.h"

using namespace mlir;
using namespace subtype;

const ClassInfo &Eraser::getClass(ConstraintAttr constraint) {
  SmallVector<Type> arguments;
  return *declarations.getClass(constraint, arguments);
}

/// Whether the evidence for `constraint` holds nothing.
bool Eraser::isErased(ConstraintAttr constraint) {
  SmallVector<Type> arguments;
  const ClassInfo *info = declarations.getClass(constraint, arguments);
  if (!info)
    return llvm::is_contained(
        {ConstraintKind::Match, ConstraintKind::Selects, ConstraintKind::Size},
        constraint.getKind());
  ClassOp op = info->op;
  if (auto found = erasedClasses.find(op); found != erasedClasses.end())
    return found->second;
  bool result = info->methods.empty() && !isConstructorClass(op) &&
                llvm::all_of(op.getSupers().getAsRange<ConstraintAttr>(),
                             [&](auto super) { return isErased(super); });
  return erasedClasses[op] = result;
}

SmallVector<Value> Eraser::evaluate(Site &site,
                                    ArrayRef<WitnessAttr> witnesses) {
  return llvm::map_to_vector(
      witnesses, [&](WitnessAttr witness) { return evaluate(site, witness); });
}

Value Eraser::evaluate(Site &site, WitnessAttr witness) {
  ErasedBuilder &builder = site.builder;
  ConstraintKind kind = witness.getConclusion().getKind();
  if (witness.getKind() == WitnessKind::Param)
    return site.operands[witness.getIndex()];
  if (isConversion(witness) ? analysis.isFree(witness)
                            : isErased(witness.getConclusion()))
    return builder.null();
  if (Value known = site.values.lookup(witness))
    return known;

  bool isOffset = kind == ConstraintKind::Has || kind == ConstraintKind::Lacks;
  if (!analysis.isClosed(witness)) {
    Value value = isConversion(witness) ? evaluateConversion(site, witness)
                                        : evaluateRule(site, witness);
    return site.values[witness] = value;
  }
  if (isOffset)
    return evaluateRule(site, witness);

  const void *key = witness.getAsOpaquePointer();
  Site empty(builder, {});
  if (!isConversion(witness))
    return generate(builder, key, "witness", {},
                    [&](ValueRange) { return evaluateRule(empty, witness); });
  return generate(builder, key, "convert", getSource(witness),
                  [&](ValueRange input) {
                    return convertByRule(empty, input[0], witness);
                  });
}

Value Eraser::evaluateRule(Site &site, WitnessAttr witness) {
  ErasedBuilder &builder = site.builder;
  ArrayRef<WitnessAttr> premises = witness.getPremises();
  switch (witness.getKind()) {
  case WitnessKind::Instance:
    return buildDictionary(
        builder,
        cast<InstanceOp>(declarations.lookupSymbol(witness.getSymbol())),
        evaluate(site, premises));
  case WitnessKind::Super:
    return openDictionary(builder, getClass(premises[0].getConclusion()),
                          evaluate(site, premises[0]))[witness.getIndex()];
  case WitnessKind::Transport: {
    const ClassInfo &info = getClass(witness.getConclusion());
    Value dictionary = evaluate(site, premises[0]);
    if (!analysis.isFree(premises[1])) {
      SmallVector<Value> conversions(info.variances.size(), builder.null());
      conversions[witness.getIndex()] = evaluate(site, premises[1]);
      dictionary = unlessIdle(
          site, witness,
          [&] { return mapDictionary(builder, info, dictionary, conversions); },
          [&] { return dictionary; });
    }
    if (premises.size() == 2)
      return dictionary;
    // The other premises are the subtype's own superclasses.
    SmallVector<Value> entries = openDictionary(builder, info, dictionary);
    llvm::copy(evaluate(site, premises.drop_front(2)), entries.begin());
    return builder.tuple(entries);
  }
  case WitnessKind::Overload:
    return convert(site,
                   reference(builder, witness.getSymbol(),
                             evaluate(site, premises.drop_back())),
                   premises.back());
  default:
    break;
  }

  if (witness.getConclusion().getKind() != ConstraintKind::Varies)
    return evaluateOffset(site, witness);
  if (witness.getKind() == WitnessKind::Declared)
    return evaluateVaries(builder, witness.getConclusion());
  return openDictionary(builder, getClass(premises[0].getConclusion()),
                        evaluate(site, premises[0]))
      .back();
}

/// How many of the fields that its subject shows come before the label.
static int64_t countFieldsBefore(ConstraintAttr constraint) {
  auto record = dyn_cast<RecordType>(unfold(constraint.getTypes()[0]));
  if (!record)
    return 0;
  return llvm::count_if(record.getLabels(), [&](StringAttr label) {
    return label.strref() < constraint.getName().strref();
  });
}

Value Eraser::evaluateOffset(Site &site, WitnessAttr witness) {
  int64_t shown = countFieldsBefore(witness.getConclusion());
  if (witness.getKind() == WitnessKind::Declared)
    return site.builder.integer(shown);
  WitnessAttr tail = witness.getPremises()[0];
  return site.builder.add(evaluate(site, tail),
                          shown - countFieldsBefore(tail.getConclusion()));
}

Value Eraser::evaluateVaries(ErasedBuilder &builder, ConstraintAttr varies) {
  StringRef signs = varies.getName().getValue();
  Lifting lifting(declarations);
  SmallVector<Type> arguments;
  for (auto [index, sign] : llvm::enumerate(signs)) {
    StringAttr variable = builder.getStringAttr("%" + Twine(index));
    arguments.push_back(VarType::get(variable));
    vary(lifting, variable, getVarianceOfSign(sign), index);
  }
  WitnessAttr map =
      lifting.lift(getAppliedType(varies.getTypes()[0], arguments));
  return builder.lambda(signs.size() + 1, [&](ValueRange parameters) {
    // Every instance has this function, but few programs ever call it.
    if (!map)
      // untestable: an instance must vary as its class does.
      return builder.fail("cannot convert the contents of " +
                          describe(varies.getTypes()[0]));
    Site site(builder, parameters.drop_back());
    return convert(site, parameters.back(), map);
  });
}

//===----------------------------------------------------------------------===//
// Dictionaries
//===----------------------------------------------------------------------===//

ValueRange Eraser::openDictionary(ErasedBuilder &builder, const ClassInfo &info,
                                  Value dictionary) {
  ClassOp op = info.op;
  return builder.untuple(dictionary, op.getSupers().size() +
                                         info.methods.size() +
                                         isConstructorClass(op));
}

/// What a variant or record class promises of a constructor that matches it.
ConstraintAttr Eraser::getVaries(const ClassInfo &info, Type constructor) {
  ClassOp op = info.op;
  std::string signs;
  for (Variance variance : declarations.getVariances(op.getSymNameAttr())
                               .drop_front(op.getParameters().size() - 1))
    signs += getSign(variance);
  return ConstraintAttr::get(op.getContext(), ConstraintKind::Varies,
                             StringAttr::get(op.getContext(), signs),
                             constructor);
}

/// An entry of a dictionary is always a function, so that building one runs no
/// code of the program. It takes the method's own witnesses, if there are any.
static unsigned countOwnWitnesses(MethodOp method) {
  return method.getScheme().getConstraints().size() - 1;
}

/// Whether the entry takes `()`, for want of any other parameter.
static bool takesUnit(MethodOp method) {
  return countOwnWitnesses(method) == 0 &&
         !isa<FnType>(unfold(method.getScheme().getBody()));
}

Value Eraser::selectMethod(ErasedBuilder &builder, MethodOp method,
                           ValueRange witnesses) {
  const ClassInfo &info = getClass(method.getScheme().getConstraints()[0]);
  size_t index = ClassOp(info.op).getSupers().size() +
                 (llvm::find(info.methods, method) - info.methods.begin());
  Value entry = openDictionary(builder, info, witnesses[0])[index];
  if (takesUnit(method))
    return builder.apply(entry, builder.null());
  return builder.apply(entry, witnesses.drop_front());
}

Value Eraser::buildDictionary(ErasedBuilder &builder, InstanceOp instance,
                              ValueRange premises) {
  ConstraintAttr head =
      cast<WitnessType>(instance.getScheme().getBody()).getConstraint();
  const ClassInfo &info = getClass(head);

  auto buildEntry = [&](MethodOp method, ValueRange context,
                        ValueRange parameters) {
    Value function;
    if (auto definition = instance.getMethods().getAs<FlatSymbolRefAttr>(
            method.getSymNameAttr()))
      function = reference(builder, definition.getAttr(), context);
    else
      function = reference(builder, method.getFallbackAttr().getAttr(),
                           buildDictionary(builder, instance, context));

    return takesUnit(method) ? function : builder.apply(function, parameters);
  };
  auto buildBody = [&](ValueRange context) {
    // Each copy of it would bring a copy of every entry's code.
    builder.getBlock()->getParentOp()->setAttr(notInlinedMark,
                                               builder.getUnitAttr());
    Site site(builder, context);
    SmallVector<Value> entries;
    for (WitnessAttr super : unpackWitnesses(instance.getSupersAttr()))
      entries.push_back(evaluate(site, analysis.reduce(super)));
    for (MethodOp method : info.methods)
      entries.push_back(builder.lambda(
          std::max(countOwnWitnesses(method), 1U), [&](ValueRange parameters) {
            return buildEntry(method, context, parameters);
          }));
    if (isConstructorClass(info.op))
      entries.push_back(
          evaluateVaries(builder, getVaries(info, head.getTypes()[0])));
    return builder.tuple(entries);
  };

  Location use = builder.getLoc();
  builder.setLoc(instance.getLoc());
  Value function = generate(builder, instance.getOperation(),
                            instance.getSymName() + ".dictionary",
                            builder.getWordTypes(premises.size()), buildBody);
  builder.setLoc(use);
  return builder.apply(function, premises);
}

Value Eraser::mapDictionary(ErasedBuilder &builder, const ClassInfo &info,
                            Value dictionary, ValueRange conversions) {
  ClassOp op = info.op;
  unsigned count = conversions.size();
  // The operands are the conversions, and then the entries of the dictionary.
  auto prepare = [&](Lifting &lifting, ArrayRef<StringAttr> variables,
                     unsigned lastOperand) {
    for (unsigned index = isConstructorClass(op); index < count; ++index)
      vary(lifting, variables[index], info.variances[index], index);
    if (isConstructorClass(op))
      lifting.assume(makeWitness(WitnessKind::Param,
                                 getVaries(info, VarType::get(variables[0])),
                                 {}, lastOperand));
  };

  auto buildBody = [&](ValueRange parameters) {
    SmallVector<Value> entries =
        openDictionary(builder, info, parameters.back());
    SmallVector<Value> operands = parameters.drop_back();
    llvm::append_range(operands, entries);
    unsigned index = 0;

    Lifting ofSupers(declarations);
    prepare(ofSupers, getNames(op.getParameters()), operands.size() - 1);
    for (auto super : op.getSupers().getAsRange<ConstraintAttr>()) {
      Site site(builder, operands);
      WitnessAttr old =
          makeWitness(WitnessKind::Param, super, {}, count + index);
      if (WitnessAttr moved =
              ofSupers.transport(super, old, /*skipsUnused=*/true))
        entries[index] = evaluate(site, moved);
      else
        reportError(op.getLoc())
            // untestable: such a superclass would make the parameter invariant.
            << "cannot convert evidence for " << describe(super);
      ++index;
    }

    for (MethodOp method : info.methods) {
      Lifting lifting(declarations);
      prepare(lifting, method.getScheme().getVariables(), operands.size() - 1);
      Type type = method.getScheme().getBody();
      for (unsigned extra = countOwnWitnesses(method) + takesUnit(method);
           extra > 0; --extra)
        type = FnType::get(builder.getWordType(), type);
      Site site(builder, operands);
      entries[index] = convertLifted(site, entries[index], lifting, type);
      ++index;
    }
    return builder.tuple(entries);
  };

  SmallVector<Value> arguments(conversions);
  arguments.push_back(dictionary);
  return builder.apply(generate(builder, &info, op.getSymName() + ".transport",
                                builder.getWordTypes(count + 1), buildBody),
                       arguments);
}
