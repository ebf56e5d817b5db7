//===- Executables.cpp - The programs within one build --------------------===//

#include "lib/Qualifiers/Analysis/Executables.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/MapVector.h"

using namespace llvm;
using namespace subtype::qualifiers;

namespace {
/// Gathers the bodies of one executable, as a linker pulls in object files.
struct Executable {
  explicit Executable(const FlowConstraints &flows)
      : flows(&flows), bodies(flows.program.bodies.size()) {}

  Id getFile(Id body) const {
    return flows->program.sites[flows->program.bodies[body].site].file;
  }
  /// Adds `root`, and all that it reaches by names with one definition.
  void add(Id root);
  /// The definitions of a name that is used and not yet defined.
  SmallVector<Id, 1> takeChoice();
  /// Settles each name by the files that are in already, or else takes all.
  void addAllChoices();

  const FlowConstraints *flows;
  BitVector bodies;
  DenseSet<Id> files;
  MapVector<Id, SmallVector<Id, 1>> choices;
};
} // namespace

void Executable::add(Id root) {
  const Summary &program = flows->program;
  SmallVector<Id> work = {root};
  while (!work.empty()) {
    Id body = work.pop_back_val();
    if (bodies[body])
      continue;
    bodies.set(body);
    files.insert(getFile(body));
    for (Id callee : flows->getCallees(body)) {
      Id symbol = program.bodies[callee].symbol;
      SmallVector<Id, 1> rivals =
          flows->calls.getTargets(program.bodies[body], symbol);
      if (rivals.size() == 1)
        work.push_back(callee);
      else
        choices.try_emplace(symbol, std::move(rivals));
    }
  }
}

SmallVector<Id, 1> Executable::takeChoice() {
  while (!choices.empty()) {
    SmallVector<Id, 1> rivals = std::move(choices.back().second);
    choices.pop_back();
    if (any_of(rivals, [&](Id body) { return bodies[body]; }))
      continue;
    SmallVector<Id, 1> present(make_filter_range(
        rivals, [&](Id body) { return files.contains(getFile(body)); }));
    if (present.empty())
      return rivals;
    for (Id body : present)
      add(body);
  }
  return {};
}

void Executable::addAllChoices() {
  for (SmallVector<Id, 1> rivals; !(rivals = takeChoice()).empty();)
    for (Id body : rivals)
      add(body);
}

std::vector<BitVector>
subtype::qualifiers::findExecutables(const FlowConstraints &flows) {
  std::vector<Executable> all;
  for (Id body : flows.getBodies()) {
    if (!flows.isMain(body))
      continue;
    Executable common(flows);
    common.add(body);
    SmallVector<Id, 1> rivals = common.takeChoice();
    for (Id rival : rivals)
      all.emplace_back(common).add(rival);
    if (rivals.empty())
      all.push_back(std::move(common));
  }
  if (all.size() < 2)
    return {};

  BitVector isReached;
  DenseSet<Id> reachedFiles;
  for (Executable &executable : all) {
    executable.addAllChoices();
    isReached |= executable.bodies;
    reachedFiles.insert_range(executable.files);
  }
  std::vector<BitVector> result;
  for (Executable &executable : all) {
    DenseSet<Id> own = executable.files;
    for (auto [index, body] : enumerate(flows.program.bodies)) {
      Id file = executable.getFile(index);
      if (!isReached[index] && !flows.program.isInSystemHeader(body.site) &&
          (own.contains(file) || !reachedFiles.contains(file)))
        executable.add(index);
    }
    executable.addAllChoices();
    result.push_back(std::move(executable.bodies));
  }
  return result;
}
