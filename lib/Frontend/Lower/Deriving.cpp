//===- Deriving.cpp - Generated instances of Eq, Ord and Show -------------===//
//
// They serve `deriving` clauses, and tuples of every size.
//
//===----------------------------------------------------------------------===//

#include "lib/Frontend/Lower/Lowering.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::frontend;

namespace {

/// One form that a value can have, taken apart.
struct Shape {
  TermPattern *pattern;
  SmallVector<Term *> fields;
};

class Deriver {
public:
  /// Without a `type`, derives for tuples of `tupleSize`.
  Deriver(TermBuilder &terms, TypeEntity *type, size_t tupleSize,
          Position position)
      : terms(terms), type(type), tupleSize(tupleSize), position(position),
        members(type ? type->getAllMembers() : std::vector<Entity *>()),
        isData(type && type->declaration->is(NodeKind::Data)) {}

  Term *derive(StringRef method);

private:
  size_t countShapes() const { return isData ? members.size() : 1; }
  Shape takeApart(size_t index);
  Term *call(StringRef name, Terms arguments) {
    return terms.builtin(name, arguments, position);
  }
  Term *match(Terms scrutinees, ArrayRef<Clause *> clauses) {
    return terms.match(scrutinees, clauses, "", position);
  }
  Term *getRank(Variable *value);
  Term *compareFields(Terms left, Terms right, bool isEquality);
  Term *deriveComparison(bool isEquality);
  Term *showShape(size_t index, Terms fields, bool isArgument);
  Term *deriveShow(bool isArgument);

  TermBuilder &terms;
  TypeEntity *type;
  size_t tupleSize;
  Position position;
  std::vector<Entity *> members;
  bool isData;
};

} // namespace

Shape Deriver::takeApart(size_t index) {
  auto makeBinder = [&] {
    TermPattern *pattern = terms.makePattern(TermPattern::Any, position);
    pattern->variable = terms.makeVariable(position);
    return pattern;
  };
  Shape shape;
  if (type && !isData) {
    shape.pattern = makeBinder();
    for (Entity *selector : members)
      shape.fields.push_back(terms.select(
          selector, terms.use(shape.pattern->variable, position), position));
    return shape;
  }

  SmallVector<TermPattern *> elements(isData ? members[index]->getFieldCount()
                                             : tupleSize);
  for (TermPattern *&element : elements) {
    element = makeBinder();
    shape.fields.push_back(terms.use(element->variable, position));
  }
  shape.pattern =
      terms.makePattern(isData ? TermPattern::Constructor : TermPattern::Tuple,
                        position, elements);
  shape.pattern->constructor = isData ? members[index] : nullptr;
  return shape;
}

/// The index of the constructor of `value`.
Term *Deriver::getRank(Variable *value) {
  SmallVector<Clause *> clauses;
  for (size_t i = 0; i < members.size(); ++i)
    clauses.push_back(terms.makeClause(
        {takeApart(i).pattern}, terms.integer(int64_t(i), position), position));
  return match({terms.use(value, position)}, clauses);
}

Term *Deriver::compareFields(Terms left, Terms right, bool isEquality) {
  SmallVector<Term *> results;
  for (auto [first, second] : llvm::zip(left, right))
    results.push_back(call(isEquality ? "==" : "compare", {first, second}));
  if (results.empty())
    return call(isEquality ? "True" : "EQ", {});
  if (isEquality)
    return terms.make(TermKind::And, position, results);

  // The first field that differs decides.
  Term *rest = results.pop_back_val();
  for (Term *result : llvm::reverse(results)) {
    TermPattern *equal = terms.makePattern(TermPattern::Constructor, position);
    equal->constructor = terms.program.getBuiltin("EQ");
    TermPattern *other = terms.makePattern(TermPattern::Any, position);
    other->variable = terms.makeVariable(position);
    rest =
        match({result},
              {terms.makeClause({equal}, rest, position),
               terms.makeClause({other}, terms.use(other->variable, position),
                                position)});
  }
  return rest;
}

Term *Deriver::deriveComparison(bool isEquality) {
  Variable *left = terms.makeVariable(position);
  Variable *right = terms.makeVariable(position);
  SmallVector<Clause *> clauses;
  for (size_t i = 0; i < countShapes(); ++i) {
    Shape first = takeApart(i), second = takeApart(i);
    clauses.push_back(terms.makeClause(
        {first.pattern, second.pattern},
        compareFields(first.fields, second.fields, isEquality), position));
  }
  if (countShapes() > 1)
    clauses.push_back(terms.makeClause(
        {terms.makePattern(TermPattern::Any, position),
         terms.makePattern(TermPattern::Any, position)},
        isEquality ? call("False", {})
                   : call("compare", {getRank(left), getRank(right)}),
        position));
  return terms.function(
      {left, right},
      match({terms.use(left, position), terms.use(right, position)}, clauses),
      position);
}

