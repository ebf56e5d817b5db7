//===- SummaryBuilder.h - Numbers for declarations and places ---*- C++ -*-===//

#ifndef SUBTYPE_QUALIFIERS_EXTRACT_SUMMARYBUILDER_H
#define SUBTYPE_QUALIFIERS_EXTRACT_SUMMARYBUILDER_H

#include "lib/Qualifiers/Extract/RawTokens.h"
#include "lib/Qualifiers/Summary/Summary.h"

#include "clang/AST/ASTContext.h"
#include "clang/AST/Mangle.h"
#include "llvm/ADT/DenseMap.h"

namespace subtype::qualifiers {

/// Fills the tables that the bodies and slots of one translation unit share.
class SummaryBuilder {
public:
  explicit SummaryBuilder(clang::ASTContext &context);

  /// A new site. For a token of a macro's body it is where the macro is used.
  Id addSite(clang::SourceLocation location, Step step = Step::None,
             llvm::StringRef subject = "");

  Id getFile(clang::FileID file);

  /// The symbol of a function, or of a variable with static storage. The first
  /// request for a function queues its definition, if it has one here.
  Id getSymbol(const clang::NamedDecl *decl);
  /// A symbol that stands for no declaration.
  Id addSymbol(llvm::StringRef name, bool isExternal);
  /// Requests the overrides of a class that is made, which no call may name.
  void addVirtualMethods(const clang::CXXRecordDecl *record);
  /// Takes a definition that has no body yet from the queue, or gives null.
  const clang::FunctionDecl *takeDefinition();

  Id getField(const clang::FieldDecl *field);
  /// If `subtracted` is the offset of a field, notes that code goes from that
  /// field back to its struct.
  void noteOffsetOf(const clang::Expr *subtracted);
  /// The field of `closure` that holds `variable`, or `this` if that is null.
  Id getCapture(const clang::CXXRecordDecl *closure,
                const clang::ValueDecl *variable);

  /// Records the `annotate` attributes of `decl` that are ours.
  void addAnnotations(const clang::Decl *decl, Id function = noId,
                      uint32_t parameter = noId);

  bool isInSystemHeader(const clang::Decl *decl) const;

  clang::ASTContext &context;
  Summary summary;
  /// Only for a unit that was preprocessed to a file.
  std::optional<Originals> originals;

private:
  Id getFile(clang::FileID file, clang::SourceLocation location);
  void addSuppressions(clang::FileID file, Id id);
  void addMacroSuppressions(clang::SourceLocation location, Site use);
  void describeFunction(const clang::FunctionDecl *function, Id symbol);
  Id addField(const llvm::Twine &name, FieldKind kind);

  clang::ASTNameGenerator linkNames;
  Id noSubject;
  llvm::DenseMap<clang::FileID, Id> files;
  /// The suppressions that the comments of each file give.
  llvm::DenseMap<clang::FileID, std::vector<Suppression>> comments;
  llvm::DenseMap<const clang::Decl *, Id> symbols, fields;
  llvm::DenseMap<Id, Id> fieldsByName;
  std::vector<const clang::FunctionDecl *> definitions;
  size_t nextDefinition = 0;
};

/// The name of `decl` if it is an identifier, or else nothing.
inline llvm::StringRef getIdentifier(const clang::NamedDecl *decl) {
  return decl && decl->getIdentifier() ? decl->getName() : "";
}

} // namespace subtype::qualifiers

#endif // SUBTYPE_QUALIFIERS_EXTRACT_SUMMARYBUILDER_H
