//===- OpSchemes.cpp - Fitting a scheme to one op -------------------------===//

#include "mlir-dialect/Declarations/DeclarationIndex.h"
#include "mlir-dialect/IR/SizedTypes.h"
#include "mlir-dialect/IR/TypeUtilities.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::detail;

bool subtype::isExit(Operation *op) {
  return !op->getNextNode() && op->mightHaveTrait<OpTrait::IsTerminator>() &&
         !op->hasSuccessors() && op->getNumResults() == 0;
}

SmallVector<Operation *, 1> subtype::getExits(Region &region) {
  SmallVector<Operation *, 1> exits;
  for (Block &block : region)
    if (!block.empty() && isExit(&block.back()))
      exits.push_back(&block.back());
  return exits;
}

static TypeRange getYieldedTypes(Region &region) {
  SmallVector<Operation *, 1> exits = getExits(region);
  return exits.empty() ? TypeRange() : TypeRange(exits.front()->getOperands());
}

Type subtype::getOperationType(Operation *op, bool hasRegions) {
  MLIRContext *context = op->getContext();
  SmallVector<Type> inputs(op->getOperandTypes());
  for (Region &region :
       op->getRegions().take_front(hasRegions ? op->getNumRegions() : 0))
    inputs.push_back(FnType::get(packTypes(context, region.getArgumentTypes()),
                                 packTypes(context, getYieldedTypes(region))));
  return FnType::get(packTypes(context, inputs),
                     packTypes(context, op->getResultTypes()));
}

static std::optional<int64_t> getInteger(Attribute attribute) {
  auto integer = dyn_cast_if_present<IntegerAttr>(attribute);
  if (!integer)
    return std::nullopt;
  Type type = integer.getType();
  if (!type.isUnsignedInteger() && !type.isInteger(1))
    return integer.getValue().trySExtValue();
  return integer.getValue().isIntN(std::numeric_limits<int64_t>::digits)
             ? std::optional(int64_t(integer.getValue().getZExtValue()))
             : std::nullopt;
}

/// The size that an integer stands for, the shape that an array of them stands
/// for, or null.
static Type getSizeOf(Attribute attribute) {
  if (std::optional<int64_t> value = getInteger(attribute))
    return NumberType::get(attribute.getContext(), *value);
  SmallVector<int64_t> values;
  SmallVector<Attribute> entries;
  if (auto wide = dyn_cast_if_present<DenseI64ArrayAttr>(attribute))
    llvm::append_range(values, wide.asArrayRef());
  else if (auto narrow = dyn_cast_if_present<DenseI32ArrayAttr>(attribute))
    llvm::append_range(values, narrow.asArrayRef());
  else if (auto array = dyn_cast_if_present<ArrayAttr>(attribute))
    llvm::append_range(entries, array);
  else if (auto dense = dyn_cast_if_present<DenseIntElementsAttr>(attribute);
           dense && dense.getType().getRank() == 1)
    llvm::append_range(entries, dense.getValues<Attribute>());
  else
    return {};
  for (Attribute entry : entries) {
    std::optional<int64_t> value = getInteger(entry);
    if (!value)
      return {};
    values.push_back(*value);
  }
  return getShape(attribute.getContext(), values);
}

namespace {
/// Fits schemes to an op. Each method returns null if it cannot.
class SchemeFitter {
public:
  explicit SchemeFitter(Operation *op) : op(op), context(op->getContext()) {}

  SchemeType fit(SchemeType scheme);

  /// Why the last scheme did not fit.
  std::string problem;
  /// Whether the last scheme speaks of regions.
  bool hasRegions = false;

private:
  Type fitBody(FnType body);
  /// Appends one type for each of `count` values to `types`.
  static bool spread(ArrayRef<Type> entries, size_t count,
                     SmallVectorImpl<Type> &types);
  Type fitSide(Type side, size_t count);
  Type readAttributes(Type type);

  Operation *op;
  MLIRContext *context;
  DenseMap<Type, Type> withAttributes;
};
} // namespace

/// The entries of one side of a scheme. If the op has one value there, then a
/// plain tuple is the type of that value.
static SmallVector<Type> getEntries(Type side, size_t count) {
  auto tuple = dyn_cast<ProductType>(side);
  if (!tuple ||
      (count == 1 && llvm::none_of(tuple.getElements(),
                                   llvm::IsaPred<VariadicType, RegionType>)))
    return {side};
  return llvm::to_vector(tuple.getElements());
}

