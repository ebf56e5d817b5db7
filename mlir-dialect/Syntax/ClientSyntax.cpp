//===- ClientSyntax.cpp - Sizes, and the parts of the schemes of ops ------===//

#include "mlir-dialect/IR/SizedTypes.h"
#include "mlir-dialect/IR/TypeUtilities.h"
#include "mlir-dialect/Syntax/OpSyntax.h"

#include "mlir/AsmParser/AsmParser.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::syntax;
using Delimiter = AsmParser::Delimiter;

/// The type that `keyword<...>` takes sizes for, or null.
static Type getBuiltinPrototype(MLIRContext *context, StringRef keyword) {
  Type element = Float32Type::get(context);
  if (keyword == "i")
    return IntegerType::get(context, 1);
  if (keyword == "si" || keyword == "ui")
    return IntegerType::get(context, 1,
                            keyword == "si" ? IntegerType::Signed
                                            : IntegerType::Unsigned);
  if (keyword == "tensor")
    return RankedTensorType::get(1, element);
  if (keyword == "vector")
    return VectorType::get(1, element);
  return keyword == "memref" ? MemRefType::get(1, element) : nullptr;
}

//===----------------------------------------------------------------------===//
// Parsing
//===----------------------------------------------------------------------===//

/// Whether `text`, which follows `tensor<`, starts with a shape of ours rather
/// than with MLIR's dimensions or an element type.
static bool startsWithShape(const char *text) {
  StringRef token = takeToken(text);
  if (StringRef name = takeName(token.data()); !name.empty())
    return !isReserved(name);
  if (token != "[")
    return token.starts_with("\"");
  // A scalable dimension, as in `vector<[4]xf32>`, has no comma after it.
  for (unsigned open = 1; open != 0 && !token.empty();) {
    token = takeToken(text);
    open += (token == "[") - (token == "]");
  }
  return takeToken(text) == ",";
}

bool Parser::isHidden(StringRef keyword) const {
  if (keyword == "op") {
    // No variable is applied to anything that starts `op<name [`.
    const char *ahead = keyword.end() + 1;
    (void)takeToken(ahead);
    return takeToken(ahead) != "[";
  }
  return isHideableKeyword(keyword) &&
         (keywords == Keywords::AsInScope ? KeywordScope::hides(keyword)
                                          : keywords == Keywords::Hidden);
}

StringRef Parser::peekName() {
  return takeName(parser.getCurrentLocation().getPointer());
}

ParseResult Parser::parseRepeatable(Type &type) {
  // MLIR's lexer takes dots to be part of a name.
  if (StringRef name = peekName(); name.ends_with("...")) {
    StringRef element = name.drop_back(3);
    SMLoc location = parser.getCurrentLocation();
    if (parser.parseKeyword(name))
      return failure();
    type = isReserved(element)
               ? mlir::parseType(element, context)
               : VarType::get(StringAttr::get(context, element));
    if (!type)
      return parser.emitError(location, "expected a type");
  } else if (parseAtom(type)) {
    return failure();
  } else if (auto opaque = dyn_cast<OpaqueType>(type);
             opaque && opaque.getTypeData().ends_with("...")) {
    type = OpaqueType::get(opaque.getDialectNamespace(),
                           opaque.getTypeData().drop_back(3));
  } else if (auto named = dyn_cast<ConType>(type);
             named && named.getArguments().empty() &&
             named.getName().size() > 3 &&
             named.getName().getValue().ends_with("...")) {
    type = ConType::get(
        StringAttr::get(context, named.getName().getValue().drop_back(3)));
  } else if (parser.parseOptionalEllipsis()) {
    return success();
  }
  type = VariadicType::get(context, type);
  return success();
}

OptionalParseResult Parser::parseOptionalSize(Type &type) {
  SMLoc location = parser.getCurrentLocation();
  StringRef name = peekName();
  int64_t value = 0;
  // MLIR would read the variables `true` and `false` as integers.
  if (OptionalParseResult result =
          name.empty() ? parser.parseOptionalInteger(value) : std::nullopt;
      result.has_value()) {
    type = NumberType::get(context, value);
    return result;
  }
  SmallVector<Type> operands;
  if (isAt("[")) {
    if (parseTypes(Delimiter::Square, operands))
      return failure();
    llvm::replace(operands, Type(UnknownType::get(context)),
                  Type(NumberType::get(context, dynamicSize)));
    type = getSize(context, SizeFunction::List, operands);
    return success();
  }

  // The name is that of a variable if a space follows it, or an op's operands.
  if (name.empty() || *name.end() != '(')
    return std::nullopt;
  const char *ahead = name.end() + 1;
  std::optional<SizeFunction> function = findSizeFunction(name);
  if ((!function && name != "dynamic") || takeToken(ahead).starts_with("%"))
    return std::nullopt;
  if (parser.parseKeyword(name))
    return failure();
  if (!function) {
    type = NumberType::get(context, dynamicSize);
    return failure(parser.parseLParen() || parser.parseRParen());
  }
  if (parseTypes(Delimiter::Paren, operands) ||
      !parser.getChecked<SizeType>(location, context,
                                   StringAttr::get(context, name),
                                   ArrayRef(operands)))
    return failure();
  type = getSize(context, *function, operands);
  return success();
}

