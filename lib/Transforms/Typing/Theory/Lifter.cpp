//===- Lifter.cpp - From types to terms -----------------------------------===//

#include "lib/Transforms/Typing/Theory/Bridge.h"

#include "lib/Solver/Engine/Limits.h"
#include "mlir-dialect/IR/SizedTypes.h"
#include "mlir-dialect/IR/TypeUtilities.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace subtype;
using solver::Term;

Term Lifter::declare(StringAttr name) {
  Term variable = terms.makeVariable(level);
  terms.setName(variable, bridge.getName(name));
  cache.clear();
  return variables[name] = variable;
}

SmallVector<Term, 4> Lifter::liftAll(ArrayRef<Type> types) {
  SmallVector<Term, 4> lifted;
  for (Type type : types)
    lifted.push_back(lift(type));
  return lifted;
}

Term Lifter::lift(Type type) {
  if (Term ground = bridge.groundTerms.lookup(type); ground != Term::None)
    return ground;
  std::pair key = {type, recursions.empty() ? Term::None : recursions.back()};
  if (Term known = cache.lookup(key); known != Term::None) {
    ++numVariables;
    return known;
  }
  size_t holesBefore = numHoles, variablesBefore = numVariables;
  Term term = liftUncached(type);
  // Each `?` is a type of its own, unless sharing has made them too many.
  if (terms.getLevel(term) == 0 && recursions.empty() &&
      numVariables == variablesBefore)
    bridge.groundTerms[type] = term;
  else if (numHoles == holesBefore || numHoles > solver::Limits::schemeSize)
    cache[key] = term;
  return term;
}

Term Lifter::liftUncached(Type type) {
  return llvm::TypeSwitch<Type, Term>(type)
      .Case([&](NumberType number) {
        return bridge.sizes.getSizes().makeNumber(number.getValue());
      })
      .Case([&](SizeType size) {
        return bridge.sizes.getSizes().apply(getFunction(size),
                                             liftAll(size.getOperands()));
      })
      .Case([&](VarType variable) {
        ++numVariables;
        Term term = variables.lookup(variable.getName());
        if (term != Term::None)
          return term;
        if (resolver)
          return resolver(variable.getName());
        return variables[variable.getName()] = terms.makeVariable(level);
      })
      .Case([&](UnknownType) {
        ++numHoles;
        ++numVariables;
        return resolver ? resolver(nullptr) : terms.makeVariable(level);
      })
      .Case([&](FnType function) {
        Term argument = lift(function.getArgument());
        return terms.makeFunction(argument, lift(function.getResult()));
      })
      .Case([&](ProductType tuple) {
        return terms.makeTuple(liftAll(tuple.getElements()));
      })
      .Case([&](ConType named) {
        return terms.makeConstructed(bridge.getHead(named.getName()),
                                     liftAll(named.getArguments()));
      })
      .Case([&](AppType application) {
        Type head = application.getHead();
        SmallVector<Term, 4> arguments = liftAll(application.getArguments());
        if (isa<VarType, UnknownType>(head))
          return terms.makeApplied(lift(head), arguments);
        // The head has its own sizes, and placeholders for the rest.
        SmallVector<Type> parts;
        solver::Head foreign = bridge.getForeignHead(head, parts);
        SmallVector<Term, 4> all = liftAll(
            ArrayRef(parts).take_front(bridge.getSource(foreign).numSizes));
        all.append(arguments);
        return terms.makeConstructed(foreign, all);
      })
      .Case([&](RecordType record) {
        SmallVector<std::pair<solver::Name, Term>> fields;
        for (auto [label, field] :
             llvm::zip_equal(record.getLabels(), record.getFields()))
          fields.emplace_back(bridge.getName(label), lift(field));
        return terms.makeRecord(
            fields, record.getTail() ? lift(record.getTail()) : Term::None);
      })
      .Case([&](MuType recursive) {
        bridge.mayHaveCycles = true;
        recursions.push_back(terms.makeVariable(level));
        Term body = lift(recursive.getBody());
        terms.bind(recursions.pop_back_val(), body);
        return body;
      })
      .Case([&](BackType back) {
        return recursions[recursions.size() - 1 - back.getDepth()];
      })
      .Case([&](OperationType op) {
        return terms.makeConstructed(bridge.getOpHead(op));
      })
      .Default([&](Type foreign) {
        SmallVector<Type> arguments;
        solver::Head head = bridge.getForeignHead(foreign, arguments);
        return terms.makeConstructed(head, liftAll(arguments));
      });
}

solver::Constraint Lifter::lift(ConstraintAttr constraint) {
  using Kind = solver::ConstraintKind;
  solver::Constraint result = {Kind::Subtype,
                               bridge.getName(constraint.getName())};
  SmallVector<Type> types(constraint.getTypes());
  switch (constraint.getKind()) {
  case ConstraintKind::Subtype:
    break;
  case ConstraintKind::Class:
    result.kind = bridge.theory.getRelation(result.name).kind;
    break;
  case ConstraintKind::Match: {
    auto target = cast<ConType>(types.pop_back_val());
    llvm::append_range(types, target.getArguments());
    result = {Kind::Match, bridge.getName(target.getName())};
    break;
  }
  case ConstraintKind::Has:
    result.kind = Kind::Has;
    break;
  case ConstraintKind::Lacks:
    result.kind = Kind::Lacks;
    break;
  case ConstraintKind::Overload:
    result.kind = Kind::Overload;
    break;
  case ConstraintKind::Varies:
    result.kind = Kind::Varies;
    break;
  case ConstraintKind::Selects:
    result.kind = bridge.selection.getKind();
    break;
  case ConstraintKind::Size:
    result.kind = bridge.sizes.getKind();
    break;
  }
  result.arguments.append(liftAll(types));
  return result;
}

solver::Scheme Lifter::lift(SchemeType scheme) {
  solver::Scheme result;
  result.level = level;
  for (StringAttr name : scheme.getVariables())
    result.variables.push_back(declare(name));
  if (!isa<WitnessType>(scheme.getBody()))
    result.body = lift(scheme.getBody());
  for (ConstraintAttr constraint : scheme.getConstraints())
    result.constraints.push_back(lift(constraint));
  return result;
}
