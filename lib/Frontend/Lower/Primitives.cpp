//===- Primitives.cpp - Library functions that are single ops -------------===//
//
// The prelude writes `extern "arith.cmpi slt" lessInt :: Int -> Int -> Bool`.
// The signature says how to convert the operands and the result.
//
//===----------------------------------------------------------------------===//

#include "lib/Frontend/Lower/Lowering.h"

#include "mlir/AsmParser/AsmParser.h"
#include "mlir/Dialect/Arith/IR/Arith.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::frontend;

namespace {

class PrimitiveBuilder {
public:
  PrimitiveBuilder(Program &program, DefOp definition)
      : program(program), builder(program.context),
        location(definition.getLoc()),
        unknown(UnknownType::get(program.context)), definition(definition) {}

  void build(StringRef name, StringRef predicate);

private:
  Type getRepresentation(Type type);
  Value create(StringRef name, ValueRange operands, Type result,
               ArrayRef<NamedAttribute> attributes = {});
  Value choose(Value condition, function_ref<Value()> makeThen,
               function_ref<Value()> makeElse);
  Value buildChecked(StringRef name, ValueRange operands, Type result);
  Value buildComparison(StringRef name, StringRef predicate,
                        ValueRange operands);

  Program &program;
  OpBuilder builder;
  Location location;
  Type unknown;
  DefOp definition;
};

} // namespace

Type PrimitiveBuilder::getRepresentation(Type type) {
  if (type == getBuiltinType(program, "Float"))
    return builder.getF64Type();
  return builder.getI64Type();
}

/// Goes by name, since the headers of these dialects are slow to compile.
Value PrimitiveBuilder::create(StringRef name, ValueRange operands, Type result,
                               ArrayRef<NamedAttribute> attributes) {
  program.context->getOrLoadDialect(name.split('.').first);
  return builder
      .create(location, builder.getStringAttr(name), operands, result,
              attributes)
      ->getResult(0);
}

Value PrimitiveBuilder::choose(Value condition, function_ref<Value()> makeThen,
                               function_ref<Value()> makeElse) {
  auto op = IfOp::create(builder, location, unknown, condition);
  OpBuilder::InsertionGuard guard(builder);
  builder.createBlock(&op.getThenRegion());
  YieldOp::create(builder, location, makeThen());
  builder.createBlock(&op.getElseRegion());
  YieldOp::create(builder, location, makeElse());
  return op;
}

Value PrimitiveBuilder::buildChecked(StringRef name, ValueRange operands,
                                     Type result) {
  program.context->getOrLoadDialect("llvm");
  Value pair = create(name, operands,
                      parseType("!llvm.struct<(i64, i1)>", program.context));
  auto extract = [&](int64_t index, Type type) {
    return create(
        "llvm.extractvalue", pair, type,
        builder.getNamedAttr("position", builder.getDenseI64ArrayAttr(index)));
  };
  Value number = extract(0, builder.getI64Type());
  return choose(
      extract(1, builder.getI1Type()),
      [&] {
        return FailOp::create(builder, location, unknown, "integer overflow",
                              Value());
      },
      [&] {
        return RepresentOp::create(builder, location, result, number, result);
      });
}

Value PrimitiveBuilder::buildComparison(StringRef name, StringRef predicate,
                                        ValueRange operands) {
  auto code = name == arith::CmpIOp::getOperationName()
                  ? int64_t(*arith::symbolizeCmpIPredicate(predicate))
                  : int64_t(*arith::symbolizeCmpFPredicate(predicate));
  auto makeBool = [&](StringRef constructor) {
    return ConstructOp::create(builder, location, unknown,
                               program.getBuiltin(constructor)->symbol,
                               ValueRange(), nullptr, nullptr);
  };
  return choose(
      create(
          name, operands, builder.getI1Type(),
          builder.getNamedAttr("predicate", builder.getI64IntegerAttr(code))),
      [&] { return makeBool("True"); }, [&] { return makeBool("False"); });
}

void PrimitiveBuilder::build(StringRef name, StringRef predicate) {
  Block *body = builder.createBlock(&definition.getBody());
  if (name == FailOp::getOperationName()) {
    Value detail = body->addArgument(unknown, location);
    YieldOp::create(builder, location,
                    FailOp::create(builder, location, unknown, "", detail));
    return;
  }

  Type type = definition.getSignature()->getBody();
  SmallVector<Value> operands;
  while (auto function = dyn_cast<FnType>(type)) {
    Type parameter = function.getArgument();
    operands.push_back(
        RepresentOp::create(builder, location, getRepresentation(parameter),
                            body->addArgument(unknown, location), parameter));
    type = function.getResult();
  }

  Value result;
  if (!predicate.empty())
    result = buildComparison(name, predicate, operands);
  else if (name.ends_with(".with.overflow"))
    result = buildChecked(name, operands, type);
  else
    result = RepresentOp::create(
        builder, location, type,
        create(name, operands, getRepresentation(type)), type);
  YieldOp::create(builder, location, result);
}

void subtype::frontend::buildPrimitive(Program &program, DefOp definition,
                                       StringRef description) {
  auto [name, predicate] = description.split(' ');
  definition.setPure(true);
  PrimitiveBuilder(program, definition).build(name, predicate);
}
