//===- Resolutions.cpp - What each call resolves to -----------------------===//
//
// The edits change signatures, and so mangled names. A declaration is therefore
// known by its name, its scope, its template arguments and its place before the
// edits.
//
//===----------------------------------------------------------------------===//

#include "lib/Qualifiers/Extract/Slots/Resolutions.h"

#include "lib/Qualifiers/Extract/Signatures.h"
#include "lib/Qualifiers/Summary/Summary.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/DynamicRecursiveASTVisitor.h"
#include "clang/AST/ExprCXX.h"
#include "clang/AST/ExprConcepts.h"
#include "clang/AST/StmtCXX.h"
#include "clang/Basic/FileManager.h"
#include "clang/Basic/SourceManager.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace clang;
using namespace subtype::qualifiers;
using llvm::hash_code;
using llvm::hash_combine;

namespace {
/// Hashes declarations and types alike in every parse of a unit.
class Identities {
public:
  Identities(const ASTContext &context, Resolutions::Unedit unedit)
      : context(context), sources(context.getSourceManager()), unedit(unedit) {}

  hash_code get(const Decl *decl);

private:
  hash_code get(QualType type);
  hash_code get(ArrayRef<TemplateArgument> arguments);
  hash_code get(SourceLocation location);

  const ASTContext &context;
  const SourceManager &sources;
  Resolutions::Unedit unedit;
  llvm::DenseMap<const void *, hash_code> known;
};

struct Choice {
  uint32_t hash;
  SourceLocation location;
  const FunctionDecl *function;
};

class ChoiceFinder : public ConstDynamicRecursiveASTVisitor {
public:
  ChoiceFinder(ASTContext &context, Resolutions::Unedit unedit);

  bool TraverseDecl(const Decl *decl) override;
  bool TraverseCXXForRangeStmt(const CXXForRangeStmt *loop) override {
    // A loop over a const range has iterators of another type.
    return TraverseStmt(loop->getInit()) &&
           TraverseStmt(loop->getRangeInit()) && TraverseStmt(loop->getBody());
  }
  bool VisitExpr(const Expr *expr) override;

  llvm::MapVector<uint64_t, std::vector<Choice>> choices;

private:
  void add(const Expr *expr, hash_code hash,
           const FunctionDecl *function = nullptr);
  void addMention(const Expr *expr, const ValueDecl *decl);

  const SourceManager &sources;
  Identities identities;
  const Decl *owner = nullptr;
  bool isInLibrary = false;
  llvm::DenseSet<const Decl *> traversed;
  std::vector<const FunctionDecl *> instances;
};
} // namespace

hash_code Identities::get(SourceLocation location) {
  if (location.isInvalid())
    return 0;
  if (location.isMacroID())
    return hash_combine(get(sources.getExpansionLoc(location)),
                        get(sources.getSpellingLoc(location)));
  auto [file, offset] = sources.getDecomposedLoc(location);
  OptionalFileEntryRef entry = sources.getFileEntryRefForID(file);
  if (!entry)
    return 0;
  StringRef path = sources.getFileManager().getCanonicalName(*entry);
  return hash_combine(path, unedit(path, offset));
}

hash_code Identities::get(QualType type) {
  type = type.getCanonicalType();
  if (auto found = known.find(type.getAsOpaquePtr()); found != known.end())
    return found->second;
  hash_code hash = hash_combine(type->getTypeClass(), type.getCVRQualifiers());
  if (const TagDecl *tag = type->getAsTagDecl()) {
    hash = hash_combine(hash, get(tag));
  } else if (!type->getPointeeType().isNull()) {
    hash = hash_combine(hash, get(type->getPointeeType()));
  } else if (const ArrayType *array = context.getAsArrayType(type)) {
    hash = hash_combine(hash, get(array->getElementType()));
  } else if (const auto *function = type->getAs<FunctionProtoType>()) {
    hash = hash_combine(hash, get(function->getReturnType()));
    for (QualType parameter : function->param_types())
      hash = hash_combine(hash, get(parameter));
  } else if (const auto *builtin = type->getAs<BuiltinType>()) {
    hash = hash_combine(hash, builtin->getKind());
  }
  return known[type.getAsOpaquePtr()] = hash;
}

