//===- Flows.cpp - How qualified data reaches sinks -----------------------===//

#include "lib/Qualifiers/Analysis/Flows.h"

#include "lib/Qualifiers/Summary/Liveness.h"

using namespace llvm;
using namespace subtype::qualifiers;

FlowInference::FlowInference(const Summary &program, const CallGraph &graph,
                             const Lattice &lattice)
    : inference(lattice), program(program), graph(graph), lattice(lattice),
      shapes(program, inference), functions(program.bodies.size()) {}

//===----------------------------------------------------------------------===//
// Values
//===----------------------------------------------------------------------===//

Variable FlowInference::getRead(Cell &cell) {
  return cell.read == noVariable ? cell.read = inference.addVariable()
                                 : cell.read;
}

Variable FlowInference::getWrite(Cell &cell) {
  return cell.write == noVariable ? cell.write = inference.addVariable()
                                  : cell.write;
}

Id FlowInference::getShape(Cell &cell) {
  return cell.shape == noId ? cell.shape = shapes.addShape() : cell.shape;
}

Cell FlowInference::addObject() {
  Variable data = inference.addVariable();
  return {data, data, shapes.addShape()};
}

void FlowInference::assign(Cell &target, Cell &source, bool isPointer,
                           Id site) {
  inference.addFlow(getRead(source), getRead(target), site);
  if (!isPointer)
    return;
  inference.addFlow(getWrite(target), getWrite(source));
  if (target.shape == noId)
    target.shape = getShape(source);
  else
    shapes.unify(target.shape, getShape(source));
}

/// What qualifies an object as a whole qualifies all that it leads to.
void FlowInference::select(Cell &target, Cell &owner, Shapes::Key key) {
  Cell member = shapes.getCell(getShape(owner), key);
  if (target.write == noVariable)
    target.write = member.write;
  assign(target, member, /*isPointer=*/true);
  inference.addFlow(getRead(owner), getRead(target));
}

void FlowInference::addSink(Variable variable, unsigned allowed, Id site,
                            bool isDereference) {
  sinks.push_back(
      {inference.addSink(variable, allowed), allowed, site, isDereference});
}

//===----------------------------------------------------------------------===//
// Calls
//===----------------------------------------------------------------------===//

void FlowInference::connect(Id target, ArrayRef<Actual> actuals, Id site) {
  Function &callee = functions[target];
  auto pass = [&](Cell &formal, const Actual &actual, Id at) {
    if (actual.formal == resultValue)
      assign(*actual.cell, formal, actual.isPointer);
    else
      assign(formal, *actual.cell, actual.isPointer, at);
  };
  if (!callee.interface.isReady()) {
    for (const Actual &actual : actuals)
      pass(callee.values[actual.formal], actual, site);
    return;
  }

  SmallVector<Cell, 12> cells(program.bodies[target].getInterfaceEnd());
  for (const Actual &actual : actuals) {
    const Cell &needs = callee.interface.getNeeds(actual.formal);
    Cell &cell = cells[actual.formal];
    if (actual.formal == restValue) {
      if (needs.read != noId || needs.write != noId || needs.shape != noId)
        pass(cell, actual, noId);
      continue;
    }
    if (needs.read != noId)
      cell.read = getRead(*actual.cell);
    if (needs.write != noId && actual.isPointer)
      cell.write = getWrite(*actual.cell);
    if (needs.shape != noId && actual.isPointer)
      cell.shape = getShape(*actual.cell);
  }
  callee.interface.instantiate(cells, site, shapes, inference);
}

