//===- Overloads.cpp - Signatures that decide a choice --------------------===//

#include "lib/Qualifiers/Extract/Slots/Overloads.h"

#include "lib/Qualifiers/Extract/Signatures.h"
#include "lib/Qualifiers/Extract/Slots/Overlap.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/DeclFriend.h"
#include "clang/AST/DynamicRecursiveASTVisitor.h"
#include "clang/AST/ExprCXX.h"
#include "clang/AST/ExprConcepts.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;
using namespace subtype::qualifiers;

namespace {
/// What a call has to supply: the parameters, after an operator's object.
struct Operands {
  explicit Operands(const FunctionDecl *function)
      : required(function->getMinRequiredExplicitArguments()),
        isOpen(function->isVariadic()) {
    const auto *method = dyn_cast<CXXMethodDecl>(function);
    if (method && !method->isStatic() && canBeFree(function)) {
      types.push_back(method->getFunctionObjectParameterReferenceType());
      ++required;
    }
    for (unsigned index = 0; index < function->getNumNonObjectParams();
         ++index) {
      types.push_back(function->getNonObjectParameter(index)->getType());
      isOpen |= function->getNonObjectParameter(index)->isParameterPack();
    }
  }

  /// Whether functions outside any class compete with members of this name.
  static bool canBeFree(const FunctionDecl *function) {
    return !llvm::is_contained({OO_None, OO_Call, OO_Subscript, OO_Equal},
                               function->getOverloadedOperator());
  }

  SmallVector<QualType> types;
  unsigned required;
  bool isOpen;
};

/// Finds the names whose calls the signatures alone do not explain.
class CallScanner : public ConstDynamicRecursiveASTVisitor {
public:
  explicit CallScanner(const ASTContext &context) : context(context) {}

  bool TraverseDecl(const Decl *decl) override {
    return (decl && decl->getLocation().isValid() &&
            context.getSourceManager().isInSystemHeader(decl->getLocation())) ||
           ConstDynamicRecursiveASTVisitor::TraverseDecl(decl);
  }
  bool TraverseDecltypeTypeLoc(DecltypeTypeLoc type, bool) override {
    llvm::SaveAndRestore probing(isProbing, true);
    return TraverseStmt(type.getUnderlyingExpr());
  }
  bool TraverseStmt(const Stmt *statement) override {
    llvm::SaveAndRestore probing(
        isProbing,
        isProbing || isa_and_nonnull<RequiresExpr, CXXNoexceptExpr,
                                     UnaryExprOrTypeTraitExpr>(statement));
    return ConstDynamicRecursiveASTVisitor::TraverseStmt(statement);
  }
  bool VisitExpr(const Expr *expr) override;

  /// A template asks whether some call of this name is valid.
  llvm::DenseMap<DeclarationName, SourceLocation> probed;
  /// A call has an argument in braces, which any type may accept.
  llvm::DenseSet<DeclarationName> braced;
  /// The operands of builtin traits such as `__is_constructible`.
  std::vector<SmallVector<QualType>> questions;

private:
  DeclarationName getCalledName(const Expr *expr) const;

  const ASTContext &context;
  bool isProbing = false;
};

class ContestFinder {
public:
  ContestFinder(ASTContext &context, ContestHandler report)
      : context(context), report(report), calls(context) {}

  void run(ArrayRef<const FunctionDecl *> functions);

private:
  DeclarationName getFamily(const FunctionDecl *function) const;
  bool mayCompete(const FunctionDecl *function, const FunctionDecl *other);
  void contest(const FunctionDecl *function, const FunctionDecl *other);
  void contestIn(const DeclContext *scope, const FunctionDecl *function);
  void contestAcrossScopes(const FunctionDecl *function,
                           const FunctionDecl *other);
  void contestInheritance(const CXXRecordDecl *record);
  void contestTraits(const CXXMethodDecl *method);
  void contestAlone(const FunctionDecl *function);
  void addNamesake(const Decl *decl);
  void addQuestion(ArrayRef<TemplateArgument> arguments);
  void scan(const DeclContext *scope);