hash_code Identities::get(ArrayRef<TemplateArgument> arguments) {
  hash_code hash = 0;
  for (const TemplateArgument &argument : arguments) {
    hash_code part = argument.getKind();
    if (argument.getKind() == TemplateArgument::Type)
      part = get(argument.getAsType());
    else if (argument.getKind() == TemplateArgument::Integral)
      part = hash_value(argument.getAsIntegral());
    else if (argument.getKind() == TemplateArgument::Declaration)
      part = get(argument.getAsDecl());
    else if (argument.getKind() == TemplateArgument::Pack)
      part = get(argument.pack_elements());
    else if (argument.getKind() == TemplateArgument::Template)
      part = get(argument.getAsTemplate().getAsTemplateDecl());
    hash = hash_combine(hash, part);
  }
  return hash;
}

hash_code Identities::get(const Decl *decl) {
  if (!decl || isa<TranslationUnitDecl>(decl))
    return 0;
  decl = decl->getCanonicalDecl();
  if (auto [entry, isNew] = known.try_emplace(decl, 0); !isNew)
    return entry->second;
  hash_code hash =
      hash_combine(decl->getKind(), get(cast<Decl>(decl->getDeclContext())));
  const auto *named = dyn_cast<NamedDecl>(decl);
  if (named && named->getIdentifier())
    hash = hash_combine(hash, named->getName());

  if (const auto *function = dyn_cast<FunctionDecl>(decl)) {
    // An instance moves to its template's definition when it gets a body.
    const FunctionDecl *pattern =
        function->getTemplateInstantiationPattern(/*ForDefinition=*/false);
    pattern = (pattern ? pattern : function)->getCanonicalDecl();
    hash = hash_combine(hash, get(pattern->getLocation()));
    // A class's implicit members all stand at its name.
    if (function->isImplicit() && !function->parameters().empty() &&
        function->isDefaulted())
      hash = hash_combine(hash, get(function->getParamDecl(0)->getType()));
    if (const auto *arguments = function->getTemplateSpecializationArgs())
      hash = hash_combine(hash, get(arguments->asArray()));
  } else if (const auto *instance =
                 dyn_cast<ClassTemplateSpecializationDecl>(decl)) {
    hash = hash_combine(hash, get(instance->getTemplateArgs().asArray()));
  } else if (const auto *instance =
                 dyn_cast<VarTemplateSpecializationDecl>(decl)) {
    hash = hash_combine(hash, get(instance->getTemplateArgs().asArray()));
  } else if (isa<TagDecl>(decl) &&
             (!named->getIdentifier() || decl->getParentFunctionOrMethod())) {
    hash = hash_combine(hash, get(decl->getLocation()));
  }
  return known[decl] = hash;
}

ChoiceFinder::ChoiceFinder(ASTContext &context, Resolutions::Unedit unedit)
    : sources(context.getSourceManager()), identities(context, unedit) {
  ShouldVisitTemplateInstantiations = true;
  ShouldVisitImplicitCode = true;
  TraverseDecl(context.getTranslationUnitDecl());
  isInLibrary = true;
  while (!instances.empty()) {
    const FunctionDecl *instance = instances.back();
    instances.pop_back();
    TraverseDecl(instance);
  }
}

bool ChoiceFinder::TraverseDecl(const Decl *decl) {
  if (!decl || (!isInLibrary && decl->getLocation().isValid() &&
                sources.isInSystemHeader(decl->getLocation())))
    return true;
  // What is instantiated only when it is needed has a list of its own, since
  // only one of the two parses may need it.
  const auto *function = dyn_cast<FunctionDecl>(decl);
  const auto *variable = dyn_cast<VarDecl>(decl);
  if (function &&
      (function->isDependentContext() ||
       (!function->doesThisDeclarationHaveABody() &&
        (function->isTemplateInstantiation() || function->isImplicit())) ||
       !traversed.insert(function).second))
    return true;
  bool isOwner = function || isa<TagDecl, FieldDecl>(decl) ||
                 (variable && variable->isFileVarDecl());
  llvm::SaveAndRestore inner(owner, isOwner ? decl : owner);
  return ConstDynamicRecursiveASTVisitor::TraverseDecl(decl);
}

