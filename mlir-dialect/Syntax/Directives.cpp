//===- Directives.cpp - Custom directives of the ops' formats -------------===//

#include "mlir-dialect/Syntax/Directives.h"
#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir-dialect/Syntax/OpSyntax.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::syntax;
using Delimiter = AsmParser::Delimiter;

//===----------------------------------------------------------------------===//
// Names
//===----------------------------------------------------------------------===//

ParseResult syntax::parseName(OpAsmParser &parser, StringAttr &name) {
  return Parser(parser).parseName(name);
}

void syntax::printName(OpAsmPrinter &printer, Operation *, StringAttr name) {
  Printer(printer).printName(name);
}

ParseResult syntax::parseQuotedName(OpAsmParser &parser, StringAttr &name) {
  return parseName(parser, name);
}

void syntax::printQuotedName(OpAsmPrinter &printer, Operation *,
                             StringAttr name) {
  printer.printString(name);
}

ParseResult syntax::parseVisibility(OpAsmParser &parser,
                                    StringAttr &visibility) {
  NamedAttrList parsed;
  if (succeeded(impl::parseOptionalVisibilityKeyword(parser, parsed)))
    visibility = cast<StringAttr>(parsed.begin()->getValue());
  return success();
}

void syntax::printVisibility(OpAsmPrinter &printer, Operation *,
                             StringAttr visibility) {
  if (visibility)
    printer << ' ' << visibility.getValue();
}

//===----------------------------------------------------------------------===//
// Types and schemes
//===----------------------------------------------------------------------===//

ParseResult syntax::parseCompactType(OpAsmParser &parser, Type &type) {
  return OpParser(parser).parseType(type);
}

ParseResult syntax::parseCompactType(OpAsmParser &parser, TypeAttr &type) {
  return OpParser(parser).parseTypeAttr(type);
}

void syntax::printCompactType(OpAsmPrinter &printer, Operation *, Type type) {
  Printer(printer).printType(type);
}

void syntax::printCompactType(OpAsmPrinter &printer, Operation *,
                              TypeAttr type) {
  Printer(printer).printType(type.getValue());
}

ParseResult syntax::parseFieldTypes(OpAsmParser &parser, ArrayAttr &types) {
  return OpParser(parser).parseTypesAttr(Delimiter::OptionalParen, types);
}

void syntax::printFieldTypes(OpAsmPrinter &printer, Operation *,
                             ArrayAttr types) {
  if (types.empty())
    return;
  printer << '(';
  OpPrinter(printer).printTypesAttr(types);
  printer << ')';
}

ParseResult syntax::parseValueScheme(OpAsmParser &parser, TypeAttr &scheme) {
  return OpParser(parser).parseSchemeAttr(scheme);
}

void syntax::printValueScheme(OpAsmPrinter &printer, Operation *,
                              TypeAttr scheme) {
  Printer(printer).printScheme(cast<SchemeType>(scheme.getValue()));
}

ParseResult syntax::parseMethodScheme(OpAsmParser &parser, TypeAttr &scheme) {
  return OpParser(parser).parseSchemeAttr(scheme, SchemeUse::Method);
}

void syntax::printMethodScheme(OpAsmPrinter &printer, Operation *,
                               TypeAttr scheme) {
  Printer(printer).printScheme(cast<SchemeType>(scheme.getValue()),
                               SchemeUse::Method);
}

ParseResult syntax::parseAnnotation(OpAsmParser &parser, Type &type) {
  return OpParser(parser).parseAnnotation(type);
}

void syntax::printAnnotation(OpAsmPrinter &printer, Operation *, Type type) {
  OpPrinter(printer).printAnnotations(type);
}

ParseResult syntax::parseAnnotations(OpAsmParser &parser, Types &types) {
  return OpParser(parser).parseAnnotations(parser.getNumResults(), types);
}

void syntax::printAnnotations(OpAsmPrinter &printer, Operation *,
                              TypeRange types) {
  OpPrinter(printer).printAnnotations(types);
}

ParseResult syntax::parseCalleeType(OpAsmParser &parser, Type &type) {
  return parseAnnotation(parser, type);
}

void syntax::printCalleeType(OpAsmPrinter &printer, Operation *op, Type type) {
  printAnnotation(printer, op, type);
  if (!isa<UnknownType>(type))
    printer << ' ';
}

//===----------------------------------------------------------------------===//
// Operands and regions
//===----------------------------------------------------------------------===//

ParseResult syntax::parseOperandList(OpAsmParser &parser, Operands &operands,
                                     Types &types) {
  OpParser p(parser);
  return parser.parseCommaSeparatedList(Delimiter::OptionalParen, [&] {
    return p.parseOperand(operands.emplace_back(), types.emplace_back());
  });
}

