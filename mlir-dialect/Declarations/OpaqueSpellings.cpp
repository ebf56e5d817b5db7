//===- OpaqueSpellings.cpp - Looking inside unregistered types ------------===//

#include "mlir-dialect/Declarations/OpaqueSpellings.h"

#include "mlir-dialect/Declarations/Declarations.h"
#include "mlir-dialect/IR/TypeUtilities.h"

#include "llvm/ADT/StringExtras.h"

using namespace mlir;
using namespace subtype;

OpaqueType subtype::dropArguments(OpaqueType type) {
  return OpaqueType::get(type.getDialectNamespace(),
                         type.getTypeData().split('<').first);
}

/// The arguments of `type` with their brackets.
static StringRef getArgumentText(OpaqueType type) {
  return type.getTypeData().drop_until([](char c) { return c == '<'; });
}

OpaqueType subtype::getSpelledType(AbstractOp op) {
  auto opaque =
      dyn_cast_if_present<OpaqueType>(op.getRepresentation().value_or(nullptr));
  if (!opaque || op.getParameters().empty())
    return {};
  SmallVector<StringRef> words;
  llvm::SplitString(getArgumentText(opaque), words, "<>, ");
  return llvm::equal(words, op.getParameters().getAsValueRange<StringAttr>())
             ? dropArguments(opaque)
             : nullptr;
}

ConType subtype::toDeclaredSpelling(OpaqueType type, AbstractOp op) {
  SchemeType scheme =
      parseScheme(("@type" + getArgumentText(type)).str(), op.getContext());
  auto named = scheme ? dyn_cast<ConType>(scheme.getBody()) : nullptr;
  return named ? ConType::get(op.getSymNameAttr(), named.getArguments())
               : nullptr;
}

OpaqueType subtype::toOpaqueSpelling(ConType type, AbstractOp op) {
  OpaqueType bare = getSpelledType(op);
  std::string text = bare.getTypeData().str() + "<";
  llvm::raw_string_ostream os(text);
  llvm::interleaveComma(type.getArguments(), os, [&](Type argument) {
    if (isa<SubtypeDialect>(argument.getDialect()))
      os << describe(argument);
    else
      os << argument;
  });
  return OpaqueType::get(bare.getDialectNamespace(), text + ">");
}

bool Declarations::isOpaqueSpelling(Type type) const {
  auto named = dyn_cast<ConType>(type);
  auto op = dyn_cast_if_present<AbstractOp>(
      named ? lookupSymbol(named.getName()) : nullptr);
  return op && getSpelledType(op);
}
