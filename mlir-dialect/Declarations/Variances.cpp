//===- Variances.cpp - Inferring how declarations use their parameters ----===//
//
// Variances start unused and arities unknown, and both only grow. A declaration
// is looked at again when one that it mentions has changed, so each is looked
// at a bounded number of times for each mention.
//
//===----------------------------------------------------------------------===//

#include "mlir-dialect/Declarations/DeclarationIndex.h"
#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir-dialect/IR/TypeUtilities.h"

#include <deque>

using namespace mlir;
using namespace subtype;
using namespace subtype::detail;
using enum Variance;

static Variance join(Variance left, Variance right) {
  return Variance(uint8_t(left) | uint8_t(right));
}

/// The polarity of a position of variance `inner` in one of polarity `outer`.
static Variance compose(Variance outer, Variance inner) {
  if (outer == Unused || inner == Unused)
    return Unused;
  if (outer == Invariant || inner == Invariant)
    return Invariant;
  return outer == inner ? Covariant : Contravariant;
}

namespace {
struct Use {
  Variance variance = Unused;
  int arity = anyArity;
};

/// How some types use their variables and `self`.
class Occurrences {
public:
  Occurrences(const Declarations &declarations,
              function_ref<void(StringAttr)> mention)
      : declarations(declarations), mention(mention) {}

  void visit(Type type, Variance polarity, int arity = 0);
  /// Visits a constraint as the witness that stands for it.
  void visit(ConstraintAttr constraint, Variance polarity);

  llvm::SmallDenseMap<StringAttr, Use> variables;
  Variance self = Unused;
  /// A constructor variable whose variances are known.
  Type matcher;
  ArrayRef<Variance> matcherVariances;

private:
  void visit(ArrayRef<Type> arguments, Variance polarity,
             ArrayRef<Variance> variances, ArrayRef<int> arities = {});

  const Declarations &declarations;
  function_ref<void(StringAttr)> mention;
  llvm::SmallDenseSet<std::tuple<Type, uint8_t, int>, 8> seen;
};

class VarianceInference {
public:
  VarianceInference(const Declarations &declarations, DeclarationIndex &index)
      : declarations(declarations), index(index),
        selfVariances(index.types.size()) {}

  void run();

private:
  void solve();
  void update(Operation *op);
  void updateType(TypeInfo &type, Occurrences &found);
  void updateClass(ClassInfo &info, const Occurrences &empty);
  void updateClassType(TypeInfo &type, const Occurrences &empty);
  void completeClassType(TypeInfo &type, ClassInfo &info);
  void merge(Variance &variance, Variance added);
  void merge(Variance &variance, int &arity, Use added);

  const Declarations &declarations;
  DeclarationIndex &index;
  std::vector<Variance> selfVariances;
  DenseMap<StringAttr, llvm::SmallSetVector<Operation *, 2>> users;
  bool changed = false;
};
} // namespace

void Occurrences::visit(ArrayRef<Type> arguments, Variance polarity,
                        ArrayRef<Variance> variances, ArrayRef<int> arities) {
  for (auto [position, variance] : llvm::enumerate(variances))
    if (position < arguments.size())
      visit(arguments[position], compose(polarity, variance),
            arities.empty() ? 0 : arities[position]);
}

