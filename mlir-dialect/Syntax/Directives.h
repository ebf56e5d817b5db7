//===- Directives.h - Custom directives of the ops' formats -----*- C++ -*-===//
//
// MLIR's own directives read types in MLIR's syntax, and need each one written.
// Ours are compact and may be left out, so an `assemblyFormat` reaches them
// through these. `parseX` and `printX` are `custom<X>` in the .td files.
//
//===----------------------------------------------------------------------===//

#ifndef SUBTYPE_DIALECT_SYNTAX_DIRECTIVES_H
#define SUBTYPE_DIALECT_SYNTAX_DIRECTIVES_H

#include "subtype/Dialect.h"

namespace subtype::syntax {

using Operand = mlir::OpAsmParser::UnresolvedOperand;
using Operands = llvm::SmallVectorImpl<Operand>;
using Types = llvm::SmallVectorImpl<mlir::Type>;

/// `Cons` or `":"`.
mlir::ParseResult parseName(mlir::OpAsmParser &parser, mlir::StringAttr &name);
void printName(mlir::OpAsmPrinter &printer, mlir::Operation *,
               mlir::StringAttr name);

/// The same, but always printed in quotes.
mlir::ParseResult parseQuotedName(mlir::OpAsmParser &parser,
                                  mlir::StringAttr &name);
void printQuotedName(mlir::OpAsmPrinter &printer, mlir::Operation *,
                     mlir::StringAttr name);

/// `private`, or nothing.
mlir::ParseResult parseVisibility(mlir::OpAsmParser &parser,
                                  mlir::StringAttr &visibility);
void printVisibility(mlir::OpAsmPrinter &printer, mlir::Operation *,
                     mlir::StringAttr visibility);

/// `a -> b`.
mlir::ParseResult parseCompactType(mlir::OpAsmParser &parser, mlir::Type &type);
mlir::ParseResult parseCompactType(mlir::OpAsmParser &parser,
                                   mlir::TypeAttr &type);
void printCompactType(mlir::OpAsmPrinter &printer, mlir::Operation *,
                      mlir::Type type);
void printCompactType(mlir::OpAsmPrinter &printer, mlir::Operation *,
                      mlir::TypeAttr type);

/// `(a, b)`, or nothing for no types.
mlir::ParseResult parseFieldTypes(mlir::OpAsmParser &parser,
                                  mlir::ArrayAttr &types);
void printFieldTypes(mlir::OpAsmPrinter &printer, mlir::Operation *,
                     mlir::ArrayAttr types);

/// `(b <: a) => (a -> b) -> a -> b`.
mlir::ParseResult parseValueScheme(mlir::OpAsmParser &parser,
                                   mlir::TypeAttr &scheme);
void printValueScheme(mlir::OpAsmPrinter &printer, mlir::Operation *,
                      mlir::TypeAttr scheme);

/// The same, where the variables of the first constraint come first.
mlir::ParseResult parseMethodScheme(mlir::OpAsmParser &parser,
                                    mlir::TypeAttr &scheme);
void printMethodScheme(mlir::OpAsmPrinter &printer, mlir::Operation *,
                       mlir::TypeAttr scheme);

/// `: a`, or nothing for `?`.
mlir::ParseResult parseAnnotation(mlir::OpAsmParser &parser, mlir::Type &type);
void printAnnotation(mlir::OpAsmPrinter &printer, mlir::Operation *,
                     mlir::Type type);

/// `: a, b`, or nothing if each result that the text names has the type `?`.
mlir::ParseResult parseAnnotations(mlir::OpAsmParser &parser, Types &types);
void printAnnotations(mlir::OpAsmPrinter &printer, mlir::Operation *,
                      mlir::TypeRange types);

/// An annotation, and a space that keeps it apart from the arguments.
mlir::ParseResult parseCalleeType(mlir::OpAsmParser &parser, mlir::Type &type);
void printCalleeType(mlir::OpAsmPrinter &printer, mlir::Operation *,
                     mlir::Type type);

/// `(%x, %y : a)`. Text may leave out an empty list.
mlir::ParseResult parseOperandList(mlir::OpAsmParser &parser,
                                   Operands &operands, Types &types);
void printOperandList(mlir::OpAsmPrinter &printer, mlir::Operation *,
                      mlir::ValueRange operands, mlir::TypeRange);

/// `(%x : a)`, or nothing.
mlir::ParseResult parseOptionalOperand(mlir::OpAsmParser &parser,
                                       std::optional<Operand> &operand,
                                       mlir::Type &type);
void printOptionalOperand(mlir::OpAsmPrinter &printer, mlir::Operation *,
                          mlir::Value operand, mlir::Type);

/// `(left = %x, right = %y : a)`.
mlir::ParseResult parseNamedOperands(mlir::OpAsmParser &parser,
                                     mlir::ArrayAttr &names, Operands &operands,
                                     Types &types);
void printNamedOperands(mlir::OpAsmPrinter &printer, mlir::Operation *,
                        mlir::ArrayAttr names, mlir::ValueRange operands,
                        mlir::TypeRange);

/// `<types>(operands) with [witnesses] using (operands)`, in which each part is
/// optional.
mlir::ParseResult parseInstance(mlir::OpAsmParser &parser,
                                mlir::ArrayAttr &typeArguments,
                                mlir::ArrayAttr &witnesses, Operands &operands,
                                Types &types);
void printInstance(mlir::OpAsmPrinter &printer, mlir::Operation *,
                   mlir::ArrayAttr typeArguments, mlir::ArrayAttr witnesses,
                   mlir::ValueRange operands, mlir::TypeRange);

/// `a to b`, or `b` if the first type is `?`.
mlir::ParseResult parseConversion(mlir::OpAsmParser &parser, mlir::Type &from,
                                  mlir::Type &to);
void printConversion(mlir::OpAsmPrinter &printer, mlir::Operation *,
                     mlir::Type from, mlir::Type to);

/// A witness, without its conclusion if that is `from <: to`.
mlir::ParseResult parseProof(mlir::OpAsmParser &parser, mlir::Type from,
                             mlir::Type to, WitnessAttr &witness);
void printProof(mlir::OpAsmPrinter &printer, mlir::Operation *, mlir::Type from,
                mlir::Type to, WitnessAttr witness);

/// `(%x, %y: a) { ... }`, in which the arguments are optional.
mlir::ParseResult parseBody(mlir::OpAsmParser &parser, mlir::Region &body);
void printBody(mlir::OpAsmPrinter &printer, mlir::Operation *,
               mlir::Region &body);

} // namespace subtype::syntax

#endif // SUBTYPE_DIALECT_SYNTAX_DIRECTIVES_H