void ChoiceFinder::add(const Expr *expr, hash_code hash,
                       const FunctionDecl *function) {
  choices[identities.get(owner)].push_back(
      {static_cast<uint32_t>(hash), expr->getExprLoc(), function});
}

void ChoiceFinder::addMention(const Expr *expr, const ValueDecl *decl) {
  if (const auto *function = dyn_cast<FunctionDecl>(decl)) {
    const FunctionDecl *twin = findConstTwin(function);
    add(expr, identities.get(twin ? twin : function), function);
    const FunctionDecl *definition = function->getDefinition();
    if (definition && definition->isTemplateInstantiation() &&
        !traversed.contains(definition))
      instances.push_back(definition);
  } else if (const auto *constant = dyn_cast<EnumConstantDecl>(decl)) {
    add(expr, hash_value(constant->getInitVal()));
  } else if (const auto *variable = dyn_cast<VarDecl>(decl);
             variable && variable->getTemplateSpecializationKind()) {
    // This is how the answer of a trait is read.
    Expr::EvalResult value;
    bool isKnown = variable->getType()->isIntegralOrEnumerationType() &&
                   expr->EvaluateAsRValue(value, variable->getASTContext()) &&
                   value.Val.isInt();
    add(expr, isKnown ? hash_value(value.Val.getInt()) : hash_code(0));
  }
}

bool ChoiceFinder::VisitExpr(const Expr *expr) {
  if (expr->isInstantiationDependent())
    return true;
  if (const auto *mention = dyn_cast<DeclRefExpr>(expr))
    addMention(expr, mention->getDecl());
  else if (const auto *member = dyn_cast<MemberExpr>(expr))
    addMention(expr, member->getMemberDecl());
  else if (const auto *construction = dyn_cast<CXXConstructExpr>(expr))
    addMention(expr, construction->getConstructor());
  else if (const auto *temporary = dyn_cast<MaterializeTemporaryExpr>(expr))
    add(expr, temporary->isBoundToLvalueReference());
  else if (const auto *reversal = dyn_cast<CXXRewrittenBinaryOperator>(expr))
    add(expr, reversal->isReversed());
  else if (const auto *trait = dyn_cast<TypeTraitExpr>(expr))
    add(expr, trait->isStoredAsBoolean() && trait->getBoolValue());
  else if (const auto *test = dyn_cast<ConceptSpecializationExpr>(expr))
    add(expr, test->isSatisfied());
  else if (const auto *test = dyn_cast<RequiresExpr>(expr))
    add(expr, test->isSatisfied());
  else if (const auto *test = dyn_cast<CXXNoexceptExpr>(expr))
    add(expr, test->getValue());
  else if (const auto *selection = dyn_cast<GenericSelectionExpr>(expr))
    add(expr, selection->getResultIndex());
  return true;
}

Resolutions::Resolutions(ASTContext &context) {
  auto keep = [](StringRef, unsigned offset) { return offset; };
  ChoiceFinder finder(context, keep);
  for (const auto &[owner, list] : finder.choices)
    for (const Choice &choice : list)
      choices[owner].push_back(choice.hash);
}

std::optional<std::string> Resolutions::findChange(ASTContext &edited,
                                                   Unedit unedit) const {
  ChoiceFinder finder(edited, unedit);
  for (const auto &[owner, after] : finder.choices) {
    auto before = choices.find(owner);
    if (before == choices.end())
      continue;
    auto [old, changed] = std::mismatch(
        before->second.begin(), before->second.end(), after.begin(),
        after.end(), [](uint32_t hash, const Choice &choice) {
          return hash == choice.hash;
        });
    if (old == before->second.end() && changed == after.end())
      continue;
    const Choice &choice = changed == after.end() ? after.back() : *changed;
    auto describe = [&](SourceLocation location) {
      PresumedLoc place = edited.getSourceManager().getPresumedLoc(location);
      return place.isValid() ? (getShortPath(place.getFilename()) + ":" +
                                Twine(place.getLine()))
                                   .str()
                             : "<built-in>";
    };
    if (changed == after.end() || !choice.function)
      return "the code at " + describe(choice.location) +
             " would mean something else";
    return "the call at " + describe(choice.location) + " would go to '" +
           choice.function->getNameAsString() + "' at " +
           describe(choice.function->getLocation());
  }
  return std::nullopt;
}
