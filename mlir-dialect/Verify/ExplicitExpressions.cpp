//===- ExplicitExpressions.cpp - The exact types of expressions -----------===//

#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir-dialect/IR/TypeUtilities.h"
#include "mlir-dialect/Verify/ExplicitVerifier.h"

using namespace mlir;
using namespace subtype;

//===----------------------------------------------------------------------===//
// Functions, tuples and records
//===----------------------------------------------------------------------===//

bool ExplicitVerifier::check(LetOp op) {
  size_t skipped = op.getRecursive() ? op.getNumResults() : 0;
  for (auto [region, type] :
       llvm::zip_equal(op.getBindings(), op.getResultTypes())) {
    auto scheme = dyn_cast<SchemeType>(type);
    if (!scheme)
      return fail("needs a scheme as the type of each result");
    if (skipped &&
        !expectAll("recursive argument",
                   ValueRange(region.getArguments()).take_front(skipped),
                   op.getResultTypes()))
      return false;
    if (!checkBinding(region, scheme, skipped))
      return false;
  }
  return true;
}

bool ExplicitVerifier::check(LambdaOp op) {
  return checkFunction(op.getBody(), op.getBody().getArguments(), op.getType());
}

bool ExplicitVerifier::check(DelayOp op) {
  auto function = dyn_cast<FnType>(unfold(op.getType()));
  if (!function ||
      function.getArgument() != ProductType::get(op.getContext(), {}))
    return fail("must give a function from '()'");
  return checkRegion(op.getBody(), function.getResult());
}

bool ExplicitVerifier::check(ApplyOp op) {
  Type type = op.getCallee().getType();
  for (auto [position, argument] :
       llvm::enumerate(op.getArguments().getTypes())) {
    auto function = dyn_cast<FnType>(unfold(type));
    if (!function)
      return fail("applies '", describe(type), "', which is not a function");
    if (!expect("argument " + Twine(position), argument,
                function.getArgument()))
      return false;
    type = function.getResult();
  }
  return expect("result", op.getType(), type);
}

bool ExplicitVerifier::check(TupleOp op) {
  return expect(
      "result", op.getType(),
      ProductType::get(op.getContext(), llvm::to_vector(op.getOperandTypes())));
}

bool ExplicitVerifier::check(UntupleOp op) {
  return expect(
      "operand", op.getTuple().getType(),
      ProductType::get(op.getContext(), llvm::to_vector(op.getResultTypes())));
}

bool ExplicitVerifier::check(RecordOp op) {
  return expect("result", op.getType(),
                getRecordType(op.getContext(), getNames(op.getLabels()),
                              llvm::to_vector(op.getOperandTypes()), {}));
}

bool ExplicitVerifier::check(IfOp op) {
  return expect("condition", op.getCondition().getType(),
                IntegerType::get(op.getContext(), 1)) &&
         checkRegion(op.getThenRegion(), op.getType()) &&
         checkRegion(op.getElseRegion(), op.getType());
}

bool ExplicitVerifier::check(AscribeOp) {
  return fail("cannot stand in explicit IR");
}

//===----------------------------------------------------------------------===//
// Declared types
//===----------------------------------------------------------------------===//

ConType ExplicitVerifier::expectNamed(Type type,
                                      function_ref<bool(Operation *)> isRight,
                                      StringRef what) {
  auto named = dyn_cast<ConType>(unfold(type));
  const TypeInfo *info =
      named ? declarations.lookupType(named.getName()) : nullptr;
  if (info && isRight(info->op))
    return named;
  fail("needs ", what, ", but has '", describe(type), "'");
  return {};
}

bool ExplicitVerifier::check(ConstantOp op) {
  ConType type =
      expectNamed(op.getType(), llvm::IsaPred<AbstractOp>, "an abstract type");
  if (!type || isa<StringAttr>(op.getValue()))
    return bool(type);
  auto abstract = cast<AbstractOp>(declarations.lookupSymbol(type.getName()));
  return abstract.getRepresentation() ==
             cast<TypedAttr>(op.getValue()).getType() ||
         fail("has a number that does not represent '", describe(type), "'");
}

