//===- Printer.cpp - Types and schemes as people read them ----------------===//

#include "lib/Solver/Explain/Printer.h"

#include "lib/Solver/Domains/Domain.h"
#include "lib/Support/Names.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"

using namespace subtype::solver;

std::string subtype::solver::getVariableName(unsigned index) {
  constexpr unsigned letters = 26;
  return char('a' + (index % letters)) +
         (index < letters ? "" : std::to_string(index / letters));
}

void Printer::reserveNames(ArrayRef<Term> roots) {
  terms.walk(roots, 0, [&](Term term) {
    if (terms.isRigid(term))
      reserved.insert(terms.getText(terms.getName(term)).str());
  });
}

const std::string &Printer::getName(Term variable) {
  static const std::string unnamed = "~";
  if (isProbing && !names.contains(variable))
    return unnamed;
  auto [entry, isNew] = names.try_emplace(variable);
  std::string &name = entry->second;
  if (!isNew)
    return name;
  if (keepsNames && terms.isRigid(variable) &&
      terms.getName(variable) != Name::None)
    return name = terms.getText(terms.getName(variable)).str();
  do
    name = getVariableName(numNames++);
  while (!reserved.insert(name).second);
  return name;
}

void Printer::suggestName(Term term, StringRef letters) {
  term = terms.resolve(term);
  if (!terms.isLeaf(term) || isProbing || names.contains(term) ||
      (keepsNames && terms.isRigid(term) && terms.getName(term) != Name::None))
    return;
  std::string name;
  for (unsigned index = 0; name.empty() || !reserved.insert(name).second;
       ++index)
    name =
        letters[index % letters.size()] +
        (index < letters.size() ? "" : std::to_string(index / letters.size()));
  names[term] = name;
}

Term Printer::findEnclosing(Term term) {
  for (Term outer : enclosing)
    if (terms.areEqual(outer, term))
      return outer;
  return Term::None;
}

bool Printer::isRecursive(Term term) {
  // A part inside an enclosing recursive type is printed as that type's name.
  llvm::SmallDenseSet<Term, 16> seen;
  SmallVector<Term> stack(terms.getChildren(term));
  while (!stack.empty()) {
    Term part = terms.resolve(stack.pop_back_val());
    if (!seen.insert(part).second || findEnclosing(part) != Term::None)
      continue;
    if (terms.areEqual(part, term))
      return true;
    llvm::append_range(stack, terms.getChildren(part));
  }
  return false;
}

void Printer::append(Term term, Precedence precedence) {
  term = terms.resolve(term);
  if (terms.isLeaf(term)) {
    text += getName(term);
    return;
  }
  if (isFull() && !terms.isConstant(term)) {
    text += "...";
    return;
  }
  if (!hasCycles || terms.isConstant(term))
    return appendStructure(term, precedence);
  if (Term outer = findEnclosing(term); outer != Term::None) {
    text += getName(outer);
    return;
  }
  if (!isRecursive(term))
    return appendStructure(term, precedence);
  text += precedence == Top ? "mu " : "(mu ";
  text += getName(term) + ". ";
  enclosing.push_back(term);
  appendStructure(term, Top);
  enclosing.pop_back();
  if (precedence != Top)
    text += ')';
}

void Printer::appendList(ArrayRef<Term> elements) {
  for (auto [index, element] : llvm::enumerate(elements)) {
    if (index != 0)
      text += ", ";
    if (text.size() > width && index + 1 < elements.size()) {
      text += "...";
      return;
    }
    append(element, Top);
  }
}

void Printer::appendRecord(Term term) {
  const Constructor &record = terms.getConstructor(terms.getHead(term));
  ArrayRef<Term> fields = terms.getChildren(term);
  text += '{';
  if (record.isOpenRecord()) {
    append(fields.back(), Operand);
    text += " | ";
  }
  for (auto [index, label] : llvm::enumerate(record.labels)) {
    text += ((index ? ", " : "") + terms.getText(label) + " :: ").str();
    append(fields[index], Top);
  }
  text += '}';
}

