//===- TypeWriter.cpp - From terms to types -------------------------------===//

#include "lib/Transforms/Typing/Theory/TypeWriter.h"

#include "lib/Solver/Explain/Printer.h"
#include "mlir-dialect/IR/SizedTypes.h"
#include "mlir-dialect/IR/TypeUtilities.h"

using namespace mlir;
using namespace subtype;
using solver::Term;

void TypeWriter::reset() {
  assert(scopes.empty());
  names.clear();
  takenNames.clear();
  numGenerated = 0;
}

StringAttr TypeWriter::getName(Term variable) {
  StringAttr &name = names[variable];
  if (name)
    return name;
  if (solver::Name written = terms.getName(variable);
      written != solver::Name::None)
    name = bridge.getAttr(written);
  // Names such as `f16` and `i1` would be read back as types, and a variable
  // `i` would hide the integers `i<n>`.
  auto isUsable = [&](StringRef text) {
    return text.size() == 1 ? text != "i" || !bridge.hasSizes
                            : text.front() != 'f' && text.front() != 'i';
  };
  while (!name || !takenNames.insert(name).second) {
    std::string text = solver::getVariableName(numGenerated++);
    name = isUsable(text) ? StringAttr::get(bridge.context, text) : nullptr;
  }
  return name;
}

void TypeWriter::enter(const solver::Scheme &scheme,
                       const DenseMap<Term, Term> *defaults, bool isOpen) {
  scopes.push_back({&scheme, defaults, isOpen, {}});
  for (Term variable : scheme.variables) {
    scopes.back().variables.push_back(variable);
    cache[variable] = VarType::get(getName(variable));
    scopes.back().cached.push_back(variable);
  }
}

void TypeWriter::leave() {
  for (Term term : scopes.pop_back_val().cached)
    cache.erase(term);
}

SchemeType TypeWriter::writeScheme() {
  const solver::Scheme &scheme = *scopes.back().scheme;
  Type body = write(scheme.body);
  SmallVector<ConstraintAttr> constraints;
  for (const solver::Constraint &constraint : scheme.constraints)
    constraints.push_back(write(constraint));
  SmallVector<StringAttr> variables;
  for (Term variable : scopes.back().variables)
    variables.push_back(getName(variable));
  return SchemeType::get(bridge.context, variables, constraints, body);
}

TypeWriter::Scope *TypeWriter::findScope(unsigned level) {
  if (level == 0 || scopes.empty())
    return nullptr;
  auto *scope = llvm::partition_point(
      scopes, [&](const Scope &scope) { return scope.scheme->level < level; });
  return scope == scopes.end() ? &scopes.back() : scope;
}

Type TypeWriter::writeVariable(Term variable) {
  if (terms.isRigid(variable) && terms.getLevel(variable) == 0)
    return VarType::get(bridge.getAttr(terms.getName(variable)));
  Scope *scope = findScope(terms.getLevel(variable));
  if (scope && scope->isOpen) {
    // A name would be private to this definition, but the module shares this.
    if (terms.getLevel(variable) == 1)
      return UnknownType::get(bridge.context);
    scope->variables.push_back(variable);
    return VarType::get(getName(variable));
  }
  Term value =
      scope && scope->defaults ? scope->defaults->lookup(variable) : Term::None;
  return write(
      value != Term::None ? value : terms.makeDefault(terms.getRank(variable)));
}

