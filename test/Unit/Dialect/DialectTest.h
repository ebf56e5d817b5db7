//===- DialectTest.h - Stating the dialect's tests as text ------*- C++ -*-===//

#ifndef SUBTYPE_TEST_UNIT_DIALECT_DIALECTTEST_H
#define SUBTYPE_TEST_UNIT_DIALECT_DIALECTTEST_H

#include "mlir-dialect/IR/TypeUtilities.h"

#include "mlir/Parser/Parser.h"
#include "gtest/gtest.h"

class DialectTest : public testing::Test {
protected:
  DialectTest() { context.loadDialect<subtype::SubtypeDialect>(); }

  mlir::StringAttr name(llvm::StringRef text) {
    return mlir::StringAttr::get(&context, text);
  }
  mlir::Type type(llvm::StringRef text) {
    return subtype::parseScheme(text, &context).getBody();
  }
  void parse(llvm::StringRef source) {
    module = mlir::parseSourceString<mlir::ModuleOp>(source, &context);
    ASSERT_TRUE(module) << errors;
  }

  mlir::MLIRContext context{mlir::MLIRContext::Threading::DISABLED};
  mlir::OwningOpRef<mlir::ModuleOp> module;
  /// Every diagnostic so far.
  std::string errors;
  mlir::ScopedDiagnosticHandler handler{
      &context, [this](mlir::Diagnostic &error) { errors += error.str(); }};
};

#endif // SUBTYPE_TEST_UNIT_DIALECT_DIALECTTEST_H
