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

ParseResult OpParser::parseNameInto(SmallVectorImpl<Attribute> &names) {
  StringAttr name;
  if (parseName(name))
    return failure();
  names.push_back(name);
  return success();
}

ParseResult OpParser::parseAnnotation(Type &type) {
  if (succeeded(parser.parseOptionalColon()))
    return parseType(type);
  type = UnknownType::get(parser.getContext());
  return success();
}

ParseResult OpParser::parseAnnotations(size_t count,
                                       SmallVectorImpl<Type> &types) {
  if (succeeded(parser.parseOptionalColon()))
    return parseTypes(Delimiter::None, types);
  types.assign(count, UnknownType::get(parser.getContext()));
  return success();
}

ParseResult OpParser::parseOperand(OpAsmParser::UnresolvedOperand &operand,
                                   Type &type) {
  return failure(parser.parseOperand(operand) || parseAnnotation(type));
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

ParseResult OpParser::parseRegion(Region &region) {
  Arguments arguments;
  return failure(parseBlockArguments(arguments) ||
                 parser.parseRegion(region, arguments));
}

ParseResult OpParser::parseTypeAttr(TypeAttr &attribute) {
  Type type;
  if (parseType(type))
    return failure();
  attribute = TypeAttr::get(type);
  return success();
}

ParseResult OpParser::parseTypesAttr(Delimiter delimiter,
                                     ArrayAttr &attribute) {
  SmallVector<Type> types;
  if (parseTypes(delimiter, types))
    return failure();
  attribute = parser.getBuilder().getTypeArrayAttr(types);
  return success();
}

ParseResult OpParser::parseSchemeAttr(TypeAttr &attribute, SchemeUse use) {
  SchemeType scheme;
  if (parseScheme(scheme, use))
    return failure();
  attribute = TypeAttr::get(scheme);
  return success();
}

ParseResult OpParser::parseWitnessesAttr(ArrayAttr &attribute) {
  SmallVector<Attribute> witnesses;
  if (parser.parseCommaSeparatedList(Delimiter::Square, [&] {
        WitnessAttr witness;
        ParseResult result = parseWitness(witness);
        witnesses.push_back(witness);
        return result;
      }))
    return failure();
  attribute = parser.getBuilder().getArrayAttr(witnesses);
  return success();
}

//===----------------------------------------------------------------------===//
// OpPrinter
//===----------------------------------------------------------------------===//

void OpPrinter::printAnnotations(TypeRange types) {
  if (llvm::all_of(types, llvm::IsaPred<UnknownType>))
    return;
  printer << " : ";
  printTypes(types);
}

void OpPrinter::printOperand(Value value) {
  printer.printOperand(value);
  printAnnotations(value.getType());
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

void OpPrinter::printBlocks(Region &region) {
  printer << ' ';
  printer.printRegion(region, /*printEntryBlockArgs=*/false);
}

void OpPrinter::printRegion(Region &region) {
  printBlockArguments(region);
  printBlocks(region);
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

void OpPrinter::printEnd(Operation *op) {
  printAnnotations(op->getResultTypes());
  printer.printOptionalAttrDictWithKeyword(
      op->getRawDictionaryAttrs().getValue());
}
