//===- SyntaxParser.cpp - Parsing types, constraints and witnesses --------===//

#include "lib/Support/Stack.h"
#include "mlir-dialect/IR/SizedTypes.h"
#include "mlir-dialect/IR/TypeUtilities.h"
#include "mlir-dialect/Syntax/KeywordScope.h"
#include "mlir-dialect/Syntax/Syntax.h"

#include "llvm/Support/SaveAndRestore.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::syntax;
using Delimiter = AsmParser::Delimiter;

/// Shared by all parsers, since one starts another through MLIR's.
static thread_local unsigned depth = 0;

/// Whether `text` starts with a parenthesised list that `=>` follows. Telling
/// constraints from a tuple takes unbounded lookahead, which MLIR's lexer
/// lacks.
static bool startsWithContext(const char *text) {
  if (*text != '(')
    return false;
  unsigned open = 0;
  do {
    StringRef token = takeToken(text);
    if (token.empty())
      return false;
    open += (token == "(") - (token == ")");
  } while (open != 0);
  return takeToken(text) == "=>";
}

SmallVector<StringAttr>
syntax::getDefaultVariables(ArrayRef<ConstraintAttr> constraints, Type body,
                            SchemeUse use) {
  llvm::SetVector<StringAttr> names;
  if (use == SchemeUse::Method && !constraints.empty())
    for (Type type : constraints.front().getTypes())
      collectVariables(type, names);
  names.insert_range(getClosedScheme(constraints, body).getVariables());
  return llvm::to_vector(names);
}

bool Parser::isAt(StringRef text) {
  return std::strncmp(parser.getCurrentLocation().getPointer(), text.data(),
                      text.size()) == 0;
}

ParseResult Parser::checkDepth() {
  if (depth > maxIRNesting)
    return parser.emitError(parser.getCurrentLocation())
           << "nesting is deeper than the limit of " << maxIRNesting;
  if (isStackNearlyFull())
    return parser.emitError(parser.getCurrentLocation(),
                            "nesting is too deep for this program's stack");
  return success();
}

ParseResult Parser::parseName(StringAttr &name) {
  std::string text;
  if (parser.parseOptionalKeywordOrString(&text))
    return parser.emitError(parser.getCurrentLocation(), "expected a name");
  name = StringAttr::get(context, text);
  return success();
}

//===----------------------------------------------------------------------===//
// Types
//===----------------------------------------------------------------------===//

ParseResult Parser::parseType(Type &type) {
  // Each arrow nests what follows it, though it has no brackets.
  llvm::SaveAndRestore restore(depth);
  SmallVector<Type, 4> chain;
  do {
    ++depth;
    if (checkDepth() || parseInfix(chain.emplace_back(), 1))
      return failure();
  } while (succeeded(parser.parseOptionalArrow()));
  type = getCurriedType(ArrayRef(chain).drop_back(), chain.back());
  return success();
}

ParseResult Parser::parseTypes(Delimiter delimiter,
                               SmallVectorImpl<Type> &types) {
  return parser.parseCommaSeparatedList(
      delimiter, [&] { return parseType(types.emplace_back()); });
}

ParseResult Parser::parseArguments(SmallVectorImpl<Type> &types) {
  if (isAt("<:") || isAt("<="))
    return success();
  return parseTypes(Delimiter::OptionalLessGreater, types);
}

ParseResult Parser::parseAtom(Type &type) {
  if (succeeded(parser.parseOptionalLParen()))
    return parseParenthesized(type);
  if (succeeded(parser.parseOptionalLBrace()))
    return failure(parseFields(type) || parser.parseRBrace());
  if (OptionalParseResult result = parseOptionalClientAtom(type);
      result.has_value())
    return *result;

  SMLoc location = parser.getCurrentLocation();
  SmallVector<Type, 2> arguments;
  if (parseHead(type) || parseArguments(arguments))
    return failure();
  if (!arguments.empty() && !isa<ConType, VarType, UnknownType>(type)) {
    auto foreign = dyn_cast<TypeConstructorInterface>(type);
    if (!foreign || foreign.getTypeArguments().size() != arguments.size())
      return applyToSizes(location, type, arguments);
  }
  type = getAppliedType(type, arguments);
  return success();
}