ParseResult Parser::applyToSizes(SMLoc location, Type &type,
                                 ArrayRef<Type> arguments) {
  std::optional<SizedParts> parts = splitSizedType(type);
  if (!parts ||
      parts->sizes.size() + parts->arguments.size() != arguments.size())
    return parser.emitError(location)
           << "'" << describe(type) << "' cannot take these arguments";
  size_t count = parts->sizes.size();
  type = getSizedType(parts->prototype, arguments.take_front(count),
                      arguments.drop_front(count));
  return success();
}

OptionalParseResult Parser::parseOptionalSizedBuiltin(Type &type) {
  SMLoc location = parser.getCurrentLocation();
  StringRef keyword = peekName();
  Type prototype = getBuiltinPrototype(context, keyword);
  if (!prototype ||
      (isa<ShapedType>(prototype) && !startsWithShape(keyword.end() + 1)))
    return std::nullopt;
  SmallVector<Type, 2> arguments;
  type = prototype;
  return failure(parser.parseKeyword(keyword) || parseArguments(arguments) ||
                 applyToSizes(location, type, arguments));
}

OptionalParseResult Parser::parseOptionalClientAtom(Type &type) {
  StringRef name = peekName();
  if (name.empty() || *name.end() != '<' || name.end()[1] == ':' ||
      name.end()[1] == '=')
    return parseOptionalSize(type);
  if (isHidden(name))
    return std::nullopt;
  if (!llvm::is_contained({"attr", "op", "region"}, name))
    return parseOptionalSizedBuiltin(type);
  return failure(parser.parseKeyword(name) || !(type = parseBracketed(name)));
}

ParseResult Parser::parseOperationType(Type &type) {
  StringAttr name;
  SmallVector<SchemeType> schemes;
  NamedAttrList attributes;
  if (parseName(name) ||
      parser.parseCommaSeparatedList(
          Delimiter::Square,
          [&] { return parseScheme(schemes.emplace_back()); }) ||
      parser.parseOptionalAttrDict(attributes))
    return failure();
  type = OperationType::get(context, name, schemes,
                            attributes.getDictionary(context));
  return success();
}

//===----------------------------------------------------------------------===//
// Printing
//===----------------------------------------------------------------------===//

void Printer::printRegionType(RegionType region) {
  printAtom(region.getArguments());
  os << " -> ";
  printType(region.getResults());
}

void Printer::printOperationType(OperationType operation) {
  printString(operation.getOpName());
  // A message needs no more than the name.
  if (!printer)
    return;
  os << " [";
  llvm::interleaveComma(operation.getSchemes(), os,
                        [&](SchemeType scheme) { printScheme(scheme); });
  os << ']';
  if (!operation.getAttributes().empty()) {
    os << ' ';
    printer->printAttribute(operation.getAttributes());
  }
}

void Printer::printSize(SizeType size) {
  SizeFunction function = getFunction(size);
  const SizeFunctionInfo &info = getInfo(function);
  if (function == SizeFunction::List) {
    os << '[';
    llvm::interleaveComma(size.getOperands(), os, [&](Type dimension) {
      if (dimension == NumberType::get(size.getContext(), dynamicSize))
        os << '?';
      else
        printType(dimension);
    });
    os << ']';
    return;
  }
  if (info.precedence == 0) {
    os << info.name << '(';
    printTypes(size.getOperands());
    os << ')';
    return;
  }
  // Operators group to the left.
  for (auto [position, operand] : llvm::enumerate(size.getOperands())) {
    auto inner = dyn_cast<SizeType>(operand);
    unsigned precedence = inner ? getInfo(getFunction(inner)).precedence : 0;
    bool isLooser = precedence != 0 && precedence < info.precedence + position;
    if (position != 0)
      os << ' ' << info.name << ' ';
    os << (isLooser ? "(" : "");
    printAtom(operand);
    os << (isLooser ? ")" : "");
  }
}