void Printer::appendStructure(Term term, Precedence precedence) {
  ArrayRef<Term> arguments = terms.getArguments(term);
  Notation notation = Notation::Named;
  if (terms.isConstructed(term) && terms.getRank(term) == 0)
    notation = terms.getConstructor(terms.getHead(term)).notation;
  if (notation == Notation::Record)
    return appendRecord(term);
  if (notation == Notation::Owned)
    return domains.getOwner(terms, term)->printType(*this, term);
  if (notation == Notation::Template) {
    for (char character : terms.getConstructor(terms.getHead(term)).name) {
      if (character == '\0')
        append(arguments.consume_front(), Operand);
      else
        text += character;
    }
    return;
  }
  if (notation == Notation::Tuple || notation == Notation::List) {
    text += notation == Notation::Tuple ? '(' : '[';
    appendList(arguments);
    text += notation == Notation::Tuple ? ')' : ']';
    return;
  }
  bool isFunction = notation == Notation::Function;
  bool needsParentheses = isFunction
                              ? precedence != Top
                              : precedence == Argument && !arguments.empty();
  if (needsParentheses)
    text += '(';
  if (isFunction) {
    append(arguments[0], Operand);
    text += " -> ";
    append(arguments[1], Top);
  } else {
    if (terms.isApplied(term))
      append(terms.getChildren(term).front(), Operand);
    else
      text += terms.getConstructor(terms.getHead(term)).name;
    for (Term argument : arguments) {
      text += ' ';
      append(argument, Argument);
    }
  }
  if (needsParentheses)
    text += ')';
}

void Printer::append(const Constraint &constraint) {
  if (!constraint.isSubtype())
    return domains.get(constraint).print(*this, constraint);
  append(constraint.arguments[Lower], hasCycles ? Operand : Top);
  text += constraint.isEquality ? " = " : " <: ";
  append(constraint.arguments[Upper], Top);
}

std::string subtype::solver::getValueName(StringRef symbol) {
  StringRef name = getDisplayName(symbol);
  bool isOperator =
      !name.empty() && llvm::isPunct(name.front()) && name.front() != '_';
  return isOperator ? ("(" + name + ")").str() : name.str();
}

std::string Printer::print(Term term) {
  Origin ignored = Origin::None;
  hasCycles = terms.findCycle(term, 0, ignored) != Term::None;
  text.clear();
  append(term, Top);
  return text;
}

std::string Printer::print(const Constraint &constraint) {
  Origin ignored = Origin::None;
  hasCycles = terms.findCycle(constraint.arguments, 0, ignored) != Term::None;
  text.clear();
  append(constraint);
  return text;
}

SmallVector<std::pair<std::string, const Constraint *>>
Printer::sortConstraints(const Scheme &scheme) {
  SmallVector<std::pair<std::string, const Constraint *>> sorted;
  auto sort = [&] {
    llvm::sort(sorted, [](const auto &left, const auto &right) {
      return std::tuple(left.second->isSubtype(), StringRef(left.first),
                        left.second) < std::tuple(right.second->isSubtype(),
                                                  StringRef(right.first),
                                                  right.second);
    });
  };
  // Variables that the body lacks are named in the order of what is said of
  // them, not in the order in which the solver came upon it.
  isProbing = true;
  for (const Constraint &constraint : scheme.constraints)
    sorted.emplace_back(print(constraint), &constraint);
  isProbing = false;
  sort();
  for (auto &[printed, constraint] : sorted)
    if (StringRef(printed).contains('~'))
      printed = print(*constraint);
  sort();
  return sorted;
}

std::string Printer::print(const Scheme &scheme) {
  std::string body = print(scheme.body);
  if (scheme.constraints.empty())
    return body;
  std::string context;
  for (const auto &[printed, constraint] : sortConstraints(scheme)) {
    context += context.empty() ? "" : ", ";
    if (context.size() > width) {
      context += "...";
      break;
    }
    context += printed;
  }
  const Constraint &first = scheme.constraints.front();
  if (scheme.constraints.size() > 1 || first.isSubtype() ||
      domains.get(first).needsParentheses())
    context = "(" + context + ")";
  return context + " => " + body;
}
