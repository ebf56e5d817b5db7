//===- Declarations.cpp - Queries about a module's declarations -----------===//

#include "lib/Support/Names.h"
#include "lib/Support/Suggestion.h"
#include "mlir-dialect/Declarations/DeclarationIndex.h"
#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir-dialect/IR/TypeUtilities.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::detail;

Declarations::Declarations() : index(std::make_unique<DeclarationIndex>()) {}
Declarations::~Declarations() = default;

//===----------------------------------------------------------------------===//
// Names
//===----------------------------------------------------------------------===//

Operation *Declarations::lookupSymbol(StringAttr name) const {
  return index->symbols.lookup(name);
}

const TypeInfo *Declarations::lookupType(StringAttr name) const {
  auto found = index->typeIds.find(name);
  return found == index->typeIds.end() ? nullptr : &index->types[found->second];
}

const ClassInfo *Declarations::lookupClass(StringAttr name) const {
  auto found = index->classIds.find(name);
  return found == index->classIds.end() ? nullptr
                                        : &index->classes[found->second];
}

ConstructorOp Declarations::lookupConstructor(StringAttr name) const {
  return index->constructors.lookup(name);
}

SelectorOp Declarations::lookupSelector(StringAttr name) const {
  return index->selectors.lookup(name);
}

ArrayRef<TypeInfo> Declarations::getTypes() const { return index->types; }
ArrayRef<ClassInfo> Declarations::getClasses() const { return index->classes; }
ArrayRef<CoercionOp> Declarations::getCoercions() const {
  return index->coercions;
}
ArrayRef<PromotionStep> Declarations::getPromotions() const {
  return index->promotions;
}

std::string
Declarations::suggestSymbol(StringAttr name,
                            function_ref<bool(Operation *)> accept) const {
  Suggestion suggestion(getDisplayName(name));
  for (auto [candidate, op] : index->symbols)
    if (accept(op))
      suggestion.consider(getDisplayName(candidate));
  return suggestion.getHint();
}

template <typename MemberOp>
static constexpr StringRef memberKind =
    std::is_same_v<MemberOp, ConstructorOp> ? "constructor" : "selector";

template <typename MemberOp>
static void reportUnknown(const DenseMap<StringAttr, MemberOp> &members,
                          StringAttr name, Location location) {
  Suggestion suggestion(getDisplayName(name));
  for (StringAttr candidate : llvm::make_first_range(members))
    suggestion.consider(getDisplayName(candidate));
  emitError(location) << "unknown " << memberKind<MemberOp> << " '"
                      << getDisplayName(name) << "'" << suggestion.getHint();
}

void Declarations::reportUnknownMember(Operation *op) const {
  if (auto construct = dyn_cast<ConstructOp>(op))
    reportUnknown(index->constructors, construct.getConstructorAttr(),
                  op->getLoc());
  else
    reportUnknown(index->selectors, cast<SelectOp>(op).getSelectorAttr(),
                  op->getLoc());
}

//===----------------------------------------------------------------------===//
// Types
//===----------------------------------------------------------------------===//

LogicalResult Declarations::verifyType(Type type, Location location) const {
  if (!isa<SchemeType>(type))
    return FormChecker(*this, location, &index->checkedTypes)
        .checkOutermost(type);
  // No type has this arity, so the entry cannot vouch for a nested scheme.
  std::tuple<Type, int, unsigned> key(type, anyArity - 1, 0);
  if (index->checkedTypes.contains(key))
    return success();
  if (failed(FormChecker(*this, location).checkOutermost(type)))
    return failure();
  index->checkedTypes.insert(key);
  return success();
}

LogicalResult Declarations::verifyTypeArgument(Type type,
                                               Location location) const {
  return FormChecker(*this, location, &index->checkedTypes)
      .checkArgument(type, anyArity, 0);
}

ArrayRef<Variance> Declarations::getVariances(StringAttr name) const {
  static constexpr Variance function[] = {Variance::Contravariant,
                                          Variance::Covariant};
  if (const TypeInfo *type = lookupType(name))
    return type->variances;
  static const SmallVector<Variance, 0> tuple(1024, Variance::Covariant);
  if (size_t arity = getTupleArity(name); arity && arity <= tuple.size())
    return ArrayRef(tuple).take_front(arity);
  return name == "->" ? ArrayRef(function) : ArrayRef<Variance>();
}

/// The type applied to its own parameters.
static ConType getGenericType(const TypeInfo &type) {
  return ConType::get(type.name,
                      llvm::map_to_vector(type.parameters, [](StringAttr name) {
                        return Type(VarType::get(name));
                      }));
}

