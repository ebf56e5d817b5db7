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
  OpParser p(parser);
  SmallVector<Attribute> names;
  auto parseParameter = [&] {
    if (variances)
      *variances += succeeded(parser.parseOptionalPlus())    ? '+'
                    : succeeded(parser.parseOptionalMinus()) ? '-'
                                                             : '=';
    return p.parseNameInto(names);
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

/// Parses a list of types if `isPresent`, or gives an empty one.
static ParseResult parseBases(OpAsmParser &parser, ArrayAttr &bases,
                              bool isPresent) {
  if (isPresent)
    return OpParser(parser).parseTypesAttr(Delimiter::None, bases);
  bases = parser.getBuilder().getArrayAttr({});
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
  return parseOtherAttributes(parser, state);
}

static void printMembers(OpAsmPrinter &printer, Region &members) {
  OpPrinter p(printer);
  if (!members.front().empty())
    p.printBlocks(members);
  p.printEnd(members.getParentOp());
}

//===----------------------------------------------------------------------===//
// Types
//===----------------------------------------------------------------------===//

ParseResult AbstractOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser);
  std::string variances;
  if (parseHeading(parser, state) || parseParameters(parser, state, &variances))
    return failure();
  state.addAttribute("variances", parser.getBuilder().getStringAttr(variances));
  return failure((succeeded(parser.parseOptionalEqual()) &&
                  p.parseTypeAttr(
                      state.getOrAddProperties<Properties>().representation)) ||
                 parseOtherAttributes(parser, state));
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
  OpParser p(parser);
  return failure(parseHeading(parser, state) ||
                 parseParameters(parser, state) || parser.parseEqual() ||
                 p.parseTypeAttr(state.getOrAddProperties<Properties>().type) ||
                 parseOtherAttributes(parser, state));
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
  KeywordScope scope(parser.getCurrentLocation().getPointer());
  if (parseHeading(parser, state) || parseParameters(parser, state))
    return failure();
  bool hasBases = succeeded(parser.parseOptionalColon());
  return failure((hasBases && parser.parseGreater()) ||
                 parseBases(parser,
                            state.getOrAddProperties<Properties>().bases,
                            hasBases) ||
                 parseMembers(parser, state));
}

void DataOp::print(OpAsmPrinter &printer) {
  printHeading(printer, *this);
  printParameters(printer, getParameters());
  printBases(printer, ":>", getBases());
  printMembers(printer, getMembers());
}

ParseResult StructOp::parse(OpAsmParser &parser, OperationState &state) {
  KeywordScope scope(parser.getCurrentLocation().getPointer());
  auto &properties = state.getOrAddProperties<Properties>();
  if (parseHeading(parser, state) || parseParameters(parser, state))
    return failure();
  bool hasBases = succeeded(parser.parseOptionalLess());
  return failure(
      (hasBases && parser.parseColon()) ||
      parseBases(parser, properties.bases, hasBases) ||
      parseBases(parser, properties.matches,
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

//===----------------------------------------------------------------------===//
// Classes
//===----------------------------------------------------------------------===//

ParseResult ClassOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser);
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
  return parseOtherAttributes(parser, state);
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

ParseResult InstanceOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser);
  auto &properties = state.getOrAddProperties<Properties>();
  NamedAttrList methods;
  if (parseHeading(parser, state) || parser.parseColon() ||
      p.parseSchemeAttr(properties.scheme, SchemeUse::Instance) ||
      parser.parseOptionalAttrDict(methods))
    return failure();
  state.addAttribute("methods", methods.getDictionary(parser.getContext()));
  return failure(
      (p.accept("supers") && p.parseWitnessesAttr(properties.supers)) ||
      parseOtherAttributes(parser, state));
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

//===----------------------------------------------------------------------===//
// Values
//===----------------------------------------------------------------------===//

ParseResult DefOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser);
  auto &properties = state.getOrAddProperties<Properties>();
  Arguments arguments;
  parseVisibility(parser, state);
  if (p.accept("pure"))
    state.addAttribute("pure", parser.getBuilder().getUnitAttr());
  return failure(
      parseOwnName(parser, state) || p.parseBlockArguments(arguments) ||
      (succeeded(parser.parseOptionalColon()) &&
       p.parseSchemeAttr(properties.signature)) ||
      (p.accept("inferred") && p.parseSchemeAttr(properties.scheme)) ||
      parser.parseRegion(*state.addRegion(), arguments) ||
      parseOtherAttributes(parser, state));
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
  p.printBlocks(getBody());
  p.printEnd(*this);
}

/// The scheme that `(%x: from) -> to` is short for.
static SchemeType getPlainCoercionScheme(Type from, Type to) {
  return getClosedScheme({}, FnType::get(from, to));
}

ParseResult CoercionOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser);
  Arguments arguments;
  if (parseHeading(parser, state) || p.parseBlockArguments(arguments))
    return failure();
  if (arguments.size() == 1 && succeeded(parser.parseOptionalArrow())) {
    Type to;
    if (p.parseType(to))
      return failure();
    state.addAttribute(
        "scheme", TypeAttr::get(getPlainCoercionScheme(arguments[0].type, to)));
  } else if (parser.parseColon() ||
             p.parseSchemeAttr(state.getOrAddProperties<Properties>().scheme)) {
    return failure();
  }

  if (arguments.empty() && !p.isAt("{"))
    state.addRegion();
  else if (parser.parseRegion(*state.addRegion(), arguments))
    return failure();
  return parseOtherAttributes(parser, state);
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
    p.printBlocks(body);
  p.printEnd(*this);
}
