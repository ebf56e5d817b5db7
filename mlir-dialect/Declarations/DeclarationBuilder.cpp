//===- DeclarationBuilder.cpp - Indexing and checking declarations --------===//

#include "mlir-dialect/Declarations/DeclarationBuilder.h"

#include "lib/Support/Suggestion.h"
#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir-dialect/IR/TypeUtilities.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::detail;

//===----------------------------------------------------------------------===//
// Indexing
//===----------------------------------------------------------------------===//

template <typename OpT>
bool DeclarationBuilder::enter(DenseMap<StringAttr, OpT> &table,
                               StringAttr name, OpT op, StringRef what) {
  auto [entry, isNew] = table.try_emplace(name, op);
  if (!isNew)
    (error(op) << what << " '" << getDisplayName(name) << "' is declared twice")
            .attachNote(entry->second->getLoc())
        << "the first declaration is here";
  return isNew;
}

void DeclarationBuilder::enterType(Operation *op, ArrayAttr parameters) {
  TypeInfo &type = index.types.emplace_back();
  type.op = op;
  type.name = SymbolTable::getSymbolName(op);
  type.parameters = getNames(parameters);
  if (isa<ClassOp>(op))
    type.parameters.erase(type.parameters.begin());
  type.variances.assign(type.parameters.size(), isa<ClassOp>(op)
                                                    ? Variance::Invariant
                                                    : Variance::Unused);
  type.arities.assign(type.parameters.size(),
                      isa<AbstractOp>(op) ? 0 : anyArity);
  index.typeIds[type.name] = index.getId(type);

  if (auto abstract = dyn_cast<AbstractOp>(op))
    for (auto [variance, sign] :
         llvm::zip(type.variances, abstract.getVariances()))
      variance = getVarianceOfSign(sign);
  for (Region &members : op->getRegions()) {
    for (auto member : members.getOps<ConstructorOp>())
      enter(index.constructors, member.getNameAttr(), member, "constructor");
    for (auto member : members.getOps<SelectorOp>())
      enter(index.selectors, member.getNameAttr(), member, "selector");
  }
}

void DeclarationBuilder::enterClass(ClassOp op) {
  ClassInfo &info = index.classes.emplace_back();
  info.op = op;
  info.variances.assign(op.getParameters().size(), isConstructorClass(op)
                                                       ? Variance::Invariant
                                                       : Variance::Unused);
  info.arities.assign(op.getParameters().size(), anyArity);
  index.classIds[op.getSymNameAttr()] = index.getId(info);
  if (isConstructorClass(op))
    enterType(op, op.getParameters());
}

void DeclarationBuilder::enterSymbol(Operation *op) {
  if (auto def = dyn_cast<DefOp>(op)) {
    enter(index.symbols, def.getSymNameAttr(), op, "name");
    return;
  }
  if (isa<OpSchemeOp, PromotionOp>(op)) {
    others.push_back(op);
    return;
  }
  if (isOwnOp(op) && !isa<SymbolOpInterface>(op)) {
    error(op) << "'" << op->getName()
              << "' must stand inside a definition or a function";
    return;
  }
  auto name = op->getAttrOfType<StringAttr>(SymbolTable::getSymbolAttrName());
  if (!name || !enter(index.symbols, name, op, "name"))
    return;
  if (isa<AbstractOp, DataOp, StructOp>(op))
    enterType(op, op->getAttrOfType<ArrayAttr>("parameters"));
  else if (auto classOp = dyn_cast<ClassOp>(op))
    enterClass(classOp);
  else
    others.push_back(op);
}

/// The bases as they are written, those that are only matched last.
static SmallVector<Type> getWrittenBases(Operation *op) {
  SmallVector<Type> bases;
  auto add = [&](ArrayAttr types) {
    llvm::append_range(bases, types.getAsValueRange<TypeAttr>());
  };
  if (auto data = dyn_cast<DataOp>(op))
    add(data.getBases());
  if (auto structOp = dyn_cast<StructOp>(op)) {
    add(structOp.getBases());
    add(structOp.getMatches());
  }
  return bases;
}

void DeclarationBuilder::linkBases(TypeInfo &type) {
  for (Type written : getWrittenBases(type.op)) {
    auto base = dyn_cast<ConType>(written);
    Operation *op = base ? declarations.lookupSymbol(base.getName()) : nullptr;
    if (op && op->getName() == type.op->getName()) {
      type.matches.push_back(base);
    } else if (op || !base ||
               !declarations.getVariances(base.getName()).empty()) {
      error(type.op) << "'" << getDisplayName(type.name) << "' cannot extend '"
                     << (base ? getDisplayName(base.getName()).str()
                              : describe(written))
                     << "', which is not a "
                     << (isa<DataOp>(type.op) ? "datatype" : "struct");
    }
  }

  auto classOp = dyn_cast<ClassOp>(type.op);
  if (!classOp)
    return;
  Type matcher = VarType::get(cast<StringAttr>(classOp.getParameters()[0]));
  for (auto super : classOp.getSupers().getAsRange<ConstraintAttr>()) {
    if (super.getKind() != ConstraintKind::Match ||
        super.getTypes()[0] != matcher)
      continue;
    auto base = cast<ConType>(super.getTypes()[1]);
    auto op =
        dyn_cast_if_present<ClassOp>(declarations.lookupSymbol(base.getName()));
    if (op && op.getKind() == classOp.getKind())
      type.matches.push_back(base);
  }
}

