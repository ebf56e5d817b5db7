//===- Syntax.h - The compact syntax of types and proofs --------*- C++ -*-===//
//
//   type       ::= size (`->` type)?
//   size       ::= atom ((`+` | `-` | `*` | `/`) atom)*
//   atom       ::= `?` | `self` | name arguments? | `@`name arguments?
//                | `(` types `)` | `{` (type `|`)? (name `:` type)* `}`
//                | `mu<` type `>` | `back<` integer `>` | `scheme<` scheme `>`
//                | `witness<` constraint `>` | `builtin<` mlir-type `>`
//                | mlir-type arguments? | atom `...` | `region<` type `>`
//                | `op<` string `[` schemes `]` attributes? `>`
//                | integer | `[` types `]` | function`(` types `)`
//                | `attr<` name `>` | (`i` | `si` | `ui`) arguments
//                | (`tensor` | `vector` | `memref`) arguments
//   constraint ::= type `<:` type | `@`name arguments? | type `matches` type
//                | type `has` name `:` type | type `lacks` name
//                | `@`name `::` type `->` type | type `varies` string
//                | type `selects` type `:` type
//                | size (`<=` | `==` | `broadcasts`) size
//   scheme     ::= (`forall` `[` names `]`)? (`(` constraints `)` `=>`)? type
//   witness    ::= rule `@`name? arguments? integer? (`(` witnesses `)`)?
//                  `:` constraint
//
// MLIR finds the end of `!subtype.x<...>` by counting brackets, so `<:`, `<=`
// and `=>` cannot stand there. The balanced spelling has `a to b`, `m at_most
// n` and `type where (constraints)`. Either is accepted anywhere.
//
// In the balanced spelling, `ui<n>` applies a variable, and the integer is
// `!subtype.sized<ui<n>>`. KeywordScope.h has the rule for ops and schemes.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_DIALECT_SYNTAX_SYNTAX_H
#define SUBTYPE_DIALECT_SYNTAX_SYNTAX_H

#include "subtype/Dialect.h"

namespace subtype::syntax {

/// What a scheme belongs to, which decides details of its syntax.
enum class SchemeUse : uint8_t {
  Value,
  /// By default the variables of the first constraint come first.
  Method,
  /// The body is a witness type, written as just its constraint.
  Instance
};

/// The variables of a scheme that does not list them.
llvm::SmallVector<mlir::StringAttr>
getDefaultVariables(llvm::ArrayRef<ConstraintAttr> constraints, mlir::Type body,
                    SchemeUse use);

/// Whether `name` could be read as something other than a variable.
bool isReserved(llvm::StringRef name);

/// Parses the grammar above, so that IR can say `a -> b` for a function type.
class Parser {
public:
  /// What `name<...>` is, for a name that `isHideableKeyword`.
  enum class Keywords : uint8_t { Hidden, Visible, AsInScope };

  explicit Parser(mlir::AsmParser &parser, Keywords keywords = Keywords::Hidden)
      : parser(parser), context(parser.getContext()), keywords(keywords) {}

  /// Whether the unparsed text starts with `text`.
  bool isAt(llvm::StringRef text);

  mlir::ParseResult parseName(mlir::StringAttr &name);
  mlir::ParseResult parseType(mlir::Type &type);
  mlir::ParseResult parseTypes(mlir::AsmParser::Delimiter delimiter,
                               llvm::SmallVectorImpl<mlir::Type> &types);
  /// Parses `<a, b>`, if it is there.
  mlir::ParseResult parseArguments(llvm::SmallVectorImpl<mlir::Type> &types);
  /// Parses what stands between the braces of a record.
  mlir::ParseResult parseFields(mlir::Type &type);
  mlir::ParseResult parseConstraint(ConstraintAttr &constraint);
  /// Parses a list in parentheses.
  mlir::ParseResult
  parseConstraints(llvm::SmallVectorImpl<ConstraintAttr> &constraints);
  /// Parses `(constraints) =>`, if it is there.
  mlir::ParseResult
  parseContext(llvm::SmallVectorImpl<ConstraintAttr> &constraints);
  mlir::ParseResult parseScheme(SchemeType &scheme,
                                SchemeUse use = SchemeUse::Value);
  /// The conclusion may be left out if there is an `implied` one.
  mlir::ParseResult parseWitness(WitnessAttr &witness,
                                 ConstraintAttr implied = {});

