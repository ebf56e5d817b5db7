//===- Conversions.cpp - The code that a subtype witness stands for -------===//
//
// In polymorphic code it is not known whether a conversion does anything. One
// that does not is null, and so is one that is built only from null ones. Hence
// an upcast under a list costs nothing even where it is passed as a witness.
//
//===----------------------------------------------------------------------===//

#include "lib/Conversion/Erase/Eraser.h"
#include "lib/Support/Names.h"

using namespace mlir;
using namespace subtype;

/// A small, closed conversion of a datatype or struct gets code of its own. The
/// others share one function for each type, which is passed the conversions of
/// the arguments. The limits are for types like `Nest a = Deep (Nest (a, a))`.
static constexpr unsigned maxOwnMapperSize = 16, maxOwnMappers = 256;

/// Applies a conversion that is only known at run time.
static Value applyUnlessNull(ErasedBuilder &builder, Value conversion,
                             Value input) {
  return builder.branch(
      conversion, [&] { return builder.apply(conversion, input); },
      [&] { return input; });
}

static Value findFix(ArrayRef<std::pair<ConstraintAttr, Value>> fixes,
                     WitnessAttr recur) {
  for (auto [conclusion, function] : llvm::reverse(fixes))
    if (areEquivalent(conclusion, recur.getConclusion()))
      return function;
  llvm_unreachable("the verifier finds a fix for every recur");
}

Value Eraser::unlessIdle(Site &site, WitnessAttr witness,
                         function_ref<Value()> buildWork,
                         function_ref<Value()> buildIdle) {
  ErasedBuilder &builder = site.builder;
  // What is evaluated here is in scope for the code that `buildWork` nests.
  Value any;
  for (WitnessAttr premise : witness.getPremises()) {
    if (analysis.isClosed(premise))
      continue;
    Value value = evaluate(site, premise);
    if (isConversion(premise) && !analysis.isFree(premise))
      any =
          !any
              ? value
              : builder.branch(any, [&] { return any; }, [&] { return value; });
  }
  if (!any || analysis.alwaysConverts(witness))
    return buildWork();
  return builder.branch(any, buildWork, buildIdle);
}

Value Eraser::evaluateConversion(Site &site, WitnessAttr witness) {
  ErasedBuilder &builder = site.builder;
  switch (witness.getKind()) {
  case WitnessKind::Recur:
    return findFix(site.fixes, witness);
  case WitnessKind::Super:
    return evaluateRule(site, witness);
  case WitnessKind::Saturate:
  case WitnessKind::Abstract:
    return evaluate(site, witness.getPremises()[0]);
  case WitnessKind::Fix: {
    auto function = LambdaOp::create(builder, builder.getWordType());
    function->setAttr(recursiveMark, builder.getUnitAttr());
    Site inner(builder, site.operands);
    inner.fixes = site.fixes;
    inner.fixes.emplace_back(witness.getConclusion(), function);
    builder.fill(function.getBody(), builder.getWordType(),
                 [&](ValueRange input) {
                   return convert(inner, input[0], witness.getPremises()[0]);
                 });
    return function;
  }
  default:
    return unlessIdle(
        site, witness,
        [&] {
          return builder.lambda(1, [&](ValueRange input) {
            return convertByRule(site, input[0], witness);
          });
        },
        [&] { return builder.null(); });
  }
}

Value Eraser::convert(Site &site, Value input, WitnessAttr witness) {
  ErasedBuilder &builder = site.builder;
  Value result;
  if (analysis.isFree(witness))
    result = input;
  else if (analysis.isClosed(witness))
    result = builder.apply(evaluate(site, witness), input);
  else if (site.values.contains(witness) ||
           llvm::is_contained({WitnessKind::Param, WitnessKind::Recur,
                               WitnessKind::Super, WitnessKind::Fix},
                              witness.getKind()))
    result = applyUnlessNull(builder, evaluate(site, witness), input);
  else
    result = unlessIdle(
        site, witness, [&] { return convertByRule(site, input, witness); },
        [&] { return input; });
  // Another dialect's op may be waiting for the result.
  Type target = getTarget(witness);
  return isForeign(target) ? builder.cast(result, target) : result;
}