void FlowInference::inferCall(const Body &body, const Instruction &instruction,
                              bool isResultUsed) {
  const Call &call = body.calls[instruction.detail];
  Cell &result = values[instruction.target];
  SmallVector<Actual> actuals;
  auto listActuals = [&](auto getFormal) {
    actuals.clear();
    if (isResultUsed)
      actuals.push_back({resultValue, &result, call.returnsPointer != 0});
    auto add = [&](Value formal, const Argument &argument) {
      if (argument.value != noValue)
        actuals.push_back({formal, &values[argument.value],
                           argument.passing != Passing::Scalar});
    };
    add(thisValue, call.object);
    for (auto [index, argument] : enumerate(call.arguments))
      add(getFormal(index), argument);
  };

  for (Id target : graph.getTargets(body, call.callee, call.isVirtual)) {
    listActuals([&](size_t index) {
      return program.bodies[target].getParameter(index);
    });
    connect(target, actuals, instruction.site);
  }
  if (instruction.source != noValue) {
    listActuals([](size_t index) { return firstParameterValue + index; });
    for (const Actual &actual : actuals) {
      Cell port = shapes.getCell(getShape(values[instruction.source]),
                                 Shapes::getPortKey(actual.formal));
      if (actual.formal == resultValue)
        assign(result, port, actual.isPointer);
      else
        assign(port, *actual.cell, actual.isPointer, instruction.site);
    }
  }
  // Whatever the result points to, what is written there can be read back.
  if (call.returnsPointer && isResultUsed)
    inference.addFlow(getWrite(result), getRead(result));
}

void FlowInference::inferAddress(const Body &body,
                                 const Instruction &instruction) {
  constexpr unsigned usualVariadicArguments = 8;
  Id shape = getShape(values[instruction.target]);
  for (Id target : graph.getTargets(body, instruction.detail)) {
    const Body &callee = program.bodies[target];
    Value end = callee.getInterfaceEnd() +
                (callee.isVariadic ? usualVariadicArguments : 0);
    std::vector<Cell> ports(end);
    SmallVector<Actual> actuals;
    for (Value value = resultValue; value < end; ++value) {
      if (value == restValue || (value == thisValue && !callee.hasObject))
        continue;
      ports[value] = shapes.getCell(shape, Shapes::getPortKey(value));
      actuals.push_back({value < callee.getInterfaceEnd() ? value : restValue,
                         &ports[value], true});
    }
    connect(target, actuals, instruction.site);
  }
}

//===----------------------------------------------------------------------===//
// Bodies
//===----------------------------------------------------------------------===//

void FlowInference::checkDereference(const Instruction &instruction) {
  auto check = [&](Value pointer) {
    addSink(getRead(values[pointer]), *lattice.dereference, instruction.site,
            /*isDereference=*/true);
  };
  Opcode opcode = instruction.opcode;
  if (is_contained({Opcode::Read, Opcode::Load, Opcode::CopyObject}, opcode))
    check(instruction.source);
  if (is_contained({Opcode::Write, Opcode::Store, Opcode::CopyObject}, opcode))
    check(instruction.target);
}