  /// Parses the `<...>` that follows the mnemonic of a type.
  mlir::Type parseBracketed(llvm::StringRef mnemonic);

private:
  mlir::ParseResult parseAtom(mlir::Type &type);
  mlir::ParseResult parseParenthesized(mlir::Type &type);
  mlir::ParseResult parseHead(mlir::Type &type);
  mlir::ParseResult parseBracketedBody(llvm::StringRef mnemonic,
                                       mlir::Type &type);
  mlir::ParseResult checkDepth();
  /// Parses atoms and the operators between them that bind at least as tightly
  /// as `precedence`.
  mlir::ParseResult parseInfix(mlir::Type &type, unsigned precedence);

  // The parts of the schemes of ops: ClientSyntax.cpp.

  /// Parses an atom, and the `...` after it if there is one.
  mlir::ParseResult parseRepeatable(mlir::Type &type);
  /// Parses a size, a sized type, a region or an op, if one is next.
  mlir::OptionalParseResult parseOptionalClientAtom(mlir::Type &type);
  mlir::OptionalParseResult parseOptionalSize(mlir::Type &type);
  mlir::OptionalParseResult parseOptionalSizedBuiltin(mlir::Type &type);
  /// Applies another dialect's `type` to sizes and then to types.
  mlir::ParseResult applyToSizes(llvm::SMLoc location, mlir::Type &type,
                                 llvm::ArrayRef<mlir::Type> arguments);
  mlir::ParseResult parseOperationType(mlir::Type &type);
  bool isHidden(llvm::StringRef keyword) const;
  /// The name that the unparsed text starts with, which may be empty.
  llvm::StringRef peekName();

  mlir::AsmParser &parser;
  mlir::MLIRContext *context;
  Keywords keywords;
};

/// Prints what `Parser` parses, into IR or into a message.
class Printer {
public:
  enum Spelling : uint8_t { Plain, Balanced };

  /// Prints IR, with aliases.
  explicit Printer(mlir::AsmPrinter &printer, Spelling spelling = Plain)
      : os(printer.getStream()), printer(&printer), spelling(spelling) {}
  /// Prints for a message, with `...` for all but the first `budget` nodes.
  Printer(llvm::raw_ostream &os, unsigned budget) : os(os), budget(budget) {}

  void printName(mlir::StringAttr name);
  void printVariable(mlir::StringAttr name);
  void printType(mlir::Type type);
  void printTypes(mlir::TypeRange types);
  /// Prints a type without looking for an alias of its outermost node.
  void printNode(mlir::Type type);
  void printSized(SizedType sized);
  void printFields(RecordType record);
  /// These two print what stands between the angle brackets.
  void printRegionType(RegionType region);
  void printOperationType(OperationType operation);
  void printConstraint(ConstraintAttr constraint);
  void printConstraints(llvm::ArrayRef<ConstraintAttr> constraints);
  void printScheme(SchemeType scheme, SchemeUse use = SchemeUse::Value);
  void printWitness(WitnessAttr witness, ConstraintAttr implied = {});
  /// Prints a witness without looking for an alias of its last step.
  void printRule(WitnessAttr witness, ConstraintAttr implied = {});

private:
  bool printShortened(mlir::Type type);
  void printAtom(mlir::Type type);
  void printForeign(mlir::Type type);
  /// Returns false if `type` is not one that ClientSyntax.cpp knows.
  bool printClientNode(mlir::Type type);
  void printSize(SizeType size);
  void printArguments(llvm::ArrayRef<mlir::Type> types);
  void printSymbol(mlir::StringAttr name);
  void printString(llvm::StringRef text);

  llvm::raw_ostream &os;
  mlir::AsmPrinter *printer = nullptr;
  Spelling spelling = Plain;
  unsigned budget = 0;
};

} // namespace subtype::syntax

#endif // SUBTYPE_DIALECT_SYNTAX_SYNTAX_H