Type TypeWriter::writeStructure(Term term) {
  MLIRContext *context = bridge.context;
  SmallVector<Type> children = write(terms.getChildren(term));
  if (terms.isApplied(term))
    return getAppliedType(children.front(), ArrayRef(children).drop_front());
  solver::Head head = terms.getHead(term);
  const solver::Constructor &constructor = terms.getConstructor(head);
  if (constructor.notation == solver::Notation::Tuple) {
    if (children.size() == constructor.getArity())
      return ProductType::get(context, children);
    return ConType::get(StringAttr::get(context, constructor.name), children);
  }
  if (constructor.notation == solver::Notation::Function) {
    if (children.size() == 2)
      return FnType::get(children[0], children[1]);
    return ConType::get(StringAttr::get(context, "->"), children);
  }
  if (constructor.notation == solver::Notation::Record) {
    Type tail = constructor.isOpenRecord() ? children.pop_back_val() : nullptr;
    SmallVector<StringAttr> labels;
    for (solver::Name label : constructor.labels)
      labels.push_back(bridge.getAttr(label));
    // A label repeats only in what nothing uses, or `lacks` would have failed.
    Type record = getRecordType(context, labels, children, tail);
    return record ? record : ProductType::get(context, {});
  }
  Bridge::HeadSource source = bridge.getSource(head);
  if (source.name)
    return ConType::get(source.name, children);
  if (source.numSizes != 0 && children.size() == constructor.getArity())
    return getSizedType(source.foreign,
                        ArrayRef(children).take_front(source.numSizes),
                        ArrayRef(children).drop_front(source.numSizes));
  // As a constructor, it has its sizes and no more.
  if (source.numSizes != 0)
    return children.size() != source.numSizes
               ? source.foreign
               : getSizedType(source.foreign, children,
                              cast<TypeConstructorInterface>(source.foreign)
                                  .getTypeArguments());
  solver::SizeTerms &sizes = bridge.sizes.getSizes();
  if (std::optional<int64_t> number = sizes.getNumber(term))
    return NumberType::get(context, *number);
  if (std::optional<SizeFunction> function = sizes.getFunction(term))
    return getSize(context, *function, children);
  return children.empty() ? source.foreign
                          : getAppliedType(source.foreign, children);
}

/// `term` is met again on the way down, other than inside an enclosing `mu`.
bool TypeWriter::needsBinder(Term term) {
  DenseSet<Term> seen(llvm::from_range, recursions);
  SmallVector<Term> stack(terms.getChildren(term));
  while (!stack.empty()) {
    Term part = terms.resolve(stack.pop_back_val());
    if (part == term)
      return true;
    if (seen.insert(part).second)
      llvm::append_range(stack, terms.getChildren(part));
  }
  return false;
}

Type TypeWriter::write(Term term) {
  term = terms.resolve(term);
  if (const Term *binder = llvm::find(recursions, term);
      binder != recursions.end())
    return BackType::get(bridge.context, recursions.end() - binder - 1);
  if (Type known = cache.lookup(term))
    return known;
  Type type;
  if (terms.isLeaf(term)) {
    type = writeVariable(term);
  } else if (bridge.mayHaveCycles && needsBinder(term)) {
    recursions.push_back(term);
    type = MuType::get(bridge.context, writeStructure(term));
    recursions.pop_back();
  } else {
    type = writeStructure(term);
    if (bridge.hasSizes && problem.empty())
      problem = explainBadSize(type);
  }
  if (recursions.empty() || terms.isLeaf(term)) {
    cache[term] = type;
    if (Scope *scope = findScope(terms.getLevel(term)))
      scope->cached.push_back(term);
  }
  return type;
}

SmallVector<Type> TypeWriter::write(ArrayRef<Term> list) {
  SmallVector<Type> types;
  for (Term term : list)
    types.push_back(write(term));
  return types;
}

ConstraintAttr TypeWriter::write(const solver::Constraint &constraint) {
  using Kind = solver::ConstraintKind;
  SmallVector<Type> types = write(constraint.arguments);
  if (constraint.isSubtype())
    return ConstraintAttr::getSubtype(types[0], types[1]);
  if (constraint.kind == bridge.selection.getKind() ||
      constraint.kind == bridge.computedKind)
    return ConstraintAttr::get(bridge.context, ConstraintKind::Selects, nullptr,
                               types);
  StringAttr name = bridge.getAttr(constraint.name);
  auto make = [&](ConstraintKind kind) {
    return ConstraintAttr::get(bridge.context, kind, name, types);
  };
  if (constraint.kind == bridge.sizes.getKind())
    return make(ConstraintKind::Size);
  switch (constraint.kind) {
  case Kind::Match:
    return ConstraintAttr::getMatch(
        types.front(), ConType::get(name, ArrayRef(types).drop_front()));
  case Kind::Has:
    return make(ConstraintKind::Has);
  case Kind::Lacks:
    return make(ConstraintKind::Lacks);
  case Kind::Overload:
    return make(ConstraintKind::Overload);
  case Kind::Varies:
    return make(ConstraintKind::Varies);
  default:
    return make(ConstraintKind::Class);
  }
}