/// Parses what follows `(`. A tuple of one element is written `(a,)`.
ParseResult Parser::parseParenthesized(Type &type) {
  SmallVector<Type, 4> elements;
  while (failed(parser.parseOptionalRParen())) {
    if (parseType(elements.emplace_back()))
      return failure();
    if (succeeded(parser.parseOptionalComma()))
      continue;
    if (parser.parseRParen())
      return failure();
    if (elements.size() > 1)
      break;
    type = elements.front();
    return success();
  }
  type = ProductType::get(context, elements);
  return success();
}

ParseResult Parser::parseHead(Type &type) {
  StringAttr name;
  StringRef keyword;
  if (succeeded(parser.parseOptionalQuestion())) {
    type = UnknownType::get(context);
  } else if (succeeded(parser.parseOptionalSymbolName(name))) {
    type = ConType::get(name);
  } else if (succeeded(parser.parseOptionalKeyword("self"))) {
    type = SelfType::get(context);
  } else if (succeeded(parser.parseOptionalKeyword(
                 &keyword,
                 {"mu", "back", "scheme", "witness", "builtin", "complex"}))) {
    type = parseBracketed(keyword);
  } else if (OptionalParseResult result = parser.parseOptionalType(type);
             result.has_value()) {
    return *result;
  } else if (std::string text;
             succeeded(parser.parseOptionalKeywordOrString(&text))) {
    type = VarType::get(StringAttr::get(context, text));
  } else {
    return parser.emitError(parser.getCurrentLocation(), "expected a type");
  }
  return success(bool(type));
}

ParseResult Parser::parseFields(Type &type) {
  SMLoc location = parser.getCurrentLocation();
  SmallVector<StringAttr> labels;
  SmallVector<Type> fields;
  Type tail;
  auto parseField = [&] {
    return failure(parseName(labels.emplace_back()) || parser.parseColon() ||
                   parseType(fields.emplace_back()));
  };

  if (!isAt("}") && !isAt(">")) {
    // A name that `:` follows is a label; anything else starts the tail.
    const char *ahead = location.getPointer();
    (void)takeToken(ahead);
    if (takeToken(ahead) != ":" &&
        (parseType(tail) || parser.parseVerticalBar()))
      return failure();
    if (parser.parseCommaSeparatedList(parseField))
      return failure();
  }
  type = getRecordType(context, labels, fields, tail);
  if (!type)
    return parser.emitError(location, "a label repeats in this record type");
  return success();
}

Type Parser::parseBracketed(StringRef mnemonic) {
  Type type;
  if (parser.parseLess() || parseBracketedBody(mnemonic, type) ||
      parser.parseGreater())
    return {};
  return type;
}

ParseResult Parser::parseBracketedBody(StringRef mnemonic, Type &type) {
  SMLoc location = parser.getCurrentLocation();
  if (mnemonic == "builtin")
    return parser.parseType(type);
  if (mnemonic == RecordType::getMnemonic())
    return parseFields(type);
  if (mnemonic == OperationType::getMnemonic())
    return parseOperationType(type);

  if (mnemonic == VarType::getMnemonic() ||
      mnemonic == AttributeType::getMnemonic()) {
    StringAttr name;
    if (parseName(name))
      return failure();
    type = mnemonic == VarType::getMnemonic()
               ? Type(VarType::get(name))
               : AttributeType::get(context, name);
  } else if (mnemonic == BackType::getMnemonic()) {
    unsigned distance = 0;
    if (parser.parseInteger(distance))
      return failure();
    type = BackType::get(context, distance);
  } else if (mnemonic == ProductType::getMnemonic()) {
    SmallVector<Type> elements;
    if (!isAt(">") && parseTypes(Delimiter::None, elements))
      return failure();
    type = ProductType::get(context, elements);
  } else if (mnemonic == SchemeType::getMnemonic()) {
    SchemeType scheme;
    if (parseScheme(scheme))
      return failure();
    type = scheme;
  } else if (mnemonic == WitnessType::getMnemonic()) {
    ConstraintAttr constraint;
    if (parseConstraint(constraint))
      return failure();
    type = WitnessType::get(constraint);
  } else if (parseType(type)) {
    return failure();
  } else if (mnemonic == MuType::getMnemonic()) {
    type = parser.getChecked<MuType>(location, context, type);
  } else if (mnemonic == VariadicType::getMnemonic()) {
    type = VariadicType::get(context, type);
  } else if (auto function = dyn_cast<FnType>(type);
             function && mnemonic == RegionType::getMnemonic()) {
    type =
        RegionType::get(context, function.getArgument(), function.getResult());
  } else if (mnemonic == "complex") {
    type = getAppliedType(ComplexType::get(Float32Type::get(context)), type);
  } else if (type.getAbstractType().getName() !=
             ("subtype." + mnemonic).str()) {
    return parser.emitError(location)
           << "'" << describe(type) << "' is not a !subtype." << mnemonic;
  }
  return success(bool(type));
}

