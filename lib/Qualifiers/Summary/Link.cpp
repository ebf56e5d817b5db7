//===- Link.cpp - Joining summaries ---------------------------------------===//

#include "lib/Qualifiers/Summary/Summary.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/DenseSet.h"

#include <array>

using namespace subtype::qualifiers;

namespace {
/// Moves the records of one unit after another into the program. A record that
/// others refer to moves when it is first visited, so those that only a
/// repeated body needs are left behind.
class Linker {
public:
  void add(Summary &next);

  void number(uint32_t &) {}
  void enumeration(auto &) {}
  void list(auto &records) {
    for (auto &record : records)
      record.visit(*this);
  }
  void optional(Table table, Id &id) {
    if (id != noId)
      reference(table, id);
  }
  void reference(Table table, Id &id) {
    Id &known = moved[static_cast<size_t>(table)][id];
    if (known == noId)
      known = move(table, id);
    id = known;
  }

  static constexpr uint32_t version = formatVersion;
  Summary program;

private:
  Id move(Table table, Id id);

  template <typename Record>
  Id append(Record record, std::vector<Record> &table) {
    record.visit(*this);
    table.push_back(std::move(record));
    return table.size() - 1;
  }

  /// Appends `record`, unless `table` has one with the same key.
  template <typename Record>
  Id merge(Record record, Id Record::*key, std::vector<Record> &table,
           llvm::DenseMap<Id, Id> &index) {
    record.visit(*this);
    if (record.*key != noId) {
      auto [entry, isNew] = index.try_emplace(record.*key, table.size());
      if (!isNew)
        return entry->second;
    }
    table.push_back(record);
    return table.size() - 1;
  }

  Summary *unit = nullptr;
  uint32_t unitCount = 0;
  std::array<std::vector<Id>, tableCount> moved;
  llvm::DenseMap<Id, Id> files, symbols, fields;
  llvm::DenseSet<std::tuple<Id, std::pair<Id, uint32_t>, size_t>> definitions;
};
} // namespace

Id Linker::move(Table table, Id id) {
  switch (table) {
  case Table::Strings:
    return program.strings.intern(unit->strings[id]);
  case Table::Files: {
    Id file = merge(unit->files[id], &File::path, program.files, files);
    // Units that saw different contents disagree on offsets. This hash then
    // matches neither, which prevents edits.
    if (program.files[file].hash != unit->files[id].hash)
      program.files[file].hash = 0;
    program.files[file].isGenerated |= unit->files[id].isGenerated;
    return file;
  }
  case Table::Sites:
    return append(unit->sites[id], program.sites);
  case Table::Symbols: {
    // Not every unit sees the declaration that says so.
    const Symbol &own = unit->symbols[id];
    Id symbol = merge(own, &Symbol::linkName, program.symbols, symbols);
    program.symbols[symbol].isPlaceholder |= own.isPlaceholder;
    program.symbols[symbol].isInert |= own.isInert;
    if (own.formatParameter != noId)
      program.symbols[symbol].formatParameter = own.formatParameter;
    return symbol;
  }
  case Table::Fields: {
    Id field = merge(unit->fields[id], &Field::name, program.fields, fields);
    program.fields[field].leadsToOwner |= unit->fields[id].leadsToOwner;
    return field;
  }
  case Table::Slots:
    return append(unit->slots[id], program.slots);
  }
  llvm_unreachable("unknown table");
}

/// Tells apart the bodies that one definition has in different configurations.
static size_t hashBody(const Summary &unit, const Body &body) {
  llvm::hash_code hash = 0;
  if (unit.isInSystemHeader(body.site))
    return hash;
  auto getName = [&](Id symbol) {
    return symbol == noId ? "" : unit.getName(symbol);
  };
  for (const Instruction &each : body.instructions) {
    llvm::StringRef name;
    if (each.opcode == Opcode::Global || each.opcode == Opcode::Function)
      name = getName(each.detail);
    else if (each.opcode == Opcode::Field)
      name = unit.strings[unit.fields[each.detail].name];
    else if (each.opcode == Opcode::Literal)
      name = unit.strings[each.detail];
    hash = hash_combine(hash, each.opcode, each.target, each.source, name,
                        each.site == noId ? 0 : unit.sites[each.site].offset);
  }
  for (const Call &call : body.calls) {
    hash = hash_combine(hash, getName(call.callee), call.object.value);
    for (const Argument &argument : call.arguments)
      hash =
          hash_combine(hash, argument.value, argument.passing,
                       argument.setting.truth, argument.setting.flag.parameter);
  }
  return hash;
}

void Linker::add(Summary &next) {
  unit = &next;
  for (size_t table = 0; table < tableCount; ++table)
    moved[table].assign(next.getSize(static_cast<Table>(table)), noId);

  for (Id index = 0; index < next.slots.size(); ++index) {
    Id slot = index;
    reference(Table::Slots, slot);
  }
  // Only the unit that defines a variable knows this, and may itself not use
  // it.
  for (Id index = 0; index < next.symbols.size(); ++index)
    if (Id symbol = index;
        next.symbols[index].isInert || next.symbols[index].isPlaceholder)
      reference(Table::Symbols, symbol);
  auto appendAll = [&](auto &records, auto &table) {
    for (auto &record : records)
      append(record, table);
  };
  appendAll(next.slotFlows, program.slotFlows);
  appendAll(next.suppressions, program.suppressions);
  appendAll(next.overrides, program.overrides);
  appendAll(next.annotations, program.annotations);
  appendAll(next.omissions, program.omissions);
  for (Compilation &compilation : next.compilations)
    compilation.unit = unitCount;
  appendAll(next.compilations, program.compilations);

  for (Body &body : next.bodies) {
    Id symbol = body.symbol, site = body.site;
    reference(Table::Symbols, symbol);
    reference(Table::Sites, site);
    body.unit = unitCount;
    if (definitions
            .insert({symbol, program.getPosition(site), hashBody(next, body)})
            .second)
      append(std::move(body), program.bodies);
  }
  ++unitCount;
}

Summary subtype::qualifiers::link(std::vector<Summary> units) {
  Linker linker;
  for (Summary &unit : units) {
    linker.add(unit);
    unit = Summary();
  }
  return std::move(linker.program);
}
