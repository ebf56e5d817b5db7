//===- ExpressionSyntax.cpp - Parsing and printing expressions ------------===//

#include "mlir-dialect/IR/OpUtilities.h"
#include "mlir-dialect/IR/TypeUtilities.h"
#include "mlir-dialect/Syntax/OpSyntax.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::syntax;
using Delimiter = AsmParser::Delimiter;

static ParseResult parseEnd(OpParser &p) {
  return failure(p.parseResult() || p.parseOtherAttributes());
}

//===----------------------------------------------------------------------===//
// Instances of schemes
//===----------------------------------------------------------------------===//

/// Parses `<types>(inputs) with [witnesses] using (operands) : type`.
static ParseResult parseInstance(OpParser &p) {
  return failure((p.isAt("<") &&
                  p.parseTypesAttr("type_arguments", Delimiter::LessGreater)) ||
                 p.parseOperands() ||
                 (p.accept("with") && p.parseWitnessesAttr("witnesses")) ||
                 p.parseWitnessOperands() || parseEnd(p));
}

static void printInstance(OpAsmPrinter &printer, InstanceOfOpInterface op) {
  OpPrinter p(printer);
  if (ArrayAttr types = op.getTypeArgumentsAttr()) {
    printer << '<';
    p.printTypesAttr(types);
    printer << '>';
  }
  if (ValueRange inputs = dropWitnesses(op->getOperands()); !inputs.empty())
    p.printOperands(inputs);
  if (ArrayAttr witnesses = op.getWitnessesAttr()) {
    printer << " with ";
    p.printWitnessesAttr(witnesses);
  }
  p.printWitnessOperands(takeWitnesses(op->getOperands()));
  p.printEnd(op);
}

static ParseResult parseMember(OpAsmParser &parser, OperationState &state,
                               StringRef attribute) {
  OpParser p(parser, state);
  return failure(p.parseNameAttr(attribute) || parseInstance(p));
}

static void printMember(OpAsmPrinter &printer, InstanceOfOpInterface op,
                        StringAttr name) {
  printer << ' ';
  OpPrinter(printer).printName(name);
  printInstance(printer, op);
}

ParseResult RefOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  return failure(p.parseSymbolAttr("symbol") || parseInstance(p));
}

void RefOp::print(OpAsmPrinter &printer) {
  printer << ' ';
  printer.printSymbolName(getSymbol());
  printInstance(printer, *this);
}

ParseResult InstantiateOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  return parseInstance(p);
}

void InstantiateOp::print(OpAsmPrinter &printer) {
  printInstance(printer, *this);
}

ParseResult RequireOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  return failure(parser.parseLSquare() || p.parseSchemeAttr("scheme") ||
                 parser.parseRSquare() || parseInstance(p));
}

void RequireOp::print(OpAsmPrinter &printer) {
  printer << " [";
  OpPrinter(printer).printScheme(getScheme());
  printer << ']';
  printInstance(printer, *this);
}

ParseResult ConstructOp::parse(OpAsmParser &parser, OperationState &state) {
  return parseMember(parser, state, "constructor");
}

void ConstructOp::print(OpAsmPrinter &printer) {
  printMember(printer, *this, getConstructorAttr());
}

ParseResult SelectOp::parse(OpAsmParser &parser, OperationState &state) {
  return parseMember(parser, state, "selector");
}

void SelectOp::print(OpAsmPrinter &printer) {
  printMember(printer, *this, getSelectorAttr());
}

ParseResult ExtendOp::parse(OpAsmParser &parser, OperationState &state) {
  return parseMember(parser, state, "label");
}

void ExtendOp::print(OpAsmPrinter &printer) {
  printMember(printer, *this, getLabelAttr());
}

ParseResult GetOp::parse(OpAsmParser &parser, OperationState &state) {
  return parseMember(parser, state, "label");
}

void GetOp::print(OpAsmPrinter &printer) {
  printMember(printer, *this, getLabelAttr());
}

//===----------------------------------------------------------------------===//
// Ops with regions
//===----------------------------------------------------------------------===//

