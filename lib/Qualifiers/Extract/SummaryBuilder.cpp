//===- SummaryBuilder.cpp - Numbers for declarations and places -----------===//

#include "lib/Qualifiers/Extract/SummaryBuilder.h"

#include "lib/Qualifiers/Summary/Annotations.h"
#include "lib/Qualifiers/Summary/Suppressions.h"

#include "clang/AST/Attr.h"
#include "clang/AST/DeclTemplate.h"
#include "clang/AST/ExprCXX.h"
#include "clang/Basic/FileManager.h"
#include "clang/Basic/SourceManager.h"
#include "clang/Lex/Lexer.h"

using namespace clang;
using namespace subtype::qualifiers;

SummaryBuilder::SummaryBuilder(ASTContext &context)
    : context(context), linkNames(context),
      noSubject(summary.strings.intern("")) {
  SourceManager &sources = context.getSourceManager();
  FileID source = sources.getMainFileID();
  StringRef name = sources.getBufferName(sources.getLocForStartOfFile(source));
  if (name.ends_with(".i") || name.ends_with(".ii")) {
    originals.emplace(sources, context.getLangOpts());
    if (originals->files.empty())
      originals.reset();
    else
      source = originals->files.front();
  }
  summary.compilations.push_back({getFile(source)});
}

bool SummaryBuilder::isInSystemHeader(const Decl *decl) const {
  SourceLocation location = decl->getLocation();
  return location.isInvalid() ||
         context.getSourceManager().isInSystemHeader(location);
}

//===----------------------------------------------------------------------===//
// Files and sites
//===----------------------------------------------------------------------===//

void SummaryBuilder::addSuppressions(FileID file, Id id) {
  const SourceManager &sources = context.getSourceManager();
  llvm::MemoryBufferRef buffer = sources.getBufferOrFake(file);
  if (!buffer.getBuffer().contains("NOLINT"))
    return;
  size_t first = summary.suppressions.size();
  SuppressionReader reader(summary, id);
  Lexer lexer(file, buffer, sources, context.getLangOpts());
  lexer.SetCommentRetentionState(true);
  Token token;
  do {
    lexer.LexFromRawLexer(token);
    if (token.isNot(tok::comment))
      continue;
    unsigned offset = sources.getFileOffset(token.getLocation());
    reader.readComment(buffer.getBuffer().substr(offset, token.getLength()),
                       sources.getLineNumber(file, offset));
  } while (token.isNot(tok::eof));
  comments[file] = ArrayRef(summary.suppressions).drop_front(first);
}

/// A comment in the definition of a macro covers each use of it.
void SummaryBuilder::addMacroSuppressions(SourceLocation location, Site use) {
  const SourceManager &sources = context.getSourceManager();
  for (; location.isMacroID();
       location = sources.getImmediateExpansionRange(location).getBegin()) {
    // An argument may come out of another macro.
    if (sources.isMacroArgExpansion(location))
      addMacroSuppressions(sources.getImmediateSpellingLoc(location), use);
    SourceLocation spelling = sources.getSpellingLoc(location);
    auto [file, offset] = sources.getDecomposedLoc(spelling);
    if (sources.isInSystemHeader(spelling) ||
        !sources.getFileEntryRefForID(file))
      continue;
    getFile(file, spelling);
    auto found = comments.find(file);
    if (found == comments.end())
      continue;
    unsigned line = sources.getLineNumber(file, offset);
    for (const Suppression &comment : found->second)
      if (comment.firstLine <= line && line <= comment.lastLine)
        summary.suppressions.push_back(
            {use.file, use.line, use.line, comment.checks, use.column});
  }
}

Id SummaryBuilder::getFile(FileID file) {
  return getFile(file, context.getSourceManager().getLocForStartOfFile(file));
}

