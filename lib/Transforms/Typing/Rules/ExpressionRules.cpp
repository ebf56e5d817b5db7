//===- ExpressionRules.cpp - The typing rules of expressions --------------===//

#include "lib/Transforms/Typing/Rules/Generator.h"

#include "lib/Support/Names.h"
#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir-dialect/IR/TypeUtilities.h"

using namespace mlir;
using namespace subtype;
using solver::Term;

void Generator::visitOp(ConstantOp op) { defineAsWritten(op); }

void Generator::visitOp(RefOp op) {
  StringAttr name = op.getSymbolAttr().getAttr();
  Operation *symbol = declarations.lookupSymbol(name);
  auto isValue = [](Operation *candidate) {
    return isa_and_nonnull<DefOp, ExternOp, MethodOp, OverloadOp>(candidate);
  };
  if (!isValue(symbol)) {
    if (symbol)
      error(op.getLoc()) << "'" << name.getValue() << "' is a '"
                         << symbol->getName() << "', not a value";
    else
      error(op.getLoc()) << "unknown symbol '" << name.getValue() << "'"
                         << declarations.suggestSymbol(name, isValue);
    return giveUp(op);
  }
  if (!isa<DefOp>(symbol) && solves)
    return define(op, instantiate(declarations.getSymbolScheme(symbol), op));

  const Binding &binding = getBinding(symbol);
  // Nothing is known of a faulty definition, so nothing it leaves open is news.
  if (binding.isDoubtful)
    solver.options.acceptsAmbiguity = true;
  defineAsUse(op, binding);
}

void Generator::visitOp(InstantiateOp op) {
  Binding *binding = op.getInputs().size() == 1
                         ? letBound.lookup(op.getInputs().front())
                         : nullptr;
  if (!binding) {
    error(op.getLoc())
        << "only a value that 'subtype.let' binds can be instantiated";
    return giveUp(op);
  }
  defineAsUse(op, *binding);
}

void Generator::visitOp(LambdaOp op) {
  SmallVector<Term, 4> parameters;
  for (BlockArgument argument : op.getBody().getArguments())
    parameters.push_back(defineAsWritten(argument));
  define(op, terms.makeFunction(parameters, visitBody(op.getBody())));
}

void Generator::visitOp(DelayOp op) {
  define(op, terms.makeFunction(terms.makeTuple({}), visitBody(op.getBody())));
}

void Generator::visitOp(ApplyOp op) {
  OpOperand &callee = op.getCalleeMutable();
  size_t numArguments = op.getArguments().size();
  // As far as the callee is known to be a function, it needs no variables.
  SmallVector<Term, 4> parameters;
  Term rest = terms.dropParameters(getType(callee), numArguments, parameters);
  if (size_t numKnown = parameters.size(); numKnown < numArguments) {
    while (parameters.size() < numArguments)
      parameters.push_back(solver.freshVariable());
    Term result = solver.freshVariable();
    solver.requireSubtype(
        rest,
        terms.makeFunction(ArrayRef(parameters).drop_front(numKnown), result),
        getOrigin(op, 0));
    if (records)
      annotations.expected[&callee] = terms.makeFunction(parameters, result);
    rest = result;
  }
  for (auto [argument, parameter] :
       llvm::zip_equal(op.getArgumentsMutable(), parameters))
    flow(argument, parameter);
  define(op, rest);
}

void Generator::visitOp(TupleOp op) {
  SmallVector<Term, 4> elements;
  for (OpOperand &element : op->getOpOperands())
    elements.push_back(getType(element));
  define(op, terms.makeTuple(elements));
}

void Generator::visitOp(UntupleOp op) {
  SmallVector<Term, 4> elements;
  for (Value element : op.getElements())
    elements.push_back(defineAsWritten(element));
  flow(op.getTupleMutable(), terms.makeTuple(elements));
}

void Generator::visitOp(IfOp op) {
  flow(op.getConditionMutable(),
       lift(IntegerType::get(bridge.context, 1), op.getLoc()));
  Term result = defineAsWritten(op);
  for (Region &branch : op->getRegions())
    visitBody(branch, result);
}

void Generator::visitMember(Operation *op) {
  SchemeType scheme = declarations.getMemberScheme(op);
  if (!scheme) {
    auto select = dyn_cast<SelectOp>(op);
    StringAttr name = select ? select.getSelectorAttr()
                             : cast<ConstructOp>(op).getConstructorAttr();
    if (!isQuiet() && !doubts.excuse(name))
      declarations.reportUnknownMember(op);
    return giveUp(op);
  }
  if (isa<RequireOp>(op) && !isWellFormed(scheme, op->getLoc()))
    return giveUp(op);
  if (auto construct = dyn_cast<ConstructOp>(op)) {
    size_t numFields =
        declarations.lookupConstructor(construct.getConstructorAttr())
            .getFields()
            .size();
    if (numFields != op->getNumOperands()) {
      error(op->getLoc()) << "constructor '"
                          << getDisplayName(construct.getConstructorAttr())
                          << "' has " << numFields << " fields, but is given "
                          << op->getNumOperands();
      return giveUp(op);
    }
  }
  SmallVector<Term, 4> fields;
  Term result = terms.dropParameters(instantiate(scheme, op),
                                     op->getNumOperands(), fields);
  for (auto [operand, field] : llvm::zip(op->getOpOperands(), fields))
    flow(operand, field);
  define(op->getResult(0), result);
}

