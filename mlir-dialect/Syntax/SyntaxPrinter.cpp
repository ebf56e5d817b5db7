//===- SyntaxPrinter.cpp - Printing types, constraints and witnesses ------===//

#include "mlir-dialect/IR/TypeUtilities.h"
#include "mlir-dialect/Syntax/KeywordScope.h"
#include "mlir-dialect/Syntax/Syntax.h"

#include "llvm/ADT/StringExtras.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::syntax;

static bool isIdentifier(StringRef text) {
  return !text.empty() && (llvm::isAlpha(text.front()) || text[0] == '_') &&
         llvm::all_of(text, [](char c) {
           return llvm::isAlnum(c) || c == '_' || c == '$' || c == '.';
         });
}

bool syntax::isReserved(StringRef name) {
  static constexpr llvm::StringLiteral words[] = {
      "self",  "mu",     "back", "scheme", "witness", "builtin", "forall",
      "index", "none",   "bf16", "tf32",   "complex", "memref",  "tensor",
      "tuple", "vector", "f16",  "f32",    "f64",     "f80",     "f128"};
  if (llvm::is_contained(words, name) || name.ends_with("..."))
    return true;
  // The small floats, such as f8E5M2.
  if (name.starts_with("f") && name.substr(2).starts_with("E"))
    return true;
  return (name.consume_front("i") || name.consume_front("si") ||
          name.consume_front("ui")) &&
         !name.empty() && llvm::all_of(name, llvm::isDigit);
}

void Printer::printString(StringRef text) {
  os << '"';
  if (printer)
    llvm::printEscapedString(text, os);
  else
    os << text;
  os << '"';
}

void Printer::printName(StringAttr name) {
  if (isIdentifier(name))
    os << name.getValue();
  else
    printString(name);
}

void Printer::printVariable(StringAttr name) {
  if (isReserved(name) || (printer && isHideableKeyword(name)))
    printString(name);
  else
    printName(name);
}

void Printer::printSymbol(StringAttr name) {
  os << '@';
  printName(name);
}

//===----------------------------------------------------------------------===//
// Types
//===----------------------------------------------------------------------===//

/// Prints an alias or an ellipsis in place of `type`, if one is called for.
bool Printer::printShortened(Type type) {
  // While MLIR collects aliases this succeeds, and visits each type once.
  if (printer)
    return succeeded(printer->printAlias(type));
  if (budget == 0) {
    os << "...";
    return true;
  }
  --budget;
  return false;
}

void Printer::printType(Type type) {
  if (!printShortened(type))
    printNode(type);
}

void Printer::printAtom(Type type) {
  if (printShortened(type))
    return;
  bool needsParentheses = isa<FnType>(type);
  os << (needsParentheses ? "(" : "");
  printNode(type);
  os << (needsParentheses ? ")" : "");
}

void Printer::printTypes(TypeRange types) {
  llvm::ListSeparator comma;
  for (Type type : types) {
    bool isLast = !printer && budget == 0;
    os << comma;
    printType(type);
    if (isLast)
      break;
  }
}

void Printer::printArguments(ArrayRef<Type> types) {
  if (types.empty())
    return;
  os << '<';
  printTypes(types);
  os << '>';
}

void Printer::printFields(RecordType record) {
  if (Type tail = record.getTail()) {
    printType(tail);
    os << " | ";
  }
  llvm::ListSeparator comma;
  for (auto [label, field] :
       llvm::zip_equal(record.getLabels(), record.getFields())) {
    os << comma;
    printName(label);
    os << ": ";
    printType(field);
  }
}

void Printer::printForeign(Type type) {
  // Its parentheses would read as a tuple.
  bool needsEscape = isa<FunctionType, GraphType>(type);
  os << (needsEscape ? "builtin<" : "");
  if (printer) {
    printer->printType(type);
  } else if (auto tuple = dyn_cast<TupleType>(type)) {
    os << "tuple<";
    printTypes(tuple.getTypes());
    os << '>';
  } else {
    os << type;
  }
  os << (needsEscape ? ">" : "");
}

void Printer::printNode(Type type) {
  if (isa<UnknownType>(type)) {
    os << '?';
  } else if (isa<SelfType>(type)) {
    os << "self";
  } else if (auto variable = dyn_cast<VarType>(type)) {
    printVariable(variable.getName());
  } else if (auto function = dyn_cast<FnType>(type)) {
    printAtom(function.getArgument());
    os << " -> ";
    printType(function.getResult());
  } else if (auto product = dyn_cast<ProductType>(type)) {
    os << '(';
    printTypes(product.getElements());
    os << (product.getElements().size() == 1 ? ",)" : ")");
  } else if (auto named = dyn_cast<ConType>(type)) {
    printSymbol(named.getName());
    printArguments(named.getArguments());
  } else if (auto application = dyn_cast<AppType>(type)) {
    auto variable = dyn_cast<VarType>(application.getHead());
    if (isa<ComplexType>(application.getHead()))
      os << "complex";
    else if (variable && isHideableKeyword(variable.getName()))
      printString(variable.getName());
    else
      printAtom(application.getHead());
    printArguments(application.getArguments());
  } else if (auto record = dyn_cast<RecordType>(type)) {
    os << '{';
    printFields(record);
    os << '}';
  } else if (auto recursive = dyn_cast<MuType>(type)) {
    os << "mu";
    printArguments(recursive.getBody());
  } else if (auto back = dyn_cast<BackType>(type)) {
    os << "back<" << back.getDepth() << '>';
  } else if (auto scheme = dyn_cast<SchemeType>(type)) {
    os << "scheme<";
    printScheme(scheme);
    os << '>';
  } else if (auto witness = dyn_cast<WitnessType>(type)) {
    os << "witness<";
    printConstraint(witness.getConstraint());
    os << '>';
  } else if (!printClientNode(type)) {
    printForeign(type);
  }
}

