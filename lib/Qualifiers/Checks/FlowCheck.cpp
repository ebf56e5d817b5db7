//===- FlowCheck.cpp - Sinks that get more than they allow ----------------===//

#include "lib/Qualifiers/Checks/FlowCheck.h"

#include "lib/Qualifiers/Analysis/Executables.h"
#include "lib/Qualifiers/Checks/FlowSearch.h"
#include "lib/Qualifiers/Models/Shells.h"
#include "lib/Qualifiers/Summary/Annotations.h"

#include "llvm/ADT/StringSet.h"

using namespace llvm;
using namespace subtype::qualifiers;
using subtype::solver::FlowGraph;
using Answer = FlowSearch::Answer;

namespace {
/// Runs one check.
class FlowCheck {
public:
  FlowCheck(FlowContext &context, ArrayRef<BitVector> executables)
      : context(context), program(context.program), executables(executables),
        shells(context, [this](const Instruction &instruction) {
          return instruction.opcode == Opcode::Literal &&
                 isShell(program.strings[instruction.detail]);
        }) {}

  /// Whether `sink` is for a shell, and the program is none.
  bool lacksShell(const Sink &sink);
  void check(ArrayRef<Sink> sinks);
  void listUnknown(std::vector<Finding> &remarks);

  std::vector<Finding> findings;

private:
  /// Returns the sinks whose flow lies in no one executable.
  std::vector<Sink> checkWithin(ArrayRef<Sink> sinks,
                                const BitVector *executable);
  bool isInOneExecutable(const Sink &sink, const Answer &answer) const;
  void report(const Sink &sink, Answer answer, const BitVector *executable);

  /// The instances of a template, and the copies of a static function in a
  /// header, share their places.
  using Key = std::pair<std::pair<Id, uint32_t>, Id>;
  Key getKey(const Sink &sink, Id place) const {
    return {program.getPosition(place),
            sink.isDereference ? 0 : program.sites[sink.site].subject};
  }

  FlowContext &context;
  const Summary &program;
  ArrayRef<BitVector> executables;
  FlowSearch shells;
  DenseMap<Key, size_t> reported;
};
} // namespace

bool FlowCheck::lacksShell(const Sink &sink) {
  Value name = context.modelling.endpoints.lookup(sink.site).program;
  return name != noValue &&
         shells.find({context.flows.getNode(sink.body, name)}).status !=
             Answer::Found;
}

bool FlowCheck::isInOneExecutable(const Sink &sink,
                                  const Answer &answer) const {
  return executables.empty() ||
         any_of(executables, [&](const BitVector &bodies) {
           return bodies[sink.body] &&
                  all_of(answer.steps, [&](const auto &step) {
                    Id body = context.flows.graph.getScope(step.question.node);
                    return body == FlowGraph::shared || bodies[body];
                  });
         });
}

void FlowCheck::report(const Sink &sink, Answer answer,
                       const BitVector *executable) {
  // A sink that is reported at its callers is, at each that has a flow.
  FlowSearch others(context, sink.allowed);
  others.executable = executable;
  while (answer.status != Answer::Clean) {
    Finding finding = describeFlow(context, sink, answer.steps);
    if (answer.status == Answer::TooLarge) {
      finding.isDoubtful = true;
      finding.notes.push_back({finding.warning.site,
                               "a constant argument rules this path out, "
                               "and there are too many others to search"});
    }
    Id place = finding.warning.site;
    if (!program.isInSystemHeader(place) && isInOneExecutable(sink, answer)) {
      auto [known, isNew] =
          reported.try_emplace(getKey(sink, place), findings.size());
      if (isNew)
        findings.push_back(std::move(finding));
      else if (findings[known->second].isDoubtful && !finding.isDoubtful)
        findings[known->second] = std::move(finding);
    }
    if (place == sink.site || !others.bannedSites.insert(place).second)
      return;
    answer = findPossibleFlow(context, others, sink);
  }
}

std::vector<Sink> FlowCheck::checkWithin(ArrayRef<Sink> sinks,
                                         const BitVector *executable) {
  std::map<unsigned, FlowSearch> searches;
  std::vector<Sink> left;
  for (const Sink &sink : sinks) {
    auto known = reported.find(getKey(sink, sink.site));
    if ((executable && !(*executable)[sink.body]) ||
        (known != reported.end() && !findings[known->second].isDoubtful))
      continue;
    FlowSearch &search =
        searches.try_emplace(sink.allowed, context, sink.allowed).first->second;
    search.executable = executable;
    Answer answer = findPossibleFlow(context, search, sink);
    if (answer.status == Answer::Clean)
      continue;
    if (!isInOneExecutable(sink, answer))
      left.push_back(sink);
    else if (!lacksShell(sink))
      report(sink, std::move(answer), executable);
  }
  return left;
}

void FlowCheck::check(ArrayRef<Sink> sinks) {
  // Most sinks are clean even with all executables taken as one.
  std::vector<Sink> left = checkWithin(sinks, nullptr);
  for (const BitVector &executable : executables)
    checkWithin(left, &executable);
}

void FlowCheck::listUnknown(std::vector<Finding> &remarks) {
  FlowSearch search(context, [&](const Instruction &instruction) {
    return context.getQualifier(instruction).has_value();
  });
  StringSet<> listed;
  for (Id index : context.flows.getBodies()) {
    const Body &body = program.bodies[index];
    for (auto [point, instruction] : enumerate(body.instructions)) {
      if (instruction.opcode != Opcode::Call ||
          program.isInSystemHeader(instruction.site))
        continue;
      const Call &call = body.calls[instruction.detail];
      if (call.callee == noId ||
          context.modelling.models.contains(call.callee) ||
          listed.contains(program.getName(call.callee)) ||
          !context.flows.getTargets(body, instruction).empty())
        continue;
      auto isQualified = [&](const Argument &argument) {
        return argument.value != noValue &&
               search.find(context.ask(index, point, argument.value)).status ==
                   Answer::Found;
      };
      if (!isQualified(call.object) && none_of(call.arguments, isQualified))
        continue;
      listed.insert(program.getName(call.callee));
      remarks.push_back(
          {getReportedName(context.lattice.name),
           {instruction.site, "data of the check " +
                                  quote(context.lattice.name) + " is lost in " +
                                  quote(program.getName(call.callee)) +
                                  ", which has neither a body nor a model"}});
    }
  }
}

std::vector<CheckResult> subtype::qualifiers::checkFlows(
    const Summary &program, const CallGraph &graph, const Modelling &modelling,
    ArrayRef<const Lattice *> lattices, const FlowOptions &options,
    std::vector<Finding> &remarks) {
  if (lattices.empty())
    return {};
  FlowConstraints flows(program, graph);
  std::vector<BitVector> executables = findExecutables(flows);
  std::vector<CheckResult> results;
  for (const Lattice *lattice : lattices) {
    FlowContext context(flows, modelling, *lattice, options);
    FlowCheck check(context, executables);
    std::vector<Sink> sinks = context.findSinks();
    erase_if(sinks, [&](const Sink &sink) {
      return context.suppressed.contains(sink.site);
    });
    check.check(sinks);
    if (options.listsUnknown)
      check.listUnknown(remarks);
    results.push_back({*lattice, std::move(check.findings)});
    if (!options.wantsSchemes)
      continue;
    erase_if(sinks, [&](const Sink &sink) { return check.lacksShell(sink); });
    results.back().schemes = describeSchemes(context, sinks);
  }
  return results;
}
