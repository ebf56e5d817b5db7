//===- Problem.cpp - Solver problems, stated as text ----------------------===//

#include "test/Unit/Solver/Problem.h"

#include "lib/Solver/Explain/Printer.h"
#include "llvm/ADT/StringExtras.h"

using namespace subtype::solver;
using test::Problem;

/// The level of the scope that a problem is solved in.
static constexpr unsigned problemLevel = 2;

static StringRef peekWord(StringRef text) {
  return text.ltrim().take_while(llvm::isAlnum);
}

Problem::Problem(StringRef declarations) : terms(theory.terms) {
  heads["[]"] =
      terms.addConstructor({"[]", {Variance::Covariant}, Notation::List});
  for (StringRef declaration : llvm::split(declarations, ';'))
    if (!declaration.trim().empty())
      declare(declaration);
  cycle = theory.hierarchy.close();
  options.onConflict = [this](const Conflict &conflict) {
    static constexpr std::array kinds = {
        "mismatch",        "unequal",   "no supertype",  "no subtype",
        "nothing between", "unrelated", "infinite",      "escape",
        "unsatisfied",     "circular",  "contradiction", "ambiguous",
        "unnamed",         "worded",    "endless",       "undecided",
        "too large"};
    static_assert(kinds.size() == Conflict::TooLarge + 1);
    Printer printer(theory, Limits::messageWidth, false);
    failure = std::string("error: ") + kinds[conflict.kind];
    if (conflict.kind == Conflict::Unsatisfied)
      failure += " " + printer.print(conflict.predicate);
    if (conflict.second != Term::None)
      failure += " " + printer.print(conflict.first) + ", " +
                 printer.print(conflict.second);
  };
}

void Problem::start(StringRef text) {
  rest = text;
  variables.clear();
}

bool Problem::skip(StringRef token) {
  rest = rest.ltrim();
  return rest.consume_front(token);
}

void Problem::declare(StringRef declaration) {
  start(declaration);
  if (skip("type ")) {
    Constructor constructor = {peekWord(rest).str(), {}};
    skip(constructor.name);
    for (; !rest.trim().empty(); skip(peekWord(rest)))
      constructor.variances.push_back(skip("+")   ? Variance::Covariant
                                      : skip("-") ? Variance::Contravariant
                                                  : Variance::Invariant);
    heads[constructor.name] = terms.addConstructor(constructor);
  } else if (skip("class ")) {
    bool isConsumer = skip("consumer ");
    Name name = classes[peekWord(rest)] = terms.intern(peekWord(rest));
    Relation &relation = theory.getRelation(name);
    relation.supers.variables = parseConstraint().arguments;
    relation.servesSubtypes.assign(relation.supers.variables.size(),
                                   isConsumer);
  } else {
    bool isInstance = skip("instance ");
    Scheme scheme = {{}, parseContext(), Term::None, problemLevel};
    Constraint head = parseConstraint();
    for (const auto &variable : variables)
      scheme.variables.push_back(variable.second);
    if (isInstance)
      theory.getRelation(head.name).instances.push_back(
          {scheme, head.arguments});
    else
      theory.hierarchy.addAxiom(
          {scheme, head.arguments[Lower], head.arguments[Upper]});
  }
}

Term Problem::parseAtom() {
  if (skip("(->)"))
    return terms.makeConstructed(terms.getFunctionHead());
  if (skip("[")) {
    Term element = parseType();
    skip("]");
    return terms.makeConstructed(heads["[]"], element);
  }
  if (skip("(")) {
    SmallVector<Term> elements;
    for (; !skip(")"); skip(","))
      elements.push_back(parseType());
    return elements.size() == 1 ? elements.front() : terms.makeTuple(elements);
  }
  StringRef word = peekWord(rest);
  if (word.empty())
    return Term::None;
  skip(word);
  if (llvm::isLower(word.front())) {
    Term &variable = variables[word];
    if (variable == Term::None)
      variable = terms.makeVariable(problemLevel);
    return variable;
  }
  Head &head = heads[word];
  if (head == Head::None)
    head = terms.addConstructor({word.str(), {}});
  return terms.makeConstructed(head);
}

Term Problem::parseType() {
  Term head = parseAtom();
  SmallVector<Term> arguments;
  while (arguments.emplace_back(parseAtom()) != Term::None) {
  }
  Term type = terms.makeApplied(head, ArrayRef(arguments).drop_back());
  return skip("->") ? terms.makeFunction(type, parseType()) : type;
}

Constraint Problem::parseConstraint() {
  if (Name name = classes.lookup(peekWord(rest)); name != Name::None) {
    skip(peekWord(rest));
    Constraint predicate = {ConstraintKind::Class, name};
    while (predicate.arguments.emplace_back(parseAtom()) != Term::None) {
    }
    predicate.arguments.pop_back();
    return predicate;
  }
  Term lower = parseType();
  skip("<:");
  return Constraint::getSubtype(lower, parseType());
}

SmallVector<Constraint, 0> Problem::parseContext() {
  SmallVector<Constraint, 0> context;
  if (!rest.contains("=>"))
    return context;
  for (skip("("); !skip("=>"); (void)(skip(",") || skip(")")))
    context.push_back(parseConstraint());
  return context;
}

Scheme Problem::parse(StringRef text) {
  start(text);
  Scheme scheme = {{}, parseContext(), parseType(), problemLevel};
  scheme.quantify(terms);
  Solver(theory, {}).inferKinds(scheme);
  return scheme;
}

std::string Problem::print(const Scheme &scheme) {
  return Printer(theory, Limits::schemeWidth, false).print(scheme);
}

std::optional<Scheme> Problem::solve(const Scheme &scheme, RuleSet rules) {
  Solver solver(theory, options);
  solver.options.rules = rules;
  solver.enterScope();
  auto group = solver.generalize(solver.instantiate(scheme, Origin::None));
  if (!group)
    return std::nullopt;
  return group->schemes.front();
}

std::string Problem::solve(StringRef text, RuleSet rules) {
  std::optional<Scheme> scheme = solve(parse(text), rules);
  return scheme ? print(*scheme) : failure;
}

bool Problem::subsumes(const Scheme &inferred, Scheme signature) {
  Solver solver(theory, options);
  if (!solver.complete(signature, Origin::None))
    return false;
  signature.constraints.append(solver.findImpliedBounds(signature));
  solver.enterScope();
  solver.assume(signature);
  solver.requireSubtype(solver.instantiate(inferred, Origin::None),
                        signature.body, Origin::None);
  return solver.discharge();
}

bool Problem::subsumes(StringRef inferred, StringRef signature) {
  Scheme scheme = parse(inferred);
  return subsumes(scheme, parse(signature));
}