ConType Declarations::getMatched(ConType type, StringAttr target) const {
  if (type.getName() == target)
    return type;
  const TypeInfo *from = lookupType(type.getName()), *to = lookupType(target);
  if (!from || !to || from->parameters.size() != type.getArguments().size())
    return {};
  unsigned goal = index->getId(*to);
  auto reaches = [&](const TypeInfo &info) {
    return index->hierarchy.extends(index->getId(info), goal);
  };
  if (to->parameters.empty())
    return reaches(*from) ? ConType::get(target) : nullptr;
  auto instantiate = [&](ConType above, ConType at) {
    Substitution substitution(lookupType(at.getName())->parameters,
                              at.getArguments());
    return cast<ConType>(substitution.apply(above));
  };

  // Climb by any path, since all agree, until the rest of the way is known.
  SmallVector<std::pair<unsigned, ConType>> path;
  ConType known = index->matched.lookup({index->getId(*from), goal});
  if (!known && !reaches(*from))
    return {};
  for (const TypeInfo *step = from; !known;) {
    ConType base = *llvm::find_if(step->matches, [&](ConType candidate) {
      return reaches(*lookupType(candidate.getName()));
    });
    path.emplace_back(index->getId(*step), base);
    step = lookupType(base.getName());
    known = step == to ? getGenericType(*to)
                       : index->matched.lookup({index->getId(*step), goal});
  }
  for (auto [id, base] : llvm::reverse(path))
    index->matched[{id, goal}] = known = instantiate(known, base);
  return instantiate(known, type);
}

//===----------------------------------------------------------------------===//
// Members
//===----------------------------------------------------------------------===//

template <typename MemberOp>
static SmallVector<MemberOp> getMembers(const DeclarationIndex &index,
                                        const TypeInfo &type) {
  SmallVector<MemberOp> members;
  for (unsigned id : index.hierarchy.getAncestors(index.getId(type)))
    for (Region &region : index.types[id].op->getRegions())
      llvm::append_range(members, region.getOps<MemberOp>());
  return members;
}

SmallVector<ConstructorOp>
Declarations::getConstructors(const TypeInfo &type) const {
  return getMembers<ConstructorOp>(*index, type);
}

SmallVector<SelectorOp> Declarations::getSelectors(const TypeInfo &type) const {
  return getMembers<SelectorOp>(*index, type);
}

static StringAttr getOwnerName(Operation *member) {
  return SymbolTable::getSymbolName(member->getParentOp());
}

/// Takes the types in `member` to those that it has in `type`.
static Substitution getMemberSubstitution(const Declarations &declarations,
                                          Operation *member, ConType type) {
  const TypeInfo &owner = *declarations.lookupType(getOwnerName(member));
  ConType matched = declarations.getMatched(type, owner.name);
  assert(matched && "the type must declare or inherit the member");
  Substitution substitution(owner.parameters, matched.getArguments());
  substitution.bindSelf(type);
  return substitution;
}

SmallVector<Type> Declarations::getFieldTypes(ConstructorOp constructor,
                                              ConType type) const {
  Substitution substitution = getMemberSubstitution(*this, constructor, type);
  SmallVector<Type> fields;
  for (Type field : constructor.getFields().getAsValueRange<TypeAttr>())
    fields.push_back(substitution.apply(field));
  return fields;
}

Type Declarations::getFieldType(SelectorOp selector, ConType type) const {
  return getMemberSubstitution(*this, selector, type).apply(selector.getType());
}

/// Returns `'a', 'b' and 'c'`, shortened if there are many.
static std::string listNames(ArrayRef<StringAttr> names) {
  constexpr size_t maxShown = 8;
  std::string text;
  for (auto [position, name] : llvm::enumerate(names.take_front(maxShown))) {
    if (position)
      text += position + 1 == names.size() ? " and " : ", ";
    text += ("'" + getDisplayName(name) + "'").str();
  }
  if (names.size() > maxShown)
    text += " and " + std::to_string(names.size() - maxShown) + " more";
  return text;
}