void Occurrences::visit(Type type, Variance polarity, int arity) {
  if (auto variable = dyn_cast<VarType>(type)) {
    Use &use = variables[variable.getName()];
    use.variance = join(use.variance, polarity);
    if (use.arity == anyArity)
      use.arity = arity;
    return;
  }
  if (!seen.insert({type, uint8_t(polarity), arity}).second)
    return;

  SmallVector<Type> arguments;
  auto record = dyn_cast<RecordType>(type);
  if (isa<SelfType>(type)) {
    self = join(self, polarity);
  } else if (isa<MuType>(type)) {
    visit(unfold(type), polarity);
  } else if (isa<FnType>(type)) {
    visit(getChildren(type), polarity, {Contravariant, Covariant});
  } else if (auto named = dyn_cast<ConType>(type)) {
    mention(named.getName());
    const TypeInfo *info = declarations.lookupType(named.getName());
    visit(named.getArguments(), polarity,
          declarations.getVariances(named.getName()),
          info ? ArrayRef(info->arities) : ArrayRef<int>());
  } else if (auto sized = dyn_cast<SizedType>(type)) {
    for (Type size : sized.getSizes())
      visit(size, compose(polarity, Invariant));
    visit(getAppliedType(sized.getPrototype(), sized.getArguments()), polarity);
  } else if (auto foreign = getForeignConstructor(type, arguments)) {
    for (auto [position, argument] : llvm::enumerate(arguments))
      visit(argument, compose(polarity, foreign.getVariance(position)));
  } else if (auto application = dyn_cast<AppType>(type)) {
    // Lifting a coercion through a variable takes a witness, and a value of a
    // declared type carries none. The same holds for an open record.
    ArrayRef<Type> applied = application.getArguments();
    visit(application.getHead(), compose(polarity, Invariant),
          std::max(arity, 0) + int(applied.size()));
    if (application.getHead() == matcher)
      visit(applied, polarity, matcherVariances);
    else
      visit(applied, polarity,
            SmallVector<Variance>(applied.size(), Invariant));
  } else {
    for (Type child : getChildren(type))
      visit(child, record && record.getTail() ? compose(polarity, Invariant)
                                              : polarity);
  }
}

void Occurrences::visit(ConstraintAttr constraint, Variance polarity) {
  SmallVector<Type> arguments;
  if (const ClassInfo *info = declarations.getClass(constraint, arguments)) {
    mention(ClassOp(info->op).getSymNameAttr());
    return visit(arguments, polarity, info->variances, info->arities);
  }
  if (constraint.getKind() == ConstraintKind::Subtype)
    return visit(constraint.getTypes(), polarity, {Contravariant, Covariant},
                 {anyArity, anyArity});
  for (Type type : constraint.getTypes())
    visit(type, compose(polarity, Invariant), anyArity);
}

void VarianceInference::merge(Variance &variance, Variance added) {
  changed |= join(variance, added) != variance;
  variance = join(variance, added);
}

void VarianceInference::merge(Variance &variance, int &arity, Use added) {
  merge(variance, added.variance);
  if (arity == anyArity && added.arity != anyArity) {
    arity = added.arity;
    changed = true;
  }
}

void VarianceInference::updateType(TypeInfo &type, Occurrences &found) {
  Variance &self = selfVariances[index.getId(type)];
  for (Operation &member : type.op->getRegion(0).getOps()) {
    if (auto selector = dyn_cast<SelectorOp>(member))
      found.visit(selector.getType(), Covariant);
    else
      for (Type field :
           cast<ConstructorOp>(member).getFields().getAsValueRange<TypeAttr>())
        found.visit(field, Covariant);
  }
  for (ConType base : type.matches) {
    found.visit(base, Covariant);
    merge(self, selfVariances[index.typeIds.lookup(base.getName())]);
  }
  merge(self, found.self);

  // `self` is this type at the same parameters.
  for (auto [name, variance, arity] :
       llvm::zip_equal(type.parameters, type.variances, type.arities)) {
    merge(variance, arity, found.variables.lookup(name));
    merge(variance, compose(self, variance));
  }
  type.hasBinaryMember = self == Contravariant || self == Invariant;
}

void VarianceInference::updateClass(ClassInfo &info, const Occurrences &empty) {
  auto mergeAll = [&](Occurrences &found, ArrayRef<StringAttr> names) {
    for (auto [name, variance, arity] :
         llvm::zip(names, info.variances, info.arities))
      merge(variance, arity, found.variables.lookup(name));
  };
  for (MethodOp method : info.methods) {
    SchemeType scheme = method.getScheme();
    Occurrences found = empty;
    found.visit(scheme.getBody(), Covariant);
    for (ConstraintAttr constraint : scheme.getConstraints().drop_front())
      found.visit(constraint, Contravariant);
    mergeAll(found, scheme.getVariables());
  }
  Occurrences found = empty;
  for (auto super : info.op.getSupers().getAsRange<ConstraintAttr>())
    found.visit(super, Covariant);
  mergeAll(found, getNames(info.op.getParameters()));
}

