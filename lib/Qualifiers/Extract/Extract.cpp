//===- Extract.cpp - Summarising a translation unit -----------------------===//

#include "lib/Qualifiers/Extract/Extract.h"

#include "lib/Qualifiers/Extract/Lowering.h"
#include "lib/Qualifiers/Extract/Signatures.h"
#include "lib/Qualifiers/Extract/Slots/Slots.h"
#include "lib/Support/Stack.h"

#include "clang/AST/ASTConsumer.h"
#include "clang/AST/DynamicRecursiveASTVisitor.h"

using namespace clang;
using namespace subtype::qualifiers;

namespace {
/// Takes the inventory of all code outside system headers.
class Collector : public ConstDynamicRecursiveASTVisitor {
public:
  Collector(SummaryBuilder &builder, Inventory &inventory)
      : builder(builder), inventory(inventory) {
    ShouldVisitTemplateInstantiations = true;
  }

  bool TraverseDecl(const Decl *decl) override {
    if (decl && !isa<TranslationUnitDecl>(decl) &&
        builder.isInSystemHeader(decl))
      return true;
    return ConstDynamicRecursiveASTVisitor::TraverseDecl(decl);
  }

  bool VisitDecl(const Decl *decl) override {
    if (!isa<FunctionDecl, ParmVarDecl>(decl))
      builder.addAnnotations(decl);
    return true;
  }

  bool VisitVarDecl(const VarDecl *variable) override {
    if (variable->isFileVarDecl() && variable->hasInit() &&
        !variable->isTemplated())
      inventory.globals.push_back(variable);
    return true;
  }

  bool VisitFunctionDecl(const FunctionDecl *function) override {
    if (isa<CXXDeductionGuideDecl>(function))
      return true;
    inventory.functions.push_back(function);
    // An explicit specialisation or instantiation repeats the signature.
    TemplateSpecializationKind kind = function->getTemplateSpecializationKind();
    if (kind == TSK_Undeclared || kind == TSK_ImplicitInstantiation)
      return true;
    if (const FunctionTemplateDecl *primary = function->getPrimaryTemplate())
      inventory.fixedFunctions.push_back(primary->getTemplatedDecl());
    else if (const auto *member = function->getInstantiatedFromMemberFunction())
      inventory.fixedFunctions.push_back(member);
    return true;
  }

  bool VisitLambdaExpr(const LambdaExpr *lambda) override {
    inventory.functions.push_back(lambda->getCallOperator());
    return true;
  }

  bool VisitCallExpr(const CallExpr *call) override {
    const Expr *callee = call->getCallee()->IgnoreParenImpCasts();
    if (isa<DeclRefExpr, MemberExpr, OverloadExpr>(callee))
      callees.insert(callee);
    return true;
  }

  bool VisitDeclRefExpr(const DeclRefExpr *mention) override {
    const auto *variable = dyn_cast<VarDecl>(mention->getDecl());
    if (variable && variable->hasLocalStorage() &&
        hasMutablePointee(variable->getType()))
      inventory.mentions.push_back(mention);
    if (!callees.erase(mention))
      fix(mention->getDecl());
    return true;
  }

  bool VisitMemberExpr(const MemberExpr *member) override {
    if (!callees.erase(member))
      fix(member->getMemberDecl());
    return true;
  }

  bool VisitOverloadExpr(const OverloadExpr *overloads) override {
    if (!callees.erase(overloads))
      for (const NamedDecl *candidate : overloads->decls())
        fix(candidate->getUnderlyingDecl());
    return true;
  }

private:
  void fix(const NamedDecl *decl) {
    if (const FunctionDecl *function = decl->getAsFunction())
      inventory.fixedFunctions.push_back(function);
  }

  SummaryBuilder &builder;
  Inventory &inventory;
  llvm::DenseSet<const Expr *> callees;
};

class SummaryConsumer : public ASTConsumer {
public:
  SummaryConsumer(Preprocessor &preprocessor, bool withSlots,
                  std::function<void(Summary)> receive)
      : hidden(withSlots ? HiddenText::watch(preprocessor) : nullptr),
        receive(std::move(receive)) {}

  void HandleTranslationUnit(ASTContext &context) override {
    if (context.getDiagnostics().hasErrorOccurred())
      return;
    // The plugin runs on the compiler's stack, which a deep tree may fill.
    subtype::runOnLargeStack([&] {
      receive(summarize(context));
      return 0;
    });
  }

private:
  Summary summarize(ASTContext &context);

  /// Null if no slots are wanted.
  std::shared_ptr<HiddenText> hidden;
  std::function<void(Summary)> receive;
};
} // namespace

Summary SummaryConsumer::summarize(ASTContext &context) {
  SummaryBuilder builder(context);
  Inventory inventory;
  Collector(builder, inventory).TraverseDecl(context.getTranslationUnitDecl());
  if (hidden)
    extractSlots(builder, inventory, *hidden);
  for (const FunctionDecl *function : inventory.functions)
    builder.getSymbol(function);
  Lowering::lowerGlobals(builder, inventory.globals);
  // This also reaches the inline functions and templates of system headers.
  while (const FunctionDecl *definition = builder.takeDefinition())
    Lowering::lowerFunction(builder, definition);
  return std::move(builder.summary);
}

std::unique_ptr<ASTConsumer> subtype::qualifiers::createSummaryConsumer(
    Preprocessor &preprocessor, bool withSlots,
    std::function<void(Summary)> receive) {
  return std::make_unique<SummaryConsumer>(preprocessor, withSlots,
                                           std::move(receive));
}