ParseResult LetOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  Builder &builder = parser.getBuilder();
  if (p.accept("recursive"))
    state.addAttribute("recursive", builder.getUnitAttr());

  SmallVector<Attribute> signatures;
  if (parser.parseCommaSeparatedList([&]() -> ParseResult {
        Arguments arguments;
        SchemeType signature;
        if (p.parseBlockArguments(arguments) ||
            (p.accept("signature") && p.parseScheme(signature)))
          return failure();
        signatures.push_back(signature ? Attribute(TypeAttr::get(signature))
                                       : builder.getUnitAttr());
        return p.parseRegion(arguments);
      }))
    return failure();
  if (!llvm::all_of(signatures, llvm::IsaPred<UnitAttr>))
    state.addAttribute("signatures", builder.getArrayAttr(signatures));
  return failure(p.parseResults(signatures.size()) || p.parseOtherAttributes());
}

void LetOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  if (getRecursive())
    printer << " recursive";
  for (auto [position, binding] : llvm::enumerate(getBindings())) {
    printer << (position ? "," : "") << (binding.getNumArguments() ? " " : "");
    p.printBlockArguments(binding);
    ArrayAttr signatures = getSignaturesAttr();
    if (auto signature =
            signatures ? dyn_cast<TypeAttr>(signatures[position]) : nullptr) {
      printer << " signature ";
      p.printScheme(cast<SchemeType>(signature.getValue()));
    }
    p.printBody(binding);
  }
  p.printEnd(*this);
}

ParseResult LambdaOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  return failure(p.parseRegion() || parseEnd(p));
}

void LambdaOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  p.printRegion(getBody());
  p.printEnd(*this);
}

ParseResult DelayOp::parse(OpAsmParser &parser, OperationState &state) {
  return LambdaOp::parse(parser, state);
}

void DelayOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  p.printRegion(getBody());
  p.printEnd(*this);
}

ParseResult IfOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  return failure(p.parseOperand() || p.parseRegion({}) ||
                 parser.parseKeyword("else") || p.parseRegion({}) ||
                 parseEnd(p));
}

void IfOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  printer << ' ';
  p.printOperand(getCondition());
  p.printBody(getThenRegion());
  printer << " else";
  p.printBody(getElseRegion());
  p.printEnd(*this);
}

ParseResult MatchOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  auto parseName = [&](SmallVectorImpl<Attribute> &names) {
    StringAttr name;
    ParseResult result = p.parseName(name);
    names.push_back(name);
    return result;
  };
  if (p.parseOperand())
    return failure();

  SmallVector<Attribute> also, constructors;
  if (p.accept("also")) {
    if (parser.parseCommaSeparatedList(Delimiter::Square,
                                       [&] { return parseName(also); }))
      return failure();
    state.addAttribute("also", parser.getBuilder().getArrayAttr(also));
  }
  while (p.accept("case"))
    if (parseName(constructors) || p.parseRegion())
      return failure();
  state.addAttribute("constructors",
                     parser.getBuilder().getArrayAttr(constructors));
  return failure((p.accept("default") && p.parseRegion()) || parseEnd(p));
}

void MatchOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  printer << ' ';
  p.printOperand(getScrutinee());
  // Otherwise the result's type would read as the operand's.
  if (getCases().empty() && isa<UnknownType>(getScrutinee().getType()))
    printer << " : ?";
  if (ArrayAttr also = getAlsoAttr()) {
    printer << " also [";
    llvm::interleaveComma(also.getAsRange<StringAttr>(), printer,
                          [&](StringAttr name) { p.printName(name); });
    printer << ']';
  }
  for (auto [position, region] : llvm::enumerate(getCases())) {
    if (position < getConstructors().size()) {
      printer << " case ";
      p.printName(cast<StringAttr>(getConstructors()[position]));
    } else {
      printer << " default";
    }
    p.printRegion(region);
  }
  p.printEnd(*this);
}

ParseResult ProgramOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  return failure(p.parseSymbolAttr("class_name") || parser.parseKeyword("as") ||
                 p.parseNameAttr("variable") || p.parseRegion() || parseEnd(p));
}

void ProgramOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  printer << ' ' << getClassNameAttr() << " as ";
  p.printName(getVariableAttr());
  p.printRegion(getBody());
  p.printEnd(*this);
}

ParseResult OpenOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  return failure(p.parseSymbolAttr("class_name") || p.parseOperand() ||
                 parser.parseKeyword("as") || p.parseNameAttr("variable") ||
                 p.parseRegion() || parseEnd(p));
}

void OpenOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  printer << ' ' << getClassNameAttr() << ' ';
  p.printOperand(getPackage());
  printer << " as ";
  p.printName(getVariableAttr());
  p.printRegion(getBody());
  p.printEnd(*this);
}

ParseResult YieldOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  return failure(p.parseOperand() || p.parseOtherAttributes());
}

void YieldOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  printer << ' ';
  p.printOperand(getValue());
  p.printEnd(*this);
}

//===----------------------------------------------------------------------===//
// Plain values
//===----------------------------------------------------------------------===//

ParseResult ConstantOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  Attribute value;
  return failure(parser.parseAttribute(value, "value", state.attributes) ||
                 parser.parseKeyword("to") ||
                 p.parseType(state.types.emplace_back()) ||
                 p.parseOtherAttributes());
}

void ConstantOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  printer << ' ' << getValue() << " to ";
  p.printType(getType());
  p.printOtherAttributes(*this);
}

ParseResult ApplyOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  return failure(p.parseOperand() || p.parseOperands() || parseEnd(p));
}

void ApplyOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  printer << ' ';
  p.printOperand(getCallee());
  if (!isa<UnknownType>(getCallee().getType()))
    printer << ' ';
  p.printOperands(getArguments());
  p.printEnd(*this);
}

ParseResult TupleOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  return failure(p.parseOperands() || parseEnd(p));
}

void TupleOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  p.printOperands(getElements());
  p.printEnd(*this);
}

ParseResult UntupleOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  return failure(
      parser.parseLParen() || p.parseOperand() || parser.parseRParen() ||
      p.parseResults(parser.getNumResults()) || p.parseOtherAttributes());
}

void UntupleOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  p.printOperands(getTuple());
  p.printEnd(*this);
}

ParseResult NewOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  return failure(p.parseNamedOperands("selectors") || parseEnd(p));
}

void NewOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  p.printNamedOperands(getSelectors(), getFields());
  p.printEnd(*this);
}

ParseResult RecordOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  return failure(p.parseNamedOperands("labels") || parseEnd(p));
}

void RecordOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  p.printNamedOperands(getLabels(), getFields());
  p.printEnd(*this);
}

ParseResult RepresentOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  return failure(p.parseTypeAttr("abstract_type") || p.parseOperands() ||
                 parseEnd(p));
}

void RepresentOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  printer << ' ';
  p.printType(getAbstractType());
  p.printOperands(getInput());
  p.printEnd(*this);
}

ParseResult FailOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  std::string message;
  if (parser.parseString(&message))
    return failure();
  state.addAttribute("message", parser.getBuilder().getStringAttr(message));
  return failure(p.parseOperands() || parseEnd(p));
}

void FailOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  printer << ' ';
  printer.printString(getMessage());
  if (getDetail())
    p.printOperands(getDetail());
  p.printEnd(*this);
}

//===----------------------------------------------------------------------===//
// Subtyping
//===----------------------------------------------------------------------===//

/// Parses `%x : from to type`, or `%x : type` if the operand's type is `?`.
static ParseResult parseConversion(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  OpAsmParser::UnresolvedOperand operand;
  Type from = UnknownType::get(parser.getContext()), to;
  if (parser.parseOperand(operand) || parser.parseColon() || p.parseType(to))
    return failure();
  if (p.accept("to")) {
    from = to;
    if (p.parseType(to))
      return failure();
  }
  state.addTypes(to);
  return parser.resolveOperand(operand, from, state.operands);
}

static void printConversion(OpAsmPrinter &printer, Value input, Type type) {
  OpPrinter p(printer);
  printer << ' ';
  p.printOperand(input);
  printer << (isa<UnknownType>(input.getType()) ? " : " : " to ");
  p.printType(type);
}

ParseResult AscribeOp::parse(OpAsmParser &parser, OperationState &state) {
  return failure(parseConversion(parser, state) ||
                 OpParser(parser, state).parseOtherAttributes());
}

void AscribeOp::print(OpAsmPrinter &printer) {
  printConversion(printer, getInput(), getType());
  OpPrinter(printer).printOtherAttributes(*this);
}

ParseResult CoerceOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser, state);
  WitnessAttr witness;
  if (parseConversion(parser, state) || parser.parseKeyword("by") ||
      p.parseWitness(witness, ConstraintAttr::getSubtype(
                                  state.operands[0].getType(), state.types[0])))
    return failure();
  state.addAttribute("witness", witness);
  return failure(p.parseWitnessOperands() || p.parseOtherAttributes());
}

void CoerceOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  printConversion(printer, getInput(), getType());
  printer << " by ";
  p.printWitness(getWitness(),
                 ConstraintAttr::getSubtype(getInput().getType(), getType()));
  p.printWitnessOperands(getWitnessOperands());
  p.printOtherAttributes(*this);
}
