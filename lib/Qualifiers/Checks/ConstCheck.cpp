//===- ConstCheck.cpp - Parameters that can point to const ----------------===//
//
// A declaration has one type, so this part is not polymorphic. There is one
// variable for each set of slots that must change together, and `fixed` flows
// from a slot to all whose change would force its own.
//
//===----------------------------------------------------------------------===//

#include "lib/Qualifiers/Analysis/Inference.h"
#include "lib/Qualifiers/Analysis/Writes.h"
#include "lib/Qualifiers/Summary/Annotations.h"
#include "lib/Qualifiers/Summary/Suppressions.h"

#include "llvm/ADT/DenseSet.h"

using namespace llvm;
using namespace subtype::qualifiers;

namespace {
enum Qualifier : uint8_t { Changeable, Fixed };

class ConstCheck {
public:
  explicit ConstCheck(const Summary &program)
      : program(program), inference(lattice) {}

  void mergeSlots();
  void fixSlots(ArrayRef<SmallVector<Writing>> writes, bool isShallow);
  std::vector<Finding> report();

private:
  using Position = std::pair<Id, uint32_t>;

  Variable getVariable(Id slot) { return inference.find(variables[slot]); }
  std::string describe(const Slot &slot) const;

  const Summary &program;
  const Lattice lattice = {"", {"changeable", "fixed"}, {{Changeable, Fixed}}};
  Inference inference;
  std::vector<Variable> variables;
  DenseMap<std::pair<Id, uint32_t>, Variable> parameters;
};
} // namespace

/// Merges the declarations of one parameter, the instances of one declaration,
/// and the declarators that one edit would change.
void ConstCheck::mergeSlots() {
  DenseMap<Position, Variable> names, edits;
  for (const Slot &slot : program.slots) {
    Variable variable = variables.emplace_back(inference.addGlobal());
    auto merge = [&](auto &known, Position key) {
      inference.unify(known.try_emplace(key, variable).first->second, variable);
    };
    merge(names, program.getPosition(slot.site));
    if (slot.edit != noId)
      merge(edits, program.getPosition(slot.edit));
    if (slot.kind != SlotKind::Local)
      merge(parameters, {slot.function, slot.parameter});
  }
}

void ConstCheck::fixSlots(ArrayRef<SmallVector<Writing>> writes,
                          bool isShallow) {
  DenseSet<Variable> analysed, defined;
  for (auto [body, written] : zip(program.bodies, writes)) {
    for (auto [index, writing] : enumerate(written)) {
      auto found = parameters.find({body.symbol, index});
      if (found == parameters.end())
        continue;
      analysed.insert(inference.find(found->second));
      if (writing == Writing::Direct ||
          (writing == Writing::Deep && !isShallow))
        inference.addSource(Fixed, found->second);
    }
  }
  for (auto [id, slot] : enumerate(program.slots))
    if (slot.kind == SlotKind::Defined)
      defined.insert(getVariable(id));
  DenseMap<Id, unsigned> overloads;
  for (const Symbol &symbol : program.symbols)
    if (symbol.overloadKey != noId)
      ++overloads[symbol.overloadKey];

  SuppressedLines suppressed(program, getReportedName(constCheckName));
  for (auto [id, slot] : enumerate(program.slots)) {
    Variable variable = getVariable(id);
    bool isFixed =
        slot.obstacle != Obstacle::None || suppressed.contains(slot.site);
    if (slot.kind != SlotKind::Local) {
      Id key = program.symbols[slot.function].overloadKey;
      isFixed |= !analysed.contains(variable) || !defined.contains(variable) ||
                 (key != noId && overloads.lookup(key) > 1);
    }
    if (isFixed)
      inference.addSource(Fixed, variable);
  }
  for (auto [from, to] : program.slotFlows)
    inference.addFlow(variables[to], variables[from]);
  inference.solve();
}

std::string ConstCheck::describe(const Slot &slot) const {
  return "parameter " + quote(program.getSubject(slot.site)) + " of " +
         quote(program.getName(slot.function)) +
         (slot.isReference ? " can refer to const" : " can point to const");
}

std::vector<Finding> ConstCheck::report() {
  DenseMap<Variable, SmallVector<Id, 2>> members;
  DenseMap<Variable, SmallVector<Variable, 2>> forced;
  for (Id slot = 0; slot < program.slots.size(); ++slot)
    if (!inference.findExcess(variables[slot], Changeable))
      members[getVariable(slot)].push_back(slot);
  for (auto [from, to] : program.slotFlows)
    if (members.contains(getVariable(from)))
      forced[getVariable(from)].push_back(getVariable(to));

  // A parameter that has to change with another has a finding of its own.
  std::vector<Finding> findings;
  std::vector<Variable> causes;
  DenseSet<Position> reported, edited;
  DenseSet<Variable> claimed;
  for (auto [id, slot] : enumerate(program.slots)) {
    if (slot.kind != SlotKind::Defined || !members.contains(getVariable(id)) ||
        !reported.insert(program.getPosition(slot.site)).second)
      continue;
    Finding &finding = findings.emplace_back(
        Finding{getReportedName(constCheckName), {slot.site, describe(slot)}});
    if (slot.edit != noId &&
        edited.insert(program.getPosition(slot.edit)).second)
      finding.edits.push_back(slot.edit);
    causes.push_back(getVariable(id));
    claimed.insert(causes.back());
  }

  for (auto [finding, cause] : zip(findings, causes)) {
    SmallVector<Variable> work = {cause};
    while (!work.empty()) {
      Variable variable = work.pop_back_val();
      for (Id id : members[variable]) {
        const Slot &slot = program.slots[id];
        if (slot.edit == noId ||
            !edited.insert(program.getPosition(slot.edit)).second)
          continue;
        finding.edits.push_back(slot.edit);
        finding.notes.push_back(
            {slot.edit, slot.kind == SlotKind::Local
                            ? "this type changes with it"
                            : "this declaration changes with it"});
      }
      for (Variable next : forced[variable])
        if (claimed.insert(next).second)
          work.push_back(next);
    }
  }
  return findings;
}

CheckResult subtype::qualifiers::checkConst(const Summary &program,
                                            const CallGraph &graph,
                                            CheckOptions options) {
  CheckResult result;
  ConstCheck check(program);
  check.mergeSlots();
  check.fixSlots(inferWrites(program, graph, options, result),
                 options.isShallow);
  result.findings = check.report();
  return result;
}
