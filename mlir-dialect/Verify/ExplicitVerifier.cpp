//===- ExplicitVerifier.cpp - Rechecking explicitly typed IR --------------===//

#include "mlir-dialect/Verify/ExplicitVerifier.h"
#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir-dialect/IR/TypeUtilities.h"

#include "llvm/ADT/TypeSwitch.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace mlir;
using namespace subtype;

static SmallVector<ConstraintAttr> getConstraints(ValueRange witnesses) {
  return llvm::map_to_vector(witnesses.getTypes(), [](Type type) {
    return cast<WitnessType>(type).getConstraint();
  });
}

//===----------------------------------------------------------------------===//
// Types, witnesses and regions
//===----------------------------------------------------------------------===//

bool ExplicitVerifier::expect(const Twine &what, Type found, Type expected) {
  return areEquivalent(found, expected) ||
         fail(what, " has type '", describe(found), "', but must have '",
              describe(expected), "'");
}

bool ExplicitVerifier::expectCount(StringRef what, size_t found,
                                   size_t expected) {
  return found == expected ||
         fail("needs ", expected, " ", what, "(s), but has ", found);
}

bool ExplicitVerifier::expectAll(StringRef what, TypeRange found,
                                 TypeRange expected) {
  if (!expectCount(what, found.size(), expected.size()))
    return false;
  for (size_t i = 0; i < found.size(); ++i)
    if (!expect(what + " " + Twine(i), found[i], expected[i]))
      return false;
  return true;
}

bool ExplicitVerifier::bind(ArrayRef<StringAttr> variables,
                            function_ref<bool()> body) {
  return succeeded(scopes.bind(variables, current->getLoc(),
                               [&] { return success(body()); }));
}

bool ExplicitVerifier::checkType(Type type) {
  return succeeded(declarations.verifyType(type, current->getLoc())) &&
         succeeded(scopes.verify(type, current->getLoc()));
}

bool ExplicitVerifier::checkValue(Value value) {
  Type type = value.getType();
  Operation *owner = value.getDefiningOp();
  if (!owner)
    owner = value.getParentBlock()->getParentOp();
  if (isa<SchemeType>(type) && !isa<LetOp>(owner))
    return fail("cannot give a value a scheme");
  if (isa<SchemeType>(type) &&
      !llvm::all_of(value.getUsers(), llvm::IsaPred<InstantiateOp>))
    return fail("binds a value that only 'subtype.instantiate' may use");
  if (isa<WitnessType>(type) &&
      (isa<OpResult>(value) ||
       !isa<DefOp, CoercionOp, LetOp, ProgramOp, OpenOp>(owner)))
    return fail("cannot make a witness");
  return checkType(type);
}

bool ExplicitVerifier::checkForms(WitnessAttr witness) {
  if (wellFormed.contains(witness))
    return true;
  Location location = current->getLoc();
  for (Type type : witness.getTypeArguments())
    if (failed(declarations.verifyTypeArgument(type, location)))
      return false;
  return succeeded(declarations.verifyType(
             WitnessType::get(witness.getConclusion()), location)) &&
         llvm::all_of(
             witness.getPremises(),
             [&](WitnessAttr premise) { return checkForms(premise); }) &&
         wellFormed.insert(witness).second;
}

bool ExplicitVerifier::checkWitness(WitnessAttr witness, ConstraintAttr goal,
                                    ArrayRef<ConstraintAttr> parameters) {
  Location location = current->getLoc();
  return checkForms(witness) && succeeded(scopes.verify(witness, location)) &&
         succeeded(witnesses.verify(witness, goal, parameters, location));
}

/// Checks all that is in `region`, and that it yields `result` if that is
/// given.
bool ExplicitVerifier::checkRegion(Region &region, Type result) {
  for (Block &block : region) {
    for (Value argument : block.getArguments())
      if (!checkValue(argument))
        return false;
    for (Operation &op : block) {
      if (!checkOperation(&op))
        return false;
      if (auto yield = dyn_cast<YieldOp>(op); yield && result) {
        llvm::SaveAndRestore blame(current, &op);
        if (!expect("operand", yield.getValue().getType(), result))
          return false;
      }
    }
  }
  return true;
}

/// Checks that `region` is a curried function of `parameters` with this type.
bool ExplicitVerifier::checkFunction(Region &region, ValueRange parameters,
                                     Type type) {
  for (auto [position, parameter] : llvm::enumerate(parameters.getTypes())) {
    auto function = dyn_cast<FnType>(unfold(type));
    if (!function)
      return fail("has more parameters than its type");
    if (!expect("parameter " + Twine(position), parameter,
                function.getArgument()))
      return false;
    type = function.getResult();
  }
  return checkRegion(region, type);
}

