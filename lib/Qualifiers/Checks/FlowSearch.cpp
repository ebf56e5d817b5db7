//===- FlowSearch.cpp - The flows that count in one check -----------------===//

#include "lib/Qualifiers/Checks/FlowSearch.h"

using namespace llvm;
using namespace subtype::qualifiers;
using namespace subtype::solver;

FlowContext::FlowContext(FlowConstraints &flows, const Modelling &modelling,
                         const Lattice &lattice, const FlowOptions &options)
    : flows(flows), program(flows.program), modelling(modelling),
      lattice(lattice), options(options),
      suppressed(program, getReportedName(lattice.name)),
      timeline(flows, lattice), flags(program) {}

std::optional<unsigned>
FlowContext::getQualifier(const Instruction &instruction) const {
  if (instruction.opcode != Opcode::Source)
    return std::nullopt;
  const Model::Endpoint *source =
      modelling.endpoints.lookup(instruction.site).endpoint;
  if (source && is_contained(options.disabledKinds, source->kind))
    return std::nullopt;
  if (std::optional<unsigned> own =
          lattice.find(program.strings[instruction.detail]))
    return own;
  if (source && is_contained(lattice.sharedKinds, source->kind))
    return lattice.qualifiers.size() - 1;
  return std::nullopt;
}

Question FlowContext::ask(Id body, Id point, Value value) {
  Question question = {flows.getNode(body, value)};
  question.moment = timeline.readAt(point, question);
  return question;
}

std::vector<Sink> FlowContext::findSinks() {
  std::vector<Sink> sinks;
  for (Id body : flows.getBodies()) {
    ArrayRef<Instruction> instructions = program.bodies[body].instructions;
    for (Id point = 0; point < instructions.size(); ++point) {
      auto [opcode, target, source, detail, site] = instructions[point];
      auto dereference = [&](Value pointer) {
        if (lattice.dereference && site != noId && pointer != noValue)
          sinks.push_back({body, point, site, ask(body, point, pointer),
                           *lattice.dereference, /*isDereference=*/true});
      };
      if (is_contained({Opcode::Read, Opcode::Load, Opcode::CopyObject},
                       opcode))
        dereference(source);
      if (is_contained({Opcode::Write, Opcode::Store, Opcode::CopyObject},
                       opcode))
        dereference(target);
      if (opcode != Opcode::Sink && opcode != Opcode::Guard)
        continue;
      const Model::Endpoint *sink = modelling.endpoints.lookup(site).endpoint;
      StringRef qualifier = program.strings[detail];
      std::optional<unsigned> allowed = lattice.find(qualifier);
      if (allowed && lattice.hasSink(qualifier, sink ? sink->check : ""))
        sinks.push_back({body, point, site,
                         opcode == Opcode::Sink
                             ? ask(body, point, source)
                             : Question{flows.getNode(body, source),
                                        Path::Empty, FlowGraph::Forward},
                         *allowed});
    }
  }
  return sinks;
}

FlowSearch::FlowSearch(FlowContext &context, unsigned allowed)
    : FlowSearch(context, [&context, allowed](const Instruction &instruction) {
        std::optional<unsigned> qualifier = context.getQualifier(instruction);
        return qualifier && !context.lattice.isBelow(*qualifier, allowed);
      }) {
  stopsAtSinksBelow = allowed;
}

bool FlowSearch::isCheckedAtCalls(FlowConstraints::Node parameter) const {
  const Body &body =
      context.program.bodies[context.flows.graph.getScope(parameter)];
  const Model *model = context.modelling.models.lookup(body.symbol);
  if (!model || !stopsAtSinksBelow)
    return false;
  return any_of(model->sinks, [&](const Model::Endpoint &sink) {
    std::optional<unsigned> allowed = context.lattice.find(sink.qualifier);
    Value checked = sink.value.kind == Selector::Object ? thisValue
                    : sink.value.kind == Selector::Argument
                        ? firstParameterValue + sink.value.index
                        : noValue;
    return checked == context.flows.getValue(parameter) &&
           sink.value.isWhole() && sink.when.empty() && !sink.shell &&
           allowed && context.lattice.hasSink(sink.qualifier, sink.check) &&
           context.lattice.isBelow(*allowed, *stopsAtSinksBelow);
  });
}

Moment FlowSearch::cross(Crossing crossing, const FlowConstraints::Edge &edge,
                         const Question &next, Moment inner) {
  const Summary &program = context.program;
  FlowGraph::Scope scope = context.flows.graph.getScope(next.node);
  const Instruction &instruction = context.flows.getInstruction(edge);
  Id site = instruction.site;
  if ((crossing == Crossing::Source && !isGoal(instruction)) ||
      (scope == FlowGraph::shared ? !followsGlobals
                                  : executable && !(*executable)[scope]) ||
      (instruction.opcode == Opcode::Convert && context.lattice.isTextOnly) ||
      (instruction.opcode == Opcode::Sanitize &&
       context.lattice.answersTo(program.strings[instruction.detail])) ||
      (site != noId && program.sites[site].step != Step::None &&
       (context.suppressed.contains(site) || bannedSites.contains(site))) ||
      (crossing == Crossing::Ascend && next.path == Path::Empty &&
       edge.kind == FlowGraph::Kind::Argument && isCheckedAtCalls(edge.upper)))
    return Moment::Never;
  return context.timeline.cross(crossing, edge, next, inner);
}