//===----------------------------------------------------------------------===//
// Constraints, schemes and witnesses
//===----------------------------------------------------------------------===//

void Printer::printConstraint(ConstraintAttr constraint) {
  ArrayRef<Type> types = constraint.getTypes();
  switch (constraint.getKind()) {
  case ConstraintKind::Class:
    printSymbol(constraint.getName());
    return printArguments(types);
  case ConstraintKind::Overload:
    printSymbol(constraint.getName());
    os << " :: ";
    printAtom(types[0]);
    os << " -> ";
    return printType(types[1]);
  case ConstraintKind::Subtype:
    printType(types[0]);
    os << (spelling == Balanced ? " to " : " <: ");
    return printType(types[1]);
  case ConstraintKind::Match:
    printType(types[0]);
    os << " matches ";
    return printType(types[1]);
  case ConstraintKind::Selects:
    printType(types[0]);
    os << " selects ";
    printType(types[1]);
    os << " : ";
    return printType(types[2]);
  case ConstraintKind::Size:
    printType(types[0]);
    os << ' '
       << (spelling == Balanced && constraint.getName() == "<="
               ? "at_most"
               : constraint.getName().getValue())
       << ' ';
    return printType(types[1]);
  case ConstraintKind::Has:
  case ConstraintKind::Lacks:
  case ConstraintKind::Varies:
    printType(types[0]);
    os << ' ' << stringifyConstraintKind(constraint.getKind()) << ' ';
    printName(constraint.getName());
    if (types.size() > 1) {
      os << ": ";
      printType(types[1]);
    }
  }
}

void Printer::printConstraints(ArrayRef<ConstraintAttr> constraints) {
  os << '(';
  llvm::interleaveComma(constraints, os, [&](ConstraintAttr constraint) {
    printConstraint(constraint);
  });
  os << ')';
}

void Printer::printScheme(SchemeType scheme, SchemeUse use) {
  ArrayRef<ConstraintAttr> constraints = scheme.getConstraints();
  if (scheme.getVariables() !=
      ArrayRef(getDefaultVariables(constraints, scheme.getBody(), use))) {
    os << "forall [";
    llvm::interleaveComma(scheme.getVariables(), os,
                          [&](StringAttr name) { printVariable(name); });
    os << "] ";
  }
  if (!constraints.empty() && spelling == Plain) {
    printConstraints(constraints);
    os << " => ";
  }
  if (use == SchemeUse::Instance)
    printConstraint(cast<WitnessType>(scheme.getBody()).getConstraint());
  else
    printType(scheme.getBody());
  if (!constraints.empty() && spelling == Balanced) {
    os << " where ";
    printConstraints(constraints);
  }
}

void Printer::printWitness(WitnessAttr witness, ConstraintAttr implied) {
  assert(printer && "witnesses are not abbreviated");
  if (failed(printer->printAlias(witness)))
    printRule(witness, implied);
}

void Printer::printRule(WitnessAttr witness, ConstraintAttr implied) {
  WitnessKind kind = witness.getKind();
  os << stringifyWitnessKind(kind);
  if (StringAttr symbol = witness.getSymbol()) {
    os << ' ';
    printSymbol(symbol);
  }
  printArguments(witness.getTypeArguments());
  if (witness.getIndex() || kind == WitnessKind::Param ||
      kind == WitnessKind::Super || kind == WitnessKind::Transport)
    os << ' ' << witness.getIndex();
  if (!witness.getPremises().empty()) {
    os << '(';
    llvm::interleaveComma(witness.getPremises(), os,
                          [&](WitnessAttr premise) { printWitness(premise); });
    os << ')';
  }
  if (witness.getConclusion() != implied) {
    os << " : ";
    printConstraint(witness.getConclusion());
  }
}

/// How many nodes of a type a message shows.
static constexpr unsigned messageBudget = 64;

std::string subtype::describe(Type type) {
  std::string text;
  llvm::raw_string_ostream os(text);
  Printer printer(os, messageBudget);
  if (auto scheme = dyn_cast<SchemeType>(type))
    printer.printScheme(scheme);
  else
    printer.printType(type);
  return text;
}

std::string subtype::describe(ConstraintAttr constraint) {
  std::string text;
  llvm::raw_string_ostream os(text);
  Printer(os, messageBudget).printConstraint(constraint);
  return text;
}