void syntax::printOperandList(OpAsmPrinter &printer, Operation *,
                              ValueRange operands, TypeRange) {
  OpPrinter p(printer);
  printer << '(';
  llvm::interleaveComma(operands, printer,
                        [&](Value operand) { p.printOperand(operand); });
  printer << ')';
}

ParseResult syntax::parseOptionalOperand(OpAsmParser &parser,
                                         std::optional<Operand> &operand,
                                         Type &type) {
  if (parser.parseOptionalLParen() || succeeded(parser.parseOptionalRParen()))
    return success();
  return failure(OpParser(parser).parseOperand(operand.emplace(), type) ||
                 parser.parseRParen());
}

void syntax::printOptionalOperand(OpAsmPrinter &printer, Operation *op,
                                  Value operand, Type type) {
  if (operand)
    printOperandList(printer, op, operand, type);
}

ParseResult syntax::parseNamedOperands(OpAsmParser &parser, ArrayAttr &names,
                                       Operands &operands, Types &types) {
  OpParser p(parser);
  SmallVector<Attribute> parsed;
  if (parser.parseCommaSeparatedList(Delimiter::Paren, [&] {
        return failure(
            p.parseNameInto(parsed) || parser.parseEqual() ||
            p.parseOperand(operands.emplace_back(), types.emplace_back()));
      }))
    return failure();
  names = parser.getBuilder().getArrayAttr(parsed);
  return success();
}

void syntax::printNamedOperands(OpAsmPrinter &printer, Operation *,
                                ArrayAttr names, ValueRange operands,
                                TypeRange) {
  OpPrinter p(printer);
  printer << '(';
  llvm::interleaveComma(llvm::zip(names, operands), printer, [&](auto entry) {
    p.printName(cast<StringAttr>(std::get<0>(entry)));
    printer << " = ";
    p.printOperand(std::get<1>(entry));
  });
  printer << ')';
}

ParseResult syntax::parseInstance(OpAsmParser &parser, ArrayAttr &typeArguments,
                                  ArrayAttr &witnesses, Operands &operands,
                                  Types &types) {
  OpParser p(parser);
  return failure(
      (p.isAt("<") &&
       p.parseTypesAttr(Delimiter::LessGreater, typeArguments)) ||
      parseOperandList(parser, operands, types) ||
      (p.accept("with") && p.parseWitnessesAttr(witnesses)) ||
      (p.accept("using") && parseOperandList(parser, operands, types)));
}

void syntax::printInstance(OpAsmPrinter &printer, Operation *op,
                           ArrayAttr typeArguments, ArrayAttr witnesses,
                           ValueRange operands, TypeRange) {
  OpPrinter p(printer);
  if (typeArguments) {
    printer << '<';
    p.printTypesAttr(typeArguments);
    printer << '>';
  }
  if (ValueRange inputs = dropWitnesses(operands); !inputs.empty())
    printOperandList(printer, op, inputs, inputs);
  if (witnesses) {
    printer << " with ";
    p.printWitnessesAttr(witnesses);
  }
  if (ValueRange passed = takeWitnesses(operands); !passed.empty()) {
    printer << " using ";
    printOperandList(printer, op, passed, passed);
  }
}

ParseResult syntax::parseBody(OpAsmParser &parser, Region &body) {
  return OpParser(parser).parseRegion(body);
}

void syntax::printBody(OpAsmPrinter &printer, Operation *, Region &body) {
  OpPrinter(printer).printRegion(body);
}

//===----------------------------------------------------------------------===//
// Subtyping
//===----------------------------------------------------------------------===//

ParseResult syntax::parseConversion(OpAsmParser &parser, Type &from, Type &to) {
  OpParser p(parser);
  if (p.parseType(from))
    return failure();
  if (p.accept("to"))
    return p.parseType(to);
  to = std::exchange(from, UnknownType::get(parser.getContext()));
  return success();
}

void syntax::printConversion(OpAsmPrinter &printer, Operation *, Type from,
                             Type to) {
  Printer p(printer);
  if (!isa<UnknownType>(from)) {
    p.printType(from);
    printer << " to ";
  }
  p.printType(to);
}

ParseResult syntax::parseProof(OpAsmParser &parser, Type from, Type to,
                               WitnessAttr &witness) {
  return OpParser(parser).parseWitness(witness,
                                       ConstraintAttr::getSubtype(from, to));
}

void syntax::printProof(OpAsmPrinter &printer, Operation *, Type from, Type to,
                        WitnessAttr witness) {
  Printer(printer).printWitness(witness, ConstraintAttr::getSubtype(from, to));
}