Id SummaryBuilder::getFile(FileID file, SourceLocation location) {
  auto [entry, isNew] = files.try_emplace(file, summary.files.size());
  Id id = entry->second;
  if (!isNew)
    return id;
  const SourceManager &sources = context.getSourceManager();
  OptionalFileEntryRef onDisk = sources.getFileEntryRefForID(file);
  StringRef path = onDisk ? sources.getFileManager().getCanonicalName(*onDisk)
                          : sources.getBufferName(location);
  bool isSystem = sources.isInSystemHeader(location) ||
                  (originals && file == sources.getMainFileID());
  uint32_t hash = isSystem ? 0 : hashContents(sources.getBufferData(file));
  summary.files.push_back({summary.strings.intern(path), hash, isSystem});
  if (isSystem)
    return id;
  summary.files.back().isGenerated =
      sources.getSLocEntry(file).getFile().hasLineDirectives() ||
      saysItIsGenerated(sources.getBufferData(file));
  addSuppressions(file, id);
  return id;
}

Id SummaryBuilder::addSite(SourceLocation location, Step step,
                           StringRef subject) {
  const SourceManager &sources = context.getSourceManager();
  if (location.isInvalid()) {
    location = sources.getLocForStartOfFile(sources.getMainFileID());
    step = Step::None;
  }
  SourceLocation expanded = location;
  location = sources.getFileLoc(location);
  if (originals)
    location = originals->find(location).location;
  auto [file, offset] = sources.getDecomposedLoc(location);
  unsigned line = sources.getLineNumber(file, offset);
  unsigned column = sources.getColumnNumber(file, offset);
  summary.sites.push_back(
      {getFile(file, location), offset, line, column, step,
       subject.empty() ? noSubject : summary.strings.intern(subject)});
  if (expanded.isMacroID() &&
      !summary.isInSystemHeader(summary.sites.size() - 1))
    addMacroSuppressions(expanded, summary.sites.back());
  return summary.sites.size() - 1;
}

//===----------------------------------------------------------------------===//
// Symbols
//===----------------------------------------------------------------------===//

/// Gives `std::basic_string::append` for every instance of that method.
static std::string getPlainName(const NamedDecl *decl) {
  std::string name;
  if (isa<CXXConversionDecl>(decl))
    name = "operator";
  else if (isa<CXXConstructorDecl>(decl))
    name = getIdentifier(cast<RecordDecl>(decl->getDeclContext()));
  else
    name = decl->getNameAsString();
  if (const auto *function = dyn_cast<FunctionDecl>(decl);
      function && function->isExternC())
    return name;
  for (const DeclContext *scope = decl->getDeclContext(); scope;
       scope = scope->getParent()) {
    StringRef prefix = getIdentifier(dyn_cast<NamedDecl>(scope));
    if (!prefix.empty() && !scope->isInlineNamespace())
      name.insert(0, (prefix + "::").str());
  }
  return name;
}

static std::string getOverloadKey(const FunctionDecl *function) {
  std::string key = function->getQualifiedNameAsString();
  for (const ParmVarDecl *parameter : function->parameters()) {
    QualType type = parameter->getType().getCanonicalType();
    key += ',';
    if (type->isPointerType() || type->isLValueReferenceType()) {
      key += type->isPointerType() ? '*' : '&';
      type = type->getPointeeType();
    }
    key += type.getUnqualifiedType().getAsString();
  }
  return key;
}

Id SummaryBuilder::addSymbol(StringRef name, bool isExternal) {
  Id text = summary.strings.intern(name);
  summary.symbols.push_back({text, isExternal ? text : noId});
  return summary.symbols.size() - 1;
}

void SummaryBuilder::describeFunction(const FunctionDecl *function, Id symbol) {
  const auto *method = dyn_cast<CXXMethodDecl>(function);
  // Within a unit, overloads are found by lookup. This is for the others.
  if (!method && !function->isExternC() && function->isExternallyVisible() &&
      function->getTemplatedKind() == FunctionDecl::TK_NonTemplate &&
      !isInSystemHeader(function))
    summary.symbols[symbol].overloadKey =
        summary.strings.intern(getOverloadKey(function));

  for (const FunctionDecl *declaration : function->redecls()) {
    if (const auto *format = declaration->getAttr<FormatAttr>();
        format && format->getType()->getName().contains("printf"))
      summary.symbols[symbol].formatParameter =
          format->getFormatIdx() -
          (method && method->isImplicitObjectMemberFunction() ? 2 : 1);
    addAnnotations(declaration, symbol);
    for (auto [index, parameter] : llvm::enumerate(declaration->parameters()))
      addAnnotations(parameter, symbol, index);
  }

  const FunctionDecl *definition = nullptr;
  if (function->hasBody(definition) && !definition->isDependentContext())
    definitions.push_back(definition);
  if (method)
    for (const CXXMethodDecl *overridden : method->overridden_methods())
      summary.overrides.push_back({symbol, getSymbol(overridden)});
}