bool ExplicitVerifier::check(RepresentOp op) {
  auto isRepresented = [](Operation *declaration) {
    auto abstract = dyn_cast<AbstractOp>(declaration);
    return abstract && abstract.getRepresentation();
  };
  ConType type = checkType(op.getAbstractType())
                     ? expectNamed(op.getAbstractType(), isRepresented,
                                   "a type with a representation")
                     : nullptr;
  if (!type)
    return false;
  const TypeInfo &info = *declarations.lookupType(type.getName());
  Type stored =
      Substitution(info.parameters, type.getArguments())
          .apply(cast<AbstractOp>(info.op).getRepresentationAttr().getValue());
  bool wraps = areEquivalent(op.getType(), type);
  return expect("operand", op.getInput().getType(), wraps ? stored : type) &&
         (wraps || expect("result", op.getType(), stored));
}

bool ExplicitVerifier::check(FailOp op) {
  return !op.getDetail() ||
         expectNamed(op.getDetail().getType(), llvm::IsaPred<AbstractOp>,
                     "an abstract type");
}

bool ExplicitVerifier::check(MatchOp op) {
  ConType type = expectNamed(op.getScrutinee().getType(), llvm::IsaPred<DataOp>,
                             "a datatype");
  if (!type)
    return false;
  for (auto [name, region] : llvm::zip(
           op.getConstructors().getAsRange<StringAttr>(), op.getCases())) {
    ConstructorOp constructor = declarations.lookupConstructor(name);
    if (!constructor || !declarations.getMatched(
                            type, constructor.getParentOp().getSymNameAttr()))
      return fail("has a case '", name.getValue(), "' that '", describe(type),
                  "' lacks");
    if (!expectAll("field", region.getArgumentTypes(),
                   declarations.getFieldTypes(constructor, type)))
      return false;
  }
  return llvm::all_of(op.getCases(), [&](Region &region) {
    return checkRegion(region, op.getType());
  });
}

bool ExplicitVerifier::check(NewOp op) {
  ConType type = expectNamed(op.getType(), llvm::IsaPred<StructOp>, "a struct");
  if (!type ||
      !expectCount(
          "selector", op.getFields().size(),
          declarations.getSelectors(*declarations.lookupType(type.getName()))
              .size()))
    return false;
  for (auto [name, field] : llvm::zip_equal(
           op.getSelectors().getAsRange<StringAttr>(), op.getFields())) {
    SelectorOp selector = declarations.lookupSelector(name);
    if (!selector ||
        !declarations.getMatched(type, selector.getParentOp().getSymNameAttr()))
      return fail("has a selector '", name.getValue(), "' that '",
                  describe(type), "' lacks");
    if (!expect("selector '" + name.getValue() + "'", field.getType(),
                declarations.getFieldType(selector, type)))
      return false;
  }
  return true;
}

/// Checks the region of a `program` or an `open`, whose class has the type
/// `@C<s..., a...>`. `checkInside` is given `variable<a...>`.
bool ExplicitVerifier::checkClassRegion(Region &region, StringAttr className,
                                        ClassKind kind, StringAttr variable,
                                        Type type,
                                        function_ref<bool(Type)> checkInside) {
  auto isTheClass = [&](Operation *declaration) {
    auto op = dyn_cast<ClassOp>(declaration);
    return op && op.getSymNameAttr() == className && op.getKind() == kind;
  };
  ConType named =
      expectNamed(type, isTheClass,
                  kind == ClassKind::Variant ? "the type of its variant class"
                                             : "the type of its record class");
  if (!named)
    return false;
  size_t leading = declarations.lookupClass(className)->variances.size() - 1;
  Type matcher = VarType::get(variable);
  Type witness = WitnessType::get(ConstraintAttr::getMatch(
      matcher,
      ConType::get(className, named.getArguments().take_front(leading))));
  return bind(variable, [&] {
    return expectAll("witness parameter", takeWitnesses(region.getArguments()),
                     witness) &&
           checkInside(getAppliedType(
               matcher, named.getArguments().drop_front(leading)));
  });
}

bool ExplicitVerifier::check(ProgramOp op) {
  return checkClassRegion(
      op.getBody(), op.getClassNameAttr().getAttr(), ClassKind::Variant,
      op.getVariableAttr(), op.getType(),
      [&](Type inside) { return checkRegion(op.getBody(), inside); });
}

bool ExplicitVerifier::check(OpenOp op) {
  Region &body = op.getBody();
  return checkClassRegion(
      body, op.getClassNameAttr().getAttr(), ClassKind::Record,
      op.getVariableAttr(), op.getPackage().getType(), [&](Type inside) {
        return expect("parameter", body.getArgument(0).getType(), inside) &&
               checkRegion(body, op.getType());
      });
}