/// Checks a region against a scheme, apart from its first `skipped` arguments.
bool ExplicitVerifier::checkBinding(Region &region, SchemeType scheme,
                                    size_t skipped) {
  SmallVector<Type> wanted;
  for (ConstraintAttr constraint : scheme.getConstraints())
    wanted.push_back(WitnessType::get(constraint));
  ValueRange arguments = ValueRange(region.getArguments()).drop_front(skipped);
  return checkType(scheme) && bind(scheme.getVariables(), [&] {
           return expectAll("witness parameter", takeWitnesses(arguments),
                            wanted) &&
                  checkFunction(region, dropWitnesses(arguments),
                                scheme.getBody());
         });
}

//===----------------------------------------------------------------------===//
// Declarations
//===----------------------------------------------------------------------===//

bool ExplicitVerifier::check(DefOp op) {
  SchemeType scheme = declarations.getSymbolScheme(op);
  return scheme ? checkBinding(op.getBody(), scheme) : fail("needs a scheme");
}

bool ExplicitVerifier::check(CoercionOp op) {
  return op.getBody().empty() || checkBinding(op.getBody(), op.getScheme());
}

bool ExplicitVerifier::checkImplementation(FlatSymbolRefAttr name,
                                           SchemeType scheme) {
  SchemeType found =
      declarations.getSymbolScheme(declarations.lookupSymbol(name.getAttr()));
  // A definition without a scheme is reported by itself.
  return !found || expect("definition @" + name.getValue(), found, scheme);
}

bool ExplicitVerifier::check(MethodOp op) {
  return !op.getFallbackAttr() ||
         checkImplementation(op.getFallbackAttr(), op.getScheme());
}

bool ExplicitVerifier::check(InstanceOp op) {
  for (NamedAttribute entry : op.getMethods()) {
    auto method = cast<MethodOp>(declarations.lookupSymbol(entry.getName()));
    if (!checkImplementation(cast<FlatSymbolRefAttr>(entry.getValue()),
                             declarations.getImplementationScheme(op, method)))
      return false;
  }

  SchemeType scheme = op.getScheme();
  SmallVector<Type> arguments;
  ClassOp classOp =
      declarations
          .getClass(cast<WitnessType>(scheme.getBody()).getConstraint(),
                    arguments)
          ->op;
  Substitution substitution(getNames(classOp.getParameters()), arguments);
  ArrayRef<Attribute> proofs = op.getSupersAttr()
                                   ? op.getSupersAttr().getValue()
                                   : ArrayRef<Attribute>();
  return expectCount("superclass witness", proofs.size(),
                     classOp.getSupers().size()) &&
         bind(scheme.getVariables(), [&] {
           return llvm::equal(
               proofs, classOp.getSupers(),
               [&](Attribute proof, Attribute super) {
                 return checkWitness(
                     cast<WitnessAttr>(proof),
                     substitution.apply(cast<ConstraintAttr>(super)),
                     scheme.getConstraints());
               });
         });
}

//===----------------------------------------------------------------------===//
// Instances of schemes
//===----------------------------------------------------------------------===//

/// Checks that `scheme` has an instance from `inputs` to the result of `op`.
bool ExplicitVerifier::checkInstanceOf(Operation *op, SchemeType scheme,
                                       TypeRange inputs) {
  auto instance = cast<InstanceOfOpInterface>(op);
  SmallVector<Type> types;
  if (ArrayAttr array = instance.getTypeArgumentsAttr())
    llvm::append_range(types, array.getAsValueRange<TypeAttr>());
  ArrayAttr array = instance.getWitnessesAttr();
  ArrayRef<Attribute> proofs = array ? array.getValue() : ArrayRef<Attribute>();
  if (!expectCount("type argument", types.size(),
                   scheme.getVariables().size()) ||
      !expectCount("witness", proofs.size(), scheme.getConstraints().size()))
    return false;
  for (Type type : types)
    if (failed(declarations.verifyTypeArgument(type, op->getLoc())) ||
        failed(scopes.verify(type, op->getLoc())))
      return false;

  Substitution substitution(scheme.getVariables(), types);
  SmallVector<ConstraintAttr> parameters =
      getConstraints(takeWitnesses(op->getOperands()));
  for (auto [proof, goal] : llvm::zip_equal(proofs, scheme.getConstraints()))
    if (!checkWitness(cast<WitnessAttr>(proof), substitution.apply(goal),
                      parameters))
      return false;

  Type type = substitution.apply(scheme.getBody());
  for (auto [position, input] : llvm::enumerate(inputs)) {
    auto function = cast<FnType>(type);
    if (!expect("operand " + Twine(position), input, function.getArgument()))
      return false;
    type = function.getResult();
  }
  return expect("result", op->getResult(0).getType(), type);
}

bool ExplicitVerifier::check(CoerceOp op) {
  return checkWitness(
      op.getWitness(),
      ConstraintAttr::getSubtype(op.getInput().getType(), op.getType()),
      getConstraints(op.getWitnessOperands()));
}