void Printer::printSized(SizedType sized) {
  static constexpr llvm::StringLiteral keywords[] = {
      "i", "si", "ui", "tensor", "vector", "memref"};
  const auto *keyword = llvm::find_if(keywords, [&](StringRef candidate) {
    return getBuiltinPrototype(sized.getContext(), candidate) ==
           sized.getPrototype();
  });
  if (keyword != std::end(keywords))
    os << *keyword;
  else
    printForeign(sized.getPrototype());
  // An alias in the place of a shape would be read as an element type.
  os << '<';
  llvm::interleaveComma(sized.getSizes(), os,
                        [&](Type size) { printNode(size); });
  os << (sized.getArguments().empty() ? "" : ", ");
  printTypes(sized.getArguments());
  os << '>';
}

bool Printer::printClientNode(Type type) {
  if (auto number = dyn_cast<NumberType>(type)) {
    if (number.getValue() == dynamicSize)
      os << "dynamic()";
    else
      os << number.getValue();
  } else if (auto size = dyn_cast<SizeType>(type)) {
    printSize(size);
  } else if (spelling == Balanced &&
             isa<SizedType, AttributeType, RegionType>(type)) {
    // The short form could be read as the application of a variable.
    printer->printType(type);
  } else if (auto sized = dyn_cast<SizedType>(type)) {
    printSized(sized);
  } else if (auto attribute = dyn_cast<AttributeType>(type)) {
    os << "attr<";
    printName(attribute.getAttributeName());
    os << '>';
  } else if (auto variadic = dyn_cast<VariadicType>(type)) {
    auto variable = dyn_cast<VarType>(variadic.getElement());
    os << (variable ? "" : "(");
    printType(variadic.getElement());
    os << (variable ? "..." : ")...");
  } else if (auto region = dyn_cast<RegionType>(type)) {
    os << "region<";
    printRegionType(region);
    os << '>';
  } else if (auto operation = dyn_cast<OperationType>(type)) {
    os << "op<";
    printOperationType(operation);
    os << '>';
  } else {
    return false;
  }
  return true;
}

//===----------------------------------------------------------------------===//
// Declarations
//===----------------------------------------------------------------------===//

ParseResult PromotionOp::parse(OpAsmParser &parser, OperationState &state) {
  OpParser p(parser);
  SmallVector<Attribute> steps;
  auto parseChain = [&]() -> ParseResult {
    Type lower, upper;
    if (p.parseType(lower))
      return failure();
    do {
      if (parser.parseLess() || parser.parseColon() || p.parseType(upper))
        return failure();
      steps.push_back(
          ConstraintAttr::getSubtype(std::exchange(lower, upper), upper));
    } while (p.isAt("<:"));
    return success();
  };
  StringAttr name;
  SmallVector<ConstraintAttr> constraints;
  if (p.parseName(name) || p.parseContext(constraints) ||
      (p.isAt("[")
           ? parser.parseCommaSeparatedList(Delimiter::Square, parseChain)
           : parseChain()))
    return failure();
  // A pass may not load the dialect when it comes to build the op.
  parser.getContext()->getOrLoadDialect(name.getValue().split('.').first);
  Builder &builder = parser.getBuilder();
  state.addAttribute("op_name", name);
  state.addAttribute(
      "constraints",
      builder.getArrayAttr(llvm::to_vector_of<Attribute>(constraints)));
  state.addAttribute("steps", builder.getArrayAttr(steps));
  return parseOtherAttributes(parser, state);
}

void PromotionOp::print(OpAsmPrinter &printer) {
  OpPrinter p(printer);
  printer << ' ';
  printer.printString(getOpName());
  printer << ' ';
  if (!getConstraints().empty()) {
    p.printConstraints(
        llvm::to_vector(getConstraints().getAsRange<ConstraintAttr>()));
    printer << " => ";
  }
  bool isList = getSteps().size() != 1 || getConstraints().empty();
  printer << (isList ? "[" : "");
  Type last;
  for (auto step : getSteps().getAsRange<ConstraintAttr>()) {
    if (step.getTypes()[0] != last) {
      printer << (last ? ", " : "");
      p.printType(step.getTypes()[0]);
    }
    printer << " <: ";
    p.printType(last = step.getTypes()[1]);
  }
  printer << (isList ? "]" : "");
  p.printEnd(*this);
}