/// The open premises of `witness` must have been evaluated.
Value Eraser::convertByRule(Site &site, Value input, WitnessAttr witness) {
  ErasedBuilder &builder = site.builder;
  ArrayRef<WitnessAttr> premises = witness.getPremises();
  Type source = unfold(getSource(witness));
  if (isForeign(source))
    input = builder.cast(input, source);
  if (Value result =
          expandCoercion(declarations, builder, builder.getLoc(), input,
                         witness, [&](Value part, WitnessAttr premise) {
                           return convert(site, part, premise);
                         }))
    return result;

  switch (witness.getKind()) {
  case WitnessKind::Coercion:
    return convertByCoercion(site, input, witness);
  case WitnessKind::Upcast:
  case WitnessKind::Matched:
    return convertClassType(site, input, witness);
  case WitnessKind::Map:
    return isa<RecordType>(source) ? mapRecord(site, input, witness)
                                   : mapNamed(site, input, witness);
  case WitnessKind::MapRow:
    return mapRow(site, input, witness);
  case WitnessKind::MapVariable: {
    SmallVector<Value> arguments = evaluate(site, premises.drop_front());
    arguments.push_back(input);
    return builder.apply(evaluate(site, premises[0]), arguments);
  }
  case WitnessKind::Saturate:
  case WitnessKind::Abstract:
    return convert(site, input, premises[0]);
  case WitnessKind::Super:
    return applyUnlessNull(builder, evaluateRule(site, witness), input);
  case WitnessKind::Fix:
    // It is closed, so this is the body of its own definition.
    site.fixes.emplace_back(witness.getConclusion(), evaluate(site, witness));
    return convert(site, input, premises[0]);
  default:
    llvm_unreachable("this rule does not conclude a conversion that does work");
  }
}

Value Eraser::convertByCoercion(Site &site, Value input, WitnessAttr witness) {
  ErasedBuilder &builder = site.builder;
  Operation *coercion = declarations.lookupSymbol(witness.getSymbol());
  if (!coercion->getRegion(0).empty())
    return builder.apply(reference(builder, witness.getSymbol(),
                                   evaluate(site, witness.getPremises())),
                         input);
  if (layout.getStorageType(getSource(witness)) !=
      layout.getStorageType(getTarget(witness)))
    reportError(coercion->getLoc())
        << "this coercion needs a body, since " << describe(getSource(witness))
        << " and " << describe(getTarget(witness))
        << " do not share a representation";
  return input;
}

//===----------------------------------------------------------------------===//
// The types of variant and record classes
//===----------------------------------------------------------------------===//

static const ClassInfo &getNamedClass(const Declarations &declarations,
                                      Type type) {
  return *declarations.lookupClass(cast<ConType>(unfold(type)).getName());
}

Value Eraser::convertClassType(Site &site, Value input, WitnessAttr witness) {
  ErasedBuilder &builder = site.builder;
  ArrayRef<WitnessAttr> premises = witness.getPremises();
  if (witness.getKind() == WitnessKind::Matched) {
    ClassOp op = getClass(premises[0].getConclusion()).op;
    Value dictionary = evaluate(site, premises[0]);
    return op.getKind() == ClassKind::Variant
               ? builder.apply(input, dictionary)
               : builder.tuple({dictionary, input});
  }

  // The dictionary that is at hand becomes the one that is needed, and the
  // value under it is mapped.
  const ClassInfo &source = getNamedClass(declarations, getSource(witness));
  const ClassInfo &target = getNamedClass(declarations, getTarget(witness));
  bool isVariant = ClassOp(source.op).getKind() == ClassKind::Variant;
  const ClassInfo &atHand = isVariant ? target : source;
  const ClassInfo &needed = isVariant ? source : target;
  size_t numParameters = atHand.variances.size() - 1;

  auto adapt = [&](Value dictionary) -> Value {
    if (witness.getKind() == WitnessKind::Upcast) {
      auto supers = ClassOp(atHand.op).getSupers().getAsRange<ConstraintAttr>();
      auto base = llvm::find_if(supers, [&](ConstraintAttr super) {
        SmallVector<Type> arguments;
        return declarations.getClass(super, arguments) == &needed &&
               arguments[0] == VarType::get(cast<StringAttr>(
                                   ClassOp(atHand.op).getParameters()[0]));
      });
      return openDictionary(builder, atHand, dictionary)[base - supers.begin()];
    }
    ArrayRef<WitnessAttr> parameters = premises.take_front(numParameters);
    if (llvm::all_of(parameters,
                     [&](WitnessAttr part) { return analysis.isFree(part); }))
      return dictionary;
    SmallVector<Value> conversions = {builder.null()};
    llvm::append_range(conversions, evaluate(site, parameters));
    return mapDictionary(builder, atHand, dictionary, conversions);
  };
  auto map = [&](Value dictionary, Value value) {
    if (witness.getKind() == WitnessKind::Upcast)
      return value;
    SmallVector<Value> arguments =
        evaluate(site, premises.drop_front(numParameters));
    arguments.push_back(value);
    return builder.apply(openDictionary(builder, atHand, dictionary).back(),
                         arguments);
  };

  if (isVariant)
    return builder.lambda(1, [&](ValueRange dictionary) {
      return map(dictionary[0], builder.apply(input, adapt(dictionary[0])));
    });
  ValueRange parts = builder.untuple(input, 2);
  return builder.tuple({adapt(parts[0]), map(parts[0], parts[1])});
}