bool ExplicitVerifier::check(RefOp op) {
  Operation *symbol = declarations.lookupSymbol(op.getSymbolAttr().getAttr());
  SchemeType scheme = symbol ? declarations.getSymbolScheme(symbol) : nullptr;
  if (!scheme)
    return fail("names '", op.getSymbol(), "', which has no scheme");
  return checkInstanceOf(op, scheme, {});
}

bool ExplicitVerifier::check(InstantiateOp op) {
  auto scheme = dyn_cast<SchemeType>(op.getInputs().front().getType());
  return scheme ? checkInstanceOf(op, scheme, {})
                : fail("needs a value that 'subtype.let' binds");
}

bool ExplicitVerifier::checkMember(Operation *op) {
  SchemeType scheme = declarations.getMemberScheme(op);
  if (!scheme) {
    declarations.reportUnknownMember(op);
    return false;
  }
  ValueRange inputs = dropWitnesses(op->getOperands());
  if (auto construct = dyn_cast<ConstructOp>(op);
      construct &&
      !expectCount(
          "field", inputs.size(),
          declarations.lookupConstructor(construct.getConstructorAttr())
              .getFields()
              .size()))
    return false;
  if (isa<RequireOp>(op)) {
    StringAttr selected = getSelectedOp(scheme);
    instances.insert(
        {selected ? selected.getAsOpaquePointer() : scheme.getAsOpaquePointer(),
         op->getResult(0).getType()});
  }
  return checkInstanceOf(op, scheme, inputs);
}

bool ExplicitVerifier::checkForeign(Operation *op) {
  for (Region &region : op->getRegions())
    if (!checkRegion(region))
      return false;
  const OpSchemes *schemes = declarations.getOpSchemes(op);
  if (!schemes)
    return true;
  if (schemes->fitted.empty())
    return fail(schemes->problem);
  Type type = getOperationType(op, schemes->hasRegions);
  auto isRecorded = [&](auto source) {
    return instances.contains({source.getAsOpaquePointer(), type});
  };
  if (llvm::any_of(schemes->fitted, isRecorded) ||
      isRecorded(op->getName().getIdentifier()))
    return true;
  // Another pass may have moved the op above the record of its instance.
  for (SchemeType scheme : schemes->fitted)
    if (hasFormOf(type, scheme))
      return instances.insert({scheme.getAsOpaquePointer(), type}).second;
  SchemeType scheme = schemes->fitted.front();
  return expect(
      "op", type,
      Substitution(scheme.getVariables(), guessTypeArguments(scheme, type))
          .apply(scheme.getBody()));
}

//===----------------------------------------------------------------------===//
// Entry
//===----------------------------------------------------------------------===//

bool ExplicitVerifier::checkOperation(Operation *op) {
  llvm::SaveAndRestore blame(current, op);
  if (!llvm::all_of(op->getResults(),
                    [&](Value result) { return checkValue(result); }))
    return false;
  if (!isOwnOp(op))
    return isa<ModuleOp>(op) || checkForeign(op);
  return llvm::TypeSwitch<Operation *, bool>(op)
      .Case<ApplyOp, RefOp, CoerceOp, LambdaOp, DefOp, CoercionOp, MethodOp,
            InstanceOp, ConstantOp, InstantiateOp, LetOp, DelayOp, TupleOp,
            UntupleOp, IfOp, MatchOp, NewOp, RecordOp, ProgramOp, OpenOp,
            RepresentOp, FailOp, AscribeOp>([&](auto op) { return check(op); })
      .Case<ConstructOp, SelectOp, ExtendOp, GetOp, RequireOp>(
          [&](Operation *member) { return checkMember(member); })
      // A yield is checked with its region, and the rest by `Declarations`.
      .Default(true);
}

LogicalResult ExplicitVerifier::verify(ModuleOp module) {
  // MLIR verifies a module's attributes before its contents.
  if (module->getNumRegions() != 1 || !module->getRegion(0).hasOneBlock())
    return success();
  WalkResult structure = module->walk<WalkOrder::PreOrder>([&](Operation *op) {
    if (llvm::is_contained(op->getOperands(), Value()))
      return WalkResult(op->emitError("null operand found"));
    return op == module ? WalkResult::advance()
                        : WalkResult(op->getName().verifyInvariants(op));
  });
  return structure.wasInterrupted() ? failure() : verifyTypes(module);
}

LogicalResult ExplicitVerifier::verifyTypes(ModuleOp module) {
  std::unique_ptr<Declarations> declarations = Declarations::build(module);
  if (!declarations)
    return failure();
  ExplicitVerifier verifier(*declarations);
  bool isValid = true;
  for (Operation &op : module.getOps())
    isValid &= verifier.checkOperation(&op);
  return success(isValid);
}