  ASTContext &context;
  ContestHandler report;
  CallScanner calls;
  /// For each family of names that the user declares, all of the unit's
  /// functions that are no members, and all its operators.
  llvm::DenseMap<DeclarationName, llvm::SetVector<const FunctionDecl *>>
      namesakes;
  /// For each class, the types that some trait was asked about along with it.
  llvm::DenseMap<const Decl *, llvm::SetVector<QualType>> asked;
};
} // namespace

DeclarationName CallScanner::getCalledName(const Expr *expr) const {
  OverloadedOperatorKind kind = OO_None;
  if (const auto *op = dyn_cast<BinaryOperator>(expr)) {
    kind = BinaryOperator::getOverloadedOperator(op->getOpcode());
  } else if (const auto *op = dyn_cast<UnaryOperator>(expr)) {
    kind = UnaryOperator::getOverloadedOperator(op->getOpcode());
  } else if (isa<ArraySubscriptExpr>(expr)) {
    kind = OO_Subscript;
  } else if (const auto *construction = dyn_cast<CXXConstructExpr>(expr)) {
    return construction->getConstructor()->getDeclName();
  } else if (const auto *call = dyn_cast<CallExpr>(expr)) {
    const Expr *callee = call->getCallee()->IgnoreParenImpCasts();
    if (const FunctionDecl *known = call->getDirectCallee())
      return known->getDeclName();
    if (const auto *overloads = dyn_cast<OverloadExpr>(callee))
      return overloads->getName();
    if (const auto *member = dyn_cast<CXXDependentScopeMemberExpr>(callee))
      return member->getMember();
    if (const auto *member = dyn_cast<DependentScopeDeclRefExpr>(callee))
      return member->getDeclName();
    kind = OO_Call;
  }
  return kind == OO_None ? DeclarationName()
                         : context.DeclarationNames.getCXXOperatorName(kind);
}

bool CallScanner::VisitExpr(const Expr *expr) {
  if (const auto *trait = dyn_cast<TypeTraitExpr>(expr)) {
    questions.emplace_back();
    for (const TypeSourceInfo *operand : trait->getArgs())
      questions.back().push_back(operand->getType());
  }
  DeclarationName name = getCalledName(expr);
  if (!name)
    return true;
  if (isProbing && expr->isInstantiationDependent())
    probed.try_emplace(name, expr->getExprLoc());
  if (llvm::any_of(expr->children(), [](const Stmt *child) {
        const Expr *argument = cast<Expr>(child)->IgnoreImplicit();
        const auto *construction = dyn_cast<CXXConstructExpr>(argument);
        return isa<InitListExpr>(argument) ||
               (construction && construction->isListInitialization() &&
                !isa<CXXTemporaryObjectExpr>(construction));
      }))
    braced.insert(name);
  return true;
}

static bool isReversible(const FunctionDecl *function) {
  return function->getASTContext().getLangOpts().CPlusPlus20 &&
         llvm::is_contained({OO_EqualEqual, OO_Spaceship},
                            function->getOverloadedOperator());
}

/// The name of `function`, or of the comparison that C++20 tries in its place.
DeclarationName ContestFinder::getFamily(const FunctionDecl *function) const {
  OverloadedOperatorKind kind =
      getRewrittenOverloadedOperator(function->getOverloadedOperator());
  return kind != OO_None && context.getLangOpts().CPlusPlus20
             ? context.DeclarationNames.getCXXOperatorName(kind)
             : function->getDeclName();
}

