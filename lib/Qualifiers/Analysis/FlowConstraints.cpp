//===- FlowConstraints.cpp - A program as subtype constraints -------------===//

#include "lib/Qualifiers/Analysis/FlowConstraints.h"

#include "lib/Qualifiers/Analysis/ControlFlow.h"
#include "lib/Qualifiers/Analysis/Places.h"

using namespace llvm;
using namespace subtype::qualifiers;
using subtype::solver::FlowGraph;
using subtype::solver::Label;
using subtype::solver::LabelKind;
using subtype::solver::PathStore;
using Kind = FlowGraph::Kind;

/// Adds the edges of one body.
class FlowConstraints::BodyConstraints {
public:
  BodyConstraints(FlowConstraints &flows, Id index);

  void addInstruction(Id at);

private:
  Node getNode(Value value) const { return flows.getNode(index, value); }
  const Instruction *getDefinition(Value value) const;
  void add(Kind kind, Value lower, Value upper, Label label = {},
           bool isScalar = false);
  void addCall(const Instruction &instruction);
  void addAddress(const Instruction &instruction);
  void addStore(const Instruction &instruction);
  void addLoad(const Instruction &instruction);
  bool mayChange(const Instruction &instruction, Id place) const;

  FlowConstraints &flows;
  FlowGraph &graph;
  const Summary &program;
  Id index;
  const Body &body;
  ControlFlow control;
  Places places;
  BitVector isOverwritten;
  Id point = 0;
};

FlowConstraints::BodyConstraints::BodyConstraints(FlowConstraints &flows,
                                                  Id index)
    : flows(flows), graph(flows.graph), program(flows.program), index(index),
      body(program.bodies[index]), control(body), places(program, body),
      isOverwritten(places.size()) {
  for (const Instruction &instruction : body.instructions)
    if (instruction.opcode == Opcode::Overwrite)
      isOverwritten.set(places.get(instruction.target));
}

const Instruction *
FlowConstraints::BodyConstraints::getDefinition(Value value) const {
  Id definition = places[places.get(value)].definition;
  return definition == noId ? nullptr : &body.instructions[definition];
}

void FlowConstraints::BodyConstraints::add(Kind kind, Value lower, Value upper,
                                           Label label, bool isScalar) {
  if (lower != noValue && upper != noValue)
    graph.addEdge(
        {kind, getNode(lower), getNode(upper), point, label, isScalar});
}

//===----------------------------------------------------------------------===//
// Memory
//===----------------------------------------------------------------------===//

/// An array that holds only its terminator is what empty buffers point to until
/// they grow. Nothing is written to it, so it does not connect them.
void FlowConstraints::BodyConstraints::addStore(
    const Instruction &instruction) {
  const Instruction *stored = getDefinition(instruction.source);
  if (!stored || stored->opcode != Opcode::Global ||
      !program.symbols[stored->detail].isPlaceholder)
    add(Kind::Supply, instruction.source, instruction.target, PathStore::store);
}

/// Whether `instruction` may put another pointer in `place`.
bool FlowConstraints::BodyConstraints::mayChange(const Instruction &instruction,
                                                 Id place) const {
  Id target = places.get(instruction.target);
  switch (instruction.opcode) {
  case Opcode::Call:
    return instruction.source != noValue ||
           !flows.getTargets(body, instruction).empty();
  case Opcode::Store: {
    auto isField = [&](Id other) { return places[other].step < Places::moved; };
    return !isField(target) || !isField(place) ||
           places[target].step == places[place].step;
  }
  case Opcode::Write:
    return instruction.source != noValue && places.isWithin(place, target);
  default:
    return instruction.opcode == Opcode::CopyObject;
  }
}

/// A load that can only see this body's own stores is a copy of what they have
/// stored. What the caller had put there is then not written through.
void FlowConstraints::BodyConstraints::addLoad(const Instruction &instruction) {
  Id place = places.get(instruction.source);
  SmallVector<Id> stores;
  auto visit = [&](Id at) {
    const Instruction &earlier = body.instructions[at];
    bool isHere = places.get(earlier.target) == place;
    if (isHere && earlier.opcode == Opcode::Overwrite)
      return ControlFlow::Stop;
    if (isHere && earlier.opcode == Opcode::Store)
      stores.push_back(at);
    else if (at == ControlFlow::entry || mayChange(earlier, place))
      return ControlFlow::Abort;
    return ControlFlow::Continue;
  };
  if (!isOverwritten[place] || places[place].isArray ||
      places[place].isSource || control.isUnordered(point) ||
      !control.walkBack(point, visit))
    return add(Kind::Select, instruction.source, instruction.target,
               PathStore::load);
  for (Id store : stores)
    graph.addEdge({Kind::Subtype, getNode(body.instructions[store].source),
                   getNode(instruction.target), store, Label(),
                   /*isScalar=*/false, /*isStored=*/true});
}