void FlowInference::inferInstruction(const Body &body,
                                     const Instruction &instruction) {
  Cell &target = values[instruction.target];
  Cell &source = values[instruction.source];
  Id site = instruction.site;
  switch (instruction.opcode) {
  case Opcode::Global: {
    auto [entry, isNew] = globals.try_emplace(instruction.detail);
    if (isNew) {
      entry->second = addObject();
      inference.makeGlobal(entry->second.read);
      shapes.makeGlobal(entry->second.shape);
    }
    return assign(target, entry->second, /*isPointer=*/true);
  }
  case Opcode::Function:
    return inferAddress(body, instruction);
  case Opcode::Field:
    return select(target, source, instruction.detail);
  case Opcode::Load:
    return select(target, source, Shapes::pointerKey);
  case Opcode::Read:
    if (target.read == noVariable)
      target.read = getRead(source);
    return assign(target, source, /*isPointer=*/false);
  case Opcode::CopyObject:
    shapes.unify(getShape(target), getShape(source));
    [[fallthrough]];
  case Opcode::Write:
    if (instruction.source != noValue)
      inference.addFlow(getRead(source), getWrite(target), site);
    return;
  case Opcode::Store: {
    Cell held = shapes.getCell(getShape(target), Shapes::pointerKey);
    return assign(held, source, /*isPointer=*/true, site);
  }
  case Opcode::Convert:
    if (lattice.isTextOnly)
      return;
    [[fallthrough]];
  case Opcode::Flow:
  case Opcode::Copy:
    return assign(target, source, instruction.opcode == Opcode::Copy, site);
  case Opcode::Call:
    llvm_unreachable("calls are inferred by the caller");
  case Opcode::Sanitize:
    if (program.strings[instruction.detail] != lattice.name)
      return assign(target, source, /*isPointer=*/true);
    [[fallthrough]];
  case Opcode::Object:
    return inference.addFlow(getWrite(target), getRead(target));
  case Opcode::Source:
  case Opcode::Sink:
  case Opcode::Guard:
    break;
  }

  std::optional<unsigned> qualifier =
      lattice.find(program.strings[instruction.detail]);
  if (!qualifier)
    return;
  if (instruction.opcode == Opcode::Source)
    inference.addSource(*qualifier, getRead(target), site);
  else
    addSink(instruction.opcode == Opcode::Sink ? getRead(source)
                                               : getWrite(source),
            *qualifier, site, /*isDereference=*/false);
}

void FlowInference::inferBody(Id index) {
  const Body &body = program.bodies[index];
  std::vector<Cell> &interface = functions[index].values;
  values = interface;
  values.resize(body.valueCount);
  Liveness liveness(body,
                    lattice.dereference ? Liveness::Accesses : Liveness::Data);
  for (const Instruction &instruction : body.instructions) {
    if (!liveness.matters(instruction))
      continue;
    if (lattice.dereference && instruction.site != noId)
      checkDereference(instruction);

    if (instruction.opcode == Opcode::Call)
      inferCall(body, instruction, liveness.matters(instruction.target));
    else
      inferInstruction(body, instruction);
  }
  for (Value value = restValue; value < interface.size(); ++value)
    inference.addFlow(interface[value].write, interface[value].read);
}

void FlowInference::inferGroup(ArrayRef<Id> group) {
  bool isPolymorphic = group.size() <= Inference::maxPolymorphicGroup;
  for (Id index : group) {
    std::vector<Cell> &interface = functions[index].values;
    interface.resize(program.bodies[index].getInterfaceEnd());
    for (Cell &cell : drop_begin(interface)) {
      cell = {inference.addVariable(), inference.addVariable(),
              shapes.addShape()};
      if (isPolymorphic)
        continue;
      inference.makeGlobal(cell.read);
      inference.makeGlobal(cell.write);
      shapes.makeGlobal(cell.shape);
    }
  }

  size_t step = isPolymorphic ? group.size() : 1;
  for (; !group.empty(); group = group.drop_front(step)) {
    ArrayRef<Id> members = group.take_front(step);
    for (Id index : members)
      inferBody(index);
    for (Id index : members)
      for (const Cell &cell : drop_begin(functions[index].values))
        shapes.limitSize(cell.shape, maxInterfaceCells);
    std::vector<Port> ports;
    SmallVector<size_t> starts = {0};
    for (Id index : members) {
      functions[index].interface.record(functions[index].values, shapes, ports);
      starts.push_back(ports.size());
    }
    Id scheme = inference.generalize(ports);
    for (auto [index, begin, end] : zip(members, starts, drop_begin(starts)))
      functions[index].interface.attach(
          step == 1 ? scheme : inference.project(scheme, begin, end),
          ports.size(), inference);
  }
}

FunctionScheme FlowInference::describe(Id index) {
  const Interface &interface = functions[index].interface;
  FunctionScheme scheme = describeInterface(program, index, [&](Value value) {
    return interface.describe(value, shapes);
  });
  inference.describe(interface.getScheme(), scheme);
  return scheme;
}
