//===- ConstCheck.cpp - Parameters that can point to const ----------------===//
//
// A declaration has one type, so this part is not polymorphic. There is one
// variable for each set of slots that must change together, and `fixed` flows
// from a slot to all whose change would force its own.
//
//===----------------------------------------------------------------------===//

#include "lib/Qualifiers/Checks/ConstCheck.h"

#include "lib/Qualifiers/Analysis/Inference.h"
#include "lib/Qualifiers/Analysis/Returns.h"
#include "lib/Qualifiers/Analysis/Writes.h"
#include "lib/Qualifiers/Checks/Obstacles.h"
#include "lib/Qualifiers/Summary/Annotations.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/MapVector.h"

using namespace llvm;
using namespace subtype::qualifiers;

namespace {
enum Qualifier : uint8_t { Changeable, Fixed };

class ConstCheck {
public:
  ConstCheck(const Summary &program, const Returns &returns)
      : program(program), returns(returns), inference(lattice) {}

  void mergeSlots();
  void fixWritten(ArrayRef<Write> writes, bool isShallow);
  void fixSlots(const Obstacles &obstacles);
  void solve();
  std::vector<Finding> report();
  std::vector<Finding> explain(ArrayRef<std::string> questions);

private:
  using Position = std::pair<Id, uint32_t>;

  Variable getVariable(Id slot) { return inference.find(variables[slot]); }
  bool isFixed(Id slot) {
    return inference.findExcess(variables[slot], Changeable).has_value();
  }
  bool counts(const Slot &slot) const;
  void fix(Id slot, Remark reason);
  std::string getName(const Slot &slot) const;
  std::string describe(const Slot &slot, StringRef verb) const;
  std::vector<Remark> findReason(Id slot);

  const Summary &program;
  const Returns &returns;
  const Lattice lattice = {"", {"changeable", "fixed"}, {{Changeable, Fixed}}};
  Inference inference;
  std::vector<Variable> variables;
  /// A slot of each parameter of each function, the definition's if known.
  DenseMap<std::pair<Id, uint32_t>, Id> parameters;
  /// The variables that the analysis of writes has seen a body for.
  DenseSet<Variable> analysed;
  /// For each variable, the slots that would have to change with it.
  DenseMap<Variable, SmallVector<Id, 2>> forced;
  /// Of the variables that are fixed for a reason of their own.
  DenseMap<Variable, Remark> reasons;
};
} // namespace

/// Merges the declarations of one parameter, the instances of one declaration,
/// and the declarators that one edit would change.
void ConstCheck::mergeSlots() {
  DenseMap<Position, Id> names, edits;
  for (auto [id, slot] : enumerate(program.slots)) {
    Variable variable = variables.emplace_back(inference.addGlobal());
    auto merge = [&](auto &known, Position key) {
      inference.unify(variables[known.try_emplace(key, id).first->second],
                      variable);
    };
    if (slot.kind != SlotKind::Argument)
      merge(names, program.getPosition(slot.site));
    if (slot.edit != noId)
      merge(edits, program.getPosition(slot.edit));
    if (slot.isParameter())
      merge(parameters, {slot.function, slot.parameter});
    if (slot.kind == SlotKind::Defined)
      parameters[{slot.function, slot.parameter}] = id;
  }
}

bool ConstCheck::counts(const Slot &slot) const {
  return slot.kind != SlotKind::Argument || slot.parameter == noId ||
         returns.mayReturn(slot.function, slot.parameter);
}

void ConstCheck::fix(Id slot, Remark reason) {
  if (reasons.try_emplace(getVariable(slot), std::move(reason)).second)
    inference.addSource(Fixed, variables[slot]);
}

void ConstCheck::fixWritten(ArrayRef<Write> writes, bool isShallow) {
  for (auto [function, parameter, writing, site] : writes) {
    auto found = parameters.find({function, parameter});
    if (found == parameters.end())
      continue;
    Id slot = found->second;
    analysed.insert(getVariable(slot));
    site = site == noId ? program.slots[slot].site : site;
    if (writing == Writing::Direct)
      fix(slot, {site, "it may be written through"});
    else if (writing == Writing::Deep && !isShallow)
      fix(slot, {site, "a pointer loaded from it may be written through, which "
                       "--shallow allows"});
  }
}

void ConstCheck::fixSlots(const Obstacles &obstacles) {
  DenseSet<Variable> defined;
  for (auto [id, slot] : enumerate(program.slots))
    if (slot.kind == SlotKind::Defined)
      defined.insert(getVariable(id));
  for (auto [id, slot] : enumerate(program.slots)) {
    Variable variable = getVariable(id);
    if (reasons.contains(variable) || !counts(slot))
      continue;
    if (slot.isParameter() && !defined.contains(variable))
      fix(id, {slot.site, "no unit defines the function"});
    else if (std::optional<Remark> reason = obstacles.find(id))
      fix(id, std::move(*reason));
    else if (slot.isParameter() && !analysed.contains(variable))
      fix(id, {slot.site, "no unit instantiates the template"});
    else if (slot.kind == SlotKind::Defined && slot.returnsMutable &&
             returns.mayReturn(slot.function, slot.parameter))
      fix(id, {slot.site, "the function returns it without const"});
  }
}

