//===- Entry.cpp - Argument types from the command line -------------------===//

#include "lib/Transforms/Refine/Entry.h"

#include "lib/Transforms/Refine/Program.h"
#include "lib/Transforms/Refine/Trial.h"
#include "mlir/AsmParser/AsmParser.h"

using namespace subtype;
using namespace subtype::refine;

static Body *findEntry(ModuleOp module, Program &program, StringRef name) {
  name.consume_front("@");
  if (Body *body =
          program.getBody(module.lookupSymbol(name.empty() ? "main" : name)))
    return body;
  if (!name.empty()) {
    emitError(module.getLoc())
        << "no function with a body is named '" << name << "'";
    return nullptr;
  }
  SmallVector<Body *> candidates;
  for (Body &body : llvm::drop_begin(program.bodies))
    if (body.isPublic)
      candidates.push_back(&body);
  if (candidates.size() == 1)
    return candidates.front();
  emitError(module.getLoc())
      << "cannot tell which function 'arguments' is for; name it with 'entry'";
  return nullptr;
}

/// Gives null for each `_`.
static FailureOr<SmallVector<Type>> parseTypes(StringRef text,
                                               ModuleOp module) {
  SmallVector<Type> types;
  StringRef rest = text;
  do {
    rest = rest.ltrim();
    Type type;
    if (!rest.consume_front("_")) {
      size_t length = 0;
      Silencer silencer(module.getContext());
      if (!(type = parseType(rest, module.getContext(), &length)))
        break;
      rest = rest.drop_front(length);
    }
    types.push_back(type);
    rest = rest.ltrim();
    if (rest.empty())
      return types;
  } while (rest.consume_front(","));
  return emitError(module.getLoc())
         << "expected types between commas in 'arguments', at '" << rest << "'";
}

LogicalResult refine::setEntryArguments(ModuleOp module, StringRef name,
                                        StringRef text) {
  Program program(module, /*changesPublicFunctions=*/true);
  Body *entry = findEntry(module, program, name);
  if (!entry)
    return failure();
  FailureOr<SmallVector<Type>> types = parseTypes(text, module);
  if (failed(types))
    return failure();

  auto function = cast<FunctionOpInterface>(entry->op);
  if (types->size() != function.getNumArguments())
    return emitError(function.getLoc())
           << "'arguments' has " << types->size() << " type(s), but '"
           << function.getName() << "' takes " << function.getNumArguments();
  for (auto [type, parameter] : llvm::zip(*types, function.getArguments())) {
    Type written = parameter.getType();
    Type narrowed = type ? narrow(written, type) : written;
    if (!narrowed || (type && isTensor(type) &&
                      cast<TensorType>(type).getElementType() !=
                          cast<TensorType>(written).getElementType()))
      return emitError(parameter.getLoc())
             << "argument #" << parameter.getArgNumber() << " has type "
             << written << ", so it cannot be given " << type;
    type = narrowed;
  }
  if (llvm::equal(*types, function.getArgumentTypes()))
    return success();
  if (entry->isReferenced)
    return emitError(function.getLoc())
           << "the arguments of '" << function.getName()
           << "' cannot change, since not all its uses are calls";

  OpBuilder builder(module.getContext());
  for (auto [type, parameter] : llvm::zip(*types, function.getArguments())) {
    Type written = parameter.getType();
    if (type == written)
      continue;
    parameter.setType(type);
    builder.setInsertionPointAfterValue(parameter);
    Value cast = buildCast(builder, parameter.getLoc(), parameter, written);
    parameter.replaceAllUsesExcept(cast, cast.getDefiningOp());
  }
  function.setType(function.cloneTypeWith(*types, function.getResultTypes()));
  for (Body &body : program.bodies) {
    for (const Step &step : body.steps) {
      if (step.callee != entry)
        continue;
      builder.setInsertionPoint(step.op);
      for (auto [type, use] : llvm::zip(
               *types, cast<CallOpInterface>(step.op).getArgOperandsMutable()))
        if (use.get().getType() != type)
          use.set(buildCast(builder, step.op->getLoc(), use.get(), type));
    }
  }
  return success();
}
