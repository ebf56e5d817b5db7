//===- FlowNotes.cpp - From the steps of a flow to notes ------------------===//

#include "lib/Qualifiers/Checks/FlowSearch.h"
#include "lib/Qualifiers/Summary/Annotations.h"

using namespace llvm;
using namespace subtype::qualifiers;
using namespace subtype::solver;

/// If a step follows a function pointer, whether the data is a `Parameter` or
/// the `Result` of that function.
static std::optional<LabelKind> findCallbackPart(const PathStore &paths,
                                                 Path path) {
  for (; path != Path::Empty; path = paths.getRest(path))
    if (LabelKind kind = paths.getKind(paths.getFirst(path));
        kind >= LabelKind::Parameter)
      return kind;
  return std::nullopt;
}

/// What a note says of a step of the flow, or nothing.
static std::string describeStep(const FlowContext &context,
                                const FlowSolver::Step &step,
                                StringRef qualifier) {
  const Summary &program = context.program;
  const FlowGraph::Edge &edge = context.flows.graph.getEdge(step.edge);
  const Instruction &instruction = context.flows.getInstruction(edge);
  if (instruction.site == noId)
    return "";
  StringRef subject = program.getSubject(instruction.site);
  Step action = program.sites[instruction.site].step;
  auto say = [&](StringRef verb, StringRef otherwise) {
    return verb.str() + (subject.empty() ? otherwise.str() : quote(subject));
  };

  const PathStore &paths = context.flows.graph.paths;
  if (std::optional<LabelKind> part =
          findCallbackPart(paths, step.question.path)) {
    if (edge.kind != FlowGraph::Kind::Argument)
      return "";
    if (part == LabelKind::Result)
      return say("returned by a callback to ", "a function");
    // A call that only hands the callback on says nothing about the data.
    return step.crossing == Crossing::Leave
               ? ""
               : say("passed to a callback of ", "a function");
  }
  if (edge.kind == FlowGraph::Kind::Component &&
      paths.getKind(edge.label) == LabelKind::Result)
    return "";
  // Data that is written through a pointer goes against the pointer's edges.
  if (step.question.node != edge.lower) {
    if (step.crossing == Crossing::Enter)
      return say("comes back through an argument of ", "a function");
    return action == Step::Stored && edge.kind == FlowGraph::Kind::Supply
               ? say("the same memory is reached through ", "another pointer")
               : "";
  }
  if (step.crossing == Crossing::Leave)
    return say("passed on by ", "a function");
  if (step.crossing == Crossing::Enter)
    return "";
  if (instruction.opcode == Opcode::Global) {
    StringRef name = program.getName(instruction.detail);
    return name.starts_with("<") ? "" : "read from the global " + quote(name);
  }
  switch (action) {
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
  case Step::Thrown:
    return "thrown here";
  default:
    return "";
  }
}

/// The selection of a field has no site, but what it is for comes right after.
static Id findSite(const FlowContext &context, const FlowGraph::Edge &edge) {
  const Body &body = context.program.bodies[context.flows.getBody(edge)];
  for (const Instruction &next : drop_begin(body.instructions, edge.origin))
    if (next.site != noId)
      return next.site;
  return body.site;
}

Finding subtype::qualifiers::describeFlow(FlowContext &context,
                                          const Sink &sink,
                                          ArrayRef<FlowSolver::Step> steps) {
  const Summary &program = context.program;
  const FlowConstraints &flows = context.flows;
  StringRef qualifier =
      context.lattice.qualifiers[context
                                     .getQualifier(flows.getInstruction(
                                         flows.graph.getEdge(steps[0].edge)))
                                     .value_or(0)];

  Finding finding = {getReportedName(context.lattice.name), {sink.site}};
  // A sink that the user does not call by name is reported at the call that led
  // there.
  bool isHidden = program.sites[sink.site].step == Step::IndirectSink ||
                  program.isInSystemHeader(sink.site);
  std::string merged;
  for (const FlowSolver::Step &step : steps) {
    const FlowGraph::Edge &edge = flows.graph.getEdge(step.edge);
    const Instruction &instruction = flows.getInstruction(edge);
    Id site = instruction.site;
    std::string message = describeStep(context, step, qualifier);
    if (edge.kind == FlowGraph::Kind::AnyObject) {
      finding.isDoubtful = true;
      site = findSite(context, edge);
      StringRef name = program.strings[program.fields[instruction.detail].name];
      // A lambda's capture has the place of the lambda for a record's name.
      message = merged =
          "objects are merged here: the field " +
          quote(name.contains('/') ? name.rsplit("::").second : name) +
          " may be that of another one";
    }
    if (message.empty() || program.isInSystemHeader(site))
      continue;
    if (isHidden && program.sites[site].step == Step::Passed &&
        step.crossing != Crossing::Leave &&
        program.getPosition(site) != program.getPosition(sink.site))
      finding.warning.site = site;
    // What happens within a library shows at the next place in the program.
    if (!merged.empty() && merged != message)
      finding.notes.push_back({site, merged});
    merged.clear();
    // A source that fills a buffer says all that there is to say of its call.
    if (finding.notes.empty() ||
        program.getPosition(finding.notes.back().site) !=
            program.getPosition(site) ||
        (program.sites[site].step != Step::Through &&
         finding.notes.back().message != message))
      finding.notes.push_back({site, std::move(message)});
  }
  if (!merged.empty())
    finding.notes.push_back({finding.warning.site, merged});

  finding.warning.message =
      sink.isDereference
          ? ("a pointer to " + qualifier + " data is dereferenced").str()
          : (qualifier + " data reaches " + program.getSubject(sink.site))
                .str();
  if (const Model::Endpoint *endpoint =
          context.modelling.endpoints.lookup(sink.site).endpoint)
    finding.cwe = endpoint->cwe;
  return finding;
}