/// Returns the least types that have all these members. Reports if there is
/// none.
template <typename MemberOp>
static ArrayRef<unsigned>
findOwners(DeclarationIndex &index,
           const DenseMap<StringAttr, MemberOp> &members,
           ArrayRef<StringAttr> names, Location location) {
  SmallVector<unsigned> owners;
  for (StringAttr name : names) {
    MemberOp member = members.lookup(name);
    if (!member) {
      reportUnknown(members, name, location);
      return {};
    }
    owners.push_back(index.typeIds.lookup(getOwnerName(member)));
  }
  llvm::sort(owners);
  owners.erase(llvm::unique(owners), owners.end());
  auto [entry, isNew] = index.extensions.try_emplace(owners);
  if (isNew)
    entry->second = index.hierarchy.getLeastExtensions(owners);
  if (entry->second.empty())
    emitError(location) << "no "
                        << (std::is_same_v<MemberOp, SelectorOp> ? "struct"
                                                                 : "datatype")
                        << " has the " << memberKind<MemberOp> << "s "
                        << listNames(names);
  return entry->second;
}

static const TypeInfo *chooseOnly(const DeclarationIndex &index,
                                  ArrayRef<unsigned> candidates,
                                  StringRef members, Location location) {
  if (candidates.size() == 1)
    return &index.types[candidates.front()];
  SmallVector<StringAttr> names;
  for (unsigned id : candidates)
    names.push_back(index.types[id].name);
  if (!names.empty())
    emitError(location) << "the type is ambiguous: " << listNames(names)
                        << " each have these " << members
                        << ", and none extends another";
  return nullptr;
}

const TypeInfo *Declarations::findDatatype(ArrayRef<StringAttr> constructors,
                                           Location location) const {
  if (constructors.empty()) {
    emitError(location, "a match must name at least one constructor");
    return nullptr;
  }
  return chooseOnly(
      *index, findOwners(*index, index->constructors, constructors, location),
      "constructors", location);
}

const TypeInfo *Declarations::findStruct(ArrayRef<StringAttr> selectors,
                                         Location location) const {
  SmallVector<unsigned> candidates;
  if (!selectors.empty()) {
    candidates.assign(
        findOwners(*index, index->selectors, selectors, location));
  } else {
    for (const TypeInfo &type : index->types)
      if (isa<StructOp>(type.op) && type.matches.empty() &&
          getSelectors(type).empty())
        candidates.push_back(index->getId(type));
    if (candidates.empty())
      emitError(location, "no struct is without selectors");
  }
  if (candidates.empty())
    return nullptr;

  auto count = [&](unsigned id) {
    auto [entry, isNew] = index->selectorCounts.try_emplace(id);
    if (isNew)
      entry->second = getSelectors(index->types[id]).size();
    return entry->second;
  };
  unsigned nearest = *llvm::min_element(
      candidates, [&](unsigned a, unsigned b) { return count(a) < count(b); });
  llvm::erase_if(candidates,
                 [&](unsigned id) { return count(id) != selectors.size(); });
  if (!candidates.empty())
    return chooseOnly(*index, candidates, "selectors", location);

  DenseSet<StringAttr> given(llvm::from_range, selectors);
  SmallVector<StringAttr> missing;
  for (SelectorOp selector : getSelectors(index->types[nearest]))
    if (!given.contains(selector.getNameAttr()))
      missing.push_back(selector.getNameAttr());
  if (given.size() < selectors.size())
    emitError(location, "a selector is given twice");
  else
    emitError(location) << "struct '"
                        << getDisplayName(index->types[nearest].name)
                        << "' also needs " << listNames(missing);
  return nullptr;
}

//===----------------------------------------------------------------------===//
// Schemes
//===----------------------------------------------------------------------===//

/// Returns the scheme of a member of `owner`, whose own `types` are curried
/// before the owner for a constructor, and after it for a selector.
static SchemeType buildMemberScheme(const TypeInfo &owner,
                                    SmallVector<Type> types) {
  MLIRContext *context = owner.name.getContext();
  StringAttr matcher = getFreshName(context, "z", [&](StringAttr name) {
    return llvm::is_contained(owner.parameters, name);
  });
  Substitution substitution;
  substitution.bindSelf(VarType::get(matcher));
  bool isMatched = !owner.matchingImpliesSubtyping;
  for (Type &type : types) {
    Type original = std::exchange(type, substitution.apply(type));
    isMatched |= type != original;
  }

  auto variables = llvm::to_vector(owner.parameters);
  SmallVector<ConstraintAttr, 1> constraints;
  Type subject = getGenericType(owner);
  if (isMatched) {
    variables.push_back(matcher);
    constraints.push_back(
        ConstraintAttr::getMatch(VarType::get(matcher), subject));
    subject = VarType::get(matcher);
  }
  return SchemeType::get(context, variables, constraints,
                         isa<DataOp>(owner.op)
                             ? getCurriedType(types, subject)
                             : FnType::get(subject, types[0]));
}

