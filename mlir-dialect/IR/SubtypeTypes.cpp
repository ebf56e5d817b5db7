//===- SubtypeTypes.cpp - Types, constraints and witnesses ----------------===//

#include "lib/Support/Sizes.h"
#include "mlir-dialect/Syntax/KeywordScope.h"
#include "mlir-dialect/Syntax/Syntax.h"

#include "mlir/IR/DialectImplementation.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace subtype;
using syntax::Parser;
using syntax::Printer;

#include "subtype/SubtypeEnums.cpp.inc"
#include "subtype/SubtypeTypeInterfaces.cpp.inc"

#define GET_ATTRDEF_CLASSES
#include "subtype/SubtypeAttributes.cpp.inc"

#define GET_TYPEDEF_CLASSES
#include "subtype/SubtypeTypes.cpp.inc"

void SubtypeDialect::registerAttributes() {
  addAttributes<
#define GET_ATTRDEF_LIST
#include "subtype/SubtypeAttributes.cpp.inc"
      >();
}

void SubtypeDialect::registerTypes() {
  addTypes<
#define GET_TYPEDEF_LIST
#include "subtype/SubtypeTypes.cpp.inc"
      >();
}

//===----------------------------------------------------------------------===//
// Invariants
//===----------------------------------------------------------------------===//

LogicalResult RecordType::verify(function_ref<InFlightDiagnostic()> emitError,
                                 ArrayRef<StringAttr> labels,
                                 ArrayRef<Type> fields, Type tail) {
  if (labels.size() != fields.size())
    return emitError() << "a record needs one type for each label";
  for (size_t i = 1; i < labels.size(); ++i)
    if (labels[i - 1].getValue() >= labels[i].getValue())
      return emitError()
             << "the labels of a record must be sorted and distinct";
  if (isa_and_present<RecordType>(tail) || (tail && labels.empty()))
    return emitError()
           << "a record must add fields to a tail that is no record";
  return success();
}

LogicalResult MuType::verify(function_ref<InFlightDiagnostic()> emitError,
                             Type body) {
  // Unfolding `mu<back<0>>` would never reach a constructor.
  unsigned binders = 1;
  for (; auto inner = dyn_cast<MuType>(body); ++binders)
    body = inner.getBody();
  if (auto back = dyn_cast<BackType>(body); back && back.getDepth() < binders)
    return emitError() << "a recursive type must recur below a constructor";
  return success();
}

LogicalResult SchemeType::verify(function_ref<InFlightDiagnostic()> emitError,
                                 ArrayRef<StringAttr> variables,
                                 ArrayRef<ConstraintAttr> constraints,
                                 Type body) {
  llvm::SmallDenseSet<StringAttr, 8> seen;
  for (StringAttr variable : variables)
    if (!seen.insert(variable).second)
      return emitError() << "variable '" << variable.getValue()
                         << "' is quantified twice";
  return success();
}

ConstraintAttr ConstraintAttr::getSubtype(Type from, Type to) {
  return get(from.getContext(), ConstraintKind::Subtype, {}, {from, to});
}

ConstraintAttr ConstraintAttr::getMatch(Type type, Type target) {
  return get(type.getContext(), ConstraintKind::Match, {}, {type, target});
}

LogicalResult
ConstraintAttr::verify(function_ref<InFlightDiagnostic()> emitError,
                       ConstraintKind kind, StringAttr name,
                       ArrayRef<Type> types) {
  using enum ConstraintKind;
  bool isNamed = kind != Subtype && kind != Match && kind != Selects;
  size_t count = kind == Selects ? 3 : 2;
  if (kind == Lacks || kind == Varies)
    count = 1;
  if (isNamed != bool(name) || (kind != Class && types.size() != count) ||
      (kind == Size && !findSizeRelation(name)) ||
      (kind == Selects &&
       !(isa<ProductType>(types[0]) && isa<OperationType>(types[1]) &&
         isa<FnType>(types[2]))))
    return emitError() << "malformed '" << stringifyConstraintKind(kind)
                       << "' constraint";
  if (kind == Match && !isa<ConType>(types[1]))
    return emitError() << "only a named type can be matched";
  if (kind == Varies &&
      name.getValue().find_first_not_of("+-=") != StringRef::npos)
    return emitError() << "a variance is '+', '-' or '='";
  return success();
}

