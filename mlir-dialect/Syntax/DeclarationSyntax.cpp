//===- DeclarationSyntax.cpp - Parsing and printing declarations ----------===//

#include "mlir-dialect/IR/TypeUtilities.h"
#include "mlir-dialect/Syntax/OpSyntax.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::syntax;
using Delimiter = AsmParser::Delimiter;

//===----------------------------------------------------------------------===//
// Shared pieces
//===----------------------------------------------------------------------===//

static void parseVisibility(OpAsmParser &parser, OperationState &state) {
  (void)impl::parseOptionalVisibilityKeyword(parser, state.attributes);
}

static ParseResult parseOwnName(OpAsmParser &parser, OperationState &state) {
  StringAttr name;
  return parser.parseSymbolName(name, "sym_name", state.attributes);
}

/// Parses `private @name`.
static ParseResult parseHeading(OpAsmParser &parser, OperationState &state) {
  parseVisibility(parser, state);
  return parseOwnName(parser, state);
}

/// Parses `private pure @name`.
static ParseResult parseValueHeading(OpAsmParser &parser,
                                     OperationState &state) {
  parseVisibility(parser, state);
  if (succeeded(parser.parseOptionalKeyword("pure")))
    state.addAttribute("pure", parser.getBuilder().getUnitAttr());
  return parseOwnName(parser, state);
}

template <typename OpT>
static void printHeading(OpAsmPrinter &printer, OpT op, StringRef flag = "") {
  if (std::optional<StringRef> visibility = op.getSymVisibility())
    printer << ' ' << *visibility;
  printer << (flag.empty() ? "" : " ") << flag << ' ';
  printer.printSymbolName(op.getSymName());
}

/// Parses `<a, b>`, if it is there, or `<+a, -b, c>` into `variances`.
static ParseResult parseParameters(OpAsmParser &parser, OperationState &state,
                                   std::string *variances = nullptr) {
  Parser p(parser);
  SmallVector<Attribute> names;
  auto parseParameter = [&] {
    if (variances)
      *variances += succeeded(parser.parseOptionalPlus())    ? '+'
                    : succeeded(parser.parseOptionalMinus()) ? '-'
                                                             : '=';
    StringAttr name;
    ParseResult result = p.parseName(name);
    names.push_back(name);
    return result;
  };
  if (!p.isAt("<:") && parser.parseCommaSeparatedList(
                           Delimiter::OptionalLessGreater, parseParameter))
    return failure();
  state.addAttribute("parameters", parser.getBuilder().getArrayAttr(names));
  return success();
}

static void printParameters(OpAsmPrinter &printer, ArrayAttr names,
                            StringRef variances = "") {
  for (auto [position, name] : llvm::enumerate(names)) {
    printer << (position ? ", " : "<")
            << variances.substr(position, 1).trim('=');
    Printer(printer).printVariable(cast<StringAttr>(name));
  }
  printer << (names.empty() ? "" : ">");
}

/// Parses a list of types into `attribute` if `isPresent`, or leaves it empty.
static ParseResult parseBases(OpAsmParser &parser, OperationState &state,
                              StringRef attribute, bool isPresent) {
  if (isPresent)
    return OpParser(parser, state).parseTypesAttr(attribute, Delimiter::None);
  state.addAttribute(attribute, parser.getBuilder().getArrayAttr({}));
  return success();
}

static void printBases(OpAsmPrinter &printer, StringRef lead, ArrayAttr bases) {
  if (bases.empty())
    return;
  printer << ' ' << lead << ' ';
  OpPrinter(printer).printTypesAttr(bases);
}

static ParseResult parseMembers(OpAsmParser &parser, OperationState &state) {
  Region &members = *state.addRegion();
  OptionalParseResult result = parser.parseOptionalRegion(members);
  if (result.has_value() && failed(*result))
    return failure();
  if (members.empty())
    members.emplaceBlock();
  return OpParser(parser, state).parseOtherAttributes();
}

static void printMembers(OpAsmPrinter &printer, Region &members) {
  OpPrinter p(printer);
  if (!members.front().empty())
    p.printBody(members);
  p.printEnd(members.getParentOp());
}

//===----------------------------------------------------------------------===//
// Types
//===----------------------------------------------------------------------===//

ParseResult AbstractOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  std::string variances;
  if (parseHeading(parser, state) || parseParameters(parser, state, &variances))
    return failure();
  state.addAttribute("variances", parser.getBuilder().getStringAttr(variances));
  return failure((succeeded(parser.parseOptionalEqual()) &&
                  p.parseTypeAttr("representation")) ||
                 p.parseOtherAttributes());
}

void AbstractOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  printHeading(printer, *this);
  printParameters(printer, getParameters(), getVariances());
  if (std::optional<Type> representation = getRepresentation()) {
    printer << " = ";
    p.printType(*representation);
  }
  p.printEnd(*this);
}

ParseResult AliasOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  return failure(parseHeading(parser, state) ||
                 parseParameters(parser, state) || parser.parseEqual() ||
                 p.parseTypeAttr("type") || p.parseOtherAttributes());
}

void AliasOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  printHeading(printer, *this);
  printParameters(printer, getParameters());
  printer << " = ";
  p.printType(getType());
  p.printEnd(*this);
}

ParseResult DataOp::parse(OpAsmParser &parser, OperationState &state) {
  if (parseHeading(parser, state) || parseParameters(parser, state))
    return failure();
  bool hasBases = succeeded(parser.parseOptionalColon());
  return failure((hasBases && parser.parseGreater()) ||
                 parseBases(parser, state, "bases", hasBases) ||
                 parseMembers(parser, state));
}

void DataOp::print(OpAsmPrinter &printer) {
  printHeading(printer, *this);
  printParameters(printer, getParameters());
  printBases(printer, ":>", getBases());
  printMembers(printer, getMembers());
}

ParseResult ConstructorOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  return failure(p.parseNameAttr("name") ||
                 p.parseTypesAttr("fields", Delimiter::OptionalParen) ||
                 p.parseOtherAttributes());
}

void ConstructorOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  printer << ' ';
  p.printName(getNameAttr());
  if (!getFields().empty()) {
    printer << '(';
    p.printTypesAttr(getFields());
    printer << ')';
  }
  p.printEnd(*this);
}

ParseResult StructOp::parse(OpAsmParser &parser, OperationState &state) {
  if (parseHeading(parser, state) || parseParameters(parser, state))
    return failure();
  bool hasBases = succeeded(parser.parseOptionalLess());
  return failure(
      (hasBases && parser.parseColon()) ||
      parseBases(parser, state, "bases", hasBases) ||
      parseBases(parser, state, "matches",
                 succeeded(parser.parseOptionalKeyword("matches"))) ||
      parseMembers(parser, state));
}

void StructOp::print(OpAsmPrinter &printer) {
  printHeading(printer, *this);
  printParameters(printer, getParameters());
  printBases(printer, "<:", getBases());
  printBases(printer, "matches", getMatches());
  printMembers(printer, getMembers());
}

ParseResult SelectorOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  return failure(p.parseNameAttr("name") || parser.parseColon() ||
                 p.parseTypeAttr("type") || p.parseOtherAttributes());
}

void SelectorOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  printer << ' ';
  p.printName(getNameAttr());
  printer << " : ";
  p.printType(getType());
  p.printEnd(*this);
}

//===----------------------------------------------------------------------===//
// Classes
//===----------------------------------------------------------------------===//

ParseResult ClassOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  parseVisibility(parser, state);
  StringRef kind = "ordinary";
  (void)parser.parseOptionalKeyword(&kind, {"colour", "variant", "record"});
  state.addAttribute(
      "kind",
      ClassKindAttr::get(parser.getContext(), symbolizeClassKind(kind).value_or(
                                                  ClassKind::Ordinary)));

  SmallVector<ConstraintAttr> supers;
  if (parseOwnName(parser, state) || parseParameters(parser, state) ||
      (p.accept("requires") && p.parseConstraints(supers)))
    return failure();
  state.addAttribute("supers", parser.getBuilder().getArrayAttr(
                                   llvm::to_vector_of<Attribute>(supers)));
  return p.parseOtherAttributes();
}

void ClassOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  printHeading(
      printer, *this,
      getKind() == ClassKind::Ordinary ? "" : stringifyClassKind(getKind()));
  printParameters(printer, getParameters());
  if (!getSupers().empty()) {
    printer << " requires ";
    p.printConstraints(
        llvm::to_vector(getSupers().getAsRange<ConstraintAttr>()));
  }
  p.printEnd(*this);
}

ParseResult MethodOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  return failure(parseHeading(parser, state) || parser.parseColon() ||
                 p.parseSchemeAttr("scheme", SchemeUse::Method) ||
                 (p.accept("fallback") && p.parseSymbolAttr("fallback")) ||
                 p.parseOtherAttributes());
}

void MethodOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  printHeading(printer, *this);
  printer << " : ";
  p.printScheme(getScheme(), SchemeUse::Method);
  if (FlatSymbolRefAttr fallback = getFallbackAttr())
    printer << " fallback " << fallback;
  p.printEnd(*this);
}

ParseResult InstanceOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  NamedAttrList methods;
  if (parseHeading(parser, state) || parser.parseColon() ||
      p.parseSchemeAttr("scheme", SchemeUse::Instance) ||
      parser.parseOptionalAttrDict(methods))
    return failure();
  state.addAttribute("methods", methods.getDictionary(parser.getContext()));
  return failure((p.accept("supers") && p.parseWitnessesAttr("supers")) ||
                 p.parseOtherAttributes());
}

void InstanceOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  printHeading(printer, *this);
  printer << " : ";
  p.printScheme(getScheme(), SchemeUse::Instance);
  printer.printOptionalAttrDict(getMethods().getValue());
  if (ArrayAttr supers = getSupersAttr()) {
    printer << " supers ";
    p.printWitnessesAttr(supers);
  }
  p.printEnd(*this);
}

ParseResult OverloadOp::parse(OpAsmParser &parser, OperationState &state) {
  ArrayAttr instances;
  return failure(
      parseHeading(parser, state) || parser.parseEqual() ||
      parser.parseAttribute(instances, "instances", state.attributes) ||
      OpParser(parser, state).parseOtherAttributes());
}

void OverloadOp::print(OpAsmPrinter &printer) {
  printHeading(printer, *this);
  printer << " = " << getInstances();
  OpPrinter(printer).printEnd(*this);
}

//===----------------------------------------------------------------------===//
// Values
//===----------------------------------------------------------------------===//

ParseResult ExternOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  return failure(parseValueHeading(parser, state) || parser.parseColon() ||
                 p.parseSchemeAttr("scheme") ||
                 (p.accept("link") && p.parseNameAttr("link_name")) ||
                 p.parseOtherAttributes());
}

void ExternOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  printHeading(printer, *this, getPure() ? "pure" : "");
  printer << " : ";
  p.printScheme(getScheme());
  if (std::optional<StringRef> name = getLinkName()) {
    printer << " link ";
    printer.printString(*name);
  }
  p.printEnd(*this);
}

ParseResult DefOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  Arguments arguments;
  return failure(parseValueHeading(parser, state) ||
                 p.parseBlockArguments(arguments) ||
                 (succeeded(parser.parseOptionalColon()) &&
                  p.parseSchemeAttr("signature")) ||
                 (p.accept("inferred") && p.parseSchemeAttr("scheme")) ||
                 p.parseRegion(arguments) || p.parseOtherAttributes());
}

void DefOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  printHeading(printer, *this, getPure() ? "pure" : "");
  p.printBlockArguments(getBody());
  if (std::optional<SchemeType> signature = getSignature()) {
    printer << " : ";
    p.printScheme(*signature);
  }
  if (std::optional<SchemeType> scheme = getScheme()) {
    printer << " inferred ";
    p.printScheme(*scheme);
  }
  p.printBody(getBody());
  p.printEnd(*this);
}

/// The scheme that `(%x: from) -> to` is short for.
static SchemeType getPlainCoercionScheme(Type from, Type to) {
  return getClosedScheme({}, FnType::get(from, to));
}

ParseResult CoercionOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  Arguments arguments;
  if (parseHeading(parser, state) || p.parseBlockArguments(arguments))
    return failure();
  if (arguments.size() == 1 && succeeded(parser.parseOptionalArrow())) {
    Type to;
    if (p.parseType(to))
      return failure();
    state.addAttribute(
        "scheme", TypeAttr::get(getPlainCoercionScheme(arguments[0].type, to)));
  } else if (parser.parseColon() || p.parseSchemeAttr("scheme")) {
    return failure();
  }

  if (arguments.empty() && !p.isAt("{"))
    state.addRegion();
  else if (p.parseRegion(arguments))
    return failure();
  return p.parseOtherAttributes();
}

void CoercionOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  Region &body = getBody();
  printHeading(printer, *this);
  p.printBlockArguments(body);
  Type to = cast<FnType>(getScheme().getBody()).getResult();
  if (body.getNumArguments() == 1 &&
      getScheme() ==
          getPlainCoercionScheme(body.getArgument(0).getType(), to)) {
    printer << " -> ";
    p.printType(to);
  } else {
    printer << " : ";
    p.printScheme(getScheme());
  }
  if (!body.empty())
    p.printBody(body);
  p.printEnd(*this);
}