/// Whether `variable` is an array with room for its terminator alone.
static bool isPlaceholder(const VarDecl *variable, ASTContext &context) {
  variable = variable->getMostRecentDecl();
  const ConstantArrayType *array =
      context.getAsConstantArrayType(variable->getType());
  if (!array || !array->getSize().isOne())
    return false;
  const auto *list =
      dyn_cast_or_null<InitListExpr>(variable->getAnyInitializer());
  return array->getElementType()->isAnyCharacterType() ||
         (list && list->getNumInits() == 1 &&
          list->getInit(0)->IgnoreParenImpCasts()->isNullPointerConstant(
              context, Expr::NPC_ValueDependentIsNotNull));
}

/// Whether `variable` can never change, and its initialiser has only numbers
/// and null pointers.
static bool isInert(const VarDecl *variable, ASTContext &context) {
  const Expr *init = variable->getAnyInitializer();
  QualType type = variable->getType();
  if (!init || type.isVolatileQualified() ||
      !type.isConstantStorage(context, /*ExcludeCtor=*/false,
                              /*ExcludeDtor=*/false))
    return false;
  for (SmallVector<const Stmt *> work = {init}; !work.empty();) {
    const Stmt *part = work.pop_back_val();
    const auto *mention = dyn_cast_or_null<DeclRefExpr>(part);
    if (isa_and_nonnull<InitListExpr, CastExpr, ParenExpr, UnaryOperator,
                        BinaryOperator, ConstantExpr>(part))
      append_range(work, part->children());
    else if (mention ? !isa<EnumConstantDecl>(mention->getDecl())
                     : !isa_and_nonnull<IntegerLiteral, CharacterLiteral,
                                        FloatingLiteral, CXXBoolLiteralExpr,
                                        CXXNullPtrLiteralExpr, GNUNullExpr,
                                        ImplicitValueInitExpr>(part))
      return false;
  }
  return true;
}

Id SummaryBuilder::getSymbol(const NamedDecl *decl) {
  auto [entry, isNew] =
      symbols.try_emplace(decl->getCanonicalDecl(), summary.symbols.size());
  Id symbol = entry->second;
  if (!isNew)
    return symbol;
  addSymbol(getPlainName(decl), /*isExternal=*/false);
  if (decl->isExternallyVisible() && !decl->isTemplated()) {
    std::string linkName = linkNames.getName(decl);
    if (!linkName.empty())
      summary.symbols[symbol].linkName = summary.strings.intern(linkName);
  }
  if (const auto *function = dyn_cast<FunctionDecl>(decl))
    describeFunction(function, symbol);
  if (const auto *variable = dyn_cast<VarDecl>(decl)) {
    summary.symbols[symbol].isPlaceholder = isPlaceholder(variable, context);
    summary.symbols[symbol].isInert = isInert(variable, context);
  }
  return symbol;
}

void SummaryBuilder::addVirtualMethods(const CXXRecordDecl *record) {
  if (record->isPolymorphic())
    for (const CXXMethodDecl *method : record->methods())
      if (method->size_overridden_methods() != 0 &&
          !isa<CXXDestructorDecl>(method))
        getSymbol(method);
}

const FunctionDecl *SummaryBuilder::takeDefinition() {
  return nextDefinition < definitions.size() ? definitions[nextDefinition++]
                                             : nullptr;
}

void SummaryBuilder::addAnnotations(const Decl *decl, Id function,
                                    uint32_t parameter) {
  for (const auto *attribute : decl->specific_attrs<AnnotateAttr>()) {
    StringRef text = attribute->getAnnotation();
    if (!attribute->isInherited() && text.starts_with(annotationPrefix))
      summary.annotations.push_back(
          {addSite(attribute->getLocation(), Step::None, text), function,
           parameter});
  }
}