/// Consumes an operator of `precedence`, if one is next.
static std::optional<SizeFunction> parseOperator(AsmParser &parser,
                                                 unsigned precedence) {
  using enum SizeFunction;
  if (precedence == getInfo(Add).precedence) {
    if (succeeded(parser.parseOptionalPlus()))
      return Add;
    if (succeeded(parser.parseOptionalMinus()))
      return Subtract;
  } else if (succeeded(parser.parseOptionalStar())) {
    return Multiply;
  } else if (succeeded(parser.parseOptionalSlash())) {
    return Divide;
  }
  return std::nullopt;
}

ParseResult Parser::parseInfix(Type &type, unsigned precedence) {
  if (precedence > getInfo(SizeFunction::Multiply).precedence)
    return parseRepeatable(type);
  if (parseInfix(type, precedence + 1))
    return failure();
  // Each operator nests what stands before it.
  llvm::SaveAndRestore restore(depth);
  while (std::optional<SizeFunction> function =
             parseOperator(parser, precedence)) {
    ++depth;
    Type right;
    if (checkDepth() || parseInfix(right, precedence + 1))
      return failure();
    type = getSize(context, *function, {type, right});
  }
  return success();
}

//===----------------------------------------------------------------------===//
// Constraints and schemes
//===----------------------------------------------------------------------===//

ParseResult Parser::parseConstraint(ConstraintAttr &constraint) {
  SMLoc location = parser.getCurrentLocation();
  SmallVector<Type, 2> types(1);
  if (parseType(types.front()))
    return failure();

  auto named = dyn_cast<ConType>(types.front());
  auto accept = [&](StringRef word) {
    return succeeded(parser.parseOptionalKeyword(word));
  };
  ConstraintKind kind = ConstraintKind::Subtype;
  StringAttr name;
  bool isFaulty = false;
  if (isAt("<:")) {
    isFaulty = parser.parseLess() || parser.parseColon() ||
               parseType(types.emplace_back());
  } else if (accept("to")) {
    isFaulty = failed(parseType(types.emplace_back()));
  } else if (bool isEqual = isAt("=="); isEqual || isAt("<=")) {
    kind = ConstraintKind::Size;
    name = StringAttr::get(context, isEqual ? "==" : "<=");
    isFaulty = (isEqual ? parser.parseEqual() : parser.parseLess()) ||
               parser.parseEqual() || parseType(types.emplace_back());
  } else if (bool isOrder = accept("at_most");
             isOrder || accept("broadcasts")) {
    kind = ConstraintKind::Size;
    name = StringAttr::get(context, isOrder ? "<=" : "broadcasts");
    isFaulty = failed(parseType(types.emplace_back()));
  } else if (accept("selects")) {
    kind = ConstraintKind::Selects;
    isFaulty = parseType(types.emplace_back()) || parser.parseColon() ||
               parseType(types.emplace_back());
  } else if (accept("matches")) {
    kind = ConstraintKind::Match;
    isFaulty = failed(parseType(types.emplace_back()));
  } else if (accept("has")) {
    kind = ConstraintKind::Has;
    isFaulty = parseName(name) || parser.parseColon() ||
               parseType(types.emplace_back());
  } else if (accept("lacks")) {
    kind = ConstraintKind::Lacks;
    isFaulty = failed(parseName(name));
  } else if (accept("varies")) {
    kind = ConstraintKind::Varies;
    isFaulty = failed(parseName(name));
  } else if (!named) {
    return parser.emitError(
        parser.getCurrentLocation(),
        "expected '<:', 'matches', 'has', 'lacks' or 'varies'");
  } else if (named.getArguments().empty() && isAt("::")) {
    kind = ConstraintKind::Overload;
    name = named.getName();
    Type type;
    if (parser.parseColon() || parser.parseColon() || parseType(type))
      return failure();
    if (!isa<FnType>(type))
      return parser.emitError(location,
                              "an overloaded name must have a function type");
    types = getChildren(type);
  } else {
    kind = ConstraintKind::Class;
    name = named.getName();
    types = llvm::to_vector(named.getArguments());
  }
  if (isFaulty)
    return failure();
  constraint = parser.getChecked<ConstraintAttr>(location, context, kind, name,
                                                 ArrayRef<Type>(types));
  return success(bool(constraint));
}