bool ContestFinder::mayCompete(const FunctionDecl *function,
                               const FunctionDecl *other) {
  bool reverses = isReversible(function) || isReversible(other);
  if (!other || other->getCanonicalDecl() == function->getCanonicalDecl() ||
      (!reverses &&
       other->getOverloadedOperator() != function->getOverloadedOperator()))
    return false;
  // A copy is never the better way to convert an argument.
  if (const auto *constructor = dyn_cast<CXXConstructorDecl>(other);
      constructor && constructor->isCopyOrMoveConstructor())
    return false;
  Operands ours(function), theirs(other);
  size_t required = std::max(ours.required, theirs.required);
  for (const Operands *each : {&ours, &theirs})
    if (required > each->types.size() && !each->isOpen)
      return false;
  auto overlaps = [&](size_t index) {
    QualType first = ours.types[index], second = theirs.types[index];
    // Each of these binds its own type exactly, before and after.
    if (ours.types.size() == 1 && first->isLValueReferenceType() &&
        second->isLValueReferenceType() && hasMutablePointee(first) &&
        hasMutablePointee(second))
      return areRelated(first->getPointeeType(), second->getPointeeType(),
                        context);
    return mayOverlap(first, second, context);
  };
  auto shared =
      llvm::seq(std::min({required, ours.types.size(), theirs.types.size()}));
  if (calls.braced.contains(function->getDeclName()) ||
      llvm::all_of(shared, overlaps))
    return true;
  std::reverse(theirs.types.begin(), theirs.types.end());
  return reverses && llvm::all_of(shared, overlaps);
}

bool subtype::qualifiers::competesWhenReversed(const FunctionDecl *function) {
  if (!isReversible(function))
    return false;
  Operands operands(function);
  return operands.types.size() == 2 &&
         mayOverlap(operands.types[0], operands.types[1],
                    function->getASTContext());
}

void ContestFinder::contest(const FunctionDecl *function,
                            const FunctionDecl *other) {
  if (!function || !other || !mayCompete(function, other))
    return;
  report(function, noId, Obstacle::Overload, other->getLocation());
  if (!calls.braced.contains(function->getDeclName()))
    return;
  // The braces may come to suit a constructor of a parameter's class.
  for (const ParmVarDecl *parameter : function->parameters())
    if (const auto *record =
            getClass(parameter->getType().getNonReferenceType()))
      for (const NamedDecl *decl : getConstructors(record))
        if (const FunctionDecl *constructor = getFunction(decl))
          report(constructor, noId, Obstacle::Conversion, other->getLocation());
}

void ContestFinder::contestIn(const DeclContext *scope,
                              const FunctionDecl *function) {
  for (const NamedDecl *found : scope->lookup(function->getDeclName()))
    contest(function, getFunction(found));
}

/// Functions of different scopes meet only in a call, which chose one of them.
void ContestFinder::contestAcrossScopes(const FunctionDecl *function,
                                        const FunctionDecl *other) {
  if (other == function)
    return;
  // A member or a friend is found only if an operand is of its class.
  if (const auto *home =
          dyn_cast<CXXRecordDecl>(other->getLexicalDeclContext());
      home && !home->isDependentContext() &&
      (isa<CXXMethodDecl>(other) || other->getMostRecentDecl() == other) &&
      llvm::none_of(Operands(function).types, [&](QualType type) {
        if (type->isPointerType() && !isa<CXXMethodDecl>(other))
          type = type->getPointeeType();
        return mayAccept(type, context.getCanonicalTagType(home), context);
      }))
    return;
  const FunctionTemplateDecl *pattern = other->getDescribedFunctionTemplate();
  if (pattern) {
    for (const FunctionDecl *instance : pattern->specializations())
      if (instance->isReferenced())
        contest(function, instance);
  } else if (other->isReferenced()) {
    contest(function, other);
  }
  const FunctionTemplateDecl *own = function->getDescribedFunctionTemplate();
  bool isCalled =
      own ? !own->specializations().empty() : function->isReferenced();
  if (!isCalled || !mayCompete(function, other))
    return;
  if (!pattern || own || isa<CXXMethodDecl>(function) ||
      isa<CXXMethodDecl>(other) || isReversible(other))
    return contest(function, other);
  // A template loses a tie, so it needs a parameter that binds without const.
  for (auto [index, parameter] : llvm::enumerate(other->parameters())) {
    if (parameter->isParameterPack())
      return contest(function, other);
    if (index >= function->getNumParams())
      return;
    QualType type = parameter->getType();
    bool isPointer = function->getParamDecl(index)->getType()->isPointerType();
    bool hasSameForm =
        isPointer ? type->isPointerType() : type->isReferenceType();
    if (hasSameForm ? !type->getPointeeType().isConstQualified() : isPointer)
      report(function, index, Obstacle::Overload, other->getLocation());
  }
}

