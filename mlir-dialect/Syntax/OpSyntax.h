//===- OpSyntax.h - Pieces that the ops' syntax shares ----------*- C++ -*-===//
//
// An operand is `%x : type`, and a trailing `: type` is the result's. Both
// default to `?`, so untyped IR names no type at all.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_DIALECT_SYNTAX_OPSYNTAX_H
#define SUBTYPE_DIALECT_SYNTAX_OPSYNTAX_H

#include "mlir-dialect/Syntax/Syntax.h"

namespace subtype::syntax {

using Arguments = llvm::SmallVector<mlir::OpAsmParser::Argument, 4>;

/// Parses the pieces of an op, and adds each to the op that is being built.
///
/// The ops have no `assemblyFormat`. Its directives read types in MLIR's own
/// syntax and need each one written, while ours are compact and default to `?`.
/// Every operand, result and block argument would be a `custom` directive that
/// calls a method here.
class OpParser : public Parser {
public:
  OpParser(mlir::OpAsmParser &parser, mlir::OperationState &state)
      : Parser(parser), parser(parser), state(state) {}

  /// Consumes `keyword`, if it is next.
  bool accept(llvm::StringRef keyword);

  /// Parses `: type`, or gives `?` if there is no colon.
  mlir::ParseResult parseAnnotation(mlir::Type &type);
  mlir::ParseResult parseOperand();
  /// Parses `(%a, %b : t)`, if it is there.
  mlir::ParseResult parseOperands();
  /// Parses `(x = %a, y = %b : t)`, with the names into `attribute`.
  mlir::ParseResult parseNamedOperands(llvm::StringRef attribute);
  /// Parses `using (%w : witness<...>)`, if it is there.
  mlir::ParseResult parseWitnessOperands();
  mlir::ParseResult parseResult();
  /// Parses `: t, u`, or gives `count` results of type `?`.
  mlir::ParseResult parseResults(size_t count);

  /// Parses `(%a, %b: t)`, if it is there.
  mlir::ParseResult parseBlockArguments(Arguments &arguments);
  mlir::ParseResult parseRegion(const Arguments &arguments);
  /// Parses block arguments and then their region.
  mlir::ParseResult parseRegion();

  /// Each of these parses the value of the op's attribute `attribute`.
  mlir::ParseResult parseNameAttr(llvm::StringRef attribute);
  mlir::ParseResult parseSymbolAttr(llvm::StringRef attribute);
  mlir::ParseResult parseTypeAttr(llvm::StringRef attribute);
  mlir::ParseResult parseTypesAttr(llvm::StringRef attribute,
                                   mlir::AsmParser::Delimiter delimiter);
  mlir::ParseResult parseSchemeAttr(llvm::StringRef attribute,
                                    SchemeUse use = SchemeUse::Value);
  mlir::ParseResult parseWitnessesAttr(llvm::StringRef attribute);

  /// Parses `attributes {...}`, if it is there.
  mlir::ParseResult parseOtherAttributes();

private:
  mlir::OpAsmParser &parser;
  mlir::OperationState &state;
};

/// Prints what `OpParser` parses.
class OpPrinter : public Printer {
public:
  explicit OpPrinter(mlir::OpAsmPrinter &printer)
      : Printer(printer), printer(printer) {}

  void printAnnotation(mlir::Type type);
  void printOperand(mlir::Value value);
  void printOperands(mlir::ValueRange values);
  void printNamedOperands(mlir::ArrayAttr names, mlir::ValueRange values);
  void printWitnessOperands(mlir::ValueRange values);
  void printBlockArguments(mlir::Region &region);
  /// Prints a region without its block arguments.
  void printBody(mlir::Region &region);
  void printRegion(mlir::Region &region);
  void printTypesAttr(mlir::ArrayAttr types);
  void printWitnessesAttr(mlir::ArrayAttr witnesses);
  void printOtherAttributes(mlir::Operation *op);
  /// Prints the result types and the other attributes, which end every op.
  void printEnd(mlir::Operation *op);

private:
  mlir::OpAsmPrinter &printer;
};

} // namespace subtype::syntax

#endif // SUBTYPE_DIALECT_SYNTAX_OPSYNTAX_H