//===----------------------------------------------------------------------===//
// Calls
//===----------------------------------------------------------------------===//

void FlowConstraints::BodyConstraints::addCall(const Instruction &instruction) {
  const Call &call = body.calls[instruction.detail];
  auto forEachArgument = [&](auto getFormal, auto visit) {
    auto pass = [&](Value formal, const Argument &argument) {
      if (argument.value != noValue)
        visit(argument.value, formal, argument.passing == Passing::Scalar);
    };
    pass(thisValue, call.object);
    for (auto [position, argument] : enumerate(call.arguments))
      pass(getFormal(position), argument);
  };

  for (Id target : flows.getTargets(body, instruction)) {
    SmallVector<Edge, 8> links;
    forEachArgument(
        [&](size_t position) {
          return program.bodies[target].getParameter(position);
        },
        [&](Value actual, Value formal, bool isScalar) {
          links.push_back({Kind::Argument, getNode(actual),
                           flows.getNode(target, formal), point, Label(),
                           isScalar});
        });
    if (instruction.target != noValue)
      links.push_back({Kind::Result, flows.getNode(target, resultValue),
                       getNode(instruction.target), point, Label(),
                       !call.returnsPointer});
    graph.addInstance(links);
  }

  forEachArgument(
      [](size_t position) { return firstParameterValue + position; },
      [&](Value actual, Value formal, bool isScalar) {
        add(Kind::Supply, actual, instruction.source,
            flows.getParameterLabel(formal), isScalar);
      });
  add(Kind::Select, instruction.source, instruction.target, PathStore::result);
}

void FlowConstraints::BodyConstraints::addAddress(
    const Instruction &instruction) {
  constexpr unsigned usualVariadicArguments = 8;
  Node function = getNode(instruction.target);
  graph.setRole(function, FlowGraph::Role::Constant);
  for (Id target : flows.getTargets(body, instruction)) {
    const Body &callee = program.bodies[target];
    Node result = graph.addNodes(index);
    graph.addEdge(
        {Kind::Component, result, function, point, PathStore::result});
    SmallVector<Edge, 8> links = {
        {Kind::Result, flows.getNode(target, resultValue), result, point}};
    Value end = callee.getInterfaceEnd();
    for (Value value = callee.hasObject ? thisValue : firstParameterValue;
         value < end + (callee.isVariadic ? usualVariadicArguments : 0);
         ++value) {
      Node parameter = graph.addNodes(index);
      graph.addEdge({Kind::Component, parameter, function, point,
                     flows.getParameterLabel(value)});
      links.push_back({Kind::Argument, parameter,
                       flows.getNode(target, value < end ? value : restValue),
                       point});
    }
    graph.addInstance(links);
  }
}

//===----------------------------------------------------------------------===//
// Bodies
//===----------------------------------------------------------------------===//

void FlowConstraints::BodyConstraints::addInstruction(Id at) {
  point = at;
  const Instruction &instruction = body.instructions[point];
  auto [opcode, target, source, detail, site] = instruction;
  switch (opcode) {
  case Opcode::Global:
    // Such a constant often stands for "no value" wherever a pointer is needed.
    // Nothing passes through it from one of its users to another.
    if (program.symbols[detail].isInert)
      return graph.setRole(getNode(target), FlowGraph::Role::Constant);
    return graph.addEdge(
        {Kind::Subtype, flows.getGlobal(detail), getNode(target), point});
  case Opcode::Literal:
    graph.setRole(getNode(target), FlowGraph::Role::Constant);
    [[fallthrough]];
  case Opcode::Source:
    return add(Kind::Source, target, target);
  case Opcode::Function:
    return addAddress(instruction);
  case Opcode::Call:
    return addCall(instruction);
  case Opcode::Field:
    // A field that code goes back from is one with its struct.
    return add(program.fields[detail].leadsToOwner ? Kind::Subtype
                                                   : Kind::Select,
               source, target, flows.getLabel(detail));
  case Opcode::Load:
    return addLoad(instruction);
  case Opcode::Store:
    return addStore(instruction);
  case Opcode::Write: {
    const Instruction *written = getDefinition(source);
    return add(Kind::Write, source, target, Label(),
               written && is_contained({Opcode::Read, Opcode::Flow,
                                        Opcode::Convert, Opcode::Call},
                                       written->opcode));
  }
  case Opcode::CopyObject:
    return add(Kind::CopyObject, source, target);
  case Opcode::Read:
  case Opcode::Flow:
  case Opcode::Convert:
    return add(Kind::Read, source, target);
  case Opcode::Copy:
  case Opcode::Merge:
  case Opcode::Offset:
  case Opcode::Sanitize:
    return add(Kind::Subtype, source, target);
  default:
    return;
  }
}