/// The type of a variant class is like a datatype whose constructors are the
/// methods, and that of a record class like a struct. An extension keeps the
/// variances of its bases, because every instance must vary in the same way.
void VarianceInference::updateClassType(TypeInfo &type,
                                        const Occurrences &empty) {
  ClassInfo &info = index.classes[index.classIds.lookup(type.name)];
  MutableArrayRef<Variance> last =
      MutableArrayRef(type.variances).drop_front(info.arities.size() - 1);
  for (ConType base : type.matches) {
    for (auto [variance, inherited] :
         llvm::zip(llvm::reverse(last),
                   llvm::reverse(declarations.getVariances(base.getName()))))
      merge(variance, inherited);
  }
  if (!type.matches.empty())
    return;

  for (MethodOp method : info.methods) {
    SmallVector<Type> fields;
    Type subject = method.getScheme().getBody();
    if (auto function = dyn_cast<FnType>(subject);
        function && info.op.getKind() == ClassKind::Record) {
      fields.push_back(function.getResult());
      subject = function.getArgument();
    } else {
      for (; auto step = dyn_cast<FnType>(subject); subject = step.getResult())
        fields.push_back(step.getArgument());
    }

    Occurrences found = empty;
    found.matcher = VarType::get(method.getScheme().getVariables().front());
    found.matcherVariances = last;
    auto application = dyn_cast<AppType>(subject);
    if (!application || application.getHead() != found.matcher)
      continue;
    for (Type field : fields)
      found.visit(field, Covariant);
    for (auto [variance, argument] :
         llvm::zip(last, application.getArguments()))
      if (auto variable = dyn_cast<VarType>(argument))
        merge(variance, found.variables.lookup(variable.getName()).variance);
  }
}

void VarianceInference::update(Operation *op) {
  StringAttr name = SymbolTable::getSymbolName(op);
  auto mention = [&](StringAttr used) { users[used].insert(op); };
  Occurrences found(declarations, mention);
  if (!isa<ClassOp>(op))
    return updateType(index.types[index.typeIds.lookup(name)], found);
  updateClass(index.classes[index.classIds.lookup(name)], found);
  if (isConstructorClass(op)) {
    mention(name);
    updateClassType(index.types[index.typeIds.lookup(name)], found);
  }
}

void VarianceInference::solve() {
  std::deque<Operation *> pending;
  DenseSet<Operation *> isPending;
  auto enqueue = [&](Operation *op) {
    if (isPending.insert(op).second)
      pending.push_back(op);
  };
  for (TypeInfo &type : index.types)
    if (!isa<AbstractOp>(type.op))
      enqueue(type.op);
  for (ClassInfo &info : index.classes)
    enqueue(info.op);

  for (; !pending.empty(); pending.pop_front()) {
    Operation *op = pending.front();
    isPending.erase(op);
    changed = false;
    update(op);
    if (auto found = users.find(SymbolTable::getSymbolName(op));
        changed && found != users.end())
      llvm::for_each(found->second, enqueue);
  }
}

/// Gives the type of a class a parameter for each that its matcher takes.
void VarianceInference::completeClassType(TypeInfo &type, ClassInfo &info) {
  if (info.arities.front() == anyArity)
    info.arities.front() = 1;
  llvm::copy(llvm::drop_begin(info.arities), type.arities.begin());
  for (int i = 0; i < info.arities.front(); ++i) {
    StringAttr name =
        getFreshName(type.name.getContext(), "a", [&](StringAttr candidate) {
          return llvm::is_contained(type.parameters, candidate) ||
                 candidate == info.op.getParameters()[0];
        });
    type.parameters.push_back(name);
    type.variances.push_back(Unused);
    type.arities.push_back(0);
    for (ConType &base : type.matches)
      base = cast<ConType>(getAppliedType(base, VarType::get(name)));
  }
}

void VarianceInference::run() {
  solve();
  SmallVector<TypeInfo *> classTypes;
  for (TypeInfo &type : index.types)
    if (isConstructorClass(type.op))
      classTypes.push_back(&type);
  if (classTypes.empty())
    return;

  for (TypeInfo *type : classTypes)
    completeClassType(*type, index.classes[index.classIds.lookup(type->name)]);
  solve();
  // An instance may well use what the methods do not mention.
  for (TypeInfo *type : classTypes)
    llvm::replace(type->variances, Unused, Covariant);
  solve();
}

void subtype::detail::inferVariances(const Declarations &declarations,
                                     DeclarationIndex &index) {
  VarianceInference(declarations, index).run();
}