LogicalResult WitnessAttr::verify(function_ref<InFlightDiagnostic()> emitError,
                                  WitnessKind kind, ConstraintAttr conclusion,
                                  ArrayRef<WitnessAttr> premises,
                                  StringAttr symbol,
                                  ArrayRef<Type> typeArguments,
                                  unsigned index) {
  using enum WitnessKind;
  if (!symbol && (kind == Coercion || kind == Instance || kind == Overload ||
                  kind == Promotion))
    return emitError() << "rule '" << stringifyWitnessKind(kind)
                       << "' needs a symbol";
  if (kind == Abstract && !llvm::all_of(typeArguments, llvm::IsaPred<VarType>))
    return emitError() << "rule 'abstract' binds only variables";
  return success();
}

//===----------------------------------------------------------------------===//
// Syntax outside this dialect's ops
//===----------------------------------------------------------------------===//

/// Prints `<...>` around whatever `print` does.
static void printBracketed(AsmPrinter &printer,
                           function_ref<void(Printer &)> print) {
  Printer compact(printer, Printer::Balanced);
  printer << '<';
  print(compact);
  printer << '>';
}

/// Parses `<...>` as the type `Class`. Only a scheme introduces its variables,
/// so in any other type `i<a>` may apply one from elsewhere.
template <typename Class>
static Type parseBracketed(AsmParser &parser) {
  syntax::KeywordScope scope(parser.getCurrentLocation().getPointer());
  Parser::Keywords keywords = Parser::Keywords::Hidden;
  if (std::is_same_v<Class, SizedType>)
    keywords = Parser::Keywords::Visible;
  else if (std::is_same_v<Class, SchemeType>)
    keywords = Parser::Keywords::AsInScope;
  return Parser(parser, keywords).parseBracketed(Class::getMnemonic());
}

#define SUBTYPE_TYPE_SYNTAX(Class, printBody)                                  \
  Type Class::parse(AsmParser &parser) {                                       \
    return parseBracketed<Class>(parser);                                      \
  }                                                                            \
  void Class::print(AsmPrinter &printer) const {                               \
    printBracketed(printer, [&](Printer &compact) { printBody; });             \
  }

SUBTYPE_TYPE_SYNTAX(VarType, compact.printName(getName()))
SUBTYPE_TYPE_SYNTAX(FnType, compact.printNode(*this))
SUBTYPE_TYPE_SYNTAX(ProductType, compact.printTypes(getElements()))
SUBTYPE_TYPE_SYNTAX(ConType, compact.printNode(*this))
SUBTYPE_TYPE_SYNTAX(AppType, compact.printNode(*this))
SUBTYPE_TYPE_SYNTAX(RecordType, compact.printFields(*this))
SUBTYPE_TYPE_SYNTAX(MuType, compact.printType(getBody()))
SUBTYPE_TYPE_SYNTAX(BackType, printer << getDepth())
SUBTYPE_TYPE_SYNTAX(SchemeType, compact.printScheme(*this))
SUBTYPE_TYPE_SYNTAX(WitnessType, compact.printConstraint(getConstraint()))
SUBTYPE_TYPE_SYNTAX(VariadicType, compact.printType(getElement()))
SUBTYPE_TYPE_SYNTAX(RegionType, compact.printRegionType(*this))
SUBTYPE_TYPE_SYNTAX(OperationType, compact.printOperationType(*this))
SUBTYPE_TYPE_SYNTAX(NumberType, compact.printNode(*this))
SUBTYPE_TYPE_SYNTAX(SizeType, compact.printNode(*this))
SUBTYPE_TYPE_SYNTAX(AttributeType, compact.printName(getAttributeName()))
SUBTYPE_TYPE_SYNTAX(SizedType, compact.printSized(*this))

#undef SUBTYPE_TYPE_SYNTAX

Attribute ConstraintAttr::parse(AsmParser &parser, Type) {
  ConstraintAttr constraint;
  if (parser.parseLess() || Parser(parser).parseConstraint(constraint) ||
      parser.parseGreater())
    return {};
  return constraint;
}

void ConstraintAttr::print(AsmPrinter &printer) const {
  printBracketed(printer,
                 [&](Printer &compact) { compact.printConstraint(*this); });
}

Attribute WitnessAttr::parse(AsmParser &parser, Type) {
  WitnessAttr witness;
  if (parser.parseLess() || Parser(parser).parseWitness(witness) ||
      parser.parseGreater())
    return {};
  return witness;
}

void WitnessAttr::print(AsmPrinter &printer) const {
  printBracketed(printer, [&](Printer &compact) { compact.printRule(*this); });
}
