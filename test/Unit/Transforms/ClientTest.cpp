//===- ClientTest.cpp - Schemes and sizes through interfaces --------------===//

#include "subtype/Dialect.h"
#include "subtype/Passes.h"

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/Parser/Parser.h"
#include "mlir/Pass/PassManager.h"
#include "gtest/gtest.h"

using namespace mlir;

namespace {
/// Gives `arith.addi` the scheme in its attribute.
struct AddScheme
    : subtype::SchemeOpInterface::ExternalModel<AddScheme, arith::AddIOp> {
  static subtype::SchemeType getTypeScheme(Operation *op) {
    return subtype::parseScheme(op->getAttrOfType<StringAttr>("scheme"),
                                op->getContext());
  }
  static SmallVector<subtype::SchemeType> getTypeSchemes(Operation *op) {
    return {getTypeScheme(op)};
  }
};

/// Makes the length of `!llvm.array` a size.
struct SizedArray
    : subtype::TypeConstructorInterface::ExternalModel<SizedArray,
                                                       LLVM::LLVMArrayType> {
  static SmallVector<Type> getTypeArguments(Type type) {
    return {cast<LLVM::LLVMArrayType>(type).getElementType()};
  }
  static Type withTypeArguments(Type type, ArrayRef<Type> arguments) {
    return LLVM::LLVMArrayType::get(arguments[0], getSizeArguments(type)[0]);
  }
  static SmallVector<int64_t> getSizeArguments(Type type) {
    return {int64_t(cast<LLVM::LLVMArrayType>(type).getNumElements())};
  }
  static Type withSizeArguments(Type type, ArrayRef<int64_t> sizes) {
    return LLVM::LLVMArrayType::get(getTypeArguments(type)[0], sizes[0]);
  }
};

struct ClientTest : testing::Test {
  ClientTest() {
    context.allowUnregisteredDialects();
    context.loadDialect<subtype::SubtypeDialect, arith::ArithDialect,
                        func::FuncDialect, LLVM::LLVMDialect>();
    arith::AddIOp::attachInterface<AddScheme>(context);
    LLVM::LLVMArrayType::attachInterface<SizedArray>(context);
  }

  /// The errors, or else the elaborated module.
  std::string elaborate(StringRef source) {
    std::string text;
    llvm::raw_string_ostream os(text);
    ScopedDiagnosticHandler handler(
        &context, [&](Diagnostic &diagnostic) { os << diagnostic << "\n"; });
    auto module = parseSourceString<ModuleOp>(
        source, ParserConfig(&context, /*verifyAfterParse=*/false));
    PassManager manager(&context);
    manager.addPass(subtype::createElaborate());
    if (module && succeeded(manager.run(*module)))
      module->print(os);
    return text;
  }

  std::string elaborateSum(StringRef scheme) {
    return elaborate(R"(
      subtype.promotion "arith.extsi" [i8 <: i32]
      func.func @f(%x: i8, %y: i32) -> !subtype.unknown {
        %sum = "arith.addi"(%x, %y) {scheme = ")" +
                     scheme.str() + R"("} : (i8, i32) -> !subtype.unknown
        return %sum : !subtype.unknown
      })");
  }

  MLIRContext context;
};
} // namespace

static testing::AssertionResult has(StringRef text, StringRef part) {
  return testing::AssertionResult(text.contains(part)) << text.str();
}

TEST_F(ClientTest, AnAttachedSchemeTypesAnOp) {
  EXPECT_TRUE(has(elaborateSum("(a <: i32) => (a, a) -> a"),
                  "arith.extsi %arg0 : i8 to i32"));
}

TEST_F(ClientTest, AFaultySchemeIsAnError) {
  EXPECT_TRUE(has(elaborateSum("(a, "), "has a scheme that does not parse"));
  EXPECT_TRUE(
      has(elaborateSum("i32"), "is a function from operands to results"));
}

TEST_F(ClientTest, ARegisteredTypeHasSizes) {
  EXPECT_TRUE(has(elaborate(R"(
    subtype.op "toy.join" : (!llvm.array<1 x f32><m, a>, !llvm.array<1 x f32><n, a>)
                            -> !llvm.array<1 x f32><m + n, a>
    func.func private @twice(%x: !subtype.unknown) -> !subtype.unknown {
      %0 = "toy.join"(%x, %x) : (!subtype.unknown, !subtype.unknown) -> !subtype.unknown
      return %0 : !subtype.unknown
    }
    func.func @f(%x: !llvm.array<3 x i8>) -> !subtype.unknown {
      %0 = call @twice(%x) : (!llvm.array<3 x i8>) -> !subtype.unknown
      return %0 : !subtype.unknown
    })"),
                  "@f(%arg0: !llvm.array<3 x i8>) -> !llvm.array<6 x i8>"));
}
