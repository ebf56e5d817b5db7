//===- LowerTypes.cpp - Declared types ------------------------------------===//

#include "lib/Frontend/Lower/Lowering.h"

#include "mlir-dialect/IR/TypeUtilities.h"

using namespace mlir;
using namespace subtype;
using namespace subtype::frontend;

ArrayAttr Lowering::convertBases(TypeConverter &converter, Nodes bases) {
  SmallVector<Type> types;
  for (const Node *base : bases) {
    types.push_back(converter.convert(base));
    if (!isa<ConType>(types.back()))
      program.error(base->position, "a base must be a declared type");
  }
  return builder.getTypeArrayAttr(types);
}

void Lowering::lowerMembers(TypeEntity &type, TypeConverter &converter,
                            Region &body) {
  OpBuilder inner = OpBuilder::atBlockEnd(&body.emplaceBlock());
  converter.allowSelf();
  for (Entity *member : type.members) {
    Location location = locate(member->position);
    if (member->kind == Entity::Selector) {
      SelectorOp::create(
          inner, location, member->symbol,
          TypeAttr::get(converter.convertPlain(member->signature)));
      continue;
    }
    SmallVector<Type> fields;
    for (const Node *field : member->declaration->children)
      fields.push_back(converter.convertProper(field));
    ConstructorOp::create(inner, location, member->symbol,
                          builder.getTypeArrayAttr(fields));
  }
}

void Lowering::lowerType(TypeEntity &type) {
  TypeDeclaration parts(type.declaration);
  TypeConverter converter(program, *type.unit);
  converter.enterDeclaration(type);
  converter.close();
  ArrayAttr parameters =
      builder.getArrayAttr(SmallVector<Attribute>(converter.getVariables()));
  Location location = locate(type.position);
  StringAttr visibility = type.unit->name.empty() ? nullptr : privateName;

  Operation *op = nullptr;
  switch (type.declaration->kind) {
  case NodeKind::Abstract: {
    std::string variances;
    for (const Node *parameter : parts.parameters)
      variances += char(parameter->detail);
    op = AbstractOp::create(builder, location, type.symbol, parameters,
                            builder.getStringAttr(variances), nullptr,
                            visibility);
    break;
  }
  case NodeKind::Alias:
    op = AliasOp::create(builder, location, type.symbol, parameters,
                         TypeAttr::get(converter.convert(parts.bases.front())),
                         visibility);
    break;
  case NodeKind::Data:
    op = DataOp::create(builder, location, type.symbol, parameters,
                        convertBases(converter, parts.bases), visibility);
    lowerMembers(type, converter, op->getRegion(0));
    break;
  case NodeKind::Struct: {
    ArrayAttr bases = convertBases(converter, parts.bases);
    op = StructOp::create(builder, location, type.symbol, parameters, bases,
                          convertBases(converter, parts.matches), visibility);
    lowerMembers(type, converter, op->getRegion(0));
    break;
  }
  default:
    lowerClass(type, converter, parameters, visibility);
    break;
  }
  if (op)
    ops[&type].push_back(op);
  type.isBroken |= program.takeFault();
}

void Lowering::lowerTypes() {
  std::vector<TypeEntity *> types, broken;
  for (auto &unit : program.units) {
    for (Entity *entity : unit->entities) {
      auto *type = static_cast<TypeEntity *>(entity);
      if (entity->kind != Entity::Type)
        continue;
      // A shipped class waits for its first use, unless it is also a type.
      if (unit->isShipped && type->isClass() && !type->isMatchedClass())
        continue;
      type->isRequired = true;
      types.push_back(type);
    }
  }
  for (TypeEntity *type : types)
    if (!type->isBroken)
      lowerType(*type);

  llvm::copy_if(types, std::back_inserter(broken),
                [](TypeEntity *type) { return type->isBroken; });
  for (size_t i = 0; i < broken.size(); ++i) {
    // It may have been the only type that has the members of all its bases.
    if (TypeDeclaration parts(broken[i]->declaration);
        !broken[i]->bases.empty())
      recordLoss(*broken[i]->unit,
                 llvm::to_vector(llvm::concat<const Node *const>(
                     parts.bases, parts.matches)));
    for (Operation *op : ops.lookup(broken[i]))
      op->erase();
    ops.erase(broken[i]);
    for (TypeEntity *dependent : broken[i]->dependents)
      if (!std::exchange(dependent->isBroken, true))
        broken.push_back(dependent);
  }
}