//===----------------------------------------------------------------------===//
// Fields
//===----------------------------------------------------------------------===//

Id SummaryBuilder::addField(const Twine &name, FieldKind kind) {
  Id text = summary.strings.intern(name.str());
  auto [entry, isNew] = fieldsByName.try_emplace(text, summary.fields.size());
  if (isNew)
    summary.fields.push_back({text, kind});
  return entry->second;
}

/// A name for `record` on which all translation units agree.
static std::string getRecordName(const RecordDecl *record) {
  std::string name = getIdentifier(record).str();
  if (name.empty())
    name = getIdentifier(record->getTypedefNameForAnonDecl());
  // An object can hold several instances of one template, as a tuple does.
  if (const auto *instance =
          dyn_cast<ClassTemplateSpecializationDecl>(record)) {
    llvm::raw_string_ostream stream(name);
    for (const TemplateArgument &argument :
         instance->getTemplateArgs().asArray())
      if (argument.getKind() == TemplateArgument::Integral)
        stream << '.' << argument.getAsIntegral();
  }
  return name;
}

/// Whether two records are the same, or one derives from the other.
static bool areRelated(const RecordDecl *first, const RecordDecl *second) {
  auto derives = [](const RecordDecl *derived, const RecordDecl *base) {
    const auto *child = dyn_cast_or_null<CXXRecordDecl>(derived);
    const auto *parent = dyn_cast_or_null<CXXRecordDecl>(base);
    return child && parent && child->hasDefinition() &&
           child->isDerivedFrom(parent);
  };
  return declaresSameEntity(first, second) || derives(first, second) ||
         derives(second, first);
}

Id SummaryBuilder::getField(const FieldDecl *field) {
  Id &id = fields.try_emplace(field, noId).first->second;
  if (id != noId)
    return id;
  QualType type = field->getType();
  FieldKind kind = FieldKind::Ordinary;
  if (type->isRecordType() && field->getFieldIndex() == 0)
    kind = FieldKind::Leading;
  else if (type->isPointerOrReferenceType() &&
           type->getPointeeType().isConstQualified())
    kind = FieldKind::Borrowed;
  else if (type->isPointerType() &&
           areRelated(type->getPointeeType()->getAsRecordDecl(),
                      field->getParent()))
    kind = FieldKind::Link;
  std::string name = getIdentifier(field).str();
  if (name.empty())
    name = std::to_string(field->getFieldIndex());
  return id = addField(getRecordName(field->getParent()) + "::" + name, kind);
}

void SummaryBuilder::noteOffsetOf(const Expr *subtracted) {
  auto note = [&](const FieldDecl *field) {
    Id id = getField(field);
    summary.fields[id].leadsToOwner = true;
  };
  subtracted = subtracted->IgnoreParenCasts();
  if (const auto *offset = dyn_cast<OffsetOfExpr>(subtracted))
    for (unsigned index = 0; index < offset->getNumComponents(); ++index)
      if (offset->getComponent(index).getKind() == OffsetOfNode::Field)
        note(offset->getComponent(index).getField());

  // The older spelling is `&((struct task *)0)->link`.
  const auto *address = dyn_cast<UnaryOperator>(subtracted);
  if (!address || address->getOpcode() != UO_AddrOf)
    return;
  if (const auto *member =
          dyn_cast<MemberExpr>(address->getSubExpr()->IgnoreParens());
      member && isa<IntegerLiteral>(member->getBase()->IgnoreParenCasts()))
    if (const auto *field = dyn_cast<FieldDecl>(member->getMemberDecl()))
      note(field);
}

Id SummaryBuilder::getCapture(const CXXRecordDecl *closure,
                              const ValueDecl *variable) {
  Id site = addSite(closure->getLocation());
  return addField(summary.getPath(site) + ":" +
                      Twine(summary.sites[site].offset) +
                      "::" + (variable ? getIdentifier(variable) : "this"),
                  FieldKind::Borrowed);
}