void ConstCheck::solve() {
  for (auto [from, to] : program.slotFlows) {
    if (!counts(program.slots[from]))
      continue;
    inference.addFlow(variables[to], variables[from]);
    forced[getVariable(from)].push_back(to);
  }
  inference.solve();
}

std::string ConstCheck::getName(const Slot &slot) const {
  StringRef name = program.getSubject(slot.site);
  if (slot.kind == SlotKind::Local)
    return name.empty() ? "this cast" : quote(name);
  std::string function = quote(program.getName(slot.function));
  if (slot.kind == SlotKind::Argument)
    return "this argument of " + function;
  if (slot.parameter == objectParameter)
    return "member function " + function;
  return "parameter " +
         (name.empty() ? std::to_string(slot.parameter + 1) : quote(name)) +
         " of " + function;
}

std::string ConstCheck::describe(const Slot &slot, StringRef verb) const {
  return getName(slot) + " " + verb.str() +
         (slot.parameter == objectParameter ? " be const"
          : slot.isReference                ? " refer to const"
                                            : " point to const");
}

std::vector<Finding> ConstCheck::report() {
  DenseMap<Variable, SmallVector<Id, 2>> members;
  for (Id slot = 0; slot < program.slots.size(); ++slot)
    if (!isFixed(slot))
      members[getVariable(slot)].push_back(slot);

  // A parameter that has to change with another has a finding of its own.
  std::vector<Finding> findings;
  std::vector<Variable> causes;
  DenseSet<Position> reported, edited;
  // The warning that has the edits of each variable.
  DenseMap<Variable, Id> owners;
  for (auto [id, slot] : enumerate(program.slots)) {
    if (slot.kind != SlotKind::Defined || isFixed(id) ||
        !reported.insert(program.getPosition(slot.site)).second)
      continue;
    Finding &finding = findings.emplace_back(Finding{
        getReportedName(constCheckName), {slot.site, describe(slot, "can")}});
    if (slot.edit != noId &&
        edited.insert(program.getPosition(slot.edit)).second)
      finding.edits.push_back(slot.edit);
    causes.push_back(getVariable(id));
    owners.try_emplace(causes.back(), slot.site);
  }

  // Several definitions of one function need each other's edits.
  DenseMap<Variable, Finding *> firstFindings;
  for (auto [finding, cause] : zip(findings, causes)) {
    if (auto [first, isNew] = firstFindings.try_emplace(cause, &finding);
        !isNew) {
      first->second->prerequisites.push_back(finding.warning.site);
      finding.prerequisites.push_back(first->second->warning.site);
      continue;
    }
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
      for (Id next : forced[variable]) {
        auto [owner, isNew] =
            owners.try_emplace(getVariable(next), finding.warning.site);
        if (isNew)
          work.push_back(getVariable(next));
        else if (owner->second != finding.warning.site)
          finding.prerequisites.push_back(owner->second);
      }
    }
  }
  return findings;
}

/// The shortest chain from a fixed slot to one with a reason of its own.
std::vector<Remark> ConstCheck::findReason(Id slot) {
  // Each variable, with the slot that led to it and the index of the one
  // before.
  MapVector<Variable, std::pair<Id, size_t>> reached;
  reached.insert({getVariable(slot), {slot, 0}});
  size_t index = 0;
  for (; !reasons.contains(reached.begin()[index].first); ++index)
    for (Id next : forced[reached.begin()[index].first])
      reached.insert({getVariable(next), {next, index}});
  std::vector<Remark> notes = {reasons[reached.begin()[index].first]};
  notes.back().message.insert(0, "because ");
  for (; index != 0; index = reached.begin()[index].second.second) {
    const Slot &step = program.slots[reached.begin()[index].second.first];
    notes.push_back(
        {step.site,
         getName(step) + " would have to change with it, and cannot"});
  }
  std::reverse(notes.begin(), notes.end());
  return notes;
}

std::vector<Finding> ConstCheck::explain(ArrayRef<std::string> questions) {
  std::vector<Finding> answers;
  DenseSet<Position> explained;
  for (auto [id, slot] : enumerate(program.slots)) {
    if (!slot.isParameter() ||
        none_of(questions,
                [&](StringRef question) {
                  return isNamed(program.getName(slot.function), question);
                }) ||
        (slot.kind == SlotKind::Declared &&
         parameters[{slot.function, slot.parameter}] != id) ||
        !explained.insert(program.getPosition(slot.site)).second)
      continue;
    Finding &answer = answers.emplace_back();
    answer.warning = {slot.site,
                      describe(slot, isFixed(id) ? "cannot" : "can")};
    if (isFixed(id))
      answer.notes = findReason(id);
  }
  return answers;
}

CheckResult subtype::qualifiers::checkConst(const Summary &program,
                                            const CallGraph &graph,
                                            const Config &config,
                                            CheckOptions options,
                                            const ConstPolicy &policy,
                                            std::vector<Finding> &answers) {
  CheckResult result;
  Returns returns(program, graph, config);
  ConstCheck check(program, returns);
  check.mergeSlots();
  check.fixWritten(
      inferWrites(program, graph, options, !policy.questions.empty(), result),
      options.isShallow);
  check.fixSlots(Obstacles(program, policy));
  check.solve();
  result.findings = check.report();
  answers = check.explain(policy.questions);
  return result;
}