static SchemeType buildLabelScheme(StringAttr label, bool extends) {
  MLIRContext *context = label.getContext();
  Type record = VarType::get(StringAttr::get(context, "r"));
  Type field = VarType::get(StringAttr::get(context, "a"));
  if (extends)
    return getClosedScheme(
        ConstraintAttr::get(context, ConstraintKind::Lacks, label, record),
        getCurriedType({record, field},
                       getRecordType(context, label, field, record)));
  return getClosedScheme(
      ConstraintAttr::get(context, ConstraintKind::Has, label, {record, field}),
      FnType::get(record, field));
}

SchemeType Declarations::getMemberScheme(Operation *op) const {
  auto memoize = [&](StringAttr name,
                     function_ref<SchemeType(StringAttr)> build) {
    SchemeType &scheme = index->memberSchemes[{op->getName(), name}];
    if (!scheme)
      scheme = build(name);
    return scheme;
  };
  if (auto construct = dyn_cast<ConstructOp>(op))
    return memoize(construct.getConstructorAttr(), [&](StringAttr name) {
      ConstructorOp member = lookupConstructor(name);
      return !member ? nullptr
                     : buildMemberScheme(
                           *lookupType(getOwnerName(member)),
                           llvm::to_vector(
                               member.getFields().getAsValueRange<TypeAttr>()));
    });
  if (auto select = dyn_cast<SelectOp>(op))
    return memoize(select.getSelectorAttr(), [&](StringAttr name) {
      SelectorOp member = lookupSelector(name);
      return !member ? nullptr
                     : buildMemberScheme(*lookupType(getOwnerName(member)),
                                         {member.getType()});
    });
  if (auto require = dyn_cast<RequireOp>(op))
    return require.getScheme();
  auto extend = dyn_cast<ExtendOp>(op);
  return memoize(
      extend ? extend.getLabelAttr() : cast<GetOp>(op).getLabelAttr(),
      [&](StringAttr label) { return buildLabelScheme(label, extend); });
}

SchemeType Declarations::getSymbolScheme(Operation *symbol) const {
  if (auto def = dyn_cast<DefOp>(symbol))
    return def.getScheme().value_or(def.getSignature().value_or(nullptr));
  if (auto external = dyn_cast<ExternOp>(symbol))
    return external.getScheme();
  if (auto method = dyn_cast<MethodOp>(symbol))
    return method.getScheme();
  auto overload = dyn_cast<OverloadOp>(symbol);
  if (!overload)
    return {};
  MLIRContext *context = symbol->getContext();
  Type argument = VarType::get(StringAttr::get(context, "a"));
  Type result = VarType::get(StringAttr::get(context, "b"));
  return getClosedScheme(ConstraintAttr::get(context, ConstraintKind::Overload,
                                             overload.getSymNameAttr(),
                                             {argument, result}),
                         FnType::get(argument, result));
}

SchemeType Declarations::getImplementationScheme(InstanceOp instance,
                                                 MethodOp method) const {
  SchemeType outer = instance.getScheme(), inner = method.getScheme();
  SmallVector<Type> arguments;
  getClass(cast<WitnessType>(outer.getBody()).getConstraint(), arguments);

  SmallVector<StringAttr> variables(outer.getVariables());
  for (StringAttr own : inner.getVariables().drop_front(arguments.size())) {
    variables.push_back(
        getFreshName(own.getContext(), own, [&](StringAttr name) {
          return llvm::is_contained(variables, name);
        }));
    arguments.push_back(VarType::get(variables.back()));
  }
  Substitution substitution(inner.getVariables(), arguments);
  SmallVector<ConstraintAttr> constraints(outer.getConstraints());
  for (ConstraintAttr constraint : inner.getConstraints().drop_front())
    constraints.push_back(substitution.apply(constraint));
  return SchemeType::get(instance.getContext(), variables, constraints,
                         substitution.apply(inner.getBody()));
}

const ClassInfo *
Declarations::getClass(ConstraintAttr constraint,
                       SmallVectorImpl<Type> &arguments) const {
  ArrayRef<Type> types = constraint.getTypes();
  bool isMatch = constraint.getKind() == ConstraintKind::Match;
  if (!isMatch && constraint.getKind() != ConstraintKind::Class)
    return nullptr;
  auto target = isMatch ? cast<ConType>(types[1]) : nullptr;
  const ClassInfo *info =
      lookupClass(isMatch ? target.getName() : constraint.getName());
  if (!info || isMatch != isConstructorClass(info->op))
    return nullptr;
  arguments.assign(isMatch ? types.take_front() : types);
  if (isMatch)
    llvm::append_range(arguments, target.getArguments());
  return arguments.size() == info->arities.size() ? info : nullptr;
}