static LabelKind getLabelKind(FieldKind kind) {
  return kind == FieldKind::Leading ? LabelKind::Leading
         : kind == FieldKind::Link  ? LabelKind::Link
                                    : LabelKind::Field;
}

FlowConstraints::FlowConstraints(const Summary &program, const CallGraph &calls)
    : program(program), calls(calls), dispatch(program, calls),
      firstNodes(program.bodies.size(), noId), callees(program.bodies.size()),
      callers(program.bodies.size()) {
  StringTable records;
  for (const Field &field : program.fields)
    fieldLabels.push_back(graph.paths.addLabel(
        getLabelKind(field.kind),
        records.intern(program.strings[field.name].rsplit("::").first)));

  // Paths are searched in the order of the edges. That of the source makes the
  // result independent of the order of the units.
  for (ArrayRef<Id> group : calls.groups)
    append_range(used, group);
  auto getKey = [&](Id body) {
    Id site = program.bodies[body].site;
    return std::tuple(program.getPath(site), program.sites[site].offset, body);
  };
  sort(used,
       [&](Id first, Id second) { return getKey(first) < getKey(second); });

  for (Id index : used) {
    const Body &body = program.bodies[index];
    firstNodes[index] = graph.addNodes(index, body.valueCount);
    graph.setRole(getNode(index, resultValue), FlowGraph::Role::Result);
    for (Value value = restValue; value < body.getInterfaceEnd(); ++value)
      graph.setRole(getNode(index, value), FlowGraph::Role::Parameter);
    for (const Instruction &instruction : body.instructions)
      append_range(callees[index], getTargets(body, instruction));
    sort(callees[index]);
    callees[index].erase(unique(callees[index]), callees[index].end());
    for (Id callee : callees[index])
      callers[callee].push_back(index);
  }
  for (Id index : used) {
    BodyConstraints constraints(*this, index);
    for (Id point = 0; point < program.bodies[index].instructions.size();
         ++point)
      constraints.addInstruction(point);
  }
  graph.finish();
}

FlowConstraints::Node FlowConstraints::getGlobal(Id symbol) {
  auto [entry, isNew] = globals.try_emplace(symbol);
  if (isNew)
    entry->second = graph.addNodes(FlowGraph::shared);
  return entry->second;
}

Label FlowConstraints::getParameterLabel(Value value) {
  while (parameterLabels.size() <= value)
    parameterLabels.push_back(
        graph.paths.addLabel(LabelKind::Parameter, parameterLabels.size()));
  return parameterLabels[value];
}

Id FlowConstraints::getField(Label label) const {
  return graph.paths.isField(label)
             ? static_cast<Id>(label) - static_cast<Id>(fieldLabels.front())
             : noId;
}

Value FlowConstraints::getValue(Node node) const {
  Id body = graph.getScope(node);
  return body != FlowGraph::shared &&
                 node - firstNodes[body] < program.bodies[body].valueCount
             ? node - firstNodes[body]
             : noValue;
}

Id FlowConstraints::getBody(const Edge &edge) const {
  return graph.getScope(edge.kind == Kind::Argument ? edge.lower : edge.upper);
}

Id FlowConstraints::getCallee(const Edge &edge) const {
  assert(edge.kind == Kind::Argument || edge.kind == Kind::Result);
  return graph.getScope(edge.kind == Kind::Argument ? edge.upper : edge.lower);
}

SmallVector<Id, 1>
FlowConstraints::getTargets(const Body &body,
                            const Instruction &instruction) const {
  if (instruction.opcode == Opcode::Function)
    return calls.getTargets(body, instruction.detail);
  if (instruction.opcode == Opcode::Call)
    return dispatch.getTargets(body, body.calls[instruction.detail]);
  return {};
}