bool SchemeFitter::spread(ArrayRef<Type> entries, size_t count,
                          SmallVectorImpl<Type> &types) {
  bool isVariadic = llvm::any_of(entries, llvm::IsaPred<VariadicType>);
  if (isVariadic ? count + 1 < entries.size() : count != entries.size())
    return false;
  for (Type entry : entries) {
    if (auto variadic = dyn_cast<VariadicType>(entry))
      types.append(count + 1 - entries.size(), variadic.getElement());
    else
      types.push_back(entry);
  }
  return true;
}

Type SchemeFitter::fitSide(Type side, size_t count) {
  SmallVector<Type> types;
  return spread(getEntries(side, count), count, types)
             ? packTypes(context, types)
             : nullptr;
}

Type SchemeFitter::fitBody(FnType body) {
  SmallVector<Type> entries =
      getEntries(body.getArgument(), op->getNumOperands());
  size_t numRegions = llvm::count_if(entries, llvm::IsaPred<RegionType>);
  hasRegions = numRegions != 0;
  SmallVector<Type> inputs;
  Type results = fitSide(body.getResult(), op->getNumResults());
  if (!results || !spread(ArrayRef(entries).drop_back(numRegions),
                          op->getNumOperands(), inputs)) {
    problem = ("has " + Twine(op->getNumOperands()) + " operand(s) and " +
               Twine(op->getNumResults()) + " result(s)")
                  .str();
    return {};
  }
  if (hasRegions && numRegions != op->getNumRegions()) {
    problem = ("has " + Twine(op->getNumRegions()) + " region(s)").str();
    return {};
  }
  for (auto [entry, region] :
       llvm::zip(ArrayRef(entries).take_back(numRegions), op->getRegions())) {
    auto written = cast<RegionType>(entry);
    size_t numYielded = getYieldedTypes(region).size();
    Type arguments = fitSide(written.getArguments(), region.getNumArguments());
    Type yielded = fitSide(written.getResults(), numYielded);
    if (!arguments || !yielded) {
      problem = ("has a region with " + Twine(region.getNumArguments()) +
                 " argument(s) that yields " + Twine(numYielded) + " value(s)")
                    .str();
      return {};
    }
    inputs.push_back(FnType::get(arguments, yielded));
  }
  return FnType::get(packTypes(context, inputs), results);
}

Type SchemeFitter::readAttributes(Type type) {
  if (auto attribute = dyn_cast<AttributeType>(type)) {
    StringAttr name = attribute.getAttributeName();
    if (Type size = getSizeOf(op->getAttr(name)))
      return size;
    problem = "has no integer or array of integers named '" + name.str() + "'";
    return type;
  }
  if (Type known = withAttributes.lookup(type))
    return known;
  Type result =
      mapChildren(type, [&](Type child) { return readAttributes(child); });
  return withAttributes[type] = result;
}

SchemeType SchemeFitter::fit(SchemeType scheme) {
  problem.clear();
  withAttributes.clear();
  auto function = dyn_cast<FnType>(scheme.getBody());
  if (!function)
    problem = "is a function from operands to results";
  Type body = function ? fitBody(function) : nullptr;
  if (!body)
    return {};
  // The op cannot run unless what it broadcasts can be.
  SmallVector<ConstraintAttr> constraints(scheme.getConstraints());
  forEachPart(scheme, [&](Type part) {
    if (auto call = dyn_cast<SizeType>(part);
        call && getFunction(call) == SizeFunction::Broadcast)
      constraints.push_back(getSizeConstraint(SizeRelation::Broadcasts,
                                              call.getOperands()[0],
                                              call.getOperands()[1]));
  });
  Type fitted = readAttributes(
      SchemeType::get(context, scheme.getVariables(), constraints, body));
  return problem.empty() ? cast<SchemeType>(fitted) : nullptr;
}

llvm::SetVector<StringAttr> subtype::getOperandVariables(SchemeType scheme) {
  llvm::SetVector<StringAttr> names;
  collectVariables(cast<FnType>(scheme.getBody()).getArgument(), names);
  for (size_t known = 0; known != names.size();) {
    known = names.size();
    for (ConstraintAttr constraint : scheme.getConstraints()) {
      llvm::SetVector<StringAttr> related;
      collectVariables(WitnessType::get(constraint), related);
      if (llvm::any_of(related,
                       [&](StringAttr name) { return names.contains(name); }))
        names.insert_range(related);
    }
  }
  return names;
}

StringAttr subtype::getSelectedOp(SchemeType scheme) {
  ArrayRef<ConstraintAttr> constraints = scheme.getConstraints();
  if (constraints.size() != 1 ||
      constraints[0].getKind() != ConstraintKind::Selects)
    return {};
  return cast<OperationType>(constraints[0].getTypes()[1]).getOpName();
}

