//===- OpSyntax.cpp - Pieces that the ops' syntax shares ------------------===//

#include "mlir-dialect/Syntax/OpSyntax.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::syntax;
using Delimiter = AsmParser::Delimiter;

//===----------------------------------------------------------------------===//
// OpParser
//===----------------------------------------------------------------------===//

bool OpParser::accept(StringRef keyword) {
  return succeeded(parser.parseOptionalKeyword(keyword));
}

ParseResult OpParser::parseAnnotation(Type &type) {
  if (succeeded(parser.parseOptionalColon()))
    return parseType(type);
  type = UnknownType::get(parser.getContext());
  return success();
}

ParseResult OpParser::parseOperand() {
  OpAsmParser::UnresolvedOperand operand;
  Type type;
  return failure(parser.parseOperand(operand) || parseAnnotation(type) ||
                 parser.resolveOperand(operand, type, state.operands));
}

ParseResult OpParser::parseOperands() {
  return parser.parseCommaSeparatedList(Delimiter::OptionalParen,
                                        [&] { return parseOperand(); });
}

ParseResult OpParser::parseNamedOperands(StringRef attribute) {
  SmallVector<Attribute> names;
  if (parser.parseCommaSeparatedList(Delimiter::Paren, [&]() -> ParseResult {
        StringAttr name;
        if (parseName(name) || parser.parseEqual())
          return failure();
        names.push_back(name);
        return parseOperand();
      }))
    return failure();
  state.addAttribute(attribute, parser.getBuilder().getArrayAttr(names));
  return success();
}

ParseResult OpParser::parseWitnessOperands() {
  return accept("using") ? parseOperands() : ParseResult(success());
}

ParseResult OpParser::parseResult() {
  return parseAnnotation(state.types.emplace_back());
}

ParseResult OpParser::parseResults(size_t count) {
  if (succeeded(parser.parseOptionalColon()))
    return parseTypes(Delimiter::None, state.types);
  state.types.assign(count, UnknownType::get(parser.getContext()));
  return success();
}

ParseResult OpParser::parseBlockArguments(Arguments &arguments) {
  return parser.parseCommaSeparatedList(Delimiter::OptionalParen, [&] {
    OpAsmParser::Argument &argument = arguments.emplace_back();
    return failure(
        parser.parseOperand(argument.ssaName, /*allowResultNumber=*/false) ||
        parser.parseOptionalLocationSpecifier(argument.sourceLoc) ||
        parseAnnotation(argument.type));
  });
}

ParseResult OpParser::parseRegion(const Arguments &arguments) {
  return parser.parseRegion(*state.addRegion(), arguments);
}

ParseResult OpParser::parseRegion() {
  Arguments arguments;
  return failure(parseBlockArguments(arguments) || parseRegion(arguments));
}

ParseResult OpParser::parseNameAttr(StringRef attribute) {
  StringAttr name;
  if (parseName(name))
    return failure();
  state.addAttribute(attribute, name);
  return success();
}

ParseResult OpParser::parseSymbolAttr(StringRef attribute) {
  StringAttr name;
  if (parser.parseSymbolName(name))
    return failure();
  state.addAttribute(attribute, FlatSymbolRefAttr::get(name));
  return success();
}

ParseResult OpParser::parseTypeAttr(StringRef attribute) {
  Type type;
  if (parseType(type))
    return failure();
  state.addAttribute(attribute, TypeAttr::get(type));
  return success();
}

ParseResult OpParser::parseTypesAttr(StringRef attribute, Delimiter delimiter) {
  SmallVector<Type> types;
  if (parseTypes(delimiter, types))
    return failure();
  state.addAttribute(attribute, parser.getBuilder().getTypeArrayAttr(types));
  return success();
}

ParseResult OpParser::parseSchemeAttr(StringRef attribute, SchemeUse use) {
  SchemeType scheme;
  if (parseScheme(scheme, use))
    return failure();
  state.addAttribute(attribute, TypeAttr::get(scheme));
  return success();
}

ParseResult OpParser::parseWitnessesAttr(StringRef attribute) {
  SmallVector<Attribute> witnesses;
  if (parser.parseCommaSeparatedList(Delimiter::Square, [&] {
        WitnessAttr witness;
        ParseResult result = parseWitness(witness);
        witnesses.push_back(witness);
        return result;
      }))
    return failure();
  state.addAttribute(attribute, parser.getBuilder().getArrayAttr(witnesses));
  return success();
}

ParseResult OpParser::parseOtherAttributes() {
  return parser.parseOptionalAttrDictWithKeyword(state.attributes);
}

//===----------------------------------------------------------------------===//
// OpPrinter
//===----------------------------------------------------------------------===//

void OpPrinter::printAnnotation(Type type) {
  if (isa<UnknownType>(type))
    return;
  printer << " : ";
  printType(type);
}

void OpPrinter::printOperand(Value value) {
  printer.printOperand(value);
  printAnnotation(value.getType());
}

void OpPrinter::printOperands(ValueRange values) {
  printer << '(';
  llvm::interleaveComma(values, printer,
                        [&](Value value) { printOperand(value); });
  printer << ')';
}

void OpPrinter::printNamedOperands(ArrayAttr names, ValueRange values) {
  printer << '(';
  llvm::interleaveComma(llvm::zip(names, values), printer, [&](auto entry) {
    printName(cast<StringAttr>(std::get<0>(entry)));
    printer << " = ";
    printOperand(std::get<1>(entry));
  });
  printer << ')';
}

void OpPrinter::printWitnessOperands(ValueRange values) {
  if (values.empty())
    return;
  printer << " using ";
  printOperands(values);
}

void OpPrinter::printBlockArguments(Region &region) {
  if (region.getNumArguments() == 0)
    return;
  printer << '(';
  llvm::interleaveComma(
      region.getArguments(), printer, [&](BlockArgument argument) {
        printer.printRegionArgument(argument, {}, /*omitType=*/true);
        if (!isa<UnknownType>(argument.getType())) {
          printer << ": ";
          printType(argument.getType());
        }
      });
  printer << ')';
}

void OpPrinter::printBody(Region &region) {
  printer << ' ';
  printer.printRegion(region, /*printEntryBlockArgs=*/false);
}

void OpPrinter::printRegion(Region &region) {
  printBlockArguments(region);
  printBody(region);
}

void OpPrinter::printTypesAttr(ArrayAttr types) {
  printTypes(llvm::to_vector(types.getAsValueRange<TypeAttr>()));
}

void OpPrinter::printWitnessesAttr(ArrayAttr witnesses) {
  printer << '[';
  llvm::interleaveComma(witnesses.getAsRange<WitnessAttr>(), printer,
                        [&](WitnessAttr witness) { printWitness(witness); });
  printer << ']';
}

void OpPrinter::printOtherAttributes(Operation *op) {
  printer.printOptionalAttrDictWithKeyword(
      op->getRawDictionaryAttrs().getValue());
}

void OpPrinter::printEnd(Operation *op) {
  if (!llvm::all_of(op->getResultTypes(), llvm::IsaPred<UnknownType>)) {
    printer << " : ";
    printTypes(op->getResultTypes());
  }
  printOtherAttributes(op);
}