void DeclarationBuilder::linkMethod(MethodOp op) {
  SchemeType scheme = op.getScheme();
  SmallVector<Type> arguments;
  const ClassInfo *info =
      declarations.getClass(scheme.getConstraints().front(), arguments);
  if (info && arguments.size() <= scheme.getVariables().size() &&
      llvm::all_of(llvm::zip(arguments, scheme.getVariables()), [](auto pair) {
        return std::get<0>(pair) == VarType::get(std::get<1>(pair));
      }))
    index.classes[index.getId(*info)].methods.push_back(op);
  else if (checkScheme(op, scheme))
    error(op) << "the first constraint of method '" << getName(op)
              << "' must apply its class to the first variables of its scheme";
}

//===----------------------------------------------------------------------===//
// Each declaration by itself
//===----------------------------------------------------------------------===//

bool DeclarationBuilder::checkScheme(Operation *op, SchemeType scheme) {
  FormChecker checker(declarations, op->getLoc());
  ArrayRef<StringAttr> variables = scheme.getVariables();
  checker.setParameters(variables,
                        SmallVector<int>(variables.size(), anyArity));
  if (isa<OpSchemeOp>(op))
    checker.allowOpParts();
  if (!isa<InstanceOp>(op) && isa<WitnessType>(scheme.getBody()))
    return require(checker.check(scheme.getBody()));
  return require(checker.checkOutermost(scheme));
}

bool DeclarationBuilder::checkDefinition(Operation *user,
                                         FlatSymbolRefAttr name) {
  if (isa_and_present<DefOp>(declarations.lookupSymbol(name.getAttr())))
    return true;
  error(user) << "unknown definition '" << getDisplayName(name.getAttr()) << "'"
              << declarations.suggestSymbol(name.getAttr(),
                                            llvm::IsaPred<DefOp>);
  return false;
}

void DeclarationBuilder::checkType(TypeInfo &type) {
  auto check = [&](Operation *op, ArrayRef<Type> types) {
    FormChecker checker(declarations, op->getLoc());
    checker.setParameters(type.parameters, type.arities);
    if (op != type.op)
      checker.allowSelf();
    for (Type each : types)
      if (!require(checker.check(each)))
        return;
  };
  SmallVector<Type> bases = getWrittenBases(type.op);
  // `linkBases` has reported those that are known but cannot be bases.
  llvm::erase_if(bases, [&](Type base) {
    return !isa<ConType>(base) ||
           (declarations.lookupSymbol(cast<ConType>(base).getName()) &&
            !llvm::is_contained(type.matches, base));
  });
  check(type.op, bases);
  if (auto abstract = dyn_cast<AbstractOp>(type.op))
    if (std::optional<Type> representation = abstract.getRepresentation())
      check(abstract, *representation);
  for (Region &members : type.op->getRegions()) {
    for (auto member : members.getOps<ConstructorOp>())
      check(member,
            llvm::to_vector(member.getFields().getAsValueRange<TypeAttr>()));
    for (auto member : members.getOps<SelectorOp>())
      check(member, member.getType());
  }
}

void DeclarationBuilder::checkClass(ClassInfo &info) {
  FormChecker checker(declarations, info.op.getLoc());
  checker.setParameters(getNames(info.op.getParameters()), info.arities);
  for (auto super : info.op.getSupers().getAsRange<ConstraintAttr>())
    if (!require(checker.check(super)))
      break;
  for (MethodOp method : info.methods) {
    if (info.op.getKind() == ClassKind::Colour)
      error(method) << "colour '" << getName(info.op)
                    << "' cannot have methods";
    else if (checkScheme(method, method.getScheme()) &&
             method.getFallbackAttr())
      checkDefinition(method, method.getFallbackAttr());
  }
}

/// Coercions lift through whatever matches a class, as through its type.
void DeclarationBuilder::checkInstanceVariances(InstanceOp op,
                                                const ClassInfo &info,
                                                Type head) {
  auto named = dyn_cast<ConType>(head);
  if (!named || !isConstructorClass(info.op))
    return;
  StringAttr className = ClassOp(info.op).getSymNameAttr();
  for (auto [actual, allowed] :
       llvm::zip(declarations.getVariances(named.getName())
                     .drop_front(named.getArguments().size()),
                 declarations.getVariances(className).drop_front(
                     info.arities.size() - 1))) {
    if (uint8_t(actual) & ~uint8_t(allowed)) {
      error(op) << "'" << getDisplayName(named.getName()) << "' must be "
                << (allowed == Variance::Covariant ? "covariant"
                                                   : "contravariant")
                << " to match '" << getDisplayName(className) << "'";
      return;
    }
  }
}