/// `using` makes overloads of the members of several bases, which may be
/// lambdas.
void ContestFinder::contestInheritance(const CXXRecordDecl *record) {
  for (const Decl *member : record->decls()) {
    const auto *shadow = dyn_cast<UsingShadowDecl>(member);
    const FunctionDecl *function = shadow ? getFunction(shadow) : nullptr;
    if (function &&
        !context.getSourceManager().isInSystemHeader(function->getLocation()))
      for (const NamedDecl *found : record->lookup(shadow->getDeclName()))
        contest(function, getFunction(found));
    else if (const auto *method = member->getAsFunction();
             method && Operands::canBeFree(method) &&
             !record->isDependentContext())
      addNamesake(member);
  }
}

/// A library asks whether a class can be built from, assigned or called with
/// some type, and chooses its own overloads by the answer.
void ContestFinder::contestTraits(const CXXMethodDecl *method) {
  if (!isa<CXXConstructorDecl>(method) && !method->isOverloadedOperator())
    return;
  if (method->getOverloadedOperator() == OO_Call)
    report(method, objectParameter, Obstacle::Trait, {});
  auto found = asked.find(method->getParent()->getCanonicalDecl());
  if (found == asked.end())
    return;
  for (auto [index, parameter] : llvm::enumerate(method->parameters())) {
    QualType wanted = parameter->getType();
    auto isNewlyAccepted = [&](QualType type) {
      QualType given =
          wanted->isPointerType() ? type.getNonReferenceType() : type;
      bool isAccepted = hasMutablePointee(given) &&
                        given->isPointerType() == wanted->isPointerType() &&
                        areRelated(given->getPointeeType(),
                                   wanted->getPointeeType(), context);
      return !isAccepted && mayAccept(wanted, type, context);
    };
    if (hasMutablePointee(wanted) &&
        llvm::any_of(found->second, isNewlyAccepted))
      report(method, index, Obstacle::Trait, {});
  }
}

/// What holds a function whatever else has its name.
void ContestFinder::contestAlone(const FunctionDecl *function) {
  for (DeclarationName name : {function->getDeclName(), getFamily(function)})
    if (auto probe = calls.probed.find(name); probe != calls.probed.end())
      report(function, noId, Obstacle::Trait, probe->second);
  if (isConverting(function) || isa<CXXConversionDecl>(function))
    report(function, noId, Obstacle::Conversion, {});
  // The built-in operator is a rival if every operand converts to a scalar.
  if (Operands::canBeFree(function) &&
      llvm::all_of(Operands(function).types, [](QualType type) {
        const CXXRecordDecl *record = getClass(type.getNonReferenceType());
        return record ? !record->getVisibleConversionFunctions().empty()
                      : type.getNonReferenceType()->isScalarType();
      }))
    report(function, noId, Obstacle::Conversion, {});
}

void ContestFinder::addNamesake(const Decl *decl) {
  const FunctionDecl *function = decl ? decl->getAsFunction() : nullptr;
  if (!function || function->getPrimaryTemplate())
    return;
  if (auto found = namesakes.find(getFamily(function));
      found != namesakes.end())
    found->second.insert(function->getCanonicalDecl());
}