//===----------------------------------------------------------------------===//
// Records
//===----------------------------------------------------------------------===//

Value Eraser::mapRecord(Site &site, Value input, WitnessAttr witness) {
  ErasedBuilder &builder = site.builder;
  SmallVector<Value> fields;
  for (auto [offset, premise] : llvm::enumerate(witness.getPremises()))
    fields.push_back(convert(
        site, builder.getField(input, builder.integer(offset)), premise));
  auto labels = cast<RecordType>(unfold(getSource(witness))).getLabels();
  return RecordOp::create(
      builder, builder.getWordType(),
      builder.getArrayAttr(llvm::to_vector_of<Attribute>(labels)), fields);
}

/// Takes the named fields out, converts them and the rest, and puts them back.
Value Eraser::mapRow(Site &site, Value input, WitnessAttr witness) {
  ErasedBuilder &builder = site.builder;
  Type word = builder.getWordType();
  ArrayRef<WitnessAttr> premises = witness.getPremises().drop_front();
  size_t count = premises.size() / 2;

  // The labels are sorted, so once those before a field are gone, its offset is
  // the one that it would have in the tail.
  SmallVector<Value> offsets, fields;
  for (size_t index = 0; index < count; ++index) {
    offsets.push_back(builder.cast(evaluate(site, premises[count + index]),
                                   builder.getI64Type()));
    fields.push_back(convert(site, builder.getField(input, offsets.back()),
                             premises[index]));
    input =
        builder.callC("subtype_record_remove", word, {input, offsets.back()});
  }
  Value result = convert(site, input, witness.getPremises()[0]);
  for (auto [offset, field] : llvm::reverse(llvm::zip(offsets, fields)))
    result = builder.callC("subtype_record_insert", word,
                           {result, offset, builder.cast(field, word)});
  return result;
}

//===----------------------------------------------------------------------===//
// Declared types
//===----------------------------------------------------------------------===//

void Eraser::vary(Lifting &lifting, StringAttr variable, Variance variance,
                  unsigned operand) {
  if (variance == Variance::Invariant)
    return;
  Type before = VarType::get(variable);
  Type after = VarType::get(
      StringAttr::get(variable.getContext(), variable.strref() + "%"));
  if (variance != Variance::Covariant)
    std::swap(before, after);
  lifting.vary(variable,
               makeWitness(WitnessKind::Param,
                           ConstraintAttr::getSubtype(before, after), {},
                           operand),
               variance);
}

Value Eraser::convertLifted(Site &site, Value input, Lifting &lifting,
                            Type type) {
  if (WitnessAttr witness = lifting.lift(type))
    return convert(site, input, witness);
  reportError(site.builder.getLoc())
      << "cannot compile a conversion inside " << describe(type);
  return input;
}

