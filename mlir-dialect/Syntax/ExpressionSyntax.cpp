//===- ExpressionSyntax.cpp - Parsing and printing let and match ----------===//

#include "mlir-dialect/Syntax/OpSyntax.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::syntax;
using Delimiter = AsmParser::Delimiter;

ParseResult LetOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser);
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
        return parser.parseRegion(*state.addRegion(), arguments);
      }))
    return failure();
  if (!llvm::all_of(signatures, llvm::IsaPred<UnitAttr>))
    state.addAttribute("signatures", builder.getArrayAttr(signatures));
  return failure(p.parseAnnotations(signatures.size(), state.types) ||
                 parseOtherAttributes(parser, state));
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
    p.printBlocks(binding);
  }
  p.printEnd(*this);
}

ParseResult MatchOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser);
  OpAsmParser::UnresolvedOperand scrutinee;
  Type type;
  if (p.parseOperand(scrutinee, type) ||
      parser.resolveOperand(scrutinee, type, state.operands))
    return failure();

  SmallVector<Attribute> also, constructors;
  if (p.accept("also")) {
    if (parser.parseCommaSeparatedList(Delimiter::Square,
                                       [&] { return p.parseNameInto(also); }))
      return failure();
    state.addAttribute("also", parser.getBuilder().getArrayAttr(also));
  }
  while (p.accept("case"))
    if (p.parseNameInto(constructors) || p.parseRegion(*state.addRegion()))
      return failure();
  state.addAttribute("constructors",
                     parser.getBuilder().getArrayAttr(constructors));
  return failure((p.accept("default") && p.parseRegion(*state.addRegion())) ||
                 p.parseAnnotation(state.types.emplace_back()) ||
                 parseOtherAttributes(parser, state));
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
