//===- Closures.cpp - Calling a function that is not known ----------------===//

#include "lib/Conversion/Emit/Closures.h"

using namespace mlir;
using namespace subtype;

/// With the closure, this many arguments fill the registers of x86-64.
static constexpr unsigned maxSlot = 5;

StringAttr Closures::addTable(StringAttr entry, unsigned missing) {
  StringRef stem = entry.strref().drop_until([](char c) { return c == '.'; });
  tables.push_back(
      {code.reserveName(stem.drop_front() + ".table"), entry, missing, 0});
  return tables.back().name;
}

Value Closures::build(StringAttr table, ArrayRef<Value> held) {
  if (held.empty()) {
    StringAttr &constant = constantClosures[table];
    if (!constant) {
      constant = code.reserveName("closure");
      code.addObject(constant, StaticWord{table});
    }
    return code.addressOf(constant);
  }
  SmallVector<Value> fields = {code.addressOf(table)};
  llvm::append_range(fields, held);
  return code.buildObject(fields);
}

Value Closures::callSlot(Value closure, unsigned slot,
                         ArrayRef<Value> arguments, bool isTail) {
  Type word = code.getWordType();
  SmallVector<Value> operands = {code.cast(closure, word)};
  for (Value argument : arguments)
    operands.push_back(code.cast(argument, word));
  Value entry = code.load(word, code.load(word, operands[0], 0), slot);
  if (!isTail)
    return code.call(entry, word, operands);
  code.tailCall(entry, word, operands);
  return {};
}

Value Closures::apply(Value closure, ArrayRef<Value> arguments, bool isTail) {
  while (!arguments.empty()) {
    ArrayRef<Value> now = arguments.take_front(maxSlot);
    arguments = arguments.drop_front(now.size());
    lastSlot = std::max<unsigned>(lastSlot, now.size());
    closure = callSlot(closure, now.size(), now, isTail && arguments.empty());
  }
  return closure;
}

StringAttr
Closures::getStub(const Twine &name, unsigned count,
                  function_ref<void(Value, ArrayRef<Value>)> buildBody) {
  StringAttr &stub = stubs[name.str()];
  if (!stub) {
    stub = code.reserveName(name);
    Type word = code.getWordType();
    SmallVector<Value> parameters =
        code.beginFunction(stub, word, SmallVector<Type>(1 + count, word));
    buildBody(parameters[0], ArrayRef(parameters).drop_front());
  }
  return stub;
}

StringAttr Closures::getPartialTable(unsigned arity, unsigned held) {
  StringAttr &name = partialTables[{arity, held}];
  if (!name) {
    name = code.reserveName("partial." + Twine(arity) + "." + Twine(held) +
                            ".table");
    tables.push_back({name, nullptr, arity, held});
  }
  return name;
}

StringAttr Closures::getSlot(const Table &table, unsigned count) {
  Type word = code.getWordType();
  unsigned arity = table.arity, held = table.held, missing = arity - held;
  if (count > missing)
    return getStub("apply." + Twine(missing) + "." + Twine(count), count,
                   [&](Value closure, ArrayRef<Value> arguments) {
                     apply(apply(closure, arguments.take_front(missing), false),
                           arguments.drop_front(missing), true);
                   });
  if (count == missing && table.entry)
    return table.entry;

  auto complete = [&](Value partial, ArrayRef<Value> arguments) {
    SmallVector<Value> all;
    for (unsigned index = 0; index < held; ++index)
      all.push_back(code.load(word, partial, 2 + index));
    llvm::append_range(all, arguments);
    callSlot(code.load(word, partial, 1), 0, all, true);
  };
  auto extend = [&](Value closure, ArrayRef<Value> arguments) {
    Value partial = code.allocate(2 + held + count);
    code.store(code.addressOf(getPartialTable(arity, held + count)), partial,
               0);
    if (held == 0) {
      code.store(closure, partial, 1);
    } else {
      Value one = code.integer(1), to = code.offsetByWords(partial, one);
      code.copyWords(to, code.offsetByWords(closure, one), 1 + held);
    }
    for (auto [index, argument] : llvm::enumerate(arguments))
      code.store(argument, partial, 2 + held + index);
    code.returnValue(partial);
  };
  std::string name =
      ("partial." + Twine(arity) + "." + Twine(held) + "." + Twine(count))
          .str();
  return count == missing ? getStub(name, count, complete)
                          : getStub(name, count, extend);
}

void Closures::finish() {
  // The list grows as it is read.
  for (size_t index = 0; index < tables.size(); ++index) {
    Table table = tables[index];
    SmallVector<StaticWord> slots = {StaticWord{table.entry}};
    for (unsigned count = 1; count <= lastSlot; ++count)
      slots.push_back({getSlot(table, count)});
    code.addObject(table.name, slots);
  }
}