namespace {
/// A struct or datatype at fresh type arguments.
struct FreshNominal {
  FreshNominal(Generator &generator, const TypeInfo &info)
      : lifter(generator.bridge, generator.solver.getLevel()) {
    SmallVector<Type> parameters;
    for (auto [name, arity] : llvm::zip_equal(info.parameters, info.arities)) {
      parameters.push_back(VarType::get(name));
      generator.terms.setRank(lifter.lift(parameters.back()),
                              std::max(arity, 0));
    }
    type = ConType::get(info.name, parameters);
    term = lifter.lift(type);
  }

  Lifter lifter;
  ConType type;
  Term term;
};
} // namespace

void Generator::visitOp(MatchOp op) {
  SmallVector<StringAttr> named = getNames(op.getConstructors());
  named.append(getNames(op.getAlsoAttr()));
  const TypeInfo *info = nullptr;
  if (!check(
          [&] { return info = declarations.findDatatype(named, op.getLoc()); },
          doubts.excuse(named)))
    return giveUp(op);
  FreshNominal scrutinee(*this, *info);
  flow(op.getScrutineeMutable(), scrutinee.term);
  Term result = defineAsWritten(op);
  for (auto [index, region] : llvm::enumerate(op.getCases())) {
    if (index < op.getConstructors().size()) {
      SmallVector<Type> fields = declarations.getFieldTypes(
          declarations.lookupConstructor(named[index]), scrutinee.type);
      if (fields.size() != region.getNumArguments()) {
        error(op.getLoc()) << "constructor '" << getDisplayName(named[index])
                           << "' has " << fields.size()
                           << " fields, but its case takes "
                           << region.getNumArguments();
        return;
      }
      for (auto [argument, field] :
           llvm::zip_equal(region.getArguments(), fields))
        define(argument, scrutinee.lifter.lift(field));
    }
    visitBody(region, result);
  }
}

void Generator::visitOp(NewOp op) {
  SmallVector<StringAttr> selectors = getNames(op.getSelectors());
  const TypeInfo *info = nullptr;
  if (!check(
          [&] {
            return info = declarations.findStruct(selectors, op.getLoc());
          },
          doubts.excuse(selectors)))
    return giveUp(op);
  FreshNominal made(*this, *info);
  for (auto [field, selector] :
       llvm::zip_equal(op.getFieldsMutable(), selectors))
    flow(field, made.lifter.lift(declarations.getFieldType(
                    declarations.lookupSelector(selector), made.type)));
  define(op, made.term);
}

void Generator::visitOp(RecordOp op) {
  SmallVector<std::pair<solver::Name, Term>> fields;
  for (auto [label, field] :
       llvm::zip_equal(getNames(op.getLabels()), op.getFieldsMutable()))
    fields.emplace_back(bridge.getName(label), getType(field));
  define(op, terms.makeRecord(fields, Term::None));
}

void Generator::visitOp(RepresentOp op) {
  auto abstract = dyn_cast<ConType>(op.getAbstractType());
  auto declaration = dyn_cast_if_present<AbstractOp>(
      abstract ? declarations.lookupSymbol(abstract.getName()) : nullptr);
  if (!declaration || !declaration.getRepresentation() ||
      declaration.getParameters().size() != abstract.getArguments().size()) {
    error(op.getLoc()) << "'" << describe(op.getAbstractType())
                       << "' is not an abstract type with a representation";
    return giveUp(op);
  }
  Type representation = Substitution(getNames(declaration.getParameters()),
                                     abstract.getArguments())
                            .apply(*declaration.getRepresentation());
  if (op.getType() != abstract && op.getType() != representation) {
    error(op.getLoc()) << "the result must be '" << describe(abstract)
                       << "' or its representation '"
                       << describe(representation) << "'";
    return giveUp(op);
  }
  flow(op.getInputMutable(),
       lift(op.getType() == abstract ? representation : abstract, op.getLoc()));
  defineAsWritten(op);
}

void Generator::visitOp(FailOp op) {
  for (OpOperand &detail : op->getOpOperands())
    getType(detail);
  defineAsWritten(op);
}

void Generator::visitOp(AscribeOp op) {
  Term from = getType(op.getInputMutable());
  solver.requireSubtype(from, defineAsWritten(op), getOrigin(op, 0));
}

void Generator::visitOp(YieldOp op) {
  if (yieldType == Term::None)
    yieldType = getType(op.getValueMutable());
  else
    flow(op.getValueMutable(), yieldType);
}