void ContestFinder::addQuestion(ArrayRef<TemplateArgument> arguments) {
  SmallVector<QualType> types;
  for (const TemplateArgument &argument : arguments)
    for (const TemplateArgument &each :
         argument.getKind() == TemplateArgument::Pack ? argument.pack_elements()
                                                      : ArrayRef(argument))
      if (each.getKind() == TemplateArgument::Type)
        types.push_back(each.getAsType());
  if (types.size() > 1)
    calls.questions.push_back(std::move(types));
}

/// Goes through the namespaces of system headers too.
void ContestFinder::scan(const DeclContext *scope) {
  for (const Decl *decl : scope->decls()) {
    if (isa<NamespaceDecl, LinkageSpecDecl, ExportDecl>(decl))
      scan(cast<DeclContext>(decl));
    else if (const auto *variable = dyn_cast<VarTemplateDecl>(decl))
      for (const auto *instance : variable->specializations())
        addQuestion(instance->getTemplateArgs().asArray());
    else if (!isa_and_nonnull<CXXMethodDecl>(decl->getAsFunction()))
      addNamesake(decl);
  }
}

void ContestFinder::run(ArrayRef<const FunctionDecl *> functions) {
  auto meetsAnywhere = [](const FunctionDecl *function) {
    return !isa<CXXMethodDecl>(function) || Operands::canBeFree(function);
  };
  calls.TraverseDecl(context.getTranslationUnitDecl());
  for (const FunctionDecl *function : functions)
    if (meetsAnywhere(function) && !function->getPrimaryTemplate())
      namesakes[getFamily(function)].insert(function->getCanonicalDecl());
  scan(context.getTranslationUnitDecl());
  // Looking at a class may add types, so this goes by number.
  for (size_t index = 0; index < context.getTypes().size(); ++index) {
    const auto *type = dyn_cast<RecordType>(context.getTypes()[index]);
    const CXXRecordDecl *record = type && type->isCanonicalUnqualified()
                                      ? getClass(QualType(type, 0))
                                      : nullptr;
    if (!record)
      continue;
    contestInheritance(record);
    for (const FriendDecl *entry : record->friends())
      if (const NamedDecl *decl = entry->getFriendDecl();
          decl && !record->isDependentContext() &&
          !isa_and_nonnull<CXXMethodDecl>(decl->getAsFunction()))
        addNamesake(decl);
    if (const auto *instance =
            dyn_cast<ClassTemplateSpecializationDecl>(record);
        instance && instance->isEmpty())
      addQuestion(instance->getTemplateArgs().asArray());
  }
  for (ArrayRef<QualType> types : calls.questions)
    for (QualType subject : types)
      if (const auto *record = getClass(subject.getNonReferenceType()))
        for (QualType type : types)
          if (type != subject && !type->isDependentType())
            asked[record->getCanonicalDecl()].insert(type);

  for (const FunctionDecl *function : functions) {
    if (!function->isFirstDecl() || !hasMutableOperand(function))
      continue;
    const auto *method = dyn_cast<CXXMethodDecl>(function);
    if (method)
      contestTraits(method);
    // An instance of a function template shares the slots of that template.
    if (function->getPrimaryTemplate())
      continue;
    contestAlone(function);
    if (meetsAnywhere(function))
      for (const FunctionDecl *other : namesakes[getFamily(function)])
        contestAcrossScopes(function, other);
    const DeclContext *scope = function->getDeclContext()->getRedeclContext();
    if (!scope->isFunctionOrMethod())
      contestIn(scope, function);
    // With another type, a method could come to override one that it now hides.
    if (method &&
        !method->getParent()->forallBases([&](const CXXRecordDecl *base) {
          contestIn(base, function);
          return true;
        }))
      report(function, noId, Obstacle::Overload, {});
  }
}

void subtype::qualifiers::findContestedParameters(
    ASTContext &context, ArrayRef<const FunctionDecl *> functions,
    ContestHandler report) {
  if (context.getLangOpts().CPlusPlus)
    ContestFinder(context, report).run(functions);
}
