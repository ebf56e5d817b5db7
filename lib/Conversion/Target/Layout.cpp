//===- Layout.cpp - How values are stored ---------------------------------===//

#include "lib/Conversion/Target/Layout.h"

#include "lib/Runtime/Runtime.h"
#include "mlir-dialect/Witnesses/WitnessRewriting.h"
#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/IntEqClasses.h"
#include "llvm/ADT/MapVector.h"

using namespace mlir;
using namespace subtype;

static Encoding chooseEncoding(ArrayRef<ConstructorOp> constructors) {
  if (llvm::all_of(constructors,
                   [](ConstructorOp op) { return op.getFields().empty(); }))
    return Encoding::Enumeration;
  ConstructorOp first = constructors.front();
  if (constructors.size() == 1 && first.getFields().size() == 1)
    return Encoding::Transparent;
  return constructors.size() <= SubtypeGranuleBytes ? Encoding::Tagged
                                                    : Encoding::Headed;
}

Layout::Layout(const Declarations &declarations, Type word,
               std::function<Type(Type)> convertForeign)
    : declarations(declarations), word(word),
      convertForeign(std::move(convertForeign)) {
  ArrayRef<TypeInfo> types = declarations.getTypes();
  llvm::IntEqClasses related(types.size());
  for (auto [index, type] : llvm::enumerate(types))
    for (ConType base : type.matches)
      related.join(index,
                   declarations.lookupType(base.getName()) - types.data());
  related.compress();

  families.resize(related.getNumClasses());
  for (auto [index, type] : llvm::enumerate(types)) {
    if (auto data = dyn_cast<DataOp>(type.op)) {
      familyOfType[type.name] = related[index];
      llvm::append_range(families[related[index]].constructors,
                         data.getMembers().getOps<ConstructorOp>());
    }
  }
  for (Family &family : families) {
    family.encoding = chooseEncoding(family.constructors);
    for (auto [tag, op] : llvm::enumerate(family.constructors))
      constructors[op.getNameAttr()] = {family.encoding, unsigned(tag)};
  }
}

const Layout::Family *Layout::getFamily(Type type) const {
  auto named = dyn_cast<ConType>(unfold(type));
  auto found = named ? familyOfType.find(named.getName()) : familyOfType.end();
  return found == familyOfType.end() ? nullptr : &families[found->second];
}

unsigned Layout::getEnumerationSize(Type type) const {
  const Family *family = getFamily(type);
  return family && family->encoding == Encoding::Enumeration
             ? family->constructors.size()
             : 0;
}

Type Layout::getWrappedType(Type type) const {
  if (const Family *family = getFamily(type)) {
    if (family->encoding != Encoding::Transparent)
      return {};
    ConstructorOp only = family->constructors.front();
    return cast<TypeAttr>(only.getFields()[0]).getValue();
  }
  auto named = dyn_cast<ConType>(unfold(type));
  auto abstract = dyn_cast_if_present<AbstractOp>(
      named ? declarations.lookupSymbol(named.getName()) : nullptr);
  return abstract ? abstract.getRepresentation().value_or(Type()) : Type();
}

Type Layout::unwrap(Type type) {
  // The entry comes first, to end the search in a type that wraps itself.
  auto [entry, isNew] = unwrappedTypes.try_emplace(type, type);
  Type wrapped = isNew ? getWrappedType(type) : Type();
  if (!wrapped)
    return entry->second;
  Type innermost = unwrap(wrapped);
  return unwrappedTypes[type] = innermost;
}

Type Layout::getStorageType(Type type) {
  if (Type known = storageTypes.lookup(type))
    return known;
  Type innermost = unwrap(type), storage;
  const Family *family = getFamily(innermost);
  if (isForeign(innermost))
    storage = convertForeign(innermost);
  else if (family && family->encoding == Encoding::Enumeration)
    storage = IntegerType::get(type.getContext(), 64);
  // Only a value of the foreign type itself is an error.
  if (!storage && !isForeign(type))
    storage = word;
  return storageTypes[type] = storage;
}

void Layout::placeSelectors(ArrayRef<ArrayAttr> shapes) {
  // A base has fewer selectors than its subtypes. Placing it first leaves holes
  // only where there are several bases.
  SmallVector<std::pair<size_t, unsigned>> order;
  for (auto [index, shape] : llvm::enumerate(shapes))
    order.emplace_back(shape.size(), index);
  llvm::sort(order);
  llvm::MapVector<StringAttr, SmallVector<unsigned>> shapesOfSelector;
  for (unsigned index : llvm::make_second_range(order))
    for (auto selector : shapes[index].getAsRange<StringAttr>())
      shapesOfSelector[selector].push_back(index);

  std::vector<llvm::BitVector> taken(order.size());
  for (auto &[selector, holders] : shapesOfSelector) {
    llvm::BitVector conflicts;
    for (unsigned shape : holders)
      conflicts |= taken[shape];
    conflicts.push_back(false);
    unsigned offset = offsets[selector] = conflicts.find_first_unset();
    for (unsigned shape : holders) {
      taken[shape].resize(std::max(taken[shape].size(), offset + 1));
      taken[shape].set(offset);
    }
  }
}