SchemeType subtype::getSelectionScheme(Operation *op,
                                       ArrayRef<SchemeType> schemes,
                                       bool hasRegions) {
  Builder builder(op->getContext());
  NamedAttrList marks;
  if (hasRegions)
    marks.set(regionsMark, builder.getUnitAttr());
  return getSelectionScheme(op, builder.getType<OperationType>(
                                    op->getName().getIdentifier(), schemes,
                                    marks.getDictionary(op->getContext())));
}

SchemeType subtype::getSelectionScheme(Operation *op, OperationType choices) {
  bool hasRegions = choices.getAttributes().contains(regionsMark);
  MLIRContext *context = op->getContext();
  SmallVector<StringAttr> names;
  auto makeVariables = [&](size_t count) {
    SmallVector<Type> variables;
    while (variables.size() < count) {
      names.push_back(StringAttr::get(context, "t" + Twine(names.size())));
      variables.push_back(VarType::get(names.back()));
    }
    return variables;
  };
  Type given = ProductType::get(context, makeVariables(op->getNumOperands()));
  SmallVector<Type> inputs = makeVariables(op->getNumOperands());
  for (Region &region :
       op->getRegions().take_front(hasRegions ? op->getNumRegions() : 0)) {
    Type arguments =
        packTypes(context, makeVariables(region.getNumArguments()));
    inputs.push_back(FnType::get(
        arguments,
        packTypes(context, makeVariables(getYieldedTypes(region).size()))));
  }
  Type body =
      FnType::get(packTypes(context, inputs),
                  packTypes(context, makeVariables(op->getNumResults())));
  return SchemeType::get(context, names,
                         ConstraintAttr::get(context, ConstraintKind::Selects,
                                             nullptr, {given, choices, body}),
                         body);
}

static OpSchemes fitSchemes(Operation *op, ArrayRef<SchemeType> written) {
  OpSchemes result;
  SchemeFitter fitter(op);
  for (SchemeType scheme : written) {
    if (!scheme)
      return {{}, nullptr, false, "has a scheme that does not parse"};
    SchemeType fitted = fitter.fit(scheme);
    if (!fitted)
      continue;
    if (!result.fitted.empty() && result.hasRegions != fitter.hasRegions)
      return {{}, nullptr, false, "has regions in only some of its schemes"};
    result.fitted.push_back(fitted);
    result.hasRegions = fitter.hasRegions;
  }
  if (result.fitted.empty())
    result.problem = fitter.problem + ", which does not fit its scheme '" +
                     describe(written.back()) + "'" +
                     (written.size() > 1 ? ", and no other fits" : "");
  else if (result.fitted.size() == 1)
    result.scheme = result.fitted.front();
  else
    result.scheme = getSelectionScheme(op, result.fitted, result.hasRegions);
  return result;
}

SmallVector<SchemeType, 2>
Declarations::getWrittenSchemes(Operation *op) const {
  auto declared = index->opSchemes.find(op->getName().getIdentifier());
  if (declared != index->opSchemes.end())
    return declared->second;
  auto client = dyn_cast<SchemeOpInterface>(op);
  if (!client)
    return {};
  SmallVector<SchemeType, 2> schemes(client.getTypeSchemes());
  if (SchemeType only = schemes.empty() ? client.getTypeScheme() : nullptr)
    schemes.push_back(only);
  return schemes;
}

const OpSchemes *Declarations::getOpSchemes(Operation *op) const {
  SmallVector<SchemeType, 2> written = getWrittenSchemes(op);
  if (written.empty())
    return nullptr;
  SmallVector<uintptr_t, 12> key = {op->getNumOperands(), op->getNumResults(),
                                    op->getNumRegions()};
  auto addPointer = [&](auto entity) {
    key.push_back(reinterpret_cast<uintptr_t>(entity.getAsOpaquePointer()));
  };
  addPointer(op->getName());
  for (Region &region : op->getRegions())
    key.append({region.getNumArguments(), getYieldedTypes(region).size()});
  for (SchemeType scheme : written) {
    addPointer(scheme);
    auto [entry, isNew] = index->schemeAttributes.try_emplace(scheme);
    if (isNew && scheme)
      forEachPart(scheme, [&, &names = entry->second](Type part) {
        if (auto attribute = dyn_cast<AttributeType>(part))
          names.push_back(attribute.getAttributeName());
      });
    for (StringAttr name : entry->second)
      addPointer(op->getAttr(name));
  }
  auto found = index->fittedSchemes.find(key);
  if (found == index->fittedSchemes.end())
    found =
        index->fittedSchemes
            .try_emplace(ArrayRef(key).copy(index->allocator),
                         std::make_unique<OpSchemes>(fitSchemes(op, written)))
            .first;
  return found->second.get();
}