void DeclarationBuilder::checkInstance(InstanceOp op) {
  if (!checkScheme(op, op.getScheme()))
    return;
  SmallVector<Type> arguments;
  const ClassInfo *info = declarations.getClass(
      cast<WitnessType>(op.getScheme().getBody()).getConstraint(), arguments);
  if (!info) {
    error(op) << "only a class can have instances";
    return;
  }
  index.classes[index.getId(*info)].instances.push_back(op);
  checkInstanceVariances(op, *info, arguments.front());

  bool hasStranger = false;
  for (NamedAttribute entry : op.getMethods()) {
    auto method = dyn_cast_if_present<MethodOp>(
        declarations.lookupSymbol(entry.getName()));
    if (llvm::is_contained(info->methods, method)) {
      checkDefinition(op, cast<FlatSymbolRefAttr>(entry.getValue()));
      continue;
    }
    Suggestion suggestion(getDisplayName(entry.getName()));
    for (MethodOp known : info->methods)
      suggestion.consider(getName(known));
    error(op) << "class '" << getName(info->op) << "' has no method '"
              << getDisplayName(entry.getName()) << "'" << suggestion.getHint();
    hasStranger = true;
  }
  for (MethodOp method : info->methods)
    if (!hasStranger && !method.getFallbackAttr() &&
        !op.getMethods().contains(method.getSymNameAttr()))
      error(op) << "this instance of '" << getName(info->op)
                << "' lacks method '" << getName(method) << "'";
}

void DeclarationBuilder::checkOverload(OverloadOp op) {
  for (auto name : op.getInstances().getAsRange<FlatSymbolRefAttr>()) {
    if (!checkDefinition(op, name))
      continue;
    auto def = cast<DefOp>(declarations.lookupSymbol(name.getAttr()));
    std::optional<SchemeType> signature = def.getSignature();
    if (!signature || !isa<FnType>(signature->getBody()))
      error(def) << "an instance of overloaded name '" << getName(op)
                 << "' needs a signature with a function type";
  }
}

void DeclarationBuilder::enterOpScheme(OpSchemeOp op) {
  auto &schemes = index.opSchemes[op.getOpNameAttr()];
  if (llvm::is_contained(schemes, op.getScheme()))
    error(op) << "op '" << op.getOpName() << "' has this scheme already";
  else if (checkScheme(op, op.getScheme()))
    schemes.push_back(op.getScheme());
}

void DeclarationBuilder::enterPromotion(PromotionOp op) {
  MLIRContext *context = op.getContext();
  OperationName name(op.getOpName(), context);
  Dialect *dialect = name.getDialect();
  if (!name.isRegistered() &&
      (dialect ? !dialect->allowsUnknownOperations()
               : !context->allowsUnregisteredDialects())) {
    error(op) << "no loaded dialect has the op '" << op.getOpName() << "'";
    return;
  }
  auto constraints =
      llvm::to_vector(op.getConstraints().getAsRange<ConstraintAttr>());
  for (auto step : op.getSteps().getAsRange<ConstraintAttr>()) {
    SchemeType scheme = getClosedScheme(
        constraints, FnType::get(step.getTypes()[0], step.getTypes()[1]));
    if (!checkScheme(op, scheme))
      return;
    index.promotions.push_back({op, scheme});
  }
}

LogicalResult DeclarationBuilder::run(ModuleOp module) {
  for (Operation &op : module.getOps())
    enterSymbol(&op);
  for (TypeInfo &type : index.types)
    linkBases(type);
  for (Operation *op : others)
    if (auto method = dyn_cast<MethodOp>(op))
      linkMethod(method);
  inferVariances(declarations, index);

  for (TypeInfo &type : index.types)
    checkType(type);
  for (ClassInfo &info : index.classes)
    checkClass(info);
  for (Operation *op : others) {
    if (auto instance = dyn_cast<InstanceOp>(op))
      checkInstance(instance);
    else if (auto overload = dyn_cast<OverloadOp>(op))
      checkOverload(overload);
    else if (auto scheme = dyn_cast<OpSchemeOp>(op))
      enterOpScheme(scheme);
    else if (auto promotion = dyn_cast<PromotionOp>(op))
      enterPromotion(promotion);
    else if (isa<ExternOp, CoercionOp>(op))
      checkScheme(op, cast<SchemeType>(
                          op->getAttrOfType<TypeAttr>("scheme").getValue()));
    if (auto coercion = dyn_cast<CoercionOp>(op))
      index.coercions.push_back(coercion);
  }
  buildHierarchy();
  return failure(isFaulty);
}

std::unique_ptr<Declarations> Declarations::build(ModuleOp module) {
  std::unique_ptr<Declarations> declarations(new Declarations);
  if (failed(
          DeclarationBuilder(*declarations, *declarations->index).run(module)))
    return nullptr;
  return declarations;
}
