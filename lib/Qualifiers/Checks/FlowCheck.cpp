//===- FlowCheck.cpp - Sinks that get more than they allow ----------------===//

#include "lib/Qualifiers/Analysis/Flows.h"
#include "lib/Qualifiers/Summary/Annotations.h"
#include "lib/Qualifiers/Summary/Suppressions.h"

#include "llvm/ADT/DenseSet.h"

using namespace llvm;
using namespace subtype::qualifiers;

/// What a note says of a site on the path, or nothing.
static std::string describeStep(const Summary &program, Id site,
                                StringRef qualifier) {
  StringRef subject = program.getSubject(site);
  auto say = [&](StringRef action, StringRef otherwise) {
    return action.str() + (subject.empty() ? otherwise.str() : quote(subject));
  };
  switch (program.sites[site].step) {
  case Step::Source:
    return (qualifier + " data comes from " + subject).str();
  case Step::Assigned:
    return say("assigned to ", "a variable");
  case Step::Stored:
    return say("stored in ", "memory");
  case Step::Passed:
    return say("passed to ", "a function through a pointer");
  case Step::Returned:
    return say("returned from ", "a function");
  case Step::Through:
    return say("passed on by ", "a function");
  default:
    return "";
  }
}

static Finding describeFlow(const Summary &program,
                            const FlowInference::Sink &sink,
                            StringRef qualifier, SmallVector<Id> path) {
  erase_if(path, [&](Id site) { return program.isInSystemHeader(site); });
  // Report a sink that the user does not call by name at the call that led
  // there.
  Id place = sink.site;
  if (program.sites[place].step == Step::IndirectSink ||
      program.isInSystemHeader(place)) {
    auto call = find_if(reverse(path), [&](Id site) {
      return program.sites[site].step == Step::Passed &&
             program.getPosition(site) != program.getPosition(sink.site);
    });
    if (call != path.rend())
      place = *call;
  }

  Finding finding;
  finding.warning = {
      place,
      sink.isDereference
          ? ("a pointer to " + qualifier + " data is dereferenced").str()
          : (qualifier + " data reaches " + program.getSubject(sink.site))
                .str()};
  for (Id site : path) {
    std::string message = describeStep(program, site, qualifier);
    // A source that fills a buffer says all that there is to say of its call.
    bool repeats = !finding.notes.empty() &&
                   program.getPosition(finding.notes.back().site) ==
                       program.getPosition(site) &&
                   (program.sites[site].step == Step::Through ||
                    finding.notes.back().message == message);
    if (!message.empty() && !repeats)
      finding.notes.push_back({site, std::move(message)});
  }
  return finding;
}

CheckResult subtype::qualifiers::checkFlows(const Summary &program,
                                            const CallGraph &graph,
                                            const Lattice &lattice,
                                            CheckOptions options) {
  FlowInference flows(program, graph, lattice);
  for (ArrayRef<Id> group : graph.groups)
    flows.inferGroup(group);
  flows.inference.solve();

  CheckResult result{lattice};
  std::string check = getReportedName(lattice.name);
  SuppressedLines suppressed(program, check);
  // The instances of a template, and the copies of a static function in a
  // header, share their places.
  DenseSet<std::pair<std::pair<Id, uint32_t>, Id>> reported;
  for (const FlowInference::Sink &sink : flows.sinks) {
    std::optional<unsigned> excess =
        flows.inference.findExcess(sink.variable, sink.allowed);
    if (!excess)
      continue;
    Finding finding =
        describeFlow(program, sink, lattice.qualifiers[*excess],
                     flows.inference.getPath(sink.variable, *excess));
    Id place = finding.warning.site;
    Id subject = sink.isDereference ? 0 : program.sites[sink.site].subject;
    finding.check = check;
    if (!program.isInSystemHeader(place) && !suppressed.contains(place) &&
        reported.insert({program.getPosition(place), subject}).second)
      result.findings.push_back(std::move(finding));
  }

  if (options.wantsSchemes)
    for (auto [index, body] : enumerate(program.bodies))
      if (isWrittenByUser(program, body))
        result.schemes.push_back(flows.describe(index));
  return result;
}