Value Eraser::mapNamed(Site &site, Value input, WitnessAttr witness) {
  ErasedBuilder &builder = site.builder;
  Type source = unfold(getSource(witness));
  auto named = dyn_cast<ConType>(source);
  const TypeInfo *type =
      named ? declarations.lookupType(named.getName()) : nullptr;
  if (type && isa<ClassOp>(type->op))
    return convertClassType(site, input, witness);

  auto abstract = type ? dyn_cast<AbstractOp>(type->op) : nullptr;
  if (!type || (abstract && !abstract.getRepresentation())) {
    // Polymorphic code gets here only if a witness turns out not to be null.
    if (!analysis.alwaysConverts(witness))
      return builder.fail(
          "cannot convert the contents of the abstract type " +
          (named ? getDisplayName(named.getName()).str() : describe(source)));
    reportError(builder.getLoc())
        << "cannot compile the conversion from " << describe(source) << " to "
        << describe(getTarget(witness))
        << ": the contents of an abstract type cannot be converted";
    return input;
  }

  Lifting lifting(declarations);
  if (analysis.isClosed(witness) &&
      analysis.getSize(witness) <= maxOwnMapperSize &&
      numOwnMappers < maxOwnMappers) {
    ++numOwnMappers;
    for (auto [parameter, variance, premise] :
         llvm::zip(type->parameters, type->variances, witness.getPremises())) {
      if (variance == Variance::Covariant ||
          variance == Variance::Contravariant)
        lifting.vary(parameter, premise, variance);
      else
        lifting.fix(parameter, getSource(premise));
    }
    return mapMembers(builder, *type, lifting, {}, input);
  }

  for (auto [index, parameter] : llvm::enumerate(type->parameters))
    vary(lifting, parameter, type->variances[index], index);
  SmallVector<Value> arguments = evaluate(site, witness.getPremises());
  arguments.push_back(input);
  auto buildBody = [&](ValueRange parameters) {
    return mapMembers(builder, *type, lifting, parameters.drop_back(),
                      parameters.back());
  };
  return builder.apply(generate(builder, type, type->name.strref() + ".map",
                                builder.getWordTypes(arguments.size()),
                                buildBody),
                       arguments);
}

Value Eraser::mapMembers(ErasedBuilder &builder, const TypeInfo &type,
                         Lifting &lifting, ValueRange conversions,
                         Value input) {
  Type word = builder.getWordType();
  SmallVector<Type> parameters;
  for (StringAttr parameter : type.parameters)
    parameters.push_back(VarType::get(parameter));
  auto self = ConType::get(type.name, parameters);
  auto convertMember = [&](Value member, Type memberType) {
    Site site(builder, conversions);
    return convertLifted(site, member, lifting, memberType);
  };

  if (auto abstract = dyn_cast<AbstractOp>(type.op))
    return convertMember(input, *abstract.getRepresentation());

  SmallVector<Attribute> names;
  if (isa<StructOp>(type.op)) {
    SmallVector<Value> fields;
    for (SelectorOp selector : declarations.getSelectors(type)) {
      names.push_back(selector.getNameAttr());
      fields.push_back(
          convertMember(SelectOp::create(builder, word, selector.getNameAttr(),
                                         input, ArrayAttr(), ArrayAttr()),
                        declarations.getFieldType(selector, self)));
    }
    return NewOp::create(builder, word, builder.getArrayAttr(names), fields);
  }

  SmallVector<ConstructorOp> constructors = declarations.getConstructors(type);
  if (constructors.empty())
    return input;
  for (ConstructorOp constructor : constructors)
    names.push_back(constructor.getNameAttr());
  auto match =
      MatchOp::create(builder, word, input, builder.getArrayAttr(names),
                      ArrayAttr(), names.size());
  for (auto [index, constructor] : llvm::enumerate(constructors)) {
    SmallVector<Type> types = declarations.getFieldTypes(constructor, self);
    builder.fill(match.getCases()[index], builder.getWordTypes(types.size()),
                 [&, name = constructor.getNameAttr()](ValueRange old) {
                   SmallVector<Value> fields;
                   for (auto [field, fieldType] : llvm::zip(old, types))
                     fields.push_back(convertMember(field, fieldType));
                   if (llvm::equal(fields, old))
                     return input;
                   return Value(ConstructOp::create(builder, word, name, fields,
                                                    ArrayAttr(), ArrayAttr()));
                 });
  }
  return match;
}