Term *Deriver::showShape(size_t index, Terms fields, bool isArgument) {
  SmallVector<Term *> pieces;
  std::string text;
  auto flush = [&] {
    if (!text.empty())
      pieces.push_back(terms.string(std::exchange(text, ""), position));
  };
  StringRef name = isData ? members[index]->name->text : "";
  bool isInfix = isData && members[index]->declaration->detail;
  bool isSymbolic = name.starts_with(":");
  bool isEnclosed = !type || (isArgument && !fields.empty());

  text = isEnclosed ? "(" : "";
  if (type && !isData)
    text += "struct {";
  else if (isData && !isInfix)
    text += isSymbolic ? ("(" + name + ")").str() : name.str();
  for (auto [i, field] : llvm::enumerate(fields)) {
    if (!type)
      text += i ? ", " : "";
    else if (!isData)
      text += ((i ? "; " : " ") + members[i]->name->text + " = ").str();
    else if (!isInfix)
      text += " ";
    else if (i)
      text +=
          isSymbolic ? (" " + name + " ").str() : (" `" + name + "` ").str();
    flush();
    pieces.push_back(call(isData ? "showArgument" : "show", {field}));
  }
  if (type && !isData)
    text += " }";
  text += isEnclosed ? ")" : "";
  flush();
  if (pieces.size() == 1)
    return pieces.front();
  return call("concatStrings", {terms.make(TermKind::List, position, pieces)});
}

Term *Deriver::deriveShow(bool isArgument) {
  Variable *value = terms.makeVariable(position);
  SmallVector<Clause *> clauses;
  for (size_t i = 0; i < countShapes(); ++i) {
    Shape shape = takeApart(i);
    clauses.push_back(terms.makeClause(
        {shape.pattern}, showShape(i, shape.fields, isArgument), position));
  }
  return terms.function({value}, match({terms.use(value, position)}, clauses),
                        position);
}

Term *Deriver::derive(StringRef method) {
  // There is no value to call the method on.
  if (!countShapes())
    return terms.placeholder(position);
  if (method == "==" || method == "compare")
    return deriveComparison(method == "==");
  return deriveShow(method == "showArgument");
}

void Lowering::derive(Unit &unit, TypeEntity &derived, TypeEntity *type,
                      Type subject, ArrayRef<StringAttr> variables,
                      ArrayRef<StringAttr> constrained, Position position) {
  auto getConstraint = [&](Type argument) {
    return ConstraintAttr::get(program.context, ConstraintKind::Class,
                               derived.symbol, {argument});
  };
  SmallVector<ConstraintAttr> context;
  for (StringAttr variable : constrained)
    context.push_back(getConstraint(VarType::get(variable)));

  std::string name = type ? type->name->text.str()
                          : "Tuple" + std::to_string(variables.size());
  StringAttr symbol =
      makeSymbol(unit, "instance." + derived.name->text + "." + name);
  SmallVector<NamedAttribute> methods;
  for (Entity *method : derived.members) {
    StringRef text = method->name->text;
    if (text != "==" && text != "compare" && text != "show" &&
        (text != "showArgument" || !type))
      continue;
    methods.emplace_back(
        method->symbol,
        defineMethod(unit, program.getString(symbol.strref() + "." + text),
                     position, [&] {
                       return Deriver(terms, type, variables.size(), position)
                           .derive(text);
                     }));
  }
  createInstance(symbol, position,
                 SchemeType::get(program.context, variables, context,
                                 WitnessType::get(getConstraint(subject))),
                 methods);
}

/// Adds the variables that stand for whole types in `type`.
static void collectOperands(const Node *type,
                            llvm::SmallPtrSetImpl<Name *> &names) {
  if (!type)
    return;
  if (type->is(NodeKind::TypeVariable))
    names.insert(type->name);
  for (const Node *child :
       type->children.drop_front(type->is(NodeKind::TypeApply)))
    collectOperands(child, names);
}

void Lowering::lowerDerived(Unit &unit, TypeEntity &type,
                            const Node *className) {
  Entity *derived = program.lookup(unit, Namespace::Type, className);
  if (derived && llvm::none_of(ArrayRef<StringRef>{"Eq", "Ord", "Show"},
                               [&](StringRef name) {
                                 return derived == program.getBuiltin(
                                                       name, Namespace::Type);
                               }))
    program.error(className->position,
                  "only the prelude's Eq, Ord and Show can be derived");
  if (!finishRelation(unit,
                      {className, createNode(scratch, NodeKind::TypeName,
                                             type.position, {}, type.name)}))
    return;
  program.require(derived);

  TypeDeclaration parts(type.declaration);
  llvm::SmallPtrSet<Name *, 4> used;
  for (Nodes group : {parts.bases, parts.matches, parts.members})
    for (const Node *node : group)
      collectOperands(node, used);
  SmallVector<StringAttr> variables, constrained;
  SmallVector<Type> arguments;
  for (const Node *parameter : parts.parameters) {
    variables.push_back(program.getString(parameter->name->text));
    arguments.push_back(VarType::get(variables.back()));
    if (used.contains(parameter->name))
      constrained.push_back(variables.back());
  }
  derive(unit, static_cast<TypeEntity &>(*derived), &type,
         ConType::get(type.symbol, arguments), variables, constrained,
         className->position);
}

void Lowering::lowerTupleInstance(TypeEntity &derived, size_t size) {
  SmallVector<StringAttr> variables;
  SmallVector<Type> elements;
  for (size_t i = 0; i < size; ++i) {
    variables.push_back(program.getString("a" + Twine(i + 1)));
    elements.push_back(VarType::get(variables.back()));
  }
  derive(*derived.unit, derived, nullptr,
         ProductType::get(program.context, elements), variables, variables,
         derived.position);
}
