//===- OpSyntax.h - Pieces that the ops' syntax shares ----------*- C++ -*-===//
//
// An operand is `%x : type`, and a trailing `: type` is the result's. Both
// default to `?`, so untyped IR names no type at all.
//
// Most ops have an `assemblyFormat`, whose directives (Directives.h) are made
// of these pieces. The others have a parser of their own, for one of two
// reasons. A format cannot alternate the regions of a `let` or a `match` with
// the elements of an attribute. And it cannot keep one `KeywordScope` from the
// first part of a declaration to the last.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_DIALECT_SYNTAX_OPSYNTAX_H
#define SUBTYPE_DIALECT_SYNTAX_OPSYNTAX_H

#include "mlir-dialect/Syntax/KeywordScope.h"
#include "mlir-dialect/Syntax/Syntax.h"

namespace subtype::syntax {

using Arguments = llvm::SmallVector<mlir::OpAsmParser::Argument, 4>;

/// Parses the operands, regions and attributes of an op.
class OpParser : public Parser {
public:
  explicit OpParser(mlir::OpAsmParser &parser)
      : Parser(parser, Keywords::AsInScope), parser(parser),
        scope(parser.getCurrentLocation().getPointer()) {}

  /// Consumes `keyword`, if it is next.
  bool accept(llvm::StringRef keyword);
  mlir::ParseResult
  parseNameInto(llvm::SmallVectorImpl<mlir::Attribute> &names);

  /// Parses `: type`, or gives `?` if there is no colon.
  mlir::ParseResult parseAnnotation(mlir::Type &type);
  /// Parses `: t, u`, or gives `count` types `?`.
  mlir::ParseResult parseAnnotations(size_t count,
                                     llvm::SmallVectorImpl<mlir::Type> &types);
  mlir::ParseResult parseOperand(mlir::OpAsmParser::UnresolvedOperand &operand,
                                 mlir::Type &type);

  /// Parses `(%a, %b: t)`, if it is there.
  mlir::ParseResult parseBlockArguments(Arguments &arguments);
  /// Parses block arguments and then their region.
  mlir::ParseResult parseRegion(mlir::Region &region);

  mlir::ParseResult parseTypeAttr(mlir::TypeAttr &attribute);
  mlir::ParseResult parseTypesAttr(mlir::AsmParser::Delimiter delimiter,
                                   mlir::ArrayAttr &attribute);
  mlir::ParseResult parseSchemeAttr(mlir::TypeAttr &attribute,
                                    SchemeUse use = SchemeUse::Value);
  mlir::ParseResult parseWitnessesAttr(mlir::ArrayAttr &attribute);

private:
  mlir::OpAsmParser &parser;
  KeywordScope scope;
};

/// Prints what `OpParser` parses.
class OpPrinter : public Printer {
public:
  explicit OpPrinter(mlir::OpAsmPrinter &printer)
      : Printer(printer), printer(printer) {}

  void printAnnotations(mlir::TypeRange types);
  void printOperand(mlir::Value value);
  void printBlockArguments(mlir::Region &region);
  /// Prints a region without its block arguments.
  void printBlocks(mlir::Region &region);
  void printRegion(mlir::Region &region);
  void printTypesAttr(mlir::ArrayAttr types);
  void printWitnessesAttr(mlir::ArrayAttr witnesses);
  /// Prints the result types and the other attributes, which end every op.
  void printEnd(mlir::Operation *op);

private:
  mlir::OpAsmPrinter &printer;
};

/// Parses `attributes {...}`, if it is there.
inline mlir::ParseResult parseOtherAttributes(mlir::OpAsmParser &parser,
                                              mlir::OperationState &state) {
  return parser.parseOptionalAttrDictWithKeyword(state.attributes);
}

} // namespace subtype::syntax

#endif // SUBTYPE_DIALECT_SYNTAX_OPSYNTAX_H