ParseResult
Parser::parseConstraints(SmallVectorImpl<ConstraintAttr> &constraints) {
  return parser.parseCommaSeparatedList(Delimiter::Paren, [&] {
    return parseConstraint(constraints.emplace_back());
  });
}

ParseResult Parser::parseContext(SmallVectorImpl<ConstraintAttr> &constraints) {
  return failure(startsWithContext(parser.getCurrentLocation().getPointer()) &&
                 (parseConstraints(constraints) || parser.parseEqual() ||
                  parser.parseGreater()));
}

ParseResult Parser::parseScheme(SchemeType &scheme, SchemeUse use) {
  SMLoc location = parser.getCurrentLocation();
  SmallVector<StringAttr> variables;
  bool isListed = succeeded(parser.parseOptionalKeyword("forall"));
  if (isListed && parser.parseCommaSeparatedList(Delimiter::Square, [&] {
        return parseName(variables.emplace_back());
      }))
    return failure();

  SmallVector<ConstraintAttr> constraints;
  if (parseContext(constraints))
    return failure();

  Type body;
  if (use == SchemeUse::Instance) {
    ConstraintAttr head;
    if (parseConstraint(head))
      return failure();
    body = WitnessType::get(head);
  } else if (parseType(body)) {
    return failure();
  }
  if (isAt("=>") || isAt("<:"))
    return parser.emitError(
        location, "constraints go in parentheses, as in '(a <: b) => a -> b'");
  if (succeeded(parser.parseOptionalKeyword("where")) &&
      parseConstraints(constraints))
    return failure();

  if (!isListed)
    variables = getDefaultVariables(constraints, body, use);
  scheme = parser.getChecked<SchemeType>(location, context, ArrayRef(variables),
                                         ArrayRef(constraints), body);
  return success(bool(scheme));
}

//===----------------------------------------------------------------------===//
// Witnesses
//===----------------------------------------------------------------------===//

ParseResult Parser::parseWitness(WitnessAttr &witness, ConstraintAttr implied) {
  llvm::SaveAndRestore restore(depth, depth + 1);
  if (checkDepth())
    return failure();
  if (isAt("#"))
    return parser.parseAttribute(witness);

  SMLoc location = parser.getCurrentLocation();
  StringRef rule;
  (void)parser.parseOptionalKeyword(&rule);
  std::optional<WitnessKind> kind = symbolizeWitnessKind(rule);
  if (!kind)
    return parser.emitError(location, "expected the name of a proof rule");

  StringAttr symbol;
  SmallVector<Type> typeArguments;
  SmallVector<WitnessAttr> premises;
  unsigned index = 0;
  (void)parser.parseOptionalSymbolName(symbol);
  if (parseArguments(typeArguments))
    return failure();
  if (OptionalParseResult result = parser.parseOptionalInteger(index);
      result.has_value() && failed(*result))
    return failure();
  if (parser.parseCommaSeparatedList(Delimiter::OptionalParen, [&] {
        return parseWitness(premises.emplace_back());
      }))
    return failure();

  ConstraintAttr conclusion = implied;
  if ((!implied || isAt(":")) &&
      (parser.parseColon() || parseConstraint(conclusion)))
    return failure();
  witness = parser.getChecked<WitnessAttr>(location, context, *kind, conclusion,
                                           ArrayRef(premises), symbol,
                                           ArrayRef(typeArguments), index);
  return success(bool(witness));
}
